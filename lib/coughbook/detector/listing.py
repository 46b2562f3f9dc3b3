"""The files that a user means by some paths."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from coughbook.datasets.corpus import is_visible
from coughbook.datasets.manifests.layouts import NOT_RECORDINGS
from coughbook.errors import CoughbookError
from coughbook.files import PathLike
from coughbook.progress import notify


def list_files(paths: PathLike | Iterable[PathLike]) -> list[str]:
    """Each path as it was given, with a folder replaced by the recordings under it.

    A folder is read as a dataset's is: hidden files, tables, pictures and the like are passed over.
    """
    files: list[str] = []
    empty: list[str] = []
    for each in [paths] if isinstance(paths, str | os.PathLike) else paths:
        path = os.fspath(each)
        found = list(_under(Path(path))) if _is_folder(path) else [path]
        files += found
        empty += [] if found else [path]
    sentence = f"Found no recordings in {', '.join(empty)}."
    if not files:
        raise CoughbookError(sentence if empty else "Give at least one file or folder.")
    if empty:
        notify(sentence)
    return files


def _under(folder: Path, above: frozenset[Path] = frozenset()) -> Iterator[str]:
    """By name, following links that do not lead back. A closed folder does not stop the rest."""
    if (real := folder.resolve()) in above:
        return
    try:
        entries = sorted(path for path in folder.iterdir() if is_visible(path.name))
    except OSError as error:
        notify(f"Cannot read the folder {folder}: {error.strerror}.")
        return
    for path in entries:
        if _is_folder(path):
            yield from _under(path, above | {real})
        elif path.suffix.lower() not in NOT_RECORDINGS:
            yield str(path)


def _is_folder(path: PathLike) -> bool:
    return os.path.isdir(path)  # noqa: PTH112 - Path takes "" for ".", and raises for a long name
