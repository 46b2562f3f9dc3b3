"""The front page: each paper's claim beside the reference results on its own corpus."""

import io
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.chapter.judging import in_words, on_protocols
from coughbook.evaluation.controls import BACKGROUND_MODEL
from coughbook.evaluation.verdict import too_few
from coughbook.report.canvas import Picture
from coughbook.report.html import Html, Point, listed, points, say, table
from coughbook.report.pages.status import ABSENT, computed
from coughbook.report.scores.choosing import REFERENCE, choose, signature
from coughbook.report.scores.figures import score_figure
from coughbook.report.scores.score_tables import score_frame, stacked
from coughbook.report.wording import CONTROL_WORDS, INTERVALS, tally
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
    "published accuracy": "Our accuracy, on our reading of its test",
    "strict AUC": "Our AUC under the strict test",
    "metadata AUC": "AUC with no sound at all",
    "verdict": "Verdict",
}


def homes(reference: Reference) -> dict[str, str]:
    """The dataset that each chapter's verdict rests on, the oldest paper first."""
    chapters = sorted(papers.CHAPTERS, key=lambda chapter: chapter[-4:])
    return {chapter: home for chapter in chapters if (home := reference.home(chapter))}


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


def _against(reference: Reference, runs: dict[str, str], control: str, name: str) -> str:
    """For how many papers a paired interval puts the strict AUC above a control's, or below it."""
    wanted = {"variant": f"against={control}", "protocol": "strict", "metric": "auc_difference"}
    gaps = pd.DataFrame(
        row
        for run in runs.items()
        for row in reference.records[run].get("differences", ())
        if wanted.items() <= row.items()
        and not (control == BACKGROUND_MODEL and reference.no_background(run[1]))
    )
    return tally(gaps, name)


def verdict_of(record: dict[str, Any]) -> str:
    """A run's verdict, in a few words."""
    paper = papers.get(record["chapter"])
    is_open = on_protocols(paper, record.get("readings", []))
    return "depends on the protocol" if is_open else in_words(paper, record["verdict"])


def _claims(reference: Reference) -> list[Point]:
    """What is certain of each paper that we have enough recordings for, and then the others."""
    found, small = [], {}
    for chapter, dataset in homes(reference).items():
        record, name = reference.records[chapter, dataset], papers.title(chapter)
        scores = reference.scores.query("study == @chapter and dataset == @dataset")
        ours = of_runs(reference, [(chapter, dataset)], "headline", score=_SCORES[0]).iloc[0]
        if too_few(record["data"]["sampled"], record["data"]["in_paper"]):
            small[name] = ours["value"]
            continue
        paper = papers.get(chapter, profile=record["parameters"]["profile"])
        paper.claims = paper.claims_for(record["data"]["corpus"])
        lead, grounds = paper.finding(scores)
        text = (
            f"{grounds} Our reading of the paper's test gives {ours['value']:.1%}, against a claim "
            f"of {ours['claimed']:.1%}. Verdict: {verdict_of(record)}."
        )
        found.append(Point(f"{name}. {lead * bool(grounds)}".strip(), text.strip()))
    if small:
        text = (
            "We have under half as many as they report. Our accuracies, "
            f"{min(small.values()):.0%} to {max(small.values()):.0%}, can neither confirm nor "
            "refute their numbers."
        )
        found.append(Point(f"For {listed(small)} we have too few recordings.", text))
    return found


def findings_summary(reference: Reference) -> Html:
    """Whether the claims came back, and what is left, in words that need no other page."""
    if not (runs := homes(reference)):
        return say(ABSENT)
    strict = of_runs(reference, runs.items(), "headline", score="strict auc")["value"]
    left = (
        f"The area under the ROC curve (AUC) is {strict.min():.2f} to {strict.max():.2f}, where "
        "guessing gives 0.5 and a perfect detector 1. "
    ) + " ".join(filter(None, (_against(reference, runs, *each) for each in CONTROL_WORDS.items())))
    return points(
        *_claims(reference),
        Point("What is left on new people or, where a dataset has no ids, new recordings?", left),
    ) + say(_lacking(reference))


def findings_text(reference: Reference) -> tuple[pd.DataFrame, str]:
    """A row of text for each paper, and their caption."""
    runs, rows = list(homes(reference).items()), []
    for chapter, dataset in runs:
        data = reference.records[chapter, dataset]["data"]
        claim = papers.get(chapter).claims_for(data["corpus"]).headline().loc["accuracy", "printed"]
        size = f"{dataset}, {data['sampled']:,} (paper:\xa0{data['in_paper']:,})"
        rows.append({"paper": papers.title(chapter), "data": size, "claimed accuracy": f"{claim}%"})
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
    """The same as Markdown. With ``plain``, the README's: the findings, and a few columns."""
    frame, caption = findings_text(reference)
    text = ""
    if plain:
        text = "".join(f"- **{lead}** {rest}\n" for lead, rest in _claims(reference)) + "\n"
        frame = frame[list(_PLAIN)].rename(columns=_PLAIN)
        caption = (
            "Brackets hold 95% intervals. The AUC is the area under the ROC curve: guessing gives "
            "0.5, and a perfect detector 1. The model with no sound knows only facts such as age, "
            f"symptoms and a file's sampling rate. {_lacking(reference)}"
        ).strip()
    lines = [frame.columns, ["---"] * frame.shape[1], *frame.to_numpy()]
    text += "".join(f"| {' | '.join(line)} |\n" for line in lines)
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
