"""Whose each file is: noticing what may name people, and joining their table to their files."""

import re
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from coughbook.datasets.folders import audio_files
from coughbook.datasets.manifests.cells import LABELS, code
from coughbook.datasets.manifests.paths import groups_in, id_under
from coughbook.datasets.manifests.reader import Table
from coughbook.errors import CoughbookError

_ID_COLUMN = re.compile(r"(^|_)(\w{0,7}id|\w*ident\w*|mrn|code|name|no|nr|num|number)$")
_ID_VALUE = r"(?i)[a-z]+[-_ ]?\d+|0\d+|(?=.*\d)[\da-z-]{12,}"
_MEASURED = r"-?\d*[.,]\d+|\d{1,4}[-/.]\d\d?[-/.]\d{1,4}.*"
_FEW = 5
_MOST_EACH = 20


def groups_like_people(name: str, values: Iterable[str], labels: Iterable[float | None]) -> bool:
    """Whether ``values``, one for each file, repeat as the names of people would.

    They must form many groups or small ones. Then the column's ``name`` or the form of the values
    must be that of an id, or the files of a group must share their label more than by chance.
    """
    rows = pd.DataFrame({"value": list(values), "label": list(labels)}).dropna()
    filled = rows[rows["value"] != ""].astype({"label": float})
    groups = filled.groupby("value")["label"].agg(["size", "sum"])
    kinds, repeats = groups.index.to_series().astype("str"), len(filled) - len(groups)
    if not repeats or 2 * len(filled) < len(rows) or len(groups) < 2:
        return False
    if len(groups) < _FEW and len(filled) > _FEW * len(groups):  # categories, such as wards
        return False
    if kinds.map(code).isin(LABELS).all() or kinds.str.fullmatch(_MEASURED).any():
        return False
    has_codes = kinds.str.fullmatch(_ID_VALUE).all()
    if _ID_COLUMN.search(name) or (has_codes and len(filled) <= _MOST_EACH * len(groups)):
        return True
    share, pairs = filled["label"].mean(), (groups["size"] * (groups["size"] - 1) / 2).sum()
    by_chance = 2 * share * (1 - share) * pairs  # pairs within a group whose labels differ
    differing = (groups["sum"] * (groups["size"] - groups["sum"])).sum()
    return bool(4 * differing < by_chance and (by_chance >= 4 or 3 * repeats >= len(filled)))


def files_of_people(
    people: Table, column: str, folder: Path, pattern: re.Pattern[str], group: str
) -> tuple[Table, list[Path]]:
    """A row for each sound file under ``folder``, with its person's cells, and the files.

    The person is the ``group`` of the ``pattern``, or without one the file's folder.
    """
    places: dict[str, int] = {}
    for place, name in enumerate(people[column]):
        first = places.setdefault(code(name), place)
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
    found = [places.get(code(owner)) for owner in owners]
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
