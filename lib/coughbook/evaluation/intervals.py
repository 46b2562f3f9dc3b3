"""95% intervals from the jackknife's variance, widened for the variance of training.

The manual's page on intervals gives the reasons, and `tests/benchmarks/coverage.py` the coverage.
"""

from collections.abc import Mapping
from math import hypot, isnan, nan, sqrt

from scipy.special import stdtrit

from coughbook.evaluation.jackknife import Answers, Estimate

Ends = tuple[float, float]

_ONE_SPLIT = 1.2  # chosen by simulation
_ALL_SPLITS = 2.0  # each person is tested against, and trains the model for, each other one
_SWAPPED = 0.2  # the chance that a hold-out tests one given person and trains on another
# For each confusion count: the share that it is of its label, and the rest of that label.
_COUNTS = {
    "tp": ("sensitivity", "fn"),
    "fn": ("fnr", "tp"),
    "tn": ("specificity", "fp"),
    "fp": ("fpr", "tn"),
}


def training_factor(answers: Answers) -> float:
    """How many times the variance over test people the whole variance is taken to be.

    It is 2 for cross-validation. For hold-outs it rises from 1.2 toward 2 with the repeats, as more
    pairs of people have been seen both ways round.
    """
    if answers.fold.any():
        return _ALL_SPLITS
    return _ALL_SPLITS - (_ALL_SPLITS - _ONE_SPLIT) / (1 + _SWAPPED * (answers.shape[0] - 1))


def interval(metric: str, estimates: Mapping[str, Estimate], factor: float) -> Ends:
    """The interval of one of ``estimates``, whose variance is multiplied by ``factor``."""
    own = estimates[metric]
    if isnan(own.value):
        return nan, nan
    if metric in _COUNTS:
        share, rest = (estimates[name] for name in _COUNTS[metric])
        total = own.value + rest.value
        low, high = share_interval(own.value / (total or 1), share.variance, share.people, factor)
        low, high = total * low, total * high
    elif own.halves:
        low, high = _of_halves(own, factor)
    elif metric == "mcc":  # from -1 to 1
        low, high = share_interval((own.value + 1) / 2, own.variance / 4, own.people, factor)
        low, high = 2 * low - 1, 2 * high - 1
    else:
        low, high = share_interval(own.value, own.variance, own.people, factor)
    return min(low, own.value), max(high, own.value)  # against rounding at a perfect score


def difference_interval(difference: Estimate, factor: float) -> Ends:
    """Student's interval, with the variance that one more disagreement would add."""
    value, people = difference.value, max(difference.people, 1)
    if isnan(value):
        return nan, nan
    variance = difference.variance + 1 / people**2
    if isnan(variance):  # take two unrelated guesses
        variance = 1 / (2 * people)
    half = _quantile(people) * sqrt(factor * variance)
    return max(value - half, -1.0), min(value + half, 1.0)


def share_interval(share: float, variance: float, people: float, factor: float) -> Ends:
    """Wilson's interval, for the number of coin flips that would have this variance.

    One more person's worth of doubt makes that number ``people`` at a perfect score, where the
    variance is zero.
    """
    people, spread = max(people, 1), max(share * (1 - share), 0)
    flips = people if isnan(variance) else (spread + 1 / people) / (variance + 1 / people**2)
    return _wilson(share, flips / factor, _quantile(people))


def _of_halves(own: Estimate, factor: float) -> Ends:
    """Wilson's intervals of sensitivity and specificity, joined side by side.

    A model that finds few of the positives has a score near a half with little variance, although
    its sensitivity may well be higher. An interval on the mean alone would miss that.
    """
    doubt = 1 / own.people**2
    binomial = sum(share * (1 - share) / people for share, people in own.halves) / 4
    if not isnan(own.variance):
        factor *= (own.variance + doubt) / (binomial + doubt)
    below, above = [], []
    for share, people in own.halves:
        low, high = _wilson(share, people / factor, _quantile(own.people))
        below.append(share - low)
        above.append(high - share)
    return max(own.value - hypot(*below) / 2, 0.0), min(own.value + hypot(*above) / 2, 1.0)


def _wilson(share: float, flips: float, quantile: float) -> Ends:
    pull = quantile**2 / flips
    middle, half = share + pull / 2, sqrt(pull * max(share * (1 - share), 0) + pull**2 / 4)
    return max((middle - half) / (1 + pull), 0.0), min((middle + half) / (1 + pull), 1.0)


def _quantile(people: float) -> float:
    return float(stdtrit(max(people - 1, 1), 0.975))
