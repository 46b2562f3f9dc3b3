"""Which sounds are worth comparing: those that share landmarks at one offset in time."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from coughbook.datasets.duplicates.landmarks import HOP, Landmarks

_FOLLOWERS = 4  # a landmark votes for this many of the next sounds that have it
_FEWEST_VOTES = 4
_MANY_VOTES = 8
_OFFSETS = 2**18  # steps: more than ten minutes each way


def candidates(prints: Sequence[Landmarks]) -> pd.DataFrame:
    """Positions ``first`` < ``second``, and the ``offset`` in samples of the second in the first.

    Pairs with a few votes arise by chance, and their number grows with the square of the number
    of sounds. So such a pair is given only if one of its sounds has no better partner.
    """
    cell, votes = np.unique(_votes(prints), return_counts=True)
    votes[:-1] += np.where(np.diff(cell) == 1, votes[1:], 0)  # an offset may lie between steps
    cell, votes = cell[votes >= _FEWEST_VOTES], votes[votes >= _FEWEST_VOTES]
    pair, steps = np.divmod(cell, _OFFSETS)
    first, second = np.divmod(pair, len(prints))
    offset = (steps - _OFFSETS // 2) * HOP
    found = pd.DataFrame({"first": first, "second": second, "offset": offset, "votes": votes})
    found = found.sort_values("votes", ascending=False, kind="stable")
    found = found.drop_duplicates(["first", "second"])
    ends = pd.Series(found[["first", "second"]].to_numpy().ravel())
    is_best = ~ends.duplicated().to_numpy().reshape(-1, 2).all(axis=1)
    return found[is_best | (found["votes"] >= _MANY_VOTES)].reset_index(drop=True)


def _votes(prints: Sequence[Landmarks]) -> NDArray[Any]:
    """For each shared landmark, the two sounds and their offset, packed into one number."""
    number, time = np.concatenate(prints, axis=1)
    owner = np.repeat(np.arange(len(prints)), [each.shape[1] for each in prints])
    order = np.argsort(number, kind="stable")
    number, time, owner = number[order], time[order], owner[order]
    votes = []
    for step in range(1, _FOLLOWERS + 1):
        at = np.flatnonzero(number[:-step] == number[step:])
        pair = owner[at] * len(prints) + owner[at + step]
        votes.append(pair * _OFFSETS + (time[at] - time[at + step] + _OFFSETS // 2))
    return np.concatenate(votes)
