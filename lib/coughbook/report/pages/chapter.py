"""The computed prose, tables and figures that every chapter has."""

from collections.abc import Mapping
from itertools import pairwise

import pandas as pd

from coughbook.backend import xgboost_problem
from coughbook.chapter import Run
from coughbook.datasets import CORPORA
from coughbook.datasets.recordings import SYMPTOM
from coughbook.evaluation import waterfall
from coughbook.evaluation.confounders import METADATA_MODEL, metadata_features
from coughbook.evaluation.controls import BACKGROUND_MODEL
from coughbook.evaluation.screening_point import METRIC
from coughbook.privacy import withhold
from coughbook.report.canvas import Picture
from coughbook.report.html import Html, Together, box, listed, not_run, say, table
from coughbook.report.recordings.datasets import confounder_table, exclusions_table
from coughbook.report.recordings.examples import shown_notes
from coughbook.report.scores.choosing import choose, find
from coughbook.report.scores.figures import score_figure
from coughbook.report.scores.predictions import BESIDE, roc_curves
from coughbook.report.scores.score_tables import score_frame, score_table, stacked
from coughbook.report.wording import INTERVALS, compared, with_interval, words

CONTROLS = ("metadata", "background")
_WIDEST = 0.8  # of an AUC's interval that is still worth a comparison
FEWEST_SHUFFLES = 5  # all of them lie above 0.5 by chance once in 32 times
_BOTH = ("auc", "balanced_accuracy")


def verdict(run: Run, *, after: Html | None = None) -> Html:
    """The verdict, and the data that it rests on. It may come ``after`` a text with the scores."""
    judged = run.verdict()
    sentence = judged.sentence.replace(judged.scores, "") if after else judged.sentence
    about = f"{len(run.sample):,} recordings of {run.sample.name}, {run.parameters.profile} profile"
    title = f"{'Verdict' if run.has_claims else 'Scores'} on {about}"
    page = (after or Html()) + box("note", title, sentence)
    if run.sample.is_synthetic:
        paper = " or about the paper, and any likeness to its numbers is chance" * run.has_claims
        shipped = "read the report that ships with the book, or " * run.has_claims
        warning = (
            "These recordings are generated, and so is the “disease” in them. The scores on this "
            "page show how the pipeline and the protocols behave. They are not evidence about "
            f"COVID-19{paper}. For real coughs, {shipped}build the book with a data folder."
        )
        return box("warning", "Synthetic data", warning) + page
    return page


def claims_table(run: Run) -> Html:
    """The paper's headline numbers beside ours."""
    if not run.has_claims:
        return say("No paper's claim applies.")
    if "headline" not in run.results:
        return not_run("the headline")
    metrics = [*run.paper.claims.headline().index, "balanced_accuracy"]
    shown = ["published", "given", "strict", *CONTROLS]
    rows = choose(run, "headline", metric=metrics, protocol=shown)
    return score_table(rows, "metric", "Claimed and measured.", across="protocol")


def unstated_size(run: Run) -> str:
    """A sentence that says so, if the paper uses this corpus and does not give its size."""
    sizes = run.paper.claims.facts.get("sizes", {})
    if run.sample.corpus not in sizes or not sizes.get("source", "").startswith("Not stated"):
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
    page += say(*shown_notes(whole))
    return page + exclusions_table(whole) + confounder_table(sample, "sample")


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
    return table(stacked(frame), caption, run.sample)


def leaders(run: Run, experiments: Mapping[str, str]) -> Html:
    """Which model leads each experiment under ``published``, and where the paper's choice lies."""
    sentences, chosen = [], words(run.paper.headline_model, run.paper.claims.words)
    for title, name in experiments.items():
        accuracy = choose(run, name, score="published accuracy").set_index("model")["value"]
        if chosen in accuracy.dropna():
            rank = int((accuracy > accuracy[chosen]).sum()) + 1
            sentences.append(
                f"{title.capitalize()}, the {chosen} is number {rank} of {len(accuracy)} with "
                f"{accuracy[chosen]:.1%}"
                + (
                    f"; the best is {accuracy.idxmax()}, with {accuracy.max():.1%}."
                    if rank > 1
                    else "."
                )
            )
    return say(" ".join(sentences))


