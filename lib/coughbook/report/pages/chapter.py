"""The computed prose, tables and figures that every chapter has."""

from itertools import pairwise
from typing import Any

import pandas as pd

from coughbook.backend import xgboost_problem
from coughbook.chapter import Paper, Run
from coughbook.datasets import CORPORA
from coughbook.datasets.recordings import SYMPTOM
from coughbook.evaluation import waterfall
from coughbook.evaluation.confounders import metadata_features
from coughbook.evaluation.screening_point import METRIC
from coughbook.evaluation.units import PERSON
from coughbook.privacy import withhold
from coughbook.report.canvas import Picture
from coughbook.report.html import Html, Together, box, folded, listed, not_run, say, table
from coughbook.report.recordings.datasets import confounder_table, exclusions_table
from coughbook.report.recordings.examples import shown_notes
from coughbook.report.scores.choosing import choose, find
from coughbook.report.scores.figures import BESIDE, roc_curves, score_figure
from coughbook.report.scores.score_tables import score_frame, score_table, stacked
from coughbook.report.wording import INTERVALS, compared, with_interval

CONTROLS = ("metadata", "background")
_WIDEST = 0.8  # of an AUC's interval that is still worth a comparison
_BOTH = ("auc", "balanced_accuracy")


def claims_table(run: Run) -> Html:
    """The paper's headline numbers beside ours."""
    if not run.has_claims:
        return say("No paper's claim applies.")
    if "headline" not in run.results:
        return not_run("the headline")
    metrics = ["accuracy", "sensitivity", "specificity", *_BOTH[::-1]]
    shown = ["published", "given", "strict", *CONTROLS]
    rows = choose(run, "headline", metric=metrics, protocol=shown)
    return score_table(
        rows, "metric", "Our rebuild of the paper's pipeline, and the controls.", across="protocol"
    )


def is_size_unstated(paper: Paper[Any], corpus: str | None) -> bool:
    """Whether the paper uses this corpus and does not give its size."""
    sizes = paper.claims.facts.get("sizes", {})
    return corpus in sizes and sizes.get("source", "").startswith("Not stated")


def unstated_size(run: Run) -> str:
    """A sentence that says so, if the paper uses this corpus and does not give its size."""
    if not is_size_unstated(run.paper, run.sample.corpus):
        return ""
    return (
        f"The paper gives no size for {run.sample.corpus}, so we take the corpus's "
        f"{run.paper.size_in_paper(run.sample):,} files as its sample."
    )


def data_section(run: Run) -> Html:
    """The dataset, what was excluded, the sample, and the label against possible confounders."""
    whole, sample = run.recordings, run.sample
    counts, drawn = whole.summary(), sample.summary()
    corpus = CORPORA.get(whole.corpus or "")
    paper = ""
    if run.has_claims:
        stated = f"We compare with {run.paper.size_in_paper(sample):,} in the paper."
        paper = f" {unstated_size(run) or stated}"
    page = say(
        f"{run.choice} {whole.name} has {len(whole):,} usable recordings: {counts['positive']:,} "
        f"positive and {counts['negative']:,} negative. The sample, drawn once for every protocol, "
        f"holds {drawn['positive']:,} and {drawn['negative']:,} of them.{paper}",
        f"{sample.without_subject:,} sampled recordings name no subject, so each counts as its "
        "own. If one person made several, even the strict protocol cannot keep them together."
        if sample.without_subject
        else f"The sample comes from {drawn['subjects']:,} subjects.",
        "Most of the labelled recordings have no audio here. This is a part of the dataset, and "
        "need not be a random part."
        if counts["excluded"].get("missing", 0) > len(whole)
        else "",
        f"Source: {corpus.citation} Licence: {corpus.licence}." if corpus else "",
    )
    details = (
        say(*shown_notes(whole)) + exclusions_table(whole) + confounder_table(sample, "sample")
    )
    return page + folded("What was excluded, and what else differs with the label", details)


def protocols_table(run: Run) -> Html:
    """The headline pipeline under each protocol, with the spread over repeats."""
    if "headline" not in run.results:
        return not_run("the headline")
    rows = choose(run, "headline", repeats=True, metric=[*_BOTH[::-1], METRIC])
    frame, areas = score_frame(rows, "protocol", "metric"), rows[rows["metric"] == "auc"]
    protocols = [run.protocols[name] for name in areas["protocol"]]
    frame.insert(
        0, "split", [f"{each.repeats}\xa0×\xa0{each.split.describe()}" for each in protocols]
    )
    frame.insert(1, "scored", [f"{n:,.0f}" for n in areas["n"]])
    spreads = (pd.Series(each, dtype=float).dropna() for each in areas["repeats"])
    frame["AUC over repeats"] = [
        f"{each.min():.2f}–{each.max():.2f}" if len(each) > 1 else "–" for each in spreads
    ]
    caption = f"Means over repeats. {INTERVALS} For shuffled they are the range over permutations."
    if "matched" in set(areas["protocol"]):
        caption += (
            " Under matched, the recordings scored are those of groups with both labels, and only "
            "pairs within one fold are compared."
        )
    if run.unit == PERSON:
        caption += " Each person counts once, with the mean of their scores."
    if len(run.pooled) < len(run.sample):
        caption += " The drawn splits divide only the dataset's training part."
    return table(stacked(frame), caption, run.sample)


