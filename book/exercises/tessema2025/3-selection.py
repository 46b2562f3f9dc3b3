# title: Choosing features before the split
# kind: mend a leak
# minutes: 20
# goals:
#   - move a fitted step inside the folds
#   - relate the size of a selection leak to the number of candidates

# %% task
# `build` keeps the twelve features with the highest t-scores, and then hands them to the evaluation.
# The labels mean nothing, and 5,000 columns of random numbers stand beside the sixteen real features.
# Mend `build` so that the t-test never sees a test recording. It must still keep twelve features.

# %% setup
import numpy as np
import pandas as pd
from sklearn.feature_selection import SelectKBest
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import coughbook
from coughbook import course, report
from coughbook.selection import t_scores

seed = 0
options = {"people": 120, "recordings": 1, "signal": 0, "confound": 0}
recordings = coughbook.load("synthetic", **options, seed=seed, n_jobs=1)
# For speed: no spectral gate, and a low sampling rate.
light = {"denoise": False, "sample_rate": 8000, "n_jobs": 1}
real = coughbook.extract(recordings, "tessema2025", **light).to_numpy()
noise = np.random.default_rng(seed).normal(size=(len(real), 5000))


# %% starter
def build(X: np.ndarray, y: np.ndarray) -> tuple:
    """An unfitted model, and the features to evaluate it on."""
    best = SelectKBest(t_scores, k=12).fit_transform(X, y)
    return make_pipeline(StandardScaler(), KNeighborsClassifier(10)), best


# %% run
auc = {}
for X in (real, np.hstack([real, noise])):
    model, features = build(X, recordings.labels)
    result = coughbook.evaluate(model, features, recordings, n_jobs=1)
    auc[X.shape[1]] = course.scores(result).loc["strict", "value"]
rows = pd.DataFrame({"strict AUC": auc}).rename_axis("candidates")
report.table(rows, "Twelve features are kept.", recordings)


# %% solution
def build(X: np.ndarray, y: np.ndarray) -> tuple:
    """An unfitted model, and the features to evaluate it on."""
    select = SelectKBest(t_scores, k=12)
    steps = select, StandardScaler(), KNeighborsClassifier(10)
    return make_pipeline(*steps), X


# %% explanation
# Inside the pipeline, the t-test is fitted afresh on each training part. With 5,016 candidates the
# AUC falls from above 0.8 to under 0.7. The protocol was `strict` all along: it cannot undo what was
# done to the features before it got them.
#
# With the sixteen real features the two versions differ by under 0.1. The leak grows with the number
# of candidates, since some will fit the test labels by luck. Sixteen, several of them near copies,
# offer little luck.

# %% check
from sklearn.base import clone

from coughbook.course import expect

rng = np.random.default_rng(0)
X, y = rng.normal(size=(200, 400)), np.arange(200) % 2
X[:, 250:253] += 2 * y[:, None]
model, features = build(X.copy(), y)
expect(
    np.array_equal(features, build(X.copy(), rng.permutation(y))[1]),
    "The features that you return still depend on the labels, test labels included. "
    "Which part of the answer does evaluate fit again in each fold?",
)
fitted = clone(model).fit(features[:100], y[:100])
kept = fitted[-1].n_features_in_
expect(
    kept == 12,
    f"No leak, but the classifier gets {kept} features. It should get the best twelve.",
)
expect(
    fitted.score(features[100:], y[100:]) > 0.8,
    "The model misses three plainly useful columns. Does the t-test see all columns?",
)

# %% evidence
assert starter.auc[5016] > 0.8
assert auc[5016] < 0.7
assert abs(starter.auc[16] - auc[16]) < 0.1


# %% mistake: best twelve
def build(X: np.ndarray, y: np.ndarray) -> tuple:
    return make_pipeline(StandardScaler(), KNeighborsClassifier(10)), X


# %% mistake: still depend on the labels
def build(X: np.ndarray, y: np.ndarray) -> tuple:
    select = SelectKBest(t_scores, k=12)
    model = make_pipeline(select, KNeighborsClassifier(10))
    return model, select.fit_transform(X, y)
