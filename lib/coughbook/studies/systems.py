"""Each paper's proposed pipeline with its features, and a plain baseline to hold them against."""

from dataclasses import dataclass
from typing import Any

from coughbook import papers
from coughbook.evaluation.controls import mfcc_regression
from coughbook.features import CepstrumSummary, Extractor

BASELINE = "mfcc-regression"
"""The mean and SD of 13 MFCCs, z-scores, and logistic regression. Nothing in it is tuned."""


@dataclass(frozen=True)
class System:
    """Features and an unfitted estimator. With a paper's ``notes``, it shares that paper's fits."""

    extractor: Extractor
    estimator: Any
    notes: Any = None


def systems(profile: str = "full") -> dict[str, System]:
    """Each chapter's headline by the chapter's name, then `BASELINE`."""
    found = {name: papers.get(name, profile=profile) for name in papers.CHAPTERS}
    return {name: System(p.extractor(), p.headline(), p.notes) for name, p in found.items()} | {
        BASELINE: System(CepstrumSummary(), mfcc_regression())
    }
