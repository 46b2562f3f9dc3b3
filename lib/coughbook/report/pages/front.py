"""The front page: each paper's claim beside the reference results on its own corpus."""

import io
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.chapter.judging import in_words, on_protocols
from coughbook.report.canvas import Picture
from coughbook.report.html import Html, listed, table
from coughbook.report.pages.status import computed
from coughbook.report.scores.choosing import REFERENCE, choose, signature
from coughbook.report.scores.figures import score_figure
from coughbook.report.scores.score_tables import score_frame, stacked
from coughbook.report.wording import INTERVALS, rounded, words
from coughbook.studies import Reference

UNMATCHED = " † This dataset has no site, sex or age, so its matched score is the strict one."
_NO_SCORE = "not applicable"
_SCORES = [
    "published accuracy",
    *(f"{name} auc" for name in ("published", "strict", "matched", "metadata", "background")),
]
_PLAIN = {
    "paper": "Paper",
    "data": "Our recordings",
    "claimed accuracy": "Claimed accuracy",
    words("published accuracy"): "Our accuracy, the paper's test",
    "strict AUC": "Our AUC under the strict test",
    "metadata AUC": "AUC with no sound at all",
    "verdict": "Verdict",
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
    frame = score_frame(rows, "run").fillna("–")  # an older run lacks a protocol
    bare = ["†" * (not reference.records[run]["data"]["matched_on"]) for run in runs]
    frame["matched AUC"] += bare
    frame.loc[[bool(reference.no_background(run[1])) for run in runs], "background AUC"] = _NO_SCORE
    return frame.reset_index(drop=True), f"{INTERVALS}{UNMATCHED * any(bare)} {signature(rows)}"


def _lacking(reference: Reference) -> str:
    names = [papers.title(name) for name in papers.CHAPTERS if not reference.home(name)]
    return f"The reference results lack {listed(names)}." if names else ""


def verdict_of(record: dict[str, Any]) -> str:
    """A run's verdict, in a few words."""
    paper = papers.get(record["chapter"])
    is_open = on_protocols(paper, record.get("readings", []))
    return "depends on the protocol" if is_open else in_words(paper, record["verdict"])


def findings_text(reference: Reference) -> tuple[pd.DataFrame, str]:
    """A row of text for each paper, and their caption."""
    runs, rows = list(homes(reference).items()), []
    for chapter, dataset in runs:
        data = reference.records[chapter, dataset]["data"]
        claim = papers.get(chapter).claims_for(data["corpus"]).headline().loc["accuracy", "printed"]
        size = f"{dataset}, {data['sampled']:,} (paper:\xa0{data['in_paper']:,})"
        rows.append(
            {"paper": papers.title(chapter), "data": size, "claimed accuracy": f"{rounded(claim)}%"}
        )
    scores, caption = headline_table(reference, runs)
    frame = pd.DataFrame(rows).join(scores)
    frame["verdict"] = [verdict_of(reference.records[run]) for run in runs]
    key = "Each dataset has our number of recordings, and the paper's in brackets."
    return frame, f"{key} {caption} {_lacking(reference)}".strip()


def findings_table(reference: Reference) -> Html:
    """Each paper's claim, scores and verdict."""
    if not homes(reference):
        return Html()
    frame, caption = findings_text(reference)
    frame["paper"] += "\n" + frame.pop("data").str.replace(", ", "\n")
    frame["claimed accuracy"] += "\n" + frame.pop("verdict")
    return table(stacked(frame.rename(columns={"claimed accuracy": "claim, verdict"})), caption)


def findings_markdown(reference: Reference, *, plain: bool = False) -> str:
    """The same as Markdown. With ``plain``, the README's few columns."""
    frame, caption = findings_text(reference)
    if plain:
        frame = frame[list(_PLAIN)].rename(columns=_PLAIN)
        caption = (
            "Brackets hold 95% intervals. The AUC is the area under the ROC curve: guessing gives "
            "0.5, and a perfect detector 1. The model with no sound knows only facts such as age, "
            f"symptoms and a file's sampling rate. {_lacking(reference)}"
        ).strip()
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
        notes = {"Description": findings_markdown(reference), "Software": None}
        figure.savefig(buffer, format="png", dpi=130, metadata=notes)
    return buffer.getvalue()


def data_limits(reference: Reference) -> Html:
    """For each dataset of the reference results, what it cannot show."""
    records = {record["data"]["name"]: record for record in reference.records.values()}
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
