"""A support vector machine with the kernel (x·y + 1)^d, on the first columns of its input."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from coughbook.errors import CoughbookError
from coughbook.models.base import ByMargin, TwoClasses
from coughbook.models.kernels.svm_path import dual_path


@dataclass(eq=False, repr=False)
class PolynomialSVM(TwoClasses, ByMargin, ClassifierMixin, BaseEstimator):
    """The soft-margin classifier with an unscaled polynomial kernel.

    Args:
        degree: d, so 1 is linear, 2 quadratic and 3 cubic.
        C: the box constraint, the price of a training error.
        normalised: divide K(x, y) by √(K(x, x) K(y, y)).
        share: the part of the columns that is used, from the left, and at least one.
        max_iter: where the solver stops. Unscaled cubic kernels can need many millions of steps.
            ``converged_`` is False if it stopped there.
    """

    degree: int = 1
    _: KW_ONLY
    C: float = 1.0
    normalised: bool = False
    share: float = 1.0
    max_iter: int = 1_000_000

    def fit(self, X: Any, y: Any) -> Self:
        """Find the support vectors."""
        X, y = validate_data(self, X, y, dtype=np.float64)
        if self.degree < 1:
            raise CoughbookError(f"degree must be at least 1, not {self.degree}.")
        rising = self.C * np.geomspace(1e-4, 1, 8)  # often far fewer steps than starting at C
        duals, intercepts, self.n_iter_, self.converged_ = dual_path(
            self.kernel(X, X), 2.0 * self._encode(y) - 1, rising, self.max_iter
        )
        used = duals[-1] != 0
        self.vectors_, self.dual_, self.intercept_ = X[used], duals[-1, used], intercepts[-1]
        return self

    def decision_function(self, X: Any) -> Any:
        """The margin; positive for the second class."""
        check_is_fitted(self)
        X = validate_data(self, X, dtype=np.float64, reset=False)
        return self.kernel(X, self.vectors_) @ self.dual_ + self.intercept_

    def kernel(self, A: Any, B: Any) -> Any:
        """K between each row of ``A`` and each row of ``B``."""
        used = max(1, round(self.share * A.shape[1]))
        A, B = A[:, :used], B[:, :used]
        base = A @ B.T + 1
        if self.normalised:
            base /= np.sqrt(np.outer((A**2).sum(axis=1) + 1, (B**2).sum(axis=1) + 1))
        return base**self.degree

    def predict_along(self, X: Any, y: Any, unseen: Any, Cs: Sequence[float]) -> Any:
        """A row for each rising C: what a fit on the arrays ``X, y`` says of ``unseen``.

        The values share the kernel and ``max_iter``, and each starts from the one before.
        """
        classes, codes = np.unique(y, return_inverse=True)
        duals, intercepts, *_ = dual_path(self.kernel(X, X), 2.0 * codes - 1, Cs, self.max_iter)
        return classes[(duals @ self.kernel(X, unseen) + intercepts[:, None] > 0).astype(int)]
