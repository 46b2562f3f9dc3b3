"""From predictions to scores with intervals. Nothing else goes in, so anyone can redo it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from coughbook.errors import CoughbookError, unknown
from coughbook.evaluation import screening_point
from coughbook.evaluation.intervals import difference_interval, interval, training_factor
from coughbook.evaluation.jackknife import Answers, Estimate, matched_estimates, plain_estimates
from coughbook.evaluation.metrics import EXTRA_METRICS, METRICS
from coughbook.evaluation.protocols import Protocol, scored_as
from coughbook.evaluation.splits import Across
from coughbook.evaluation.units import counted

KEYS = ["dataset", "experiment", "model", "variant", "protocol"]
SCORE_COLUMNS = [*KEYS, "metric", "value", "low", "high", "n", "claimed", "claimed_high"]
PREDICTION_COLUMNS = [
    *KEYS,
    *("repeat", "fold", "recording", "subject", "stratum", "label", "score", "predicted"),
    *("group", "unit", "scoring"),
]
_COMPARED = ("auc", "balanced_accuracy")
_NO_CLAIM = np.nan, np.nan


def score(
    predictions: pd.DataFrame,
    *,
    protocols: Mapping[str, Protocol] | None = None,
    extra_metrics: Sequence[str] = (),
) -> pd.DataFrame:
    """The rows of scores.csv for these predictions, with the claims left empty.

    ``value`` is the mean over repeats, and is empty if any repeat leaves it undefined. An AUC, and
    a matched score, compares only recordings of one fold; other metrics pool a repeat's folds.
    ``low`` and ``high`` bound a 95% interval that allows for the choice of test and of training
    subjects; under a shuffling protocol they are the range over repeats. ``n`` is the number of
    recordings scored in a repeat, or of people if the predictions' ``unit`` is the person. A
    background protocol also gets ``matched_auc`` and ``matched_balanced_accuracy``. Where
    ``predicted`` is empty, only the metrics that need no threshold are given.

    The predictions say whether their protocol matches, shuffles, hears the background or tests one
    fixed model; ``protocols`` overrides that, by name. ``extra_metrics`` adds `EXTRA_METRICS`.
    """
    for name in extra_metrics:
        if name not in EXTRA_METRICS:
            raise unknown("extra metric", name, EXTRA_METRICS)
    extras = [name for name in EXTRA_METRICS if name in extra_metrics]
    wanted = [*METRICS, screening_point.METRIC, *extras]
    found = []
    for keys, rows, protocol in _parts(predictions, protocols):
        answers = Answers.of(counted(rows))
        views = {"": protocol.match}
        if protocol.background and not protocol.match:
            views["matched_"] = True
        for prefix, match in views.items():
            estimates, n = _estimates(answers, match), _n(answers, match)
            if not match:
                estimates[screening_point.METRIC] = screening_point.estimate(answers)
            for metric in (name for name in wanted if name in estimates):
                each = estimates[metric]
                if protocol.shuffle:
                    ends = each.repeats.min(), each.repeats.max()
                elif metric == screening_point.METRIC:
                    ends = screening_point.its_interval(answers, _factor(answers, protocol))
                else:
                    ends = interval(metric, estimates, _factor(answers, protocol))
                found.append((*keys, prefix + metric, each.value, *ends, n, *_NO_CLAIM))
    return pd.DataFrame(found, columns=SCORE_COLUMNS)


def paired_differences(
    predictions: pd.DataFrame,
    other: pd.DataFrame,
    *,
    protocols: Mapping[str, Protocol] | None = None,
    other_protocol: str | None = None,
) -> pd.DataFrame:
    """``auc_difference`` and ``balanced_accuracy_difference``: one model's scores less another's.

    The rows of each protocol are paired with those of ``other`` under the same protocol, or under
    ``other_protocol`` if that is given. Both are scored as the first one's protocol says, so
    ``matched`` matches both. They must hold the same recordings in the same folds. Each subject is
    left out of both at once, so the interval is that of the difference. It has no width only if
    every answer is the same. ``variant`` names the other model.
    """
    found = []
    for (*keys, _, name), rows, protocol in _parts(predictions, protocols):
        theirs = other[other["protocol"] == (other_protocol or name)]
        ours, others = _paired(rows, theirs, name)
        first, second = _estimates(ours, protocol.match), _estimates(others, protocol.match)
        names = *keys, f"against={theirs['model'].iloc[0]}", name
        are_twins = all(map(np.array_equal, *((a.score, a.predicted) for a in (ours, others))))
        factor = 0 if are_twins else _factor(ours, protocol)
        for metric in (each for each in _COMPARED if each in first and each in second):
            difference = first[metric] - second[metric]
            value = first[metric].value - second[metric].value
            ends, n = difference_interval(difference, factor), _n(ours, protocol.match)
            found.append((*names, f"{metric}_difference", value, *ends, n, *_NO_CLAIM))
    return pd.DataFrame(found, columns=SCORE_COLUMNS)


def against_controls(
    predictions: pd.DataFrame, *, protocols: Mapping[str, Protocol] | None = None
) -> pd.DataFrame:
    """`paired_differences` of each pipeline from the controls that were run on its folds.

    ``predictions`` holds both. Under ``strict`` a pipeline is set against the metadata and the
    background model, and under ``matched`` against the background model, matched too. ``variant``
    is ``against=`` and the control's name, after the pipeline's own variant if it has one. A pair
    that was not run, or not on the same folds, gives no row.
    """
    predictions = predictions.astype({"variant": object}).fillna({"variant": ""})
    parts = list(_parts(predictions, protocols))
    pipelines = [
        (keys, rows, each)
        for keys, rows, each in parts
        if each.by_subject and not (each.metadata or each.background or each.shuffle)
    ]
    found = []
    for (dataset, experiment, _, variant, _), rows, protocol in pipelines:
        for (*run, _, its_variant, name), theirs, control in parts:
            applies = control.background or (control.metadata and not protocol.match)
            is_same_run = [*run, its_variant] == [dataset, experiment, variant]
            if applies and is_same_run and _same_folds(rows, theirs):
                pair = paired_differences(rows, theirs, protocols=protocols, other_protocol=name)
                found.append(
                    pair.assign(variant=f"{variant};" + pair["variant"]) if variant else pair
                )
    return pd.concat(found, ignore_index=True) if found else pd.DataFrame(columns=SCORE_COLUMNS)


def per_repeat(
    predictions: pd.DataFrame, *, protocols: Mapping[str, Protocol] | None = None
) -> pd.DataFrame:
    """Each repeat's metrics: the five key columns, ``repeat``, ``metric`` and ``value``."""
    found = []
    for keys, rows, protocol in _parts(predictions, protocols):
        estimates = _estimates(Answers.of(counted(rows)), protocol.match)
        found += [
            (*keys, repeat, metric, estimates[metric].repeats[at])
            for at, repeat in enumerate(np.unique(rows["repeat"]))
            for metric in METRICS
            if metric in estimates
        ]
    return pd.DataFrame(found, columns=[*KEYS, "repeat", "metric", "value"])


