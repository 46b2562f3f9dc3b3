"""assess.html: one page on a user's model. It needs no other file, and names no recording."""

from importlib.metadata import version

import pandas as pd

from coughbook import papers
from coughbook.assessment.comparison import ADDED, COMPARISON, COVARIATES, JOINT, covariates_of
from coughbook.assessment.own_model import PREDICTIONS
from coughbook.audit import Audit, answer
from coughbook.audit.page import findings_list
from coughbook.chapter import Run
from coughbook.datasets.recordings import about_labels
from coughbook.evaluation.confounders import METADATA_MODEL, metadata_features
from coughbook.evaluation.controls import BACKGROUND_MODEL
from coughbook.evaluation.screening_point import METRIC
from coughbook.report.html import SYNTHETIC, Html, image, listed, say, standalone, table
from coughbook.report.recordings.datasets import exclusions_table
from coughbook.report.scores.choosing import choose, find
from coughbook.report.scores.figures import roc_curves
from coughbook.report.scores.score_tables import score_frame
from coughbook.report.wording import INTERVALS, compared, spelt_out, with_interval, words
from coughbook.studies import BASELINE

_OWN = "this model"
_NO = "We cannot say that it does."
_TOO_GOOD = 0.995
_ABOUT_CONTROLS = (
    "A control is a model that should not be able to hear the label. Two hear no sound: one knows "
    "the covariates, and the metadata control all that is recorded about each file and person. "
    "The background control hears only the quietest fifth of each recording."
)
_CONTROLS = {
    COVARIATES: "the covariates alone",
    METADATA_MODEL: "the metadata control",
    BACKGROUND_MODEL: "the background control",
}
_PROTOCOLS = {
    "strict": "new {units}",
    "matched": "as strict, comparing only within each {strata}",
    "given": "the dataset's own test part",
    "published": "a split by recording, as in many papers, which may test on known people",
    "shuffled": "as published, with labels dealt out at random; a high score shows a leak",
}


def assessment_page(run: Run, audit: Audit, *, is_tuned: bool) -> bytes:
    """The page of a run that has been through `compare`. ``is_tuned`` for the default model."""
    sample = run.sample
    sections = {
        "Does this model hear anything beyond the controls?": say(
            SYNTHETIC * sample.is_synthetic, *verdict(run), _ABOUT_CONTROLS
        ),
        "The data": _data(run),
        "Against other models": _rivals(run) + _curves(run),
        "Under each protocol": _protocols(run),
        "Can a score on these recordings be trusted?": say(answer(audit)) + findings_list(audit),
        "Methods": say(_methods(run, is_tuned)),
    }
    return standalone(f"Assessment on {sample.name}", sections)


def verdict(run: Run) -> list[str]:
    """The answer, the numbers behind it, and what sound adds to the covariates."""
    own, units = _headline(run, "auc"), run.sample.units
    gaps = {name: gap for model, name in _CONTROLS.items() if (gap := _gap(run, model)) is not None}
    unbeaten = [name for name, gap in gaps.items() if gap["low"] <= 0]
    if is_reversed := own["high"] < 0.5:
        lead = f"{_NO} It scores below chance, so its scores or the labels may be reversed."
    elif better := [name for name, gap in gaps.items() if gap["high"] < 0]:
        lead = f"{_NO} It scores below {listed(better)}."
    elif own["low"] <= 0.5:
        lead = f"{_NO} These data cannot tell its score from chance."
    elif unbeaten:
        lead = f"{_NO} These data cannot tell its score from that of {listed(unbeaten, 'or')}."
    else:
        lead = (
            f"Yes, on these recordings: it scores above {listed(gaps)}. It may still hear a "
            "difference between the groups that no control measures."
        )
    numbers = (
        f"On new {units} its AUC is {spelt_out(own)}, where guessing gives 0.5. Set to find 90% of "
        f"the positives, it has a specificity of {spelt_out(_headline(run, METRIC))}."
    )
    if own["value"] > _TOO_GOOD:
        numbers += " So high a score is rare: check that no label reached the model's input."
    adds = "" if is_reversed else _adds(run)
    return [lead, numbers, adds, *run.remarks.get("headline", ())]


def _headline(run: Run, metric: str) -> pd.Series:
    return choose(run, "headline", protocol="strict", metric=metric).iloc[0]


def _gap(run: Run, model: str) -> pd.Series | None:
    return find(run, COMPARISON, variant=f"against={model}", metric="auc_difference")


def _adds(run: Run) -> str:
    known = f"the covariates ({listed(map(words, covariates_of(run.sample)))})"
    if (gap := find(run, ADDED, metric="auc_difference")) is None:
        return f"There are too few {run.sample.units} to tell what sound adds to {known}."
    lead = "Sound adds to" if gap["low"] > 0 else "Sound is not shown to add to"
    alone, both = choose(run, ADDED, model=[COVARIATES, JOINT], metric="auc")["value"]
    return (
        f"{lead} {known}. Joined with the model's score, their AUC goes from {alone:.2f} to "
        f"{both:.2f}: a difference of {with_interval(gap)}."
    )


def _data(run: Run) -> Html:
    sample = run.sample
    counts = {"recordings": [float(sum(sample.labels == label)) for label in (1, 0)]}
    if sample.has_ids:
        counts["people"] = [float(sample.people(label)) for label in (1, 0)]
    frame = pd.DataFrame(counts, pd.Index(["positive", "negative"], name="label"))
    both = sample.people(0) + sample.people(1) - sample.table["group"].nunique()
    part = f"Of {len(run.recordings):,} usable recordings, {len(sample):,} were scored."
    return (
        say(
            about_labels(sample.label_names),
            part * (len(sample) < len(run.recordings)),
            f"People with recordings under both labels, who count in both rows: {both:,}."
            * bool(both),
            sample.about_split() if sample.is_test.any() else "",
        )
        + table(frame, "What was scored.", sample)
        + exclusions_table(sample)
    )


