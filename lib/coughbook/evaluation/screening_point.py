"""The specificity at the threshold that finds 90% of the positives, as in screening studies."""

from dataclasses import replace
from math import ceil, hypot, isnan, nan

import numpy as np

from coughbook.evaluation.intervals import Ends, interval, share_interval
from coughbook.evaluation.jackknife import Answers, Estimate, count_estimates

METRIC = "specificity_at_90_sensitivity"
_SENSITIVITY = 0.9
_ROUND_OFF = 1e-12


def estimate(answers: Answers) -> Estimate:
    """Its value in each repeat, whose folds are pooled. The threshold counts as given."""
    return _at(answers, _SENSITIVITY)["specificity"]


def its_interval(answers: Answers, factor: float) -> Ends:
    """The doubt about the negatives at this threshold, joined with that about the threshold.

    The second is how far the specificity moves over the interval of a sensitivity of 90%.
    """
    counted = _at(answers, _SENSITIVITY)
    if isnan(value := counted["specificity"].value):
        return nan, nan
    low, high = interval("specificity", counted, factor)
    shares = share_interval(_SENSITIVITY, nan, counted["sensitivity"].people, factor)
    most, least = (_at(answers, share)["specificity"].value for share in shares)
    below, above = hypot(value - low, value - least), hypot(high - value, most - value)
    return max(value - below, 0.0), min(value + above, 1.0)


def _at(answers: Answers, sensitivity: float) -> dict[str, Estimate]:
    """The counts at each repeat's highest threshold that reaches this sensitivity."""
    thresholds = np.full(answers.shape[0], nan)
    for repeat in range(len(thresholds)):
        scores = np.sort(answers.score[(answers.repeat == repeat) & (answers.label == 1)])
        if scores.size:
            thresholds[repeat] = scores[-ceil(sensitivity * scores.size - 1e-9)]
    slack = _ROUND_OFF * np.minimum(abs(thresholds), abs(1 - thresholds))
    predicted = (answers.score >= (thresholds - slack)[answers.repeat]).astype(int)
    found = count_estimates(replace(answers, predicted=predicted))
    found["specificity"].repeats[np.isnan(thresholds)] = nan
    return found
