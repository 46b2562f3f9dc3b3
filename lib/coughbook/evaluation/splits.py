"""Ways to divide rows into a training side and a test side.

Every split that is drawn keeps each group on one side, and is stratified by label. To split
by recording, give every row a group of its own. A split's ``fewest`` is how many groups each label
needs.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray
from sklearn.model_selection import BaseCrossValidator, StratifiedGroupKFold, StratifiedKFold

from coughbook.errors import CoughbookError

Rows = NDArray[np.int64]
Fold = tuple[Rows, Rows]


@dataclass(frozen=True)
class Holdout:
    """One split, with the share ``test`` of each label's groups held out."""

    test: float = 0.3
    fewest: ClassVar[int] = 2

    def __post_init__(self) -> None:
        if not 0 < self.test < 1:
            raise CoughbookError(f"The test share must lie between 0 and 1, not {self.test}.")

    def describe(self) -> str:
        """A short name for pages."""
        return f"{100 * (1 - self.test):.0f}/{100 * self.test:.0f}"

    def divide(self, y: Rows, groups: Rows, seed: int) -> list[Fold]:
        """The (training rows, test rows) of each fold."""
        rng = np.random.default_rng(seed)
        member = np.unique(groups, return_inverse=True)[1]
        positive_share = np.bincount(member, y) / np.bincount(member)
        kind = np.where(positive_share % 1, 2, positive_share)  # 2: a group with both labels
        held: list[int] = []
        for pool in (np.flatnonzero(kind == each) for each in range(3)):
            size = min(max(round(self.test * pool.size), 1), pool.size - 1)
            held += rng.permutation(pool)[: max(size, 0)].tolist()
        is_test = np.isin(member, held or [0])
        return [(np.flatnonzero(~is_test), np.flatnonzero(is_test))]


@dataclass(frozen=True)
class KFold:
    """Cross-validation; with ``first_only``, just the first of its folds.

    The folds are alike in their numbers of recordings or, with ``balance="person"``, of groups.
    """

    folds: int = 5
    first_only: bool = False
    balance: str = field(default="recording", kw_only=True)

    def __post_init__(self) -> None:
        if self.folds < 2:
            raise CoughbookError(f"Cross-validation needs at least 2 folds, not {self.folds}.")

    @property
    def fewest(self) -> int:
        """How many groups each label needs."""
        return self.folds

    def describe(self) -> str:
        """A short name for pages."""
        return f"the first of {self.folds} folds" if self.first_only else f"{self.folds}-fold"

    def divide(self, y: Rows, groups: Rows, seed: int) -> list[Fold]:
        """The (training rows, test rows) of each fold."""
        if self.balance == "person":
            _, first, member = np.unique(2 * groups + y, return_index=True, return_inverse=True)
            kept = np.sort(first)
            parts = KFold(self.folds, self.first_only).divide(y[kept], groups[kept], seed)
            tests = (np.isin(first[member], kept[test]) for _, test in parts)
            return [(np.flatnonzero(~test), np.flatnonzero(test)) for test in tests]
        if np.unique(groups).size == len(y):
            found = StratifiedKFold(self.folds, shuffle=True, random_state=seed).split(y, y)
        else:
            splitter = StratifiedGroupKFold(self.folds, shuffle=True, random_state=seed)
            found = splitter.split(y, y, groups)
        folds = [(train, test) for train, test in found if test.size]
        return folds[:1] if self.first_only else folds


@dataclass(frozen=True)
class TrainingFolds:
    """Cross-validation within the training part of ``Holdout(test)``, whose test part is unused."""

    folds: int = 10
    test: float = 0.3
    fewest: ClassVar[int] = 3

    def describe(self) -> str:
        """A short name for pages."""
        return f"{self.folds}-fold within the training part of {Holdout(self.test).describe()}"

    def divide(self, y: Rows, groups: Rows, seed: int) -> list[Fold]:
        """The (training rows, validation rows) of each fold."""
        [(part, _)] = Holdout(self.test).divide(y, groups, seed)
        inner = InnerFolds(self.folds, seed=seed).split(part, y[part], groups[part])
        return [(part[train], part[test]) for train, test in inner]


@dataclass(frozen=True)
class Across:
    """Train on the first ``training_rows`` rows and test on the rest, as from another corpus."""

    training_rows: int
    fewest: ClassVar[int] = 2

    def describe(self) -> str:
        """A short name for pages."""
        if not self.training_rows:
            return "a model trained elsewhere"
        return f"the first {self.training_rows:,} recordings against the rest"

    def divide(self, y: Rows, groups: Rows, seed: int) -> list[Fold]:
        """The one (training rows, test rows)."""
        train, test = np.split(np.arange(len(y)), [self.training_rows])
        if not test.size or np.isin(groups[test], groups[train]).any():
            raise CoughbookError("The test rows must exist, and share no subject with the others.")
        return [(train, test)]


@dataclass(frozen=True)
class Given:
    """The split that a dataset comes with. It alone may have a person on both sides."""

    fewest: ClassVar[int] = 3  # in the training part, which a search splits again

    def describe(self) -> str:
        """A short name for pages."""
        return "the dataset's own split"

    def divide(self, y: Rows, is_test: Rows, seed: int) -> list[Fold]:
        """The one (training rows, test rows). It takes `Recordings.is_test` in place of groups."""
        return [(np.flatnonzero(is_test == 0), np.flatnonzero(is_test))]


Split = Holdout | KFold | TrainingFolds | Across | Given


class InnerFolds(BaseCrossValidator):
    """The ``cv`` of a search: `KFold`, with fewer folds where a label has too few groups.

    It asks scikit-learn's metadata routing for ``groups``. Not every estimator routes them, so
    `evaluate` also sets ``fallback`` to the groups of the rows that it fits on.
    """

    __metadata_request__split = {"groups": True}  # noqa: RUF012

    def __init__(
        self,
        folds: int = 3,
        *,
        first_only: bool = False,
        n_repeats: int = 1,
        seed: int = 0,
        fallback: Any = None,
    ) -> None:
        self.folds = folds
        self.first_only = first_only
        self.n_repeats = n_repeats
        self.seed = seed
        self.fallback = fallback

    def split(self, X: Any, y: Any = None, groups: Any = None) -> Iterator[Fold]:
        """The (training rows, validation rows) of each fold."""
        labels = np.unique(y, return_inverse=True)[1]
        if groups is None:
            groups = np.arange(len(labels)) if self.fallback is None else self.fallback
        groups = np.asarray(groups)
        if len(groups) != len(labels):
            raise CoughbookError(
                f"An inner split got {len(labels)} rows and the subjects of {len(groups)}. Put "
                "steps that add or drop rows inside the search, not before it."
            )
        counts = [np.unique(groups[labels == label]).size for label in (0, 1)]
        if min(counts) < 2:
            raise CoughbookError(
                "An inner split needs at least 2 subjects of each label, but a training part "
                f"has {counts[1]} positive and {counts[0]} negative."
            )
        split = KFold(min(self.folds, *counts), self.first_only)
        for repeat in range(self.n_repeats):
            yield from split.divide(labels, groups, (self.seed + repeat) % 2**32)

    def get_n_splits(self, X: Any = None, y: Any = None, groups: Any = None) -> int:
        """How many folds `split` gives, or at most gives when ``y`` is not known."""
        if y is None:
            return self.n_repeats * (1 if self.first_only else self.folds)
        return sum(1 for _ in self.split(X, y, groups))
