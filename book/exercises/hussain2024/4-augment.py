# title: 98% from shuffled labels
# kind: mend a leak
# minutes: 20
# goals:
#   - reach a paper's accuracy with labels that mean nothing
#   - augment without letting a test recording into training

# %% task
# To *augment* a small dataset is to add altered versions of each recording. Here each version is
# shifted in time and gets a little noise. There is one recording of each of 60 people, and their labels
# have been shuffled, so there is nothing to detect.
#
# First raise `versions`, to at most 10, until a random split of all the versions gives an accuracy of
# 98%. Then mend `folds`, so that your own split is not fooled. `source` says which recording each version
# was made from. This is a what-if: we do not say that any of the five papers did it.

# %% setup
from collections.abc import Callable

import numpy as np
import pandas as pd
from sklearn import model_selection
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import coughbook
from coughbook import audio, features, report
from coughbook.datasets.alterations import Augmentation

seed = 0
recordings = coughbook.load(
    "synthetic", people=60, recordings=1, seed=seed, n_jobs=1
)
rng = np.random.default_rng(seed)
labels = rng.permutation(recordings.labels)
made = []  # for each recording, the mean MFCCs of ten versions
for path in recordings.table["path"]:
    cough = audio.resample(*audio.decode(path), 8000)
    frames = (
        features.log_mel_frames(each, 8000)
        for each in Augmentation(10)(cough, 8000, rng)
    )
    made.append(
        [
            features.cepstral_coefficients(each).mean(axis=0)
            for each in frames
        ]
    )


def at_random(source: np.ndarray) -> list:
    splitter = model_selection.KFold(5, shuffle=True, random_state=0)
    return list(splitter.split(source))


def accuracy(versions: int, split: Callable) -> float:
    """Of a nearest neighbour, with so many versions of each recording."""
    X = np.array(made)[:, :versions].reshape(-1, 13)
    source = np.repeat(np.arange(len(made)), versions)
    model = make_pipeline(StandardScaler(), KNeighborsClassifier(1))
    return model_selection.cross_val_score(
        model, X, labels[source], cv=split(source)
    ).mean()


# %% starter
versions = 1


def folds(source: np.ndarray) -> list:
    """The positions of the training and of the test versions, for each fold."""
    return at_random(source)


# %% run
scores = {
    "a random split": accuracy(versions, at_random),
    "your split": accuracy(versions, folds),
}
report.table(
    pd.DataFrame([scores]), "Accuracy on shuffled labels.", recordings
)

# %% solution
versions = 5


def folds(source: np.ndarray) -> list:
    """The positions of the training and of the test versions, for each fold."""
    return list(model_selection.GroupKFold(5).split(source, groups=source))


# %% explanation
# With five versions the random split scores 98% or more. A test version nearly always has a twin in the
# training part, and the nearest neighbour copies the twin's label. No two files are identical, so a search
# for exact duplicates would find nothing.
#
# With all versions of a recording on one side, the accuracy falls to between 30% and 70%, where
# guessing gives 50%. Augmenting is not the fault: the order is. Split first, and then augment only the
# training part.

# %% check
from coughbook.course import expect, number

expect(
    number(versions, "versions") in range(1, 11),
    "Keep versions a whole number from 1 to 10.",
)
expect(
    accuracy(int(versions), at_random) >= 0.98,
    "The random split is still under 98%. How often does a test version have a twin in training?",
)
source = np.random.default_rng(0).permutation(90) % 30
parts = [[np.arange(90)[side] for side in fold] for fold in folds(source)]
expect(
    parts
    and not any(
        np.isin(source[test], source[train]).any() for train, test in parts
    ),
    "You reached 98%. But your folds still put versions of one recording on both sides.",
)
expect(
    sorted(np.concatenate([test for _, test in parts])) == list(range(90)),
    "No leak is left, but each version should be tested exactly once.",
)

# %% evidence
assert scores["a random split"] >= 0.98
assert abs(scores["your split"] - 0.5) < 0.2

# %% mistake: both sides
versions = 6

# %% mistake: exactly once
versions = 6


def folds(source: np.ndarray) -> list:
    return [(np.flatnonzero(source >= 6), np.flatnonzero(source < 6))]
