"""`Run`: one execution of a chapter, from its parameters to its output files."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook import datasets
from coughbook.chapter import judging, stored
from coughbook.chapter.paper import Paper
from coughbook.chapter.results import (
    RESULT_FILES,
    SavedRun,
    Stopwatch,
    data_record,
    results_in,
    write_results,
)
from coughbook.chapter.variant import score_variant
from coughbook.chapter.what_ifs import CURVE, LARGE, OURS, Reading, for_sample
from coughbook.datasets import Recordings
from coughbook.errors import CoughbookError, TooFewError
from coughbook.evaluation import (
    Holdout,
    Protocol,
    Result,
    Route,
    Verdict,
    against_controls,
    evaluate,
    evaluate_route,
    waterfall,
)
from coughbook.evaluation.confounders import match_fields
from coughbook.evaluation.controls import BACKGROUND, applicable
from coughbook.evaluation.engine import check_size
from coughbook.evaluation.fitting import Inspect
from coughbook.evaluation.protocols import GIVEN
from coughbook.evaluation.scoring import KEYS, PREDICTION_COLUMNS, SCORE_COLUMNS
from coughbook.evaluation.units import RECORDING, balanced_for, unit_for
from coughbook.features import prefetching
from coughbook.parallel import parallel_map
from coughbook.privacy import withhold
from coughbook.settings import parse_options, split_list

_STAND_IN = {"people": "24", "recordings": "2"}  # with no real data, a run is only a check


def start(paper: type[Paper[Any]], namespace: Mapping[str, Any]) -> "Run":
    """Check the parameters among a notebook's ``globals()``, then load the data."""
    run = Run(paper(paper.parameter_type.from_notebook(namespace)))
    if folder := os.environ.get(stored.VARIABLE):
        run.use_stored(Path(folder))
    return run


