"""Max pooling by 2 × 2 with a quicker gradient.

On a CPU, TensorFlow's own takes a quarter of a small network's training step. This one gives the
same numbers.
"""

from functools import cache
from typing import Any

import numpy as np
from numba import njit

from coughbook.backend import tensorflow


def max_pooling() -> Any:
    """A new layer that does what ``keras.layers.MaxPooling2D(2)`` does."""
    return _kind()(2)


@cache
def _kind() -> Any:
    tf, keras = tensorflow()
    usual: Any = keras.layers.MaxPooling2D
    if tf.config.list_physical_devices("GPU"):
        return usual

    def pool(images: Any) -> Any:
        pooled = tf.nn.max_pool2d(images, 2, 2, "VALID")

        def back(slopes: Any) -> Any:
            found = tf.numpy_function(_to_winners, [images, slopes], tf.float32, stateful=False)
            return tf.ensure_shape(found, images.shape)

        return pooled, back

    def call(_: Any, images: Any) -> Any:
        return tf.custom_gradient(pool)(images)

    return type(usual.__name__, (usual,), {"call": call})


@njit(cache=True)
def _to_winners(images: Any, slopes: Any) -> Any:
    """Each square's slope goes to its highest pixel, or to the first of equals."""
    is_even = images.shape[1] % 2 == images.shape[2] % 2 == 0
    found = np.empty_like(images) if is_even else np.zeros_like(images)
    zero = np.float32(0)
    for n, row, column in np.ndindex(slopes.shape[:3]):
        top, left = 2 * row, 2 * column
        slope, pixels, to = slopes[n, row, column], images[n], found[n]
        a, b = pixels[top, left], pixels[top, left + 1]
        c, d = pixels[top + 1, left], pixels[top + 1, left + 1]
        to_a, to_b = to[top, left], to[top, left + 1]
        to_c, to_d = to[top + 1, left], to[top + 1, left + 1]
        for k in range(slope.size):
            is_upper = max(a[k], b[k]) >= max(c[k], d[k])
            upper, lower = slope[k] if is_upper else zero, zero if is_upper else slope[k]
            is_a, is_c = a[k] >= b[k], c[k] >= d[k]
            to_a[k], to_b[k] = upper if is_a else zero, zero if is_a else upper
            to_c[k], to_d[k] = lower if is_c else zero, zero if is_c else lower
    return found
