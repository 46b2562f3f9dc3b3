"""Which of the usual layouts a folder of recordings has, and reading it by that."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook.datasets.folders import audio_files, recording_files, subfolders
from coughbook.datasets.manifests.cells import LABELS
from coughbook.datasets.manifests.columns import (
    ListOptions,
    ManifestOptions,
    listing_of,
    read_manifest,
)
from coughbook.datasets.manifests.given_split import part_named, with_split
from coughbook.datasets.manifests.paths import id_under
from coughbook.datasets.manifests.reader import NoHeaderError, Table, key
from coughbook.datasets.manifests.study import REST, covariates_in
from coughbook.errors import CoughbookError
from coughbook.settings import setting

_MANIFEST_NAMES = ("manifest.csv", "manifest.tsv", "manifest.xlsx", "manifest.txt")
_OTHER_TABLES = {
    *(f"manifest.{end}" for end in ("json", "jsonl", "ndjson")),
    *(f"metadata.{end}" for end in ("csv", "tsv", "xlsx", "json", "jsonl", "ndjson")),
}
_DEEPEST = 3
_MOST_LISTED = 12


@dataclass(frozen=True, kw_only=True)
class FolderOptions(ListOptions):
    """Options of a dataset that is only folders, or only files."""

    subject_folders: bool = setting(False, "Folders inside a label's folder are people.")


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
    return _read_folders(
        folder, replace(given, subject="folder") if given.subject_folders else given
    )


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
            rows = pd.DataFrame({"path": recording_files(part)})
            rows["recording"] = [id_under(folder, path) for path in rows["path"]]
        listings.append(rows.assign(split=part_named(part.name)))
    listing = pd.concat(listings, ignore_index=True)
    listing = with_split(listing, listing.pop("split"))
    listing.attrs = next(iter(read.values())).attrs | {"notes": notes}
    listing.attrs["covariates"] = covariates_in(read.values())
    return listing


def _read_folders(folder: Path, options: FolderOptions) -> pd.DataFrame:
    """The listing for a folder of each class, or for files that have their label in their name.

    Unless the options name the classes, folders of other names than the usual are unlabelled.
    Those of a split, such as ``train/``, may lie around or inside.
    """
    inside = subfolders(folder)
    if len(inside) == 1 and not holds_own(folder) and audio_files(folder) == audio_files(*inside):
        return _read_folders(inside[0], options)
    splits = [] if label_folders(folder) else _split_folders(folder)
    by_name = options.column(options.label or "label") in options.groups()
    tops = [top for at in splits or [folder] for top in subfolders(at)]
    usual = {top: y for at in splits or [folder] for top, y in label_folders(at).items()}
    homes = {top: top.name for top in (tops if options.positive and not by_name else usual)}
    others = dict.fromkeys(top.name for top in tops if top not in usual and audio_files(top))
    is_named = by_name or (options.positive and homes)
    if not is_named and (not usual or (others and len(set(usual.values())) < 2)):
        raise CoughbookError(unknown_classes(folder, [top.name for top in tops]))
    if not splits and all(_split_folders(top) == subfolders(top) for top in homes or inside):
        splits = [part for top in homes or inside for part in subfolders(top)]
        homes |= {part: homes.get(part.parent, "") for part in splits}
    files = recording_files(folder)
    files = [path for path in files if by_name or path.parent != folder]
    columns: dict[str, list[str]] = {"path": [], "label": [], "folder": [], "split": []}
    for path in files:
        home = next((above for above in path.parents if above in homes), path.parent)
        part = next((above.name for above in path.parents if above in splits), "")
        inner = path.relative_to(home).parts[:-1] or [path.parent.name * by_name]
        label = "" if by_name else homes.get(home, "")
        row = id_under(folder, path), label, inner[0], part_named(part) or ""
        for column, text in zip(columns.values(), row, strict=True):
            column.append(text)
    listing = listing_of(Table(folder, columns, columns["path"]), files, options, folder)
    tables = sorted({path.name for at in [folder, *splits] for path in _other_tables(at)})
    listing.attrs["notes"] += [
        f"The labels are the folders' names, and {', '.join(tables)} was not used. To use a "
        "table with paths and labels, give its path as the dataset."
    ] * bool(tables)
    return listing


def unknown_classes(folder: Path | str, inside: list[str]) -> str:
    """What to do with a folder whose labels are not found."""
    names = list(dict.fromkeys(inside))
    listed = ", ".join(names[:_MOST_LISTED] + ["..."] * (len(names) > _MOST_LISTED))
    example = next((name for name in names if key(name) not in LABELS), "NAME")
    return (
        f"The folder {folder} has neither a manifest.csv nor positive/ and negative/ folders. Its "
        f"folders: {listed or 'none'}. If they are classes, name them, as in the options "
        f"positive={example},negative={REST}. If the labels are in the files' names, set "
        "pattern=(?P<label>...). If they are in a table, give its path as the dataset."
    )