def _waterfall(run: Run, *, repeats: bool = False) -> pd.DataFrame:
    """Its scores, with each ``step`` in words. Without subject ids, a split by them does little."""
    steps = {
        "published": "the paper's test, as we read it" if run.has_claims else "published",
        "fit-inside": "+ fit inside the folds",
        "choose-inside": "+ choose without the test set",
        "strict": f"+ 5-fold{' by subject' if run.sample.has_ids else ', no ids'} (strict)",
        "matched": "+ match (matched)",
    }
    rows = choose(run, "waterfall", repeats=repeats, metric=_BOTH)
    return rows.assign(step=rows["protocol"].map(steps))


def waterfall_figure(run: Run) -> Picture | Html:
    """AUC and balanced accuracy as one safeguard after another is turned on."""
    if "waterfall" not in run.results:
        return not_run("the waterfall")
    baselines = choose(run, "headline", protocol=CONTROLS)
    rows = _waterfall(run, repeats=True)
    return score_figure(rows, "step", hue="", baselines=baselines, steps=True)


def waterfall_table(run: Run) -> Html:
    """The waterfall's steps, marking those that this paper's protocol already has."""
    rows, steps = _waterfall(run), pairwise(waterfall(run.protocols))
    idle = [b.name for a, b in steps if a.fitting() == b.fitting() and not b.match]
    for name in idle if len(rows) else ():
        rows.loc[rows["protocol"] == name, "step"] += ": no change needed"
    return score_table(rows, "step", "The waterfall.", across="metric")


def roc_figure(run: Run) -> Picture | Html:
    """The headline's ROC curves, a line per repeat, beside the paper's operating point."""
    protocols = ["published", "strict", *CONTROLS, "shuffled"]
    figure = roc_curves(choose(run, "headline", of="predictions", protocol=protocols))
    claimed = run.paper.claims.headline()["claimed"]
    if isinstance(figure, Picture) and {"sensitivity", "specificity"} <= set(claimed.index):
        place = 1 - claimed["specificity"], claimed["sensitivity"]
        figure.axes[0].plot(*place, "*", c="black", ms=12, label="the paper")
        figure.axes[0].legend(**BESIDE)
    return figure


def controls_section(run: Run) -> Together:
    """What follows the waterfall's figure: its table, the controls, and the ROC curves."""
    return Together([waterfall_table(run) + controls(run) + protocols_table(run), roc_figure(run)])


def controls(run: Run) -> Html:
    """What each control of this run knows, what it scores, and how the pipeline compares."""
    gaps = run.differences().query("metric == 'auc_difference' and protocol == 'strict'")
    names = ("symptoms" if SYMPTOM in name else name for name in metadata_features(run.sample))
    known = listed(dict.fromkeys(names)).replace("_", " ")
    tests = {
        "matched": f"Comparing only recordings of the same {listed(run.match_fields)}"
        if run.match_fields
        else "The dataset has no site, sex or age to match on, so matching changes nothing and",
        "metadata": f"A random forest that hears nothing, and knows only {known},",
        "background": "A model that hears only the quietest fifth of each recording",
        "given": "The dataset's own split",
    }
    paragraphs = []
    for protocol, test in tests.items():
        if (row := find(run, "headline", score=f"{protocol} auc")) is not None:
            text = f"{test} gives an AUC of {with_interval(row)}."
            for _, gap in (
                gaps[gaps["variant"] == f"against={row['model_code']}"]
                .dropna(subset="value")
                .iterrows()
            ):
                text += f" The pipeline's strict AUC {compared(gap, 'that')}."
            if row["high"] - row["low"] > _WIDEST:
                text += " That interval is too wide to say anything."
            paragraphs.append(text + f" {run.sample.about_split()}" * (protocol == "given"))
        elif (
            protocol == "matched" and "headline" in run.results and run.parameters.selects(protocol)
        ):
            paragraphs.append("No two recordings of different labels could be matched.")
    if (shuffled := find(run, "headline", score="shuffled auc")) is not None:
        first = "our run of the paper's test" if run.has_claims else "the protocol published"
        paragraphs.append(
            f"With the labels shuffled among the {run.sample.units} there is nothing to find, and "
            f"{first} gives an AUC of {with_interval(shuffled)}. The brackets give the "
            f"range over {run.protocols['shuffled'].repeats} shuffles."
        )
    return say(*paragraphs, *run.remarks.get("headline", ()))


def parameters_table(run: Run) -> Html:
    """The chapter's own parameters, as this run had them."""
    rows = [
        {
            "parameter": spec.name,
            "this run": str(getattr(run.paper.given, spec.name)),
            "meaning": spec.metadata["about"],
        }
        for spec in run.parameters.own_fields()
    ]
    return table(pd.DataFrame(rows), "The chapter's own parameters.")


def closing(run: Run) -> Html:
    """Write the run's result files, and say what ran."""
    record = run.finish().record
    commit = f" at commit {record['commit'][:10]}" if record["commit"] else ""
    return say(
        f"This run began on {record['started'][:10]} and took {record['seconds']:,.0f} s with "
        f"coughbook {record['versions']['coughbook']}{commit} and seed {run.parameters.seed}. "
        f"The digest of its data begins {record['data']['digest'][:12]}. "
        + (
            "It wrote its scores, predictions and exclusions to its output folder."
            if run.parameters.out_dir
            else "It wrote no files: set out_dir to keep its scores and predictions."
        )
    )


def xgboost_note(run: Run, experiment: str, model: str) -> Html:
    """Why a model of this experiment is left out where XGBoost cannot be loaded; else nothing."""
    problem = xgboost_problem() if run.parameters.wants(experiment) else ""
    return box("warning", f"Not run: {model}", withhold(problem)) if problem else Html()
