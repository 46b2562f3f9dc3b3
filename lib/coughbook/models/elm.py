"""Extreme learning machines: a random sigmoid layer, and output weights by least squares.

A hidden layer of L units on n features is one vector of (n + 1) L numbers: the L weights of each
feature in turn, in [−1, 1], then the L biases, in [0, 1]. That vector is a swarm's particle.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin, clone
from sklearn.utils.validation import check_is_fitted, validate_data

from coughbook.errors import CoughbookError, unknown
from coughbook.models.base import ByMargin, TwoClasses
from coughbook.models.kernels.arithmetic import sigmoid_in_place
from coughbook.models.kernels.least_squares import least_squares
from coughbook.parallel import one_thread
from coughbook.search import Minimum, minimize
from coughbook.search.tuning import Search

_AT_ONCE = 2**17  # hidden outputs in one pass: more would fall out of the processor's cache


def layer_bounds(features: int, hidden: int) -> tuple[Any, Any]:
    """The least and the greatest value of each number in a layer."""
    return np.repeat([-1.0] * features + [0.0], hidden), np.ones((features + 1) * hidden)


def hidden_outputs(layers: Any, X: Any) -> Any:
    """H for each of the ``layers``, as (layers, rows, hidden units)."""
    weights = layers.reshape(len(layers), X.shape[1] + 1, -1)
    H = np.c_[X, np.ones(len(X))] @ weights  # the ones take the biases
    sigmoid_in_place(H.reshape(-1))
    return H


def fitness(layers: Any, X: Any, y: Any, fold: Any = None, *, error: str = "rmse") -> Any:
    """The error of the ELM that each row of ``layers`` makes, for labels of 0 and 1.

    It is fitted and scored on all rows, or on the two sides of a (training, scored) ``fold``.
    ``rmse`` is taken over two outputs, one for each class, with targets of ±1. ``rate`` is the
    share of wrong answers.
    """
    if error not in ("rmse", "rate"):
        raise unknown("error", error, ("rmse", "rate"))
    size = len(X) if fold is None else len(fold[0])
    if fold is not None:
        X, y = X[np.concatenate(fold)], y[np.concatenate(fold)]
    target, scored = 2.0 * y - 1, slice(0 if fold is None else size, None)
    step = max(1, _AT_ONCE * (X.shape[1] + 1) // (len(X) * layers.shape[1]))
    outputs = []
    for start in range(0, len(layers), step):
        H = hidden_outputs(layers[start : start + step], X)
        outputs.append(H[:, scored] @ least_squares(H[:, :size], target[:size])[..., None])
    output = np.concatenate(outputs)[..., 0]
    if error == "rate":
        return np.mean((output > 0) != y[scored], axis=1)
    return np.sqrt(2 * np.mean((output - target[scored]) ** 2, axis=1))


@dataclass(eq=False, repr=False)
class ELM(TwoClasses, ByMargin, ClassifierMixin, BaseEstimator):
    """Huang's extreme learning machine with ``hidden`` sigmoid units. Scale its input to ±1.

    ``layer`` replaces the random hidden layer. Fitted: ``layer_`` and ``output_weights_``.
    """

    hidden: int = 100
    _: KW_ONLY
    layer: Any = None
    random_state: int | None = None

    def fit(self, X: Any, y: Any) -> Self:
        """Choose the hidden layer, then solve for the output weights."""
        X, y = validate_data(self, X, y, dtype=np.float64)
        if self.hidden < 1:
            raise CoughbookError(f"hidden must be at least 1, not {self.hidden}.")
        y = self._encode(y)  # as 0 and 1
        self.layer_ = self._layer(X, y)  # random, or the best of a swarm
        H, T = hidden_outputs(self.layer_[None], X), 2.0 * y - 1
        [self.output_weights_] = least_squares(H, T)  # β = H⁺ T
        return self

    def _layer(self, X: Any, y: Any) -> Any:
        low, high = layer_bounds(X.shape[1], self.hidden)
        if self.layer is None:
            return np.random.default_rng(self.random_state).uniform(low, high)
        if np.shape(self.layer) != low.shape:
            raise CoughbookError(f"layer must have shape {low.shape}, not {np.shape(self.layer)}.")
        return np.asarray(self.layer, dtype=float)

    def decision_function(self, X: Any) -> Any:
        """The output for the second class, which was fitted to ±1."""
        check_is_fitted(self)
        X = validate_data(self, X, dtype=np.float64, reset=False)
        return hidden_outputs(self.layer_[None], X)[0] @ self.output_weights_


@dataclass(eq=False, repr=False)
class PSOELM(ELM):
    """An ELM whose hidden layer is the one with the least training error that a swarm finds.

    With more hidden units than rows, every layer fits exactly and its error is rounding noise.
    So an error under ``floor`` counts as zero, and of equal errors the first wins: the layer of
    the plain `ELM` with the same ``random_state``. Nothing can beat zero, so with
    ``stop_at_zero`` the search ends there, with the same result. ``history_`` is the least
    error after each iteration. The other settings are those of `particle_swarm`.
    """

    _: KW_ONLY
    particles: int = 50
    iterations: int = 100
    inertia: float = 0.7289
    cognitive: float = 1.496
    social: float = 1.496
    max_velocity: float = 2.0
    floor: float = 1e-8
    stop_at_zero: bool = True

    def fit(self, X: Any, y: Any) -> Self:
        """Search, then solve. On such small matrices, threads would only wait for each other."""
        with one_thread():
            return super().fit(X, y)

    def _layer(self, X: Any, y: Any) -> Any:
        if self.layer is not None:
            return super()._layer(X, y)
        found = self.swarm(X, y)
        self.history_ = found.history
        return found.x

    def swarm(self, X: Any, y: Any, folds: Sequence[Any] = (None,), error: str = "rmse") -> Minimum:
        """Search for the layer with the least mean error over ``folds``."""

        is_new = self.stop_at_zero

        def cost(layers: Any) -> Any:
            errors = np.mean([fitness(layers, X, y, fold, error=error) for fold in folds], axis=0)
            return np.where(errors < self.floor, 0, errors)

        def until_zero(layers: Any) -> Any:
            """If the first particle fits exactly, it wins whatever the others do."""
            nonlocal is_new
            is_first, is_new = is_new, False
            return np.zeros(len(layers)) if is_first and not cost(layers[:1])[0] else cost(layers)

        with one_thread():
            return minimize(
                until_zero,
                *layer_bounds(X.shape[1], self.hidden),
                population=self.particles,
                iterations=self.iterations,
                vectorised=True,
                enough=0 if self.stop_at_zero else -np.inf,
                seed=self.random_state,
                inertia=self.inertia,
                cognitive=self.cognitive,
                social=self.social,
                max_velocity=self.max_velocity,
            )


@dataclass(eq=False, repr=False)
class SwarmSearchCV(Search):
    """A `PSOELM` whose swarm is guided by the ``error`` on the validation rows of ``cv``.

    One swarm runs for each of ``sizes``, and the most accurate on those rows wins.
    """

    estimator: PSOELM
    sizes: Sequence[int] = (100,)
    _: KW_ONLY
    error: str = "rmse"
    cv: Any = 3
    refit: bool = True

    def _search(self, X: Any, y: Any, folds: list[Any]) -> list[tuple[dict[str, Any], float]]:
        X, y = np.asarray(X, dtype=float), np.unique(y, return_inverse=True)[1]
        tried = []
        for hidden in self.sizes:
            layer = clone(self.estimator).set_params(hidden=hidden).swarm(X, y, folds, self.error).x
            wrong = [fitness(layer[None], X, y, fold, error="rate")[0] for fold in folds]
            accuracy = 1 - np.average(wrong, weights=[len(scored) for _, scored in folds])
            tried.append(({"hidden": hidden, "layer": layer}, accuracy))
        return tried
