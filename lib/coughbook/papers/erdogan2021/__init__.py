"""Erdoğan and Narin (2021): EMD, wavelet and deep features, ReliefF, and polynomial SVMs."""

from coughbook.papers.erdogan2021.features import DeepFeatures, Features, Preparation, Scalogram
from coughbook.papers.erdogan2021.paper import C_GRID, DEGREES, SELECTIONS, DeepSets, Erdogan2021
from coughbook.papers.erdogan2021.parameters import ErdoganParameters

PAPER = Erdogan2021

__all__ = [
    "C_GRID",
    "DEGREES",
    "PAPER",
    "SELECTIONS",
    "DeepFeatures",
    "DeepSets",
    "Erdogan2021",
    "ErdoganParameters",
    "Features",
    "Preparation",
    "Scalogram",
]
