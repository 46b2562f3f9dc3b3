"""The front page: each paper's claim beside the reference results, and a reader's own runs."""

import io
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.chapter.judging import in_words, on_protocols
from coughbook.chapter.results import read_scores
from coughbook.report.canvas import Picture
from coughbook.report.html import Html, listed, table
from coughbook.report.pages.chapter import is_size_unstated
from coughbook.report.pages.status import computed
from coughbook.report.scores.choosing import REFERENCE, choose, signature
from coughbook.report.scores.figures import score_figure
from coughbook.report.scores.score_tables import score_frame, stacked
from coughbook.report.wording import INTERVALS, rounded, with_interval
from coughbook.studies import Reference

UNMATCHED = " † This dataset has no site, sex or age, so its matched score is the strict one."
_NO_SCORE = "not applicable"
_SCORES = [
    "published accuracy",
    *(f"{name} auc" for name in ("published", "strict", "matched", "metadata", "background")),
]
_BRIEF = {
    "accuracy, the paper's test": ("published", "accuracy"),
    "strict AUC": ("strict", "auc"),
    "AUC with no sound": ("metadata", "auc"),
}


def homes(reference: Reference) -> dict[str, str]:
    """The dataset that each chapter's verdict rests on."""
    return {chapter: home for chapter in papers.CHAPTERS if (home := reference.home(chapter))}


def of_runs(
    reference: Reference, runs: Iterable[tuple[str, str]], experiment: str, **where: Any
) -> pd.DataFrame:
    """`choose` for some (chapter, dataset) ``runs``, each named in the column ``paper``."""
    scores = reference.scores.assign(
        run=reference.scores["study"] + "/" + reference.scores["dataset"]
    )
    wanted = list(map("/".join, runs))
    rows = choose(replace(reference, scores=scores), experiment, run=wanted, **where)
    return rows.assign(paper=rows["study"] + "\n" + rows["dataset"])


def headline_table(reference: Reference, runs: list[tuple[str, str]]) -> tuple[pd.DataFrame, str]:
    """A row of each run's headline scores as text, and the end of their caption."""
    rows = of_runs(reference, runs, "headline", score=_SCORES)
    frame = score_frame(rows, "run").fillna("–")  # a run may lack a protocol
    bare = ["†" * (not reference.records[run]["data"]["matched_on"]) for run in runs]
    frame["matched AUC"] += bare
    frame.loc[[bool(reference.no_background(run[1])) for run in runs], "background AUC"] = _NO_SCORE
    return frame.reset_index(drop=True), f"{INTERVALS}{UNMATCHED * any(bare)} {signature(rows)}"


def claim_of(record: dict[str, Any]) -> pd.Series:
    """The paper's accuracy that stands beside a run."""
    claims = papers.get(record["chapter"]).claims_for(record["data"]["corpus"])
    return claims.headline().loc["accuracy"]


def _verdict(record: dict[str, Any]) -> str:
    paper = papers.get(record["chapter"])
    is_open = on_protocols(paper, record.get("readings", []))
    return "depends on the protocol" if is_open else in_words(paper, record["verdict"])


def _sizes(record: dict[str, Any]) -> str:
    data = record["data"]
    is_unstated = is_size_unstated(papers.get(record["chapter"]), data["corpus"])
    theirs = "not given" if is_unstated else f"{data['in_paper']:,}"
    return f"{data['name']}, {data['sampled']:,} (paper:\xa0{theirs})"


def findings_text(reference: Reference) -> tuple[pd.DataFrame, str]:
    """A row of text for each paper, and their caption."""
    runs = list(homes(reference).items())
    records = [reference.records[run] for run in runs]
    rows = [
        {
            "paper": papers.title(record["chapter"]),
            "data": _sizes(record),
            "claimed accuracy": f"{rounded(claim_of(record)['printed'])}%",
        }
        for record in records
    ]
    scores, caption = headline_table(reference, runs)
    frame = pd.DataFrame(rows).join(scores).assign(verdict=list(map(_verdict, records)))
    key = "Each dataset has our number of recordings, and the paper's in brackets."
    if lacking := [papers.title(name) for name in papers.CHAPTERS if not reference.home(name)]:
        caption += f" The reference results lack {listed(lacking)}."
    return frame, f"{key} {caption}".strip()


