"""`assess`: from a user's model, features or predictions to a run and its page."""

from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.dummy import DummyClassifier
from sklearn.linear_model import LogisticRegressionCV
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import StandardScaler

from coughbook.assessment import page, user_tables
from coughbook.assessment.comparison import compare
from coughbook.assessment.own_model import PREDICTIONS, OwnModel, is_table
from coughbook.assessment.predictions import folds, predictions_in
from coughbook.audit import audit
from coughbook.audit.fields import Channel
from coughbook.chapter import Parameters, Run
from coughbook.chapter.results import RESULT_FILES, results_in
from coughbook.chapter.what_ifs import CURVE
from coughbook.datasets import Recordings
from coughbook.errors import CoughbookError
from coughbook.evaluation import InnerFolds, Protocol, Result, score
from coughbook.features import CepstrumSummary, prefetching
from coughbook.settings import split_list

PAGE = "assess.html"
_ON_STRICT_FOLDS = "strict,matched,metadata,background"


def tuned_regression() -> Pipeline:
    """z-scores and L2-regularised logistic regression. Three inner folds choose the penalty."""
    regression = LogisticRegressionCV(
        Cs=np.logspace(-4, 0, 5),
        l1_ratios=(0,),
        cv=InnerFolds(3),
        scoring="neg_log_loss",
        max_iter=2000,
        tol=1e-3,  # a third of the default's time on 1,024 columns
        use_legacy_attributes=False,
    )
    return make_pipeline(StandardScaler(), regression)


def check_folder(folder: Path) -> None:
    """Stop unless `assess` can write there, and would replace only its own files."""
    results_in(folder, OwnModel.name).check([*RESULT_FILES, PAGE])


def assess(
    estimator: Any = None,
    features: Any = None,
    *,
    predictions: user_tables.Given | None = None,
    papers: bool = False,
    notebook: Mapping[str, Any] | None = None,
    recordings: Recordings | None = None,
    published: Protocol | None = None,
    keep_arrays: bool = False,
    **parameters: Any,
) -> Run:
    """Take a classifier through the protocols and the waterfall, as a chapter does.

    The functions of `coughbook.report` draw the run that it returns. With ``out_dir`` it writes a
    chapter's result files and, if ``strict`` is among the protocols, assess.html. The sample is
    the dataset's coughs or, if it has none, all of it. ``routes`` and ``learning-curve`` take
    long, and run only if ``experiments`` names them. With a table, the profile is ``full``.

    Args:
        estimator: a scikit-learn classifier or pipeline. It is not changed. By default it is
            logistic regression, with its penalty tuned inside the folds.
        features: a chapter's name, a function as `extract` takes it, or a table or its path.
        predictions: in place of both, the table of `folds` with a column ``score``, or its path.
        papers: also score the papers' pipelines on the same folds.
        notebook: a notebook's ``globals()``, to read the parameters from.
        recordings: recordings that are loaded already, in place of ``dataset``.
        published: where the waterfall starts; by default 70/30 by recording.
        keep_arrays: leave each array feature in one column, not a column for each element.
        parameters: those of every chapter, such as ``dataset``, ``profile`` and ``out_dir``.
    """
    if (features is None) == (predictions is None) or not (
        estimator is None or predictions is None
    ):
        raise CoughbookError("Give features, with or without an estimator, or else predictions.")
    if predictions is not None:
        parameters = {"protocols": _ON_STRICT_FOLDS, **parameters, "experiments": "headline"}
        estimator, features = DummyClassifier(), np.zeros(0)
    if is_table(features) and "profile" not in (notebook or {}):
        parameters.setdefault("profile", "full")
    common, extra = Parameters.with_extras(notebook or {}, parameters)
    if recordings is not None:
        if not isinstance(recordings, Recordings):
            raise CoughbookError("recordings must be what load gives. A name goes in dataset.")
        if common.dataset != "auto":
            raise CoughbookError(f"Give recordings or the dataset {common.dataset}, not both.")
        common = replace(common, dataset=recordings.name)
    if is_table(features) and "routes" in split_list(common.experiments):
        raise CoughbookError("The routes alter the sounds, so they need a function, not a table.")
    model = tuned_regression() if estimator is None else estimator
    own = OwnModel(common, model, features, published, keep_arrays, extra)
    if common.out_dir:
        check_folder(Path(common.out_dir).expanduser())
    run = Run(own, recordings)
    is_strict = common.wants("headline") and common.selects("strict")
    if predictions is None and is_table(features):
        own.table = user_tables.features_in(features, run.recordings.usual_sample())
    with (
        prefetching(CepstrumSummary(), Channel()) if is_strict and common.out_dir else nullcontext()
    ):
        if predictions is None:
            run.headline()
        else:
            _score_predictions(run, predictions)
    asked = split_list(common.experiments)
    if "routes" in asked:
        run.routes()
    if CURVE in asked:
        run.learning_curve()
    if is_strict and (common.out_dir or papers):
        compare(run, with_papers=papers)
    if is_strict and common.out_dir:
        found = audit(run.sample, match_on=common.match_on, seed=common.seed, n_jobs=common.n_jobs)
        run.attached[PAGE] = page.assessment_page(run, found, is_tuned=estimator is None)
    if common.out_dir:
        run.finish()
    return run


def _score_predictions(run: Run, given: user_tables.Given) -> None:
    """Run the headline with a model that guesses, and put the user's answers in its place."""
    others = set(split_list(run.parameters.protocols)) - set(split_list(_ON_STRICT_FOLDS))
    if others:
        raise CoughbookError(f"Predictions are made on the strict folds, not under {min(others)}.")
    wanted = folds(run.sample, protocol=run.protocols["strict"], seed=run.parameters.seed)
    answers = predictions_in(given, run.sample, wanted)
    run.paper.headline_model, run.X = PREDICTIONS, pd.DataFrame(index=run.sample.table.index)
    run.headline()
    rows = run.results["headline"].predictions
    own = rows[rows["model"] == PREDICTIONS][["recording", "repeat"]]
    rows.update(own.join(answers, on=["recording", "repeat"])[list(answers)])
    run.results["headline"] = Result(score(rows, protocols=run.protocols), rows)
