"""Adam for a network with one hidden layer, compiled by Numba, in 32-bit floats.

Such a step is a few hundred thousand operations, and a framework spends ten times as long around
it as in it. Each unit is a function of one or three linear forms of the inputs, so all three kinds
share the two matrix products. `tests/models/test_ensemble.py` holds them to ``keras.fit``.

Arrays have a row for each unit and a column for each member of the batch.
"""

from typing import Any

import numpy as np
from numba import njit

BATCH = 32
DNN, LSTM, RBF = range(3)

_OPTIONS: dict[str, Any] = {"fastmath": {"contract", "reassoc"}, "error_model": "numpy"}
_f = np.float32
_HALF, _ONE, _TWO = _f(0.5), _f(1), _f(2)
_TINY = _f(1e-30)  # some processors are very slow on the numbers just above zero
# tanh x = x P(x²) / Q(x²) within 2e-8 of its value, by a minimax fit up to where it rounds to 1.
_P = tuple(map(_f, (1.34032087e-1, 3.52193101e-3, 2.10436320e-5, 1.39618956e-8)))
_Q = tuple(map(_f, (4.67365333e-1, 2.59771963e-2, 3.32874423e-4, 8.02381991e-7)))
_FLAT = _f(8.7)


@njit(cache=True, **_OPTIONS)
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
                error[place] = (_sigmoid(error[place]) - _f(y[row])) / _f(len(rows))
                for column in range(inputs):
                    weighted[place, column] = error[place] * X[row, column]

            np.dot(hidden, error, by_out)
            np.dot(z, weighted, by_form)
            _pass_back(kind, layer, forms, out, by_form, by_layer)
            step += 1
            size = rate * np.sqrt(1 - 0.999**step) / (1 - 0.9**step)
            _adam(layer.reshape(-1), by_layer.reshape(-1), moments[0], moments[1], _f(size))
            _adam(out, by_out, out_moments[0], out_moments[1], _f(2 * size))


@njit(inline="always", **_OPTIONS)
def _tanh(x: Any) -> Any:
    """The C library's takes one number at a time. This takes eight."""
    x = min(max(x, -_FLAT), _FLAT)
    u = x * x
    top = _ONE + u * (_P[0] + u * (_P[1] + u * (_P[2] + u * _P[3])))
    return x * top / (_ONE + u * (_Q[0] + u * (_Q[1] + u * (_Q[2] + u * _Q[3]))))


@njit(inline="always", **_OPTIONS)
def _sigmoid(x: Any) -> Any:
    return _HALF + _HALF * _tanh(_HALF * x)


@njit(**_OPTIONS)
def _activate(kind: int, z: Any, hidden: Any) -> None:
    """Fill ``hidden``, and replace each linear form by the slope of its unit along it."""
    size = hidden.size
    if kind == DNN:
        for at in range(size):
            hidden[at] = unit = _sigmoid(z[at])
            z[at] = unit * (_ONE - unit)
    elif kind == RBF:
        for at in range(size):
            hidden[at] = z[at] = np.exp(z[at]) if z[at] > -60 else _f(0)
    else:
        first, second, third = z[:size], z[size : 2 * size], z[2 * size :]
        for at in range(size):
            first[at], second[at] = _sigmoid(first[at]), _tanh(second[at])
        for at in range(size):
            enter, candidate, leave = first[at], second[at], _sigmoid(third[at])
            state = _tanh(enter * candidate)
            hidden[at] = leave * state
            slope = leave * (_ONE - state * state) * enter
            first[at] = slope * candidate * (_ONE - enter)
            second[at] = slope * (_ONE - candidate * candidate)
            third[at] = state * leave * (_ONE - leave)


@njit(**_OPTIONS)
def _expand(layer: Any, forms: Any) -> None:
    """−w |x − c|² as a linear form of (x, 1, |x|²)."""
    for unit in range(len(layer)):
        width, square = np.exp(layer[unit, -1]), _f(0)
        for column in range(layer.shape[1] - 1):
            forms[unit, column] = _TWO * width * layer[unit, column]
            square += layer[unit, column] ** 2
        forms[unit, -2], forms[unit, -1] = -width * square, -width


@njit(**_OPTIONS)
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
        pull, total = -_TWO * forms[unit, -1] * out[unit], _f(0)
        for column in range(last):
            toward = by_form[unit, column] - layer[unit, column] * by_form[unit, last]
            by_layer[unit, column] = pull * toward
        for column in range(last + 2):
            total += forms[unit, column] * by_form[unit, column]
        by_layer[unit, last] = out[unit] * total


@njit(**_OPTIONS)
def _adam(weights: Any, slopes: Any, means: Any, squares: Any, size: Any) -> None:
    for at in range(weights.size):
        mean = means[at] + _f(0.1) * (slopes[at] - means[at])
        means[at] = mean = mean if abs(mean) > _TINY else _f(0)
        squares[at] = square = max(squares[at] + _f(0.001) * (slopes[at] ** 2 - squares[at]), _TINY)
        weights[at] -= size * mean / (np.sqrt(square) + _f(1e-7))
