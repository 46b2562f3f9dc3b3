"""The shipped reports: each chapter's executed notebook, kept beside its reference result."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from coughbook import papers
from coughbook.chapter.results import PACKED, commit_of
from coughbook.errors import CoughbookError
from coughbook.notebooks import (
    Notebook,
    as_bytes,
    has_tag,
    insert_note,
    is_unedited,
    move_links,
    read_notebook,
    seal,
)
from coughbook.studies.reference import read_reference

NOTE = "shipped-note"
"""The tag of the cell that says where a report comes from."""
_REMEDY = "Restore it with git, install coughbook again, or compute it with: coughbook reference"


@dataclass(frozen=True, eq=False)
class Report:
    """A chapter's executed ``notebook``, whose links are those of notebooks/, and its run.json."""

    notebook: Notebook
    record: Mapping[str, Any]

    @property
    def data(self) -> str:
        """``132 recordings of `coughvid` ``."""
        return f"{self.record['data']['sampled']:,} recordings of `{self.record['data']['name']}`"

    def note(self) -> str:
        """When, from which commit and on which data it was computed, and how to do that again."""
        record, given = self.record, self.record["parameters"]
        return (
            f"This report ships with the book. It was computed on {record['started'][:10]} from "
            f"commit {commit_of(record)}, on {self.data}. {downloads(f'../{_place(record)}')}\n\n"
            "<details><summary>Run it again</summary>\n\nPut [those recordings]"
            "(../book/manual/reference.md#the-data-behind-them) in the folder `data`.\n\n```sh\n"
            f"coughbook run {record['chapter']} --data data --out rerun \\\n"
            f"    -p dataset {given['dataset']} -p profile {given['profile']}\n```\n\n</details>"
        )

    def as_file(self) -> dict[str, bytes]:
        """A freshly executed notebook with its `note`, and links that work from its folder."""
        notebook = deepcopy(self.notebook)
        insert_note(notebook, NOTE, self.note(), after="verdict")
        move_links(notebook, "notebooks", _place(self.record))
        seal(notebook)
        return {f"{self.record['chapter']}.ipynb": as_bytes(notebook)}


def check_unedited(path: Path) -> None:
    """Stop unless there is no such file, or it is a report as `Report.as_file` made it."""
    if path.exists() and not is_unedited(path):
        raise CoughbookError(
            f"{path} has been changed since coughbook wrote it, or is from a release that could "
            "not tell. It will not be replaced: move it away, and give the command again. To "
            "change a report, edit its chapter in notebooks/."
        )


def downloads(folder: str) -> str:
    """Links to the result files in a folder."""
    return f"Download its [scores]({folder}/scores.csv) and [predictions]({folder}/{PACKED})."


def read_report(folder: Path, record: Mapping[str, Any]) -> Report:
    """The report in a reference result's folder. One that is missing or damaged is an error."""
    path = folder / f"{record['chapter']}.ipynb"
    if not path.is_file():
        raise CoughbookError(f"The shipped report {path} is missing. {_REMEDY}")
    try:
        notebook = read_notebook(path)
    except CoughbookError as error:
        raise CoughbookError(f"A shipped report cannot be used. {error} {_REMEDY}") from error
    if not any(has_tag(cell, NOTE) for cell in notebook.cells):
        raise CoughbookError(f"{path} is not a shipped report. {_REMEDY}")
    move_links(notebook, _place(record), "notebooks")
    return Report(notebook, record)


def shipped_reports(folder: Path, chapters: list[str]) -> dict[str, Report]:
    """The report of each of the ``chapters``, from the reference results in ``folder``.

    A chapter that those results know nothing of is new, and has none.
    """
    reference, reports = read_reference(folder), {}
    known = {*reference.scores["study"], *reference.scores["model"]} & set(papers.CHAPTERS)
    for chapter in chapters:
        if home := reference.home(chapter):
            reports[chapter] = read_report(
                folder / chapter / home, reference.records[chapter, home]
            )
        elif orphan := next(folder.glob(f"{chapter}/*/{chapter}.ipynb"), None):
            raise CoughbookError(f"The shipped report {orphan} has lost its run.json. {_REMEDY}")
        elif chapter in known:
            raise CoughbookError(
                f"The shipped report of {chapter} is missing from {folder / chapter}. {_REMEDY}"
            )
    return reports


def _place(record: Mapping[str, Any]) -> str:
    return f"book/reference/{record['chapter']}/{record['data']['name']}"
