"""Activations and Adam's step for compiled loops, written so that Numba vectorises them.

The C library's ``exp`` and ``tanh`` take one number at a time.

Numba compiles a kernel again only when its own file changes. So each file that uses these holds
this one's digest, and a test checks it.
"""

import math
from typing import Any

import numpy as np
from numba import njit

OPTIONS: dict[str, Any] = {"fastmath": {"contract", "reassoc"}, "error_model": "numpy"}
ZERO, HALF, ONE, TWO = map(np.float32, (0, 0.5, 1, 2))

_TINY = np.float32(1e-30)  # some processors are very slow on the numbers just above zero
# tanh x = x P(x²) / Q(x²) within 2e-8 of its value, by a minimax fit up to where it rounds to 1.
_P = tuple(map(np.float32, (1.34032087e-1, 3.52193101e-3, 2.10436320e-5, 1.39618956e-8)))
_Q = tuple(map(np.float32, (4.67365333e-1, 2.59771963e-2, 3.32874423e-4, 8.02381991e-7)))
_FLAT = np.float32(8.7)
_TAYLOR = tuple(1 / math.factorial(power) for power in range(13, -1, -1))
_LN2, _LN2_REST = math.log(2), 2.3190468138462996e-17
_WHOLE = 1.5 * 2**52  # adding it rounds to a whole number, which is then in the lowest bits


@njit(inline="always", **OPTIONS)
def tanh(x: Any) -> Any:
    """Of a 32-bit float."""
    x = min(max(x, -_FLAT), _FLAT)
    u = x * x
    top = ONE + u * (_P[0] + u * (_P[1] + u * (_P[2] + u * _P[3])))
    return x * top / (ONE + u * (_Q[0] + u * (_Q[1] + u * (_Q[2] + u * _Q[3]))))


@njit(inline="always", **OPTIONS)
def sigmoid(x: Any) -> Any:
    """Of a 32-bit float."""
    return HALF + HALF * tanh(HALF * x)


@njit(inline="always", **OPTIONS)
def flushed(x: Any) -> Any:
    """A 32-bit float, or zero if it is too small to matter."""
    return ZERO if abs(x) < _TINY else x


@njit(cache=True, fastmath={"contract"}, error_model="numpy")
def sigmoid_in_place(values: Any) -> None:
    """Of a flat array of 64-bit floats, to their full precision: e⁻ˣ = 2ᵏ eʳ, with a small r."""
    for at in range(values.size):
        x = min(max(-values[at], -700.0), 700.0)
        shifted = x * (1 / _LN2) + _WHOLE
        k = shifted - _WHOLE
        r, power = x - k * _LN2 - k * _LN2_REST, 0.0
        for term in _TAYLOR:
            power = power * r + term
        scale = np.int64((np.float64(shifted).view(np.int64) + 1023) << 52).view(np.float64)
        values[at] = 1 / (1 + power * scale)


@njit(**OPTIONS)
def adam(weights: Any, slopes: Any, moments: Any, rate: float, step: int) -> None:
    """Step number ``step``, from 1, with Keras's constants. ``moments`` has two rows."""
    size = np.float32(rate * np.sqrt(1 - 0.999**step) / (1 - 0.9**step))
    means, squares = moments[0], moments[1]
    for at in range(weights.size):
        means[at] = mean = flushed(means[at] + np.float32(0.1) * (slopes[at] - means[at]))
        square = squares[at] + np.float32(0.001) * (slopes[at] ** 2 - squares[at])
        squares[at] = square = max(square, _TINY)
        weights[at] -= size * mean / (np.sqrt(square) + np.float32(1e-7))
