# title: Give the swarm something to do
# kind: change a parameter
# minutes: 10
# goals:
#   - say when a least-squares fit is exact
#   - tell a lower training error from a better model

# %% task
# The swarm looks for the hidden layer with the least training error. With 100 hidden units, the
# paper's smallest number, that error is zero before the first step. Choose a number of at least five
# at which the swarm has an error to lower. Does the error on the test examples follow?

# %% setup
import numpy as np
import pandas as pd
from sklearn.model_selection import train_test_split
from sklearn.preprocessing import MinMaxScaler

import coughbook
from coughbook import report
from coughbook.models import PSOELM

seed = 0
options = {"people": 120, "recordings": 1, "signal": 0, "confound": 0}
recordings = coughbook.load("synthetic", **options, seed=seed, n_jobs=1)
X = coughbook.extract(recordings, "albadr2022", n_jobs=1).to_numpy()
y = recordings.labels  # a coin flip per person


def trial(hidden: int, repeat: int) -> dict[str, float]:
    """One swarm on 62 training examples, the paper's number."""
    train, test = train_test_split(
        np.arange(len(y)), train_size=62, stratify=y, random_state=repeat
    )
    Z = MinMaxScaler((-1, 1)).fit(X[train]).transform(X)
    swarm = PSOELM(hidden, particles=20, iterations=30, random_state=repeat)
    swarm.fit(Z[train], y[train])
    return {
        "training RMSE at the start": swarm.history_[0],
        "at the end": swarm.history_[-1],
        "training accuracy": swarm.score(Z[train], y[train]),
        "test accuracy": swarm.score(Z[test], y[test]),
    }


# %% starter
hidden = 100

# %% run
trials = pd.DataFrame([trial(hidden, repeat) for repeat in range(5)])
report.table(trials, "Five splits.", recordings, digits=".2f")

# %% solution
hidden = 30

# %% explanation
# The output weights solve one equation for each training example, with one unknown for each hidden unit.
# From 62 units on, nearly any layer solves them all, so every particle is as good as the next. With
# fewer units the particles differ, and the training error falls in every split.
#
# The test examples gain nothing. With 30 units the mean training accuracy is above 0.85, on labels that
# are coin flips, while the mean test accuracy is within 0.12 of a half. The swarm tunes 420 numbers on
# 62 recordings, which is one more way to overfit them.

# %% check
from coughbook.course import expect, number

size = number(hidden, "hidden")
expect(size >= 5 and size % 1 == 0, "Use a whole number of at least five.")
expect(
    size < 62,
    f"With {size:.0f} units the error is still zero from the start. Least squares has one "
    "unknown for each unit. How many equations has it?",
)

# %% evidence
assert (starter.trials.iloc[:, 0] == 0).all()
assert trial(62, 0)["at the end"] == 0
assert (trials.iloc[:, 1] < trials.iloc[:, 0]).all()
assert trials["training accuracy"].mean() > 0.85
assert abs(trials["test accuracy"].mean() - 0.5) < 0.12
assert PSOELM(30, iterations=0).fit(X, y).layer_.size == 420

# %% mistake: How many equations
hidden = 600
