"""Choosing features, as scikit-learn steps: a t-test, ReliefF and CoughFeatureRanker."""

import warnings
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.ensemble import RandomForestClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.feature_selection import SelectorMixin
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import check_cv
from sklearn.neighbors import KNeighborsClassifier
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC
from sklearn.utils.validation import check_is_fitted, validate_data

from coughbook.errors import CoughbookError, unknown

__all__ = ["CRITERIA", "CoughFeatureRanker", "ReliefFRanking", "t_scores"]

CRITERIA = ("auc", "precision", "recall")


def t_scores(X: ArrayLike, y: ArrayLike) -> NDArray[np.float64]:
    """The absolute two-sample t statistic of each column of ``X``, with pooled variance.

    It is a score function for ``SelectKBest``. A constant column scores 0, and one that differs
    only between the labels scores infinity.
    """
    values, positive = np.asarray(X, dtype=float), np.asarray(y) == 1
    first, second = values[positive], values[~positive]
    squares = len(first) * first.var(axis=0) + len(second) * second.var(axis=0)
    error = np.sqrt(squares / max(len(values) - 2, 1) * (1 / len(first) + 1 / len(second)))
    gap = np.abs(first.mean(axis=0) - second.mean(axis=0))
    scores = np.divide(gap, error, out=np.full_like(gap, np.inf), where=error > 0)
    return np.where(np.ptp(values, axis=0) > 0, scores, 0.0)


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


@dataclass(eq=False, repr=False)
class CoughFeatureRanker(SelectorMixin, BaseEstimator):
    """Keep the columns of the ``k`` best features, for labels of two classes.

    The columns named ``NAME:anything`` make the feature ``NAME``; any other column is a feature
    of its own. KNN, an RBF SVM, a forest of ``trees`` and logistic regression are fitted to each
    feature's z-scores, and scored on the validation rows of ``cv``. So the ranker sees only the
    rows that it is fitted on. A feature's merit is its mean over the classifiers and the
    ``criteria``. Precision is 0 when nothing is called positive.

    Fitted: ``scores_``, a row per feature and a column per (classifier, criterion), and
    ``merit_``. Both are sorted with the best feature first.
    """

    k: int = 3
    _: KW_ONLY
    criteria: tuple[str, ...] = CRITERIA
    trees: int = 100
    cv: Any = 3
    random_state: int | None = None

    def fit(self, X: Any, y: Any) -> Self:
        """Score and sort the features."""
        X, y = validate_data(self, X, y, dtype=np.float64)
        classes, y = np.unique(y, return_inverse=True)
        if len(classes) != 2:
            raise CoughbookError(f"The ranker needs two classes; y has {len(classes)} class(es).")
        for name in self.criteria:
            if name not in CRITERIA:
                raise unknown("criterion", name, CRITERIA)
        columns = getattr(self, "feature_names_in_", [f"x{n}" for n in range(X.shape[1])])
        self.feature_of_ = np.array([column.partition(":")[0] for column in columns])
        folds = list(check_cv(self.cv, y, classifier=True).split(X, y))
        scores = pd.DataFrame(
            {
                name: sum(self._score(X[:, self.feature_of_ == name], y, *fold) for fold in folds)
                for name in dict.fromkeys(self.feature_of_.tolist())
            }
        ).T / len(folds)
        used = scores.columns.get_level_values(1).isin(self.criteria)
        self.merit_ = scores.loc[:, used].mean(axis=1).sort_values(ascending=False, kind="stable")
        self.scores_ = scores.loc[self.merit_.index]
        return self

    def _score(self, X: Any, y: Any, train: Any, validation: Any) -> pd.Series:
        Z, positive, found = StandardScaler().fit(X[train]).transform(X), y[validation] == 1, {}
        classifiers = {
            "knn": KNeighborsClassifier(min(5, len(train))),
            "svm": SVC(),
            "rf": RandomForestClassifier(self.trees, random_state=self.random_state),
            "lr": LogisticRegression(),
        }
        for name, classifier in classifiers.items():
            with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
                classifier.fit(Z[train], y[train])
            if hasattr(classifier, "decision_function"):
                margin = classifier.decision_function(Z[validation])
            else:
                margin = classifier.predict_proba(Z[validation])[:, 1] - 0.5
            hits = np.sum(positive & (margin > 0))
            found[name, "auc"] = roc_auc_score(positive, margin)
            found[name, "precision"] = hits / max(np.sum(margin > 0), 1)
            found[name, "recall"] = hits / positive.sum()
        return pd.Series(found)

    def _get_support_mask(self) -> Any:
        check_is_fitted(self)
        return np.isin(self.feature_of_, self.merit_.index[: self.k])
