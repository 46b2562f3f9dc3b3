"""Each metric on everyone, and with each person left out in turn. No model is fitted again.

Every metric is a function of a few totals, so leaving a person out is a subtraction.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from coughbook.evaluation.metrics import Floats, Ints, count_metrics, pairs, ratio

# The cells of the confusion matrix, as 2 × label + predicted, whose people a metric rests on.
# A metric that is not here needs both labels.
_CELLS = {
    (0, 1, 2, 3): ("accuracy",),
    (2, 3): ("sensitivity", "fnr", "tp", "fn"),
    (0, 1): ("specificity", "fpr", "tn", "fp"),
    (1, 3): ("precision", "fdr"),
    (0, 2): ("npv",),
    (1, 2, 3): ("f1", "g_mean"),
}


@dataclass(frozen=True)
class Answers:
    """One model's test predictions under one protocol. The first four are codes from 0.

    People who are linked by copies are one ``person`` here, since they are not independent.
    ``predicted`` is −1 where no threshold is known.
    """

    repeat: Ints
    fold: Ints
    person: Ints
    stratum: Ints
    label: Ints
    score: Floats
    predicted: Ints

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Answers":
        """From rows of predictions.csv. Without ``fold`` or ``stratum`` there is one of each."""
        if "group" in rows:  # older results lack it
            is_alone = rows["group"].isna() | rows["group"].isin([""])
            rows = rows.assign(subject=rows["subject"].where(is_alone, rows["group"]))
        repeat, fold, person, stratum = (
            pd.factorize(rows[name], sort=True, use_na_sentinel=False)[0]
            if name in rows
            else np.zeros(len(rows), int)
            for name in ("repeat", "fold", "subject", "stratum")
        )
        label, predicted = (rows[name].fillna(-1).to_numpy(int) for name in ("label", "predicted"))
        return cls(repeat, fold, person, stratum, label, rows["score"].to_numpy(float), predicted)

    @cached_property
    def shape(self) -> tuple[int, int]:
        """The numbers of repeats and of people."""
        return int(self.repeat.max()) + 1, int(self.person.max()) + 1

    @property
    def has_threshold(self) -> bool:
        """Whether every row was called positive or negative."""
        return bool(self.predicted.min() >= 0)

    def by_person(self, values: Floats) -> Floats:
        """The sums of a value per row, in `shape`."""
        repeats, people = self.shape
        sums = np.bincount(self.repeat * people + self.person, values, repeats * people)
        return sums.reshape(self.shape).astype(float)


@dataclass(frozen=True)
class Estimate:
    """A metric, with what its interval needs.

    Attributes:
        repeats: its value in each repeat.
        without: its mean over repeats without each person in turn.
        people: how many people it rests on. Where it needs both labels, that is the size of an
            equally precise sample with as many of each.
        partners: where it counts pairs, how many pairs a person is typically in.
        halves: for a balanced accuracy, each label's share of right answers and its people.
    """

    repeats: Floats
    without: Floats
    people: float
    partners: float = np.inf
    halves: tuple[tuple[float, float], ...] = ()

    @property
    def value(self) -> float:
        """The mean over repeats; NaN if any repeat leaves the metric undefined."""
        return float(self.repeats.mean())

    @property
    def variance(self) -> float:
        """The jackknife's variance, from the choice of test people; NaN if it hangs on one.

        A pair leaves with each of its two people, so its own noise is counted twice. That matters
        only where `partners` are few, and is taken off.
        """
        spread = np.sort(self.without).var()  # sorted, so that no digit depends on people's names
        return float((len(self.without) - 1) * spread / (1 + 1 / self.partners))

    def __sub__(self, other: "Estimate") -> "Estimate":
        """The difference between two models that answered for the same rows."""
        return replace(
            self, repeats=self.repeats - other.repeats, without=self.without - other.without
        )


def plain_estimates(answers: Answers) -> dict[str, Estimate]:
    """`count_estimates` and the AUC, which compares only within a fold."""
    area = _concordance(answers, answers.score, np.zeros_like(answers.label))
    if not answers.has_threshold:
        return {"auc": area}
    return count_estimates(answers) | {"auc": area}


def count_estimates(answers: Answers) -> dict[str, Estimate]:
    """The metrics that come from a confusion matrix."""
    cell = 2 * answers.label + answers.predicted
    counts = np.array([answers.by_person(cell == each) for each in range(4)])
    totals = counts.sum(axis=2)
    whole, without = count_metrics(*totals), count_metrics(*(totals[..., None] - counts))
    seen = counts.sum(axis=1) > 0
    people: dict[str, float] = {}
    for cells, names in _CELLS.items():
        people |= dict.fromkeys(names, float(seen[list(cells)].any(axis=0).sum()))
    both = _balanced(people["sensitivity"], people["specificity"])
    found = {
        name: Estimate(whole[name], _mean(without[name]), people.get(name, both)) for name in whole
    }
    halves = tuple((found[name].value, people[name]) for name in ("sensitivity", "specificity"))
    found["balanced_accuracy"] = replace(found["balanced_accuracy"], halves=halves)
    return found


def matched_estimates(answers: Answers) -> dict[str, Estimate]:
    """Balanced accuracy and AUC from the pairs that share a fold and a stratum.

    Balanced accuracy is the AUC of the 0/1 predictions, so one count of pairs serves both. With one
    stratum there is nothing to match, and they are the plain ones.
    """
    values = {"balanced_accuracy": None, "auc": answers.score}
    if not answers.has_threshold:
        del values["balanced_accuracy"]
    if not answers.stratum.any():
        plain = plain_estimates(answers)
        return {name: plain[name] for name in values}
    return {name: _concordance(answers, each, answers.stratum) for name, each in values.items()}


def _concordance(answers: Answers, given: Floats | None, stratum: Ints) -> Estimate:
    """The share of positive–negative pairs in the right order, of those in a fold and stratum.

    They are ordered by the ``given`` scores, or else by the 0/1 predictions. A repeat that has no
    such pair, as under leave-one-out, is pooled over its folds.
    """
    score = answers.predicted.astype(float) if given is None else given
    label, person = answers.label, answers.person
    pooled = _joined(answers.repeat, stratum)
    counted = pairs(label, score, cell := _joined(pooled, answers.fold))
    has_pairs = np.bincount(answers.repeat, counted[1]) > 0
    if not has_pairs.all():
        cell = _joined(pooled, answers.fold * has_pairs[answers.repeat])
        counted = pairs(label, score, cell)
    totals = np.array([np.bincount(answers.repeat, each) / 2 for each in counted])
    positive, negative = (np.bincount(person, counted[1] * (label == k)) > 0 for k in (1, 0))
    halves: tuple[tuple[float, float], ...] = ()
    if given is None and totals[1].all():
        right = answers.predicted == label
        halves = tuple(
            (float(np.average(right, weights=counted[1] * (label == k))), float(members.sum()))
            for k, members in ((1, positive), (0, negative))
        )
    if (positive & negative).any():  # a pair within one person must leave once, not twice
        counted -= pairs(label, score, _joined(cell, person)) / 2
    left = totals[..., None] - np.array([answers.by_person(each) for each in counted])
    people = _balanced(positive.sum(), negative.sum())
    partners = _partners(answers, counted[1])
    return Estimate(ratio(*totals), _mean(ratio(*left)), people, partners, halves)


def _partners(answers: Answers, pairs_of_row: Floats) -> float:
    """The mean number of pairs of people, over all repeats, that a member of a pair is in."""
    rows = len(pairs_of_row)
    recordings_each = rows / np.count_nonzero(answers.by_person(np.ones(rows)))
    each = np.sort(np.bincount(answers.person, pairs_of_row)) / recordings_each**2
    return max(float((each**2).sum() / each.sum()), 1) if each.any() else 1


def _joined(first: Ints, second: Ints) -> Ints:
    """One code for each combination of two."""
    return first * (int(second.max()) + 1) + second


def _mean(values: Floats) -> Floats:
    """For each person, the mean over the repeats that still define the metric without them."""
    defined = ~np.isnan(values)
    if defined.all():
        return values.sum(axis=0) / len(values)
    return ratio(np.nansum(values, axis=0), defined.sum(axis=0))


def _balanced(positives: float, negatives: float) -> float:
    return float(4 * positives * negatives / max(positives + negatives, 1))