def _parts(
    predictions: pd.DataFrame, protocols: Mapping[str, Protocol] | None
) -> Iterator[tuple[Any, pd.DataFrame, Protocol]]:
    for keys, rows in predictions.groupby(KEYS, sort=False, dropna=False):
        scoring = next(iter(rows["scoring"].dropna()), "") if "scoring" in rows else ""
        yield keys, rows, (protocols or {}).get(keys[-1]) or scored_as(keys[-1], scoring)


def _factor(answers: Answers, protocol: Protocol) -> float:
    """A model from elsewhere is one fitted model, so training adds no variance."""
    return 1 if isinstance(protocol.split, Across) else training_factor(answers)


def _estimates(answers: Answers, match: bool) -> dict[str, Estimate]:
    return matched_estimates(answers) if match else plain_estimates(answers)


def _n(answers: Answers, match: bool) -> int:
    counts = np.zeros((answers.shape[0], answers.stratum.max() + 1, 2), int)
    np.add.at(counts, (answers.repeat, answers.stratum, answers.label), 1)
    scored = counts[counts.all(axis=2)] if match else counts
    return round(int(scored.sum()) / len(counts))


def _in_order(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.sort_values(["repeat", "recording"])


def _same_folds(rows: pd.DataFrame, theirs: pd.DataFrame) -> bool:
    tested = (_in_order(each).filter(["repeat", "fold", "recording"]) for each in (rows, theirs))
    return np.array_equal(*tested)


def _paired(rows: pd.DataFrame, theirs: pd.DataFrame, protocol: str) -> tuple[Answers, Answers]:
    """Both models' answers, row for row, with the subjects, strata and unit of the first."""
    if not _same_folds(rows, theirs):
        raise CoughbookError(
            f"The two models scored different recordings, or different folds, under {protocol}."
        )
    rows, theirs = _in_order(rows), _in_order(theirs)
    said = {name: theirs[name].array for name in ("label", "score", "predicted")}
    return Answers.of(counted(rows)), Answers.of(counted(rows.assign(**said)))
