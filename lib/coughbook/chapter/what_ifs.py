"""What the experiments ``routes``, ``readings`` and ``learning-curve`` try, and how hard."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from coughbook.datasets import Recordings
from coughbook.errors import TooFewError
from coughbook.evaluation import KFold, Protocol, Route
from coughbook.evaluation.learning import FEWEST_SIZES
from coughbook.evaluation.routes import ROUTE_PROTOCOLS
from coughbook.evaluation.trial_splits import FEWEST_GROUPS, ThinnedFolds

CURVE = "learning-curve"
LARGE = 1100
"""A sample of more recordings than this gets fewer repeats, since its splits agree."""


def for_sample(protocol: Protocol, recordings: int) -> Protocol:
    """For a `LARGE` sample, one cross-validation, or enough hold-outs for about 4,000 answers."""
    if recordings <= LARGE:
        return protocol
    share = getattr(protocol.split, "test", None)
    enough = max(2, round(4000 / (share * recordings))) if share else 1
    return replace(protocol, repeats=min(protocol.repeats, enough))


@dataclass(frozen=True)
class Effort:
    """The sizes of those experiments. A claims file lowers them where a fit is costly.

    Attributes:
        recordings: the most of each label that routes and readings use; 0 for all.
        sources: the most of each label that a route makes new sounds from.
        repeats: of a route under ``published`` and ``shuffled``.
        splits: how many ``best-of-splits`` tries.
        one_fold: where a route multiplies the rows, its strict score is that of the first fold.
        reading_repeats: the most repeats of each reading.
        sizes: points on the learning curve.
        curve_repeats: of the folds at each point.
        curve_one_fold: only the first of those folds is scored.
    """

    recordings: int = 0
    sources: int = 150
    repeats: int = 5
    splits: int = 10
    one_fold: bool = False
    reading_repeats: int = 20
    sizes: int = 5
    curve_repeats: int = 3
    curve_one_fold: bool = False

    def on(self, route: Route, protocols: Mapping[str, Protocol], *, whole: bool) -> list[Protocol]:
        """The route's three protocols, with fewer repeats and folds than the headline's.

        On the ``whole`` sample, one that the route leaves as it is stays the headline's own.
        """
        same = whole and not (route.draw or route.sounds or route.blend) and route.estimator is None
        one_fold = self.one_fold and not route.blend  # strict leaves a blend out, so it is cheap
        *leaky, strict = (protocols[name] for name in ROUTE_PROTOCOLS)
        if route.changes or not same:
            leaky = [replace(each, repeats=route.repeats or self.repeats) for each in leaky]
        return [
            *leaky,
            strict if same else replace(strict, repeats=1, split=KFold(5, one_fold)),
        ]

    def for_reading(self, published: Protocol, recordings: int) -> Protocol:
        """``published`` with fewer repeats: one, for a `LARGE` sample."""
        most = 1 if recordings > LARGE else self.reading_repeats
        return replace(published, repeats=min(published.repeats, most))

    def curve(self, strict: Protocol, sample: Recordings) -> list[tuple[int, Protocol]]:
        """``strict`` for each number of training recordings, from a sixteenth, or 20, to all."""
        most = len(sample) * 4 // 5
        least = max(most // 16, min(20, most // 2), 2 * FEWEST_GROUPS)
        sizes = np.unique(np.geomspace(least, max(most, least), self.sizes).round().astype(int))
        if len(sizes) < FEWEST_SIZES:
            raise TooFewError(f"{len(sample)} recordings are too few for {FEWEST_SIZES} sizes.")
        first = self.curve_one_fold
        splits = [*(ThinnedFolds(5, first, n) for n in sizes[:-1].tolist()), KFold(5, first)]
        protocols = (replace(strict, split=each, repeats=self.curve_repeats) for each in splits)
        return list(zip(sizes.tolist(), protocols, strict=True))


EFFORT = {
    "full": Effort(),
    "quick": Effort(
        50,
        50,
        repeats=1,
        splits=3,
        reading_repeats=1,
        sizes=4,
        curve_repeats=1,
        curve_one_fold=True,
    ),
}


@dataclass(frozen=True)
class Reading:
    """Another way to read a paper: the parameters that ``change``, and ``words`` for a page."""

    change: Mapping[str, Any]
    words: str

    @property
    def variant(self) -> str:
        """``cost=inverse``; with no change, ``reading=ours``."""
        pairs = (f"{name}={value}" for name, value in self.change.items())
        return (
            ";".join(pairs).replace("=True", "=true").replace("=False", "=false") or "reading=ours"
        )


OURS = Reading({}, "our readings")
