"""Three small networks: their first weights, their answers and their training.

A search trains hundreds of them, so each one's whole training is one compiled loop.
"""

from typing import Any

import numpy as np
from scipy.special import expit

from coughbook.errors import CoughbookError
from coughbook.models.kernels import one_hidden_layer
from coughbook.models.training import DIVERGED

BATCH = one_hidden_layer.BATCH
_KINDS = {"dnn": one_hidden_layer.DNN, "lstm": one_hidden_layer.LSTM, "rbf": one_hidden_layer.RBF}


def initial_weights(kind: str, X: Any, hidden: int, rng: np.random.Generator) -> list[Any]:
    """The two arrays of the hidden layer, then the output layer's kernel and bias.

    A dense layer has Glorot's kernel and no bias yet. For the LSTM the first is of shape
    (features, 3, hidden), for the input gate, the candidate and the output gate: in a single step
    from a zero state, the forget gate and the recurrent weights have no effect. The RBF network
    has random rows as centres, and log widths that make the typical activation e⁻¹.
    """

    def glorot(inputs: int, outputs: int, *shape: int) -> Any:
        limit = np.sqrt(6 / (inputs + outputs))
        return rng.uniform(-limit, limit, (inputs, *(shape or (outputs,))))

    if kind == "rbf":
        centres = X[rng.choice(len(X), hidden, replace=len(X) < hidden)].T
        layer = [centres, np.full(hidden, -np.log(2 * X.var(axis=0).sum() or 1))]
    elif kind == "lstm":
        layer = [glorot(X.shape[1], 4 * hidden, 3, hidden), np.zeros((3, hidden))]
    else:
        layer = [glorot(X.shape[1], hidden), np.zeros(hidden)]
    return [each.astype(np.float32) for each in (*layer, glorot(hidden, 2), np.zeros(2))]


def _hidden(kind: str, first: Any, second: Any, x: Any) -> Any:
    if kind == "rbf":
        squares = np.sum(x * x, 1)[:, None] - 2 * x @ first + np.sum(first * first, 0)
        return np.exp(-np.exp(second) * squares)
    if kind == "dnn":
        return expit(x @ first + second)
    enter, candidate, leave = (x @ first[:, gate] + second[gate] for gate in range(3))
    return expit(leave) * np.tanh(expit(enter) * np.tanh(candidate))


def probabilities(kind: str, weights: list[Any], X: Any) -> Any:
    """The softmax's output for the second class."""
    logits = _hidden(kind, weights[0], weights[1], np.asarray(X, float)) @ weights[2] + weights[3]
    return expit(logits[:, 1] - logits[:, 0])


def train(kind: str, weights: list[Any], X: Any, y: Any, orders: Any, rate: float) -> list[Any]:
    """The weights after Adam, with Keras's constants, on the cross-entropy.

    ``orders`` has the order of the rows for each epoch. They go in batches of `BATCH`.
    """
    first, second, kernel, bias = weights
    layer = np.vstack([first.reshape(len(first), -1), second.ravel()]).T.astype(np.float32, "C")
    logits = np.vstack([kernel, bias]).astype(np.float32)
    out = logits[:, 1] - logits[:, 0]
    extra = [np.ones(len(X)), *[np.sum(X * X, axis=1)] * (kind == "rbf")]
    inputs = np.column_stack([X, *extra]).astype(np.float32, "C")
    labels, orders = (np.ascontiguousarray(each, np.int64) for each in (y, orders))
    one_hidden_layer.descend(_KINDS[kind], layer, out, inputs, labels, orders, float(rate))
    if not (np.isfinite(layer).all() and np.isfinite(out).all()):
        raise CoughbookError(DIVERGED)
    logits = (logits.sum(axis=1)[:, None] + np.c_[-out, out]) / 2
    trained = layer.T[:-1].reshape(first.shape), layer.T[-1].reshape(second.shape)
    return [np.ascontiguousarray(each) for each in (*trained, logits[:-1], logits[-1])]
