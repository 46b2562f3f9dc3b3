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

from coughbook.assessment import user_tables
from coughbook.assessment.answer_text import answer_text
from coughbook.assessment.answering import Answer, answer_for, known_of
from coughbook.assessment.comparison import Lead, compare, lead_of
from coughbook.assessment.own_model import PREDICTIONS, OwnModel, is_table
from coughbook.assessment.page import assessment_page
from coughbook.assessment.predictions import predictions_in
from coughbook.audit import audit
from coughbook.audit.fields import Channel
from coughbook.chapter import Parameters, Run
from coughbook.chapter.results import RESULT_FILES, results_in
from coughbook.chapter.what_ifs import CURVE
from coughbook.datasets import Recordings
from coughbook.errors import CoughbookError, TooFewError
from coughbook.evaluation import InnerFolds, Protocol, Result, evaluate, score
from coughbook.evaluation.controls import BACKGROUND_MODEL
from coughbook.evaluation.engine import about_recordings
from coughbook.evaluation.protocols import EXTERNAL, GIVEN, scoring_of
from coughbook.evaluation.scoring import PREDICTION_COLUMNS
from coughbook.evaluation.units import unit_for
from coughbook.features import CepstrumSummary, prefetching
from coughbook.report.wording import plain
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
    unit: str = "",
    notebook: Mapping[str, Any] | None = None,
    recordings: Recordings | None = None,
    published: Protocol | None = None,
    keep_arrays: bool = False,
    **parameters: Any,
) -> Run:
    """Take a classifier through the protocols and the waterfall, as a chapter does.

    The functions of `coughbook.report` draw the run that it returns. With ``out_dir`` it writes a
    chapter's result files and, if ``strict`` or ``given`` is run, assess.html. The sample is the
    dataset's coughs or, if it has none, all of it. Only ``given`` uses a dataset's own test part.
    ``routes`` and ``learning-curve`` take long, and run only if ``experiments`` names them. With a
    table, the profile is ``full``.

    Args:
        estimator: a scikit-learn classifier or pipeline. It is not changed. By default it is
            logistic regression, with its penalty tuned inside the folds.
        features: a chapter's name, a function as `extract` takes it, or a table or its path.
        predictions: in place of both, the table of `folds` with a column ``score``, or its path.
            For a model that was trained elsewhere it has only ``recording`` and ``score``.
        papers: also score the papers' pipelines on the same folds.
        unit: what the scores count; by default the ``person`` if any is named, else ``recording``.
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
        given = ",".join(f"{name}={_text(value)}" for name, value in recordings.options.items())
        common = replace(common, dataset=recordings.name, dataset_options=given)
    if is_table(features) and "routes" in split_list(common.experiments):
        raise CoughbookError("The routes alter the sounds, so they need a function, not a table.")
    model = tuned_regression() if estimator is None else estimator
    own = OwnModel(common, model, features, published, keep_arrays, extra)
    if common.out_dir:
        check_folder(Path(common.out_dir).expanduser())
    run = Run(own, recordings, unit=unit)
    is_tested = common.wants("headline") and (common.selects("strict") or common.selects("given"))
    if predictions is None and is_table(features):
        own.table = user_tables.features_in(features, run.recordings.usual_sample())
    with (
        prefetching(CepstrumSummary(), Channel()) if is_tested and common.out_dir else nullcontext()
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
    if lead := lead_of(run):
        found = _answer(run, lead)
        run.recorded = found.record()
        if common.out_dir or papers:
            compare(run, lead, with_papers=papers)
        if common.out_dir:
            options: Any = {"match_on": common.match_on, "unit": run.unit, "seed": common.seed}
            audited = audit(run.sample, n_jobs=common.n_jobs, **options)
            said = answer_text(run, lead, found, audited)
            run.recorded["answer_text"] = plain(" ".join(said))
            run.attached[PAGE] = assessment_page(run, lead, said, audited, estimator is None)
    if common.out_dir:
        run.finish()
    return run


def _text(option: Any) -> str:
    return ",".join(map(str, option)) if isinstance(option, list | tuple) else str(option)


def _answer(run: Run, lead: Lead) -> Answer:
    """A model may know by heart those who lie on both sides of a split, so they do not count."""
    table, rows = lead.sample.table, run.results["headline"].predictions
    own = rows[rows["protocol"] == lead.name]
    background = lead.controls[lead.controls["model"] == BACKGROUND_MODEL]
    if lead.basis == GIVEN:
        new = table.index[~table["group"].isin(run.pooled.table["group"])]
        own, background = (each[each["recording"].isin(new)] for each in (own, background))
        if len(background):
            background = _better_background(run, background)
    return answer_for(own, background, lead.sample, known_of(lead.sample, run.parameters.n_jobs))


def _better_background(run: Run, trained: pd.DataFrame) -> pd.DataFrame:
    """The control's predictions for a test part, or those from within it if they are better.

    Its rooms may give the label in a way that those of the training part do not.
    """
    part = run.sample.subset(run.sample.table.index.isin(trained["recording"]))
    given: Any = {"seed": run.parameters.seed, "n_jobs": run.parameters.n_jobs}
    try:
        within = evaluate({}, part.labels, part, "background", unit=unit_for(part), **given)
    except TooFewError:
        return trained
    return max(
        (trained, within.predictions),
        key=lambda rows: score(rows).query("metric == 'auc'")["value"].item(),
    )


def _score_predictions(run: Run, given: user_tables.Given) -> None:
    """Run the controls as the headline, and put the user's own scores before them."""
    others = set(split_list(run.parameters.protocols)) - set(split_list(_ON_STRICT_FOLDS))
    if others:
        raise CoughbookError(f"Predictions are made on the strict folds, not under {min(others)}.")
    sample, usual = run.sample, run.protocols
    rows, protocol = predictions_in(given, sample, usual["strict"], run.parameters.seed)
    run.paper.headline_model, run.X = PREDICTIONS, pd.DataFrame(index=sample.table.index)
    if protocol != EXTERNAL:  # the controls take the folds that the user took
        usual |= {n: replace(usual[n], split=protocol.split) for n in split_list(_ON_STRICT_FOLDS)}
    run.protocols = {name: usual[name] for name in ("metadata", "background")}
    run.headline()
    about = about_recordings(sample, run.match_fields, run.unit).assign(label=sample.labels)
    names = {"dataset": sample.name, "experiment": "headline", "model": PREDICTIONS, "variant": ""}
    rows = rows.merge(about, on="recording").assign(**names)
    views = [protocol]
    if run.parameters.selects("matched"):
        views.append(replace(protocol, name="matched", match=True))
    rows = pd.concat(rows.assign(protocol=each.name, scoring=scoring_of(each)) for each in views)
    own = Result(score(rows), rows[PREDICTION_COLUMNS])
    run.protocols = usual | {each.name: each for each in views}
    run.results["headline"] = Result.joined([own, *run.results.values()])