class Run:
    """A paper on the dataset that its parameters name, or on ``recordings`` if they are given.

    Attributes:
        recordings: the whole dataset.
        choice: a sentence on why it is this dataset, if ``auto`` chose it.
        left_out: sentences on the dataset's own split, if its test part was left out.
        sample: the recordings drawn as the paper did, once, for every protocol.
        pooled: those that a drawn split divides. A user's own study leaves out a test part.
        unit: what the scores count, ``recording`` or ``person``.
        protocols: the paper's six protocols by name, and ``given`` if the dataset has a split.
        planned_routes: the routes that `routes` takes.
        results: each finished experiment's `Result`.
        judged: the verdict under each reading, once `readings` has run.
        variant: the ``features`` and the ``estimator`` that are not the paper's, if any.
        attached: further files for ``out_dir``, by name.
        recorded: further entries for run.json.
        remarks: sentences on what an experiment did or had to leave out, by its name.
    """

    def __init__(
        self,
        paper: Paper[Any],
        recordings: Recordings | None = None,
        *,
        without_test_part: bool = False,
        unit: str = RECORDING,
    ) -> None:
        self._watch = Stopwatch()
        self._subclass, paper = paper, paper.original()
        self.paper = paper
        if paper is not (own := self._subclass) and (
            type(own).sample is not type(paper).sample or own.published() != paper.published()
        ):
            raise CoughbookError(
                f"{type(own).__name__} may change the features and the pipeline of {paper.name}, "
                "but not its sample or its protocol. Use parameters for those, or coughbook.assess."
            )
        self.parameters = given = paper.parameters
        if given.out_dir:
            results_in(Path(given.out_dir).expanduser(), paper.name).check(RESULT_FILES)
        where = {"data_dir": given.data_dir, "n_jobs": given.n_jobs}
        cohort = parse_options(paper.cohort)
        if recordings is not None:
            self.recordings, self.choice = recordings, ""
        elif given.dataset == "auto":
            small = _STAND_IN | cohort
            self.recordings, self.choice = datasets.choose(paper.corpora, cohort=small, **where)
        else:
            options = parse_options(given.dataset_options)
            if given.dataset == "synthetic":
                options = options or cohort
            self.recordings = datasets.load_with(given.dataset, options, **where)
            self.choice = ""
        self.left_out = ""
        if without_test_part and self.recordings.is_test.any():
            self.left_out = f"{self.recordings.about_split()} The test part was left out."
            self.recordings = self.recordings.training_part()
        self.recordings.require(1, "A chapter")
        self.sample = paper.sample(self.recordings)
        paper.claims = paper.claims_for(self.sample.corpus)
        self.pooled = self.sample if self.has_claims else self.sample.training_part()
        self.unit = unit_for(self.sample, unit)
        self.remarks: dict[str, list[str]] = {}
        size = len(self.sample) * self.has_claims  # a user's own study keeps every repeat
        self.protocols = {
            name: balanced_for(self.unit, for_sample(each, size))
            for name, each in paper.protocols().items()
        }
        if GIVEN.name in split_list(given.protocols):
            self.protocols |= {GIVEN.name: GIVEN}
        elif self.recordings.is_test.any() and given.selects(GIVEN.name):
            with self._attempt("headline", f"the protocol {GIVEN.name}"):
                check_size(self.sample, GIVEN)
                self.protocols |= {GIVEN.name: GIVEN}
        self.match_fields = match_fields(self.sample, given.match_on)
        for protocol in self._selected(self.protocols.values()):
            check_size(self.recordings, protocol)
            check_size(self.sample, protocol)
            if protocol != GIVEN and len(self.pooled) < len(self.sample):
                name = f"the training part of {self.sample.name}"
                check_size(replace(self.pooled, name=name), protocol)
        self.planned_routes = paper.routes(self._resampled_size())
        self.results: dict[str, Result] = {}
        self.judged: list[dict[str, Any]] = []
        self.variant: dict[str, str] = {}
        self.attached: dict[str, bytes] = {}
        self.recorded: dict[str, Any] = {}
        self._stored: stored.Stored | None = None
        self._too_few: list[list[str]] = []

    def use_stored(self, folder: Path) -> None:
        """From now on fit nothing, and take every experiment from the results in ``folder``."""
        parameters = self.paper.record()["parameters"]
        self._stored = stored.Stored(folder, parameters, self.recordings.digest())
        self.paper.illustration = stored.Illustrations(self._stored.saved.fits["illustrations"])

    @property
    def has_claims(self) -> bool:
        """False for a model of the user's own, which has no paper to be judged against."""
        return not self.paper.claims.scores.empty

    @cached_property
    def X(self) -> pd.DataFrame:
        """The paper's features of the sample."""
        given = self.parameters
        has_control = given.wants("headline") and given.selects("background")
        others: list[Any] = [BACKGROUND] * has_control
        if not (self._stored or self.paper.effort().recordings):
            others += [self.paper.changed(**each.change).extractor() for each in self._readings()]
        with prefetching(*dict.fromkeys(others)):
            return self.paper.extract(self.sample)

    def experiment(
        self,
        name: str,
        models: Mapping[str, Any],
        protocols: Iterable[Protocol],
        *,
        variant: str = "",
        X: pd.DataFrame | None = None,
        sample: Recordings | None = None,
        timed: bool = False,
        inspect: Inspect | None = None,
    ) -> None:
        """Evaluate ``models`` and keep the result, as far as the parameters ask for it.

        An experiment that is new to the chapter always runs, under all of its protocols.

        Calls under one name add up; a model that comes again with the same ``variant`` and
        protocol replaces its earlier rows. ``X`` and ``sample`` stand in for the run's own.
        ``timed`` adds the metric ``seconds``, and ``inspect`` stands in for the paper's `notes`.
        """
        selected = self._selected(protocols) if self.parameters.knows(name) else list(protocols)
        if selected and self.parameters.wants(name):
            rows = self.pooled if sample is None else sample
            options = self._options(name, rows)
            options["inspect"] = inspect or self.paper.notes
            fit = partial(evaluate, models, self.X if X is None else X, rows, selected, **options)
            result = self._result(name, variant, models, selected, partial(fit, variant=variant))
            self._keep(name, result.timed() if timed else result, selected)

    def headline(self, features: Any = None, pipeline: Any = None) -> None:
        """The experiments ``headline`` and ``waterfall``, which share their fits.

        A notebook gives the ``features(signal, rate)`` and the ``pipeline`` that it has built. If
        they are not the paper's, the headline stays the paper's, and they are scored beside it as
        the experiment ``variant``.
        """
        self.variant = score_variant(self, self._subclass, features, pipeline)
        wanted = {}
        if self.parameters.wants("headline"):
            wanted["headline"] = self._selected(self.protocols.values())
        if self.parameters.wants("waterfall"):
            # The steps between the six protocols are variations on `published`.
            wanted["waterfall"] = [
                step
                for step in waterfall(self.protocols)
                if self.parameters.selects(
                    step.name if step.name in self.protocols else "published"
                )
            ]
        protocols = [protocol for group in wanted.values() for protocol in group]
        if protocols:
            models = {self.paper.headline_model: self.paper.headline()}
            X, options = self.X, self._options("headline", self.sample)
            protocols, why = applicable([*dict.fromkeys(protocols)], self.pooled, options["n_jobs"])
            if why:
                self.remarks.setdefault("headline", []).append(why)
            if not protocols:
                raise TooFewError(why)

            def fit() -> Result:
                drawn = [each for each in protocols if each != GIVEN]
                parts = (self.pooled, drawn), (self.sample, [GIVEN] * (GIVEN in protocols))
                return Result.joined(
                    evaluate(models, X, rows, each, **options) for rows, each in parts if each
                )

            result = self._result("headline", "", models, protocols, fit)
            for name, group in wanted.items():
                if group:
                    self._keep(name, result, group)

    def routes(self, *routes: Route) -> None:
        """The experiment ``routes``: the headline under practices that can raise a score.

        Each is scored under ``published``, ``shuffled`` and ``strict``. Without any given, they
        are the usual ones and the paper's own.
        """
        effort, seed = self.paper.effort(), self.parameters.seed
        models = {self.paper.headline_model: self.paper.headline()}
        sample = self.pooled.spread_sample(effort.recordings or len(self.pooled), seed=seed)
        for route in routes or self.planned_routes if self.parameters.wants("routes") else ():
            rows = sample.spread_sample(effort.sources, seed=seed) if route.sounds else sample
            whole = len(rows) == len(self.pooled)
            protocols = self._selected(effort.on(route, self.protocols, whole=whole))
            with self._attempt("routes", f"the route {route.name}"):
                if protocols:
                    given = route, models, self.paper.extract, rows, protocols
                    fit = partial(evaluate_route, *given, **self._options("routes", rows))
                    taken = list(map(route.applied_to, protocols))
                    result = self._result("routes", f"route={route.name}", models, taken, fit)
                    self._keep("routes", result, protocols)

    def readings(self) -> None:
        """The experiment ``readings``: the published headline under each other reading in turn."""
        if not (others := self._readings()):
            return
        effort, recordings, self.judged = self.paper.effort(), self.recordings, []
        if effort.recordings:
            few = self.sample.spread_sample(effort.recordings, seed=self.parameters.seed)
            recordings = recordings.subset(
                recordings.table.index.isin([*few.sources, *few.table.index])
            )
        cases, lone = [], {}
        for reading in [OURS, *others]:
            with self._attempt("readings", reading.words):
                paper = self.paper.changed(**reading.change)
                sample = self._bounded(paper.sample(recordings), reading)
                protocol = effort.for_reading(paper.published(), len(sample))
                options = self._options("readings", sample) | {"seed": paper.parameters.seed}
                models = {paper.headline_model: paper.headline()}
                X = None if self._stored else paper.extract(sample)
                fit = partial(evaluate, models, X, sample, protocol, variant=reading.variant)
                fit = partial(fit, **options)
                cases.append((reading, paper, sample, (models, [protocol], fit)))
                if X is not None and protocol.repeats == 1 and isinstance(protocol.split, Holdout):
                    lone[reading.variant] = fit
        # A reading with one fit would leave the other cores idle, so these run side by side.
        jobs = self.parameters.n_jobs
        found = parallel_map(_on_one_core, [*lone.values()], n_jobs=jobs, label="Fitting readings")
        done = dict(zip(lone, found, strict=True))
        for reading, paper, sample, how in cases:
            with self._attempt("readings", reading.words):
                variant = reading.variant
                result = done.get(variant) or self._result("readings", variant, *how)
                self._keep("readings", result, how[1])
                self.judged.append(judging.judge_reading(paper, sample, reading, result))

    def _bounded(self, sample: Recordings, reading: Reading) -> Recordings:
        """A reading that multiplies the rows keeps those of some recordings, up to a limit."""
        most = max(4 * LARGE, len(self.sample))
        if len(sample) <= most or self.parameters.experiments == "all":
            return sample
        whole = sample.subset(~sample.sources.duplicated())
        kept = whole.thinned(len(whole) * most // len(sample), seed=self.parameters.seed)
        self.remarks.setdefault("readings", []).append(
            f"To save time, the reading with {reading.words} uses {len(kept):,} of the "
            f"{len(whole):,} recordings, drawn at random."
        )
        return sample.subset(sample.sources.isin(kept.sources))

    def _readings(self) -> list[Reading]:
        """Those to run. Of a very large sample, only those that can change the verdict's words."""
        given, paper = self.parameters, self.paper
        if not (given.wants("readings") and given.selects("published")):
            return []
        is_quicker = len(self.sample) > 4 * LARGE and given.experiments != "all"
        return paper.other_protocols() if is_quicker else paper.readings()

    def learning_curve(self) -> None:
        """The experiment ``learning-curve``: the strict headline on fewer training recordings."""
        if not (self.parameters.wants(CURVE) and self.parameters.selects("strict")):
            return
        models = {self.paper.headline_model: self.paper.headline()}
        with self._attempt(CURVE, "the learning curve"):
            for size, protocol in self.paper.effort().curve(self.protocols["strict"], self.pooled):
                protocol = balanced_for(self.unit, protocol)
                self.experiment(CURVE, models, [protocol], variant=f"recordings={size}")

    def extension(self) -> dict[str, Any]:
        """The learning curve ``extended`` to the paper's size, and a ``check`` of the method."""
        if CURVE not in self.results or CURVE in self.remarks:
            return {}
        return judging.extension(self.paper, self.sample, self.results[CURVE].predictions)

    def scores(self) -> pd.DataFrame:
        """The rows of scores.csv so far."""
        return _joined([result.scores for result in self.results.values()], SCORE_COLUMNS)

    def differences(self) -> pd.DataFrame:
        """The headline's strict and matched scores less the controls', with paired intervals."""
        if "headline" not in self.results:
            return pd.DataFrame(columns=SCORE_COLUMNS)
        return against_controls(self.results["headline"].predictions, protocols=self.protocols)

    def verdict(self) -> Verdict:
        """Whether the paper's headline accuracy came back."""
        return judging.verdict_of(self)

    def finish(self) -> SavedRun:
        """Gather the results, and write them to ``out_dir`` if there is one."""
        verdict = self.verdict()
        gaps = self.differences()[["variant", "protocol", "metric", "value", "low", "high"]]
        record = {
            **self._what_ran(),
            "unit": self.unit,
            **self.recorded,
            "verdict": verdict.outcome,
            "verdict_sentence": verdict.sentence,
            "verdict_limits": judging.on_limits(self),
            "readings": self.judged,
            "learning_curve": self.extension(),
            "remarks": self.remarks,
            "differences": gaps.dropna().to_dict("records"),
            "data": data_record(self.recordings, self.sample, self.parameters.match_on)
            | {"in_paper": self.paper.size_in_paper(self.sample) if self.has_claims else None},
            **self._watch.record(),
        }
        if self._stored:  # when and how the numbers were computed
            record |= {name: self._stored.saved.record[name] for name in self._watch.record()}
        results = self.results.values()
        fits = {
            "experiments": {name: result.fits for name, result in self.results.items()},
            "illustrations": self.paper.illustration.values,
            "too_few": self._too_few,
        }
        saved = SavedRun(
            self.scores(),
            _joined([result.predictions for result in results], PREDICTION_COLUMNS),
            self.sample.excluded,
            record,
            fits,
        )
        if self.parameters.out_dir:
            write_results(Path(self.parameters.out_dir).expanduser(), saved, self.attached)
        return saved

    def _what_ran(self) -> dict[str, Any]:
        """A user's estimator, or a parameter of their own, may name recordings and people."""
        table = self.recordings.table
        names = {*table.index, *table["subject"]} - {self.recordings.name}
        record = self.paper.record() | ({"variant": self.variant} if self.variant else {})
        return withhold(record, {name for name in names if not _is_number(name)})

    def _selected(self, protocols: Iterable[Protocol]) -> list[Protocol]:
        return [protocol for protocol in protocols if self.parameters.selects(protocol.name)]

    def _result(
        self,
        name: str,
        variant: str,
        models: Mapping[str, Any],
        protocols: list[Protocol],
        fit: Callable[[], Result],
    ) -> Result:
        """What ``fit`` gives, or gave in the stored run."""
        if self._stored:
            return self._stored.result(name, variant, models, protocols, self.paper.extra_metrics)
        try:
            return fit()
        except TooFewError:
            self._too_few.append([name, variant])
            raise

    def _options(self, experiment: str, sample: Recordings) -> dict[str, Any]:
        return {
            "match_on": [each for each in self.match_fields if sample.table[each].notna().any()],
            "unit": self.unit if sample.has_ids else RECORDING,
            "seed": self.parameters.seed,
            "n_jobs": self.parameters.n_jobs,
            "experiment": experiment,
            "extra_metrics": self.paper.extra_metrics,
            "inspect": self.paper.notes,
        }

    def _resampled_size(self) -> int:
        is_whole = self.has_claims and not self.parameters.quick
        return self.paper.size_in_paper(self.sample) if is_whole else 0

    @contextmanager
    def _attempt(self, experiment: str, what: str) -> Iterator[None]:
        """A what-if that the data is too small for is remarked on, and the chapter goes on."""
        try:
            yield
        except TooFewError as error:
            self.remarks.setdefault(experiment, []).append(f"Not run: {what}. {error}")

    def _keep(self, name: str, result: Result, protocols: list[Protocol]) -> None:
        def part(table: pd.DataFrame) -> pd.DataFrame:
            rows = [table[table["protocol"] == protocol.name] for protocol in protocols]
            return pd.concat(rows, ignore_index=True).assign(experiment=name)

        scores = self.paper.claims.attach(part(result.scores))
        tables = [scores, part(result.predictions), part(result.fits)]
        if old := self.results.get(name):
            tables = list(map(_updated, (old.scores, old.predictions, old.fits), tables))
        self.results[name] = Result(*tables)


def _on_one_core(fit: Callable[..., Result]) -> Result | None:
    with suppress(TooFewError):
        return fit(n_jobs=1)
    return None


def _is_number(name: object) -> bool:
    """Subjects 1, 2 and 3 would hide a setting of that value, and it does not name them."""
    return str(name).isdecimal() and len(str(name)) < 4


def _updated(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    def keys(table: pd.DataFrame) -> list[Any]:
        return list(zip(*(table[name].tolist() for name in KEYS), strict=True))

    fresh = set(keys(new))
    return pd.concat([old.loc[[key not in fresh for key in keys(old)]], new], ignore_index=True)


def _joined(tables: list[pd.DataFrame], columns: list[str]) -> pd.DataFrame:
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=columns)
