"""Whether a reference result is up to date.

``marks.json`` has a mark for each golden test, which changes when new values are accepted for it.
A result records the marks that it rests on. A test's name begins with who rests on it: ``all``,
a study, ``systems`` for the studies that run every pipeline, ``reports``, or ``reports/CHAPTER``.
"""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from coughbook import papers
from coughbook.chapter.stored import changed_parameters
from coughbook.errors import CoughbookError
from coughbook.studies.reference import has_report, reference_folder

NO_MARKS = "possibly any number, since the run has no record of the golden tests"
GIVEN = ("dataset", "profile", "experiments")  # every other parameter has its default
_OF_ALL_SYSTEMS = ("same-data", "transfer", "planted-signal")


def marks_file() -> Path:
    """Where today's marks are kept."""
    return reference_folder() / "marks.json"


def marks_of(study: str, *, report: bool) -> dict[str, str]:
    """Today's marks that a study's results rest on, or with ``report`` a whole chapter's."""
    owners = {"all", study, *(("systems", *papers.CHAPTERS) if study in _OF_ALL_SYSTEMS else ())}
    owners |= {"reports", f"reports/{study}"} if report else set()
    marks = json.loads(marks_file().read_bytes())
    return {name: mark for name, mark in marks.items() if name.rpartition("/")[0] in owners}


def changes(record: Mapping[str, Any]) -> list[str]:
    """The parameters and golden tests that have changed since this run.json was written."""
    if "marks" not in record:
        return [NO_MARKS]
    then, now = record["marks"], marks_of(record["chapter"], report=has_report(record))
    moved = [f"the golden test {name}" for name in now if now[name] != then.get(name)]
    return [f"the parameter {name}" for name in _parameters(record)] + moved


def _parameters(record: Mapping[str, Any]) -> list[str]:
    if record["chapter"] not in papers.CHAPTERS:
        return []
    then = record["parameters"]
    try:
        paper = papers.get(record["chapter"], **{name: then[name] for name in GIVEN})
    except CoughbookError:
        return ["experiments"]
    return changed_parameters(then, paper.record()["parameters"])
