"""The short way to a committee's answers must give scikit-learn's own."""

import numpy as np
import pytest
from sklearn.base import clone
from sklearn.model_selection import cross_val_score
from sklearn.svm import SVC
from sklearn.tree import DecisionTreeClassifier

from coughbook.models import learner_presets
from coughbook.search import BayesSearchCV
from coughbook.search.bayes import FloatDistribution
from coughbook.search.committees import answers

RNG = np.random.default_rng(0)
X, UNSEEN = RNG.normal(size=(90, 6)).round(1), RNG.normal(size=(300, 6))  # rounding makes ties
Y = np.where(X[:, 0] + RNG.normal(size=90) > 0, "ill", "well")


def preset(name, **settings):
    return clone(learner_presets()[name].estimator).set_params(**{"random_state": 3} | settings)


@pytest.mark.parametrize(
    "model",
    [
        preset("bagged-trees"),
        preset("bagged-trees", n_estimators=12, estimator__min_samples_leaf=7, random_state=0),
        preset("bagged-trees", max_samples=0.5),
        preset("boosted-trees"),
        preset("boosted-trees", n_estimators=60, learning_rate=1, estimator__max_leaf_nodes=2),
        preset("boosted-trees", learning_rate=0.03, estimator__max_leaf_nodes=6),
        preset("boosted-trees", estimator__max_leaf_nodes=64),  # the first tree makes no error
    ],
)
def test_a_trial_answers_as_fit_and_predict_do(model):
    assert np.array_equal(answers(model, X, Y, UNSEEN, {}), model.fit(X, Y).predict(UNSEEN))


def test_bagging_grows_no_tree_twice(monkeypatch):
    models = [preset("bagged-trees", n_estimators=size) for size in (10, 16, 5)]
    models.append(preset("bagged-trees", n_estimators=4, estimator__min_samples_leaf=9))
    expected = [clone(model).fit(X, Y).predict(UNSEEN) for model in models]
    grown, notes, fit = [], {}, DecisionTreeClassifier.fit
    monkeypatch.setattr(
        DecisionTreeClassifier, "fit", lambda *given, **more: grown.append(1) or fit(*given, **more)
    )
    assert np.array_equal([answers(model, X, Y, UNSEEN, notes) for model in models], expected)
    assert len(grown) == 16 + 4


@pytest.mark.filterwarnings("ignore:A column-vector y")
@pytest.mark.parametrize(
    ("kernel", "rows", "labels"),
    [("rbf", X, Y), ("rbf", X, Y[:, None]), ("precomputed", X @ X.T, Y)],
)
def test_a_search_scores_a_trial_as_cross_val_score_does(kernel, rows, labels):
    search = BayesSearchCV(SVC(kernel=kernel), {"C": FloatDistribution(0.1, 1)}, trials=1)
    theirs = cross_val_score(SVC(kernel=kernel), rows, labels, cv=3).mean()
    assert search.fit(rows, labels).best_score_ == pytest.approx(theirs)
