"""Approximate entropy, exactly, without comparing every pair of samples.

Two samples are alike if they differ by at most the radius. Among the sorted samples, those
alike to a given one form an interval of ranks. So counting the runs of three samples that are
alike to a given run is counting points in a box. A window slides along the first coordinate.
The points in it are counted in a coarse grid over the other two, and only the strips between the
box and the nearest grid lines are scanned.
"""

import math
from typing import Any

import numpy as np
from numba import njit
from numpy.typing import ArrayLike

from coughbook.audio import as_signal
from coughbook.errors import CoughbookError

_STRIDE = 32  # a loop runs on to a multiple of this: a shorter rest would not be vectorised


def approximate_entropy(y: ArrayLike, *, radius: float | None = None) -> float:
    """Pincus's (1991) approximate entropy for runs of m = 2 samples, in nats.

    It is low when runs that are alike stay alike for one more sample. Runs are alike if no pair
    of their samples differs by more than ``radius``, by default 0.2 times the SD of ``y``. A run
    is alike to itself, so a flat signal gives 0. Memory is linear in the length.
    """
    signal = as_signal(y)
    if signal.size < 3:
        raise CoughbookError("Approximate entropy needs at least 3 samples; got 2.")
    radius = 0.2 * float(signal.std()) if radius is None else float(radius)
    if not 0 <= radius < math.inf:
        raise CoughbookError(f"The radius must be finite and not negative; got {radius}.")
    order = np.argsort(signal)
    shift = max(1, round(math.log2(signal.size) / 2 + 0.5))  # blocks of about √(2n) ranks
    twos, threes = _alike_runs(signal[order], order, radius, shift)
    return float(np.log(twos / twos.size).mean() - np.log(threes / threes.size).mean())


@njit(cache=True)
def _alike_runs(ordered: Any, order: Any, radius: float, shift: int) -> tuple[Any, Any]:
    """For each run of two samples, and each of three, how many runs are alike to it."""
    n = order.size
    rank, low, high = np.empty((3, n + 1), np.int32)
    start = stop = 0
    for place, sample in enumerate(order):
        while ordered[place] - ordered[start] > radius:
            start += 1
        while stop < n and ordered[stop] - ordered[place] <= radius:
            stop += 1
        rank[sample], low[sample], high[sample] = place, start, stop
    rank[n], low[n], high[n] = n, 0, 0  # the last run of two has a third sample alike to none

    half, blocks = 1 << (shift - 1), (n >> shift) + 1
    # Of each run in the window: its third rank at its second, and its second at its third.
    thirds, seconds = np.full((2, (blocks << shift) + _STRIDE), -1, np.int32)
    grid = np.zeros((blocks + 1, blocks + 1 + _STRIDE), np.int32)
    twos, threes = np.empty((2, n - 1), np.int64)
    start = stop = 0
    for run in order:
        if run == n - 1:
            continue
        while stop < high[run] or start < low[run]:
            enters = stop < high[run]
            other = order[stop if enters else start]
            stop, start = stop + enters, start + (not enters)
            if other < n - 1:
                second, third = rank[other + 1], rank[other + 2]
                thirds[second], seconds[third] = (third, second) if enters else (-1, -1)
                _add(grid, second >> shift, third >> shift, 1 if enters else -1)

        a, b, c, d = low[run + 1], high[run + 1], low[run + 2], high[run + 2]
        top, bottom = (a + half) >> shift, (b + half) >> shift
        left, right = (c + half) >> shift, (d + half) >> shift
        A, B, C, D = top << shift, bottom << shift, left << shift, right << shift
        twos[run] = (
            _above(grid, bottom, 0, blocks)
            - _above(grid, top, 0, blocks)
            + _strip(thirds, a, A, 0, n + 1)
            + _strip(thirds, B, b, 0, n + 1)
        )
        threes[run] = (
            _above(grid, bottom, left, right)
            - _above(grid, top, left, right)
            + _strip(thirds, a, A, c, d)
            + _strip(thirds, B, b, c, d)
            + _strip(seconds, c, C, A, B)
            + _strip(seconds, D, d, A, B)
        )
    return twos, threes[:-1]


@njit(cache=True, inline="always")
def _add(grid: Any, row: int, column: int, change: int) -> None:
    """Count a point. The grid holds prefix sums along a row, and is a Fenwick tree of rows."""
    row += 1
    start = np.uint64(column + 1)
    stop = start + np.uint64((len(grid) - column - 1 + _STRIDE - 1) & -_STRIDE)
    while row < len(grid):
        for at in range(start, stop):
            grid[row, at] += change
        row += row & -row


@njit(cache=True, inline="always")
def _above(grid: Any, row: int, left: int, right: int) -> int:
    """The points in the blocks above ``row`` and in the columns from ``left`` up to ``right``."""
    total = 0
    while row:
        total += grid[row, right] - grid[row, left]
        row &= row - 1
    return total


@njit(cache=True, inline="always")
def _strip(values: Any, start: int, stop: int, low: int, high: int) -> Any:
    """How many of ``values[start:stop]`` lie in [low, high); negative if it runs backwards."""
    least, width = np.int32(low), np.uint32(high - low)
    count = np.int32(0)  # with 32-bit sums and unsigned indices, the loop is vectorised well
    first, size = np.uint64(min(start, stop)), np.int32(abs(stop - start))
    for at in range(np.uint64((size + _STRIDE - 1) & -_STRIDE)):
        is_inside = (np.uint32(values[first + at] - least) < width) & (np.int32(at) < size)
        count = np.int32(count + is_inside)
    return count if start < stop else -count
