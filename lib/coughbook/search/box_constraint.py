"""An exhaustive search over an SVM's box constraint and its number of features."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from sklearn.base import clone

from coughbook.search.base import Search


@dataclass(eq=False, repr=False)
class BoxSearchCV(Search):
    """Try each of ``shares`` with each of ``Cs`` for a `PolynomialSVM`, by pooled accuracy.

    It takes one pass over the values of C. Where the solver converges, it finds what
    ``GridSearchCV`` would. Ties go to the fewest features, then to the smallest C.
    """

    estimator: Any
    Cs: Sequence[float]
    _: KW_ONLY
    shares: Sequence[float] = (1.0,)
    cv: Any = 3
    refit: bool = True

    def _search(self, X: Any, y: Any, folds: list[Any]) -> list[tuple[dict[str, Any], float]]:
        X, y, Cs = np.asarray(X, dtype=float), np.asarray(y), sorted(self.Cs)
        tried = []
        for share in sorted(self.shares):
            model, right = clone(self.estimator).set_params(share=share), np.zeros(len(Cs))
            for train, test in folds:
                right += (model.predict_along(X[train], y[train], X[test], Cs) == y[test]).sum(1)
            accuracy = right / sum(len(test) for _, test in folds)
            tried += [({"share": share, "C": C}, a) for C, a in zip(Cs, accuracy, strict=True)]
        return tried
