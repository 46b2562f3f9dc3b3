"""`Run`: one execution of a chapter, from its parameters to its output files."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook import datasets
from coughbook.chapter.paper import Paper
from coughbook.chapter.results import SavedRun, Stopwatch, data_record, write_results
from coughbook.datasets import Recordings
from coughbook.evaluation import (
    Protocol,
    Result,
    Verdict,
    against_controls,
    evaluate,
    judge,
    waterfall,
)
from coughbook.evaluation.confounders import match_fields
from coughbook.evaluation.engine import check_size
from coughbook.evaluation.fitting import Inspect
from coughbook.evaluation.scoring import KEYS, PREDICTION_COLUMNS, SCORE_COLUMNS
from coughbook.files import check_writable
from coughbook.settings import parse_options


def start(paper: type[Paper[Any]], namespace: Mapping[str, Any]) -> "Run":
    """Check the parameters among a notebook's ``globals()``, then load the data."""
    return Run(paper(paper.parameter_type.from_notebook(namespace)))


class Run:
    """A paper on the dataset that its parameters name, or on ``recordings`` if they are given.

    Attributes:
        recordings: the whole dataset.
        choice: a sentence on why it is this dataset, if ``auto`` chose it.
        sample: the recordings drawn as the paper did, once, for every protocol.
        protocols: the paper's six protocols, by name.
        results: each finished experiment's `Result`.
    """

    def __init__(self, paper: Paper[Any], recordings: Recordings | None = None) -> None:
        self._watch = Stopwatch()
        self.paper = paper
        self.parameters = given = paper.parameters
        if given.out_dir:
            check_writable(Path(given.out_dir).expanduser())
        where = {"data_dir": given.data_dir, "n_jobs": given.n_jobs}
        cohort = parse_options(paper.cohort)
        if recordings is not None:
            self.recordings, self.choice = recordings, ""
        elif given.dataset == "auto":
            self.recordings, self.choice = datasets.choose(paper.corpora, cohort=cohort, **where)
        else:
            options = parse_options(given.dataset_options)
            if given.dataset == "synthetic":
                options = options or cohort
            self.recordings = datasets.load_with(given.dataset, options, **where)
            self.choice = ""
        self.recordings.require(1, "A chapter")
        self.sample = paper.sample(self.recordings)
        paper.claims = paper.claims_for(self.sample.corpus)
        self.protocols = paper.protocols()
        self.match_fields = match_fields(self.sample, given.match_on)
        for protocol in self._selected(self.protocols.values()):
            check_size(self.recordings, protocol)
            check_size(self.sample, protocol)
        self.results: dict[str, Result] = {}

    @property
    def has_claims(self) -> bool:
        """False for a model of the user's own, which has no paper to be judged against."""
        return not self.paper.claims.scores.empty

    @cached_property
    def X(self) -> pd.DataFrame:
        """The paper's features of the sample."""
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

        Calls under one name add up; a model that comes again with the same ``variant`` and
        protocol replaces its earlier rows. ``X`` and ``sample`` stand in for the run's own.
        ``timed`` adds the metric ``seconds``, and ``inspect`` is that of `evaluate`.
        """
        selected = self._selected(protocols)
        if selected and self.parameters.wants(name):
            data = self.X if X is None else X, self.sample if sample is None else sample
            result = self._evaluate(name, models, *data, selected, variant=variant, inspect=inspect)
            self._keep(name, result.timed() if timed else result, selected)

    def headline(self) -> None:
        """The experiments ``headline`` and ``waterfall``, which share their fits."""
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
            result = self._evaluate("headline", models, self.X, self.sample, protocols)
            for name, group in wanted.items():
                if group:
                    self._keep(name, result, group)

    def differences(self) -> pd.DataFrame:
        """The headline's strict and matched scores less the controls', with paired intervals."""
        if "headline" not in self.results:
            return pd.DataFrame(columns=SCORE_COLUMNS)
        return against_controls(self.results["headline"].predictions, protocols=self.protocols)

    def verdict(self) -> Verdict:
        """Whether the paper's headline accuracy came back."""
        if not self.has_claims:
            return Verdict("not applicable", self._summary())
        reasons = [reason] if (reason := self.paper.departure()) else []
        if self.sample.is_synthetic:
            reasons.append("the data is synthetic and says nothing about COVID-19")
        elif not self.sample.table["corpus"].isin(self.paper.corpora).all():
            reasons.append(f"the data is not the paper's corpus ({', '.join(self.paper.corpora)})")
        if self.parameters.quick:
            reasons.append("this is the quick profile")
        claims = self.paper.claims
        found = judge(
            self.results.get("headline"),
            claimed=claims.headline().loc["accuracy", "claimed"],
            claimed_high=claims.headline().loc["accuracy", "claimed_high"],
            recordings=self.sample.wholes.nunique(),
            paper_recordings=self.paper.size_in_paper(self.sample),
            untested_because=", and ".join(reasons),
        )
        changed = [
            f"{spec.name}={getattr(self.parameters, spec.name)}"
            for spec in self.parameters.own_fields()
            if getattr(self.parameters, spec.name) != spec.default
        ]
        note = f" This run departs from our readings: {', '.join(changed)}." if changed else ""
        return Verdict(found.outcome, found.sentence + note)

    def finish(self) -> SavedRun:
        """Gather the results, and write them to ``out_dir`` if there is one."""
        verdict = self.verdict()
        gaps = self.differences()[["variant", "protocol", "metric", "value", "low", "high"]]
        record = {
            **self.paper.record(),
            "verdict": verdict.outcome,
            "verdict_sentence": verdict.sentence,
            "differences": gaps.dropna().to_dict("records"),
            "data": data_record(self.recordings, self.sample, self.parameters.match_on)
            | {"in_paper": self.paper.size_in_paper(self.sample) if self.has_claims else None},
            **self._watch.record(),
        }
        results = self.results.values()
        saved = SavedRun(
            _joined([result.scores for result in results], SCORE_COLUMNS),
            _joined([result.predictions for result in results], PREDICTION_COLUMNS),
            self.sample.excluded,
            record,
        )
        if self.parameters.out_dir:
            write_results(Path(self.parameters.out_dir).expanduser(), saved)
        return saved

    def _summary(self) -> str:
        """The headline's AUC under each protocol, in a verdict's place."""
        sentence = "No paper's claim applies, so there is no verdict."
        if "headline" not in self.results:
            return sentence
        scores = self.results["headline"].scores.dropna(subset="value")
        areas = scores[scores["metric"] == "auc"].set_index("protocol")["value"]
        each = ", ".join(f"{area:.2f} under {name}" for name, area in areas.items())
        return f"{sentence} The AUC is {each}." if each else sentence

    def _selected(self, protocols: Iterable[Protocol]) -> list[Protocol]:
        return [protocol for protocol in protocols if self.parameters.selects(protocol.name)]

    def _evaluate(
        self, name: str, models: Any, X: Any, sample: Recordings, protocols: Any, **more: Any
    ) -> Result:
        return evaluate(
            models,
            X,
            sample,
            protocols,
            match_on=[each for each in self.match_fields if sample.table[each].notna().any()],
            seed=self.parameters.seed,
            n_jobs=self.parameters.n_jobs,
            experiment=name,
            extra_metrics=self.paper.extra_metrics,
            **more,
        )

    def _keep(self, name: str, result: Result, protocols: list[Protocol]) -> None:
        def part(table: pd.DataFrame) -> pd.DataFrame:
            rows = [table[table["protocol"] == protocol.name] for protocol in protocols]
            return pd.concat(rows, ignore_index=True).assign(experiment=name)

        scores = self.paper.claims.attach(part(result.scores))
        tables = [scores, part(result.predictions), part(result.fits)]
        if old := self.results.get(name):
            tables = list(map(_updated, (old.scores, old.predictions, old.fits), tables))
        self.results[name] = Result(*tables)


def _updated(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    replaced = pd.MultiIndex.from_frame(old[KEYS]).isin(pd.MultiIndex.from_frame(new[KEYS]))
    return pd.concat([old[~replaced], new], ignore_index=True)


def _joined(tables: list[pd.DataFrame], columns: list[str]) -> pd.DataFrame:
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=columns)
