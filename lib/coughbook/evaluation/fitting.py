"""Fitting an estimator on folds. The two leaks that a protocol can ask for happen only here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from time import perf_counter
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone
from sklearn.pipeline import Pipeline
from sklearn.utils import _safe_indexing as take  # public, despite its name

from coughbook.datasets import Recordings
from coughbook.errors import CoughbookError
from coughbook.evaluation.inner_splits import fit_grouped, seeded
from coughbook.evaluation.protocols import PROTOCOLS, Protocol
from coughbook.evaluation.splits import Fold, Rows
from coughbook.parallel import one_thread

Inspect = Callable[[Any], Mapping[str, Any]]


@dataclass(frozen=True)
class Task:
    """Folds of one repeat, by number, with all that a worker needs to fit them."""

    estimator: Any
    X: Any
    y: Rows
    groups: Rows
    folds: dict[int, Fold]
    protocol: Protocol
    seed: int
    inspect: Inspect | None = None


def run_task(task: Task) -> tuple[pd.DataFrame, list[dict[str, Any]]]:
    """The test rows' ``fold, row, label, score, predicted``, and notes on each fit.

    A choice on the test rows counts toward the seconds of the first fold.
    """
    began = perf_counter()
    estimator = _choose_on_test(task) if task.protocol.choose_on_test else task.estimator
    parts, fits = [], []
    for number, (train, test) in task.folds.items():
        model = _fit(estimator, task, train)
        scores, predicted = _answers(model, take(task.X, test))
        columns = {"label": task.y[test], "score": scores, "predicted": predicted}
        parts.append(pd.DataFrame({"fold": number, "row": test, **columns}))
        seconds = perf_counter() - began
        notes = task.inspect(model) if task.inspect else {}
        fits.append({"fold": number, "seconds": seconds, **notes})
        began = perf_counter()
    return pd.concat(parts), fits


def fit_whole(estimator: Any, X: Any, recordings: Recordings, *, seed: int = 0) -> Any:
    """A copy fitted on every row, seeded and with its inner splits grouped as under ``strict``.

    ``X`` has the rows of ``recordings``, in their order.
    """
    groups = recordings.table["group"].to_numpy()
    task = Task(estimator, X, recordings.labels, groups, {}, PROTOCOLS["strict"], seed)
    with one_thread():
        return _fit(estimator, task, np.arange(len(recordings)))


def _answers(model: Any, unseen: Any) -> tuple[Any, Any]:
    if hasattr(model, "predict_proba"):
        scores = model.predict_proba(unseen)[:, 1]
    elif hasattr(model, "decision_function"):
        scores = model.decision_function(unseen)
    else:
        scores = model.predict(unseen)
    predicted = model.predict(unseen)
    if not (np.isin(predicted, (0, 1)).all() and np.isfinite(scores).all()):
        raise CoughbookError("The estimator must predict 0 or 1 and give finite scores.")
    return np.asarray(scores, float), np.asarray(predicted, int)


def fit_before_split(
    estimator: Any, X: Any, y: Rows, names: tuple[str, ...], seed: int
) -> tuple[Any, Any]:
    """Fit the named leading steps on all rows. Returns the rest of the pipeline and its input."""
    if not names:
        return estimator, X
    leading = [name for name, _ in estimator.steps[:-1]] if isinstance(estimator, Pipeline) else []
    if list(names) != leading[: len(names)]:
        raise CoughbookError(
            f"fit_before_split must name the first steps of a pipeline, in order. It names "
            f"{list(names)}; the steps before the last are {leading}."
        )
    front = seeded(estimator[: len(names)], seed)
    return estimator[len(names) :], front.fit_transform(X, y)


def _fit(estimator: Any, task: Task, rows: Rows) -> Any:
    model, protocol = seeded(estimator, task.seed), task.protocol
    X, y = take(task.X, rows), task.y[rows]
    if not (protocol.by_subject or protocol.inner_folds):
        return model.fit(X, y)
    groups = task.groups[rows] if protocol.by_subject else None
    return fit_grouped(model, X, y, groups, folds=protocol.inner_folds, seed=task.seed)


def is_search(estimator: Any) -> bool:
    """Whether it chooses settings on folds that can be replaced, as ``GridSearchCV`` does."""
    return bool({"estimator", "cv", "refit"} <= estimator.get_params(deep=False).keys())


def _choose_on_test(task: Task) -> Any:
    """The estimator with its final search replaced by the candidate that tests best."""
    is_pipeline = isinstance(task.estimator, Pipeline)
    search = task.estimator[-1] if is_pipeline else task.estimator
    if not is_search(search):
        raise CoughbookError(
            f"choose_on_test needs a search, such as GridSearchCV, as the last step; "
            f"{type(search).__name__} is none."
        )
    X, y, folds = task.X, task.y, list(task.folds.values())
    if is_pipeline and len(task.estimator) > 1:
        # Earlier steps still learn from training rows only, so each fold gets its own copy of X.
        copies = [_fit(task.estimator[:-1], task, train).transform(X) for train, _ in folds]
        X = pd.concat(copies) if isinstance(copies[0], pd.DataFrame) else np.concatenate(copies)
        folds = [(a + k * len(y), b + k * len(y)) for k, (a, b) in enumerate(folds)]
        y = np.tile(y, len(folds))
    tried = seeded(search, task.seed).set_params(cv=folds, refit=False).fit(X, y)
    if hasattr(tried, "best_params_"):
        best = tried.best_params_
    else:  # it has several metrics, and its own ``refit`` says which one decides
        results, rule = tried.cv_results_, search.refit
        at = rule(results) if callable(rule) else results[f"rank_test_{rule}"].argmin()
        best = results["params"][at]
    chosen = clone(search.estimator).set_params(**best)
    if is_pipeline:
        return clone(task.estimator).set_params(**{task.estimator.steps[-1][0]: chosen})
    return chosen
