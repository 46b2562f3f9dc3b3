"""Reading a manifest: what its columns are called, and what they mean."""

import os
import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import pandas as pd

from coughbook.datasets.manifests import cells
from coughbook.datasets.manifests.given_split import part_named, parts_in, read_part, with_split
from coughbook.datasets.manifests.paths import Finder, portable
from coughbook.datasets.manifests.people import groups_like_people
from coughbook.datasets.manifests.reader import Table, key, read_table
from coughbook.datasets.recordings import SYMPTOM
from coughbook.decoding.problems import sentences
from coughbook.errors import CoughbookError, unknown
from coughbook.settings import Settings, setting, split_list

_PEOPLE = ("subject", "patient", "participant", "person", "speaker", "user")
ALIASES = {
    "path": [
        *("file", "filename", "file_name", "filepath", "file_path"),
        *("audio", "audio_file", "audio_path", "recording"),
    ],
    "label": [
        *("class", "status", "covid_status", "covid", "covid19", "covid_19"),
        *("diagnosis", "target"),
    ],
    "subject": [*_PEOPLE[1:], *(f"{who}{end}" for who in _PEOPLE for end in ("_id", "id"))],
    "sound": ["sound_type"],
    "site": ["centre", "center", "hospital", "clinic"],
    "date": ["datetime", "recorded", "record_date", "recording_date"],
    "age": ["age_years"],
    "sex": ["gender"],
    "corpus": [],
}
"""The columns of a manifest, and their other names."""

NOBODY = "none"
_FOLDER = "folder"
_UNIT = r"(_?time)?(_(s|secs?|seconds))?"
_ENDS = rf"(start|begin|onset|from){_UNIT}", rf"(end|stop|offset|to){_UNIT}"


@dataclass(frozen=True, kw_only=True)
class ManifestOptions(Settings):
    """Answers to what a manifest can leave open."""

    positive: str = setting("", "The labels that mean positive.", many=True)
    negative: str = setting("", "The labels that mean negative.", many=True)
    unlabelled: str = setting("", "Labels whose rows are left out.", many=True)
    subject: str = setting("", "The column that names the person, or folder, or none.")
    date_order: str = setting("", "For dates such as 01/02/2021.", choices=("dmy", "mdy", "ymd"))
    encoding: str = setting("", "For text that is not Unicode, cp1252 or cp1251.")
    sheet: str = setting("", "The sheet of a workbook that has several tables.")

    def __post_init__(self) -> None:
        super().__post_init__()
        sides = [set(map(cells.code, split_list(side))) for side in (self.positive, self.negative)]
        if any(sides) and (not all(sides) or sides[0] & sides[1]):
            raise CoughbookError(
                "Give the options positive and negative together, with different values."
            )


def read_manifest(path: Path, options: ManifestOptions) -> pd.DataFrame:
    """The listing that `screen` takes."""
    aliases = ALIASES | {"subject": []} if options.subject else ALIASES
    table = read_table(
        path, ["path", "label"], aliases=aliases, encoding=options.encoding, sheet=options.sheet
    )
    finder = Finder(path.parent, table["path"])
    labels = (split_list(each) for each in (options.positive, options.negative, options.unlabelled))
    names = zip(table["path"], table.rows, strict=True)
    symptoms = [column for column in table.columns if column.startswith(SYMPTOM)]
    listing = pd.DataFrame(
        {
            "label": table.parse("label", cells.label_reader(*labels)),
            "date": table.parse("date", cells.date_reader(table["date"], options.date_order)),
            "age": table.parse("age", cells.age),
            "sex": table.parse("sex", cells.sex),
            "site": table.parse("site", cells.name),
            **{name: table.parse(name, cells.slug) for name in ("sound", "corpus")},
            **{name: table.parse(name, cells.flag) for name in symptoms},
            "recording": [portable(name) if name else f"(row {row})" for name, row in names],
            "path": table.parse("path", finder.find),
        }
    )
    home = f"{os.path.realpath(path.parent)}{os.sep}"
    found = [portable(each.removeprefix(home)) for each in listing["path"].fillna("")]
    unused = [name for name in table.columns if name not in (*ALIASES, *symptoms)]
    listing = with_split(listing, _parts(table, unused) or parts_in(found))
    listing = _with_spans(listing, table, unused)
    table.columns.setdefault(_FOLDER, [PurePosixPath(each).parent.name for each in found])
    listing["subject"] = _subjects(listing, table, unused, key(options.subject))

    incomplete = "A name that is not a whole path was matched to the one file that fits"
    notes = [*table.notes, *sentences(((name, [incomplete]) for name in finder.guessed), most=3)]
    if unused:
        notes.append(f"Columns that were not used: {', '.join(unused)}.")
    if listing["path"].isna().all():
        notes.append("No file was found. A path starts at the manifest.")
    listing.attrs["notes"] = notes
    return listing


def _parts(table: Table, unused: list[str]) -> list[str | None]:
    """The column ``split``, or another that holds only the parts of one. It is then used."""
    for name in sorted(unused, key=lambda name: name != "split"):
        given = set(table[name]) - {""}
        if name == "split" or (len(given) > 1 and all(map(part_named, given))):
            unused.remove(name)
            return table.parse(name, read_part)
    return []


def _with_spans(listing: pd.DataFrame, table: Table, unused: list[str]) -> pd.DataFrame:
    """The listing with ``start`` and ``end``, if it has them, and with ids like ``a.wav@1-2.5``.

    Other names for the two count only if a file is listed twice, as they could be times of day.
    """
    names = ["start", "end"]
    if listing["recording"].duplicated().any() and not set(names) <= set(unused):
        names = [next((name for name in unused if re.fullmatch(end, name)), "") for end in _ENDS]
    if not set(names) <= set(unused):
        return listing
    unused[:] = [name for name in unused if name not in names]
    start, end = (pd.Series(table.parse(name, cells.seconds), dtype=float) for name in names)
    for place in end.index[end <= start.fillna(0)][:1]:
        raise CoughbookError(f"{table.path}, row {table.rows[place]}: end must come after start.")
    first, last = (each.map("{:.12g}".format, "ignore").astype("str") for each in (start, end))
    span = ("@" + first.fillna("0") + "-" + last.fillna("")).where(start.notna() | end.notna(), "")
    return listing.assign(start=start, end=end, recording=listing["recording"] + span)


def _subjects(
    listing: pd.DataFrame, table: Table, unused: list[str], column: str
) -> list[str | None]:
    """The people in ``column``. Without one, it stops if anything else looks like their names."""
    if column == NOBODY:
        return [None] * len(listing)
    if column and column not in table.columns:
        raise unknown("column for the option subject", column, [*table.columns, NOBODY])
    if not column and "subject" not in table.columns:
        files = pd.DataFrame(table.columns).assign(label=listing["label"]).drop_duplicates("path")
        for name in dict.fromkeys([*unused, _FOLDER]):
            if groups_like_people(name, files[name], files["label"]):
                what = f"The column {name!r}" if name in unused else "The folder of each file"
                raise CoughbookError(
                    f"{table.path} names no subjects. {what} groups the recordings as people "
                    f"would. If it names them, set the option subject={name}; if not, "
                    f"subject={NOBODY}. Or add a column subject, which may stay empty."
                )
    unused[:] = [name for name in unused if name != column]
    return table.parse(column or "subject", cells.name)
