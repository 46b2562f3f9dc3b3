"""Recordings: the corpora, manifests, a generated cohort, and downloads."""

from coughbook.datasets.catalogue import choose, largest_copies, load, load_with, present
from coughbook.datasets.corpora import CORPORA
from coughbook.datasets.downloads.fetching import fetch
from coughbook.datasets.recordings import REASONS, SOUNDS, Recordings
from coughbook.datasets.segments import single_coughs

__all__ = [
    "CORPORA",
    "REASONS",
    "SOUNDS",
    "Recordings",
    "choose",
    "fetch",
    "largest_copies",
    "load",
    "load_with",
    "present",
    "single_coughs",
]
