"""What every named corpus knows about itself, and how it is found on disk."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook.datasets.release import Release
from coughbook.settings import Settings

AUDIO_SUFFIXES = {
    *(".wav", ".flac", ".mp3", ".ogg", ".opus", ".webm", ".m4a", ".aac", ".aif", ".aiff", ".amr"),
    *(".au", ".caf", ".mp4", ".oga", ".sph", ".w64", ".wma", ".3gp"),
}
NO_SUBJECTS = "Not given: each recording counts as its own subject."


@dataclass(frozen=True, kw_only=True)
class Corpus:
    """A published collection of recordings and the reader of its layout.

    Attributes:
        labels: the corpus's own words for positive (1) and negative (0). Others are unlabelled.
        label_source: how the collectors came by those labels.
        markers: globs, relative to the corpus's home, for files that show its layout.
        read: takes the home and an ``options`` record, and gives the listing for `screen`.
        releases: what can be downloaded, by name; the first is the default.
        access: how to get a corpus that cannot be downloaded.
        draws_on: other corpora whose recordings it holds, under their subject ids.
    """

    name: str
    title: str
    citation: str
    licence: str
    labels: Mapping[str, int]
    label_source: str
    subjects: str
    confounders: str
    markers: tuple[str, ...]
    read: Callable[[Path, Any], pd.DataFrame]
    options: type[Settings] = Settings
    releases: Mapping[str, Release] = field(default_factory=dict)
    access: str = ""
    draws_on: tuple[str, ...] = ()

    def homes(self, folder: Path) -> list[Path]:
        """The copies in ``folder``, which may have been unpacked up to two folders deeper."""
        level = [folder] if folder.is_dir() else []
        for _ in range(3):
            found = [at for at in level if any(any(at.glob(marker)) for marker in self.markers)]
            if found:
                return found
            level = [child for place in level for child in subfolders(place)]
        return []


def subfolders(folder: Path) -> list[Path]:
    """The visible folders in ``folder``, by name."""
    return sorted(path for path in folder.iterdir() if is_visible(path.name) and path.is_dir())


def visible_files(folder: Path, above: frozenset[Path] = frozenset()) -> list[Path]:
    """The files at any depth under ``folder``, by name, without hidden ones.

    Links to folders are followed, unless they lead back to one of the folders ``above``.
    """
    if not (folder.is_dir() and os.access(folder, os.R_OK)) or folder.resolve() in above:
        return []
    found = []
    for path in sorted(path for path in folder.iterdir() if is_visible(path.name)):
        found += visible_files(path, above | {folder.resolve()}) if path.is_dir() else [path]
    return found


def audio_files(folder: Path) -> list[Path]:
    """The `visible_files` that are named like audio."""
    return [path for path in visible_files(folder) if path.suffix.lower() in AUDIO_SUFFIXES]


def is_visible(name: str) -> bool:
    """False for hidden files and the ``._*`` and ``__MACOSX`` that macOS adds to archives."""
    return not name.startswith(".") and name != "__MACOSX"
