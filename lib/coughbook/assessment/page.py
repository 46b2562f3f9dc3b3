"""assess.html: one page on a user's model. It needs no other file, and names no recording."""

from collections.abc import Iterator
from importlib.metadata import version

import pandas as pd

from coughbook import papers
from coughbook.assessment.answer_text import fields_in_words, is_frozen, who
from coughbook.assessment.answering import LEVEL
from coughbook.assessment.comparison import ADDED, COMPARISON, COVARIATES, JOINT, Lead
from coughbook.assessment.own_model import PREDICTIONS
from coughbook.audit import Audit, answer
from coughbook.audit.page import findings_list
from coughbook.chapter import Run
from coughbook.datasets.recordings import about_labels
from coughbook.evaluation.confounders import METADATA_MODEL, metadata_features
from coughbook.evaluation.controls import BACKGROUND_MODEL
from coughbook.evaluation.protocols import EXTERNAL, GIVEN
from coughbook.evaluation.screening_point import METRIC
from coughbook.evaluation.units import PERSON
from coughbook.privacy import withhold
from coughbook.report.html import SYNTHETIC, Html, folded, image, listed, say, standalone, table
from coughbook.report.recordings.datasets import exclusions_table
from coughbook.report.scores.choosing import choose, find
from coughbook.report.scores.figures import roc_curves
from coughbook.report.scores.score_tables import score_frame
from coughbook.report.wording import INTERVALS, compared, with_interval
from coughbook.studies import BASELINE

_OWN = "this model"
_FEW_FEATURES = 20
_ABOUT_CONTROLS = (
    "A control is a model that should not be able to hear the label. Two hear no sound, and know "
    "what is recorded about each file and person: the metadata control is a forest, and the "
    "covariates' model a regression. The background control hears only the quietest fifth of each "
    "recording."
)
_CONTROLS = {
    COVARIATES: "covariates alone",
    METADATA_MODEL: "metadata control",
    BACKGROUND_MODEL: "background control",
}
_PROTOCOLS = {
    "external": "{whom}, with a model that was trained elsewhere",
    "given": "the dataset's own test part",
    "strict": "new {units}",
    "matched": "as {unmatched}, comparing only within each {strata}",
    "published": "a split by recording, as in many papers, which may test on known people",
    "shuffled": "as published, with labels dealt out at random; a high score shows a leak",
}


def assessment_page(run: Run, lead: Lead, said: list[str], audit: Audit, is_tuned: bool) -> bytes:
    """The page of a run that has been through `compare`, opening with what is ``said``.

    ``is_tuned`` for the default model.
    """
    sample = run.sample
    sections = {
        "Does this model hear more than is known without the sound?": say(
            SYNTHETIC * sample.is_synthetic, *said
        ),
        "The data": _data(run) + _features(run),
        "Against other models": _rivals(run, lead) + _curves(run, lead),
        "Under each protocol": _protocols(run, lead),
        "Can a score on these recordings be trusted?": say(answer(audit)) + findings_list(audit),
        "Methods": say(" ".join(filter(None, _methods(run, lead, is_tuned)))),
    }
    return standalone(f"Assessment on {sample.name}", sections)


def _data(run: Run) -> Html:
    sample = run.sample
    counts = {"recordings": [float(sum(sample.labels == label)) for label in (1, 0)]}
    if sample.has_ids:
        counts["people"] = [float(sample.people(label)) for label in (1, 0)]
    frame = pd.DataFrame(counts, pd.Index(["positive", "negative"], name="label"))
    both = sample.under_both_labels()
    part = f"Of {len(run.recordings):,} usable recordings, {len(sample):,} were used."
    return (
        say(
            about_labels(sample.label_names),
            part * (len(sample) < len(run.recordings)),
            f"People with recordings under both labels, who count in both rows: {both:,}."
            * bool(both),
            sample.about_split() if sample.is_test.any() else "",
        )
        + table(frame, "What was used.", sample)
        + exclusions_table(sample)
    )


