"""Joining what is known of each person to their recordings."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import compress
from pathlib import Path

from coughbook.datasets.folders import audio_files
from coughbook.datasets.manifests.cells import LABELS, NO_VALUE, NOT_KNOWN, code, sex
from coughbook.datasets.manifests.paths import groups_in, id_under
from coughbook.datasets.manifests.reader import Table, key
from coughbook.errors import CoughbookError


def with_own_rows(table: Table, column: str, label: str, used: Collection[str]) -> Table:
    """The table, with what a person's rows without a file say in the empty cells of their others.

    Their age and sex count from any row. A row with only such facts is then dropped.
    """
    owners = list(map(code, table[column]))
    has_file, has_label = ([key(t) not in NO_VALUE for t in table[n]] for n in ("path", label))
    recorded = set(compress(owners, has_file)) - {""}
    # If recordings have labels of their own, a label without a file is that of a lost one.
    is_labelled = any(compress(has_label, has_file))
    is_kept = [
        has_file[at] or (has_label[at] and (is_labelled or owner not in recorded))
        for at, owner in enumerate(owners)
    ]
    columns = {name: list(texts) for name, texts in table.columns.items()}
    for name, texts in columns.items():
        if name == "path" or (name == label and is_labelled):
            continue
        said: dict[str, dict[object, int]] = defaultdict(dict)  # by person and meaning, the row
        for at, owner in enumerate(owners):
            is_source = not is_kept[at] or (name in used and not has_file[at])
            if owner and (is_source or name in ("age", "sex")) and _meaning(texts[at]) is not None:
                said[owner].setdefault(_meaning(texts[at]), at)
        for at in compress(range(len(owners)), has_file):
            if owners[at] not in said or _meaning(texts[at]) is not None:
                continue
            first, *others = said[owners[at]].values()
            if not others:
                texts[at] = texts[first]
            elif name in used:
                raise CoughbookError(
                    f"{table.path}, row {table.rows[at]} has no {name}, and the same person's rows "
                    f"{table.rows[first]} and {table.rows[others[0]]} differ in it. Fill it in."
                )
    columns = {name: list(compress(texts, is_kept)) for name, texts in columns.items()}
    return replace(table, columns=columns, rows=list(compress(table.rows, is_kept)))


def with_people(
    table: Table, owners: Sequence[str] | None, people: Table, column: str, used: Collection[str]
) -> list[str]:
    """Give each row of ``table`` its person's cells in ``people``, and return notes on that."""
    found, notes = _rows_of(people, column, owners or table[column])
    if set(found) == {None}:
        raise CoughbookError(
            f"No recording in {table.path} belongs to a person in {people.path.name}, whose first "
            f"is {people[column][0]!r}. Both need the column {column}, with the same ids."
        )
    for name in (name for name in people.columns if name not in ("path", column)):
        texts = ["" if at is None else people.columns[name][at] for at in found]
        fill(table, name, texts, people.path.name, must_agree=name in used)
    return notes


def fill(
    table: Table, column: str, texts: Sequence[str], source: str, *, must_agree: bool = True
) -> None:
    """Put ``texts`` into the column's empty cells."""
    filled = []
    for row, own, text in zip(table.rows, table[column], texts, strict=True):
        meanings = _meaning(own), _meaning(text)
        if must_agree and None not in meanings and len(set(meanings)) > 1:
            raise CoughbookError(
                f"{table.path}, row {row}: {column} is {own!r}, but {source} says {text!r}. Mend "
                "one, or keep the column in one place."
            )
        filled.append(text if text and meanings[0] is None else own)
    table.columns[column] = filled


@lru_cache(maxsize=4096)
def _meaning(text: str) -> object:
    """What a cell says, however it is spelt; None if nothing."""
    if code(text) in NOT_KNOWN:
        return None
    return sex(text) if sex(text) in ("male", "female") else LABELS.get(code(text), code(text))


def _rows_of(
    people: Table, column: str, owners: Sequence[str]
) -> tuple[list[int | None], list[str]]:
    """The place of each owner in ``people``, and notes on who is on one side only."""
    places: dict[str, int] = {}
    for place, name in enumerate(people[column]):
        first = places.setdefault(code(name), place)
        if name and any(texts[first] != texts[place] for texts in people.columns.values()):
            raise CoughbookError(
                f"{people.path}: rows {people.rows[first]} and {people.rows[place]} are both of "
                f"{name!r}, and differ. Give each person one row, or each recording one."
            )
    places.pop("", None)
    found = [places.get(code(owner)) for owner in owners]
    # A spreadsheet drops the zeros of 007, and the ids from 100 on would still find their rows.
    spare = {name.lstrip("0"): places[name] for name in places.keys() - set(map(code, owners))}
    for owner, at in zip(owners, found, strict=True):
        if owner and at is None and (near := spare.get(code(owner).lstrip("0"))) is not None:
            raise CoughbookError(
                f"{people.path} has no row for {owner!r}, but one for {people[column][near]!r}. "
                "Write the ids with the same zeros in front."
            )
    counts = {
        f"Files whose person has no row in {people.path.name}": found.count(None),
        "People in the table who have no file": len(places) - len(set(found) - {None}),
    }
    return found, [*people.notes, *(f"{what}: {n:,}." for what, n in counts.items() if n)]


def files_of_people(
    people: Table, column: str, folder: Path, pattern: re.Pattern[str], group: str
) -> tuple[Table, list[Path]]:
    """A row for each sound file under ``folder``, with its person's cells, and the files.

    The person is the ``group`` of the ``pattern``, or without one the file's folder.
    """
    files = audio_files(folder)
    names = [id_under(folder, path) for path in files]
    owners = [
        (groups_in(name, pattern) or {}).get(group, "") if group else path.parent.name
        for name, path in zip(names, files, strict=True)
    ]
    found, notes = _rows_of(people, column, owners)
    if not set(found) - {None}:
        seen = f"The file {names[0]!r} is of {owners[0]!r}" if files else "It has no sound files"
        raise CoughbookError(
            f"No file under {folder} belongs to a person in {people.path.name}, whose first is "
            f"{people[column][0]!r}. {seen}. Check the options pattern and audio_dir."
        )
    columns = {
        name: ["" if place is None else texts[place] for place in found]
        for name, texts in people.columns.items()
    }
    rows = [n if at is None else people.rows[at] for n, at in zip(names, found, strict=True)]
    return Table(people.path, columns | {"path": names}, rows, tuple(notes)), files
