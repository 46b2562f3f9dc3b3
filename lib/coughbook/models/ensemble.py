"""The mean of a DNN, an LSTM and an RBF network, and a search for its features and sizes."""

import math
from dataclasses import KW_ONLY, dataclass
from time import perf_counter
from typing import Any, Self

import joblib
import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin, clone
from sklearn.model_selection import check_cv
from sklearn.utils.validation import check_is_fitted, validate_data

from coughbook import search
from coughbook.cache import cached, digest
from coughbook.errors import unknown
from coughbook.files import cache_root
from coughbook.loaded_code import code_digest
from coughbook.models import small_networks
from coughbook.models.base import ByProbability, TwoClasses

MEMBERS = ("dnn", "lstm", "rbf")
ORDERS = ("listed", "reversed", "shuffled")
_GENES = {  # after the features' indices
    "weight": (0.01, 0.99),
    "lstm_epochs": (50, 100),
    "rbf_epochs": (50, 100),
    "dnn_hidden": (5, 255),
    "lstm_hidden": (5, 255),
}


@dataclass(eq=False, repr=False)
class DeepEnsemble(TwoClasses, ByProbability, ClassifierMixin, BaseEstimator):
    """The mean probability of its ``members``, each with one hidden layer and a softmax.

    The DNN's units are sigmoids, the LSTM reads a row as one time step, and the RBF network's
    Gaussians have trainable centres and widths. They see the columns ``features``, or all. Those
    are weighted as w F + (1 − w) F, which is F, or with ``weighting="scaled"`` as w F. Each member
    trains for ``epoch_share`` of its epochs. Fitted: ``weights_``, by member.
    """

    members: tuple[str, ...] = MEMBERS
    _: KW_ONLY
    features: tuple[int, ...] | None = None
    weight: float = 0.5
    weighting: str = "printed"
    dnn_hidden: int = 130
    lstm_hidden: int = 130
    rbf_hidden: int = 20
    dnn_epochs: int = 75
    lstm_epochs: int = 75
    rbf_epochs: int = 75
    epoch_share: float = 1.0
    learning_rate: float = 0.01
    random_state: int | None = None

    def fit(self, X: Any, y: Any) -> Self:
        """Train each member from fresh weights."""
        X, y = validate_data(self, X, y, dtype=np.float64)
        X, y, self.weights_ = self._weighted(X), self._encode(y), {}
        streams = np.random.default_rng(self.random_state).spawn(len(MEMBERS))
        for kind in self.members:
            if kind not in MEMBERS:
                raise unknown("member", kind, MEMBERS)
            rng = streams[MEMBERS.index(kind)]
            start = small_networks.initial_weights(kind, X, getattr(self, f"{kind}_hidden"), rng)
            epochs = math.ceil(self.epoch_share * getattr(self, f"{kind}_epochs"))
            orders = rng.permuted(np.tile(np.arange(len(y)), (epochs, 1)), axis=1)
            self.weights_[kind] = small_networks.train(
                kind, start, X, y, orders, self.learning_rate
            )
        return self

    def predict_proba(self, X: Any) -> Any:
        """The mean of the members' probabilities."""
        check_is_fitted(self)
        X = self._weighted(validate_data(self, X, dtype=np.float64, reset=False))
        second = np.mean(
            [small_networks.probabilities(*each, X) for each in self.weights_.items()], 0
        )
        return np.c_[1 - second, second]

    def _weighted(self, X: Any) -> Any:
        if self.weighting not in ("printed", "scaled"):
            raise unknown("weighting", self.weighting, ("printed", "scaled"))
        F, w = X if self.features is None else X[:, list(self.features)], self.weight
        return (w * F if self.weighting == "scaled" else w * F + (1 - w) * F).astype(np.float32)