def _features(run: Run) -> Html:
    """The columns that the model was given. A user's names may hold those of files."""
    if run.paper.headline_model == PREDICTIONS:
        return Html()
    names, source = withhold(list(map(str, run.X))), withhold(run.paper.record()["features"])
    start = f"The model's features ({len(names):,}) come from "
    start += "the given table" if source == "table" else source
    if len(names) <= _FEW_FEATURES:
        return say(f"{start}: {', '.join(names)}.")
    return say(f"{start}.") + folded("Their names", say(", ".join(names)))


def _gap(run: Run, model: str) -> pd.Series | None:
    return find(run, COMPARISON, variant=f"against={model}", metric="auc_difference")


def _beside(run: Run, lead: Lead, of: str) -> pd.DataFrame:
    """The rows of the model, the controls and the rivals, in that order, with a ``name`` each."""
    protocols = [lead.name, lead.basis.name, *lead.controls["protocol"].unique()]
    rows = choose(run, "headline", COMPARISON, of=of, protocol=protocols)
    order = [run.paper.headline_model, *_CONTROLS, BASELINE, *papers.CHAPTERS]
    rows = rows.sort_values("model_code", key=lambda codes: codes.map(order.index), kind="stable")
    names = {order[0]: _OWN} | _CONTROLS
    return rows.assign(name=rows["model_code"].map(names).fillna(rows["model"]))


def _rivals(run: Run, lead: Lead) -> Html:
    rows = _beside(run, lead, "scores").query("metric in ('auc', @METRIC)")
    frame = score_frame(rows.sort_values("metric", kind="stable"), "name", "metric")
    codes = rows.groupby("name")["model_code"].first()
    frame[f"{_OWN}'s lead in AUC"] = [with_interval(_gap(run, codes[n])) for n in frame.index]
    said = []
    if (gap := _gap(run, BASELINE)) is not None:
        said.append(f"This model {compared(gap, 'plain MFCC regression')}.")
    if (gain := find(run, ADDED, metric="auc_difference")) is not None:
        alone, both = choose(run, ADDED, model=[COVARIATES, JOINT], metric="auc")["value"]
        said.append(
            f"Joined with its score, the covariates' AUC goes from {alone:.2f} to {both:.2f}: a "
            f"difference of {with_interval(gain)}. Such a difference can miss a small gain, so the "
            "answer above rests on a sharper test."
        )
    where = "the dataset's test part" if lead.basis == GIVEN else "the same strict folds"
    caption = f"All on {where}, so the differences are paired. {INTERVALS}"
    if lead.name == EXTERNAL.name and lead.basis != GIVEN:
        caption = f"The others are cross-validated; a lead is paired in their folds. {INTERVALS}"
    shown = table(frame.rename_axis("model"), caption, run.sample)
    return say(_ABOUT_CONTROLS) + shown + say(" ".join(said))


def _curves(run: Run, lead: Lead) -> Html:
    rows = _beside(run, lead, "predictions")
    if rows["label"].nunique() < 2:
        return Html()
    curves = roc_curves(rows[~rows["model_code"].isin(papers.CHAPTERS)], "name")
    about = "ROC curves of this model, the controls and MFCC regression."
    if lead.basis != GIVEN:
        about += (
            " There is one for each repeat. A curve pools the folds, and the AUC compares within "
            "them, so its area can differ."
        )
    return image(curves, about)


def _protocols(run: Run, lead: Lead) -> Html:
    wanted = [name for name in _PROTOCOLS if run.match_fields or name != "matched"]
    rows = choose(run, "headline", protocol=wanted, metric=["auc", METRIC])
    frame = score_frame(rows, "protocol", "metric")
    has_split = run.sample.is_test.any()
    filled = {
        "units": run.sample.units + " of the training part" * bool(has_split),
        "whom": "the dataset's own test part" if has_split else f"all {run.sample.units}",
        "unmatched": lead.name if lead.name == EXTERNAL.name else "strict",
        "strata": listed(run.match_fields or [""]),
    }
    frame.insert(0, "tests on", [_PROTOCOLS[name].format(**filled) for name in frame.index])
    ranges = " For shuffled they are the range over permutations." * ("shuffled" in frame.index)
    return table(frame, f"The row “{lead.name}” is the headline. {INTERVALS}{ranges}", run.sample)


