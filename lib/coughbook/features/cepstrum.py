"""Mel-frequency cepstral coefficients, in the manner of speech recognisers."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import fft
from scipy.special import logsumexp

from coughbook.audio import Signal, as_signal, resample
from coughbook.backend import librosa
from coughbook.features.background import with_room
from coughbook.features.extraction import Extractor

_BANDS = 26
_FLOOR = 1e-10  # of a band's energy, so that digital silence has a logarithm


def log_mel_frames(
    y: ArrayLike,
    rate: int,
    *,
    pre_emphasis: float = 0.97,
    frame_ms: float = 25.0,
    shift_ms: float = 10.0,
    bands: int = _BANDS,
) -> NDArray[np.float64]:
    """The natural logarithm of each frame's energy in each mel band, as (frames, bands).

    The steps are y[n] − ``pre_emphasis`` · y[n − 1], whole Hamming-windowed frames, the power of
    an FFT padded to a power of two, and triangular filters of height 1 that lie evenly on HTK's
    mel scale from 0 Hz to half the rate.
    """
    size, shift = (math.floor(ms * rate / 1000 + 0.5) for ms in (frame_ms, shift_ms))
    given = as_signal(y)
    signal = np.append(given[0], given[1:] - pre_emphasis * given[:-1])
    signal = np.pad(signal, (0, max(0, size - signal.size)))
    frames = np.lib.stride_tricks.sliding_window_view(signal, size)[::shift]
    padded = 1 << (size - 1).bit_length()
    power = np.abs(fft.rfft(frames * np.hamming(size), padded)) ** 2
    return np.log(np.maximum(power @ _filters(rate, padded, bands).T, _FLOOR))


@lru_cache(maxsize=8)
def _filters(rate: int, size: int, bands: int) -> Any:
    mel = librosa().filters.mel
    return mel(sr=rate, n_fft=size, n_mels=bands, htk=True, norm=None, dtype=np.float64)


@lru_cache(maxsize=1)
def _frames(samples: bytes, rate: int, new_rate: int) -> NDArray[np.float64]:
    """Kept for the next call, since the baseline and the background control share them."""
    return log_mel_frames(resample(np.frombuffer(samples).copy(), rate, new_rate), new_rate)


def cepstral_coefficients(log_mel: ArrayLike, count: int = 13) -> NDArray[np.float64]:
    """The first ``count`` terms of each frame's orthonormal DCT-II. Term 0 is the loudness."""
    return fft.dct(log_mel, norm="ortho")[:, :count]


@dataclass(frozen=True, kw_only=True)
class CepstrumSummary(Extractor):
    """The mean and SD of 13 MFCCs, over the share ``quietest`` of the frames with least energy.

    Every recording is first resampled to ``rate`` Hz. A share under 1 leaves out digital silence.
    """

    libraries: ClassVar[tuple[str, ...]] = ("librosa",)

    quietest: float = 1.0
    rate: int = 44_100

    @staticmethod
    def is_silent(X: Any) -> Any:
        """For each row of these features, whether all its frames are digital silence."""
        return np.isclose(X["mfcc0_mean"], math.sqrt(_BANDS) * math.log(_FLOOR), rtol=1e-9)

    def __call__(self, signal: Signal, rate: int) -> dict[str, float]:
        signal = as_signal(signal)
        if self.quietest < 1:
            signal = with_room(signal, rate)
        frames = _frames(signal.tobytes(), rate, self.rate)
        order = np.argsort(logsumexp(frames, axis=1), kind="stable")
        kept = np.sort(order[: math.ceil(self.quietest * len(frames))])
        terms = cepstral_coefficients(frames[kept])
        # Equal frames, as in digital silence, must leave no round-off that tells their number.
        offsets = terms - terms[0]
        summary = {"mean": terms[0] + offsets.mean(axis=0), "sd": offsets.std(axis=0)}
        return {
            f"mfcc{number}_{name}": value
            for name, values in summary.items()
            for number, value in enumerate(values)
        }
