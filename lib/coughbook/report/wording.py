"""Words for a page, in place of the codes and fractions that result files hold."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.evaluation.confounders import METADATA_MODEL
from coughbook.evaluation.controls import BACKGROUND_MODEL

INTERVALS = "Intervals are 95%."
CONTROL_WORDS = {
    METADATA_MODEL: "a model that hears no sound",
    BACKGROUND_MODEL: "a model that hears only the background",
}
PROTOCOL_WORDS = {
    "published": "ours, the paper's test",
    "shuffled": "the paper's test, labels shuffled",
    "strict": "ours, strict",
    "matched": "ours, matched",
    "metadata": "no sound (metadata)",
    "background": "background alone",
}
"""Beside a paper's claim, "published" alone would read as the paper's own score."""
_WORDS = {
    METADATA_MODEL: "metadata, no sound",
    BACKGROUND_MODEL: "background alone",
    "whisper-tiny": "Whisper encoder",
    "whisper-tiny-background": "Whisper, background alone",
    "published accuracy": "our accuracy, the paper's test",
    "published balanced_accuracy": "our balanced accuracy, the paper's test",
    "published auc": "our AUC, the paper's test",
    "g_mean": "G-mean",
    "specificity_at_90_sensitivity": "specificity at 90% sensitivity",
    "boost=": "{} dB",
    "label=sex": "sex",
    "route=": "{}",
    "route=none": "the sample as it is",
    "route=resampled": "drawing with replacement",
    "route=augmented": "mild augmentation",
    "route=augmented-strong": "strong augmentation",
    "route=windows": "overlapping windows",
    "route=single-coughs": "single coughs",
    "route=best-of-splits": "the best of many splits",
    "route=training-rows": "scoring the training set",
    "route=tuned-on-test": "tuning on the test set",
    "route=test-guided-search": "a search on the test set",
    "route=all-rows": "scoring training and test sets together",
    "route=smote-before-split": "SMOTE before the split",
}
_CAPITALS = re.compile(
    r"\b(auc|mcc|npv|f[dnp]r|f1|[ft][np]|sd|rms|snr|sinad|stft|(imf|mfcc)\d*|[acd]\d"
    r"|[cdk]nn|svm|elm|lstm|mlp|rbf|hmm|emd|dwt|aac|mav|sure)\b"
)


def words(code: str, own: Mapping[str, str] | None = None) -> str:
    """A model, variant, metric, experiment or feature as a page spells it.

    ``own`` has a paper's words, as `Claims` gives them. Without any, ``linear-svm`` becomes
    "linear SVM", ``table4`` "Table 4", and ``k=3;scaled=no`` "k 3, scaled no".
    """
    known = _WORDS | dict(own or {})
    if code in known:
        return known[code]
    if code in papers.CHAPTERS:
        return papers.title(code)
    if ";" in code:
        return ", ".join(words(part, own) for part in code.split(";"))
    key, is_setting, value = code.partition("=")
    if is_setting:
        return known[f"{key}="].format(value) if f"{key}=" in known else f"{words(key)} {value}"
    text = re.sub(r"^fig(?=\d)", "Fig. ", re.sub(r"^table(?=\d)", "Table ", code))
    text = text.replace("shannon", "Shannon")
    return _CAPITALS.sub(lambda found: found[0].upper(), re.sub("[-_:]", " ", text))


def has_ids(data: Mapping[str, Any]) -> bool:
    """`Recordings.has_ids`, from the ``data`` of a run.json."""
    return bool(data["without_subject"] < data["sampled"])


def number(value: float, metric: str) -> str:
    """An AUC or MCC as a fraction, a difference with its sign, anything else as a percentage."""
    if metric.endswith("_difference"):
        return f"{value:+z.2f}".replace("-", "−")
    return f"{value:.2f}" if metric.endswith(("auc", "mcc")) else f"{value:.1%}"


def rounded(printed: str) -> str:
    """A paper's number, with at most two decimals."""
    return re.sub(r"\d+\.\d{3,}", lambda found: f"{float(found[0]):.2f}", printed)


def _end(value: float, metric: str) -> str:
    """`number`, with more digits where fewer would hide which side of chance it lies on."""
    chance = 0 if metric.endswith("_difference") else 0.5 if metric.endswith("auc") else None
    if chance is None or value == chance or round(value, 2) != chance:
        return number(value, metric)
    digits = next((n for n in range(3, 6) if round(value, n) != chance), 6)
    return f"{value:{'-' if chance else '+'}.{digits}f}".replace("-", "−")


def with_interval(row: pd.Series | None) -> str:
    """``70.1% (66.2–73.9)``, or a dash."""
    if row is None or pd.isna(row["value"]):
        return "–"
    if row.get("protocol") == "shuffled" and row["low"] == row["high"]:  # one permutation
        return number(row["value"], row["metric"])
    low, high = (_end(row[end], row["metric"]).rstrip("%") for end in ("low", "high"))
    between = "\xa0to\xa0" if row["metric"].endswith("_difference") else "–\u2060"
    return f"{number(row['value'], row['metric'])}\xa0({low}{between}{high})"


def plain(text: str) -> str:
    """Without the characters that keep an interval on one line of a page."""
    return text.replace("\u2060", "").replace("\xa0", " ")


def _in_points(row: pd.Series) -> list[str]:
    """A difference of shares and the ends of its interval, in percentage points."""
    return [f"{100 * row[end]:+z.1f}".replace("-", "−") for end in ("value", "low", "high")]


def spelt_out(row: pd.Series) -> str:
    """``70.1% (95% interval 66.2% to 73.9%)``. A difference of shares is in percentage points."""
    metric = row["metric"]
    if metric.endswith("accuracy_difference"):
        value, low, high = _in_points(row)
        value += " percentage points"
    else:
        value, low, high = (
            number(row["value"], metric),
            _end(row["low"], metric),
            _end(row["high"], metric),
        )
    return f"{value} (95% interval {low} to {high})"


def side(difference: pd.Series, other: str) -> str:
    """``is above OTHER``, ``is below`` or neither, as far as a paired interval shows it."""
    if difference["low"] > 0 or difference["high"] < 0:
        return f"is {'above' if difference['low'] > 0 else 'below'} {other}"
    return f"may be above or below {other}: the data cannot tell"


def compared(difference: pd.Series, other: str) -> str:
    """`side`, with the difference and its interval."""
    if difference["metric"].endswith("accuracy_difference"):
        gap = "{} points, interval {}\xa0to\xa0{}".format(*_in_points(difference))
    else:
        gap = with_interval(difference).replace("\xa0(", ", interval ").removesuffix(")")
    return f"{side(difference, other)} (difference {gap})"
