"""Showing the reference results: their label, a chapter's own, and what ran."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.chapter.results import commit_of, read_scores
from coughbook.report.html import Html, box, folded, listed, say, table
from coughbook.report.lookup import number, with_interval
from coughbook.studies import BASELINE, Reference, read_reference
from coughbook.studies.freshness import changes

CONTROLLED = ("published", "strict", "matched", "metadata")
ABSENT = "The book holds no reference results for this. coughbook reference computes them."
_MOST_COMMITS = 3
_MOST_CHANGES = 4


def label(records: Iterable[dict[str, Any]]) -> str:
    """Says that scores are reference results, and gives their dates and commits."""
    runs = sorted(records, key=lambda record: record["started"])
    days = dict.fromkeys((runs[0]["started"][:10], runs[-1]["started"][:10]))
    commits = list(dict.fromkeys(map(commit_of, runs)))
    at = f"commit{'s' * (len(commits) > 1)} {listed(commits)}"
    at = at if len(commits) <= _MOST_COMMITS else "the commits on the status page"
    return f"Reference results on real recordings, {' to '.join(days)}, {at}."


def since_then(changed: Sequence[str]) -> str:
    """A sentence on what has changed since a result was computed."""
    more = len(changed) - _MOST_CHANGES
    named = [*changed[:_MOST_CHANGES], f"{more} more"] if more > 1 else changed
    return f"What has changed since: {listed(named)}."


def outdated(reference: Reference, runs: Iterable[tuple[str, str]]) -> Html:
    """A warning if today's code or parameters are not those of some (study, dataset) ``runs``."""
    old = [run for run in runs if changes(reference.records[run])]
    if not old:
        return Html()
    studies = listed(dict.fromkeys(study for study, _ in old))
    return box(
        "warning",
        "Some results on this page are out of date",
        f"The code or the parameters of {studies} have changed since they were computed, so a new "
        "run may differ. The status page says which.",
    )


def system_name(name: str) -> str:
    """A chapter, the baseline or the metadata forest, as a page names it."""
    if name in papers.CHAPTERS:
        return papers.title(name)
    return "MFCC regression" if name == BASELINE else "metadata, no sound"


def headline_score(
    reference: Reference, chapter: str, dataset: str, protocol: str, metric: str
) -> pd.Series | None:
    """One score of a chapter's proposed pipeline."""
    return reference.find(chapter, dataset, experiment="headline", protocol=protocol, metric=metric)


def headline_cells(reference: Reference, chapter: str, dataset: str) -> dict[str, str]:
    """The published accuracy and the four AUCs. A † marks a dataset with nothing to match on."""
    wanted = [("published", "accuracy"), *((protocol, "auc") for protocol in CONTROLLED)]
    cells = {
        f"{protocol} {metric.replace('auc', 'AUC')}": with_interval(
            headline_score(reference, chapter, dataset, protocol, metric)
        )
        for protocol, metric in wanted
    }
    cells["matched AUC"] += "†" * (not reference.records[chapter, dataset]["data"]["matched_on"])
    return cells


def unmatched_note(frame: pd.DataFrame) -> str:
    """The meaning of †, if a table has one."""
    marked = frame.astype(str).map(lambda cell: "†" in cell).any(axis=None)
    return " † This dataset has no site, sex or age, so matched is strict." * bool(marked)


def reference_section(
    chapter: str, reference: Reference | None = None, *, notes: Mapping[str, str] | None = None
) -> Html:
    """A chapter's verdict and scores on real recordings, whatever the page itself ran on.

    ``notes`` has a caution for the caption of any experiment that could mislead out of context.
    """
    reference = reference or read_reference()
    names = reference.datasets(chapter)
    if not names:
        return say(ABSENT)
    records = {name: reference.records[chapter, name] for name in names}
    page, home = Html(), reference.home(chapter)
    if home:
        about = f"{records[home]['data']['sampled']:,} recordings of {home}"
        title = f"Reference verdict on {about}, {records[home]['parameters']['profile']} profile"
        page += box("important", title, records[home]["verdict_sentence"])
    page += datasets_table(reference, chapter)
    if home:
        tables = _experiments(reference, chapter, home, notes or {})
        page += folded(f"Every experiment on {home}", tables)
    return page


