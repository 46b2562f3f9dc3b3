"""Reading a manifest: what its columns are called, and what they mean."""

import os
import re
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

import pandas as pd

from coughbook.datasets.manifests import cells
from coughbook.datasets.manifests.given_split import part_named, parts_in, read_part, with_split
from coughbook.datasets.manifests.identities import PEOPLE, groups_like_people, is_other_id, united
from coughbook.datasets.manifests.paths import Finder, compiled, groups_in, portable
from coughbook.datasets.manifests.people import files_of_people, fill, with_own_rows, with_people
from coughbook.datasets.manifests.reader import NoHeaderError, Table, key, read_table
from coughbook.datasets.manifests.study import (
    AGE_GROUP,
    StudyOptions,
    column_named,
    labels_of,
    with_study,
)
from coughbook.datasets.recordings import SYMPTOM
from coughbook.decoding.problems import sentences
from coughbook.errors import CoughbookError, unknown
from coughbook.settings import setting, split_list

ALIASES = {
    "path": [
        *("file", "filename", "file_name", "filepath", "file_path"),
        *("audio", "audio_file", "audio_path", "recording"),
    ],
    "label": [
        *("class", "status", "covid_status", "covid", "covid19", "covid_19"),
        *("diagnosis", "target"),
    ],
    "subject": [*PEOPLE[1:], *(f"{who}{end}" for who in PEOPLE for end in ("_id", "id"))],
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
class ListOptions(StudyOptions):
    """Answers to what a list of files can leave open, be it a table or a folder."""

    subject: str = setting("", "The column that names the person, or folder, or none.")
    other_id: str = setting("", "The columns with a person's other id, or none.", many=True)
    people: str = setting(
        "", "Tables with a row per person, from the manifest's folder.", many=True
    )
    pattern: str = setting("", "A regular expression. Its named groups become columns.")
    date_order: str = setting("", "For dates such as 01/02/2021.", choices=("dmy", "mdy", "ymd"))

    def aliases(self) -> dict[str, list[str]]:
        """`ALIASES`, less those of a column that an option names."""
        has_own = {"subject": self.subject not in ("", _FOLDER), "label": bool(self.label)}
        return {name: [] if has_own.get(name) else others for name, others in ALIASES.items()}

    def column(self, name: str, own: Container[str] = ()) -> str:
        """The name under which a table, read with these options and with ``own``, has a column."""
        return key(name) if key(name) in own else column_named(name, self.aliases())

    def person(self) -> str:
        """The column that names the person in a table."""
        return "subject" if self.subject in ("", _FOLDER) else key(self.subject)

    def groups(self) -> dict[str, str]:
        """The group of ``pattern`` that gives each column."""
        return {self.column(group): group for group in compiled(self.pattern).groupindex}


@dataclass(frozen=True, kw_only=True)
class ManifestOptions(ListOptions):
    """And those for a table."""

    audio_dir: str = setting("", "Where the paths start, from the manifest's folder.")
    encoding: str = setting("", "For text that is not Unicode, cp1252 or cp1251.")
    sheet: str = setting("", "The sheet of a workbook that has several tables.")


def read_manifest(path: Path, options: ManifestOptions) -> pd.DataFrame:
    """The listing that `screen` takes, from a table with a row per recording or per person."""
    home = path.parent / os.path.expanduser(portable(options.audio_dir))  # noqa: PTH111
    if not home.is_dir():
        raise CoughbookError(f"The option audio_dir starts at the manifest: {home} is no folder.")
    label, groups = options.column(options.label or "label"), options.groups()
    person = options.person()
    read = partial(
        read_table, path, aliases=options.aliases(), encoding=options.encoding, sheet=options.sheet
    )
    try:
        table = read(
            ["path"] if label in groups or options.people else ["path", label], also=person
        )
    except NoHeaderError as error:
        group = groups.get(person) or groups.get("subject", "")
        if not (group or options.subject == _FOLDER):
            raise NoHeaderError(
                f"{error} The option label names another column to predict, and people a second "
                "table. For a table with a row per person, set "
                "pattern=(?P<subject>...) or subject=folder."
            ) from None
        people, home = read([person] if options.people else [person, label]), home.resolve()
        joined = files_of_people(people, person, home, compiled(options.pattern), group)
        return listing_of(*joined, options if group else replace(options, subject=""), home)

    label, used = _studied(table, options)
    table = with_own_rows(table, person, label, used)
    if not table.rows:
        raise CoughbookError(f"{path} has no row that names a file.")
    finder = Finder(home, table["path"])
    listing = listing_of(table, table.parse("path", finder.find), options, home)
    incomplete = "A name that is not a whole path was matched to the one file that fits"
    listing.attrs["notes"] += sentences(((name, [incomplete]) for name in finder.guessed), most=3)
    if not any(map(os.path.isfile, listing["path"].dropna())):
        listing.attrs["notes"].append(
            "No file was found. A path starts at the manifest, or at the option audio_dir."
        )
    return listing


def listing_of(
    table: Table, files: Sequence[Path | str | None], options: ListOptions, home: Path
) -> pd.DataFrame:
    """The listing of a ``table`` whose rows are these ``files``, which may lie under ``home``."""
    top, notes = f"{os.path.realpath(home)}{os.sep}", list(table.notes)
    found = [portable(str(each or "").removeprefix(top)) for each in files]
    folders = [PurePosixPath(each).parent.name for each in found]
    named = [groups_in(name, compiled(options.pattern)) for name in table["path"]]
    misfits = [name for name, found in zip(table["path"], named, strict=True) if found is None]
    if misfits and len(misfits) == len(named):
        raise CoughbookError(f"The option pattern fits no file's name, such as {misfits[0]!r}.")
    notes += [f"Files whose name does not fit the pattern: {len(misfits):,}."] * bool(misfits)
    for name, group in options.groups().items():
        fill(table, name, [(groups or {}).get(group, "") for groups in named], "the file's name")
    owners = table.columns.get(_FOLDER, folders) if options.subject == _FOLDER else None
    for name in split_list(options.people):
        people = read_table(
            _beside(table.path, name), [options.person()], aliases=options.aliases()
        )
        notes += with_people(table, owners, people, options.person(), _studied(people, options)[1])
    label = _studied(table, options)[0]
    if label not in table.columns:
        raise unknown("column for the option label", label, table.columns)

    names = zip(table["path"], table.rows, strict=True)
    symptoms = [column for column in table.columns if column.startswith(SYMPTOM)]
    readers: dict[str, Callable[[str], Any]] = {
        "date": cells.date_reader(table["date"], options.date_order),
        "age": cells.age,
        "sex": cells.sex,
        "site": cells.name,
        **dict.fromkeys(("sound", "corpus"), cells.slug),
        **dict.fromkeys(symptoms, cells.flag),
    }
    if label != "age" and AGE_GROUP not in table.columns and cells.are_age_groups(table["age"]):
        table.columns[AGE_GROUP] = table.columns.pop("age")
        readers[AGE_GROUP] = lambda text: None if key(text) in cells.NOT_KNOWN else text.casefold()
    has_other_labels = {"label", *ALIASES["label"]} & (table.columns.keys() - {label})
    if options.label and has_other_labels:  # so no paper's verdict on the corpus applies
        readers["corpus"] = {"synthetic": "synthetic"}.get
    listing = pd.DataFrame(
        {
            "label": labels_of(table, label, options),
            **{name: table.parse(name, read) for name, read in readers.items() if name != label},
            "recording": [portable(name) if name else f"(row {row})" for name, row in names],
            "path": [each and str(each) for each in files],
            "filtered": [groups is None for groups in named],
            **table.raw(),
        }
    )
    covariates = [options.column(name, table.columns) for name in split_list(options.covariates)]
    if options.column(options.subject) in covariates:
        raise CoughbookError(f"The column {options.subject} names people, and is no covariate.")
    unused = [n for n in table.columns if n not in (*ALIASES, *readers, label, *covariates)]
    listing = with_split(listing, _parts(table, unused) or parts_in(found))
    listing = _with_spans(listing, table, unused)
    table.columns.setdefault(_FOLDER, folders)
    listing["subject"] = _subjects(listing, table, unused, key(options.subject))
    listing["subject"] = _with_other_ids(listing, table, unused, options.other_id)
    listing = with_study(listing, table, label, covariates, options)
    unused = [name for name in unused if name != _FOLDER]
    notes += [f"Columns that were not used: {', '.join(unused)}."] * bool(unused)
    listing.attrs["notes"] = notes
    return listing


def _studied(table: Table, options: ListOptions) -> tuple[str, set[str]]:
    """The label's column, and all that say something of a person which the study uses."""
    named = (options.label or "label", *split_list(options.covariates))
    label, *covariates = (options.column(name, table.columns) for name in named)
    symptoms = (name for name in table.columns if name.startswith(SYMPTOM))
    return label, {label, "site", "age", "sex", *covariates, *symptoms}


def _beside(place: Path, name: str) -> Path:
    """A file that an option names: from the dataset's folder or, failing that, the current one."""
    file = Path(portable(name)).expanduser()
    beside = (place if place.is_dir() else place.parent) / file
    return file if file.exists() and not beside.exists() else beside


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
    starts, ends = (table.parse(name, cells.seconds) for name in names)
    for row, start, end in zip(table.rows, starts, ends, strict=True):
        if end is not None and end <= (start or 0):
            raise CoughbookError(f"{table.path}, row {row}: end must come after start.")
    ids = listing["recording"] + list(map(cells.span, starts, ends))
    return listing.assign(start=starts, end=ends, recording=ids)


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
                what = f"The column {name!r}" if name != _FOLDER else "The folder of each file"
                raise CoughbookError(
                    f"{table.path} names no subjects. {what} groups the recordings as people "
                    f"would. If it names them, set the option subject={name}; if not, "
                    f"subject={NOBODY}. Or add a column subject, which may stay empty."
                )
    unused[:] = [name for name in unused if name != column]
    return table.parse(column or "subject", cells.name)


def _with_other_ids(listing: pd.DataFrame, table: Table, unused: list[str], option: str) -> Any:
    """The subjects, with one name for a person who has several. It asks if a column gives any."""
    subjects, named = listing["subject"].astype("str"), list(map(key, split_list(option)))
    for name in unused if not named else ():
        if is_other_id(name, table[name], subjects, listing["label"]):
            raise CoughbookError(
                f"{table.path}: the column {name!r} links different subjects. If it gives the same "
                f"person's other id, set the option other_id={name}; if not, other_id={NOBODY}."
            )
    for name in (name for name in named if name != NOBODY):
        if name not in table.columns:
            raise unknown("column for the option other_id", name, [*table.columns, NOBODY])
    unused[:] = [name for name in unused if name not in named]
    return united(subjects, [table[name] for name in named])
