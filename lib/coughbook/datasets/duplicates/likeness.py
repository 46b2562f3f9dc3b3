"""Whether two sounds hold the same acoustic event, and not just a similar one.

Two coughs of one person have a similar spectrum, but their waveforms are unrelated noise. So the
phases are compared: those of a copy differ from the original's in the same way in every frame.
"""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft, ndimage

from coughbook import audio

RATE = 8000
_BAND = (250, 3500)  # Hz: the telephone band, which every copy keeps

Narrow = NDArray[np.float32]
"""A signal at `RATE`, with its peak at ±1."""

ALIKE = 0.5
"""The least `similarity` of near copies."""

_WINDOW, _HOP = 256, 128
_STRETCH = 13  # frames: 0.2 s
_WORST_STRETCH = 0.25
_FEWEST_LOUD = 4  # frames
_FEWEST_BINS = 12  # a beep fills about 5
_SMOOTHING = 25  # bins over which a filter's phase is taken to be steady


def narrow(signal: audio.Signal, rate: int) -> Narrow:
    """``signal`` at `RATE`, whatever its level and offset."""
    low = audio.resample(signal - signal.mean(), rate, RATE)
    return (low / (np.abs(low).max() or 1)).astype(np.float32)


def spectrogram(sound: Narrow, window: int, hop: int) -> NDArray[Any]:
    """Complex spectra of the band as (frames, bins). Frame k starts at sample ``k * hop``."""
    frames = sliding_window_view(sound, window)[::hop] * np.hanning(window).astype(np.float32)
    low, high = (hertz * window // RATE for hertz in _BAND)
    return fft.rfft(frames)[:, low:high]


class Sound:
    """A signal, and the power above which one of its frames is loud, or is heard at all."""

    def __init__(self, samples: Narrow) -> None:
        self.samples = samples
        power, is_broad = _power(spectrogram(samples, _WINDOW, _HOP))
        top, floor = power[is_broad].max(initial=0), np.quantile(power, 0.2)
        self.loud, self.heard = max(top / 100, min(8 * floor, top / 3)), 1e-8 * top


def similarity(first: Sound, second: Sound, offset: int) -> float:
    """Near 1 for a copy that begins about ``offset`` samples into ``first``, and else near 0.

    It is the mean correlation over the frames in which either is loud. It is 0 if they differ
    for a stretch, as recordings do that share only a spoken prompt.
    """
    offset += _delay(*_overlap(first, second, offset))
    one, two = _overlap(first, second, offset)
    (loud, heard), (also_loud, also_heard) = _frames(first, one), _frames(second, two)
    if (loud & also_loud).sum() < _FEWEST_LOUD:
        return 0.0
    counted = (loud | also_loud) & heard & also_heard
    each = _correlations(_flattened(one[counted]), _flattened(two[counted]))
    size = min(_STRETCH, len(each))
    worst = np.convolve(each, np.ones(size) / size, "valid").min()
    return float(each.mean()) if worst >= _WORST_STRETCH else 0.0


def _overlap(first: Sound, second: Sound, offset: int) -> list[NDArray[Any]]:
    """The spectra of each sound where both last."""
    parts = first.samples[max(offset, 0) :], second.samples[max(-offset, 0) :]
    size = min(map(len, parts))
    if size < _WINDOW:
        return [np.empty((0, 1), complex)] * 2
    return [spectrogram(part[:size], _WINDOW, _HOP) for part in parts]


def _delay(one: NDArray[Any], two: NDArray[Any]) -> int:
    """The samples by which the offset is wrong, up to half a window."""
    cross = _flattened(one * two.conj()).sum(axis=0)
    lag = int(np.abs(fft.ifft(cross, _WINDOW)).argmax())
    return (lag + _WINDOW // 2) % _WINDOW - _WINDOW // 2


def _correlations(one: NDArray[Any], two: NDArray[Any]) -> NDArray[Any]:
    """Frame by frame, after the turn of phase that a filter would give all frames is undone."""
    cross = one * two.conj()
    turn = np.angle(ndimage.uniform_filter1d(cross.sum(axis=0), _SMOOTHING, mode="constant"))
    shared = (cross * np.exp(-1j * turn)).real.sum(axis=1)
    return shared / (np.linalg.norm(one, axis=1) * np.linalg.norm(two, axis=1))


def _flattened(spectra: NDArray[Any]) -> NDArray[Any]:
    """With the root of each magnitude, so that a few strong harmonics do not decide."""
    return spectra / np.sqrt(np.abs(spectra) + 1e-12)


def _frames(sound: Sound, spectra: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Which frames are loud, and which are not digital silence."""
    power, is_broad = _power(spectra)
    return is_broad & (power > sound.loud), power > sound.heard


def _power(spectra: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Each frame's power, and whether it is more than a beep, which is alike in any recording."""
    power = np.abs(spectra) ** 2
    is_broad = (power > 1e-3 * power.max(axis=1, keepdims=True)).sum(axis=1) >= _FEWEST_BINS
    return power.sum(axis=1), is_broad
