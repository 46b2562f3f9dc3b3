"""A search that gives a leak away, for checks of nested cross-validation.

Its one feature is a row's number, and a row's label is that number modulo 2.
"""

from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.model_selection import GridSearchCV


class _Memoriser(ClassifierMixin, BaseEstimator):
    """Right on the rows ``met``, which survive cloning, and on three in four of the others."""

    def __init__(self, met: tuple[int, ...] = ()) -> None:
        self.met = met

    def fit(self, X: Any, y: Any) -> Self:
        self.classes_ = np.unique(y)
        return self

    def predict(self, X: Any) -> Any:
        rows = np.asarray(X)[:, 0].astype(int)
        wrong = ~np.isin(rows, self.met) & (rows // 2 % 4 == 0)
        return (rows + wrong) % 2


class MemorisingSearch(GridSearchCV):
    """A grid search whose choice is perfect on every row that took part in it."""

    on_new_rows = 0.75

    def __init__(self) -> None:
        super().__init__(_Memoriser(), {}, cv=2)

    def fit(self, X: Any, y: Any) -> Self:
        """Choose the one candidate, which knows these rows."""
        self.param_grid = {"met": [tuple(np.asarray(X)[:, 0].astype(int).tolist())]}
        return super().fit(X, y)
