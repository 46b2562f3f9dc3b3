# title: A search that finds luck
# kind: mend a leak
# minutes: 20
# goals:
#   - keep validation examples apart from test examples
#   - read a convergence curve, with random search as its control

# %% task
# Three optimisers weigh 13 features for a nearest-neighbour classifier, guided by its error on
# validation examples. The labels mean nothing, and yet every test error is low. Find the fault in
# `divide`, and mend it. Give each part at least a fifth of the examples, with both labels.

# %% setup
import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist
from sklearn.model_selection import train_test_split

import coughbook
from coughbook import report
from coughbook.search import minimize

seed = 0
options = {"people": 120, "recordings": 1, "signal": 0, "confound": 0}
recordings = coughbook.load("synthetic", **options, seed=seed, n_jobs=1)
X = coughbook.extract(recordings, "albadr2022", n_jobs=1).to_numpy()


def trial(method: str, y: np.ndarray, parts: tuple, repeat: int) -> dict:
    """One search, and the errors of the weights that it finds."""
    train, validation, test = parts
    Z = X / X[train].std(axis=0)

    def error(weights: np.ndarray, rows: np.ndarray = validation) -> float:
        nearest = cdist(Z[rows] * weights, Z[train] * weights).argmin(1)
        return np.mean(y[train][nearest] != y[rows])

    bounds = np.zeros(13), np.ones(13)
    budget = {"population": 10, "iterations": 25, "seed": repeat}
    found = minimize(error, *bounds, method=method, **budget)
    errors = {"validation": found.cost, "test": error(found.x, test)}
    return {"method": method} | errors


# %% starter
def divide(y: np.ndarray) -> tuple:
    """The numbers of the training, validation and test examples."""
    train, held_out = train_test_split(
        np.arange(len(y)), test_size=0.25, stratify=y, random_state=0
    )
    return train, held_out, held_out


# %% run
rng, trials = np.random.default_rng(seed), []
for repeat in range(20):  # deal the labels out afresh
    y = rng.permutation(recordings.labels)
    for method in ("mcmbo", "cmbo", "random"):
        trials.append(trial(method, y, divide(y), repeat))
errors = pd.DataFrame(trials).groupby("method").mean()
report.table(errors, "Mean error rates.", recordings, digits=".2f")


# %% solution
def divide(y: np.ndarray) -> tuple:
    """The numbers of the training, validation and test examples."""
    rest, test = train_test_split(
        np.arange(len(y)), test_size=0.25, stratify=y, random_state=0
    )
    train, validation = train_test_split(
        rest, test_size=1 / 3, stratify=y[rest], random_state=0
    )
    return train, validation, test


# %% explanation
# The starter tests on the examples that guided the search. Every method, random search included, drives
# their mean error under 0.38, by finding weights that happen to suit those 30 examples. On a third part
# the mean error is within 0.08 of a half for all of them.
#
# A convergence curve shows that a search works, and not that its result does.

# %% check
from itertools import combinations

from coughbook.course import expect

y = np.repeat([0, 1], [60, 40])
names = ("training", "validation", "test")
parts = {
    name: np.arange(100)[rows]
    for name, rows in zip(names, divide(y), strict=True)
}
for first, second in combinations(names, 2):
    shared = np.intersect1d(parts[first], parts[second]).size
    expect(
        not shared,
        f"The {first} and {second} parts share {shared} of 100 examples. Each example can fit "
        "the model, guide the search or give the score, but only one of these.",
    )
for name, rows in parts.items():
    expect(
        len(rows) >= 20 and len(set(y[rows])) == 2,
        f"The {name} part needs at least a fifth of the examples, with both labels. The "
        "labels may come sorted.",
    )

# %% evidence
assert (starter.errors["test"] < 0.38).all()
assert (errors["validation"] < 0.38).all()
assert ((errors["test"] - 0.5).abs() < 0.08).all()


# %% mistake: training and validation parts share
def divide(y: np.ndarray) -> tuple:
    rows = np.arange(len(y))
    train, test = train_test_split(rows, stratify=y, random_state=0)
    return train, train, test


# %% mistake: may come sorted
def divide(y: np.ndarray) -> tuple:
    return tuple(np.array_split(np.arange(len(y)), 3))
