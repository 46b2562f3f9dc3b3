"""Measures of the periodogram of a whole recording."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft
from scipy.signal import get_window

from coughbook.audio import Signal, as_signal

_HARMONICS = 6
_BETA = 38


def spectrum_features(y: ArrayLike, rate: int) -> dict[str, float]:
    """Five measures of a signal sampled at ``rate`` Hz.

    From the plain periodogram: ``mean_frequency`` (Hz, weighted by power), ``median_frequency``
    (Hz, half of the power lies below) and ``band_power`` (the power over the whole band, which
    equals the mean square). Then `snr` and `sinad`. All are 0 for digital silence.
    """
    return _measures(as_signal(y).tobytes(), rate).copy()


@lru_cache(maxsize=1)  # readings of a paper that differ only in other features come in turn
def _measures(samples: bytes, rate: int) -> dict[str, float]:
    signal = np.frombuffer(samples)
    hertz, (power, tapered) = fft.rfftfreq(signal.size, 1 / rate), _periodograms(signal)
    total = power.sum()
    cumulative = np.cumsum(power)
    return {
        "mean_frequency": float(np.sum(hertz * power) / total) if total else 0.0,
        "median_frequency": float(hertz[np.searchsorted(cumulative, cumulative[-1] / 2)]),
        "band_power": float(total),
        "snr": _tone_to_rest(tapered, _HARMONICS),
        "sinad": _tone_to_rest(tapered, 1),
    }


def snr(y: ArrayLike) -> float:
    """Signal-to-noise ratio in dB, as MATLAB's ``snr`` documents it for a sinusoid.

    The signal is the largest peak of a Kaiser-windowed (β = 38) periodogram. The noise is the
    rest, without the constant term and the second to sixth harmonics.
    """
    return _tone_to_rest(_periodograms(as_signal(y))[1], _HARMONICS)


def sinad(y: ArrayLike) -> float:
    """Signal to noise and distortion in dB: as `snr`, with the harmonics counted as noise."""
    return _tone_to_rest(_periodograms(as_signal(y))[1], 1)


def _periodograms(signal: Signal) -> tuple[Signal, Signal]:
    """One-sided: the plain one, which sums to the mean square, and Kaiser's, in no unit.

    A recording's length is awkward for the FFT, so both go through one complex transform. They
    get the same peak first, or the round-off of one could drown the other.
    """
    tapered, half = (signal - signal.mean()) * _kaiser(signal.size), signal.size // 2 + 1
    peak = np.abs(tapered).max()
    both = fft.fft(signal + 1j * tapered * (peak and np.abs(signal).max() / peak), norm="forward")
    mirrored = np.append(both[0], both[:-half:-1]).conj()
    power = np.abs([both[:half] + mirrored, both[:half] - mirrored]) ** 2 / 4
    power[:, 1 : (signal.size + 1) // 2] *= 2
    return power[0], power[1] * bool(peak)


@lru_cache(maxsize=1)  # each reading of a paper measures the same recording in turn
def _kaiser(size: int) -> Signal:
    return get_window(("kaiser", _BETA), size)


def _tone_to_rest(power: Signal, harmonics: int) -> float:
    rest = power.copy()
    rest[0] *= 2  # a one-sided spectrum doubles every bin but this one
    rest[_lobe(rest, 0)] = 0
    tone = _lobe(rest, int(rest.argmax()))
    signal = rest[tone].sum()
    if signal == 0:
        return 0.0
    fundamental = np.average(np.arange(tone.start, tone.stop), weights=rest[tone])
    rest[tone] = 0
    for order in range(2, harmonics + 1):
        near = round(order * fundamental)
        if near < rest.size:
            rest[_lobe(rest, near - 1 + int(rest[near - 1 : near + 2].argmax()))] = 0
    # The noise goes on under the removed peaks, at its median level or lower.
    floor = np.median(rest[rest > 0]) if rest.any() else 0.0
    noise = np.where(rest > 0, rest, np.minimum(floor, power)).sum()
    return float(10 * np.log10(signal / max(noise, 1e-30 * signal)))


def _lobe(power: Signal, peak: int) -> slice:
    """The bins that fall monotonically away from ``peak``."""

    def reach(side: Signal) -> int:
        rises = np.flatnonzero(np.diff(side) > 0)
        return int(rises[0]) if rises.size else side.size - 1

    return slice(peak - reach(power[peak::-1]), peak + reach(power[peak:]) + 1)
