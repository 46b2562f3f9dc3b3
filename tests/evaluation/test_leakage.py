"""What each fitted step gets to see. The first column of X carries the row number."""

from dataclasses import replace

import numpy as np
import pytest
from sklearn.base import BaseEstimator, ClassifierMixin, TransformerMixin
from sklearn.calibration import CalibratedClassifierCV
from sklearn.ensemble import AdaBoostClassifier, StackingClassifier
from sklearn.feature_selection import SelectKBest
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, ShuffleSplit
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import FunctionTransformer

from coughbook import CoughbookError, evaluate
from coughbook.evaluation import PROTOCOLS, Holdout, KFold, Protocol, fitting, fold_cache
from coughbook.search import BayesSearchCV
from tests.helpers import cohort, value

SEEN = []  # (rows that the current fold tests on, rows fitted on, rows then predicted)
TESTED = [set()]


def rows_of(X):
    return set(np.asarray(X)[:, 0].astype(int))


class Spy(ClassifierMixin, TransformerMixin, BaseEstimator):
    def __init__(self, knob=0):
        self.knob = knob

    def fit(self, X, y):
        self.rows_, self.classes_ = rows_of(X), np.unique(y)
        SEEN.append((TESTED[0], self.rows_, set()))
        return self

    def transform(self, X):
        return X

    def predict(self, X):
        SEEN.append((TESTED[0], self.rows_, rows_of(X)))
        return np.zeros(len(X), dtype=int)

    def decision_function(self, X):
        return self.predict(X) + 0.5


def watch(estimator, protocol, monkeypatch):
    """The rows leaked from a test side, and whether any split, inner or outer, cut a group."""
    recordings, everything = cohort(30, 3), set(range(90))

    def run_task(task):
        TESTED[0] = {row for _, test in task.folds.values() for row in test}
        try:
            return fitting.run_task(task)
        finally:
            TESTED[0] = everything  # a fit outside any fold may touch no row

    monkeypatch.setattr(fold_cache, "run_task", run_task)
    SEEN.clear()
    TESTED[0] = everything
    evaluate(estimator, np.arange(90.0)[:, None], recordings, protocol, repeats=1, n_jobs=1)
    assert SEEN
    group = recordings.table["group"].to_numpy()
    leaked = {row for test, fitted, _ in SEEN for row in test & fitted}
    cut = any(set(group[list(fitted)]) & set(group[list(asked)]) for _, fitted, asked in SEEN)
    return leaked, cut


def grid(estimator, cv=3, name="knob"):
    return GridSearchCV(estimator, {name: [0, 1]}, cv=cv, error_score="raise")


SHAPES = {
    "pipeline": Pipeline([("select", Spy()), ("scale", Spy()), ("model", grid(Spy()))]),
    "search around a pipeline": grid(make_pipeline(Spy(), Spy()), name="spy-2__knob"),
    "nested searches": grid(grid(Spy()), name="estimator__knob"),
    "one validation part": grid(Spy(), cv=ShuffleSplit(1)),
    "bayes": make_pipeline(Spy(), BayesSearchCV(Spy(), {}, trials=1)),
    "stacking": StackingClassifier([("spy", Spy())], cv=3),
    "no routing": GridSearchCV(
        Pipeline([("step", Spy()), ("model", AdaBoostClassifier(n_estimators=2))]),
        {"model": [Spy()]},
    ),
    "a candidate's own cv": GridSearchCV(
        Pipeline([("model", Spy())]),
        {"model": [grid(Spy(), ShuffleSplit(2))]},
        cv=2,
        error_score="raise",
    ),
    "cv in the grid": GridSearchCV(grid(Spy()), {"cv": [2, 3]}, cv=2, error_score="raise"),
    "calibration in a search": grid(
        CalibratedClassifierCV(Spy(), cv=2, ensemble=False), 2, "estimator__knob"
    ),
    "stacking in a search": grid(StackingClassifier([("spy", Spy())], cv=2), 2, "spy__knob"),
}


@pytest.mark.parametrize(
    ("shape", "protocol"), [*((shape, "strict") for shape in SHAPES), ("pipeline", "matched")]
)
def test_no_fitted_step_sees_a_test_row_and_no_split_cuts_a_subject(shape, protocol, monkeypatch):
    assert watch(SHAPES[shape], protocol, monkeypatch) == (set(), False)


@pytest.mark.parametrize("leak", [{"fit_before_split": ("select",)}, {"choose_on_test": True}])
def test_the_watch_notices_each_leak(leak, monkeypatch):
    leaked, _ = watch(SHAPES["pipeline"], replace(PROTOCOLS["strict"], **leak), monkeypatch)
    assert leaked


def test_the_watch_notices_a_split_by_recording(monkeypatch):
    assert watch(SHAPES["pipeline"], "published", monkeypatch) == (set(), True)


def test_a_nesting_that_routing_cannot_serve_is_refused():
    with pytest.raises(CoughbookError, match="around it, not inside"):
        evaluate(StackingClassifier([("a", grid(Spy()))]), np.ones((120, 1)), cohort(), n_jobs=1)


def test_selecting_before_the_split_finds_a_signal_in_noise():
    X = np.random.default_rng(0).standard_normal((100, 3000))
    model = Pipeline([("select", SelectKBest(k=30)), ("model", LogisticRegression())])
    leaky = Protocol("leaky", Holdout(), repeats=5, fit_before_split=("select",))
    scores = evaluate(model, X, cohort(100, 1), [leaky, "strict"], n_jobs=1).scores
    assert value(scores, "leaky") > 0.9
    assert value(scores, "strict") < 0.65


class Column(ClassifierMixin, BaseEstimator):
    def __init__(self, column=0):
        self.column = column

    def fit(self, X, y):
        self.classes_ = np.unique(y)
        return self

    def predict(self, X):
        return X[:, self.column].astype(int)


def test_choosing_on_the_test_rows_gives_the_best_candidates_score():
    recordings = cohort(40, 1)
    X = np.random.default_rng(0).integers(0, 2, (40, 30))
    search = GridSearchCV(Column(), {"column": range(30)})
    protocol = Protocol("best", KFold(4), choose_on_test=True)
    best = (recordings.labels[:, None] == X).mean(axis=0).max()
    for model in (search, make_pipeline(FunctionTransformer(), search)):
        scores = evaluate(model, X, recordings, protocol, n_jobs=1).scores
        assert value(scores, "best", "accuracy") == pytest.approx(best)


@pytest.mark.parametrize(
    ("leak", "message"),
    [
        ({"fit_before_split": ("scale",)}, "first steps"),
        ({"choose_on_test": True}, "needs a search"),
    ],
)
def test_a_leak_that_does_not_fit_the_estimator_is_refused(leak, message):
    with pytest.raises(CoughbookError, match=message):
        evaluate(Spy(), np.ones((120, 1)), cohort(), Protocol("x", Holdout(), **leak), n_jobs=1)
