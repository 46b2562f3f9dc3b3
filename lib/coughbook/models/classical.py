"""scikit-learn's KNN, SVM and MLP, made safe for small datasets and the corners of a search."""

import warnings
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.neighbors import KNeighborsClassifier
from sklearn.neural_network import MLPClassifier
from sklearn.svm import SVC
from sklearn.utils.validation import check_is_fitted, validate_data

from coughbook.models.base import ByProbability


@dataclass(eq=False, repr=False)
class NearestNeighbours(ByProbability, ClassifierMixin, BaseEstimator):
    """A vote among the ``k`` nearest training rows, or among all if there are fewer.

    With ``weighted``, a vote counts by the inverse of its squared distance.
    """

    k: int = 1
    _: KW_ONLY
    metric: str = "euclidean"
    weighted: bool = False

    def fit(self, X: Any, y: Any) -> Self:
        """Remember the training rows."""
        X, y = validate_data(self, X, y)
        self.model_ = KNeighborsClassifier(
            min(self.k, len(X)),
            metric=self.metric,
            weights=_inverse_square if self.weighted else "uniform",
            algorithm="brute",
        ).fit(X, y)
        self.classes_ = self.model_.classes_
        return self

    def predict_proba(self, X: Any) -> Any:
        """Each class's share of the vote."""
        check_is_fitted(self)
        return self.model_.predict_proba(validate_data(self, X, reset=False))


def _inverse_square(distances: Any) -> Any:
    return 1 / np.maximum(distances, 1e-12) ** 2


class BoundedSVC(SVC):
    """An SVC for which stopping at ``max_iter`` is an accepted outcome, not a warning.

    A polynomial kernel with a large C can take hours to converge. A search scores such a
    candidate as it stands at the limit. ``fit_status_`` is 1 when that happened.
    """

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Self:
        """Fit as ``SVC`` does."""
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            return super().fit(X, y, sample_weight)


class BoundedMLP(MLPClassifier):
    """An MLP for which stopping at ``max_iter`` is an accepted outcome, not a warning."""

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Self:
        """Fit as ``MLPClassifier`` does."""
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            return super().fit(X, y, sample_weight)
