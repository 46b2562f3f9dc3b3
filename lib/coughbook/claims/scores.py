"""A printed score: the formula behind it, and the values that its digits allow."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from coughbook.errors import CoughbookError, unknown

Floats = NDArray[np.float64]
Digits = Literal["rounded", "cut", "padded"]

_SLACK = 1e-13  # for floating point, so that a tie may round either way


class Counts(NamedTuple):
    """The cells of one confusion matrix, or arrays of them that broadcast together."""

    tp: Any
    fn: Any
    fp: Any
    tn: Any


@dataclass(frozen=True)
class Metric:
    """A formula. At a fixed size and TP it never falls as TN grows, or never rises if ``falls``."""

    label: str
    value: Callable[[Counts], Any]
    working: str
    """The formula as text, with the cells in braces."""
    within: Literal["positives", "negatives", ""] = ""
    """The one class that it depends on, if it needs only one."""
    falls: bool = False
    scale: int = 100
    """100 if it is printed in percent."""


def _ratio(above: Any, below: Any) -> Floats:
    """0 / 0 counts as 0, as it does in scikit-learn."""
    return above / np.where(below == 0, 1.0, below)


def _sensitivity(c: Counts) -> Floats:
    return c.tp / (c.tp + c.fn)


def _specificity(c: Counts) -> Floats:
    return c.tn / (c.tn + c.fp)


def _precision(c: Counts) -> Floats:
    return _ratio(c.tp, c.tp + c.fp)


def _mcc(c: Counts) -> Floats:
    margins = 1.0 * (c.tp + c.fp) * (c.tp + c.fn) * (c.tn + c.fp) * (c.tn + c.fn)
    return _ratio(c.tp * c.tn - c.fp * c.fn, np.sqrt(margins))


METRICS = {
    "tp": Metric("TP", lambda c: c.tp, "{tp}", "positives", scale=1),
    "fn": Metric("FN", lambda c: c.fn, "{fn}", "positives", scale=1),
    "fp": Metric("FP", lambda c: c.fp, "{fp}", "negatives", falls=True, scale=1),
    "tn": Metric("TN", lambda c: c.tn, "{tn}", "negatives", scale=1),
    "accuracy": Metric("accuracy", lambda c: (c.tp + c.tn) / sum(c), "({tp} + {tn}) / {total}"),
    "balanced_accuracy": Metric(
        "balanced accuracy",
        lambda c: (_sensitivity(c) + _specificity(c)) / 2,
        "({tp} / {p} + {tn} / {n}) / 2",
    ),
    "sensitivity": Metric("sensitivity", _sensitivity, "{tp} / {p}", "positives"),
    "specificity": Metric("specificity", _specificity, "{tn} / {n}", "negatives"),
    "precision": Metric("precision", _precision, "{tp} / ({tp} + {fp})"),
    "npv": Metric("NPV", lambda c: _ratio(c.tn, c.tn + c.fn), "{tn} / ({tn} + {fn})"),
    "fpr": Metric("FPR", lambda c: 1 - _specificity(c), "{fp} / {n}", "negatives", falls=True),
    "fnr": Metric("FNR", lambda c: 1 - _sensitivity(c), "{fn} / {p}", "positives"),
    "fdr": Metric("FDR", lambda c: 1 - _precision(c), "{fp} / ({tp} + {fp})", falls=True),
    "f1": Metric(
        "F1", lambda c: 2 * c.tp / (2 * c.tp + c.fp + c.fn), "2 × {tp} / (2 × {tp} + {fp} + {fn})"
    ),
    "g_mean": Metric(
        "G-mean",
        lambda c: np.sqrt(_sensitivity(c) * _precision(c)),
        "{tp} / √({p} × ({tp} + {fp}))",
    ),
    "mcc": Metric(
        "MCC",
        _mcc,
        "({tp} × {tn} − {fp} × {fn}) / √({p} × {n} × {called} × {cleared})",
        scale=1,
    ),
}


def _averaged(metric: Metric, average: str, label: str) -> Metric:
    """The mean of a metric and its mirror image, in which the negatives count as positive."""

    def value(c: Counts) -> Floats:
        share = 0.5 if average == "macro" else (c.tp + c.fn) / sum(c)
        return share * metric.value(c) + (1 - share) * metric.value(Counts(*reversed(c)))

    mirror = metric.working.format(tp="{tn}", fn="{fp}", fp="{fn}", p="{n}")
    working = f"({{p}} × {metric.working} + {{n}} × {mirror}) / {{total}}"
    if average == "macro":
        working = f"({metric.working} + {mirror}) / 2"
    return Metric(f"{average} {label}", value, working)


AVERAGES = ("weighted", "macro")
"""scikit-learn's means over both classes: by their sizes, or with equal weights."""
_AVERAGED = {"sensitivity": "recall", "precision": "precision", "f1": "F1"}
METRICS |= {
    f"{average}_{name}": _averaged(METRICS[name], average, label)
    for average in AVERAGES
    for name, label in _AVERAGED.items()
}


