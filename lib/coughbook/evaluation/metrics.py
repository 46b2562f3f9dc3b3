"""The metrics, from confusion counts and from pairs. One whose denominator is zero is NaN."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

METRICS = (
    "accuracy",
    "balanced_accuracy",
    "sensitivity",
    "specificity",
    "precision",
    "npv",
    "f1",
    "mcc",
    "auc",
)

COUNTS = ("tp", "tn", "fp", "fn")
EXTRA_METRICS = ("g_mean", *COUNTS, "fpr", "fnr", "fdr")
"""Given only on request. ``g_mean`` is √(sensitivity × precision). The last three are the false
positive, false negative and false discovery rates."""

_ROUND_OFF = 1e-12  # of a score's distance from 0 or 1, whichever is nearer


def ratio(top: Floats, bottom: Floats) -> Floats:
    """``top / bottom``, NaN where ``bottom`` is zero."""
    return np.divide(top, bottom, out=np.full(np.shape(top), np.nan), where=bottom != 0)


def count_metrics(tn: Floats, fp: Floats, fn: Floats, tp: Floats) -> dict[str, Floats]:
    """All of `METRICS` and `EXTRA_METRICS` but the AUC, each in the shape of the counts."""
    sensitivity, specificity = ratio(tp, tp + fn), ratio(tn, tn + fp)
    return {
        "accuracy": ratio(tp + tn, tp + tn + fp + fn),
        "balanced_accuracy": (sensitivity + specificity) / 2,
        "sensitivity": sensitivity,
        "specificity": specificity,
        "precision": ratio(tp, tp + fp),
        "npv": ratio(tn, tn + fn),
        "f1": ratio(2 * tp, 2 * tp + fp + fn),
        "mcc": ratio(tp * tn - fp * fn, np.sqrt((tp + fp) * (tp + fn) * (tn + fp) * (tn + fn))),
        "g_mean": np.sqrt(sensitivity * ratio(tp, tp + fp)),
        "tp": tp,
        "tn": tn,
        "fp": fp,
        "fn": fn,
        "fpr": 1 - specificity,
        "fnr": 1 - sensitivity,
        "fdr": ratio(fp, tp + fp),
    }


def pairs(label: Ints, score: Floats, cell: Ints) -> Floats:
    """Each row's positive–negative pairs within its cell, in shape (2, rows).

    First those in the right order, with a tie as half, and then all of them. Scores that differ
    only by round-off are tied, since their order varies with the processor.
    """
    order = np.lexsort((score, cell))
    positive = label[order] == 1
    new_cell = np.diff(cell[order], prepend=-1) != 0
    cell_start, cell_end = _runs(new_cell)
    ranked = score[order]
    scale = np.minimum(abs(ranked), abs(1 - ranked))  # a confident model's scores crowd at 0 and 1
    is_tied = abs(np.diff(ranked, prepend=np.nan)) <= _ROUND_OFF * scale
    tie_start, tie_end = _runs(new_cell | ~is_tied)
    positives = np.append(0, np.cumsum(positive))
    negatives = np.arange(len(positives)) - positives
    below = (negatives[tie_start] + negatives[tie_end]) / 2 - negatives[cell_start]
    above = positives[cell_end] - (positives[tie_start] + positives[tie_end]) / 2
    of_positive = below, negatives[cell_end] - negatives[cell_start]
    of_negative = above, positives[cell_end] - positives[cell_start]
    found = np.empty((2, len(label)))
    found[:, order] = np.where(positive, of_positive, of_negative)
    return found


def _runs(is_first: NDArray[np.bool_]) -> tuple[Ints, Ints]:
    """For each row, where its run starts and where the next one does."""
    edges = np.append(np.flatnonzero(is_first), len(is_first))
    run = np.cumsum(is_first)
    return edges[run - 1], edges[run]
