# title: Sixteen people
# kind: mend a leak
# minutes: 20
# goals:
#   - write folds that keep each person on one side
#   - count the independent cases behind a score

# %% task
# Our release of Virufy has 16 people, each cut into several coughs. This cohort has 16 people with
# eight recordings each, and its labels mean nothing. `folds` deals the recordings into four folds
# without looking at who made them. Mend it so that nobody is ever on both sides. People may come in
# any order, and with different numbers of recordings.

# %% setup
import numpy as np
import pandas as pd
from sklearn import model_selection
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

import coughbook
from coughbook import audio, papers, report

seed = 0
options = {"people": 16, "recordings": 8, "signal": 0, "confound": 0}
recordings = coughbook.load("synthetic", **options, seed=seed, n_jobs=1)
paper = papers.get("erdogan2021", sample_rate=8000, seconds=0.3)
features = paper.extractor()


def measures(path: str) -> list[float]:
    """The chapter's 54 measures of wavelet bands."""
    bands = features.bands(features.prepare(*audio.decode(path)))
    return [v for b in bands.values() for v in features.measure(b).values()]


X = np.array([measures(path) for path in recordings.table["path"]])
people = recordings.table["group"].to_numpy()
model = make_pipeline(
    StandardScaler(), SVC(kernel="poly", degree=2, coef0=1, C=10)
)


# %% starter
def folds(y: np.ndarray, people: np.ndarray) -> list:
    """Four pairs of (training recordings, test recordings)."""
    splitter = model_selection.KFold(4, shuffle=True, random_state=0)
    return list(splitter.split(y))


# %% run
rng, accuracy = np.random.default_rng(seed), []
for _ in range(20):  # deal the labels out afresh among the people
    y = rng.permutation(np.arange(16) % 2)[people]
    said = model_selection.cross_val_predict(
        model, X, y, cv=folds(y, people)
    )
    accuracy.append(np.mean(said == y))
spread = pd.Series(accuracy).agg(["min", "mean", "max"]).to_frame().T
report.table(spread, "Accuracy over 20 random labellings.", recordings)


# %% solution
def folds(y: np.ndarray, people: np.ndarray) -> list:
    """Four pairs of (training recordings, test recordings)."""
    splitter = model_selection.StratifiedGroupKFold(4)
    return list(splitter.split(y, y, groups=people))


# %% explanation
# By recording, the mean accuracy is above 0.65 on labels that mean nothing: a quadratic SVM on 54
# features can put most of 16 clusters on whichever side it is told to. By person, the mean is within
# 0.1 of a half.
#
# Look at the spread as well. The best and the worst labelling now lie over 0.2 apart, because there
# are 16 independent cases and not 128. One good score on so few people shows little.

# %% check
from coughbook.course import expect

who = np.repeat(np.arange(12) * 7 + 3, np.arange(12) % 5 + 2)
who = np.random.default_rng(0).permutation(who)
rows = np.arange(len(who))
found = [(rows[a], rows[b]) for a, b in folds(who % 2, who)]
expect(len(found) == 4, f"Give four folds, not {len(found)}.")
for train, test in found:
    shared = len(set(who[train]) & set(who[test]))
    expect(
        not shared,
        f"In one fold, {shared} of 12 people are on both sides. Deal out the people, "
        "and let each take their recordings along.",
    )
    expect(
        len(test) and len(train) + len(test) == len(rows),
        "Each fold should test some recordings and train on all the others.",
    )
expect(
    sorted(np.concatenate([test for _, test in found])) == list(rows),
    "Nobody is on both sides, but each recording should be tested exactly once.",
)

# %% evidence
assert np.mean(starter.accuracy) > 0.65
assert abs(np.mean(accuracy) - 0.5) < 0.1
assert np.ptp(accuracy) > 0.2


# %% mistake: on both sides
def folds(y: np.ndarray, people: np.ndarray) -> list:
    return list(model_selection.KFold(4).split(y))


# %% mistake: exactly once
def folds(y: np.ndarray, people: np.ndarray) -> list:
    splitter = model_selection.GroupShuffleSplit(4, random_state=0)
    return list(splitter.split(y, y, people))
