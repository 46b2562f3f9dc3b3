"""A sound's fingerprint: triangles of spectrogram peaks, each packed into one number.

Music search uses pairs of peaks, which give too few different numbers for thousands of coughs.
Sounds are worth comparing if they share such landmarks at one offset in time.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import ndimage

from coughbook.datasets.duplicates.likeness import Narrow, spectrogram

HOP = 64
"""Samples in a step of a landmark's time."""

Landmarks = NDArray[np.int32]
"""As (2, n): each triangle's number, and its time."""

_WINDOW = 512
_PEAK = (5, 7)  # a peak is the highest point of this many frames and bins
_RANGE = 10 ** (-30 / 20)  # of the highest peak
_REACH = 15  # frames on each side in which a peak has neighbours
_RANK = 14  # a peak is kept if fewer neighbours than this are higher
_FAN = 4  # it forms a triangle with each two of this many, its highest neighbours
_TIME_STEP = 1.5  # frames
_SIZES = (208, 208, 208, 41, 41)  # the values of three bins and two lags
_BLOCK = 128  # frames whose peaks are compared at once

_FOLLOWERS = 4  # a landmark votes for this many of the next sounds that have it
_FEWEST_VOTES = 4
_MANY_VOTES = 8
_OFFSETS = 2**18  # steps: more than ten minutes each way


def landmarks(sound: Narrow) -> Landmarks:
    """The triangles of a sound. They depend on neither its level nor where it was cut."""
    time, band = _peaks(np.abs(spectrogram(sound, _WINDOW, HOP)))
    if not time.size:
        return np.empty((2, 0), np.int32)
    corners = np.vstack([_triangles(time, block) for block in np.unique(time // _BLOCK)])
    order = np.lexsort((time[corners], band[corners]))
    corners = np.take_along_axis(corners, order, axis=1)
    lags = np.rint((time[corners[:, 1:]] - time[corners[:, :1]]) / _TIME_STEP).astype(int)
    number = np.ravel_multi_index((*band[corners].T, *lags.T), _SIZES, mode="wrap")
    number, first = np.unique(number % (2**31 - 1), return_index=True)
    return np.array([number, np.rint(time[corners[first, 0]])], dtype=np.int32)


def _triangles(time: NDArray[Any], block: float) -> NDArray[Any]:
    """As (n, 3), the positions of the corners of the triangles of one block's peaks."""
    own = np.flatnonzero(time // _BLOCK == block)
    around = np.flatnonzero(np.abs(time - (block + 0.5) * _BLOCK) <= _BLOCK / 2 + _REACH)
    near = (np.abs(time[own, None] - time[around]) <= _REACH) & (own[:, None] != around)
    higher = (near & (around < own[:, None])).sum(axis=1)
    kept = (higher < _RANK) & (near.sum(axis=1) >= _FAN)
    if not kept.any():
        return np.empty((0, 3), int)
    fan = around[np.argsort(~near[kept], axis=1, kind="stable")[:, :_FAN]]
    return np.vstack([np.c_[own[kept], fan[:, two]] for two in combinations(range(_FAN), 2)])


def _peaks(level: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Times and bins, highest first. A time lies between frames, so that a shift keeps the lags."""
    is_peak = (level == ndimage.maximum_filter(level, _PEAK)) & (level > _RANGE * level.max())
    frame, band = np.nonzero(is_peak[1:-1])
    before, height, after = (level[frame + step, band] for step in range(3))
    time = frame + (after - before) / np.maximum(2 * (2 * height - before - after), 1e-9)
    order = np.argsort(-height, kind="stable")
    return time[order], band[order]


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