def findings_table(reference: Reference) -> Html:
    """Each paper's claim, scores and verdict."""
    if not homes(reference):
        return Html()
    frame, caption = findings_text(reference)
    frame["paper"] += "\n" + frame.pop("data").str.replace(", ", "\n")
    frame["claimed accuracy"] += "\n" + frame.pop("verdict")
    return table(stacked(frame.rename(columns={"claimed accuracy": "claim, verdict"})), caption)


def as_markdown(reference: Reference, frame: pd.DataFrame, caption: str) -> str:
    """`findings_text`, or some of its columns, with the dates and commits of its runs."""
    lines = [frame.columns, ["---"] * frame.shape[1], *frame.to_numpy()]
    text = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    text += f"\n{caption} {computed(reference, homes(reference).items()).text}\n"
    return text.replace(f" {REFERENCE}", "").replace("\xa0", " ").replace("\u2060", "")


def findings_figure(reference: Reference) -> Picture | Html:
    """Claimed and measured accuracy, and the AUC under each protocol."""
    if not (runs := homes(reference)):
        return Html()
    rows = of_runs(reference, runs.items(), "headline", score=_SCORES)
    questions = {"accuracy": "Does the number come back?", "auc": "What is left of it?"}
    return score_figure(
        rows.assign(question=rows["metric"].map(questions)), "paper", panels="question"
    )


def findings_png(reference: Reference) -> bytes:
    """`findings_figure` for the README. The file's description holds the values that it draws."""
    figure, buffer = findings_figure(reference), io.BytesIO()
    if isinstance(figure, Picture):
        notes = {"Description": as_markdown(reference, *findings_text(reference)), "Software": None}
        figure.savefig(buffer, format="png", dpi=130, metadata=notes)
    return buffer.getvalue()


def data_limits(reference: Reference) -> Html:
    """For each dataset of the reference results, what it cannot show."""
    # An audit's counts come last, and so are the ones kept: they are of the whole dataset.
    runs = sorted(reference.records.values(), key=lambda record: record["chapter"] == "audit")
    records = {record["data"]["name"]: record for record in runs}
    rows = []
    for name, record in sorted(records.items()):
        data = record["data"]
        missing = data["excluded"].get("missing", 0)
        rows.append(
            {
                "dataset": name,
                "positive": f"{data['positive']:,}",
                "negative": f"{data['negative']:,}",
                "people": "no ids" if data["without_subject"] else f"{data['subjects']:,}",
                "labelled, but no audio here": f"{missing:,}" if missing else None,
                "matched on": ", ".join(data["matched_on"]) or "nothing",
            }
        )
    if not rows:
        return Html()
    return table(pd.DataFrame(rows), "Usable recordings.")


def replications_table(folders: Iterable[Path], reference: Reference | None = None) -> Html:
    """The verdict in each result folder and, with the ``reference``, ours under it."""
    rows = []
    for scores, record in map(read_scores, folders):
        chapter = record["chapter"]
        rows.append(_row("yours", scores, record))
        if reference and (home := reference.home(chapter)):
            ours = reference.scores.query("study == @chapter and dataset == @home")
            rows.append(_row("ours", ours, reference.records[chapter, home]))
    if not rows:
        return Html()
    frame = pd.DataFrame(rows)
    if not reference:
        return table(frame.drop(columns="whose"), INTERVALS)
    return table(frame, f"Yours is your own run, and ours ships with the book. {INTERVALS}")


def _row(whose: str, scores: pd.DataFrame, record: dict[str, Any]) -> Mapping[str, str]:
    data = record["data"]
    found = scores[scores["experiment"] == "headline"].groupby(["protocol", "metric"])
    first = {keys: rows.iloc[0] for keys, rows in found}
    name = "synthetic, no evidence about COVID-19" if data["synthetic"] else data["name"]
    return {
        "paper": papers.title(record["chapter"]),
        "whose": whose,
        "recordings": f"{name}, {data['sampled']:,}",
        "claim": f"{rounded(claim_of(record)['printed'])}%",
        **{title: with_interval(first.get(keys)) for title, keys in _BRIEF.items()},
        "verdict": _verdict(record),
    }