def _methods(run: Run, lead: Lead, is_tuned: bool) -> Iterator[str]:
    """The sentences of a paragraph for a paper."""
    sample, strict = run.sample, run.protocols["strict"]
    counts = f"{sum(sample.labels):,} positive, {sum(sample.labels == 0):,} negative"
    whose = f" from {who(sample)}" if sample.has_ids else ""
    yield (
        f"We analysed {len(sample):,} recordings ({counts}){whose} with coughbook "
        f"{version('coughbook')}."
    )
    yield about_labels(sample.label_names)
    if len(sample.excluded):
        yield f"Another {len(sample.excluded):,} were unlabelled, filtered out or unusable."
    if sample.is_test.any():
        yield f"The dataset's own test part ({sample.is_test.sum():,} recordings) was held out."
    kept = "each person's recordings and " if sample.has_ids else ""
    yield (
        f"Cross-validation{' within the training part' * bool(sample.is_test.any())} was "
        f"stratified {strict.split.describe()} (repeats: {strict.repeats}, seed "
        f"{run.parameters.seed}), and kept {kept}copies of a recording on one side."
    )
    if sample.without_subject:
        yield "Where people were not identified, one person may lie on both sides."
    yield _model(run, lead, is_tuned)
    yield _others(run, lead)
    if run.unit == PERSON:
        yield "Each person's scores were averaged, and each person counted once under each label."
    yield (
        "A cross-validated AUC compares within folds, and is averaged over repeats. The "
        "specificity at 90% sensitivity is read from each repeat's pooled ROC curve. The 95% "
        f"intervals come from a jackknife over {sample.units}, with its variance multiplied to "
        "allow for training: by 2 in cross-validation, and by 1.2 for a model fitted once here. "
        "Differences are paired, and are not corrected for multiple comparisons."
    )
    if run.match_fields and run.parameters.selects("matched"):
        yield f"The matched AUC compares only within the same {listed(run.match_fields)}."
    yield (
        "Whether the score tells the labels apart beyond what is known was tested with the "
        "generalised covariance measure (Shah and Peters 2020), one-sided at "
        f"{LEVEL:.1%}. The label and the score's rank were each regressed on the known fields, "
        "with curves, steps and interactions chosen stepwise. A yes also needed an AUC clearly "
        "above chance, and above that of the background control if that predicted the label."
    )
    if ADDED in run.results:
        yield (
            "To measure the gain, logistic regression joined the model's and the covariates' "
            "test scores, in three-fold cross-validation within each test set."
        )


def _model(run: Run, lead: Lead, is_tuned: bool) -> str:
    if run.paper.headline_model != PREDICTIONS and not is_tuned:
        return f"The model was a scikit-learn {run.paper.headline_model}, fitted afresh each time."
    if run.paper.headline_model != PREDICTIONS:
        return (
            f"The model was L2-regularised logistic regression on {run.X.shape[1]:,} standardised "
            "features. Its penalty was chosen by log loss in three inner folds, on the training "
            "part alone."
        )
    made = "Out-of-fold predictions were made with another tool on these folds"
    if lead.name == EXTERNAL.name or is_frozen(lead):
        made = "The scores came from one fixed model, which was not cross-validated"
    return f"{made}; coughbook checked their rows, but not how the model was trained."


def _others(run: Run, lead: Lead) -> str:
    ran, known = set(lead.controls["model"]), fields_in_words(metadata_features(run.sample))
    fitted = ["logistic regression on the mean and SD of 13 MFCCs"]
    if BACKGROUND_MODEL in ran:
        fitted.append("the same on the quietest fifth of each recording (the background control)")
    fitted.append(f"additive logistic regression on {known} (the covariates)")
    if METADATA_MODEL in ran:
        fitted.append("a random forest on those fields (the metadata control)")
    if _gap(run, papers.CHAPTERS[0]) is not None:
        fitted.append("coughbook's rebuilds of published pipelines")
    return f"For comparison we fitted {'; '.join(fitted)}."
