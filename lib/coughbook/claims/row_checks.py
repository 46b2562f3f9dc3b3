"""Trying a row of scores under each reading of how it was computed, and what that comes to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from statistics import fmean

from coughbook.claims.folds import matching_folds
from coughbook.claims.matrices import Matrix, any_size, matches, nearest
from coughbook.claims.scores import AVERAGES, Digits, Score, can_be_averages
from coughbook.claims.second_opinion import agrees
from coughbook.errors import CoughbookError, unknown

_FEWEST_LEFT = 3  # a matrix of known size has two unknowns, so two scores test little
_ALL_SIZES_NEED = ("sensitivity", "specificity")


class Outcome(StrEnum):
    """What a row comes to: the first of these that holds."""

    FITS = "fits as stated"
    OTHER = "fits on another reading"
    OPEN = "undecided"
    ALL_BUT_ONE = "fits but for one score"
    NONE = "no fit"


@dataclass(frozen=True)
class Reading:
    """One way in which a row may have been computed. ``stated`` if it is the paper's own account.

    The size is ``positives`` and ``negatives``, or a ``total``, or any total ``up_to`` a limit.
    With ``folds``, the scores are means over that many stratified folds. With an ``average``, the
    sensitivity, precision and F1 are means over both classes.
    """

    name: str
    positives: int = 0
    negatives: int = 0
    total: int = 0
    up_to: int = 0
    folds: int = 0
    digits: Digits = "rounded"
    stated: bool = False
    average: str = ""

    def __post_init__(self) -> None:
        if min(self.positives, self.negatives) < 1 and max(self.total, self.up_to) < 2:
            raise CoughbookError(
                f"The reading {self.name!r} needs positives and negatives, or a total."
            )
        if self.average and self.average not in AVERAGES:
            raise unknown("average", self.average, AVERAGES)
        if self.average and not self.positives:
            raise CoughbookError(f"The average of {self.name!r} needs positives and negatives.")

    @property
    def is_one_size(self) -> bool:
        """Whether this is one matrix with known numbers of positives and negatives."""
        return bool(self.positives and not self.folds)

    def as_averages(self, scores: Sequence[Score]) -> list["Reading"]:
        """This reading under each average, if that gives any of the scores another meaning."""
        if self.average or not self.positives or not can_be_averages(scores):
            return []
        return [
            replace(self, name=f"{self.name}, as {each} averages", average=each, stated=False)
            for each in AVERAGES
        ]

    def test(self, printed: Sequence[Score]) -> "Finding":
        """Look for matrices that give every score."""
        scores = tuple(replace(each, digits=self.digits).averaged(self.average) for each in printed)
        if self.folds:
            folds = matching_folds(self.positives, self.negatives, self.folds, scores)
            return Finding(self, scores, tuple(folds or ()), int(bool(folds)), folds != [])
        if self.is_one_size:
            fitting = matches(self.positives, self.negatives, scores)
            return Finding(self, scores, (next(iter(fitting)),) if fitting else (), len(fitting))
        found = any_size(range(self.total, (self.total or self.up_to) + 1), scores)
        sizes = tuple(dict.fromkeys((matrix.positives, matrix.negatives) for matrix in found))
        return Finding(self, scores, tuple(found[:1]), len(found), sizes=sizes)


@dataclass(frozen=True)
class Finding:
    """What one reading gives. ``shown`` is a matrix, or one per fold, or nothing."""

    reading: Reading
    scores: tuple[Score, ...]
    shown: tuple[Matrix, ...]
    found: int
    """How many matrices fit; for folds, 1 if any do."""
    decided: bool = True
    sizes: tuple[tuple[int, int], ...] = ()
    """Where the reading leaves the size open, the positives and negatives that fit."""

    def result(self) -> str:
        """What this reading gives, in a few words."""
        if not self.decided:
            return "undecided"
        if not self.found:
            return "no fit"
        if self.reading.folds:
            return "fits"
        return "1 matrix fits" if self.found == 1 else f"{self.found:,} matrices fit"

    def or_nearest(self) -> "Finding":
        """This finding, showing the nearest matrix if none fits and the size is known."""
        if self.shown or not self.reading.is_one_size:
            return self
        size = self.reading.positives, self.reading.negatives
        return replace(self, shown=(nearest(*size, self.scores),))

    def score(self, name: str) -> Score:
        """The printed score of this metric."""
        return {score.name: score for score in self.scores}[name]

    def value(self, score: Score) -> float:
        """The score's metric on what is shown."""
        return fmean(matrix.value(score) for matrix in self.shown)

    def misses(self) -> list[Score]:
        """The scores that what is shown does not give."""
        return [each for each in self.scores if self.shown and each.excess(self.value(each)) > 0]

    def gap(self, score: Score) -> float:
        """From the printed score to the value on what is shown, in the printed unit."""
        return self.value(score) * score.metric.scale - float(score.text)

    def worked(self, score: Score) -> str:
        """The value on what is shown, in the printed unit, with two more decimals than printed."""
        value = self.value(score) * score.metric.scale
        return f"{value:.{0 if value.is_integer() and not score.decimals else score.decimals + 2}f}"

    def arithmetic(self) -> list[tuple[str, str, str, str, str]]:
        """Per score: its metric, the printed text, the working, the result and whether it fits."""
        if not self.shown:
            return []
        misses = self.misses()
        return [
            (
                score.metric.label,
                score.text,
                self._working(score),
                self.worked(score),
                "no" if score in misses else "yes",
            )
            for score in self.scores
        ]

    def _working(self, score: Score) -> str:
        if len(self.shown) == 1:
            return self.shown[0].working(score)
        values = (matrix.value(score) * score.metric.scale for matrix in self.shown)
        return "mean of " + ", ".join(f"{value:.{score.decimals + 1}f}" for value in values)


