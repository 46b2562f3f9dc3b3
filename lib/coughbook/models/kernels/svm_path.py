"""The soft-margin SVM for many values of C, each solved from the solution before it.

LIBSVM starts every fit from zero. The method here is its own, sequential minimal optimisation
with second-order selection (Fan, Chen and Lin 2005), and so is the tolerance.
"""

from typing import Any

import numpy as np
from numba import njit

from coughbook.errors import CoughbookError

_TOLERANCE = 1e-3
_NO_ROW = np.int32(2**30)
_LEAST_CURVATURE = 1e-12  # as between two equal rows
_AT_ONCE = 16  # rows that a compiled loop takes together


def dual_path(gram: Any, sign: Any, Cs: Any, max_iter: int) -> tuple[Any, Any, int, bool]:
    """For each rising C, the weight of each row and the intercept. ``sign`` is ±1.

    Each C gets an equal part of the ``max_iter`` steps, and what those before it left over.
    Also returns the steps taken, and whether the last C converged.
    """
    if not all(0 < C < np.inf for C in Cs) or max_iter < 1:
        raise CoughbookError("C must be finite and above 0, and max_iter at least 1.")
    if not np.isfinite(gram).all():
        raise CoughbookError("The SVM's kernel overflows. Scale the features.")
    duals, intercepts = np.zeros((len(Cs), len(sign))), np.zeros(len(Cs))
    dual, taken, converged = np.zeros(len(sign)), 0, False
    filled = np.pad(gram, (0, -len(gram) % _AT_ONCE))
    own = np.diag(filled)
    flatness = np.empty_like(filled)  # 1 / each pair's curvature; in parts, to save memory
    for part in (slice(at, at + 256) for at in range(0, len(own), 256)):
        flatness[part] = 1 / np.maximum(own[part, None] + own - 2 * filled[part], _LEAST_CURVATURE)
    for at, C in enumerate(Cs):
        if at:
            boxed = np.abs(dual) == Cs[at - 1]
            if converged and not boxed.any():  # a wider box changes nothing
                duals[at:], intercepts[at:] = dual, intercepts[at - 1]
                break
            dual = np.where(boxed, sign * C, dual * (C / Cs[at - 1]))
        low, high = np.minimum(sign * C, 0.0), np.maximum(sign * C, 0.0)
        allowed = max_iter * (at + 1) // len(Cs) - taken
        slope = sign - gram @ dual
        intercepts[at], steps = _solve(filled, flatness, dual, slope, low, high, allowed)
        duals[at], taken, converged = dual, taken + steps, steps < allowed
    return duals, intercepts, taken, converged


@njit(cache=True, error_model="numpy")
def _solve(
    gram: Any, flatness: Any, dual: Any, slope: Any, low: Any, high: Any, max_iter: int
) -> Any:
    """Improve ``dual`` in place, two rows at a time. Returns the intercept and the steps.

    No pass over the rows has a branch, so the processor takes several rows at once. A row that
    cannot rise has −∞ in ``up``, and one that cannot fall has ∞ in ``down``. So have the rows that
    fill up ``gram``.
    """
    size, diagonal = dual.size, np.diag(gram).copy()
    slopes, gains = np.zeros(len(gram)), np.empty(len(gram))
    up, down = np.full(len(gram), -np.inf), np.full(len(gram), np.inf)
    for row in range(size):
        slopes[row] = slope[row]
        _mark(row, dual, low, high, up, down)
    i, j, move = 0, 0, 0.0
    for step in range(max_iter + 1):
        top = _shift(slopes, gram, i, j, move, up)
        i = _first(slopes, up, top)
        first, last, enough = _best_partners(slopes, top, flatness, i, down, gains)
        gain, widest = -1.0, 0.0
        for row in range(first, last + 1):
            if gains[row] >= enough:
                gap = top - (slopes[row] + down[row])
                curvature = max(diagonal[i] + diagonal[row] - 2 * gram[i, row], _LEAST_CURVATURE)
                if gap * gap > gain * curvature:
                    j, gain, move, widest = row, gap * gap / curvature, gap / curvature, gap
        if step == max_iter or (widest < _TOLERANCE and not _reaches(slopes, down, top)):
            break
        rise, fall = high[i] - dual[i], dual[j] - low[j]
        move = min(move, rise, fall)
        dual[i] = high[i] if move == rise else dual[i] + move
        dual[j] = low[j] if move == fall else dual[j] - move
        _mark(i, dual, low, high, up, down)
        _mark(j, dual, low, high, up, down)
    free = (low < dual) & (dual < high)
    return slopes[:size][free].mean() if free.any() else (top + (slopes + down).min()) / 2, step


@njit(inline="always")
def _mark(row: int, dual: Any, low: Any, high: Any, up: Any, down: Any) -> None:
    up[row] = 0 if dual[row] < high[row] else -np.inf
    down[row] = 0 if dual[row] > low[row] else np.inf


@njit(inline="always")
def _ordered(bits: Any) -> Any:
    """Turns a float's bits into an integer that sorts as it does, and back.

    The compiler takes the greatest of several integers at once, but not of floats.
    """
    return bits ^ ((bits >> 63) & 0x7FFF_FFFF_FFFF_FFFF)


@njit(inline="always")
def _shift(slopes: Any, gram: Any, i: int, j: int, move: float, up: Any) -> Any:
    """Follow a move. Returns the highest slope of a row that can rise."""
    top = np.int64(-(2**63))
    for row in range(slopes.size):
        slopes[row] = slope = slopes[row] - move * (gram[i, row] - gram[j, row])
        top = max(top, _ordered(np.float64(slope + up[row]).view(np.int64)))
    return np.int64(_ordered(top)).view(np.float64)


@njit(inline="always")
def _first(slopes: Any, up: Any, top: float) -> Any:
    first = _NO_ROW
    for row in range(slopes.size):
        first = min(first, np.int32(row) if slopes[row] + up[row] == top else _NO_ROW)
    return np.int64(first)


@njit(inline="always")
def _best_partners(slopes: Any, top: float, flatness: Any, i: int, down: Any, gains: Any) -> Any:
    """Fill in each row's gain with ``i``. Returns where the best lie, and what makes one."""
    best = np.int64(0)
    for row in range(slopes.size):
        gap = max(top - (slopes[row] + down[row]), 0.0)
        gains[row] = gain = gap * gap * flatness[i, row]
        best = max(best, np.float64(gain).view(np.int64))
    enough = np.int64(best).view(np.float64) * (1 - 1e-12)
    first, last = _NO_ROW, np.int32(0)
    for row in range(slopes.size):
        first = min(first, np.int32(row) if gains[row] >= enough else _NO_ROW)
        last = max(last, np.int32(row) if gains[row] >= enough else np.int32(0))
    return first, last if best else first - 1, enough


@njit(inline="always")
def _reaches(slopes: Any, down: Any, top: float) -> Any:
    """Whether a row that can fall lies a whole tolerance under ``top``."""
    found = False
    for row in range(slopes.size):
        found |= top - (slopes[row] + down[row]) >= _TOLERANCE
    return found
