"""A committee of nearest-neighbour classifiers, each on its own random subset of the features."""

from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils import check_random_state
from sklearn.utils.random import sample_without_replacement
from sklearn.utils.validation import check_is_fitted, validate_data

from coughbook.errors import CoughbookError
from coughbook.models.base import ByProbability, TwoClasses
from coughbook.models.kernels.neighbours import subspace_votes


@dataclass(eq=False, repr=False)
class SubspaceKNN(TwoClasses, ByProbability, ClassifierMixin, BaseEstimator):
    """The mean vote of ``n_estimators`` members, each with the share ``max_features`` of features.

    It answers as scikit-learn's ``BaggingClassifier`` of ``k`` nearest neighbours does with
    ``bootstrap=False`` and the same seed, without the cost of an object for each member. Of
    equally near rows the first counts. Fitted: ``rows_``, ``labels_`` and ``subspaces_``.
    """

    n_estimators: int = 30
    _: KW_ONLY
    max_features: float = 0.5
    k: int = 1
    random_state: int | None = None

    def fit(self, X: Any, y: Any) -> Self:
        """Remember the training rows, and draw each member's features."""
        if min(self.n_estimators, self.k) < 1 or not 0 < self.max_features <= 1:
            raise CoughbookError(
                "n_estimators and k must be at least 1, and max_features above 0 and at most 1."
            )
        self.rows_, y = validate_data(self, X, y, dtype=np.float64, copy=True)
        self.labels_ = self._encode(y)
        features = self.rows_.shape[1]
        size = max(1, int(self.max_features * features))
        seeds = check_random_state(self.random_state).randint(2**31 - 1, size=self.n_estimators)
        self.subspaces_ = np.array([_subspace(int(seed), features, size) for seed in seeds])
        return self

    def predict_proba(self, X: Any) -> Any:
        """Each class's share of all the votes."""
        check_is_fitted(self)
        X = validate_data(self, X, dtype=np.float64, reset=False)
        k = min(self.k, len(self.rows_))
        columns, labels = np.array(self.rows_.T, order="C"), self.labels_.astype(np.int64)
        votes = subspace_votes(
            np.array(X, order="C"), columns, labels, np.array(self.subspaces_), k
        )
        share = votes / (k * len(self.subspaces_))
        return np.c_[1 - share, share]


@lru_cache(2**14)  # a search draws the same subspaces for every fold
def _subspace(seed: int, features: int, size: int) -> Any:
    return sample_without_replacement(features, size, random_state=seed)
