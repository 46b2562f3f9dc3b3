"""Which of the usual layouts a folder of recordings has, and reading it by that."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook.datasets.manifest import (
    FolderOptions,
    ManifestOptions,
    file_id,
    find_manifest,
    label_folders,
    other_tables,
    read_folders,
    read_manifest,
    recording_files,
    split_folders,
)
from coughbook.datasets.splits import split_notes
from coughbook.datasets.tables import NoHeaderError
from coughbook.errors import CoughbookError


def holds_own(folder: Path) -> bool:
    """Whether `read_own` has anything to read there."""
    places = [folder, *split_folders(folder)]
    return any(find_manifest(at) or other_tables(at) or label_folders(at) for at in places)


def read_own(folder: Path, options: Mapping[str, Any], what: str) -> pd.DataFrame:
    """The listing of a folder: by its manifest, its labels' folders, another table or its split."""
    splits = split_folders(folder)
    has_tables = any(find_manifest(at) or other_tables(at) for at in [folder, *splits])
    by_folders = label_folders(folder) or (
        "subject_folders" in options and any(map(label_folders, splits))
    )
    if find_manifest(folder) or (has_tables and not by_folders):
        try:
            return _read_tables(folder, options, what)
        except NoHeaderError:
            if find_manifest(folder) or not any(map(label_folders, splits)):
                raise
    return read_folders(folder, FolderOptions.parse(options, what=what))


def _only_table(folder: Path) -> Path | None:
    tables = [found] if (found := find_manifest(folder)) else other_tables(folder)
    if len(tables) > 1:
        raise CoughbookError(
            f"{folder} has the tables {', '.join(each.name for each in tables)}. Keep one, or "
            "give its path as the dataset."
        )
    return next(iter(tables), None)


def _read_tables(folder: Path, options: Mapping[str, Any], what: str) -> pd.DataFrame:
    """The folder's table, else that of each part of its split. A part with none is unlabelled."""
    if table := _only_table(folder):
        return read_manifest(table, ManifestOptions.parse(options, what=what))
    settings, splits = ManifestOptions.parse(options, what=what), split_folders(folder)
    read: dict[Path, pd.DataFrame] = {}
    refusals = []
    for part in splits:
        try:
            read |= {part: read_manifest(table, settings)} if (table := _only_table(part)) else {}
        except NoHeaderError as error:
            refusals.append(error)
    if not read:
        raise refusals[0]
    listings, notes = [], split_notes(part.name for part in splits)
    for part in splits:
        if part in read:
            notes += [f"{part.name}: {note}" for note in read[part].attrs.pop("notes")]
            listings.append(read[part].assign(recording=f"{part.name}/" + read[part]["recording"]))
        elif label_folders(part):
            raise CoughbookError(
                f"In {folder}, {next(iter(read)).name} has its labels in a table and {part.name} "
                "in folders. Give every part a table with paths and labels, or none."
            )
        else:
            notes.append(f"{part.name} has no table with paths and labels, so it is unlabelled.")
            files = [
                {"recording": file_id(path, folder), "path": path} for path in recording_files(part)
            ]
            listings.append(pd.DataFrame(files))
    listing = pd.concat(listings, ignore_index=True)
    listing.attrs["notes"] = notes
    return listing
