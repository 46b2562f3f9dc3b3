"""scikit-learn's bagged and boosted trees, with a short way to the answers that a search needs.

On a few hundred rows, making and checking an object for each tree takes longer than growing it.
``trial`` gives the answers of ``fit`` and ``predict`` from one tree that is grown again and again.
"""

from typing import Any

import numpy as np
from sklearn import config_context
from sklearn.base import clone
from sklearn.ensemble import AdaBoostClassifier, BaggingClassifier
from sklearn.tree import DecisionTreeClassifier
from sklearn.utils import check_random_state
from sklearn.utils.random import sample_without_replacement

_SEEDS = 2**31 - 1


class BaggedTrees(BaggingClassifier):
    """A ``BaggingClassifier`` with a `trial`."""

    def trial(self, X: Any, y: Any, unseen: Any, notes: dict[Any, Any]) -> Any:
        """``fit(X, y).predict(unseen)``. ``notes`` is what earlier trials on these rows left.

        A smaller committee is the first members of a larger one, so no tree is grown twice.
        """
        if not _is_plain(self, X, y, unseen):
            return clone(self).fit(X, y).predict(unseen)
        classes, y = np.unique(y, return_inverse=True)
        X, unseen, grow = np.asarray(X, "f4"), np.asarray(unseen, "f4"), _Grower(self.estimator)
        votes = notes.setdefault((repr(self.estimator.get_params()), self.random_state), [])
        seeds = check_random_state(self.random_state).randint(_SEEDS, size=self.n_estimators)
        chance = np.random.RandomState()
        for seed in seeds[len(votes) :]:
            chance.seed(seed)
            own = chance.randint(_SEEDS)
            chance.seed(seed)
            sample_without_replacement(X.shape[1], X.shape[1], random_state=chance)  # all columns
            times = np.bincount(chance.randint(0, len(y), len(y)), minlength=len(y))
            votes.append(grow(X, y, times, own).predict(unseen))
        return classes[(sum(votes[: self.n_estimators]) / self.n_estimators).argmax(axis=1)]


class BoostedTrees(AdaBoostClassifier):
    """An ``AdaBoostClassifier`` with a `trial`."""

    def trial(self, X: Any, y: Any, unseen: Any, notes: dict[Any, Any]) -> Any:
        """``fit(X, y).predict(unseen)``, by Zhu et al.'s SAMME for two classes."""
        if not _is_plain(self, X, y, unseen):
            return clone(self).fit(X, y).predict(unseen)
        classes, codes = np.unique(y, return_inverse=True)
        rows, others, grow = np.asarray(X, "f4"), np.asarray(unseen, "f4"), _Grower(self.estimator)
        weights, margin = np.ones(len(y)), np.zeros(len(unseen))
        for seed in check_random_state(self.random_state).randint(_SEEDS, size=self.n_estimators):
            weights = np.maximum(weights / weights.sum(), np.finfo(float).eps)
            tree = grow(rows, codes, weights, seed)
            is_wrong = tree.predict(rows).argmax(axis=1) != codes
            error = (is_wrong * weights).sum() / weights.sum()
            if not error < 0.5:
                break
            say = self.learning_rate * np.log((1 - error) / error) if error else 1.0
            margin += np.where(tree.predict(others).argmax(axis=1), say, -say)
            if not error:
                break
            weights = np.exp(np.log(weights) + say * is_wrong)
        return classes[(margin > 0).astype(int)]


class _Grower:
    """Fits one copy of a tree time after time, and returns its bare structure."""

    def __init__(self, tree: Any) -> None:
        self._chance = np.random.RandomState()
        self._tree = clone(tree).set_params(random_state=self._chance)

    def __call__(self, X: Any, y: Any, weights: Any, seed: int) -> Any:
        self._chance.seed(seed)
        with config_context(assume_finite=True, skip_parameter_validation=True):
            return self._tree.fit(X, y, sample_weight=weights, check_input=False).tree_


def _is_plain(model: Any, X: Any, y: Any, unseen: Any) -> bool:
    """Whether the short way applies: seeded trees, usual settings, two classes and no gaps."""
    given, usual = model.get_params(deep=False), type(model)().get_params()
    own = {"estimator", "n_estimators", "learning_rate", "random_state"}
    return (
        type(model.estimator) is DecisionTreeClassifier
        and isinstance(model.random_state, int | np.integer)
        and all(given[name] == usual[name] for name in given.keys() - own)
        and all(isinstance(each, np.ndarray) and np.isfinite(each).all() for each in (X, unseen))
        and np.unique(y).size == 2
    )
