"""What a user's model is held against, on the same people."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
from sklearn.compose import make_column_selector, make_column_transformer
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import OneHotEncoder, SplineTransformer

from coughbook import papers
from coughbook.assessment.predictions import folds
from coughbook.chapter import Run
from coughbook.datasets import Recordings
from coughbook.errors import TooFewError
from coughbook.evaluation import KFold, Protocol, Result, evaluate, paired_differences, score
from coughbook.evaluation.confounders import metadata_features
from coughbook.evaluation.controls import mfcc_regression
from coughbook.evaluation.protocols import EXTERNAL, GIVEN
from coughbook.features import CepstrumSummary, Extractor, extract_with
from coughbook.studies import BASELINE

COMPARISON, ADDED = "comparison", "added-value"
COVARIATES, JOINT = "covariates-regression", "sound-and-covariates"


@dataclass(frozen=True, eq=False)
class Lead:
    """The test that the page leads with, and that the answer comes from.

    Attributes:
        name: its protocol: ``external``, ``given`` or ``strict``.
        basis: how other models are fitted to stand beside it.
        sample: the recordings that they are fitted and tested on.
        own: the model's predictions, on the folds of ``basis``.
        controls: those of the controls that were run.
    """

    name: str
    basis: Protocol
    sample: Recordings
    own: pd.DataFrame
    controls: pd.DataFrame


def lead_of(run: Run) -> Lead | None:
    """That of a run whose headline is done, if it has tested on new people at all.

    On a dataset's test part the controls are fitted now, as part of the experiment `COMPARISON`.
    """
    if "headline" not in run.results:
        return None
    rows = run.results["headline"].predictions
    done = [name for name in (EXTERNAL.name, GIVEN.name, "strict") if name in set(rows["protocol"])]
    if not done:
        return None
    own = rows[rows["protocol"] == done[0]]
    controls = rows[rows["protocol"].isin(["metadata", "background"])]
    if done[0] != "strict" and run.sample.is_test.any():
        for name in controls["protocol"].unique():
            protocol = replace(GIVEN, metadata=name == "metadata", background=name == "background")
            run.experiment(COMPARISON, {}, [protocol], X=run.sample.table, sample=run.sample)
        controls = run.results[COMPARISON].predictions if len(controls) else controls
        return Lead(done[0], GIVEN, run.sample, own, controls)
    strict = run.protocols["strict"]
    if done[0] == EXTERNAL.name:  # the others have an AUC only within their folds
        wanted = folds(run.pooled, protocol=strict, seed=run.parameters.seed)
        own = wanted.merge(own.drop(columns=["repeat", "fold"]), on="recording")
    return Lead(done[0], strict, run.pooled, own, controls)


def covariates_model() -> Pipeline:
    """Logistic regression with a smooth curve for each number, and a term for each category."""
    curves = make_pipeline(
        SimpleImputer(add_indicator=True, keep_empty_features=True),
        SplineTransformer(n_knots=3, degree=2),
    )
    terms = make_column_transformer(
        (curves, make_column_selector(dtype_include="number")),
        remainder=OneHotEncoder(handle_unknown="ignore"),
    )
    return make_pipeline(terms, LogisticRegression(max_iter=5000))


def compare(run: Run, lead: Lead, *, with_papers: bool) -> None:
    """Add the experiments `COMPARISON` and `ADDED`."""
    sample, given, jobs = lead.sample, run.parameters, run.parameters.n_jobs
    rivals: dict[str, tuple[Any, Extractor | None]] = {
        BASELINE: (mfcc_regression(), CepstrumSummary()),
        COVARIATES: (covariates_model(), None),
    }
    for name in papers.CHAPTERS if with_papers else ():
        paper = papers.get(name, profile=given.profile)
        rivals[name] = paper.headline(), paper.extractor()
    for name, (model, extractor) in rivals.items():
        X = extract_with(extractor, sample, n_jobs=jobs) if extractor else metadata_features(sample)
        run.experiment(COMPARISON, {name: model}, [lead.basis], X=X, sample=sample)

    whole = run.results[COMPARISON]
    own = lead.own.assign(experiment=COMPARISON, protocol=lead.basis.name)
    others = whole.predictions[whole.predictions["model"].isin(rivals)]
    gaps = [
        paired_differences(own, rows, other_protocol=protocol)
        for (_, protocol), rows in pd.concat([others, lead.controls]).groupby(
            ["model", "protocol"], sort=False
        )
    ]
    run.results[COMPARISON] = replace(whole, scores=pd.concat([whole.scores, *gaps]))
    try:
        known = others[others["model"] == COVARIATES]
        run.results[ADDED] = _added(sample, own, known, given.seed)
    except TooFewError:
        run.remarks[ADDED] = ["Not run: it needs 3 people of each label in every test fold."]


def _added(sample: Recordings, own: pd.DataFrame, known: pd.DataFrame, seed: int) -> Result:
    """Both scores joined by logistic regression, against the covariates' score alone.

    The weights are cross-validated within each test fold. Scores from other folds cannot set
    them, since the models behind those have learnt this fold's labels.
    """
    keys, parts = ["repeat", "recording"], []
    alone = known.set_index(keys)[["score", "predicted"]]
    unit = own["unit"].iloc[0]
    within = Protocol(own["protocol"].iloc[0], KFold(3, balance=unit), by_subject=True)
    both = own.join(alone["score"].rename("alone"), on=keys)
    for (repeat, fold), rows in both.groupby(["repeat", "fold"]):
        part = sample.subset(sample.table.index.get_indexer(rows["recording"]))
        X, model = rows[["score", "alone"]].to_numpy(), {JOINT: mfcc_regression()}
        inner = evaluate(model, X, part, within, seed=seed, n_jobs=1, experiment=ADDED).predictions
        parts.append(inner.assign(repeat=repeat, fold=3 * fold + inner["fold"]))
    joint = pd.concat(parts, ignore_index=True).assign(unit=unit)
    plain = joint.assign(model=COVARIATES, **joint[keys].join(alone, on=keys)[list(alone)])
    rows = pd.concat([joint, plain], ignore_index=True)
    return Result(pd.concat([score(rows), paired_differences(joint, plain)]), rows)
