"""The tables and computed prose that every chapter has."""

from collections.abc import Mapping

import pandas as pd

from coughbook.backend import xgboost_problem
from coughbook.chapter import Run
from coughbook.datasets import CORPORA
from coughbook.datasets.recordings import SYMPTOM
from coughbook.evaluation import per_repeat, waterfall
from coughbook.evaluation.confounders import metadata_features
from coughbook.report.data import confounder_table, exclusions_table
from coughbook.report.example_pair import shown_notes
from coughbook.report.figures import step_names
from coughbook.report.html import Html, box, listed, not_run, say, table
from coughbook.report.lookup import find, metric_name, with_interval

_FEW_SUBJECTS = 60


def verdict(run: Run) -> Html:
    """The verdict, and the data that it rests on."""
    judged = run.verdict()
    about = f"{len(run.sample):,} recordings of {run.sample.name}, {run.parameters.profile} profile"
    page = box("note", f"{'Verdict' if run.has_claims else 'Scores'} on {about}", judged.sentence)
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
    printed = run.paper.claims.headline()["printed"]
    claimed = {metric: text + "%" * (metric != "mcc") for metric, text in printed.items()}
    rows = [
        {"metric": metric_name(metric), "claimed": claimed.get(metric)}
        | {
            protocol: with_interval(find(run, "headline", protocol, metric))
            for protocol in ("published", "strict", "metadata")
        }
        for metric in dict.fromkeys([*claimed, "balanced_accuracy"])
    ]
    return table(
        pd.DataFrame(rows),
        "Claimed and measured. The 95% intervals leave out the variance of training, and mean "
        "little where a test set has only a few people of one label.",
        run.sample,
    )


def data_section(run: Run) -> Html:
    """The dataset, what was excluded, the sample, and the label against possible confounders."""
    whole, sample = run.recordings, run.sample
    counts, drawn = whole.summary(), sample.summary()
    corpus = CORPORA.get(whole.corpus or "")
    paper = (
        f" We count {run.paper.size_in_paper(sample):,} for the paper." if run.has_claims else ""
    )
    page = say(
        f"{run.choice} {whole.name} has {len(whole):,} usable recordings: {counts['positive']:,} "
        f"positive and {counts['negative']:,} negative. The sample, drawn once for every protocol, "
        f"holds {drawn['positive']:,} and {drawn['negative']:,} of them.{paper}",
        f"{sample.without_subject:,} sampled recordings name no subject, so each counts as its "
        "own. If one person made several, even the strict protocol cannot keep them together."
        if sample.without_subject
        else f"The sample comes from {drawn['subjects']:,} subjects.",
        f"With only {drawn['subjects']} subjects, an AUC pooled over folds tends to be too low: "
        "taking a subject out of the training data tilts the model against that subject's label."
        if drawn["subjects"] < _FEW_SUBJECTS
        else "",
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
    result = run.results["headline"]
    spread = per_repeat(result.predictions).query("metric == 'auc'").groupby("protocol")["value"]
    rows = []
    for name, n in result.scores.groupby("protocol", sort=False)["n"].first().items():
        protocol, areas = run.protocols[name], spread.get_group(name).dropna()
        rows.append(
            {
                "protocol": name,
                "split": f"{protocol.repeats}\xa0×\xa0{protocol.split.describe()}",
                "scored": f"{n:,}",
                "balanced accuracy": with_interval(
                    find(run, "headline", name, "balanced_accuracy")
                ),
                "AUC": with_interval(find(run, "headline", name, "auc")),
                "AUC over repeats": f"{areas.min():.2f}–{areas.max():.2f}"
                if len(areas) > 1
                else "–",
            }
        )
    caption = (
        "Means over repeats. Intervals are 95%, by bootstrap over subjects, and leave out the "
        "variance of training; for shuffled they are the range over permutations."
    )
    return table(pd.DataFrame(rows), caption, run.sample)


def comparison_table(run: Run, experiments: Mapping[str, str]) -> Html:
    """Each model's accuracy in the ``experiments``, given by column title, then any claims."""
    columns = {}
    for title, name in experiments.items():
        if name not in run.results:
            continue
        scores = run.results[name].scores.query("metric == 'accuracy'").set_index("model")
        for protocol, rows in scores.groupby("protocol", sort=False):
            claimed = rows["claimed"].dropna().rename(lambda model: f"paper's {model}")
            cells = [rows["value"].map("{:.1%}".format), claimed.map("{:.2%}".format)]
            columns[f"{title}, {protocol}"] = dict(pair for each in cells for pair in each.items())
    if not columns:
        return Html()
    return table(pd.DataFrame(columns).rename_axis("model"), "Accuracy.", run.sample)


def leaders(run: Run, experiments: Mapping[str, str]) -> Html:
    """Which model leads each experiment under ``published``, and where the paper's choice lies."""
    sentences, chosen = [], run.paper.headline_model
    for title, name in experiments.items():
        if find(run, name, "published", "accuracy", chosen) is None:
            continue
        scores = run.results[name].scores.query("protocol == 'published' and metric == 'accuracy'")
        accuracy = scores.set_index("model")["value"]
        rank = int((accuracy > accuracy[chosen]).sum()) + 1
        sentences.append(
            f"{title.capitalize()}, {chosen} is number {rank} of {len(accuracy)} with "
            f"{accuracy[chosen]:.1%}"
            + (f"; {accuracy.idxmax()} leads with {accuracy.max():.1%}." if rank > 1 else ".")
        )
    return say(" ".join(sentences))


def waterfall_table(run: Run) -> Html:
    """The waterfall's steps, marking those that this paper's protocol already has."""
    if "waterfall" not in run.results:
        return Html()
    rows, previous = [], None
    for step in waterfall(run.protocols):
        same = previous is not None and step.fitting() == previous.fitting() and not step.match
        previous = step
        if step.name in set(run.results["waterfall"].scores["protocol"]):
            rows.append(
                {"step": step_names(run)[step.name] + (": already so" if same else "")}
                | {
                    metric_name(metric): with_interval(find(run, "waterfall", step.name, metric))
                    for metric in ("auc", "balanced_accuracy")
                }
            )
    return table(pd.DataFrame(rows), "The waterfall, with 95% intervals.", run.sample)


def controls(run: Run) -> Html:
    """What the matched, shuffled and metadata scores of this run say."""
    matched, shuffled, metadata = (
        find(run, "headline", name, "auc") for name in ("matched", "shuffled", "metadata")
    )
    paragraphs = []
    strata = listed(run.match_fields) if run.match_fields else ""
    if matched is not None and not strata:
        paragraphs.append("The dataset has no site, sex or age to match on, so matched is strict.")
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
        paragraphs.append(f"No stratum of {strata} holds both labels, so matched is undefined.")
    if metadata is not None:
        names = ("symptoms" if SYMPTOM in name else name for name in metadata_features(run.sample))
        known = listed(dict.fromkeys(names)).replace("_", " ")
        paragraphs.append(
            f"A forest that hears nothing and knows only {known} reaches an AUC of "
            f"{with_interval(metadata)}."
        )
    if shuffled is not None:
        paragraphs.append(
            "With labels dealt out at random among subjects there is nothing to find, and the "
            f"published protocol gives an AUC of {with_interval(shuffled)}. That is the range over "
            f"{run.protocols['shuffled'].repeats} permutations."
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
    return box("warning", f"Not run: {model}", problem) if problem else Html()
