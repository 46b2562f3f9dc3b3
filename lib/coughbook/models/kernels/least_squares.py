"""The pseudo-inverse's solution to many small systems, mostly without taking one."""

from typing import Any

import numpy as np
from numba import njit
from scipy.linalg.lapack import dpotrf

_SETTLED = 1e-5  # a refinement this small, relative to the solution, leaves about its square
_LEAST_PIVOT = 1e-6  # of Cholesky's factor, relative to its largest


def least_squares(H: Any, target: Any) -> Any:
    """H⁺ ``target`` for each matrix of ``H``, of shape (systems, rows, columns).

    It solves the smaller of the two Gram systems by Cholesky's method and refines the answer
    once. A system for which that is ill-conditioned, as with repeated rows, goes to the SVD.
    """
    H, target = np.ascontiguousarray(H), np.array(target, dtype=float)
    turned, solutions = H.transpose(0, 2, 1), np.zeros((len(H), H.shape[2]))
    grams = H @ turned if H.shape[1] <= H.shape[2] else turned @ H
    for h, gram, solution in zip(H, grams, solutions, strict=True):
        lower, failed = dpotrf(gram.T, lower=True, overwrite_a=True, clean=False)
        if failed or not _refined(h, lower.T, target, solution):
            solution[:] = np.linalg.lstsq(h, target)[0]
    return solutions


@njit(cache=True)
def _refined(h: Any, factor: Any, target: Any, solution: Any) -> bool:
    """Add the answer to ``solution``, which is zero, and say whether it can be trusted."""
    wide = h.shape[0] <= h.shape[1]
    pivots = np.diag(factor)
    if not pivots.min() > _LEAST_PIVOT * pivots.max():
        return False
    rest = target.copy()
    for again in (True, False):
        change = _substitute(factor, rest) @ h if wide else _substitute(factor, rest @ h)
        solution += change
        if again:
            rest = target - h @ solution
    return np.abs(change).max() < _SETTLED * np.abs(solution).max()


@njit(cache=True, fastmath={"reassoc", "contract"})
def _substitute(upper: Any, side: Any) -> Any:
    """Solve ``upper.T @ upper @ x = side`` in place."""
    size = np.uint64(side.size)
    for i in range(size):
        side[i] = known = side[i] / upper[i, i]
        for j in range(np.uint64(i + 1), size):
            side[j] -= upper[i, j] * known
    for i in range(side.size - 1, -1, -1):
        total = 0.0
        for j in range(np.uint64(i + 1), size):
            total += upper[i, j] * side[j]
        side[i] = (side[i] - total) / upper[i, i]
    return side
