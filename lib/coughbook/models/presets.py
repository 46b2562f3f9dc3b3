"""Ten presets of MATLAB's Classification Learner, and the ranges over which each is tuned."""

from dataclasses import dataclass
from typing import Any

from sklearn.ensemble import AdaBoostClassifier, BaggingClassifier
from sklearn.tree import DecisionTreeClassifier

from coughbook.models.classical import BoundedSVC, NearestNeighbours
from coughbook.models.subspace import SubspaceKNN
from coughbook.search.tuning import BaseDistribution, FloatDistribution, IntDistribution


@dataclass(frozen=True)
class Preset:
    """An unfitted classifier and the space that a search explores around it."""

    estimator: Any
    space: dict[str, BaseDistribution]

    def describe_space(self) -> str:
        """The ranges, for a page."""
        ranges: dict[str, Any] = self.space
        return "; ".join(
            f"{name.rpartition('__')[2]} {each.low:g} to {each.high:g}"
            for name, each in ranges.items()
        )


def learner_presets(*, neighbours: int = 10, learners: int = 30) -> dict[str, Preset]:
    """Four KNN, three ensembles and three SVM, for standardised features.

    ``neighbours`` is k for all KNN but the fine one; ``learners`` is the size of an ensemble.
    The SVMs scale P features by √P: (1 + x·y / P)^d and exp(−|x − y|² / P).
    """
    k = IntDistribution(1, 50, log=True)
    size = IntDistribution(10, 100, log=True)

    def knn(count: int, **settings: Any) -> Preset:
        return Preset(NearestNeighbours(count, **settings), {"k": k})

    def svm(**kernel: Any) -> Preset:
        return Preset(
            BoundedSVC(gamma="auto", max_iter=100_000, **kernel),
            {
                "C": FloatDistribution(0.01, 100, log=True),
                "gamma": FloatDistribution(0.001, 1, log=True),
            },
        )

    return {
        "fine-knn": knn(1),
        "medium-knn": knn(neighbours),
        "cosine-knn": knn(neighbours, metric="cosine"),
        "weighted-knn": knn(neighbours, weighted=True),
        "boosted-trees": Preset(
            AdaBoostClassifier(
                DecisionTreeClassifier(max_leaf_nodes=21), n_estimators=learners, learning_rate=0.1
            ),
            {
                "n_estimators": size,
                "learning_rate": FloatDistribution(0.01, 1, log=True),
                "estimator__max_leaf_nodes": IntDistribution(2, 64, log=True),
            },
        ),
        "bagged-trees": Preset(
            BaggingClassifier(DecisionTreeClassifier(), n_estimators=learners),
            {"n_estimators": size, "estimator__min_samples_leaf": IntDistribution(1, 50, log=True)},
        ),
        "subspace-knn": Preset(
            SubspaceKNN(learners, max_features=0.5, k=1),
            {"n_estimators": size, "max_features": FloatDistribution(0.1, 1), "k": k},
        ),
        "quadratic-svm": svm(kernel="poly", degree=2, coef0=1),
        "cubic-svm": svm(kernel="poly", degree=3, coef0=1),
        "gaussian-svm": svm(kernel="rbf"),
    }