@dataclass(frozen=True)
class Score:
    """A number as printed. ``digits`` says how it was shortened.

    ``rounded`` allows half a unit of the last digit on either side. ``cut`` also allows that the
    further digits were dropped. ``padded`` takes a last decimal of 0 for padding.
    """

    name: str
    text: str
    digits: Digits = "rounded"

    @property
    def metric(self) -> Metric:
        return METRICS[self.name]

    @property
    def decimals(self) -> int:
        return len(self.text.partition(".")[2])

    @cached_property
    def bounds(self) -> tuple[float, float]:
        """The least and the greatest value that prints so, with percentages as fractions."""
        padded = self.digits == "padded" and self.decimals > 0 and self.text.endswith("0")
        value, half = Decimal(self.text), Decimal("0.5").scaleb(padded - self.decimals)
        low, high = value - half, value + half
        if self.digits == "cut" and self.name not in Counts._fields:
            low, high = (low - half, high) if value.is_signed() else (low, high + half)
        scale = self.metric.scale
        return float(low / scale) - _SLACK, float(high / scale) + _SLACK

    def averaged(self, average: str) -> "Score":
        """The same digits read as one of the `AVERAGES`, if scikit-learn averages this metric."""
        if average and self.name in _AVERAGED:
            return replace(self, name=f"{average}_{self.name}")
        return self

    def excess(self, value: Any) -> Floats:
        """How far ``value`` lies outside the bounds: at most 0 if it prints so."""
        low, high = self.bounds
        return np.maximum(low - value, value - high)


def can_be_averages(scores: Iterable[Score]) -> bool:
    """Whether any of them would mean something else as one of the `AVERAGES`."""
    return any(score.name in _AVERAGED for score in scores)


def read_scores(printed: Mapping[str, str]) -> tuple[Score, ...]:
    """Scores from their texts by metric, in the order of `METRICS`. A ``%`` may follow each."""
    scores = {}
    for name, typed in printed.items():
        if name not in METRICS:
            raise unknown("metric", name, METRICS)
        metric = METRICS[name]
        text = typed.strip().removesuffix("%" if metric.scale == 100 else "").rstrip()
        if name == "mcc":
            low, high, wanted = -1, 1.0, "a number from -1 to 1, such as 0.957"
        elif name in Counts._fields:
            low, high, wanted = 0, np.inf, "a count"
        else:
            low, high, wanted = 0, 100, "a percentage from 0 to 100, such as 97.90"
        if not re.fullmatch(r"-?[0-9]*\.?[0-9]+", text) or not low <= float(text) <= high:
            raise CoughbookError(f"The {metric.label} must be {wanted}; got {typed!r}.")
        scores[name] = Score(name, text)
    return tuple(scores[name] for name in METRICS if name in scores)
