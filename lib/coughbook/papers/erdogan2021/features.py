"""The paper's measures of modes and bands, its scalogram, and the networks' features."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from coughbook import audio
from coughbook.features import (
    Extractor,
    Weights,
    component_measures,
    empirical_modes,
    imagenet,
    scalogram,
    wavelet_bands,
)
from coughbook.settings import Settings, setting

_WAVELETS = ("db2", "db4", "db6", "db8", "db10", "sym4", "sym6", "sym8", "coif3")


@dataclass(frozen=True, kw_only=True)
class Preparation(Settings):
    """From a recording to the signal that every feature is taken from."""

    sample_rate: int = setting(48_000, "Sampling rate in Hz.", low=4000, high=192_000)
    seconds: float = setting(1.6, "Length of the loudest stretch, which is kept.", low=0.2, high=30)
    denoise: bool = setting(False, "Apply a spectral gate first.")
    wavelet: str = setting("db6", "Of the bands and the scalogram.", choices=_WAVELETS)

    def prepare(self, signal: audio.Signal, rate: int) -> audio.Signal:
        """The loudest stretch, z-normalised (Eq. 1). A shorter recording is not padded."""
        signal = audio.resample(signal, rate, self.sample_rate)
        if self.denoise:
            signal = audio.gate(signal, self.sample_rate)
        signal = audio.loudest(signal, round(self.seconds * self.sample_rate))
        return audio.z_normalise(signal)


@dataclass(frozen=True, kw_only=True)
class Features(Preparation, Extractor):
    """Nine measures of each of five modes and six wavelet bands: 45 + 54 features."""

    libraries: ClassVar[tuple[str, ...]] = ("EMD-signal", "PyWavelets")

    sift_tolerance: float = setting(0.2, "Relative change that ends sifting.", low=1e-6, high=1)
    max_sifts: int = setting(100, "Most sifts for one mode.", low=1, high=10_000)
    envelope: str = setting("cubic", "The envelopes' splines.", choices=("cubic", "pchip"))
    entropy_threshold: float = setting(0.2, "p of the threshold entropy.", low=0, high=100)
    sure_threshold: float = setting(3.0, "p of the SURE entropy.", low=0, high=100)
    norm_power: float = setting(1.1, "p of the norm entropy.", low=1, high=4)
    radius: float = setting(0.2, "Approximate entropy's radius, as a share.", low=0, high=10)
    radius_of: str = setting("sd", "What that is a share of.", choices=("sd", "variance"))

    def modes(self, signal: audio.Signal) -> dict[str, audio.Signal]:
        """``imf1`` to ``imf5`` of a prepared signal."""
        found, _ = empirical_modes(
            signal, tolerance=self.sift_tolerance, max_sifts=self.max_sifts, envelope=self.envelope
        )
        return {f"imf{number}": mode for number, mode in enumerate(found, 1)}

    def bands(self, signal: audio.Signal) -> dict[str, audio.Signal]:
        """``d1`` to ``d5`` and ``a5`` of a prepared signal."""
        return wavelet_bands(signal, wavelet=self.wavelet)

    def measure(self, component: audio.Signal) -> dict[str, float]:
        """The nine measures of a mode or a band."""
        return component_measures(
            component,
            threshold=self.entropy_threshold,
            sure_threshold=self.sure_threshold,
            norm_power=self.norm_power,
            radius=self.radius,
            radius_of=self.radius_of,
        )

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, float]:
        signal = self.prepare(signal, rate)
        parts = self.modes(signal) | self.bands(signal)
        return {
            f"{part}_{name}": value
            for part, component in parts.items()
            for name, value in self.measure(component).items()
        }


@dataclass(frozen=True, kw_only=True)
class Scalogram(Preparation, Extractor):
    """The scalogram, as the column ``scalogram``."""

    libraries: ClassVar[tuple[str, ...]] = ("PyWavelets",)

    largest_scale: float = setting(512.0, "The 64 scales run from 2 to this.", low=4, high=4096)

    @property
    def scales(self) -> list[float]:
        """The scale of each row, in samples."""
        return np.geomspace(2, self.largest_scale, 64).tolist()

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, Any]:
        return {
            "scalogram": scalogram(self.prepare(signal, rate), self.scales, wavelet=self.wavelet)
        }


@dataclass(frozen=True, kw_only=True)
class DeepFeatures(Extractor):
    """A frozen network's 1,000 logits for the scalogram, as one array."""

    libraries: ClassVar[tuple[str, ...]] = ("PyWavelets", *imagenet.LIBRARIES)

    source: Scalogram
    weights: Weights
    colours: str

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, Any]:
        picture = imagenet.picture(self.source(signal, rate)["scalogram"], colours=self.colours)
        weights = self.weights
        return {"logits": imagenet.logits(weights.network, weights.path, weights.digest, picture)}
