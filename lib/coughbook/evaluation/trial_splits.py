"""Splits for what-if experiments: two that flatter a model, and one that starves it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from coughbook.errors import CoughbookError
from coughbook.evaluation.splits import Fold, Holdout, KFold, Rows

FEWEST_GROUPS = 3
"""Of each label in a thinned training part, so that a search can still split it."""


@dataclass(frozen=True)
class ScoredOnTraining(Holdout):
    """A hold-out that is scored on its training rows or, ``with_test``, on all rows. A leak."""

    with_test: bool = False

    def describe(self) -> str:
        """A short name for pages."""
        scored = "all recordings" if self.with_test else "the training set"
        return f"{super().describe()}, scored on {scored}"

    def divide(self, y: Rows, groups: Rows, seed: int) -> list[Fold]:
        """The one (training rows, scored rows)."""
        [(train, _)] = super().divide(y, groups, seed)
        return [(train, np.arange(len(y)) if self.with_test else train)]


@dataclass(frozen=True)
class BestHoldout(Holdout):
    """``tries`` hold-outs, of which `evaluate` keeps the most accurate in each repeat. A leak."""

    tries: int = 10

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.tries < 1:
            raise CoughbookError(f"tries must be at least 1, not {self.tries}.")

    def describe(self) -> str:
        """A short name for pages."""
        return f"the best of {self.tries} × {super().describe()}"

    def divide(self, y: Rows, groups: Rows, seed: int) -> list[Fold]:
        """The (training rows, test rows) of each try."""
        seeds = np.random.SeedSequence(seed).generate_state(self.tries)
        return [Holdout.divide(self, y, groups, int(each))[0] for each in seeds]

    @staticmethod
    def best(predictions: pd.DataFrame) -> pd.DataFrame:
        """The rows of each repeat's most accurate try, the first on a tie, as its only fold."""
        tries = [predictions["repeat"], predictions["fold"]]
        accuracy = (predictions["label"] == predictions["predicted"]).groupby(tries).mean()
        winners = accuracy.groupby(level="repeat").idxmax()
        return predictions[pd.MultiIndex.from_arrays(tries).isin(list(winners))].assign(fold=0)


@dataclass(frozen=True)
class ThinnedFolds(KFold):
    """`KFold` with each training part cut to ``training_rows``. The test parts stay whole.

    The labels keep their shares, as far as `FEWEST_GROUPS` allows. Rows go group by group, so
    fewer rows are fewer people, and a smaller part lies within a larger one.
    """

    training_rows: int = 100

    def describe(self) -> str:
        """A short name for pages."""
        return f"{super().describe()}, trained on {self.training_rows:,} recordings"

    def divide(self, y: Rows, groups: Rows, seed: int) -> list[Fold]:
        """The (training rows, test rows) of each fold."""
        rng, folds = np.random.default_rng(seed), []
        for train, test in super().divide(y, groups, seed):
            member = np.unique(groups[train], return_inverse=True)[1]
            train = train[np.argsort(rng.permutation(member.max() + 1)[member], kind="stable")]
            turn = np.empty(len(train))
            for label in (0, 1):
                own = np.flatnonzero(y[train] == label)
                turn[own] = np.arange(own.size) / own.size
                firsts = np.sort(np.unique(groups[train[own]], return_index=True)[1])
                turn[own[firsts[:FEWEST_GROUPS]]] = -1
            kept = np.argsort(turn, kind="stable")[: self.training_rows]
            folds.append((np.sort(train[kept]), test))
        return folds
