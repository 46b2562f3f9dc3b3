"""Columns that come from the names of files, and a table of people joined to their files."""

import os
import re
from pathlib import Path, PurePosixPath

from coughbook.datasets.folders import AUDIO_SUFFIXES, audio_files
from coughbook.datasets.manifests import cells
from coughbook.datasets.manifests.paths import portable
from coughbook.datasets.manifests.reader import Table
from coughbook.errors import CoughbookError


def compiled(pattern: str) -> re.Pattern[str]:
    """The option ``pattern``. An empty one fits every name."""
    try:
        found = re.compile(pattern)
    except re.error as error:
        raise CoughbookError(f"The option pattern is no regular expression: {error}.") from None
    if pattern and not found.groupindex:
        raise CoughbookError(r"The option pattern needs a named group, such as (?P<subject>\d+).")
    return found


def groups_in(name: str, pattern: re.Pattern[str]) -> dict[str, str] | None:
    """The named groups of a file's name without its extension; None if it does not fit."""
    path = PurePosixPath(portable(name))
    stem = path.stem if path.suffix.lower() in AUDIO_SUFFIXES else path.name
    found = pattern.fullmatch(stem) or pattern.search(stem)
    return found.groupdict("") if found else None


def id_under(folder: Path, path: Path) -> str:
    """A file's path from ``folder``, as text that can be written."""
    return os.fsencode(path.relative_to(folder).as_posix()).decode(errors="backslashreplace")


def files_of_people(
    people: Table, column: str, folder: Path, pattern: re.Pattern[str], group: str
) -> tuple[Table, list[Path]]:
    """A row for each sound file under ``folder``, with its person's cells, and the files.

    The person is the ``group`` of the ``pattern``, or without one the file's folder.
    """
    places: dict[str, int] = {}
    for place, name in enumerate(people[column]):
        first = places.setdefault(cells.code(name), place)
        if name and any(texts[first] != texts[place] for texts in people.columns.values()):
            raise CoughbookError(
                f"{people.path}: rows {people.rows[first]} and {people.rows[place]} are both of "
                f"{name!r}, and differ. Give each person one row, or each recording one."
            )
    places.pop("", None)
    files = audio_files(folder)
    names = [id_under(folder, path) for path in files]
    owners = [
        (groups_in(name, pattern) or {}).get(group, "") if group else path.parent.name
        for name, path in zip(names, files, strict=True)
    ]
    found = [places.get(cells.code(owner)) for owner in owners]
    if not (joined := set(found) - {None}):
        seen = f"The file {names[0]!r} is of {owners[0]!r}" if files else "It has no sound files"
        raise CoughbookError(
            f"No file under {folder} belongs to a person in {people.path.name}, whose first is "
            f"{people[column][0]!r}. {seen}. Check the options pattern and audio_dir."
        )
    columns = {
        name: ["" if place is None else texts[place] for place in found]
        for name, texts in people.columns.items()
    }
    counts = {
        "Files whose person has no row, and so no label": found.count(None),
        "People in the table who have no file": len(places) - len(joined),
    }
    notes = [f"{what}: {count:,}." for what, count in counts.items() if count]
    rows = [n if at is None else people.rows[at] for n, at in zip(names, found, strict=True)]
    return Table(people.path, columns | {"path": names}, rows, (*people.notes, *notes)), files