def datasets_table(reference: Reference, chapter: str) -> Html:
    """The scores of a chapter's proposed pipeline on each dataset."""
    records = {name: reference.records[chapter, name] for name in reference.datasets(chapter)}
    if not records:
        return Html()
    frame = pd.DataFrame(
        {"data": f"{name}\n{record['data']['sampled']:,} recordings"}
        | headline_cells(reference, chapter, name)
        for name, record in records.items()
    )
    caption = f"The pipeline of {papers.title(chapter)} on each dataset, with 95% intervals."
    return table(frame, f"{caption}{unmatched_note(frame)} {label(records.values())}")


def _experiments(
    reference: Reference, chapter: str, dataset: str, notes: Mapping[str, str]
) -> Html:
    scores = reference.scores.query("study == @chapter and dataset == @dataset")
    scores = scores.query("metric == 'accuracy' and experiment not in ('headline', 'waterfall')")
    page, signed = Html(), label([reference.records[chapter, dataset]])
    for experiment, rows in scores.groupby("experiment", sort=False):
        lines: dict[tuple[str, str], dict[str, str]] = {}
        for _, row in rows.iterrows():
            cells = lines.setdefault((row["model"], row["variant"]), {"model": row["model"]})
            if row["variant"]:
                cells["variant"] = row["variant"].replace(";", "; ")
            if pd.notna(row["claimed"]):
                ends = row[["claimed", "claimed_high"]].dropna()
                cells["claimed"] = " to ".join(number(end, "accuracy") for end in ends)
            cells[row["protocol"]] = with_interval(row)
        note = f" {notes[str(experiment)]}" if experiment in notes else ""
        caption = f"Accuracy in the experiment {experiment}, on {dataset}.{note} {signed}"
        page += table(pd.DataFrame(lines.values()), caption)
    return page


def reference_status(reference: Reference) -> Html:
    """Each reference run, with its data, date, commit and time."""
    if not reference.records:
        return say(ABSENT)
    hours = sum(record["seconds"] for record in reference.records.values()) / 3600
    caption = f"{len(reference.records)} runs, which took {hours:.1f} hours in all."
    old = [
        f"{'/'.join(run)} is out of date. {since_then(changed)}"
        for run, record in reference.records.items()
        if (changed := changes(record))
    ]
    state = (
        f"{len(old)} of these results are out of date: their code or parameters have changed since."
        if old
        else "Each was computed with the code and the parameters that the book has today."
    )
    runs = table(pd.DataFrame(map(_status, reference.records.values())), caption)
    return say(state) + folded("Which, and what has changed", say(*old)) + runs


def build_status(results: str) -> Html:
    """The same for the chapters whose output folders lie in ``results``."""
    files = sorted(Path(results).glob("*/run.json")) if results else []
    if not results:
        return say("This book was not made by coughbook build. Each chapter ends with its own run.")
    if not files:
        return say("This build ran no chapter. Each chapter's page is its shipped report.")
    rows = [_status(read_scores(file.parent)[1]) for file in files]
    return table(pd.DataFrame(rows), "The chapters as this build ran them.")


def _status(record: dict[str, Any]) -> dict[str, str]:
    data, given, (minutes, seconds) = (
        record["data"],
        record["parameters"],
        divmod(round(record["seconds"]), 60),
    )
    return {
        "study": record["chapter"],
        "data": f"{data['name']} ({data['sampled']:,})",
        "digest": data["digest"][:7],
        "profile": given["profile"],
        "experiments": given.get("experiments", "all").replace(",", ", "),
        "began": record["started"][:10].replace("-", "\u2060-\u2060"),
        "commit": commit_of(record),
        "min:s": f"{minutes}:{seconds:02d}",
    }
