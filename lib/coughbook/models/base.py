"""What the book's two-class estimators share."""

from typing import Any

import numpy as np
from sklearn.pipeline import Pipeline
from sklearn.utils.multiclass import check_classification_targets

from coughbook.errors import CoughbookError


def classifier_of(fitted: Any) -> Any:
    """What answers for a fitted model: a pipeline's last step, and a search's best estimator."""
    last = fitted[-1] if isinstance(fitted, Pipeline) else fitted
    return getattr(last, "best_estimator_", last)


class TwoClasses:
    """A mixin for a scikit-learn classifier that takes exactly two classes."""

    def _encode(self, y: Any) -> Any:
        """``y`` as 0 and 1. It sets ``classes_``."""
        check_classification_targets(y)
        self.classes_, codes = np.unique(y, return_inverse=True)
        if len(self.classes_) != 2:
            raise CoughbookError(
                f"Only binary classification is supported. y has {len(self.classes_)} class(es)."
            )
        return codes

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()  # type: ignore[misc]
        tags.classifier_tags.multi_class = False
        return tags


class ByProbability:
    """A mixin that answers with the class that ``predict_proba`` favours."""

    def predict(self: Any, X: Any) -> Any:
        """The more probable class."""
        winner = self.predict_proba(X).argmax(axis=1)
        return self.classes_[winner]


class ByMargin:
    """A mixin that answers with the second class where ``decision_function`` is positive."""

    def predict(self: Any, X: Any) -> Any:
        """The class on whose side each row lies."""
        second = self.decision_function(X) > 0
        return self.classes_[second.astype(int)]
