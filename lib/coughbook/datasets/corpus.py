"""What every named corpus knows about itself: its downloads, and how it is found on disk."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from coughbook.datasets.folders import subfolders
from coughbook.settings import Settings

FACTS = yaml.safe_load(Path(__file__).with_suffix(".yml").read_bytes())
"""By name, the fields of each `Corpus` that are data."""

LABELS: dict[str, dict[str, int]] = {name: facts["labels"] for name, facts in FACTS.items()}


@dataclass(frozen=True)
class Item:
    """One file to copy or one archive to unpack, which the host may have cut into parts.

    ``parts`` maps each part's path on the host to its checksum, ``md5:HEX`` or ``git:HEX`` (a
    git blob's SHA-1), or to nothing if the release's ``contents`` vouches for it. An archive is
    unpacked into the folder ``into``. With ``keep``, its top folder is dropped, and so is
    everything in that but the files and folders named.
    """

    parts: dict[str, str]
    archive: bool = True
    into: str = ""
    keep: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Release:
    """One version of a corpus on its host.

    ``url`` has ``{}`` for a part's path. ``size`` and ``room`` are bytes to fetch and to have free.
    GitHub builds a repository's archive on demand and its bytes can change, so such a release
    is checked by ``contents``, the `contents_digest` of what was unpacked.
    """

    url: str
    items: tuple[Item, ...]
    size: int
    room: int
    contents: str = ""


@dataclass(frozen=True, kw_only=True)
class Corpus:
    """A published collection of recordings and the reader of its layout.

    Attributes:
        labels: the corpus's own words for positive (1) and negative (0). Others are unlabelled.
        label_source: how the collectors came by those labels.
        markers: globs, relative to the corpus's home, for files that show its layout.
        read: takes the home and an ``options`` record, and gives the listing for `screen`.
        aliases: the corpus's own names for the columns of a manifest, if they are unusual.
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
    subjects: str = "Not given: each recording counts as its own subject."
    confounders: str
    markers: Sequence[str]
    read: Callable[[Path, Any], pd.DataFrame]
    options: type[Settings] = Settings
    aliases: Mapping[str, Sequence[str]] = field(default_factory=dict)
    releases: Mapping[str, Release] = field(default_factory=dict)
    access: str = ""
    draws_on: Sequence[str] = ()

    def homes(self, folder: Path) -> list[Path]:
        """The copies in ``folder``, which may have been unpacked up to two folders deeper."""
        level = [folder] if folder.is_dir() else []
        for _ in range(3):
            found = [at for at in level if any(any(at.glob(marker)) for marker in self.markers)]
            if found:
                return found
            level = [child for place in level for child in subfolders(place)]
        return []
