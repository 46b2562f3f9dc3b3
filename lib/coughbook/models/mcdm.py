"""Multi-criteria decision making: the best of ten classifiers by entropy weights and TOPSIS."""

import warnings
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from scipy.special import entr
from sklearn import ensemble
from sklearn.base import BaseEstimator, ClassifierMixin, clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import check_cv
from sklearn.neural_network import MLPClassifier
from sklearn.svm import SVC
from sklearn.utils.validation import check_is_fitted, validate_data

from coughbook.backend import xgboost
from coughbook.models.base import ByMargin, TwoClasses
from coughbook.models.classical import NearestNeighbours

STRATEGIES = ("plain", "smote", "smote, tuned")
_GAINS = np.array([True] * 6 + [False] * 2)  # the two error rates are costs


def closeness(matrix: Any, gains: Any) -> Any:
    """TOPSIS: each row's distance from the worst, over that plus its distance from the best.

    A row is an alternative and a column a criterion, to be high where ``gains`` and else low. A
    column weighs 1 less the entropy of its values, once those are scaled to [0, 1] with 1 the best.
    """
    spread = np.ptp(matrix, axis=0)
    if not spread.any():
        return np.full(len(matrix), 0.5)
    matrix, gains = matrix[:, spread > 0], np.asarray(gains)[spread > 0]
    scaled = np.where(gains, matrix - matrix.min(axis=0), matrix.max(axis=0) - matrix)
    weights = 1 - entr(scaled / scaled.sum(axis=0)).sum(axis=0) / np.log(len(matrix))
    V = np.where(gains, 1, -1) * weights * matrix / np.linalg.norm(matrix, axis=0)
    best, worst = (np.linalg.norm(V - end, axis=1) for end in (V.max(axis=0), V.min(axis=0)))
    return worst / (best + worst)


def _criteria(y: Any, margin: Any) -> list[float]:
    tn, fp, fn, tp = np.bincount(2 * y + (margin > 0), minlength=4)
    recall, specificity = tp / (tp + fn), tn / (tn + fp)
    scores = (tp + tn) / len(y), roc_auc_score(y, margin), tp / max(tp + fp, 1), recall, specificity
    return [*scores, 2 * tp / (2 * tp + fp + fn), 1 - specificity, 1 - recall]


def _margin(model: Any, X: Any) -> Any:
    if hasattr(model, "predict_proba"):
        return model.predict_proba(X)[:, 1] - 0.5
    return model.decision_function(X)


@dataclass(eq=False, repr=False)
class MCDM(TwoClasses, ByMargin, ClassifierMixin, BaseEstimator):
    """Train ten classifiers plain, with SMOTE and tuned, and keep the best on a validation part.

    They are judged on the first fold of ``cv`` by accuracy, AUC, precision, recall, specificity,
    F1 and the two error rates. Tuning tries one other value of one setting, and keeps the higher
    AUC. The winner has the highest mean closeness over the strategies, and is fitted on all rows
    in its best one. ``size`` is the number of trees, and the MLP's epochs. Fitted: ``closeness_``,
    ``best_estimator_``.
    """

    size: int = 100
    _: KW_ONLY
    cv: Any = 4
    random_state: int | None = None

    def _candidates(self) -> dict[str, tuple[Any, dict[str, Any]]]:
        n, seed, leaves = self.size, {"random_state": self.random_state}, {"min_samples_leaf": 5}
        adaboost = ensemble.AdaBoostClassifier(n_estimators=n, **seed)
        extreme = xgboost().XGBClassifier(n_estimators=n, n_jobs=1, **seed)
        gradient = ensemble.GradientBoostingClassifier(n_estimators=n, **seed)
        return {
            "extra trees": (ensemble.ExtraTreesClassifier(n, **seed), leaves),
            "svm": (SVC(), {"C": 10}),
            "forest": (ensemble.RandomForestClassifier(n, **seed), leaves),
            "adaboost": (adaboost, {"learning_rate": 0.3}),
            "mlp": (MLPClassifier(max_iter=n, **seed), {"alpha": 1.0}),
            "xgboost": (extreme, {"max_depth": 2}),
            "gboost": (gradient, {"max_depth": 1}),
            "regression": (LogisticRegression(), {"C": 0.05}),
            "knn": (NearestNeighbours(5), {"k": 15}),
            "hgboost": (ensemble.HistGradientBoostingClassifier(max_iter=n, **seed), leaves),
        }

    def _fitted(self, model: Any, X: Any, y: Any, strategy: str) -> Any:
        from imblearn.over_sampling import SMOTE

        if strategy != "plain" and (rare := int(np.bincount(y).min())) > 1:
            smote = SMOTE(k_neighbors=min(5, rare - 1), random_state=self.random_state)
            X, y = smote.fit_resample(X, y)
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            return clone(model).fit(X, y)

    def fit(self, X: Any, y: Any) -> Self:
        """Judge the classifiers, then fit the winner."""
        X, y = validate_data(self, X, y)
        y = self._encode(y)
        train, validation = next(iter(check_cv(self.cv, y, classifier=True).split(X, y)))

        def judged(model: Any, strategy: str) -> tuple[Any, list[float]]:
            fitted = self._fitted(model, X[train], y[train], strategy)
            return model, _criteria(y[validation], _margin(fitted, X[validation]))

        tried: dict[str, dict[str, tuple[Any, list[float]]]] = {name: {} for name in STRATEGIES}
        for name, (model, other) in self._candidates().items():
            for strategy in STRATEGIES[:2]:
                tried[strategy][name] = judged(model, strategy)
            both = tried["smote"][name], judged(clone(model).set_params(**other), "smote")
            tried["smote, tuned"][name] = max(both, key=lambda each: each[1][1])
        self.closeness_ = pd.DataFrame(
            {
                strategy: closeness(np.array([scores for _, scores in rows.values()]), _GAINS)
                for strategy, rows in tried.items()
            },
            index=list(tried["plain"]),
        )
        winner = self.closeness_.mean(axis=1).idxmax()
        strategy = self.closeness_.loc[winner].idxmax()
        self.best_estimator_ = self._fitted(tried[strategy][winner][0], X, y, strategy)
        return self

    def decision_function(self, X: Any) -> Any:
        """The winner's margin, or its probability less a half."""
        check_is_fitted(self)
        return _margin(self.best_estimator_, validate_data(self, X, reset=False))
