"""Fifteen descriptions of a signal, frame by frame, from librosa, and their summaries."""

import warnings
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from coughbook.audio import Signal, as_signal
from coughbook.backend import librosa
from coughbook.errors import unknown

RATE, WINDOW, HOP = 22_050, 2048, 512
DESCRIPTORS = {
    "rms": "time",
    "zero_crossing_rate": "time",
    "bandwidth": "spectral",
    "centroid": "spectral",
    "contrast": "spectral",
    "flatness": "spectral",
    "flux": "spectral",
    "rolloff": "spectral",
    "spectrogram": "spectral",
    "mel_cepstrum": "cepstral",
    "mfcc": "cepstral",
    "chroma_cens": "tonal",
    "chroma_cqt": "tonal",
    "chroma_stft": "tonal",
    "tonnetz": "tonal",
}
"""Each descriptor's group."""
STATISTICS = ("min", "q1", "median", "q3", "max", "mean", "variance")


class Descriptors:
    """``Descriptors(y)[name]`` is an array of (values, frames), for ``y`` at 22,050 Hz.

    Frames are Hann windows of 2,048 samples, 512 apart. All share one STFT and one
    constant-Q transform, each computed when first needed. Settings are librosa's defaults but
    for these: 39 MFCCs; chroma in standard tuning; ``chroma_stft`` as each pitch class's share
    of the magnitude. ``spectrogram`` is 128 mel bands in dB, ``mel_cepstrum`` all 128 terms of
    its cosine transform, and ``flux`` the summed squared change of the magnitudes.
    """

    def __init__(self, y: ArrayLike) -> None:
        signal = as_signal(y)
        self._y = np.pad(signal, (0, max(0, WINDOW - signal.size)))
        self._librosa = librosa()

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        if name not in DESCRIPTORS:
            raise unknown("descriptor", name, DESCRIPTORS)
        feature = self._librosa.feature
        return {
            "rms": lambda: feature.rms(y=self._y),
            "zero_crossing_rate": lambda: feature.zero_crossing_rate(self._y),
            "bandwidth": lambda: feature.spectral_bandwidth(S=self._magnitude),
            "centroid": lambda: feature.spectral_centroid(S=self._magnitude),
            "contrast": lambda: feature.spectral_contrast(S=self._magnitude),
            "flatness": lambda: feature.spectral_flatness(S=self._magnitude),
            "flux": lambda: np.sum(np.diff(self._magnitude) ** 2, axis=0, keepdims=True),
            "rolloff": lambda: feature.spectral_rolloff(S=self._magnitude),
            "spectrogram": lambda: self._log_mel,
            "mel_cepstrum": lambda: feature.mfcc(S=self._log_mel, n_mfcc=128),
            "mfcc": lambda: feature.mfcc(S=self._log_mel, n_mfcc=39),
            "chroma_cens": lambda: feature.chroma_cens(C=self._constant_q),
            "chroma_cqt": lambda: feature.chroma_cqt(C=self._constant_q),
            "chroma_stft": lambda: feature.chroma_stft(S=self._magnitude, norm=1, tuning=0),
            "tonnetz": lambda: feature.tonnetz(chroma=self["chroma_cqt"]),
        }[name]()

    @cached_property
    def _magnitude(self) -> Any:
        return np.abs(self._librosa.stft(self._y, n_fft=WINDOW, hop_length=HOP))

    @cached_property
    def _log_mel(self) -> Any:
        return self._librosa.power_to_db(self._librosa.feature.melspectrogram(S=self._magnitude**2))

    @cached_property
    def _constant_q(self) -> Any:
        with warnings.catch_warnings():  # the low octaves' filters outlast a cough; zeros pad it
            warnings.filterwarnings("ignore", "n_fft=.* is too large")
            return np.abs(self._librosa.cqt(self._y, n_bins=7 * 36, bins_per_octave=36, tuning=0))


def trim(signal: Signal, *, under_db: float) -> Signal:
    """The signal less any ends that lie this far under its loudest frame."""
    return librosa().effects.trim(signal, top_db=under_db)[0]


def summarise(frames: ArrayLike) -> NDArray[np.float64]:
    """The `STATISTICS` of each row of (values, frames), as (values, 7)."""
    rows = np.asarray(frames, dtype=float)
    quantiles = np.quantile(rows, (0, 0.25, 0.5, 0.75, 1), axis=1)
    return np.vstack([quantiles, rows.mean(axis=1), rows.var(axis=1)]).T


def as_image(frames: ArrayLike, columns: int = 40) -> NDArray[np.float32]:
    """(values, frames) as (values, columns), by the mean over equal spans, scaled to [0, 1]."""
    rows = np.asarray(frames, dtype=float)
    edges, starts = np.linspace(0, rows.shape[1], columns + 1), np.arange(rows.shape[1])[:, None]
    overlap = np.clip(np.minimum(edges[1:], starts + 1) - np.maximum(edges[:-1], starts), 0, None)
    image = rows @ (overlap / overlap.sum(axis=0))
    span = np.ptp(image)
    return ((image - image.min()) / span if span > 1e-9 else 0 * image).astype(np.float32)
