"""Training on some datasets and testing on others, without anyone who is on both sides."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import pandas as pd

from coughbook import datasets
from coughbook.chapter import Run
from coughbook.datasets import CORPORA, Recordings, duplicates
from coughbook.evaluation import Protocol, Result, evaluate, score
from coughbook.evaluation.protocols import TRANSFER
from coughbook.evaluation.scoring import PREDICTION_COLUMNS
from coughbook.evaluation.splits import Across
from coughbook.features import extract_with
from coughbook.parallel import parallel_map
from coughbook.studies.systems import System

FEWEST_PEOPLE = 3
"""Of each label, on each side."""

_WHY = {
    "shared": "{recordings:,} recordings of people who are in both were left out of the {side} "
    "side.",
    "no ids": "Both hold recordings of {corpus}, and one lacks its ids to match people by.",
    "too few": "Without shared people, a label has fewer than {fewest} on one side.",
}
LEAVE_OUT = "leave-one-corpus-out"


@dataclass(frozen=True)
class Pair:
    """What is left to train and to test on, and the ``overlap`` that was left out, if any.

    ``sides`` is None if the pair cannot be used.
    """

    sides: tuple[Recordings, Recordings] | None
    overlap: dict[str, Any]


def in_words(overlap: Mapping[str, Any]) -> str:
    """A sentence on a pair's overlap; empty if there is none."""
    return _WHY[overlap["why"]].format(**overlap) if overlap else ""


def separate(train: Recordings, test: Recordings, *, n_jobs: int = -1) -> Pair:
    """Take shared people out of the test side or, if too few would remain, the training side.

    Identical audio and near copies are always shared. Datasets that draw on one corpus also share
    equal subject ids, but only a corpus in its own layout is known to have kept its ids. So do two
    datasets of no named corpus, which may be two waves of one study.
    """
    common = sorted(_origins(train) & _origins(test))
    if common and not (train.name == train.corpus and test.name == test.corpus):
        return Pair(None, {"why": "no ids", "corpus": common[0]})

    copied = _copied_across(train, test, n_jobs)

    def without(own: Recordings, other: Recordings) -> Recordings:
        shared = own.table["audio"].isin({*other.table["audio"], *copied})
        if common or not (_origins(train) | _origins(test) or train.is_synthetic):
            named = other.table["subject"][other.table["subject"] != other.sources]
            shared |= own.table["subject"].isin(named)
        return own.subset(~own.table["group"].isin(own.table.loc[shared, "group"]))

    options = {"test": (train, without(test, train)), "training": (without(train, test), test)}
    for side, sides in options.items():
        if min(each.groups(label) for each in sides for label in (0, 1)) >= FEWEST_PEOPLE:
            gone = len(train) + len(test) - sum(map(len, sides))
            return Pair(sides, {"why": "shared", "recordings": gone, "side": side} if gone else {})
    return Pair(None, {"why": "too few", "fewest": FEWEST_PEOPLE})


def _copied_across(one: Recordings, other: Recordings, n_jobs: int) -> set[str]:
    """The ``audio`` of each recording that has a near copy in the other dataset."""
    both = pd.concat([one.table, other.table], ignore_index=True).dropna(subset="path")
    ends = duplicates.find(both, n_jobs=n_jobs)[["recording", "other"]].to_numpy()
    across = ends[(ends < len(one)).sum(axis=1) == 1]
    return set(both["audio"][across.ravel()])


def _origins(recordings: Recordings) -> set[str]:
    named = set(recordings.table["corpus"].dropna()) & set(CORPORA) - {"synthetic"}
    return named.union(*(CORPORA[name].draws_on for name in named))


