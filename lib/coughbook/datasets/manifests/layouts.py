"""Which of the usual layouts a folder of recordings has, and reading it by that."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook.datasets.folders import recording_files, subfolders
from coughbook.datasets.manifests.cells import LABELS
from coughbook.datasets.manifests.columns import NOBODY, ManifestOptions, read_manifest
from coughbook.datasets.manifests.given_split import part_named, with_split
from coughbook.datasets.manifests.people import groups_like_people
from coughbook.datasets.manifests.reader import NoHeaderError, key
from coughbook.errors import CoughbookError
from coughbook.settings import Settings, setting

_MANIFEST_NAMES = ("manifest.csv", "manifest.tsv", "manifest.xlsx", "manifest.txt")
_OTHER_TABLES = {
    *(f"manifest.{end}" for end in ("json", "jsonl", "ndjson")),
    *(f"metadata.{end}" for end in ("csv", "tsv", "xlsx", "json", "jsonl", "ndjson")),
}
_DEEPEST = 3


@dataclass(frozen=True, kw_only=True)
class FolderOptions(Settings):
    """Options of a dataset that is only folders."""

    subject_folders: bool = setting(False, "Folders inside a label's folder are people.")
    subject: str = setting("", "The same, as a manifest has it.", choices=("folder", NOBODY))


def holds_own(folder: Path) -> bool:
    """Whether `read_own` has anything to read there."""
    places = [folder, *_split_folders(folder)]
    return any(find_manifest(at) or _other_tables(at) or label_folders(at) for at in places)


def unwrapped(folder: Path) -> Path:
    """The dataset in a lone folder on top, as an archive leaves it; else ``folder`` itself."""
    place = folder
    for _ in range(_DEEPEST):
        if holds_own(place):
            return place
        if len(inside := subfolders(place)) != 1:
            break
        place = inside[0]
    return folder


def read_own(folder: Path, options: Mapping[str, Any], what: str) -> pd.DataFrame:
    """The listing of a folder: by its manifest, its labels' folders, another table or its split."""
    splits = _split_folders(folder)
    has_tables = any(find_manifest(at) or _other_tables(at) for at in [folder, *splits])
    by_folders = label_folders(folder) or (
        "subject_folders" in options and any(map(label_folders, splits))
    )
    if find_manifest(folder) or (has_tables and not by_folders):
        try:
            return _read_tables(folder, ManifestOptions.parse(options, what=what))
        except NoHeaderError:
            if find_manifest(folder) or not any(map(label_folders, splits)):
                raise
    given = FolderOptions.parse(options, what=what)
    listing = _read_folders(folder)
    if given.subject_folders or given.subject == "folder":
        return listing
    if not options and groups_like_people("", listing["subject"].fillna(""), listing["label"]):
        raise CoughbookError(
            f"The inner folders of {folder} group the recordings as people would. If they are "
            f"people, set the option subject=folder; if not, subject={NOBODY}."
        )
    return listing.drop(columns="subject")


def find_manifest(folder: Path) -> Path | None:
    """The manifest in ``folder``, in any letter case."""
    files = {path.name.lower(): path for path in folder.iterdir()}
    return next((files[name] for name in _MANIFEST_NAMES if name in files), None)


def label_folders(folder: Path) -> dict[Path, int]:
    """The subfolders that are named after a label in words, with that label."""
    named = ((path, key(path.name)) for path in subfolders(folder))
    return {path: LABELS[name] for path, name in named if name in LABELS and len(name) > 1}


def _other_tables(folder: Path) -> list[Path]:
    """The tables that count where `find_manifest` finds none. A manifest comes before metadata."""
    found = sorted(path for path in folder.iterdir() if path.name.lower() in _OTHER_TABLES)
    return [path for path in found if path.stem.lower() == "manifest"] or found


def _split_folders(folder: Path) -> list[Path]:
    return [path for path in subfolders(folder) if part_named(path.name)]


def _only_table(folder: Path) -> Path | None:
    tables = [found] if (found := find_manifest(folder)) else _other_tables(folder)
    if len(tables) > 1:
        raise CoughbookError(
            f"{folder} has the tables {', '.join(each.name for each in tables)}. Keep one, or "
            "give its path as the dataset."
        )
    return next(iter(tables), None)


def _read_tables(folder: Path, options: ManifestOptions) -> pd.DataFrame:
    """The folder's table, else that of each part of its split. A part with none is unlabelled."""
    if table := _only_table(folder):
        return read_manifest(table, options)
    splits, read, refusals = _split_folders(folder), dict[Path, pd.DataFrame](), []
    for part in splits:
        try:
            read |= {part: read_manifest(table, options)} if (table := _only_table(part)) else {}
        except NoHeaderError as error:
            refusals.append(error)
    if not read:
        raise refusals[0]
    listings, notes = [], []
    for part in splits:
        if part in read:
            notes += [f"{part.name}: {note}" for note in read[part].attrs.pop("notes")]
            rows = read[part].assign(recording=f"{part.name}/" + read[part]["recording"])
        elif label_folders(part):
            raise CoughbookError(
                f"In {folder}, {next(iter(read)).name} has its labels in a table and {part.name} "
                "in folders. Give every part a table with paths and labels, or none."
            )
        else:
            notes.append(f"{part.name} has no table with paths and labels, so it is unlabelled.")
            rows = pd.DataFrame(_files(part, folder), columns=["recording", "path"])
        listings.append(rows.assign(split=part_named(part.name)))
    listing = pd.concat(listings, ignore_index=True)
    listing = with_split(listing, listing.pop("split"))
    listing.attrs["notes"] = notes
    return listing


def _read_folders(folder: Path) -> pd.DataFrame:
    """The listing for ``positive/`` and ``negative/``, with any inner folder as the subject.

    Other folders are unlabelled. Those of a split, such as ``train/``, may lie around or inside.
    """
    splits = [] if label_folders(folder) else _split_folders(folder)
    homes = {top: y for at in splits or [folder] for top, y in label_folders(at).items()}
    if not splits and all(_split_folders(top) == subfolders(top) for top in homes):
        splits = [part for top in homes for part in subfolders(top)]
        homes |= {part: homes[part.parent] for part in splits}
    rows = []
    for name, path in (file for top in subfolders(folder) for file in _files(top, folder)):
        home = next((above for above in path.parents if above in homes), path.parent)
        part = next((part_named(above.name) for above in path.parents if above in splits), None)
        inner = path.relative_to(home).parts[:-1]
        rows.append((name, path, homes.get(home), inner[0] if inner else None, part))
    listing = pd.DataFrame(rows, columns=["recording", "path", "label", "subject", "split"])
    listing = with_split(listing, listing.pop("split"))
    tables = sorted({path.name for at in [folder, *splits] for path in _other_tables(at)})
    listing.attrs["notes"] = [
        f"The labels are the folders' names, and {', '.join(tables)} was not used. To use a "
        "table with paths and labels, give its path as the dataset."
    ] * bool(tables)
    return listing


def _files(folder: Path, top: Path) -> list[tuple[str, Path]]:
    """The id under ``top``, and the path, of each file that is no table, picture or the like."""
    paths = recording_files(folder)
    names = (os.fsencode(path.relative_to(top).as_posix()) for path in paths)
    return list(zip((name.decode(errors="backslashreplace") for name in names), paths, strict=True))
