"""Experiments across the papers, and the reference results that the book ships."""

from coughbook.studies.planted import planted_signal
from coughbook.studies.reference import Reference, read_reference
from coughbook.studies.same_data import same_data
from coughbook.studies.systems import BASELINE, System, pretrained, systems
from coughbook.studies.transfer import leave_one_corpus_out, transfer

__all__ = [
    "BASELINE",
    "Reference",
    "System",
    "leave_one_corpus_out",
    "planted_signal",
    "pretrained",
    "read_reference",
    "same_data",
    "systems",
    "transfer",
]