def transfer(
    systems: Mapping[str, System],
    source: Recordings,
    targets: Sequence[Recordings],
    *,
    seed: int = 0,
    n_jobs: int = -1,
) -> tuple[Result, dict[str, dict[str, Any]]]:
    """Scores of each system, fitted to the coughs of ``source``, on those of each target.

    ``dataset`` is the target and ``variant`` is ``train=SOURCE``. The second result has, by
    target, each `Pair.overlap`.
    """
    pairs = {each.name: separate(source.coughs(), each.coughs(), n_jobs=n_jobs) for each in targets}
    studies: dict[str, list[Recordings]] = {}  # targets with one training side share its fits
    for train, test in (pair.sides for pair in pairs.values() if pair.sides):
        studies.setdefault(train.digest(), [train]).append(test)
    cases = []
    for parts in studies.values():
        rows = _joined(parts)
        for name, system in systems.items():
            X = extract_with(system.extractor, rows, n_jobs=n_jobs)
            cases.append(({name: system.estimator}, X, rows, len(parts[0])))
    fit = partial(_predictions, seed)
    found = parallel_map(fit, cases, n_jobs=n_jobs, label="Fitting transfer")
    rows = pd.concat(found or [pd.DataFrame(columns=PREDICTION_COLUMNS)], ignore_index=True)
    overlaps = {name: pair.overlap for name, pair in pairs.items() if pair.overlap}
    return Result(score(rows), rows), overlaps


def _joined(parts: list[Recordings]) -> Recordings:
    """The parts one after another, under the name of the first, with no group in two of them."""
    table = pd.concat(
        part.table.assign(dataset=part.name).rename(lambda name, n=number: f"{n}/{name}")
        for number, part in enumerate(parts)
    )
    table["group"] = table.groupby(["dataset", "group"], sort=False).ngroup()
    return Recordings(parts[0].name, table, parts[0].excluded[:0])


def _predictions(
    seed: int, case: tuple[Mapping[str, object], pd.DataFrame, Recordings, int]
) -> pd.DataFrame:
    models, X, both, training_rows = case
    protocol = Protocol(TRANSFER, Across(training_rows), by_subject=True)
    names: dict[str, Any] = {"experiment": TRANSFER, "variant": f"train={both.name}"}
    rows = evaluate(models, X, both, protocol, seed=seed, n_jobs=1, **names).predictions
    return rows.assign(dataset=rows["recording"].map(both.table["dataset"]))


def _corpora(run: Run) -> dict[str, Recordings]:
    """The corpora to take turns, by name, each sampled as the paper did.

    They are the members of a union. Otherwise they are the run's dataset and the largest copy of
    each of the paper's other corpora in the data root. Generated sounds are divided by site.
    """
    sample, given = run.sample, run.parameters
    if sample.members:
        return sample.parts()
    if sample.is_synthetic:
        sites = sample.table["site"]
        return {site: replace(sample.subset(sites == site), name=site) for site in sites.unique()}
    others = [name for name in run.paper.corpora if name != sample.corpus]
    found = datasets.largest_copies(others, data_dir=given.data_dir, n_jobs=given.n_jobs)
    return {sample.name: sample} | {each.name: run.paper.sample(each) for each in found}


def leave_one_corpus_out(run: Run) -> None:
    """Add to ``run`` a test on each corpus after training on the others, as variant ``test=NAME``.

    Anyone who is on both sides is left out of one, as in `transfer`. ``run.remarks`` says what
    each test was trained on, or why there is none.
    """
    if not (run.parameters.wants(LEAVE_OUT) and run.parameters.protocols == "all"):
        return
    corpora, remarks = _corpora(run), run.remarks.setdefault(LEAVE_OUT, [])
    if len(corpora) < 2:
        remarks.append("Not run: none of the paper's other corpora is in the data folder.")
        return
    most = run.paper.effort().recordings
    if most:  # the quick profile; a test set needs more than a route does
        corpora = {
            k: v.spread_sample(4 * most, seed=run.parameters.seed) for k, v in corpora.items()
        }
    for name, test in corpora.items():
        training = []
        for other in (each for key, each in corpora.items() if key != name):
            pair = separate(other, test, n_jobs=run.parameters.n_jobs)
            if pair.overlap:
                remarks.append(f"From {other.name} to {name}: {in_words(pair.overlap)}")
            if pair.sides:
                training.append(pair.sides[0])
                test = pair.sides[1]
        if not training:
            remarks.append(f"Not tested on {name}: nothing is left to train on.")
            continue
        size = sum(map(len, training))
        rows = replace(_joined([*training, test]), name=run.sample.name)
        run.experiment(
            LEAVE_OUT,
            {run.paper.headline_model: run.paper.headline()},
            [Protocol(TRANSFER, Across(size), by_subject=True)],
            variant=f"test={name}",
            X=run.paper.extract(rows),
            sample=rows,
        )
        remarks.append(
            f"The {len(test):,} recordings of {name} test a model trained on {size:,} of "
            f"{' and '.join(each.name for each in training)}."
        )
