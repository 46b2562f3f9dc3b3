"""Classifiers with a model of each label's frames. They answer with the likelier label.

``X`` is a data frame with one column, of arrays of shape (frames, features).
"""

import copy
import logging
import warnings
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.mixture import GaussianMixture
from sklearn.utils.validation import check_is_fitted

from coughbook.models.base import ByMargin, TwoClasses


class _LikelihoodRatio(TwoClasses, ByMargin, ClassifierMixin, BaseEstimator):
    def fit(self, X: Any, y: Any) -> Self:
        """Fit a model to each label's frames."""
        y, sequences = self._encode(y), [np.asarray(each, float) for each in X.iloc[:, 0]]
        by_label = [[sequences[row] for row in np.flatnonzero(y == label)] for label in (0, 1)]
        # a fixed number of rounds of EM is meant
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            self.models_ = self._models(by_label)
        return self

    def _models(self, by_label: list[list[Any]]) -> list[Any]:
        raise NotImplementedError

    def _per_frame(self, model: Any, frames: Any) -> float:
        return model.score(frames)

    def decision_function(self, X: Any) -> Any:
        """The log-likelihood ratio per frame."""
        check_is_fitted(self)
        scores = [
            [self._per_frame(m, np.asarray(f, float)) for m in self.models_] for f in X.iloc[:, 0]
        ]
        return np.diff(scores)[:, 0]


@dataclass(eq=False, repr=False)
class GMMUBM(_LikelihoodRatio):
    """A diagonal Gaussian mixture of all frames, whose means are adapted to each label.

    A component that explains n of a label's frames moves n / (n + ``relevance``) of the way to
    their mean.
    """

    components: int = 16
    _: KW_ONLY
    relevance: float = 16.0
    rounds: int = 20
    random_state: int | None = None

    def _models(self, by_label: list[list[Any]]) -> list[Any]:
        frames, models = [np.concatenate(sequences) for sequences in by_label], []
        background = GaussianMixture(
            min(self.components, sum(map(len, frames))),
            covariance_type="diag",
            reg_covar=1e-3,
            max_iter=self.rounds,
            random_state=self.random_state,
        ).fit(np.concatenate(frames))
        for own in frames:
            model, shares = copy.deepcopy(background), background.predict_proba(own)
            total = shares.T @ own + self.relevance * background.means_
            model.means_ = total / (shares.sum(axis=0)[:, None] + self.relevance)
            models.append(model)
        return models


@dataclass(eq=False, repr=False)
class HiddenMarkov(_LikelihoodRatio):
    """For each label, hmmlearn's fully connected model with a diagonal Gaussian in each state."""

    states: int = 5
    _: KW_ONLY
    rounds: int = 20
    random_state: int | None = None

    def _models(self, by_label: list[list[Any]]) -> list[Any]:
        from hmmlearn.hmm import GaussianHMM

        logging.getLogger("hmmlearn").setLevel(logging.ERROR)  # it remarks on every small dataset
        priors = {"transmat_prior": 1.01, "startprob_prior": 1.01, "means_weight": 1e-6}
        return [
            GaussianHMM(
                min(self.states, sum(map(len, sequences))),
                n_iter=self.rounds,
                random_state=self.random_state,
                **priors,  # so that a state that no frame visits stays defined
            ).fit(np.concatenate(sequences), list(map(len, sequences)))
            for sequences in by_label
        ]

    def _per_frame(self, model: Any, frames: Any) -> float:
        return model.score(frames) / len(frames)
