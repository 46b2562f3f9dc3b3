"""Finished folds in the cache, so that a run that was stopped goes on where it was.

A fold is kept only if all of its code can be vouched for: coughbook's own, or that of an installed
library with a version. An edit to a class in a notebook or a script could not be noticed.
"""

import io
import json
import pickle
import sys
import sysconfig
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import joblib
import numpy as np
import pandas as pd

from coughbook.cache import PACKAGE, code_digest, digest, recall, store
from coughbook.evaluation.fitting import Task, run_task

_WORTH_KEEPING = 0.05  # seconds
_FITTING_CODE = (
    *("backend.py", "features/imagenet.py", "evaluation/fitting.py", "evaluation/splits.py"),
    *("evaluation/memory.py", "models/*.py", "search/*.py", "selection/*.py"),
)
_LIBRARIES = (
    "fast-select",
    "hmmlearn",
    "imbalanced-learn",
    "keras",
    "numba",
    "optuna",
    "scikit-learn",
)


def remembered(folder: Path, task: Task) -> tuple[pd.DataFrame, list[dict[str, Any]]]:
    """`run_task`, through the cache in ``folder``. Its times are those of the first run."""
    key = _key(task)
    if key and (entry := recall(folder, key)):
        notes = json.loads(entry.pop("notes").item(), object_hook=_revived)
        return pd.DataFrame(entry), notes
    rows, notes = run_task(task)
    if key and sum(each["seconds"] for each in notes) >= _WORTH_KEEPING:
        try:
            text = json.dumps(notes, default=_plain)
        except TypeError:  # `inspect` found something that is not data
            return rows, notes
        store(folder, key, {**dict(rows.items()), "notes": text})
    return rows, notes


class _Modules(pickle.Pickler):
    """Pickles an object to learn which modules its classes and functions come from."""

    def __init__(self) -> None:
        super().__init__(io.BytesIO())
        self.names: set[str] = set()

    def reducer_override(self, obj: Any) -> Any:
        if isinstance(obj, type | FunctionType):
            self.names.add(obj.__module__)
        return NotImplemented


def _key(task: Task) -> str | None:
    """Equal for tasks that fit the same, whichever protocol or experiment has drawn their folds."""
    given = task.protocol
    rules = given.by_subject, given.inner_folds, given.choose_on_test
    recipe = task.estimator, task.inspect, rules, task.seed
    modules = _Modules()
    try:
        modules.dump(recipe)
    except (pickle.PicklingError, AttributeError, TypeError):  # a lambda, for one
        return None
    code = [_version(name) for name in sorted(modules.names)]
    if not all(code):
        return None
    rows = _content(task.X), task.y, task.groups, task.folds
    return digest(_own_code(), *code, joblib.hash((recipe, *rows)))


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


@cache
def _own_code() -> str:
    return code_digest([path for glob in _FITTING_CODE for path in PACKAGE.glob(glob)], _LIBRARIES)


@cache
def _version(module: str) -> str:
    """What changes when a module's code does, or nothing if that cannot be known."""
    top = module.partition(".")[0]
    if top in sys.stdlib_module_names:
        return sys.version
    file = Path(getattr(sys.modules.get(module), "__file__", None) or "")
    if top == "coughbook":
        return code_digest([file])
    installed = any(file.is_relative_to(sysconfig.get_path(at)) for at in ("purelib", "platlib"))
    return str(getattr(sys.modules[top], "__version__", "")) if installed else ""


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, np.ndarray):
        return {"__array__": value.tolist(), "dtype": value.dtype.str}
    if isinstance(value, pd.Series):
        return {"__series__": value.to_frame(0).to_dict("tight"), "name": value.name}
    if isinstance(value, pd.DataFrame):
        return {"__frame__": value.to_dict("tight")}
    raise TypeError(type(value))


def _revived(entry: dict[str, Any]) -> Any:
    if "__array__" in entry:
        return np.array(entry["__array__"], entry["dtype"])
    if "__series__" in entry:
        return pd.DataFrame.from_dict(entry["__series__"], "tight")[0].rename(entry["name"])
    if "__frame__" in entry:
        return pd.DataFrame.from_dict(entry["__frame__"], "tight")
    return entry
