"""A user's estimator under `strict`: its splits keep their number, its chances follow the seed."""

import numpy as np
import pytest
from sklearn import model_selection as ms
from sklearn.calibration import CalibratedClassifierCV
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.frozen import FrozenEstimator
from sklearn.linear_model import LogisticRegression, RidgeClassifierCV
from sklearn.pipeline import Pipeline
from sklearn.svm import LinearSVC

from coughbook import evaluate
from coughbook.evaluation import Holdout, Protocol
from coughbook.evaluation.fitting import fit_whole
from tests.helpers import cohort, value

PEOPLE = cohort(30, 2)
NOISE = np.random.default_rng(0).normal(size=(60, 4))
X = NOISE + 3 * PEOPLE.labels[:, None]


def search(**settings):
    return ms.GridSearchCV(LogisticRegression(), {"C": [1e-3, 1]}, error_score="raise", **settings)


def among(*candidates, **settings):
    slot = Pipeline([("model", LogisticRegression())])
    return ms.GridSearchCV(slot, {"model": list(candidates)}, error_score="raise", **settings)


@pytest.mark.parametrize(
    ("cv", "splits"),
    [
        (None, 5),
        (np.int64(4), 4),
        (ms.GroupKFold(6), 6),
        (ms.RepeatedStratifiedKFold(n_splits=4, n_repeats=2), 8),
        (ms.PredefinedSplit(np.arange(60) % 4), 4),
        (list(ms.KFold(2).split(X)), 2),
        (ms.ShuffleSplit(1), 1),
        (ms.LeaveOneOut(), 15),  # as many as a label has people
    ],
)
def test_a_search_keeps_its_number_of_splits(cv, splits):
    fitted = fit_whole(search(cv=cv), X, PEOPLE)
    folds = list(fitted.cv.split(X, PEOPLE.labels))
    assert fitted.n_splits_ == len({tuple(test) for _, test in folds}) == splits
    assert not any(set(train // 2) & set(test // 2) for train, test in folds)


@pytest.mark.parametrize("protocol", ["published", "strict"])
@pytest.mark.parametrize(
    "model",
    [
        CalibratedClassifierCV(LogisticRegression(), cv=ms.KFold(2, shuffle=True)),
        CalibratedClassifierCV(LogisticRegression(), cv=ms.RepeatedKFold(n_splits=2, n_repeats=1)),
        among(ExtraTreesClassifier(2), cv=2),
        ms.GridSearchCV(ExtraTreesClassifier(2), [{"random_state": [None]}], cv=2),
    ],
)
def test_the_seed_decides_every_chance(model, protocol):
    before = repr(model)
    first, again = (fit(model, protocol, NOISE).predictions["score"] for _ in range(2))
    assert first.equals(again)
    assert repr(model) == before


def fit(model, protocol, X=X):
    return evaluate(model, X, PEOPLE, protocol, repeats=1, n_jobs=1)


@pytest.fixture(autouse=True)
def no_fold_is_kept(monkeypatch):
    monkeypatch.setattr("coughbook.evaluation.fold_cache._WORTH_KEEPING", np.inf)


SEVERAL = search(scoring=["accuracy", "roc_auc"], refit="accuracy", cv=2)


@pytest.mark.parametrize(
    ("model", "protocol"),
    [
        (SEVERAL, "strict"),
        (SEVERAL, Protocol("best", Holdout(), choose_on_test=True)),
        (RidgeClassifierCV(store_cv_results=True), "strict"),
        (
            ms.GridSearchCV(CalibratedClassifierCV(LinearSVC()), {"cv": [2, 3]}, cv=2),
            "strict",
        ),
        (CalibratedClassifierCV(FrozenEstimator(LinearSVC().fit(X, PEOPLE.labels))), "strict"),
    ],
)
def test_what_scikit_learn_can_fit_finds_a_plain_signal(model, protocol):
    assert value(fit(model, protocol).scores, getattr(protocol, "name", protocol)) == 1
