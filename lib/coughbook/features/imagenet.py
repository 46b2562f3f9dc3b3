"""ResNet50 and MobileNetV2 in Keras, from pictures in [0, 1] to their 1,000 ImageNet logits."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from coughbook.backend import tensorflow
from coughbook.errors import CoughbookError

NETWORKS = {"mobilenet-v2": "MobileNetV2", "resnet50": "ResNet50"}
SIDE = 224
LIBRARIES = ("keras", "matplotlib", "tensorflow", "tensorflow-cpu")
"""The distributions on whose versions a network's output depends."""


class MissingWeightsError(CoughbookError):
    """A network's weights cannot be had. The message says how to get them, and names no folder."""


def picture(image: ArrayLike, *, colours: str = "jet") -> NDArray[np.float32]:
    """A 2-D array in [0, 1], stretched to `SIDE` × `SIDE` and coloured by a Matplotlib map."""
    from matplotlib import colormaps
    from scipy.ndimage import zoom

    values = np.asarray(image, dtype=np.float32)
    stretched = zoom(values, np.divide(SIDE, values.shape), order=1, mode="nearest", grid_mode=True)
    return colormaps[colours](stretched)[..., :3].astype(np.float32)


def build_network(network: str, path: Path) -> Any:
    """A new Keras model with the weights in ``path``. It does its own preprocessing."""
    _, keras = tensorflow()
    pictures = keras.Input((SIDE, SIDE, 3))
    try:
        logits = {"mobilenet-v2": _mobilenet, "resnet50": _resnet}[network](pictures, path)
    except (OSError, ValueError, KeyError) as error:
        raise MissingWeightsError(
            f"{path.name} cannot be read as {NETWORKS[network]}'s weights "
            f"({type(error).__name__}). Delete it and get it afresh."
        ) from error
    return keras.Model(pictures, logits)


def logits(network: str, path: Path, digest: str, one: NDArray[np.float32]) -> NDArray[np.float32]:
    """The frozen network's output for one picture. It is built once for each ``digest``."""
    return _frozen(network, path, digest)(one[None]).numpy()[0]


@lru_cache(maxsize=1)
def _frozen(network: str, path: Path, digest: str) -> Any:
    tf, _ = tensorflow()
    model = build_network(network, path)
    return tf.function(lambda batch: model(batch, training=False), autograph=False)


def _mobilenet(pictures: Any, path: Path) -> Any:
    _, keras = tensorflow()
    model = keras.applications.MobileNetV2(weights=None, classifier_activation=None)
    model.load_weights(path)
    return model(keras.layers.Rescaling(2, offset=-1)(pictures))


def _resnet(pictures: Any, path: Path) -> Any:
    """timm's ResNet50. Keras's own differs: it strides in the first convolution of a block."""
    from safetensors import SafetensorError
    from safetensors.numpy import load_file

    layers = tensorflow()[1].layers
    try:
        stored = load_file(path)
    except SafetensorError as error:
        raise ValueError(error) from error

    def loaded(layer: Any, x: Any, *arrays: Any) -> Any:
        output = layer(x)
        layer.set_weights(arrays)
        return output

    def convolve(x: Any, kernel_name: str, norm_name: str, stride: int = 1) -> Any:
        kernel = stored[f"{kernel_name}.weight"].transpose(2, 3, 1, 0)
        size, filters = kernel.shape[0], kernel.shape[3]
        if size > 1:  # "same" would pad a strided convolution on one side only
            x = layers.ZeroPadding2D(size // 2)(x)
        convolution = layers.Conv2D(
            filters, size, stride, use_bias=False, kernel_initializer="zeros"
        )
        parts = ("weight", "bias", "running_mean", "running_var")
        return loaded(
            layers.BatchNormalization(momentum=0.9, epsilon=1e-5),
            loaded(convolution, x, kernel),
            *(stored[f"{norm_name}.{part}"] for part in parts),
        )

    mean, sd = (0.485, 0.456, 0.406), (0.229, 0.224, 0.225)
    x = layers.Normalization(mean=mean, variance=np.square(sd))(pictures)
    x = layers.ReLU()(convolve(x, "conv1", "bn1", 2))
    x = layers.MaxPooling2D(3, 2)(layers.ZeroPadding2D(1)(x))
    for stage, blocks in enumerate((3, 4, 6, 3), 1):
        for block in range(blocks):
            name, stride = f"layer{stage}.{block}", 2 if stage > 1 and block == 0 else 1
            branch = layers.ReLU()(convolve(x, f"{name}.conv1", f"{name}.bn1"))
            branch = layers.ReLU()(convolve(branch, f"{name}.conv2", f"{name}.bn2", stride))
            branch = convolve(branch, f"{name}.conv3", f"{name}.bn3")
            if block == 0:
                x = convolve(x, f"{name}.downsample.0", f"{name}.downsample.1", stride)
            x = layers.ReLU()(layers.Add()([x, branch]))
    x = layers.GlobalAveragePooling2D()(x)
    return loaded(layers.Dense(1000), x, stored["fc.weight"].T, stored["fc.bias"])