@dataclass(frozen=True)
class Check:
    """A row of a table: a finding per reading, the outcome, and the finding that shows it."""

    name: str
    findings: tuple[Finding, ...]
    outcome: Outcome
    best: Finding
    code: str = ""
    """The row's model and variant in a run's scores, with ``;`` between them, if it has those."""

    def under(self, reading: str) -> Finding:
        """The finding of the reading of this name."""
        return {finding.reading.name: finding for finding in self.findings}[reading]

    def remark(self) -> str:
        """The reading that fits, or the score that does not."""
        if self.outcome == Outcome.ALL_BUT_ONE:
            (miss,) = self.best.misses()
            return f"{miss.metric.label} printed {miss.text}, implied {self.best.worked(miss)}"
        if self.best.reading.average and self.best.found:
            sensitivity = self.best.value(Score("sensitivity", ""))
            return f"{self.best.reading.name}, such as with a sensitivity of {sensitivity:.1%}"
        return self.best.reading.name if self.best.found else ""

    def second_opinions(self) -> list[bool]:
        """Whether mlscorecheck agrees, on the first reading and on the size and scores that fit."""
        first, best = self.findings[0], self.best
        questions = []
        if first.reading.is_one_size:
            questions.append((first.reading.positives, first.reading.negatives, first.scores))
        if len(best.shown) == 1 and self.outcome != Outcome.NONE:
            fitting = tuple(score for score in best.scores if score not in best.misses())
            questions.append((best.shown[0].positives, best.shown[0].negatives, fitting))
        return [agrees(*question) for question in dict.fromkeys(questions)]


def check(name: str, scores: Sequence[Score], readings: Sequence[Reading]) -> Check:
    """Try every reading. If none fits, try each again as averages, then without one score."""
    findings = tuple(reading.test(scores) for reading in readings)
    if not any(finding.found for finding in findings):
        others = [each.test(scores) for reading in readings for each in reading.as_averages(scores)]
        findings += tuple(finding for finding in others if finding.found)
    fitting = [finding for finding in findings if finding.found]
    if fitting:
        best = max(fitting, key=lambda finding: finding.reading.stated)
        return Check(name, findings, Outcome.FITS if best.reading.stated else Outcome.OTHER, best)
    if not all(finding.decided for finding in findings):
        return Check(name, findings, Outcome.OPEN, findings[0].or_nearest())
    for finding in findings:
        if rest := _without_one(finding):
            return Check(name, findings, Outcome.ALL_BUT_ONE, rest)
    return Check(name, findings, Outcome.NONE, findings[0].or_nearest())


def _without_one(failed: Finding) -> Finding | None:
    """One matrix that gives all scores but one. Derived scores come last, and are dropped first."""
    reading, scores = failed.reading, failed.scores
    if reading.folds or len(scores) <= _FEWEST_LEFT:
        return None
    for dropped in reversed(scores):
        if reading.is_one_size or dropped.name not in _ALL_SIZES_NEED:
            rest = reading.test([score for score in scores if score is not dropped])
            if rest.found:
                return replace(rest, scores=scores)
    return None
