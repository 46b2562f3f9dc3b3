# title: Blends on both sides
# kind: mend a leak
# minutes: 20
# goals:
#   - explain how oversampling carries test examples into training
#   - put a split and a resampler in the right order

# %% task
# There are 15 positives and 60 negatives, and the labels mean nothing. `prepare` levels the labels
# with SMOTE, which blends neighbouring positives into new ones, and then holds out 30%. This is a
# what-if, not our reading of the paper. Mend it. The training part must still have level labels.

# %% setup
import numpy as np
import pandas as pd
from imblearn.over_sampling import SMOTE
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import train_test_split
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

import coughbook
from coughbook import report

seed = 0
options = {"people": 120, "recordings": 1, "signal": 0, "confound": 0}
recordings = coughbook.load("synthetic", **options, seed=seed, n_jobs=1)
X = coughbook.extract(recordings, "albadr2022", n_jobs=1).to_numpy()
model = make_pipeline(StandardScaler(), SVC(C=10, gamma=0.5))
smote = SMOTE(random_state=0)


# %% starter
def prepare(X: np.ndarray, y: np.ndarray) -> tuple:
    """X_train, X_test, y_train and y_test."""
    X, y = smote.fit_resample(X, y)
    return train_test_split(X, y, test_size=0.3, stratify=y, random_state=0)


# %% run
rng, y, auc = np.random.default_rng(seed), np.repeat([1, 0], [15, 60]), []
for _ in range(30):  # draw 75 people, and call the first 15 positive
    X_train, X_test, y_train, y_test = prepare(rng.permutation(X)[:75], y)
    margin = model.fit(X_train, y_train).decision_function(X_test)
    auc.append(roc_auc_score(y_test, margin))
spread = pd.Series(auc).agg(["min", "mean", "max"]).to_frame().T
report.table(spread, "Test AUC over 30 random labellings.", recordings)


# %% solution
def prepare(X: np.ndarray, y: np.ndarray) -> tuple:
    """X_train, X_test, y_train and y_test."""
    X_train, X_test, y_train, y_test = train_test_split(
        X, y, test_size=0.3, stratify=y, random_state=0
    )
    X_train, y_train = smote.fit_resample(X_train, y_train)
    return X_train, X_test, y_train, y_test


# %% explanation
# With SMOTE first, the mean AUC is above 0.75: the test positives are blends of the same 15 recordings
# as the training positives. With the split first, it is within 0.1 of a half.
#
# The mended scores range over more than 0.3, since each rests on five test positives. That spread is
# the truth about so small a sample. Blending the test examples would add no people to it.

# %% check
from coughbook.course import expect

X = np.random.default_rng(0).normal(size=(100, 4))
y = np.repeat([1, 0], [30, 70])
X_train, X_test, y_train, y_test = prepare(X.copy(), y.copy())
is_test = np.isin(X[:, 0], X_test[:, 0])
expect(
    is_test.sum() == len(X_test),
    f"{len(X_test) - is_test.sum()} test examples are blends that nobody recorded. Which examples "
    "should SMOTE be given?",
)
expect(
    25 <= len(X_test) <= 35
    and sorted(y_test) == sorted(y[is_test])
    and sum(y_test) > 0,
    "Hold out 30% of the recordings, of both labels, each with its own label.",
)
again = prepare(X.copy(), y.copy())[0]
expect(
    np.array_equal(X_train, again),
    "Two calls with the same examples gave different parts. Fix the seed of your split.",
)
expect(
    np.array_equal(X_train, prepare(X + 5 * is_test[:, None], y.copy())[0]),
    "Changing only the test examples changed the training part, so it still holds blends "
    "of them. When should the split come?",
)
expect(
    2 * sum(y_train) == len(y_train) == len(X_train) > 70,
    "No leak, but the training part should be oversampled to level labels.",
)

# %% evidence
assert np.mean(starter.auc) > 0.75
assert abs(np.mean(auc) - 0.5) < 0.1
assert np.ptp(auc) > 0.3
assert sum(y_test) == 5


# %% mistake: still holds blends
def prepare(X: np.ndarray, y: np.ndarray) -> tuple:
    rows = np.arange(len(y))
    _, test = train_test_split(
        rows, test_size=0.3, stratify=y, random_state=0
    )
    more, labels = smote.fit_resample(X, y)
    return (
        np.delete(more, test, 0),
        X[test],
        np.delete(labels, test),
        y[test],
    )


# %% mistake: level labels
def prepare(X: np.ndarray, y: np.ndarray) -> tuple:
    return train_test_split(X, y, test_size=0.3, stratify=y, random_state=0)
