"""The two networks with real weights, and getting those weights."""

import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
from sklearn.datasets import load_sample_image

from coughbook.backend import tensorflow
from coughbook.cli import main
from coughbook.errors import StepFailedError
from coughbook.features import imagenet
from coughbook.features.imagenet import MissingWeightsError
from coughbook.features.weights import (
    MOBILENET_FILE,
    ON_HUB,
    fetch_mobilenet,
    find_weights,
)
from tests.helpers import command

RESNET_REVISION = ON_HUB["resnet50"][1]
PALACE = 698  # ImageNet's class for scikit-learn's photograph of the Summer Palace
PHOTO = load_sample_image("china.jpg")[np.ix_(*[np.arange(224) * 427 // 224] * 2)] / np.float32(255)


def logits(weights, picture):
    return imagenet.logits(weights.network, weights.path, weights.digest, picture)


@pytest.mark.slow
def test_resnet_gives_timms_outputs(resnet):
    down, across = np.mgrid[:224, :224]
    pattern = np.stack([down / 223, across / 223, (down // 28 + across // 28) % 2], -1)
    timms = [-7.3673854, -8.052761, -6.8505263, -5.3035827, -8.814043]  # timm 1.0.31
    assert logits(resnet, pattern.astype("f4"))[::200] == pytest.approx(timms, abs=1e-3)
    assert PALACE in logits(resnet, PHOTO).argsort()[-3:]


def test_a_picture_is_stretched_and_coloured():
    picture = imagenet.picture([[1, 1], [0, 0]])
    assert picture.shape == (224, 224, 3)
    assert (picture[0, 0].tolist(), picture[-1, -1].tolist()) == ([0.5, 0, 0], [0, 0, 0.5])


@pytest.mark.slow
def test_mobilenet_is_fetched_in_kerass_format_and_preprocessed_as_keras_does(
    real_data, host, tmp_path, capfd
):
    _, keras = tensorflow()
    from keras.src.legacy.saving.legacy_h5_format import save_weights_to_hdf5_group

    stand_in = find_weights("mobilenet-v2", real_data)
    assert "not Keras's own" in stand_in.origin
    model = keras.applications.MobileNetV2(weights=str(stand_in.path), classifier_activation=None)
    with h5py.File(tmp_path / "legacy.h5", "w") as file:
        save_weights_to_hdf5_group(file, model)
    host.files[MOBILENET_FILE] = (tmp_path / "legacy.h5").read_bytes()
    host.faults += ["cut", 503]
    root = tmp_path / "data"
    for words in (["fetch", "mobilenet-v2", "--mirror", host.url], ["list"]):
        with pytest.raises(SystemExit, match="0"):
            main(["data", *words, "--data", str(root)])
    printed = capfd.readouterr()
    assert "Apache 2.0" in printed.err
    assert printed.out.splitlines()[-1].split()[:2] == ["mobilenet-v2", "present"]
    assert host.asked[-1][1] > 0

    ours = logits(find_weights("mobilenet-v2", root), PHOTO)
    theirs = model(keras.applications.mobilenet_v2.preprocess_input(255 * PHOTO[None])).numpy()[0]
    assert ours == pytest.approx(theirs, abs=1e-3)
    assert PALACE in ours.argsort()[-3:]


def test_a_download_that_is_not_the_weights_is_not_kept(host, tmp_path):
    host.files[MOBILENET_FILE] = b"<html>Sign in</html>"
    with pytest.raises(StepFailedError, match="does not hold MobileNetV2's weights"):
        fetch_mobilenet(data_dir=tmp_path, mirror=host.url)
    with pytest.raises(MissingWeightsError, match="coughbook data fetch mobilenet-v2"):
        find_weights("mobilenet-v2", tmp_path)
    assert not list(tmp_path.rglob("*.h5*"))


def test_a_damaged_resnet_file_is_named():
    with pytest.raises(MissingWeightsError, match=r"^test_imagenet\.py cannot be read as ResNet50"):
        imagenet.build_network("resnet50", Path(__file__))


@pytest.mark.slow
def test_without_the_hub_the_message_says_how_to_get_resnet(host, tmp_path):
    code = "from coughbook.features.weights import find_weights; find_weights('resnet50')"
    done = command(sys.executable, "-c", code, HF_ENDPOINT=host.url, HF_HUB_CACHE=str(tmp_path))
    assert "hf download timm/resnet50.a1_in1k" in done.stderr.splitlines()[-1]
    assert done.stderr.endswith(f" --revision {RESNET_REVISION}\n")
    assert host.probed == f"/timm/resnet50.a1_in1k/resolve/{RESNET_REVISION}/model.safetensors"


@pytest.mark.slow
def test_resnet_is_the_pinned_revision(resnet):
    assert resnet.path.parent.name == RESNET_REVISION
    assert resnet.digest == "773525d5821de224f8f30c33377b7a795d7863e08522698200d3217d3f2a41bb"
