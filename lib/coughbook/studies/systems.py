"""Each paper's proposed pipeline with its features, and the baselines to hold them against."""

from dataclasses import dataclass
from typing import Any

from coughbook import papers
from coughbook.evaluation.controls import BACKGROUND, mfcc_regression
from coughbook.features import CepstrumSummary, Extractor, find_weights
from coughbook.features.imagenet import MissingWeightsError
from coughbook.features.weights import WHISPER
from coughbook.features.whisper import Embedding
from coughbook.progress import notify

BASELINE = "mfcc-regression"
"""The mean and SD of 13 MFCCs, z-scores, and logistic regression. Nothing in it is tuned."""
ENCODER, QUIET_ENCODER = WHISPER, f"{WHISPER}-background"
"""A linear probe on a pretrained encoder, and the same on a recording's quietest fifth."""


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


def pretrained(*, background: bool = False) -> dict[str, System]:
    """`ENCODER`, and with ``background`` also `QUIET_ENCODER`. Nothing, without their weights."""
    try:
        weights = find_weights(WHISPER)
    except MissingWeightsError as error:
        notify(f"Not run: {WHISPER}. {error}")
        return {}
    # It has more features than most datasets have recordings, so the penalty is strong.
    probe = mfcc_regression().set_params(logisticregression__C=0.01)
    shares = {ENCODER: 1.0} | ({QUIET_ENCODER: BACKGROUND.quietest} if background else {})
    return {name: System(Embedding(weights, share), probe) for name, share in shares.items()}
