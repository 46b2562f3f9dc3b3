"""Finding and fetching the weights of the pretrained networks."""

import logging
import warnings
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from coughbook.cache import file_digest
from coughbook.datasets.downloads.archives import require_room
from coughbook.datasets.downloads.http import alone_in, check_mirror, download
from coughbook.errors import StepFailedError, unknown
from coughbook.features.imagenet import MissingWeightsError, build_network
from coughbook.files import PathLike, data_root, readable_size
from coughbook.progress import notify

WHISPER = "whisper-tiny"
ON_HUB = {
    "resnet50": (
        "timm/resnet50.a1_in1k",
        "767268603ca0cb0bfe326fa87277f19c419566ef",
        "773525d5821de224f8f30c33377b7a795d7863e08522698200d3217d3f2a41bb",
        100,
    ),
    WHISPER: (
        "openai/whisper-tiny",
        "169d4a4341b33bc18d8881c4b69c2e104e1cc0af",
        "7ebd0e69e78190ffe1438491fa05cc1f5c1aa3a4c4db3bc1723adbb551ea2395",
        150,
    ),
}
"""The repository on Hugging Face, its revision, and the SHA-256 and megabytes of its weights."""
_HUB_FILE = "model.safetensors"
MOBILENET = "mobilenet-v2"
MOBILENET_FILE = "mobilenet_v2_weights_tf_dim_ordering_tf_kernels_1.0_224.h5"
MOBILENET_BYTES = 14_536_120
MOBILENET_LICENCE = "Apache 2.0"
_MOBILENET_HOST = "https://storage.googleapis.com/tensorflow/keras-applications/mobilenet_v2"


@dataclass(frozen=True)
class Weights:
    """A network's file of weights, its SHA-256, and words for where it comes from."""

    network: str
    path: Path
    digest: str
    origin: str


def find_weights(network: str, data_dir: PathLike | None = None) -> Weights:
    """A network's weights. Those on Hugging Face are downloaded once, if they can be.

    Without them, it raises a `CoughbookError` that says how to get them.
    """
    if network in ON_HUB:
        name, revision, digest, megabytes = ON_HUB[network]
        remedy = f"get them with: hf download {name} {_HUB_FILE} --revision {revision}"
        path = _hub_file(name, revision, megabytes, remedy)
        if file_digest(path) != digest:
            raise MissingWeightsError(
                f"The weights of {name} have the wrong checksum. To replace them, {remedy} "
                "--force-download"
            )
        return Weights(network, path, digest, f"{name} on Hugging Face")
    if network != MOBILENET:
        raise unknown("network", network, [MOBILENET, *ON_HUB])
    found = mobilenet_file(data_root(data_dir))
    if found is None:
        raise MissingWeightsError(
            "MobileNetV2's weights are not in the data root. Get them with: coughbook data fetch "
            f"{MOBILENET}"
        )
    whose = "Keras's own" if found.name == MOBILENET_FILE else "not Keras's own file"
    return Weights(network, found, file_digest(found), f"{found.name}, {whose}")


def mobilenet_file(root: Path) -> Path | None:
    """Keras's file under ``weights/``, or else weights that Keras 3 saved there."""
    paths = (root / "weights" / name for name in (MOBILENET_FILE, "mobilenet_v2.weights.h5"))
    return next((path for path in paths if path.is_file()), None)


def _hub_file(name: str, revision: str, megabytes: int, remedy: str) -> Path:
    log = logging.getLogger("huggingface_hub")
    with warnings.catch_warnings():  # its advice, and its progress bar, would stay in the page
        warnings.simplefilter("ignore")
        hub = import_module("huggingface_hub")

        known = hub.try_to_load_from_cache(name, _HUB_FILE, revision=revision)
        if isinstance(known, str):
            return Path(known)
        notify(f"Fetching {name} from Hugging Face: about {megabytes} MB, Apache 2.0")
        level, bars = log.level, not hub.utils.are_progress_bars_disabled()
        log.setLevel(logging.CRITICAL)
        hub.utils.disable_progress_bars()
        try:
            return Path(hub.hf_hub_download(name, _HUB_FILE, revision=revision))
        except Exception as error:  # its kind depends on the hub's HTTP and storage clients
            raise MissingWeightsError(
                f"The weights of {name} could not be fetched ({type(error).__name__}). With a "
                f"network connection, {remedy}"
            ) from error
        finally:
            log.setLevel(level)
            if bars:
                hub.utils.enable_progress_bars()


def fetch_mobilenet(*, data_dir: PathLike | None = None, mirror: str = "") -> Path:
    """Download Keras's MobileNetV2 into ``weights/`` under the data root. A second call resumes.

    Keras publishes no checksum for the file, so it is accepted if the network loads from it.
    """
    check_mirror(mirror)
    target = data_root(data_dir, must_exist=False) / "weights" / MOBILENET_FILE
    if target.exists():
        notify(f"{MOBILENET} is already there. To fetch it afresh, move its file away.")
        return target
    notify(
        f"MobileNetV2, Keras's ImageNet weights\nLicence: {MOBILENET_LICENCE}\n"
        f"Size: about {readable_size(MOBILENET_BYTES)}"
    )
    unchecked = target.with_name(f".unchecked-{target.name}")
    with alone_in(target.parent, f"fetching {MOBILENET}"):
        require_room(target.parent, MOBILENET_BYTES)
        url = f"{mirror.rstrip('/') or _MOBILENET_HOST}/{MOBILENET_FILE}"
        download(url, unchecked, "", limit=4 * MOBILENET_BYTES)
        try:
            build_network(MOBILENET, unchecked)
        except MissingWeightsError as error:
            unchecked.unlink()
            raise StepFailedError(
                f"{url} does not hold MobileNetV2's weights, and was deleted. The download may be "
                "damaged, or the release may have changed."
            ) from error
        return unchecked.replace(target)
