# title: The best of many
# kind: mend a leak
# minutes: 25
# goals:
#   - see why the best score of a search is not an estimate
#   - nest a search inside cross-validation

# %% task
# Here are 30 people with one recording each, so there is nobody to recognise. Their features are
# random numbers, and each of 20 candidate SVMs uses a different three. `estimate` reports the
# cross-validated accuracy of the best candidate. Mend it so that the recordings which give the score
# have no say in the choice.

# %% setup
import numpy as np
import pandas as pd
from sklearn import model_selection
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.svm import SVC

from coughbook import report

seed = 0


class Candidate(ClassifierMixin, BaseEstimator):
    """A linear SVM on the three columns from `first` on."""

    def __init__(self, first: int = 0) -> None:
        self.first = first

    def fit(self, X: np.ndarray, y: np.ndarray) -> "Candidate":
        self.svm_ = SVC(kernel="linear").fit(X[:, self.first :][:, :3], y)
        self.classes_ = self.svm_.classes_
        return self

    def predict(self, X: np.ndarray) -> np.ndarray:
        return self.svm_.predict(X[:, self.first :][:, :3])


grid = {"first": range(0, 60, 3)}
search = model_selection.GridSearchCV(Candidate(), grid, cv=2)


# %% starter
def estimate(search: BaseEstimator, X: np.ndarray, y: np.ndarray) -> float:
    """The accuracy to expect of the search's choice on new people."""
    return search.fit(X, y).best_score_


# %% run
rng, y = np.random.default_rng(seed), np.arange(30) % 2
accuracy = [
    estimate(search, rng.normal(size=(30, 60)), y) for _ in range(8)
]
spread = pd.Series(accuracy).agg(["min", "mean", "max"]).to_frame().T
report.table(spread, "Accuracy on eight sets of random numbers.")


# %% solution
def estimate(search: BaseEstimator, X: np.ndarray, y: np.ndarray) -> float:
    """The accuracy to expect of the search's choice on new people."""
    return model_selection.cross_val_score(search, X, y, cv=3).mean()


# %% explanation
# Each candidate's score is fair, but the greatest of 20 noisy scores is not: its mean is above 0.62 on
# features that hold nothing. The mended version treats the search as part of training. It runs once
# in each outer fold, and its choice meets recordings that it never saw. The mean is then within 0.12 of a
# half.
#
# Cross-validating `best_estimator_` again would not help, since all the recordings chose it. In this
# chapter the parameter `choose_on_test` turns the same leak on and off.

# %% check
from coughbook.course import expect, number
from coughbook.course.memorising_search import MemorisingSearch

rows, y = np.arange(120.0)[:, None], np.arange(120) % 2
memoriser = MemorisingSearch()
got = number(estimate(memoriser, rows, y), "The estimate")
expect(
    got < 0.99,
    "Your score comes from recordings that the search had seen when it chose. Think of the "
    "whole search as one model: how would you score any other model?",
)
expect(
    abs(got - memoriser.on_new_rows) < 0.15,
    f"The check's own search is right on {memoriser.on_new_rows:.0%} of new recordings, but you gave "
    f"{got:.0%}. Return the mean accuracy, on held-out recordings, of the search that is passed in.",
)

# %% evidence
assert np.mean(starter.accuracy) > 0.62
assert abs(np.mean(accuracy) - 0.5) < 0.12


# %% mistake: had seen when it chose
def estimate(search: BaseEstimator, X: np.ndarray, y: np.ndarray) -> float:
    best = search.fit(X, y).best_estimator_
    return model_selection.cross_val_score(best, X, y).mean()


# %% mistake: on held-out recordings
def estimate(search: BaseEstimator, X: np.ndarray, y: np.ndarray) -> float:
    return 0.5
