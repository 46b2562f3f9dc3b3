"""A reader's own runs of the chapters, beside the reference results."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.chapter.results import read_scores
from coughbook.report.html import Html, table
from coughbook.report.pages.front import verdict_of
from coughbook.report.wording import INTERVALS, rounded, with_interval
from coughbook.studies import Reference

_SCORES = {
    "accuracy, the paper's test": ("published", "accuracy"),
    "strict AUC": ("strict", "auc"),
    "AUC with no sound": ("metadata", "auc"),
}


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
    data, chapter = record["data"], record["chapter"]
    claim = papers.get(chapter).claims_for(data["corpus"]).headline().loc["accuracy", "printed"]
    found = scores[scores["experiment"] == "headline"].groupby(["protocol", "metric"])
    first = {keys: rows.iloc[0] for keys, rows in found}
    name = "synthetic, no evidence about COVID-19" if data["synthetic"] else data["name"]
    return {
        "paper": papers.title(chapter),
        "whose": whose,
        "recordings": f"{name}, {data['sampled']:,}",
        "claim": f"{rounded(claim)}%",
        **{title: with_interval(first.get(keys)) for title, keys in _SCORES.items()},
        "verdict": verdict_of(record),
    }
