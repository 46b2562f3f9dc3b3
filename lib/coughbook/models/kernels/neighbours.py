"""The votes of nearest neighbours in many subspaces."""

from typing import Any

import numpy as np
from numba import njit


@njit(cache=True)
def subspace_votes(unseen: Any, columns: Any, labels: Any, subspaces: Any, k: int) -> Any:
    """For each unseen row, the positives among its k nearest rows, summed over the members."""
    votes = np.zeros(len(unseen), np.int64)
    squares, distances = np.empty_like(columns), np.empty(len(labels))
    nearest, voters = np.empty(k), np.zeros(k, np.int64)
    for row in range(len(unseen)):
        for feature in range(len(columns)):
            for other in range(len(labels)):
                squares[feature, other] = (columns[feature, other] - unseen[row, feature]) ** 2
        for subspace in subspaces:
            distances[:] = 0
            for feature in subspace:
                distances += squares[feature]
            nearest[:] = np.inf
            for other, distance in enumerate(distances):
                if distance < nearest[k - 1]:
                    place = k - 1
                    while place and distance < nearest[place - 1]:
                        nearest[place], voters[place] = nearest[place - 1], voters[place - 1]
                        place -= 1
                    nearest[place], voters[place] = distance, labels[other]
            votes[row] += voters.sum()
    return votes
