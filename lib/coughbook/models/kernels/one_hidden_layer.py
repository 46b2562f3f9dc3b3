"""Adam for a network with one hidden layer, compiled by Numba, in 32-bit floats.

Such a step is a few hundred thousand operations, and a framework spends ten times as long around
it as in it. Each unit is a function of one or three linear forms of the inputs, so all three kinds
share the two matrix products. The tests hold them to ``keras.fit``.

Arrays have a row for each unit and a column for each member of the batch.
"""

from typing import Any

import numpy as np
from numba import njit

from coughbook.models.kernels.arithmetic import ONE, OPTIONS, TWO, adam, sigmoid, tanh

_ARITHMETIC = "5bbca35ffabb"  # the digest of arithmetic.py

BATCH = 32
DNN, LSTM, RBF = range(3)

_f = np.float32


@njit(cache=True, **OPTIONS)
def descend(kind: int, layer: Any, out: Any, X: Any, y: Any, orders: Any, rate: float) -> None:
    """Train ``layer`` and ``out`` in place, on the cross-entropy, with Keras's constants.

    ``layer`` has a row for each linear form, with its bias last. For `LSTM` the rows are all input
    gates, all candidates and all output gates; for `RBF` they are a centre and a log width. ``out``
    is the second logit's weights and bias less the first's. Their gradients are opposite, so the
    difference moves twice as far as either. ``X`` ends with a column of ones, and for `RBF` then
    with one of each row's sum of squares.
    """
    units, inputs = len(out) - 1, X.shape[1]
    forms = np.empty((units, inputs), _f) if kind == RBF else layer
    x, z = np.zeros((inputs, BATCH), _f), np.empty((len(layer), BATCH), _f)
    hidden, error = np.ones((units + 1, BATCH), _f), np.empty(BATCH, _f)
    weighted, by_form = np.zeros((BATCH, inputs), _f), np.empty_like(forms)
    by_layer, by_out = np.empty_like(layer), np.empty_like(out)
    moments, out_moments = np.zeros((2, layer.size), _f), np.zeros((2, out.size), _f)
    step = 0
    for order in orders:
        for start in range(0, len(order), BATCH):
            rows = order[start : start + BATCH]
            for place, row in enumerate(rows):
                for column in range(inputs):
                    x[column, place] = X[row, column]
            if kind == RBF:
                _expand(layer, forms)
            np.dot(forms, x, z)
            _activate(kind, z.reshape(-1), hidden[:units].reshape(-1))
            np.dot(out, hidden, error)
            error[len(rows) :] = 0
            weighted[len(rows) :] = 0
            for place, row in enumerate(rows):
                error[place] = (sigmoid(error[place]) - _f(y[row])) / _f(len(rows))
                for column in range(inputs):
                    weighted[place, column] = error[place] * X[row, column]

            np.dot(hidden, error, by_out)
            np.dot(z, weighted, by_form)
            _pass_back(kind, layer, forms, out, by_form, by_layer)
            step += 1
            adam(layer.reshape(-1), by_layer.reshape(-1), moments, rate, step)
            adam(out, by_out, out_moments, 2 * rate, step)


@njit(**OPTIONS)
def _activate(kind: int, z: Any, hidden: Any) -> None:
    """Fill ``hidden``, and replace each linear form by the slope of its unit along it."""
    size = hidden.size
    if kind == DNN:
        for at in range(size):
            hidden[at] = unit = sigmoid(z[at])
            z[at] = unit * (ONE - unit)
    elif kind == RBF:
        for at in range(size):
            hidden[at] = z[at] = np.exp(z[at]) if z[at] > -60 else _f(0)
    else:
        first, second, third = z[:size], z[size : 2 * size], z[2 * size :]
        for at in range(size):
            first[at], second[at] = sigmoid(first[at]), tanh(second[at])
        for at in range(size):
            enter, candidate, leave = first[at], second[at], sigmoid(third[at])
            state = tanh(enter * candidate)
            hidden[at] = leave * state
            slope = leave * (ONE - state * state) * enter
            first[at] = slope * candidate * (ONE - enter)
            second[at] = slope * (ONE - candidate * candidate)
            third[at] = state * leave * (ONE - leave)


@njit(**OPTIONS)
def _expand(layer: Any, forms: Any) -> None:
    """−w |x − c|² as a linear form of (x, 1, |x|²)."""
    for unit in range(len(layer)):
        width, square = np.exp(layer[unit, -1]), _f(0)
        for column in range(layer.shape[1] - 1):
            forms[unit, column] = TWO * width * layer[unit, column]
            square += layer[unit, column] ** 2
        forms[unit, -2], forms[unit, -1] = -width * square, -width


@njit(**OPTIONS)
def _pass_back(kind: int, layer: Any, forms: Any, out: Any, by_form: Any, by_layer: Any) -> None:
    """The gradient of ``layer``: that of each form, times the weight of its unit's output."""
    units, last = len(out) - 1, layer.shape[1] - 1
    if kind != RBF:
        for gate in range(0, len(layer), units):
            for unit in range(units):
                row, weight = np.uint64(gate + unit), out[unit]
                for column in range(last + 1):
                    by_layer[row, column] = weight * by_form[row, column]
        return
    for unit in range(units):
        pull, total = -TWO * forms[unit, -1] * out[unit], _f(0)
        for column in range(last):
            toward = by_form[unit, column] - layer[unit, column] * by_form[unit, last]
            by_layer[unit, column] = pull * toward
        for column in range(last + 2):
            total += forms[unit, column] * by_form[unit, column]
        by_layer[unit, last] = out[unit] * total
