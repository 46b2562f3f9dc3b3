"""Training Keras networks many times over, repeatably and in constant memory.

``keras.Model.fit`` traces a new graph for every model, which takes seconds and is never freed.
Here a process builds and traces each architecture once, and a fit starts by drawing its weights
afresh from a seed. A fitted estimator holds plain arrays.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache, partial
from typing import Any

import numpy as np
from scipy.special import expit
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.validation import check_is_fitted

from coughbook.backend import tensorflow
from coughbook.errors import CoughbookError
from coughbook.models.base import ByProbability, TwoClasses

DIVERGED = "The network's training diverged. Lower the learning rate."
_LARGE_BATCH = 128


def drawn(name: str, like: Any, rng: np.random.Generator) -> Any:
    """What Keras's default initialiser would draw for this variable; ``like``, if nothing."""
    if name == "kernel":  # Glorot's uniform distribution
        limit = np.sqrt(6 / (sum(like.shape[-2:]) * np.prod(like.shape[:-2])))
        return rng.uniform(-limit, limit, like.shape)
    if name == "recurrent_kernel":  # orthogonal
        q, r = np.linalg.qr(rng.standard_normal(like.shape[::-1]))
        return (q * np.sign(np.diag(r))).T
    if name == "seed_generator_state":  # dropout
        return np.array([rng.integers(2**31), 0])
    return like


def batches(rows: int, size: int, rng: np.random.Generator) -> list[Any]:
    """One epoch's rows, in random order."""
    return np.split(rng.permutation(rows), range(size, rows, size))


def mean_loss(losses: Sequence[Any], parts: Sequence[Any]) -> float:
    """Over the rows of an epoch's `batches`; an error unless it is finite."""
    loss = float(np.average(losses, weights=[len(rows) for rows in parts]))
    if not np.isfinite(loss):
        raise CoughbookError(DIVERGED)
    return loss


class Trainer:
    """A Keras model that gives one logit, with Adam and the cross-entropy."""

    def __init__(self, model: Any) -> None:
        tf, keras = tensorflow()
        self.model, self._optimiser = model, keras.optimizers.Adam()
        variables = model.trainable_variables
        self._optimiser.build(variables)
        self._start = [(v, v.numpy()) for v in (*model.variables, *self._optimiser.variables)]

        def call(inputs: Any, training: bool) -> Any:
            return model(inputs if len(inputs) > 1 else inputs[0], training=training)[:, 0]

        def step(inputs: Any, labels: Any) -> Any:
            with tf.GradientTape() as tape:
                logits = call(inputs, True)
                loss = tf.reduce_mean(tf.nn.sigmoid_cross_entropy_with_logits(labels, logits))
            self._optimiser.apply(tape.gradient(loss, variables), variables)
            return loss

        shapes = [tf.TensorSpec(each.shape) for each in model.inputs]
        labels = tf.TensorSpec([None])
        self._step = tf.function(step, input_signature=[shapes, labels], autograph=False)
        self._logits, self._calibrate = (
            tf.function(partial(call, training=mode), input_signature=[shapes], autograph=False)
            for mode in (False, True)
        )
        self._normalises = any(variable.name == "moving_mean" for variable in model.variables)

    def reset(self, rng: np.random.Generator, learning_rate: float) -> None:
        """Forget all training, and draw what Keras's default initialisers would."""
        for variable, value in self._start:
            variable.assign(drawn(variable.name, value, rng).astype(variable.dtype))
        self._optimiser.learning_rate = learning_rate

    def epoch(
        self, inputs: Sequence[Any], y: Any, rng: np.random.Generator, batch_size: int
    ) -> float:
        """One pass over the rows in random order. Returns the mean loss.

        Batch normalisation then sees one large batch, so with a momentum of 0 its statistics
        are those of the final weights. A moving average lags far behind in a short training.
        """
        parts = batches(len(y), batch_size, rng)
        losses = [self._step([x[rows] for x in inputs], y[rows].astype("f4")) for rows in parts]
        loss = mean_loss(losses, parts)
        if self._normalises:
            self._calibrate([x[np.concatenate(parts)[:_LARGE_BATCH]] for x in inputs])
        return loss

    def logits(self, inputs: Sequence[Any]) -> Any:
        """The model's output for each row."""
        starts = range(0, len(inputs[0]), _LARGE_BATCH)
        parts = [self._logits([x[at : at + _LARGE_BATCH] for x in inputs]) for at in starts]
        return np.concatenate(parts).astype(float)


@lru_cache(maxsize=16)
def trainer(build: Callable[..., Any], *shape: Hashable) -> Trainer:
    """The process's one `Trainer` for the model ``build(*shape)``. It is not for threads."""
    return Trainer(build(*shape))


class NetworkClassifier(TwoClasses, ByProbability, ClassifierMixin, BaseEstimator):
    """A subclass leaves ``weights_`` when it is fitted, and has ``_trainer`` and ``_inputs``."""

    weights_: list[Any]

    def _trainer(self) -> Trainer:
        raise NotImplementedError

    def _inputs(self, X: Any) -> list[Any]:
        raise NotImplementedError

    def predict_proba(self, X: Any) -> Any:
        """The probability of each class."""
        check_is_fitted(self, "weights_")
        network = self._trainer()
        network.model.set_weights(self.weights_)
        second = expit(network.logits(self._inputs(X)))
        return np.c_[1 - second, second]
