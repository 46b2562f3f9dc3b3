"""The folds that a user's own tool trains on, and the scores that it gives back."""

import numpy as np
import pandas as pd
from sklearn.dummy import DummyClassifier

from coughbook.assessment.user_tables import Given, finite, numbers_in, opened
from coughbook.datasets import Recordings
from coughbook.datasets.manifests.reader import key
from coughbook.errors import CoughbookError
from coughbook.evaluation import Protocol, evaluate
from coughbook.evaluation.alignment import Directory

FOLD_COLUMNS = ["recording", "repeat", "fold"]


def folds(
    recordings: Recordings, *, protocol: str | Protocol = "strict", seed: int = 0
) -> pd.DataFrame:
    """The columns ``recording``, ``repeat`` and ``fold``: where `assess` tests each recording.

    Within a repeat, score each fold with a model that has learnt only from the other folds.
    """
    sample = recordings.usual_sample()
    guessed = evaluate(DummyClassifier(), sample.labels, sample, protocol, seed=seed, n_jobs=1)
    return guessed.predictions[FOLD_COLUMNS]


def predictions_in(given: Given, sample: Recordings, wanted: pd.DataFrame) -> pd.DataFrame:
    """``score`` and ``predicted`` by recording and repeat, if the rows are the ``wanted`` folds."""
    table, what = opened(given, "The table of predictions")
    lines = np.arange(len(table)) + 1 if isinstance(given, pd.DataFrame) else table.index + 2
    table = table.reset_index(drop=not any(table.index.names))
    table = table.rename(columns=lambda name: key(str(name)))
    for name in (*FOLD_COLUMNS, "score"):
        if list(table).count(name) != 1:
            raise CoughbookError(
                f"{what} needs one column {name!r}. It is the table of coughbook folds, with the "
                "column score added."
            )
    where = [f"row {n} ({str(name)!r})" for n, name in zip(lines, table["recording"], strict=True)]
    numeric = [name for name in ("repeat", "fold", "score", "predicted") if name in table]
    rows = pd.DataFrame(
        {n: finite(numbers_in(table[n]), table[n], f"{what}, column {n!r}", where) for n in numeric}
    )
    directory, ids = Directory(sample), [*sample.table.index, None]
    rows["recording"] = [ids[directory.place(name)] for name in table["recording"].tolist()]
    keys = ["recording", "repeat"]
    own = wanted.astype({"repeat": float}).set_index(keys)["fold"]
    right = own.reindex(pd.MultiIndex.from_frame(rows[keys])).to_numpy()
    if "predicted" not in rows:
        rows["predicted"] = rows["score"] > (0.5 if rows["score"].between(0, 1).all() else 0)
    faults = {
        "is not a recording and a repeat of this dataset's folds": np.isnan(right),
        "is repeated: an earlier row has this recording and repeat": rows.duplicated(keys),
        "is in the wrong fold: it belongs in fold {:.0f}": rows["fold"] != right,
        "has a predicted that is neither 0 nor 1": ~rows["predicted"].astype(float).isin([0, 1]),
    }
    advice = "Start from coughbook folds, with the same dataset and options."
    for fault, marked in faults.items():
        for at in np.flatnonzero(marked)[:1]:
            raise CoughbookError(f"{what}, {where[at]}, {fault.format(right[at])}. {advice}")
    rows = rows.astype({"repeat": int, "predicted": int}).set_index(keys)
    missing = wanted[~pd.MultiIndex.from_frame(wanted[keys]).isin(rows.index)]
    for name, repeat, fold in missing[:1].to_numpy():
        raise CoughbookError(
            f"{what} has no row for {name!r} in repeat {repeat}, fold {fold} (missing rows: "
            f"{len(missing):,}). {advice}"
        )
    return rows[["score", "predicted"]]
