"""The folds that a user's own tool trains on, and the scores that it gives back."""

from typing import Any

import numpy as np
import pandas as pd
from sklearn.dummy import DummyClassifier

from coughbook.assessment.user_tables import Given, finite, numbers_in, opened
from coughbook.datasets import Recordings
from coughbook.datasets.manifests.reader import key
from coughbook.errors import CoughbookError
from coughbook.evaluation import PROTOCOLS, Protocol, evaluate
from coughbook.evaluation.alignment import aligned, naming
from coughbook.evaluation.protocols import EXTERNAL, GIVEN
from coughbook.evaluation.units import RECORDING, balanced_for, unit_for, usual_threshold
from coughbook.progress import notify

FOLD_COLUMNS = ["recording", "repeat", "fold"]


def folds(
    recordings: Recordings, *, protocol: str | Protocol = "strict", seed: int = 0
) -> pd.DataFrame:
    """The columns ``recording``, ``repeat`` and ``fold``: where `assess` tests each recording.

    Within a repeat, score each fold with a model that has learnt only from the other folds. The
    test part of a dataset's own split is in none of them.
    """
    sample = recordings.usual_sample()
    if sample.is_test.any() and protocol not in (GIVEN, GIVEN.name):
        notify(
            "The folds leave out the dataset's test part. Score it with a model that has learnt "
            "from the rest, and give assess a table of just recording and score."
        )
        sample = sample.training_part()
    options: Any = {"unit": unit_for(sample), "seed": seed, "n_jobs": 1}
    guessed = evaluate(DummyClassifier(), sample.labels, sample, protocol, **options)
    return guessed.predictions[FOLD_COLUMNS]


def predictions_in(
    given: Given, sample: Recordings, strict: Protocol = PROTOCOLS["strict"], seed: int = 0
) -> tuple[pd.DataFrame, Protocol]:
    """``recording``, ``repeat``, ``fold``, ``score`` and ``predicted``, and their protocol.

    A table without folds is `EXTERNAL`. Of a dataset with a split, only the test part then counts.
    ``predicted`` is empty where no threshold is known.
    """
    table, what = opened(given, "The table of predictions")
    lines = np.arange(len(table)) + 1 if isinstance(given, pd.DataFrame) else table.index + 2
    table = table.reset_index(drop=not any(table.index.names))
    table = table.rename(columns=lambda name: key(str(name)))
    has_folds = "repeat" in table or "fold" in table
    for name in (*FOLD_COLUMNS, "score") if has_folds else ("score",):
        if list(table).count(name) != 1:
            raise CoughbookError(
                f"{what} needs one column {name!r}. It has the columns recording and score, and "
                "those of coughbook folds if the model was trained on them."
            )
    if has_folds and sample.is_test.any() and numbers_in(table["fold"]).isna().any():
        raise CoughbookError(
            f"{what} has rows without a fold. Give the test part's scores in a run of their own, "
            "as a table of just recording and score."
        )
    if has_folds:
        where = [f"row {n} ({str(r)!r})" for n, r in zip(lines, table["recording"], strict=True)]
        found, ids = naming(table, sample, what), np.array([*sample.table.index, None])
        names = ids[found.places] if found else None
        rows = _numbers(table, what, where).assign(recording=names)
        # `folds` balances people, and `evaluate` recordings. Either will do.
        kinds = dict.fromkeys(balanced_for(unit, strict) for unit in (unit_for(sample), RECORDING))
        drawn = {each: folds(sample.training_part(), protocol=each, seed=seed) for each in kinds}
        floats = {"repeat": float, "fold": float}
        strict = max(drawn, key=lambda each: len(rows.merge(drawn[each].astype(floats))))
        rows = _on_folds(rows, drawn[strict], what, where)
    else:
        tested = sample.subset(sample.is_test) if sample.is_test.any() else sample
        table = aligned(table, tested, what=what, by_position=False)
        rows = _numbers(table, what, list(table.index)).assign(repeat=0, fold=0)
        rows = rows.reset_index(names="recording")
    if "predicted" not in rows:
        threshold = usual_threshold(rows["score"])
        rows["predicted"] = pd.NA if threshold is None else rows["score"] > threshold
    rows = rows.astype({"repeat": int, "fold": int, "predicted": "Int64"})
    return rows, strict if has_folds else EXTERNAL


def _numbers(table: pd.DataFrame, what: str, where: list[str]) -> pd.DataFrame:
    names = [name for name in ("repeat", "fold", "score", "predicted") if name in table]
    rows = pd.DataFrame(
        {n: finite(numbers_in(table[n]), table[n], f"{what}, column {n!r}", where) for n in names}
    )
    if "predicted" in rows:
        for at in np.flatnonzero(~rows["predicted"].isin([0, 1]))[:1]:
            raise CoughbookError(f"{what}, {where[at]}, has a predicted that is neither 0 nor 1.")
    return rows


def _on_folds(
    rows: pd.DataFrame, wanted: pd.DataFrame, what: str, where: list[str]
) -> pd.DataFrame:
    """The rows in the order of the ``wanted`` folds, if they are exactly those."""
    keys = ["recording", "repeat"]
    own = wanted.astype({"repeat": float}).set_index(keys)["fold"]
    right = own.reindex(pd.MultiIndex.from_frame(rows[keys])).to_numpy()
    faults = {
        "is not a recording and a repeat of this dataset's folds": np.isnan(right),
        "is repeated: an earlier row has this recording and repeat": rows.duplicated(keys),
        "is in the wrong fold: it belongs in fold {:.0f}": rows["fold"] != right,
    }
    advice = "Start from coughbook folds, with the same dataset and options."
    for fault, marked in faults.items():
        for at in np.flatnonzero(marked)[:1]:
            raise CoughbookError(f"{what}, {where[at]}, {fault.format(right[at])}. {advice}")
    rows = wanted.merge(rows.drop(columns="fold").astype({"repeat": int}), on=keys, how="left")
    missing = wanted[rows["score"].isna()]
    for name, repeat, fold in missing[:1].to_numpy():
        raise CoughbookError(
            f"{what} has no row for {name!r} in repeat {repeat}, fold {fold} (missing rows: "
            f"{len(missing):,}). {advice}"
        )
    return rows
