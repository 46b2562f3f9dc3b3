"""ReliefF, as a scikit-learn step that puts the most useful columns first."""

import warnings
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted, validate_data


@dataclass(eq=False, repr=False)
class ReliefFRanking(TransformerMixin, BaseEstimator):
    """Order the columns by Kononenko's (1994) ReliefF weight, so a later step can keep the first.

    A column weighs more the further it sets each row from its ``neighbours`` nearest rows of the
    other label, and the nearer to those of its own. Distances are Manhattan, with each column
    scaled by its range. A label with fewer rows gives as many as it has. Equal weights keep
    their order. Fitted attributes: ``weights_``, and ``order_`` with the best column first.
    """

    neighbours: int = 10

    def fit(self, X: Any, y: Any) -> Self:
        """Weigh the columns."""
        from fast_select import ReliefF  # its import takes a second

        X, y = validate_data(self, X, y, ensure_min_samples=2)
        neighbours = min(self.neighbours, len(X) - 1)
        relief = ReliefF(1, discrete_limit=0, n_neighbors=neighbours, backend="cpu", n_jobs=1)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "n_neighbors .* smallest class size")
            self.weights_ = relief.fit(X, y).feature_importances_.astype(float)
        self.order_ = np.argsort(-self.weights_, kind="stable")
        return self

    def transform(self, X: Any) -> Any:
        """All the columns, in the fitted order."""
        check_is_fitted(self)
        return validate_data(self, X, reset=False)[:, self.order_]

    def get_feature_names_out(self, input_features: Any = None) -> Any:
        """The columns' names, in the fitted order."""
        check_is_fitted(self)
        if input_features is None:
            numbered = [f"x{number}" for number in range(self.n_features_in_)]
            input_features = getattr(self, "feature_names_in_", numbered)
        return np.asarray(input_features, dtype=object)[self.order_]
