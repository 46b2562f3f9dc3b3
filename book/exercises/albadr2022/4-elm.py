# title: An extreme learning machine
# kind: write a function
# minutes: 15
# goals:
#   - build an ELM as a random layer and one least-squares fit
#   - see when its training error must be zero

# %% task
# An ELM has a hidden layer whose weights `W` and biases `b` are random and never trained. Its hidden
# outputs are H = sigmoid(X W + b), where sigmoid(z) = 1 / (1 + e⁻ᶻ). Only the output weights are fitted:
# they are the least-squares solution of H β = target, with a target of −1 or +1 for each recording.
#
# The starter leaves out the hidden layer, so it is a linear model. Put the layer in.

# %% setup
import numpy as np
import pandas as pd

from coughbook.models import ELM

seed = 0
rng = np.random.default_rng(seed)
X, unseen = rng.uniform(-1, 1, (60, 13)), rng.uniform(-1, 1, (200, 13))
y = rng.permutation(60) % 2  # labels that mean nothing
Array = np.ndarray


# %% starter
def elm(X: Array, y: Array, W: Array, b: Array, unseen: Array) -> Array:
    """Fit on X and its labels y, of 0 and 1. Return the output for each row of `unseen`."""
    beta = np.linalg.pinv(X) @ (2 * y - 1)
    return unseen @ beta


# %% run
rows = {}
for hidden in (10, 30, 60, 100):
    ours = ELM(hidden, random_state=0).fit(X, y)
    layer = ours.layer_.reshape(14, hidden)
    W, b = layer[:-1], layer[-1]
    gap = elm(X, y, W, b, unseen) - ours.decision_function(unseen)
    rows[hidden] = {
        "training accuracy": np.mean((elm(X, y, W, b, X) > 0) == y),
        "largest difference from the book's": np.abs(gap).max(),
    }
table = pd.DataFrame(rows).T.rename_axis("hidden units")
table.round(4)


# %% solution
def elm(X: Array, y: Array, W: Array, b: Array, unseen: Array) -> Array:
    """Fit on X and its labels y, of 0 and 1. Return the output for each row of `unseen`."""

    def hidden_outputs(rows: Array) -> Array:
        return 1 / (1 + np.exp(-(rows @ W + b)))

    beta = np.linalg.pinv(hidden_outputs(X)) @ (2 * y - 1)
    return hidden_outputs(unseen) @ beta


# %% explanation
# That is the whole model, and it agrees with the book's to rounding error. Training is one line, which
# is why a swarm can afford to try thousands of hidden layers.
#
# With 60 recordings, H β = target is 60 equations. From 60 hidden units on there are enough unknowns to
# satisfy them all, so the training accuracy is 100% even for these random labels. The paper's smallest
# network has 100 units, for 62 training recordings of heavy coughs.

# %% check
from coughbook.course import expect

X, y = np.random.default_rng(1).uniform(-1, 1, (40, 5)), np.arange(40) % 2
ours = ELM(12, random_state=1).fit(X[:30], y[:30])
layer, right = ours.layer_.reshape(6, 12), ours.decision_function(X[30:])
found = np.asarray(elm(X[:30], y[:30], layer[:-1], layer[-1], X[30:]))
expect(
    found.shape == right.shape, "Return one number for each row of unseen."
)
expect(
    not np.allclose(
        found, elm(X[:30], y[:30], layer[:-1], 0 * layer[-1], X[30:])
    ),
    "Your answer does not depend on the biases. Send `X` and the unseen recordings "
    "through the same hidden layer.",
)
expect(
    np.allclose(found, right, atol=1e-5),
    "The layer is in, but the outputs differ. Check the sign in the sigmoid, and that the "
    "targets are −1 and +1.",
)

# %% evidence
assert (table.iloc[:, 1] < 1e-5).all()
assert table["training accuracy"].eq(1).tolist() == [
    False,
    False,
    True,
    True,
]


# %% mistake: targets are
def elm(X: Array, y: Array, W: Array, b: Array, unseen: Array) -> Array:
    H, new = (1 / (1 + np.exp(-(rows @ W + b))) for rows in (X, unseen))
    return new @ np.linalg.pinv(H) @ y
