"""A user's own recordings: a manifest, or folders named after the labels."""

import os
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from coughbook.datasets import values
from coughbook.datasets.corpus import subfolders, visible_files
from coughbook.datasets.finder import Finder, portable
from coughbook.datasets.recordings import SYMPTOM
from coughbook.datasets.splits import is_split, split_notes
from coughbook.datasets.tables import GUESSED_ENCODING, key, read_table
from coughbook.errors import CoughbookError
from coughbook.settings import Settings, setting, split_list

_PEOPLE = ("subject", "patient", "participant", "person", "speaker", "user")
ALIASES = {
    "path": [
        "file",
        "filename",
        "file_name",
        "filepath",
        "file_path",
        "audio",
        "audio_file",
        "audio_path",
        "recording",
    ],
    "label": [
        "class",
        "status",
        "covid_status",
        "covid",
        "covid19",
        "covid_19",
        "diagnosis",
        "target",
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

_MANIFEST_NAMES = ("manifest.csv", "manifest.tsv", "manifest.xlsx", "manifest.txt")
_OTHER_TABLES = {
    *(f"manifest.{end}" for end in ("json", "jsonl", "ndjson")),
    *(f"metadata.{end}" for end in ("csv", "tsv", "xlsx", "json", "jsonl", "ndjson")),
}
NOT_RECORDINGS = {
    ".txt",
    ".md",
    ".json",
    ".jsonl",
    ".ndjson",
    ".tsv",
    ".csv",
    ".xlsx",
    ".pdf",
    ".png",
    ".jpg",
    ".ini",
    ".db",
}


@dataclass(frozen=True, kw_only=True)
class ManifestOptions(Settings):
    """Answers to what a manifest can leave open."""

    positive: str = setting("", "The labels that mean positive.", many=True)
    negative: str = setting("", "The labels that mean negative.", many=True)
    unlabelled: str = setting("", "Labels whose rows are left out.", many=True)
    date_order: str = setting("", "For dates such as 01/02/2021.", choices=("dmy", "mdy", "ymd"))
    encoding: str = setting("", "For text that is not Unicode or Windows-1252.")
    sheet: str = setting("", "The sheet of a workbook that has several tables.")

    def __post_init__(self) -> None:
        super().__post_init__()
        sides = [set(map(values.code, split_list(side))) for side in (self.positive, self.negative)]
        if any(sides) and (not all(sides) or sides[0] & sides[1]):
            raise CoughbookError(
                "Give the options positive and negative together, with different values."
            )


@dataclass(frozen=True, kw_only=True)
class FolderOptions(Settings):
    """Options of a dataset that is only folders."""

    subject_folders: bool = setting(False, "Folders inside a label's folder are people.")


def find_manifest(folder: Path) -> Path | None:
    """The manifest in ``folder``, in any letter case."""
    files = {path.name.lower(): path for path in folder.iterdir()}
    return next((files[name] for name in _MANIFEST_NAMES if name in files), None)


def other_tables(folder: Path) -> list[Path]:
    """The tables that count where `find_manifest` finds none. A manifest comes before metadata."""
    found = sorted(path for path in folder.iterdir() if path.name.lower() in _OTHER_TABLES)
    return [path for path in found if path.stem.lower() == "manifest"] or found


def read_manifest(path: Path, options: ManifestOptions) -> pd.DataFrame:
    """The listing that `screen` takes."""
    table = read_table(
        path, ["path", "label"], aliases=ALIASES, encoding=options.encoding, sheet=options.sheet
    )
    guessed = table.encoding == GUESSED_ENCODING and not options.encoding
    finder = Finder(path.parent, table["path"], guessed=guessed)
    labels = (split_list(each) for each in (options.positive, options.negative, options.unlabelled))
    names = zip(table["path"], table.rows, strict=True)
    symptoms = [column for column in table.columns if column.startswith(SYMPTOM)]
    listing = pd.DataFrame(
        {
            "label": table.parse("label", values.label_reader(*labels)),
            "date": table.parse("date", values.date_reader(table["date"], options.date_order)),
            "age": table.parse("age", values.age),
            "sex": table.parse("sex", values.sex),
            **{name: table.parse(name, values.name) for name in ("subject", "site")},
            **{name: table.parse(name, values.slug) for name in ("sound", "corpus")},
            **{name: table.parse(name, values.flag) for name in symptoms},
            "recording": [portable(name) if name else f"(row {row})" for name, row in names],
            "path": table.parse("path", finder.find),
        }
    )
    notes = listing.attrs["notes"] = [*table.notes, *finder.notes()]
    tops = {name.partition("/")[0] for name in listing["recording"] if "/" in name}
    notes += split_notes(table["split"]) or split_notes(tops if len(tops) > 1 else ())
    if unused := [name for name in table.columns if name not in (*ALIASES, *symptoms)]:
        notes.append(f"Columns that were not used: {', '.join(unused)}.")
    if listing["path"].isna().all():
        notes.append("No file was found. A path starts at the manifest.")
    return listing


def label_folders(folder: Path) -> dict[Path, int]:
    """The subfolders that are named after a label in words, with that label."""
    named = ((path, key(path.name)) for path in subfolders(folder))
    return {
        path: values.LABELS[name] for path, name in named if name in values.LABELS and len(name) > 1
    }


def split_folders(folder: Path) -> list[Path]:
    """The subfolders that are named like the parts of a split."""
    return [path for path in subfolders(folder) if is_split(path.name)]


def read_folders(folder: Path, options: FolderOptions) -> pd.DataFrame:
    """The listing for ``positive/`` and ``negative/``. Other folders are unlabelled.

    The folders of a split, such as ``train/``, may lie around those or inside them.
    """
    splits = [] if label_folders(folder) else split_folders(folder)
    labels = {top: y for at in splits or [folder] for top, y in label_folders(at).items()}
    given = [each.name for each in splits]
    homes = dict(labels)  # the folders whose own subfolders may be people
    if not splits and all(split_folders(top) == subfolders(top) for top in labels):
        homes |= {part: y for top, y in labels.items() for part in subfolders(top)}
        given = [part.name for part in homes.keys() - labels.keys()]
    rows, nested = [], False
    for top in subfolders(folder):
        for path in recording_files(top):
            home = next((above for above in path.parents if above in homes), top)
            inner = path.relative_to(home).parts[:-1] if home in homes or not splits else ()
            nested |= bool(inner)
            subject = inner[0] if inner and options.subject_folders else None
            name = file_id(path, folder)
            rows.append(
                {"recording": name, "path": path, "label": homes.get(home), "subject": subject}
            )
    listing = pd.DataFrame(rows)
    notes = listing.attrs["notes"] = split_notes(given)
    if nested and not options.subject_folders:
        notes.append("If the inner folders are people, set the option subject_folders=true.")
    if tables := [file_id(path, folder) for at in [folder, *splits] for path in other_tables(at)]:
        notes.append(
            f"The labels are the folders' names, and {', '.join(tables)} was not used. To use a "
            "table with paths and labels, give its path as the dataset."
        )
    return listing


def recording_files(folder: Path) -> list[Path]:
    """The files under a folder, less tables, pictures and the like."""
    return [path for path in visible_files(folder) if path.suffix.lower() not in NOT_RECORDINGS]


def file_id(path: Path, folder: Path) -> str:
    """A file's id in the dataset that ``folder`` holds."""
    return os.fsencode(path.relative_to(folder).as_posix()).decode(errors="backslashreplace")
