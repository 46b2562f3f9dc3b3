"""The paper's MFCCs, as one vector and frame by frame."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from coughbook import audio
from coughbook.features import Extractor, cepstral_coefficients, log_mel_frames
from coughbook.settings import Settings, setting, split_list

RATE = 44_100


@dataclass(frozen=True, kw_only=True)
class Cepstrum(Settings):
    """Table 3's MFCCs: 13 for each frame of 25 ms, every 10 ms, at 44.1 kHz."""

    pre_emphasis: float = setting(0.97, "Share of the previous sample taken off.", low=0, high=1)
    mel_bands: int = setting(26, "Filters in the mel bank.", low=14, high=128)
    first_coefficient: int = setting(0, "0 keeps the loudness term; 1 drops it.", low=0, high=1)

    def log_mel(self, signal: audio.Signal, rate: int) -> Any:
        """The log energies, as (frames, bands)."""
        signal = audio.resample(signal, rate, RATE)
        return log_mel_frames(signal, RATE, pre_emphasis=self.pre_emphasis, bands=self.mel_bands)


@dataclass(frozen=True, kw_only=True)
class Features(Cepstrum, Extractor):
    """One vector for a recording."""

    libraries: ClassVar[tuple[str, ...]] = ("librosa",)

    summary: str = setting(
        "mean", "How frames become a vector.", choices=("mean", "median", "sd"), many=True
    )

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, float]:
        first = self.first_coefficient
        frames = cepstral_coefficients(self.log_mel(signal, rate), first + 13)
        summaries = {
            "mean": np.mean(frames, axis=0),
            "median": np.median(frames, axis=0),
            "sd": np.std(frames, axis=0),
        }
        return {
            f"mfcc{number}_{name}": summaries[name][number]
            for name in split_list(self.summary)
            for number in range(first, first + 13)
        }


@dataclass(frozen=True, kw_only=True)
class Frames(Cepstrum, Extractor):
    """The LSTM's input, as the column ``frames``."""

    libraries: ClassVar[tuple[str, ...]] = ("librosa",)

    lstm_seconds: float = setting(3.0, "The LSTM hears the loudest stretch.", low=0.2, high=600)

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, Any]:
        signal = audio.loudest(signal, round(self.lstm_seconds * rate))
        first = self.first_coefficient
        frames = cepstral_coefficients(self.log_mel(signal, rate), first + 13)
        return {"frames": frames[:, first:].astype(np.float32)}
