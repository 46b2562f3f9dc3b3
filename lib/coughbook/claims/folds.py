"""Scores that are means over the folds of a stratified cross-validation.

An integer programme (Fazekas and Kovács 2023) can rule such means out, but sees only the scores
that are linear in the counts. So a row fits only when folds are found that give all its scores.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np

from coughbook.claims.matrices import Ints, Matrix, counts, nearest
from coughbook.claims.scores import Floats, Score

_STEPS, _TRIES = 60, 400
_CLIMBS = 8  # from each start
_FINEST_MEAN = 2e-5  # well above the solver's tolerance
_SECONDS = 10
_INFEASIBLE = 2  # a status of SciPy's milp


def fold_sizes(positives: int, negatives: int, folds: int) -> list[tuple[int, int]]:
    """The positives and negatives of each fold, with classes and folds as even as can be."""
    return [((positives + folds - 1 - i) // folds, (negatives + i) // folds) for i in range(folds)]


def matching_folds(
    positives: int, negatives: int, folds: int, scores: Sequence[Score]
) -> list[Matrix] | None:
    """A matrix per fold, whose mean scores print as ``scores``.

    ``None`` if there are none, and an empty list if none were found and none are ruled out.
    """
    if f1_is_too_high(scores):
        return None
    sizes = fold_sizes(positives, negatives, folds)
    solved = linear_means(sizes, scores)
    if solved is None:
        return None
    limits = np.array(sizes).T
    pooled = nearest(positives, negatives, scores)
    shares = np.array([[pooled.tp / positives], [pooled.tn / negatives]])
    starts = [np.diff(np.round(limits.cumsum(axis=1) * shares), prepend=0).astype(np.int64)]
    if solved:
        starts.append(np.array([(fold.tp, fold.tn) for fold in solved]).T)
    for seed, start in product(range(_CLIMBS), starts):
        right = _climb(start, limits, scores, seed)
        if _excess(right, limits, scores) <= 0:
            return [Matrix.of(*each) for each in zip(*limits, *right, strict=True)]
    return []


def linear_means(sizes: Sequence[tuple[int, int]], scores: Sequence[Score]) -> list[Matrix] | None:
    """A matrix per fold whose means come close to the linear scores.

    ``None`` proves that no folds of these sizes give the scores. An empty list decides nothing.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    p, n = np.array(sizes).T
    weights = {  # of each fold's true positives, then of each fold's true negatives
        "accuracy": np.r_[1 / (p + n), 1 / (p + n)],
        "balanced_accuracy": np.r_[1 / p, 1 / n] / 2,
        "sensitivity": np.r_[1 / p, 0 * n],
        "specificity": np.r_[0 * p, 1 / n],
    }
    weights["weighted_sensitivity"] = weights["accuracy"]
    weights["macro_sensitivity"] = weights["balanced_accuracy"]
    if not (linear := [score for score in scores if score.name in weights]):
        return []
    low, high = np.array([score.bounds for score in linear]).T
    # In units of the margin, so that the solver's own tolerance is small beside it.
    margin = max(*(high - low) / 2, _FINEST_MEAN)
    means = np.array([weights[score.name] for score in linear]) / len(sizes) / margin
    middles = (low + high) / 2 / margin
    found = milp(
        np.zeros(2 * len(sizes)),
        integrality=1,
        bounds=Bounds(0, np.r_[p, n]),
        constraints=LinearConstraint(means, middles - 1, middles + 1),
        options={"time_limit": _SECONDS},
    )
    if found.x is None:
        return None if found.status == _INFEASIBLE else []
    right = found.x.round().astype(int).reshape(2, -1).T.tolist()
    return [Matrix.of(*size, tp, tn) for size, (tp, tn) in zip(sizes, right, strict=True)]


def f1_is_too_high(scores: Sequence[Score]) -> bool:
    """F1 is concave, so its mean over any folds is at most the F1 of the mean of its two parts."""
    bounds = {score.name: score.bounds for score in scores}
    if not {"f1", "precision", "sensitivity"} <= set(bounds):
        return False
    precision, sensitivity = bounds["precision"][1], bounds["sensitivity"][1]
    return bounds["f1"][0] > 2 * precision * sensitivity / (precision + sensitivity)


def _climb(right: Ints, limits: Ints, scores: Sequence[Score], seed: int) -> Ints:
    """Move right answers between folds while that helps. Both arrays have shape (2, folds)."""
    rng = np.random.default_rng(seed)
    tries, folds = np.arange(_TRIES), limits.shape[1]
    for _ in range(_STEPS):
        if _excess(right, limits, scores) <= 0:
            break
        moved = np.tile(right, (_TRIES + 1, 1, 1))  # the last stays, and loses ties
        for side in (0, 1):
            amount = rng.geometric(0.3, _TRIES) - 1
            moved[tries, side, rng.integers(folds, size=_TRIES)] -= amount
            amount += rng.choice([-1, 0, 0, 1], _TRIES)
            moved[tries, side, rng.integers(folds, size=_TRIES)] += amount
        moved = moved.clip(0, limits)
        right = moved[_excess(moved, limits, scores).argmin()]
    return right


def _excess(right: Ints, limits: Ints, scores: Sequence[Score]) -> Floats:
    """How far, in all, the means lie outside their bounds."""
    cells = counts(limits[0], limits[1], right[..., 0, :], right[..., 1, :])
    excess = [score.excess(score.metric.value(cells).mean(axis=-1)) for score in scores]
    return np.maximum(excess, 0).sum(axis=0)
