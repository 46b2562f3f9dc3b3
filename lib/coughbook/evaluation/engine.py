"""`evaluate`: the only cross-validation loop in the book."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from sklearn.pipeline import Pipeline

from coughbook.datasets import Recordings
from coughbook.errors import CoughbookError, TooFewError, unknown
from coughbook.evaluation import confounders
from coughbook.evaluation.alignment import aligned
from coughbook.evaluation.controls import applicable, control, control_name
from coughbook.evaluation.fitting import Inspect, Task, fit_before_split
from coughbook.evaluation.fold_cache import remembered
from coughbook.evaluation.protocols import NAMED, Protocol, scoring_of
from coughbook.evaluation.scoring import KEYS, PREDICTION_COLUMNS, score
from coughbook.evaluation.splits import Given, Rows
from coughbook.evaluation.trial_splits import BestHoldout
from coughbook.evaluation.units import RECORDING, balanced_for, unit_for
from coughbook.files import cache_root
from coughbook.parallel import one_thread, parallel_map
from coughbook.progress import notify


@dataclass(frozen=True, eq=False)
class Result:
    """Data frames with the columns of scores.csv and predictions.csv.

    In ``predictions``, subjects that are linked by copied audio share a ``group``, so that an
    interval counts them once.

    ``fits`` has a row per fitted model: the five key columns, ``repeat``, ``fold``, the
    ``seconds`` that it took to fit and to answer, and whatever ``inspect`` found in it.
    """

    scores: pd.DataFrame
    predictions: pd.DataFrame
    fits: pd.DataFrame = field(default_factory=pd.DataFrame)

    @staticmethod
    def joined(results: Iterable["Result"]) -> "Result":
        """The rows of several results, one after another."""
        tables = zip(*((each.scores, each.predictions, each.fits) for each in results), strict=True)
        return Result(*(pd.concat(parts, ignore_index=True) for parts in tables))

    def timed(self) -> "Result":
        """With the metric ``seconds``, the time of a repeat, and any ``seconds_per_*`` of ``fits``.

        The value is the mean over repeats, and the interval their range.
        """
        rates = [name for name in self.fits if name.startswith("seconds_per_")]
        how = {"seconds": "sum"} | dict.fromkeys(rates, "mean")
        each = self.fits.groupby([*KEYS, "repeat"], sort=False).agg(how)
        long = each.rename_axis(columns="metric").stack().dropna()
        rows = long.groupby([*KEYS, "metric"], sort=False).agg(value="mean", low="min", high="max")
        rows = rows.reset_index().join(self.scores.groupby(KEYS)["n"].first(), on=KEYS)
        return replace(self, scores=pd.concat([self.scores, rows], ignore_index=True))


def evaluate(
    estimator: Any,
    X: Any,
    recordings: Recordings,
    protocol: str | Protocol | Sequence[str | Protocol] = "strict",
    *,
    repeats: int | None = None,
    match_on: str | Sequence[str] | None = None,
    unit: str = RECORDING,
    seed: int = 0,
    n_jobs: int = -1,
    experiment: str = "custom",
    variant: str = "",
    extra_metrics: Sequence[str] = (),
    inspect: Inspect | None = None,
) -> Result:
    """Fit and score a scikit-learn classifier under one protocol or several.

    Args:
        estimator: a classifier or pipeline, or a dict of them by name. It is not changed.
        X: a row per recording. A data frame is matched by its index, or by a column that has the
            recordings' ids or paths. An array is taken in the order of ``recordings.table``.
        recordings: the labels, subjects and metadata.
        protocol: a name from `PROTOCOLS`, ``given``, a `Protocol`, or a list of them.
        repeats: overrides the protocols' own numbers.
        match_on: the fields that make a stratum; by default site, sex and age.
        unit: what the scores count. ``person`` averages the scores of each one's recordings, and
            gives a named protocol folds with equally many people.
        seed: decides the splits, the permutations, and every ``random_state`` left at None.
        n_jobs: processes, -1 for all cores. Scores do not depend on it.
        experiment, variant: what those two columns say.
        extra_metrics: names from `EXTRA_METRICS`, to be scored as well.
        inspect: is called with each fitted model, and returns columns for the result's ``fits``.
    """
    protocols, why = applicable(_resolve(protocol, repeats, unit), recordings, n_jobs)
    if not protocols:
        raise TooFewError(why)
    if why:
        notify(why)
    models = estimator if isinstance(estimator, Mapping) else {_name(estimator): estimator}
    X = aligned(X, recordings)
    about = about_recordings(recordings, match_on, unit)
    for each in protocols:
        check_size(recordings, each)
        if isinstance(each.split, Given) and experiment == "custom":  # a run says it in its verdict
            notify(recordings.about_split())

    wanted = [
        (name, each)
        for each in protocols
        for name in ([control_name(each)] if control_name(each) else models)
    ]
    plan = []
    for name, fitting in dict.fromkeys((name, each.fitting()) for name, each in wanted):
        is_own = not control_name(fitting)
        model, inputs = (models[name], X) if is_own else control(fitting, recordings, n_jobs)
        plan += [
            (name, repeat, replace(task, inspect=inspect if is_own else None))
            for repeat, task in _tasks(model, inputs, recordings, fitting, seed)
        ]
    tasks = [task for *_, task in plan]
    work = partial(remembered, cache_root() / "folds")
    outcomes = parallel_map(work, tasks, n_jobs=n_jobs, label=f"Fitting {experiment}")
    fitted: dict[tuple[str, Protocol], list[pd.DataFrame]] = {}
    noted: dict[tuple[str, Protocol], list[dict[str, Any]]] = {}
    for (name, repeat, task), (rows, notes) in zip(plan, outcomes, strict=True):
        fitted.setdefault((name, task.protocol), []).append(rows.assign(repeat=repeat))
        noted.setdefault((name, task.protocol), []).extend({"repeat": repeat} | n for n in notes)

    scores, predictions, fits = [], [], []
    for name, each in wanted:
        keys = dict(zip(KEYS, (recordings.name, experiment, name, variant, each.name), strict=True))
        rows = pd.concat(fitted[name, each.fitting()], ignore_index=True)
        if isinstance(each.split, BestHoldout):
            rows = each.split.best(rows).reset_index(drop=True)
        rows = rows.join(about, on="row").assign(**keys, scoring=scoring_of(each))
        rows = rows[PREDICTION_COLUMNS]
        predictions.append(rows)
        scores.append(score(rows, extra_metrics=extra_metrics))
        fits.append(pd.DataFrame([keys | notes for notes in noted[name, each.fitting()]]))
    return Result(*(pd.concat(part, ignore_index=True) for part in (scores, predictions, fits)))


def about_recordings(
    recordings: Recordings, match_on: str | Sequence[str] | None, unit: str
) -> pd.DataFrame:
    """The columns of predictions.csv that describe a recording, with a row for each in turn."""
    persons = recordings.persons
    linked = persons.groupby(recordings.table["group"].to_numpy())
    columns = {
        "subject": persons,
        "stratum": confounders.strata(recordings, match_on),
        "group": linked.transform("first").where(linked.transform("nunique") > 1, ""),
        "unit": unit_for(recordings, unit),
    }
    return pd.DataFrame(columns).reset_index(names="recording")


def check_size(recordings: Recordings, protocol: Protocol) -> None:
    """Stop, giving the counts, if the recordings are too few for the protocol's split."""
    purpose = f"The {protocol.name} protocol ({protocol.split.describe()})"
    fewest = protocol.split.fewest
    if isinstance(protocol.split, Given):
        if not recordings.is_test.any():
            raise TooFewError(f"{purpose} needs a test part, and {recordings.name} has none here.")
        name = f"the training part of {recordings.name}"
        recordings = replace(recordings.training_part(), name=name)
    recordings.require(fewest if protocol.by_subject else 1, purpose)
    if np.bincount(recordings.labels).min() < fewest:
        raise TooFewError(
            f"{purpose} needs at least {fewest} recordings of each label, but "
            f"{recordings.name} has {recordings.describe()}."
        )


