"""How many people, recordings and segments each known release has."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import yaml

from coughbook.datasets.corpora import CORPORA

Unit = Literal["people", "recordings", "segments"]
UNITS: tuple[Unit, ...] = ("people", "recordings", "segments")
"""From coarse to fine: a person may give several recordings, and a recording several segments."""


@dataclass(frozen=True)
class Size:
    """Counts in one unit, or None where unknown. ``total`` includes those with neither label."""

    total: int | None = None
    positive: int | None = None
    negative: int | None = None


@dataclass(frozen=True, kw_only=True)
class ReleaseCounts:
    """The sizes of one release. They are ours if ``counted``, and second-hand otherwise."""

    corpus: str
    release: str
    name: str
    counted: bool
    source: str
    sizes: Mapping[Unit, Size]


def known_releases() -> list[ReleaseCounts]:
    """The releases whose counts come with the package. This needs no recordings."""
    entries = yaml.safe_load(Path(__file__).with_suffix(".yml").read_bytes())
    for entry in entries:
        entry.setdefault("name", CORPORA[entry["corpus"]].title)
        entry["sizes"] = {unit: Size(**size) for unit, size in entry["sizes"].items()}
    return [ReleaseCounts(**entry) for entry in entries]
