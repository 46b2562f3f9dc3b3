# title: A swarm that sees the test recordings
# kind: mend a leak
# minutes: 25
# goals:
#   - find a leak that lies in a search's fitness
#   - prove it mended by changing the test recordings

# %% task
# The training error cannot guide a large ELM, so it is tempting to use held-out recordings. This is a
# what-if, which the paper does not describe. `swarm.swarm(X, y, [(fitted, scored)])` looks for the
# layer that, fitted on the first recordings, has the least error on the second.
#
# The labels mean nothing, and yet the test accuracy is high. Mend `find_layer` so that held-out recordings
# still guide the swarm, but the test recordings do not.

# %% setup
import numpy as np
import pandas as pd
from sklearn.model_selection import train_test_split
from sklearn.preprocessing import MinMaxScaler

import coughbook
from coughbook import report
from coughbook.models import ELM, PSOELM

seed = 0
options = {"people": 120, "recordings": 1, "signal": 0, "confound": 0}
recordings = coughbook.load("synthetic", **options, seed=seed, n_jobs=1)
X = coughbook.extract(recordings, "albadr2022", n_jobs=1).to_numpy()
y = recordings.labels
swarm = PSOELM(30, particles=30, iterations=60, random_state=0)
Array = np.ndarray


# %% starter
def find_layer(X: Array, y: Array, train: Array, test: Array) -> Array:
    """A hidden layer. `train` and `test` are positions."""
    return swarm.swarm(X, y, [(train, test)]).x


# %% run
accuracy = []
for repeat in range(6):
    train, test = train_test_split(
        np.arange(len(y)), test_size=28, stratify=y, random_state=repeat
    )
    Z = MinMaxScaler((-1, 1)).fit(X[train]).transform(X)
    elm = ELM(30, layer=find_layer(Z, y, train, test))
    accuracy.append(elm.fit(Z[train], y[train]).score(Z[test], y[test]))
spread = pd.Series(accuracy).agg(["min", "mean", "max"]).to_frame().T
report.table(spread, "Test accuracy over six splits.", recordings)


# %% solution
def find_layer(X: Array, y: Array, train: Array, test: Array) -> Array:
    """A hidden layer. `train` and `test` are positions."""
    fitted, validation = train_test_split(
        train, test_size=0.3, stratify=y[train], random_state=0
    )
    return swarm.swarm(X, y, [(fitted, validation)]).x


# %% explanation
# The starter's mean is above 0.7, although its output weights never meet a test label. The swarm has
# 420 other numbers with which to fit 28 of them. With a validation part cut from the training recordings,
# the mean is within 0.15 of a half.
#
# The check changed the test recordings and asked whether your layer changed. That works on any training
# code: if the model depends on the test recordings, there is a leak.

# %% check
from coughbook.course import expect

rng = np.random.default_rng(0)
X, y = rng.uniform(-1, 1, (80, 13)), np.arange(80) % 2
train, test = np.split(rng.permutation(80), [60])
layer = find_layer(X, y, train, test)
expect(
    np.array_equal(layer, find_layer(X, y, train, test)),
    "Two calls with the same recordings gave different layers. Fix the seed of your split.",
)
other_X, other_y = X.copy(), y.copy()
other_X[test], other_y[test] = -X[test], 1 - y[test]
expect(
    np.array_equal(layer, find_layer(other_X, other_y, train, test)),
    "Changing only the test recordings changed your layer, so they still guide the swarm. "
    "Where else can held-out recordings come from?",
)
expect(
    not np.array_equal(layer, find_layer(-X, y, train, test))
    and not np.allclose(layer, swarm.swarm(X[train], y[train]).x),
    "No leak, but no held-out recordings guide the swarm either. Score each layer on recordings "
    "that it was not fitted on.",
)

# %% evidence
assert np.mean(starter.accuracy) > 0.7
assert abs(np.mean(accuracy) - 0.5) < 0.15


# %% mistake: no held-out recordings
def find_layer(X: Array, y: Array, train: Array, test: Array) -> Array:
    return swarm.swarm(X, y, [(train, train)]).x


# %% mistake: still guide the swarm
def find_layer(X: Array, y: Array, train: Array, test: Array) -> Array:
    parts = train_test_split(np.arange(len(y)), random_state=0)
    return swarm.swarm(X, y, [parts]).x
