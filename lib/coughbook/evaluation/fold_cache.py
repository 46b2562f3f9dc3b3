"""Finished folds in the cache, so that a run that was stopped goes on where it was.

A fold is kept only if all of its code is coughbook's own, or that of its libraries.
"""

from pathlib import Path
from typing import Any

import joblib
import numpy as np
import pandas as pd

from coughbook.cache import digest, recall, store
from coughbook.evaluation.fitting import Task, run_task
from coughbook.evaluation.notes import as_json, from_json
from coughbook.loaded_code import code_digest

_WORTH_KEEPING = 0.05  # seconds
_LIBRARIES = (  # those that are imported only when a model is fitted
    *("fast-select", "hmmlearn", "imbalanced-learn", "keras", "matplotlib", "optuna"),
    *("tensorflow", "tensorflow-cpu", "xgboost", "xgboost-cpu"),
)


def remembered(folder: Path, task: Task) -> tuple[pd.DataFrame, list[dict[str, Any]]]:
    """`run_task`, through the cache in ``folder``. Its times are those of the first run."""
    key = _key(task)
    if key and (entry := recall(folder, key)):
        notes = from_json(entry.pop("notes").item())
        return pd.DataFrame(entry), notes
    rows, notes = run_task(task)
    if key and sum(each["seconds"] for each in notes) >= _WORTH_KEEPING:
        try:
            text = as_json(notes)
        except TypeError:  # `inspect` found something that is not data
            return rows, notes
        store(folder, key, {**dict(rows.items()), "notes": text})
    return rows, notes


def _key(task: Task) -> str:
    """Equal for tasks that fit the same, whichever protocol or experiment has drawn their folds."""
    given = task.protocol
    rules = given.by_subject, given.inner_folds, given.choose_on_test
    recipe = task.estimator, task.inspect, rules, task.seed
    code = code_digest(run_task, as_json, recipe, libraries=_LIBRARIES)
    return code and digest(code, joblib.hash((_content(task.X), task.y, task.groups, task.folds)))


def _content(X: Any) -> Any:
    """Equal frames can be laid out differently in memory, and are slow to pickle."""
    if not isinstance(X, pd.DataFrame):
        return X
    names = repr(X.index.tolist()), repr(X.columns.tolist())
    if (X.dtypes == np.float64).all():
        return names, np.ascontiguousarray(X)
    return names, [_cells(column) for _, column in X.items()]


def _cells(column: pd.Series) -> Any:
    values = np.ascontiguousarray(column)
    return digest(*map(_cell, values)) if values.dtype == object else values


def _cell(value: Any) -> str:
    if type(value) is np.ndarray and value.dtype.kind in "biuf":
        return digest(f"{value.dtype.str}{value.shape}", value.tobytes())
    return repr(value) if isinstance(value, str) else str(joblib.hash(value))