@dataclass(eq=False, repr=False)
class OptimisedEnsemble(TwoClasses, ByProbability, ClassifierMixin, BaseEstimator):
    """A `DeepEnsemble` whose chromosome is found by one of `minimize`'s methods.

    The genes are ``selected`` column indices, which may repeat, the weight, the epochs of the LSTM
    and the RBF network, and the hidden sizes of the DNN and the LSTM. The ``cost`` is the
    ``error`` rate or the ``inverse`` of the accuracy, on the first fold of ``cv``. The indices
    count the columns in the ``order`` listed, reversed or shuffled. No chromosome is trained
    twice, and a finished search with a ``random_state`` is cached.

    Fitted: ``best_estimator_``, trained on all rows; ``history_``, the least error rate after each
    iteration; ``costs_``, of every try; ``trained_``, how many ensembles the search trained;
    ``seconds_``, its time when it first ran, without compiling.
    """

    estimator: DeepEnsemble
    _: KW_ONLY
    method: str = "mcmbo"
    options: dict[str, Any] | None = None
    selected: int = 10
    population: int = 10
    iterations: int = 25
    cost: str = "error"
    order: str = "listed"
    cv: Any = 4
    random_state: int | None = None

    def fit(self, X: Any, y: Any) -> Self:
        """Search, then train the best ensemble."""
        if self.cost not in ("error", "inverse"):
            raise unknown("cost", self.cost, ("error", "inverse"))
        if self.order not in ORDERS:
            raise unknown("order", self.order, ORDERS)
        X, y = validate_data(self, X, y, dtype=np.float64)
        y = self._encode(y)
        fold = next(iter(check_cv(self.cv, y, classifier=True).split(X, y)))
        settings = {name: v for name, v in self.get_params(deep=False).items() if name != "cv"}
        code = "" if self.random_state is None else code_digest(type(self), settings)
        data = joblib.hash([np.ascontiguousarray(each) for each in (X, y, *fold)])
        key = code and digest(code, data)
        found = cached(cache_root() / "searches", key, lambda: self._search(X, y, *fold))
        self.history_, self.trained_ = found["history"], int(found["trained"])
        self.costs_, self.seconds_ = found["costs"], float(found["seconds"])
        self.best_estimator_ = self._ensemble(self._decode(found["genes"])).fit(X, y)
        return self

    def predict_proba(self, X: Any) -> Any:
        """The best ensemble's probabilities."""
        check_is_fitted(self)
        return self.best_estimator_.predict_proba(validate_data(self, X, reset=False))

    def _decode(self, genes: Any) -> dict[str, Any]:
        indices, (weight, *sizes) = genes[: self.selected], genes[self.selected :]
        whole = np.rint([*indices, *sizes]).astype(int).tolist()
        settings = dict(zip(_GENES, [float(weight), *whole[self.selected :]], strict=True))
        columns = np.arange(self.n_features_in_)[:: -1 if self.order == "reversed" else 1]
        if self.order == "shuffled":  # in the same way for every fit
            columns = np.random.default_rng(0).permutation(columns)
        chosen = [int(columns[index - 1]) for index in sorted(whole[: self.selected])]
        return {"features": tuple(chosen)} | settings

    def _ensemble(self, settings: dict[str, Any]) -> DeepEnsemble:
        return clone(self.estimator).set_params(random_state=self.random_state, **settings)

    def _search(self, X: Any, y: Any, train: Any, validation: Any) -> dict[str, Any]:
        brief = self._ensemble({"features": (0,) * self.selected, "epoch_share": 1e-9})
        brief.fit(X, y)  # compiles
        began, accuracies, costs = perf_counter(), dict[str, float](), []
        least = 0.5 / len(validation)  # keeps the inverse finite

        def cost(genes: Any) -> float:
            settings = self._decode(genes)
            key = repr(settings | ({"weight": 0} if self.estimator.weighting == "printed" else {}))
            if key not in accuracies:
                model = self._ensemble(settings).fit(X[train], y[train])
                accuracies[key] = np.mean(model.predict(X[validation]) == y[validation])
            right = accuracies[key]
            costs.append(1 - right if self.cost == "error" else 1 / max(right, least))
            return costs[-1]

        low, high = np.array([(1, X.shape[1])] * self.selected + list(_GENES.values())).T
        found = search.minimize(
            cost,
            low,
            high,
            method=self.method,
            population=self.population,
            iterations=self.iterations,
            seed=self.random_state,
            **self.options or {},
        )
        return {
            "genes": found.x,
            "history": found.history if self.cost == "error" else 1 - 1 / found.history,
            "costs": np.array(costs),
            "trained": len(accuracies),
            "seconds": perf_counter() - began,
        }
