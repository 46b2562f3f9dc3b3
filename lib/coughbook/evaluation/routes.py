"""Routes: practices that can raise a score, as data for `evaluate`.

A route says which rows there are and what changes in the published protocol. It shows what a
practice can yield. That it reaches a paper's number is no evidence that the paper used it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from coughbook.datasets import Recordings, alterations
from coughbook.datasets.segments import derived, resampled
from coughbook.evaluation.engine import Result, evaluate, permuted
from coughbook.evaluation.protocols import PROTOCOLS, Protocol, scoring_of
from coughbook.evaluation.scoring import score
from coughbook.evaluation.trial_splits import BestHoldout, ScoredOnTraining
from coughbook.files import cache_root, check_writable

ROUTE_PROTOCOLS = ("published", "shuffled", "strict")
_USUAL = tuple(PROTOCOLS[name] for name in ROUTE_PROTOCOLS)
Blend = Callable[[pd.DataFrame, Recordings], tuple[pd.DataFrame, Recordings]]


@dataclass(frozen=True, eq=False)
class Route:
    """A practice. With only a name and words, it changes nothing.

    Attributes:
        name: the ``variant`` column says ``route=`` and this.
        about: what is done, as a sentence.
        draw: gives the recordings to use in place of the sample.
        sounds: makes the rows' sounds from each recording. They stay in their source's group.
        blend: makes more rows from the features and the labels, before the split. Such a row has
            no one source, so ``strict`` leaves this step out.
        changes: fields of `Protocol` that change under ``published`` and ``shuffled``.
        estimator: stands in for the one that is being tried.
        repeats: stands in for the repeats that a chapter gives its routes.
    """

    name: str
    about: str
    _: KW_ONLY
    draw: Callable[[Recordings], Recordings] | None = None
    sounds: alterations.Alteration | None = None
    blend: Blend | None = None
    changes: Mapping[str, Any] = field(default_factory=dict)
    estimator: Any = None
    repeats: int = 0

    def applied_to(self, protocol: Protocol) -> Protocol:
        """The protocol with this route's changes, unless it is ``strict``."""
        return protocol if protocol.name == "strict" else replace(protocol, **self.changes)


def usual_routes(
    *, size: int = 0, test: float = 0.3, splits: int = 10, seed: int = 0
) -> dict[str, Route]:
    """The routes that any model can take, by name. Their settings are not tuned.

    Args:
        size: ``resampled`` draws this many rows, or four times the sample if that is more.
        test: the share held out by the routes that bring a split of their own.
        splits: how many ``best-of-splits`` tries.
        seed: of the resampling.
    """
    routes = [
        Route("none", "The sample as it is."),
        Route(
            "resampled",
            "Recordings are drawn with replacement until there are four times as many. In our full "
            "profile we go on to the size of the paper's sample, if that is larger.",
            draw=partial(_resampled, size, seed),
        ),
        Route(
            "augmented",
            "Five versions of each recording: shifted by up to 0.2 s, with noise at −40 dB.",
            sounds=alterations.Augmentation(),
        ),
        Route(
            "augmented-strong",
            "Five versions of each recording: shifted by up to 0.5 s, with noise at −20 dB, and "
            "changed by up to 15% in speed and pitch and 6 dB in level.",
            sounds=alterations.Augmentation(shift=0.5, noise_db=-20, speed=0.15, gain_db=6),
        ),
        Route(
            "windows",
            "Nine overlapping windows of each recording: 2 s every 0.25 s of its loudest 4 s, or "
            "half of a shorter recording.",
            sounds=alterations.Windows(),
        ),
        Route(
            "single-coughs",
            "Each recording is cut into its single coughs.",
            sounds=alterations.coughs,
        ),
        Route(
            "best-of-splits",
            f"Of {splits} random splits, the one with the best test accuracy is reported.",
            changes={"split": BestHoldout(test, splits)},
        ),
        Route(
            "training-rows",
            "The model is scored on the recordings that it was trained on.",
            changes={"split": ScoredOnTraining(test)},
        ),
    ]
    return {route.name: route for route in routes}


def _resampled(size: int, seed: int, recordings: Recordings) -> Recordings:
    return resampled(recordings, max(size, 4 * len(recordings)), seed=seed)


def evaluate_route(
    route: Route,
    models: Mapping[str, Any],
    extract: Callable[[Recordings], pd.DataFrame],
    recordings: Recordings,
    protocols: Sequence[Protocol] = _USUAL,
    *,
    seed: int = 0,
    n_jobs: int = -1,
    **options: Any,
) -> Result:
    """`evaluate` on the rows and under the protocols that ``route`` makes of these.

    ``extract`` gives the features of any recordings. The other arguments are those of `evaluate`.
    """
    if route.estimator is not None:
        models = dict.fromkeys(models, route.estimator)
    X, rows = _rows(route, extract, recordings, seed, n_jobs)
    named: dict[str, Any] = {"experiment": "routes", "variant": f"route={route.name}"}
    run: partial[Result] = partial(evaluate, models, n_jobs=n_jobs, **named | options)
    protocols = list(map(route.applied_to, protocols))
    if route.blend is None:
        return run(X, rows, protocols, seed=seed)
    results = []
    for protocol in protocols:
        if protocol.name == "strict":
            results.append(run(X, rows, protocol, seed=seed))
        elif protocol.shuffle:
            results.append(_shuffled_then_blended(run, route.blend, X, rows, protocol, seed))
        else:
            results.append(run(*route.blend(X, rows), protocol, seed=seed))
    return Result.joined(results)


def _rows(
    route: Route,
    extract: Callable[[Recordings], pd.DataFrame],
    recordings: Recordings,
    seed: int,
    n_jobs: int,
) -> tuple[pd.DataFrame, Recordings]:
    """The route's features and recordings. New sounds are deleted once they are measured."""
    rows = route.draw(recordings) if route.draw else recordings
    check_writable(home := cache_root() / "segments")
    with TemporaryDirectory(dir=home) as folder:
        if route.sounds:
            rows = derived(rows, route.sounds, Path(folder), seed=seed, n_jobs=n_jobs)
        _, first, same = np.unique(rows.table["audio"], return_index=True, return_inverse=True)
        return extract(rows.subset(first)).iloc[same].set_axis(rows.table.index), rows


def _shuffled_then_blended(
    run: "partial[Result]",
    blend: Blend,
    X: pd.DataFrame,
    recordings: Recordings,
    protocol: Protocol,
    seed: int,
) -> Result:
    """A blend follows the labels, so those are dealt out first, and not by `evaluate`."""
    once, table, parts = replace(protocol, shuffle=False, repeats=1), recordings.table, []
    seeds = np.random.SeedSequence(seed).generate_state(protocol.repeats).tolist()
    for repeat, each in enumerate(seeds):
        labels = permuted(recordings.labels, table["group"].to_numpy(), each)
        found = run(
            *blend(X, replace(recordings, table=table.assign(label=labels))), once, seed=each
        )
        tables = (part.assign(repeat=repeat) for part in (found.predictions, found.fits))
        parts.append(Result(found.scores, *tables))
    joined, extra = Result.joined(parts), run.keywords.get("extra_metrics", ())
    rows = joined.predictions.assign(scoring=scoring_of(protocol))
    return Result(score(rows, extra_metrics=extra), rows, joined.fits)
