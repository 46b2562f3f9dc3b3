"""An LSTM's pass over a batch of sequences, and back, compiled by Numba in 32-bit floats.

It computes what Keras's ``Masking``, ``LSTM`` and ``Dense(1)`` do, to which the tests hold it.
``layer`` has a row for each unit's input gate, then forget gate, candidate and output gate. Its
columns take the features, the last outputs and a 1. ``frames`` is (time, features, sequences), and
a frame of zeros is skipped.
"""

from typing import Any

import numpy as np
from numba import njit

from coughbook.models.kernels.arithmetic import ONE, OPTIONS, ZERO, adam, flushed, sigmoid, tanh

_ARITHMETIC = "5bbca35ffabb"  # the digest of arithmetic.py


@njit(cache=True, **OPTIONS)
def forward(layer: Any, out: Any, frames: Any) -> Any:
    """The logits; and at each time the layer's inputs, gates and cells, and who had a frame."""
    (times, features, batch), units = frames.shape, len(out) - 1
    inputs = np.zeros((times + 1, layer.shape[1], batch), np.float32)
    gates = np.empty((times, 4 * units, batch), np.float32)
    cells = np.zeros((times + 1, units, batch), np.float32)
    real = np.zeros((times, batch), np.bool_)
    inputs[:, -1] = 1
    for t in range(times):
        for feature in range(features):
            for b in range(batch):
                inputs[t, feature, b] = frames[t, feature, b]
                real[t, b] |= frames[t, feature, b] != 0
        np.dot(layer, inputs[t], gates[t])
        before, after = inputs[t, features:-1], inputs[t + 1, features:-1]
        _step(gates[t].reshape(4, -1), cells[t].ravel(), cells[t + 1].ravel(), after.ravel())
        _keep(real[t], before, after)
        _keep(real[t], cells[t], cells[t + 1])
    return out @ inputs[times, features:], inputs, gates, cells, real


@njit(cache=True, **OPTIONS)
def descend(
    weights: Any, moments: Any, frames: Any, y: Any, units: int, rate: float, step: int
) -> Any:
    """One step of Adam on ``weights``, which is ``layer`` and then ``out``. Returns the logits."""
    features, batch = frames.shape[1:]
    layer, out = weights[: -units - 1].reshape(4 * units, -1), weights[-units - 1 :]
    logits, inputs, gates, cells, real = forward(layer, out, frames)
    error, slopes = np.empty_like(logits), np.zeros_like(weights)
    by_output, by_cell = np.empty_like(cells[0]), np.zeros_like(cells[0])
    for b in range(batch):
        error[b] = (sigmoid(logits[b]) - y[b]) / np.float32(batch)
        for unit in range(units):
            by_output[unit, b] = out[unit] * error[b]
    np.dot(inputs[-1, features:], error, slopes[-units - 1 :])
    earlier_output, earlier_cell = np.empty_like(by_cell), np.empty_like(by_cell)
    back, part = layer[:, features:-1].T.copy(), np.empty_like(layer)
    for t in range(len(frames) - 1, -1, -1):
        own = cells[t].ravel(), cells[t + 1].ravel(), by_output.ravel(), by_cell.ravel()
        _step_back(gates[t].reshape(4, -1), *own, earlier_cell.ravel())
        for b in range(batch):
            if not real[t, b]:
                gates[t, :, b] = ZERO
        np.dot(gates[t], inputs[t].T, part)
        flat = part.ravel()
        for at in range(flat.size):
            slopes[at] += flat[at]
        np.dot(back, gates[t], earlier_output)
        _keep(real[t], by_output, earlier_output)
        _keep(real[t], by_cell, earlier_cell)
        by_output, earlier_output = earlier_output, by_output
        by_cell, earlier_cell = earlier_cell, by_cell
    adam(weights, slopes, moments, rate, step)
    return logits


@njit(**OPTIONS)
def _keep(real: Any, old: Any, new: Any) -> None:
    """A sequence without a frame stays as it was."""
    for b in range(real.size):
        if not real[b]:
            for unit in range(len(old)):
                new[unit, b] = old[unit, b]


@njit(**OPTIONS)
def _step(gates: Any, before: Any, cell: Any, output: Any) -> None:
    """Turn linear forms into gates, and fill ``cell`` and ``output``."""
    enter, forget, candidate, leave = gates[0], gates[1], gates[2], gates[3]
    for gate in (enter, forget, leave):
        for at in range(gate.size):
            gate[at] = sigmoid(gate[at])
    for at in range(cell.size):
        candidate[at] = new = tanh(candidate[at])
        cell[at] = state = forget[at] * before[at] + enter[at] * new
        output[at] = leave[at] * tanh(state)


@njit(**OPTIONS)
def _step_back(
    gates: Any, before: Any, cell: Any, by_output: Any, by_cell: Any, earlier: Any
) -> None:
    """Replace each gate by the slope along its linear form. ``earlier`` gets the last cell's."""
    enter, forget, candidate, leave = gates[0], gates[1], gates[2], gates[3]
    for at in range(cell.size):
        state, gate = tanh(cell[at]), leave[at]
        earlier[at] = flushed(by_cell[at] + by_output[at] * gate * (ONE - state * state))
        leave[at] = flushed(by_output[at] * state * gate * (ONE - gate))
    for at in range(cell.size):
        slope, i, f, new = earlier[at], enter[at], forget[at], candidate[at]
        enter[at], candidate[at] = slope * new * i * (ONE - i), slope * i * (ONE - new * new)
        forget[at], earlier[at] = slope * before[at] * f * (ONE - f), slope * f
