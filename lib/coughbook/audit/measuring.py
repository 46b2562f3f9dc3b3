"""The counts and scores of an audit. Every score comes from `evaluate`, on the strict folds."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import pandas as pd
from sklearn.tree import DecisionTreeClassifier

from coughbook.audit.fields import FIELDS, by_label, measure
from coughbook.chapter.results import data_record
from coughbook.datasets import Recordings
from coughbook.datasets.catalogue import NOT_SOUGHT
from coughbook.evaluation import PROTOCOLS, Result, against_controls, evaluate
from coughbook.evaluation.confounders import metadata_model
from coughbook.evaluation.controls import BACKGROUND, mfcc_regression, silent
from coughbook.evaluation.scoring import PREDICTION_COLUMNS, SCORE_COLUMNS
from coughbook.evaluation.units import unit_for
from coughbook.features import CepstrumSummary, extract_with, prefetching
from coughbook.features.background import LEAST_CONTRAST
from coughbook.privacy import FEWEST_SHOWN
from coughbook.studies import BASELINE

AUDIT = "audit"
ALONE = "alone"
"""The ``variant`` of a score from one field, which is then the ``model``."""

FEWEST_PEOPLE = PROTOCOLS["strict"].split.fewest


@dataclass(frozen=True, eq=False)
class Audit:
    """What `audit` measured.

    Attributes:
        data: the dataset's counts, as in run.json.
        facts: further counts, and under ``fields`` each field's typical value for each label.
        scores: rows as in scores.csv; none if a label has too few people.
        lists: the ``excluded`` recordings and the pairs of ``near_copies``, by name.
        predictions: the rows behind the scores, which `write_audit` leaves out.
    """

    data: dict[str, Any]
    facts: dict[str, Any]
    scores: pd.DataFrame
    lists: dict[str, pd.DataFrame] = field(default_factory=dict)
    predictions: pd.DataFrame = field(default_factory=pd.DataFrame)

    @property
    def name(self) -> str:
        """The dataset's."""
        return str(self.data["name"])

    @property
    def is_synthetic(self) -> bool:
        """Whether any recording is generated."""
        return bool(self.data["synthetic"])

    def find(
        self, model: str, protocol: str, metric: str = "auc", variant: str = ""
    ) -> pd.Series | None:
        """One score, or None if it was not measured or is undefined."""
        columns = self.scores[["model", "protocol", "metric", "variant"]]
        rows = self.scores[(columns == [model, protocol, metric, variant]).all(axis="columns")]
        return rows.iloc[0] if rows["value"].notna().any() else None


def audit(
    recordings: Recordings, *, match_on: str = "", unit: str = "", seed: int = 0, n_jobs: int = -1
) -> Audit:
    """Count what could mislead a model, and score the controls.

    It looks at the dataset's coughs or, if it has none, at all its recordings. `findings` says
    what the result means, and `write_audit` writes it down.

    Args:
        recordings: what `load` gives.
        match_on: the fields that make a stratum; by default site, sex and age.
        unit: what the scores count; by default the ``person`` if any is named, else ``recording``.
        seed: decides the folds.
        n_jobs: processes, -1 for all cores.
    """
    sample = recordings.usual_sample()
    table, pairs = sample.table, sample.near_copies
    data = data_record(recordings, sample, match_on)
    facts: dict[str, Any] = {
        "unit": unit_for(sample, unit),
        "people": {"positive": sample.people(1), "negative": sample.people(0)},
        "people_with_both_labels": sample.under_both_labels(),
        "identical": int(table["audio"].duplicated().sum()),
        "near_copies": len(pairs),
        "near_copies_under_both_labels": int((~pairs["same_label"]).sum()),
        "near_copies_sought": NOT_SOUGHT not in recordings.notes,
        "without_background": 0,
        **({"on_both_sides_of_split": sample.on_both_sides()} if sample.is_test.any() else {}),
        "fields": {},
    }
    found = Result(pd.DataFrame(columns=SCORE_COLUMNS), pd.DataFrame(columns=PREDICTION_COLUMNS))
    if min(facts["people"].values()):
        with prefetching(CepstrumSummary(), BACKGROUND):
            known = measure(sample, n_jobs=n_jobs)
        is_silent = silent(sample, n_jobs)
        bare = table.assign(person=sample.persons)[known["contrast"] < LEAST_CONTRAST]
        facts |= {"without_background": len(bare), "silent": int(is_silent.sum())}
        people = bare.groupby(["label", "site"])["person"].transform("nunique")
        commonest = bare[people >= FEWEST_SHOWN].value_counts(["label", "site"]).head(1)
        facts["most_without_background"] = commonest.reset_index().to_dict("records")
        known = known.filter(dict.fromkeys([*FIELDS, *sample.covariates]))
        facts["fields"] = {name: by_label(own, sample) for name, own in known.items()}
        if min(sample.groups(0), sample.groups(1)) >= FEWEST_PEOPLE:
            found = _scores(sample, known, n_jobs, match_on=match_on, unit=facts["unit"], seed=seed)
    lists = {"excluded": recordings.excluded, "near_copies": pairs}
    return Audit(data, facts, found.scores, lists, found.predictions)


def _scores(sample: Recordings, known: pd.DataFrame, n_jobs: int, **options: Any) -> Result:
    run: Any = partial(evaluate, experiment=AUDIT, **options)
    X = extract_with(CepstrumSummary(), sample, n_jobs=n_jobs)
    protocols = ["strict", "matched", "metadata", "background"]
    heard = run({BASELINE: mfcc_regression()}, X, sample, protocols, n_jobs=n_jobs)
    varying = [name for name in known if known[name].nunique(dropna=False) > 1]
    alone = [field_scores(sample, known, name, **options) for name in varying]
    found = [heard.scores, against_controls(heard.predictions), *(each.scores for each in alone)]
    scores = pd.concat([rows[rows["metric"].str.contains("auc")] for rows in found])
    return Result(scores.reset_index(drop=True), Result.joined([heard, *alone]).predictions)


def field_scores(sample: Recordings, known: pd.DataFrame, name: str, **options: Any) -> Result:
    """The strict scores of a small tree that knows only one of the ``known`` fields.

    A tree sees what a ranking would miss, such as positives from the middle of a year. Where many
    recordings share a date, each day also counts as a site would.
    """
    X = known[[name]]
    if name == "date" and 2 * X[name].nunique() <= len(X):
        X = X.assign(day=X[name].map(str))
    tree = DecisionTreeClassifier(max_leaf_nodes=8, min_samples_leaf=0.05)
    model = {name: metadata_model().set_params(forest=tree)}
    return evaluate(model, X, sample, n_jobs=1, experiment=AUDIT, variant=ALONE, **options)