def _on_strict_folds(run: Run, of: str) -> pd.DataFrame:
    """The rows of the model, the controls and the rivals, in that order, with a ``name`` each."""
    rows = choose(run, "headline", COMPARISON, of=of, protocol=["strict", "metadata", "background"])
    order = [run.paper.headline_model, *_CONTROLS, BASELINE, *papers.CHAPTERS]
    rows = rows.sort_values("model_code", key=lambda codes: codes.map(order.index), kind="stable")
    names = {order[0]: _OWN} | {code: name.removeprefix("the ") for code, name in _CONTROLS.items()}
    return rows.assign(name=rows["model_code"].map(names).fillna(rows["model"]))


def _rivals(run: Run) -> Html:
    rows = _on_strict_folds(run, "scores").query("metric in ('auc', @METRIC)")
    frame = score_frame(rows.sort_values("metric", kind="stable"), "name", "metric")
    codes = rows.groupby("name")["model_code"].first()
    frame[f"{_OWN}'s lead in AUC"] = [with_interval(_gap(run, codes[n])) for n in frame.index]
    gap = _gap(run, BASELINE)
    return say(
        "" if gap is None else f"This model {compared(gap, 'plain MFCC regression')}."
    ) + table(
        frame.rename_axis("model"),
        f"All on the same strict folds, so the differences are paired. {INTERVALS}",
        run.sample,
    )


def _curves(run: Run) -> Html:
    rows = _on_strict_folds(run, "predictions")
    curves = roc_curves(rows[~rows["model_code"].isin(papers.CHAPTERS)], "name")
    about = (
        "ROC curves of this model, the controls and MFCC regression, one for each repeat. A curve "
        "pools the folds, and the AUC compares within them, so its area can differ."
    )
    return image(curves, about)


def _protocols(run: Run) -> Html:
    wanted = [name for name in _PROTOCOLS if run.match_fields or name != "matched"]
    rows = choose(run, "headline", protocol=wanted, metric=["auc", METRIC])
    frame = score_frame(rows, "protocol", "metric")
    filled = {"units": run.sample.units, "strata": listed(run.match_fields or [""])}
    frame.insert(0, "tests on", [_PROTOCOLS[name].format(**filled) for name in frame.index])
    ranges = " For shuffled they are the range over permutations." * ("shuffled" in frame.index)
    return table(frame, f"Report the strict score. {INTERVALS}{ranges}", run.sample)


def _methods(run: Run, is_tuned: bool) -> str:
    sample, strict, name = run.sample, run.protocols["strict"], run.paper.headline_model
    counts = f"{sum(sample.labels):,} positive, {sum(sample.labels == 0):,} negative"
    who = f" from {sample.table['group'].nunique():,} people" if sample.has_ids else ""
    kept = "each person's recordings and " if sample.has_ids else ""
    model = f"The model was a scikit-learn {name}, fitted afresh in each fold."
    if name == PREDICTIONS:
        model = (
            "Out-of-fold predictions were made with another tool on these folds; coughbook checked "
            "their rows, but not how the model was trained."
        )
    elif is_tuned:
        model = (
            f"The model was L2-regularised logistic regression on {run.X.shape[1]:,} standardised "
            "features. Its penalty was chosen by log loss in three inner folds, on the training "
            "part alone."
        )
    ran = set(run.results["headline"].predictions["model"])
    rivals = {
        "logistic regression on the mean and SD of 13 MFCCs": True,
        "the same on the quietest fifth of each recording (the background control)": (
            BACKGROUND_MODEL in ran
        ),
        f"a random forest on {listed(map(words, metadata_features(sample)))} (the metadata "
        "control)": METADATA_MODEL in ran,
        f"additive logistic regression on {listed(map(words, covariates_of(sample)))} (the "
        "covariates)": True,
    }
    text = [
        f"We analysed {len(sample):,} recordings ({counts}){who} with coughbook "
        f"{version('coughbook')}.",
        about_labels(sample.label_names),
        f"Another {len(sample.excluded):,} were unlabelled, filtered out or unusable."
        * bool(len(sample.excluded)),
        f"We used stratified {strict.split.describe()} cross-validation (repeats: "
        f"{strict.repeats}, seed {run.parameters.seed}) that kept {kept}copies of a recording on "
        "one side.",
        "People were not identified, so one person may lie on both sides." * (not sample.has_ids),
        model,
        "On the same folds we fitted "
        + "; ".join(n for n, is_run in rivals.items() if is_run)
        + ".",
        "We also fitted coughbook's rebuilds of published pipelines."
        * (_gap(run, papers.CHAPTERS[0]) is not None),
        "The AUC compares recordings within a fold, and is averaged over repeats. The specificity "
        "at 90% sensitivity is read from each repeat's pooled ROC curve. The 95% intervals come "
        f"from a jackknife over {sample.units}, with its variance doubled to allow for training. "
        "Differences are paired, and are not corrected for multiple comparisons.",
        f"The matched AUC compares only recordings of the same {listed(run.match_fields or [''])}."
        * bool(run.match_fields and run.parameters.selects("matched")),
        "To measure what sound adds, logistic regression joined the model's and the covariates' "
        "out-of-fold scores, in three-fold cross-validation within each test fold."
        * (ADDED in run.results),
    ]
    return " ".join(filter(None, text))
