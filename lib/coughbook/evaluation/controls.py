"""The two controls: one hears no sound, and one only the quietest part of a recording."""

from typing import Any

import pandas as pd
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import StandardScaler

from coughbook.datasets import Recordings
from coughbook.evaluation.confounders import METADATA_MODEL, metadata_features, metadata_model
from coughbook.evaluation.protocols import Protocol
from coughbook.features import CepstrumSummary, extract_with
from coughbook.features.background import QUIETEST

BACKGROUND_MODEL = "background-regression"
CONTROL_MODELS = (METADATA_MODEL, BACKGROUND_MODEL)
BACKGROUND = CepstrumSummary(quietest=QUIETEST)


def mfcc_regression() -> Pipeline:
    """z-scores and logistic regression, for a `CepstrumSummary`. Nothing in it is tuned."""
    return make_pipeline(StandardScaler(), LogisticRegression(max_iter=5000))


def silent(recordings: Recordings, n_jobs: int) -> Any:
    """For each recording, whether it has only digital silence around the cough."""
    return BACKGROUND.is_silent(extract_with(BACKGROUND, recordings, n_jobs=n_jobs))


def no_background(silent: int, recordings: int) -> str:
    """Why the background control is not applicable, if most of the recordings are `silent`."""
    return (
        f"The background control is not applicable: in {silent:,} of {recordings:,} recordings "
        "only digital silence is clearly quieter than the cough."
    ) * bool(2 * silent > recordings)


def applicable(
    protocols: list[Protocol], recordings: Recordings, n_jobs: int
) -> tuple[list[Protocol], str]:
    """The protocols, less any of the background if there is `no_background`; and that sentence."""
    others = [each for each in protocols if not each.background]
    count = silent(recordings, n_jobs).sum() if others != protocols else 0
    why = no_background(count, len(recordings))
    return others if why else protocols, why


def control_name(protocol: Protocol) -> str:
    """The model that stands in for the estimator under this protocol; empty if none does."""
    return METADATA_MODEL if protocol.metadata else BACKGROUND_MODEL if protocol.background else ""


def control(protocol: Protocol, recordings: Recordings, n_jobs: int) -> tuple[Any, pd.DataFrame]:
    """That model, unfitted, and its features."""
    if protocol.metadata:
        return metadata_model(), metadata_features(recordings)
    return mfcc_regression(), extract_with(BACKGROUND, recordings, n_jobs=n_jobs)
