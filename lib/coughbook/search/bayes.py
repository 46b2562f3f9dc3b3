"""Bayesian optimisation of a model's settings, by Optuna's tree-structured Parzen estimator."""

import warnings
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from sklearn import config_context
from sklearn.base import clone
from sklearn.model_selection import cross_val_score

from coughbook.search.base import Search

with warnings.catch_warnings():  # in a notebook, Optuna's import asks for widgets that we never use
    warnings.filterwarnings("ignore", "IProgress not found")
    import optuna
    from optuna.distributions import BaseDistribution, FloatDistribution, IntDistribution

__all__ = ["BaseDistribution", "BayesSearchCV", "FloatDistribution", "IntDistribution"]


@dataclass(eq=False, repr=False)
class BayesSearchCV(Search):
    """Pick the settings with the best cross-validated accuracy, then refit with them.

    The first trial is the estimator as given, so the search never ends below it on the
    validation folds. The first third of the trials are random draws from ``space``, which maps
    parameter names to Optuna distributions. Every trial uses the same folds.
    """

    estimator: Any
    space: Mapping[str, BaseDistribution]
    _: KW_ONLY
    trials: int = 30
    cv: Any = 3
    refit: bool = True
    random_state: int | None = None

    def _search(self, X: Any, y: Any, folds: list[Any]) -> list[tuple[dict[str, Any], float]]:
        known: dict[str, float] = {}

        def accuracy(settings: dict[str, Any]) -> float:
            if repr(settings) not in known:
                model = clone(self.estimator).set_params(**settings)
                with config_context(enable_metadata_routing=False):  # AdaBoost refuses it
                    scores = cross_val_score(model, X, y, cv=folds, error_score="raise")
                known[repr(settings)] = np.average(scores, weights=[len(t) for _, t in folds])
            return known[repr(settings)]

        given = self.estimator.get_params()
        tried = [{name: given[name] for name in self.space}]
        verbosity = optuna.logging.get_verbosity()
        optuna.logging.set_verbosity(optuna.logging.WARNING)
        try:
            sampler = optuna.samplers.TPESampler(
                seed=self.random_state, n_startup_trials=max(1, self.trials // 3)
            )
            study = optuna.create_study(direction="maximize", sampler=sampler)
            for _ in range(self.trials - 1):
                trial = study.ask(dict(self.space))
                tried.append(trial.params)
                study.tell(trial, accuracy(trial.params))
        finally:
            optuna.logging.set_verbosity(verbosity)
        return [(settings, accuracy(settings)) for settings in tried]
