"""The confusion matrices that give some printed scores.

At a fixed size and number of true positives, every metric is monotonic in the true negatives. So
those that fit form a range, and bisection finds it for all numbers of true positives at once.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from coughbook.claims.scores import Counts, Floats, Score, read_scores

Ints = NDArray[np.int64]


@dataclass(frozen=True)
class Matrix:
    """True positives, false negatives, false positives and true negatives."""

    tp: int
    fn: int
    fp: int
    tn: int

    @classmethod
    def of(cls, positives: int, negatives: int, tp: int, tn: int) -> "Matrix":
        """The matrix of this size with this diagonal."""
        return cls(int(tp), int(positives - tp), int(negatives - tn), int(tn))

    @property
    def positives(self) -> int:
        return self.tp + self.fn

    @property
    def negatives(self) -> int:
        return self.tn + self.fp

    def value(self, score: Score) -> float:
        """This matrix's value of the score's metric."""
        return float(score.metric.value(Counts(self.tp, self.fn, self.fp, self.tn)))

    def working(self, score: Score) -> str:
        """The formula of the score's metric, with this matrix's counts in it."""
        p, n, called = self.positives, self.negatives, self.tp + self.fp
        return score.metric.working.format(
            **vars(self), p=p, n=n, total=p + n, called=called, cleared=p + n - called
        )

    def __str__(self) -> str:
        return f"TP {self.tp}, FN {self.fn}, FP {self.fp}, TN {self.tn}"


@dataclass(frozen=True, eq=False)
class Matches:
    """Matrices of one size: with each of ``tp``, the TN from ``start`` to before ``stop``."""

    positives: int
    negatives: int
    tp: Ints
    start: Ints
    stop: Ints

    def __len__(self) -> int:
        return int((self.stop - self.start).sum())

    def __iter__(self) -> Iterator[Matrix]:
        for tp, start, stop in zip(self.tp, self.start, self.stop, strict=True):
            for tn in range(start, stop):
                yield Matrix.of(self.positives, self.negatives, tp, tn)


def matches(positives: int, negatives: int, scores: Sequence[Score]) -> Matches:
    """Every matrix of this size that gives all the scores."""
    tp, tn = _allowed(positives, "positives", scores), _allowed(negatives, "negatives", scores)
    for score in scores:  # most miss a score with any number of true negatives, and need no search
        if tp.size and tn.size:
            ends = score.metric.value(counts(positives, negatives, *np.meshgrid(tp, tn[[0, -1]])))
            tp = tp[(ends.max(axis=0) >= score.bounds[0]) & (ends.min(axis=0) <= score.bounds[1])]
    if not (tp.size and tn.size):
        return Matches(positives, negatives, tp[:0], tp[:0], tp[:0])

    def gaps(tn: Ints) -> tuple[Floats, Floats]:
        return _gaps(counts(positives, negatives, tp, tn), scores)

    start = _first(lambda tn: gaps(tn)[0] <= 0, tn[0], tn[-1], tp.size)
    stop = _first(lambda tn: gaps(tn)[1] > 0, tn[0], tn[-1], tp.size)
    some = start < stop
    return Matches(positives, negatives, tp[some], start[some], stop[some])


def nearest(positives: int, negatives: int, scores: Sequence[Score]) -> Matrix:
    """The matrix of this size whose worst score lies least far outside its bounds."""
    tp = np.arange(positives + 1)

    def gaps(tn: Ints) -> tuple[Floats, Floats]:
        return _gaps(counts(positives, negatives, tp, tn), scores)

    crossing = _first(lambda tn: np.less_equal(*gaps(tn)), 0, negatives, tp.size)
    tn = np.clip([crossing - 1, crossing], 0, negatives)
    side, best = np.unravel_index(np.maximum(*gaps(tn)).argmin(), tn.shape)
    return Matrix.of(positives, negatives, tp[best], tn[side, best])


def any_size(totals: range, scores: Sequence[Score]) -> list[Matrix]:
    """Every matrix with a total in ``totals`` that gives the scores, the smallest first.

    The scores must include the sensitivity and the specificity, which narrow the search.
    """
    named = {score.name: score for score in scores}
    p, tp = _fractions(named["sensitivity"], totals[-1] - 1)
    n, tn = _fractions(named["specificity"], totals[-1] - 1)
    total = p[:, None] + n
    i, j = np.nonzero((total >= totals[0]) & (total <= totals[-1]))
    for score in scores:
        fits = score.excess(score.metric.value(counts(p[i], n[j], tp[i], tn[j]))) <= 0
        i, j = i[fits], j[fits]
    found = [Matrix.of(*each) for each in zip(p[i], n[j], tp[i], tn[j], strict=True)]
    return sorted(found, key=lambda matrix: matrix.positives + matrix.negatives)


def as_ratios(scores: Sequence[Score]) -> dict[str, float]:
    """Each score's distance from the value that sensitivity, specificity and precision imply.

    Those three fix the proportions of a matrix, so this needs no size and no whole counts.
    """
    given = {score.name: float(score.text) / score.metric.scale for score in scores}
    tp, precision, specificity = given["sensitivity"], given["precision"], given["specificity"]
    fp = tp * (1 - precision) / precision
    cells = Counts(tp, 1 - tp, fp, fp * specificity / (1 - specificity))
    return {each.name: abs(float(each.metric.value(cells)) - given[each.name]) for each in scores}


def counts(positives: int | Ints, negatives: int | Ints, tp: Ints, tn: Ints) -> Counts:
    """The four cells, from the size and the diagonal."""
    return Counts(tp, positives - tp, negatives - tn, tn)


def _allowed(size: int, side: str, scores: Sequence[Score]) -> Ints:
    """The numbers of right answers in one class that the scores of that class alone allow."""
    right = np.arange(size + 1)
    for score in scores:
        if score.metric.within == side:
            right = right[score.excess(score.metric.value(counts(size, size, right, right))) <= 0]
    return right


def _gaps(cells: Counts, scores: Sequence[Score]) -> tuple[Floats, Floats]:
    """The worst excess of those that more true negatives would shrink, and of the others."""
    few, many = [], []
    for score in scores:
        value, (low, high) = score.metric.value(cells), score.bounds
        few.append(value - high if score.metric.falls else low - value)
        many.append(low - value if score.metric.falls else value - high)
    floor = np.full(cells.tn.shape, -np.inf)
    return reduce(np.maximum, few, floor), reduce(np.maximum, many, floor)


def _first(holds: Callable[[Ints], NDArray[np.bool_]], least: int, most: int, size: int) -> Ints:
    """In ``size`` searches at once, the first number that ``holds``, or else ``most + 1``."""
    low, high = np.full(size, least), np.full(size, most + 1)
    while (searching := low < high).any():
        middle = np.minimum((low + high) // 2, most)
        found = holds(middle)
        high = np.where(searching & found, middle, high)
        low = np.where(searching & ~found, middle + 1, low)
    return low


def _fractions(score: Score, most: int) -> tuple[Ints, Ints]:
    """Every denominator up to ``most``, and numerator, whose ratio prints as ``score``."""
    below = np.arange(1, most + 1)
    low, high = np.clip(score.bounds, 0, 1)
    first = np.ceil(low * below).astype(np.int64)
    many = np.floor(high * below).astype(np.int64) - first + 1
    steps = np.arange(many.sum()) - np.repeat(many.cumsum() - many, many)
    return np.repeat(below, many), np.repeat(first, many) + steps


def matching_matrices(
    positives: int, negatives: int, *, accuracy: str, sensitivity: str, specificity: str
) -> list[tuple[int, int]]:
    """Every (true positives, true negatives) that rounds to these printed percentages."""
    printed = {"accuracy": accuracy, "sensitivity": sensitivity, "specificity": specificity}
    return [(each.tp, each.tn) for each in matches(positives, negatives, read_scores(printed))]
