"""A recurrent network over sequences of frames."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
from scipy.special import expit
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.validation import check_is_fitted

from coughbook.models.base import ByProbability, TwoClasses
from coughbook.models.kernels import lstm_steps
from coughbook.models.training import batches, drawn, mean_loss


@dataclass(eq=False, repr=False)
class FrameLSTM(TwoClasses, ByProbability, ClassifierMixin, BaseEstimator):
    """One LSTM layer, whose last state decides. Trained by Adam for a fixed number of epochs.

    ``X`` is a data frame with one column, of arrays of shape (frames, features). They may differ
    in length. Features are standardised by the training frames. Fitted: ``losses_``, and
    ``weights_`` in Keras's order.
    """

    units: int = 64
    _: KW_ONLY
    epochs: int = 30
    batch_size: int = 16
    learning_rate: float = 0.001
    random_state: int | None = None

    def fit(self, X: Any, y: Any) -> Self:
        """Train from fresh weights."""
        y, frames = self._encode(y), np.concatenate(list(X.iloc[:, 0]))
        self.mean_, self.scale_ = frames.mean(axis=0), frames.std(axis=0)
        self.scale_[self.scale_ == 0] = 1
        rng, inputs, units = np.random.default_rng(self.random_state), self._inputs(X), self.units
        weights = np.concatenate([each.ravel() for each in _joined(self._first_weights(rng))])
        moments, step, self.losses_ = np.zeros((2, weights.size), np.float32), 0, []
        rate = float(self.learning_rate)
        for _ in range(self.epochs):
            parts, losses = batches(len(y), self.batch_size, rng), []
            for rows in parts:
                step += 1
                given = _batch(inputs, rows), y[rows].astype(np.float32), units
                logits = lstm_steps.descend(weights, moments, *given, rate, step)
                losses.append(np.logaddexp(0, (1 - 2 * y[rows]) * logits).mean())
            self.losses_.append(mean_loss(losses, parts))
        layer, out = weights[: -units - 1].reshape(4 * units, -1).T, weights[-units - 1 :]
        self.weights_ = [*np.split(layer[:-1], [-units]), layer[-1], out[:-1, None], out[-1:]]
        return self

    def predict_proba(self, X: Any) -> Any:
        """The probability of each class."""
        check_is_fitted(self, "weights_")
        inputs, (layer, out) = self._inputs(X), _joined(self.weights_)
        parts = np.split(np.arange(len(inputs)), range(32, len(inputs), 32))
        logits = [lstm_steps.forward(layer, out, _batch(inputs, rows))[0] for rows in parts]
        second = expit(np.concatenate(logits).astype(float))
        return np.c_[1 - second, second]

    def _first_weights(self, rng: np.random.Generator) -> list[Any]:
        """Keras's, with an open forget gate. Its layer also draws a seed for dropout."""
        units = self.units
        start = [
            ("kernel", np.empty((self.mean_.size, 4 * units))),
            ("recurrent_kernel", np.empty((units, 4 * units))),
            ("bias", np.repeat([0, 1, 0, 0], units)),
            ("seed_generator_state", None),
            ("kernel", np.empty((units, 1))),
            ("bias", np.zeros(1)),
        ]
        *layer, _, kernel, bias = (drawn(name, like, rng) for name, like in start)
        return [*layer, kernel, bias]

    def _inputs(self, X: Any) -> list[Any]:
        return [(frames - self.mean_) / self.scale_ for frames in X.iloc[:, 0]]


def _joined(weights: list[Any]) -> tuple[Any, Any]:
    """Keras's five arrays as the two of `lstm_steps`."""
    return np.vstack(weights[:3]).T.astype("f4", "C"), np.append(*weights[3:]).astype("f4")


def _batch(sequences: list[Any], rows: Any) -> Any:
    """As (time, features, sequences), with zeros after the shorter ones, which are skipped."""
    times, features = max(sequences[row].shape for row in rows)
    batch = np.zeros((times, features, len(rows)), np.float32)
    for place, row in enumerate(rows):
        batch[: len(sequences[row]), :, place] = sequences[row]
    return batch
