"""Searches that choose a model's settings by cross-validation, and answer with the best."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
from sklearn import config_context
from sklearn.base import BaseEstimator, ClassifierMixin, MetaEstimatorMixin, clone
from sklearn.model_selection import check_cv, cross_val_score
from sklearn.utils.metaestimators import available_if
from sklearn.utils.validation import check_is_fitted

with warnings.catch_warnings():  # in a notebook, Optuna's import asks for widgets that we never use
    warnings.filterwarnings("ignore", "IProgress not found")
    import optuna
    from optuna.distributions import BaseDistribution, FloatDistribution, IntDistribution

__all__ = ["BaseDistribution", "FloatDistribution", "IntDistribution"]  # imported quietly


class Search(MetaEstimatorMixin, ClassifierMixin, BaseEstimator):
    """A subclass has the parameters ``estimator``, ``cv`` and ``refit``, and a ``_search``.

    Fitted attributes: ``best_params_``, ``best_score_``, ``trial_scores_`` and, with ``refit``,
    ``best_estimator_``. Of equal scores, the first wins.
    """

    __metadata_request__fit = {"groups": True}  # noqa: RUF012

    estimator: Any
    cv: Any
    refit: bool

    def _search(self, X: Any, y: Any, folds: list[Any]) -> list[tuple[dict[str, Any], float]]:
        """The settings tried, each with its accuracy over all the folds' validation rows."""
        raise NotImplementedError

    def fit(self, X: Any, y: Any, groups: Any = None) -> Self:
        """Run the search; ``groups`` goes to the splitter."""
        splitter = check_cv(self.cv, y, classifier=True)
        folds = list(splitter.split(X, y) if groups is None else splitter.split(X, y, groups))
        tried = self._search(X, y, folds)
        self.trial_scores_ = np.array([score for _, score in tried])
        self.best_params_, self.best_score_ = tried[int(self.trial_scores_.round(12).argmax())]
        self.classes_ = np.unique(y)
        if self.refit:
            self.best_estimator_ = clone(self.estimator).set_params(**self.best_params_).fit(X, y)
        return self

    def _best(self) -> Any:
        check_is_fitted(self, "best_estimator_")
        return self.best_estimator_

    def predict(self, X: Any) -> Any:
        """The best estimator's labels."""
        return self._best().predict(X)

    @available_if(lambda self: hasattr(self.estimator, "predict_proba"))
    def predict_proba(self, X: Any) -> Any:
        """The best estimator's probabilities."""
        return self._best().predict_proba(X)

    @available_if(lambda self: hasattr(self.estimator, "decision_function"))
    def decision_function(self, X: Any) -> Any:
        """The best estimator's margins."""
        return self._best().decision_function(X)


@dataclass(eq=False, repr=False)
class BayesSearchCV(Search):
    """Pick the settings with the best cross-validated accuracy, then refit with them.

    It uses Optuna's tree-structured Parzen estimator. The first trial is the estimator as given, so
    the search never ends below it on the validation folds. The first third of the trials are random
    draws from ``space``, which maps parameter names to Optuna distributions. Every trial uses the
    same folds.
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
