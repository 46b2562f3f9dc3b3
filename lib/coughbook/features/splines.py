"""The cubic spline through a signal's extrema, at every sample.

SciPy's B-splines give the same curve, but look up each sample's piece anew and are ten times
slower.
"""

from typing import Any

import numpy as np
from numba import njit


@njit(cache=True, error_model="numpy")
def cubic_through(places: Any, heights: Any, size: int) -> Any:
    """The not-a-knot spline at 0 to ``size`` − 1, through four or more rising whole ``places``.

    It stays level beyond the outermost.
    """
    widths = np.diff(places).astype(np.float64)
    chords = np.diff(heights) / widths
    slopes, curve = _slopes(widths, chords), np.empty(size)
    curve[: places[0]], curve[places[-1] :] = heights[0], heights[-1]
    for k in range(widths.size):
        bend = (slopes[k] + slopes[k + 1] - 2 * chords[k]) / widths[k]
        square, cube = (chords[k] - slopes[k]) / widths[k] - bend, bend / widths[k]
        for t in range(places[k + 1] - places[k]):
            curve[np.uint64(places[k] + t)] = heights[k] + t * (slopes[k] + t * (square + t * cube))
    return curve


@njit(error_model="numpy")
def _slopes(h: Any, chords: Any) -> Any:
    """The slope at each place, from a tridiagonal system, by elimination.

    The curvature is continuous at each inner place, and so is its change at the outer two of them.
    """
    n = h.size
    upper, slopes = np.empty(n), np.empty(n + 1)
    span = h[0] + h[1]
    upper[0] = span / h[1]
    slopes[0] = ((h[0] + 2 * span) * h[1] * chords[0] + h[0] ** 2 * chords[1]) / (span * h[1])
    for k in range(1, n):
        pivot = 2 * (h[k - 1] + h[k]) - h[k] * upper[k - 1]
        side = 3 * (h[k] * chords[k - 1] + h[k - 1] * chords[k])
        upper[k], slopes[k] = h[k - 1] / pivot, (side - h[k] * slopes[k - 1]) / pivot
    span = h[-1] + h[-2]
    side = (h[-1] ** 2 * chords[-2] + (2 * span + h[-1]) * h[-2] * chords[-1]) / span
    slopes[n] = (side - span * slopes[n - 1]) / (h[-2] - span * upper[n - 1])
    for k in range(n - 1, -1, -1):
        slopes[k] -= upper[k] * slopes[k + 1]
    return slopes