def _resolve(
    given: str | Protocol | Sequence[str | Protocol], repeats: int | None, unit: str
) -> list[Protocol]:
    found = []
    for each in [given] if isinstance(given, str | Protocol) else given:
        if not isinstance(each, Protocol) and each not in NAMED:
            raise unknown("protocol", each, NAMED)
        record = each if isinstance(each, Protocol) else balanced_for(unit, NAMED[each])
        found.append(record if repeats is None else replace(record, repeats=repeats))
    found = list(dict.fromkeys(found))
    names = [each.name for each in found]
    if not names or len(set(names)) < len(names):
        raise CoughbookError(f"Give one or more protocols, with different names; got {names}.")
    return found


def _name(estimator: Any) -> str:
    return type(estimator[-1] if isinstance(estimator, Pipeline) else estimator).__name__


def _tasks(
    estimator: Any, X: Any, recordings: Recordings, protocol: Protocol, seed: int
) -> Iterator[tuple[int, Task]]:
    """Each repeat's tasks. A repeat's seed is the same under every protocol."""
    people = recordings.table["group"].to_numpy()
    groups = people if protocol.by_subject else np.arange(len(recordings))
    sides = recordings.is_test.astype(int) if isinstance(protocol.split, Given) else groups
    for repeat in range(protocol.repeats):
        draw, shuffle = map(int, np.random.SeedSequence([seed, repeat]).generate_state(2))
        y = permuted(recordings.labels, people, shuffle) if protocol.shuffle else recordings.labels
        folds = dict(enumerate(protocol.split.divide(y, sides, draw)))
        if any(np.unique(y[train]).size < 2 for train, _ in folds.values()):
            raise TooFewError(
                f"A training part has only one label: {recordings.name} has "
                f"{recordings.describe()}, too few for {protocol.split.describe()}."
            )
        with one_thread():
            rest, inputs = fit_before_split(estimator, X, y, protocol.fit_before_split, draw)
        # A choice on the test rows is one choice for all the folds of a repeat.
        as_one = protocol.choose_on_test and not isinstance(protocol.split, BestHoldout)
        for part in [folds] if as_one else [{k: v} for k, v in folds.items()]:
            yield repeat, Task(rest, inputs, y, groups, part, protocol, draw)


def permuted(y: Rows, people: Rows, seed: int) -> Rows:
    """Labels dealt out afresh among the blocks of one person and label."""
    blocks, member = np.unique(2 * people + y, return_inverse=True)
    return np.random.default_rng(seed).permutation(blocks % 2)[member]