def _waterfall(run: Run, *, repeats: bool = False) -> pd.DataFrame:
    """Its scores, with each ``step`` in words. Without subject ids, a split by them does little."""
    steps = {
        "published": "the paper, as we read it" if run.has_claims else "published",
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
    return score_figure(
        _waterfall(run, repeats=True), "step", hue="", baselines=baselines, steps=True
    )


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
    """What the matched, metadata, background and shuffled scores of this run say."""
    matched, shuffled, metadata, background = (
        find(run, "headline", score=f"{name} auc") for name in ("matched", "shuffled", *CONTROLS)
    )
    gaps = run.differences().query("metric == 'auc_difference'").dropna(subset="value")

    def beside(protocol: str, control: str) -> str:
        rows = gaps[(gaps["protocol"] == protocol) & (gaps["variant"] == f"against={control}")]
        phrases = (compared(row, "that") for _, row in rows.iterrows())
        return "".join(f" The pipeline's {protocol} AUC {each}." for each in phrases)

    paragraphs = []
    strata = listed(run.match_fields) if run.match_fields else ""
    if matched is not None and not strata:
        paragraphs.append(
            "The dataset has no site, sex or age to match on, so the matched score is the same as "
            "the strict one."
        )
    elif matched is not None and matched["high"] - matched["low"] > _WIDEST:
        paragraphs.append(
            f"Too few {run.sample.units} share a fold and the same {strata} for the matched score "
            f"to say anything: its AUC is {with_interval(matched)}."
        )
    elif matched is not None:
        reading = (
            "That is above chance. It may be the disease, or anything else that was not matched."
            if matched["low"] > 0.5
            else "This run does not show that to be above chance."
        )
        paragraphs.append(
            f"Comparing only recordings of the same {strata} gives an AUC of "
            f"{with_interval(matched)}. {reading}"
        )
    elif "headline" in run.results and run.parameters.selects("matched"):
        paragraphs.append(
            f"No two recordings of different labels share a {strata}, so none can be matched."
        )
    if metadata is not None:
        names = ("symptoms" if SYMPTOM in name else name for name in metadata_features(run.sample))
        known = listed(dict.fromkeys(names)).replace("_", " ")
        paragraphs.append(
            f"The metadata control is a random forest that hears nothing and knows only {known}. "
            "It reaches an AUC of "
            f"{with_interval(metadata)}.{beside('strict', METADATA_MODEL)}"
        )
    if background is not None:
        text = (
            "The background control hears only the quietest fifth of each recording. Unless the "
            "recording was trimmed or padded, that is the sound of the room and the device. It "
            f"reaches an AUC of {with_interval(background)}."
            f"{beside('strict', BACKGROUND_MODEL)}"
        )
        within = find(run, "headline", score="background matched_auc")
        if within is not None and strata and within["high"] - within["low"] <= _WIDEST:
            text += f" Matched, the background gives {with_interval(within)}."
            text += beside("matched", BACKGROUND_MODEL)
        paragraphs.append(text)
    if (own := find(run, "headline", score="given auc")) is not None:
        paragraphs.append(f"{run.sample.about_split()} Its AUC is {with_interval(own)}.")
    paragraphs += run.remarks.get("headline", ())
    if shuffled is not None:
        paragraphs.append(
            f"With labels dealt out at random among the {run.sample.units} there is nothing to "
            f"find, and the published protocol gives an AUC of {with_interval(shuffled)}. The "
            f"brackets give the range over {run.protocols['shuffled'].repeats} permutations."
            + " So on this data it scores above chance even when the labels mean nothing."
            * bool(shuffled["low"] > 0.5 and run.protocols["shuffled"].repeats >= FEWEST_SHUFFLES)
        )
    return say(*paragraphs)


def parameters_table(run: Run) -> Html:
    """The chapter's own parameters, as this run had them."""
    rows = [
        {
            "parameter": spec.name,
            "this run": str(getattr(run.parameters, spec.name)),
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
