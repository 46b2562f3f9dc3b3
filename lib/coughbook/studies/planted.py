"""Positive controls: what each system hears of a signal that is known to be there."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from coughbook.datasets import Recordings
from coughbook.datasets.alterations import Boost
from coughbook.datasets.segments import derived
from coughbook.evaluation import Result, evaluate
from coughbook.evaluation.protocols import PROTOCOLS
from coughbook.features import extract_with
from coughbook.files import cache_root
from coughbook.studies.systems import System

PLANTED, SEX = "planted-signal", "label=sex"
BOOSTS = (0, 6, 12, 24)
MOST_RECORDINGS = 300
_STRICT = replace(PROTOCOLS["strict"], repeats=1)


def planted(recordings: Recordings, db: float, *, seed: int = 0, n_jobs: int = -1) -> Recordings:
    """Half of the people, drawn at random, become the positives and get a `Boost` of ``db``.

    The negatives go through the same steps at 0 dB.
    """
    people = pd.factorize(recordings.table["group"])[0]
    labels = np.random.default_rng(seed).permutation(people.max() + 1)[people] % 2
    drawn = replace(recordings, table=recordings.table.assign(label=labels))
    folder = cache_root() / "segments"
    halves = (
        derived(drawn.subset(labels == label), Boost(db * label), folder, n_jobs=n_jobs).table
        for label in (0, 1)
    )
    return replace(drawn, table=pd.concat(halves).sort_index())


def planted_signal(
    systems: Mapping[str, System],
    recordings: Recordings,
    *,
    boosts: Sequence[float] = BOOSTS,
    seed: int = 0,
    n_jobs: int = -1,
) -> Result:
    """Strict scores from one 5-fold, with the variants ``boost=DB`` and ``label=sex``.

    All boosts have the same labels and folds. Sex is told from the sound as it was recorded, with
    female as positive, if enough people have each. The recordings' own labels are not used.
    """

    def cases() -> Iterator[tuple[str, Recordings]]:
        for db in boosts:
            yield f"boost={db:g}", planted(recordings, db, seed=seed, n_jobs=n_jobs)
        table = recordings.table[recordings.table["sex"].isin(["female", "male"])]
        by_sex = replace(recordings, table=table.assign(label=(table["sex"] == "female") * 1))
        if min(by_sex.groups(0), by_sex.groups(1)) >= _STRICT.split.fewest:
            yield SEX, by_sex

    return Result.joined(
        evaluate(
            {name: system.estimator},
            extract_with(system.extractor, rows, n_jobs=n_jobs),
            rows,
            _STRICT,
            seed=seed,
            n_jobs=n_jobs,
            experiment=PLANTED,
            variant=variant,
        )
        for variant, rows in cases()
        for name, system in systems.items()
    )
