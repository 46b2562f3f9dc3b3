"""What a user's model is held against, on its own strict folds."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
from sklearn.compose import make_column_selector, make_column_transformer
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import OneHotEncoder, SplineTransformer

from coughbook import papers
from coughbook.chapter import Run
from coughbook.datasets import Recordings
from coughbook.errors import TooFewError
from coughbook.evaluation import KFold, Protocol, Result, evaluate, paired_differences, score
from coughbook.evaluation.confounders import metadata_features
from coughbook.evaluation.controls import mfcc_regression
from coughbook.features import CepstrumSummary, Extractor, extract_with
from coughbook.studies import BASELINE

COMPARISON, ADDED = "comparison", "added-value"
COVARIATES, JOINT = "covariates-regression", "sound-and-covariates"
_WITHIN = Protocol("strict", KFold(3), by_subject=True)


def covariates_of(sample: Recordings) -> pd.DataFrame:
    """The chosen covariates or, if none were chosen, all that the metadata control knows."""
    known = metadata_features(sample)
    return known[[name for name in sample.covariates if name in known] or list(known)]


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


def compare(run: Run, *, with_papers: bool) -> None:
    """Add the experiments `COMPARISON` and `ADDED` to a run whose strict headline is done."""
    sample, given, jobs = run.sample, run.parameters, run.parameters.n_jobs
    rivals: dict[str, tuple[Any, Extractor | None]] = {
        BASELINE: (mfcc_regression(), CepstrumSummary()),
        COVARIATES: (covariates_model(), None),
    }
    for name in papers.CHAPTERS if with_papers else ():
        paper = papers.get(name, profile=given.profile)
        rivals[name] = paper.headline(), paper.extractor()
    fit = partial(evaluate, match_on=run.match_fields, seed=given.seed, experiment=COMPARISON)
    results = {}
    for name, (model, extractor) in rivals.items():
        X = extract_with(extractor, sample, n_jobs=jobs) if extractor else covariates_of(sample)
        results[name] = fit({name: model}, X, sample, run.protocols["strict"], n_jobs=jobs)

    headline = run.results["headline"].predictions
    own, whole = headline[headline["protocol"] == "strict"], Result.joined(results.values())
    others = pd.concat(
        [whole.predictions, headline.query("protocol in ('metadata', 'background')")]
    )
    gaps = [
        paired_differences(own.assign(experiment=COMPARISON), rows, other_protocol=protocol)
        for (_, protocol), rows in others.groupby(["model", "protocol"], sort=False)
    ]
    run.results[COMPARISON] = replace(whole, scores=pd.concat([whole.scores, *gaps]))
    try:
        run.results[ADDED] = _added(sample, own, results[COVARIATES].predictions, given.seed)
    except TooFewError:
        run.remarks[ADDED] = ["Not run: it needs 3 people of each label in every test fold."]


def _added(sample: Recordings, own: pd.DataFrame, known: pd.DataFrame, seed: int) -> Result:
    """Both scores joined by logistic regression, against the covariates' score alone.

    The weights are cross-validated within each test fold. Scores from other folds cannot set
    them, since the models behind those have learnt this fold's labels.
    """
    keys, parts = ["repeat", "recording"], []
    alone = known.set_index(keys)[["score", "predicted"]]
    both = own.join(alone["score"].rename("alone"), on=keys)
    for (repeat, fold), rows in both.groupby(["repeat", "fold"]):
        part = sample.subset(sample.table.index.get_indexer(rows["recording"]))
        X, model = rows[["score", "alone"]].to_numpy(), {JOINT: mfcc_regression()}
        inner = evaluate(model, X, part, _WITHIN, seed=seed, n_jobs=1, experiment=ADDED).predictions
        parts.append(inner.assign(repeat=repeat, fold=3 * fold + inner["fold"]))
    joint = pd.concat(parts, ignore_index=True)
    plain = joint.assign(model=COVARIATES, **joint[keys].join(alone, on=keys)[list(alone)])
    rows = pd.concat([joint, plain], ignore_index=True)
    return Result(pd.concat([score(rows), paired_differences(joint, plain)]), rows)
