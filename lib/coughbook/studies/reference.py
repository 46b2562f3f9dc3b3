"""The reference results: scores, predictions and a run.json under each ``STUDY/DATASET/``.

A study is a chapter, ``same-data``, ``transfer``, ``planted-signal`` or ``audit``. The run that a
chapter's verdict rests on also keeps its notebook.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.chapter.results import read_scores
from coughbook.evaluation.controls import no_background
from coughbook.evaluation.scoring import SCORE_COLUMNS
from coughbook.files import PathLike, book_sources


def has_report(record: Mapping[str, Any]) -> bool:
    """Whether a run.json is that of a chapter with all its experiments, kept as a notebook."""
    return record["parameters"].get("experiments") == "all"


@dataclass(frozen=True, eq=False)
class Reference:
    """All the ``scores``, with a ``study`` column, and each run.json by (study, dataset)."""

    scores: pd.DataFrame
    records: dict[tuple[str, str], dict[str, Any]]

    def datasets(self, study: str) -> list[str]:
        """The datasets that a study ran on, the largest first."""
        sizes = {name: r["data"]["usable"] for (s, name), r in self.records.items() if s == study}
        return sorted(sizes, key=lambda name: -sizes[name])

    def home(self, chapter: str) -> str | None:
        """The dataset on which all of a chapter's experiments ran: its paper's, if several."""
        runs = {name: self.records[chapter, name] for name in self.datasets(chapter)}
        whole = [name for name, record in runs.items() if has_report(record)]
        if len(whole) > 1:
            corpora = papers.get(chapter).corpora
            whole.sort(key=lambda name: runs[name]["data"]["corpus"] not in corpora)
        return next(iter(whole), None)

    def of(self, study: str, dataset: str | None = None) -> "Reference":
        """Only one run: a study on this dataset, or by default a chapter at its `home`."""
        run = study, dataset or self.home(study) or ""
        is_kept = (self.scores["study"] == study) & (self.scores["dataset"] == run[1])
        return Reference(self.scores[is_kept], {run: self.records[run]})

    def no_background(self, dataset: str) -> str:
        """Why the background control is not applicable there, if the dataset's audit found that."""
        run = self.records.get(("audit", dataset))
        return no_background(run["audit"].get("silent", 0), run["data"]["sampled"]) if run else ""


def reference_folder() -> Path:
    """Where the book keeps its reference results."""
    return book_sources() / "book" / "reference"


def read_reference(folder: PathLike | None = None) -> Reference:
    """Every finished run under ``folder``, which is by default the book's own."""
    tables, records = [], {}
    for file in sorted(Path(folder or reference_folder()).glob("*/*/run.json")):
        study = file.parents[1].name
        scores, records[study, file.parent.name] = read_scores(file.parent)
        tables.append(scores.assign(study=study))
    scores = pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()
    return Reference(scores.reindex(columns=["study", *SCORE_COLUMNS]), records)
