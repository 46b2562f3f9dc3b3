"""A short way to the answers of scikit-learn's bagged and boosted trees, for a search.

On a few hundred rows, making and checking an object for each tree takes longer than growing it.
Here one tree is grown again and again, from the same random numbers.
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


def answers(model: Any, X: Any, y: Any, unseen: Any, notes: dict[Any, Any]) -> Any:
    """``fit(X, y).predict(unseen)`` of any model. Trials on the same rows share their ``notes``."""
    is_committee = type(model) in (BaggingClassifier, AdaBoostClassifier)
    if not (is_committee and _is_plain(model, X, y, unseen)):
        return clone(model).fit(X, y).predict(unseen)
    classes, codes = np.unique(y, return_inverse=True)
    rows = np.asarray(X, "f4"), codes, np.asarray(unseen, "f4")
    is_bagged = type(model) is BaggingClassifier
    return classes[_bagged(model, *rows, notes) if is_bagged else _boosted(model, *rows)]


def _bagged(model: Any, X: Any, y: Any, unseen: Any, notes: dict[Any, Any]) -> Any:
    """A smaller committee is the first members of a larger one, so no tree is grown twice."""
    size, grow, chance = model.n_estimators, _Grower(model.estimator), np.random.RandomState()
    votes = notes.setdefault((repr(model.estimator.get_params()), model.random_state), [])
    for seed in _seeds(model)[len(votes) :]:
        chance.seed(seed)
        own = chance.randint(_SEEDS)
        chance.seed(seed)
        sample_without_replacement(X.shape[1], X.shape[1], random_state=chance)  # all columns
        times = np.bincount(chance.randint(0, len(y), len(y)), minlength=len(y))
        votes.append(grow(X, y, times, own).predict(unseen))
    return (sum(votes[:size]) / size).argmax(axis=1)


def _boosted(model: Any, X: Any, y: Any, unseen: Any) -> Any:
    """Zhu et al.'s SAMME, for two classes."""
    grow, weights, margin = _Grower(model.estimator), np.ones(len(y)), np.zeros(len(unseen))
    for seed in _seeds(model):
        weights = np.maximum(weights / weights.sum(), np.finfo(float).eps)
        tree = grow(X, y, weights, seed)
        is_wrong = tree.predict(X).argmax(axis=1) != y
        error = (is_wrong * weights).sum() / weights.sum()
        if not error < 0.5:
            break
        say = model.learning_rate * np.log((1 - error) / error) if error else 1.0
        margin += np.where(tree.predict(unseen).argmax(axis=1), say, -say)
        if not error:
            break
        weights = np.exp(np.log(weights) + say * is_wrong)
    return (margin > 0).astype(int)


def _seeds(model: Any) -> Any:
    return check_random_state(model.random_state).randint(_SEEDS, size=model.n_estimators)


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
