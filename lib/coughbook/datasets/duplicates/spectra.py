"""The view of a sound in which copies are sought: the telephone band, which every copy keeps."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft

from coughbook import audio

RATE = 8000
_BAND = (250, 3500)  # Hz

Narrow = NDArray[np.float32]
"""A signal at `RATE`, with its peak at ±1."""


def narrow(signal: audio.Signal, rate: int) -> Narrow:
    """``signal`` at `RATE`, whatever its level and offset."""
    low = audio.resample(signal - signal.mean(), rate, RATE)
    return (low / (np.abs(low).max() or 1)).astype(np.float32)


def spectrogram(sound: Narrow, window: int, hop: int) -> NDArray[Any]:
    """Complex spectra of the band as (frames, bins). Frame k starts at sample ``k * hop``."""
    frames = sliding_window_view(sound, window)[::hop] * np.hanning(window).astype(np.float32)
    low, high = (hertz * window // RATE for hertz in _BAND)
    return fft.rfft(frames)[:, low:high]
