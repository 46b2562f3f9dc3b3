"""Tessema (2025): 16 waveform and periodogram features, a t-test filter, a subspace KNN."""

from dataclasses import dataclass, replace

import numpy as np
from sklearn.feature_selection import SelectKBest
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler

from coughbook import audio
from coughbook.chapter import (
    QUICK_RECORDINGS,
    Paper,
    Parameters,
    experiments_setting,
    profile_setting,
)
from coughbook.datasets import Recordings
from coughbook.evaluation import Holdout, KFold, Protocol, Route, TrainingFolds
from coughbook.features import Extractor, spectrum_features, waveform_features
from coughbook.models import Preset, learner_presets
from coughbook.search import BayesSearchCV
from coughbook.selection import t_scores
from coughbook.settings import Settings, setting


@dataclass(frozen=True, kw_only=True)
class Features(Settings, Extractor):
    """The preparation of a recording and its 16 features."""

    sample_rate: int = setting(22050, "Sampling rate in Hz.", low=4000, high=192_000)
    round_to_16_bits: bool = setting(True, "Round the resampled audio to 16-bit integers.")
    denoise: bool = setting(True, "Apply the spectral gate.")
    gate_reduction_db: float = setting(12.0, "How far the gate lowers noise.", low=0, high=48)
    gate_sensitivity: float = setting(6.0, "Higher counts more as noise.", low=0, high=24)
    gate_smoothing: int = setting(3, "Bands on each side that share a gain.", low=0, high=12)
    noise_share: float = setting(0.1, "Share of frames taken as noise.", low=0.01, high=1)
    equations: str = setting(
        "standard", "Eqs. 2, 3, 5, 8, 11 and 12.", choices=("standard", "printed")
    )
    entropy_bins: int = setting(256, "Bins of the amplitude histogram.", low=2, high=65_536)
    crossing_threshold: float = setting(0.0, "Least step of a zero crossing.", low=0, high=2)

    def prepare(self, signal: audio.Signal, rate: int) -> audio.Signal:
        """What the paper's WAV file would hold, after noise reduction."""
        signal = audio.resample(signal, rate, self.sample_rate)
        if self.round_to_16_bits:
            signal = np.round(signal * 2**15).clip(-(2**15), 2**15 - 1) / 2**15
        if self.denoise:
            signal = audio.gate(
                signal,
                self.sample_rate,
                reduction_db=self.gate_reduction_db,
                sensitivity=self.gate_sensitivity,
                smoothing_bands=self.gate_smoothing,
                noise_share=self.noise_share,
            )
        return signal

    def measure(self, signal: audio.Signal) -> dict[str, float]:
        """The 16 features of a prepared signal."""
        found = waveform_features(
            signal, entropy_bins=self.entropy_bins, crossing_threshold=self.crossing_threshold
        )
        found |= spectrum_features(signal, self.sample_rate)
        if self.equations == "printed":
            found |= as_printed(found, signal)
        return found

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, float]:
        return self.measure(self.prepare(signal, rate))


def as_printed(found: dict[str, float], signal: audio.Signal) -> dict[str, float]:
    """The six features that differ from those ``found`` if the equations are taken as printed."""
    spread = float(signal.std())
    return {
        "variance": float(np.sum(signal**2)) / (signal.size - 1),
        "sd": spread / signal.size**0.5,
        "skewness": 1 / spread if spread else 0.0,
        "entropy": -found["entropy"],
        "mean_frequency": found["mean"],
        "median_frequency": float(signal.sum()) / 2,
    }


@dataclass(frozen=True, kw_only=True)
class TessemaParameters(Features, Parameters):
    """The common parameters, those of `Features`, and these."""

    experiments: str = experiments_setting("fig3", "fig5")
    per_class: int = setting(1330, "Most recordings of each label.", low=5)
    n_selected: int = setting(12, "Features that the t-test keeps.", low=1, high=16)
    select_before_split: bool = setting(True, "Select and scale before the published split.")
    test_share: float = setting(0.3, "Share held out under published.", low=0.05, high=0.5)
    folds: int = setting(10, "Folds within the published training part.", low=2, high=50)
    fig5_best_trial: bool = setting(True, "Fig. 5 scores the folds that guided a search.")
    neighbours: int = setting(10, "k of the medium, cosine and weighted KNN.", low=1, high=1000)
    learners: int = setting(30, "Members of an ensemble before tuning.", low=1, high=1000)
    trials: int = profile_setting("Trials of a search.", quick=8, full=30, high=1000)


class Tessema2025(Paper[TessemaParameters]):
    """The paper's sample, models and protocols."""

    name = "tessema2025"
    corpora = ("coughvid",)
    headline_model = "subspace-knn"
    parameter_type = TessemaParameters
    caps = ("per_class",)

    def sample(self, recordings: Recordings) -> Recordings:
        """A balanced sample of the coughs."""
        given = self.parameters
        size = min(given.per_class, QUICK_RECORDINGS // 2) if given.quick else given.per_class
        return recordings.coughs().balanced_sample(size, seed=given.seed)

    def extractor(self) -> Features:
        """The 16 features."""
        return self.part(Features)

    def presets(self) -> dict[str, Preset]:
        """The ten classifiers."""
        given = self.parameters
        return learner_presets(neighbours=given.neighbours, learners=given.learners)

    def pipeline(self, model: str, *, tuned: bool) -> Pipeline:
        """t-test filter, z-scores, and one of the ten classifiers."""
        preset = self.presets()[model]
        last = preset.estimator
        if tuned:
            last = BayesSearchCV(last, preset.space, trials=self.given.trials, cv=3)
        select = SelectKBest(t_scores, k=self.parameters.n_selected)
        return Pipeline([("select", select), ("scale", StandardScaler()), ("model", last)])

    def headline(self) -> Pipeline:
        """The tuned subspace KNN."""
        return self.pipeline(self.headline_model, tuned=True)

    def published(self) -> Protocol:
        """70/30 by recording, tuned by 10-fold cross-validation on the training part."""
        given = self.parameters
        return Protocol(
            "published",
            Holdout(given.test_share),
            repeats=3 if given.quick else 10,
            inner_folds=given.folds,
            fit_before_split=("select", "scale") if given.select_before_split else (),
        )

    def own_routes(self) -> list[Route]:
        """Tuning with the test set in view."""
        about = f"Of the tuning's {self.given.trials} trials, the one that tests best is reported."
        return [Route("tuned-on-test", about, changes={"choose_on_test": True})]

    def comparison(self, *, tuned: bool) -> tuple[dict[str, Pipeline], list[Protocol]]:
        """The models and protocols of Fig. 3, or with ``tuned`` of Fig. 5.

        Those figures come before the test set is opened, so under ``published`` they score the
        validation folds, and by default a search is scored on the folds that guided it.
        """
        given = self.parameters
        strict = self.protocols()["strict"]
        validation = replace(
            self.published(),
            split=TrainingFolds(given.folds, given.test_share),
            repeats=strict.repeats,
            inner_folds=None,
            choose_on_test=tuned and given.fig5_best_trial,
        )
        models = {name: self.pipeline(name, tuned=tuned) for name in self.presets()}
        return models, [validation, replace(strict, split=KFold(5, first_only=given.quick))]


PAPER = Tessema2025
