"""Empirical mean curve decomposition (EMCD), and measures of its components."""

from typing import Any

import numpy as np
from numba import njit
from numpy.typing import ArrayLike, NDArray
from scipy import fft
from scipy import signal as dsp
from scipy.interpolate import make_interp_spline

from coughbook.audio import Signal, as_signal

_SEGMENT = 1024


def mean_curve(y: ArrayLike, *, degree: int = 3) -> Signal:
    """The mean of the B-splines through the maxima and through the minima of ``y``.

    Each spline stays level beyond its outermost points. A signal with no more maxima or minima
    than ``degree`` is its own mean curve.
    """
    signal, envelopes = as_signal(y), []
    for sign in (1, -1):
        peaks = dsp.find_peaks(sign * signal)[0]
        if peaks.size <= degree:
            return signal
        if degree == 3:
            envelopes.append(cubic_through(peaks, signal[peaks], signal.size))
        else:
            spline = make_interp_spline(peaks, signal[peaks], degree)
            envelopes.append(spline(np.clip(np.arange(signal.size), peaks[0], peaks[-1])))
    return (envelopes[0] + envelopes[1]) / 2


def mean_curve_components(y: ArrayLike, *, count: int = 4, degree: int = 3) -> NDArray[np.float64]:
    """``count`` components that sum to ``y``, the fastest first.

    The first is ``y`` less its `mean_curve`, the next is that curve less its own, and so on. The
    last is the curve that remains. Once too few extrema are left, the differences are zero.
    """
    curves = [as_signal(y)]
    while len(curves) < count:
        curves.append(mean_curve(curves[-1], degree=degree))
    return np.vstack([-np.diff(curves, axis=0), curves[-1]])


def empirical_waveform(y: ArrayLike, rate: int) -> dict[str, float]:
    """What the extrema alone say: their ``mode``, which is the mean of the numbers of maxima and
    minima; the ``period`` in seconds, infinite if there are none; and the ``frequency`` in Hz."""
    signal = as_signal(y)
    mode = sum(dsp.find_peaks(sign * signal)[0].size for sign in (1, -1)) / 2
    seconds = signal.size / rate
    return {"mode": mode, "period": seconds / mode if mode else np.inf, "frequency": mode / seconds}


def statistics(y: ArrayLike) -> dict[str, float]:
    """The mean, median, SD, variance, minimum and maximum."""
    signal = as_signal(y)
    found = {"mean": signal.mean(), "median": np.median(signal), "sd": signal.std()}
    found |= {"variance": signal.var(), "min": signal.min(), "max": signal.max()}
    return {name: float(value) for name, value in found.items()}


def _decibels(power: Any) -> Any:
    return 10 * np.log10(np.maximum(power, 1e-20))


class Spectra:
    """A signal's STFT, of Hann windows of 1,024 samples that overlap by half, scaled to density."""

    def __init__(self, y: ArrayLike, rate: int) -> None:
        signal, hop = as_signal(y), _SEGMENT // 2
        signal = np.pad(signal, (0, max(2 * _SEGMENT - signal.size, -signal.size % hop)))
        window = dsp.get_window("hann", _SEGMENT)
        frames = np.lib.stride_tricks.sliding_window_view(signal, _SEGMENT)[::hop]
        self._stft = fft.rfft(frames * (window / np.sqrt(rate * np.sum(window**2))))
        self._hertz, self._magnitude = fft.rfftfreq(_SEGMENT, 1 / rate), np.abs(self._stft)
        self._power = np.mean(self._magnitude**2, axis=0)

    def summaries(self, peaks: int = 3) -> dict[str, float]:
        """The level (dB/Hz), frequency and half-power width (Hz) of the highest ``peaks`` of
        Welch's power spectrum, where one that is lacking has −200 dB and zeros. Then the mean and
        SD of the spectrogram in dB, and of the STFT's magnitude.
        """
        hertz, magnitude, power = self._hertz, self._magnitude, 2 * self._power
        tops = dsp.find_peaks(power, prominence=1e-20)[0]
        tops = tops[np.argsort(-power[tops], kind="stable")[:peaks]]
        lacking = (0, peaks - tops.size)
        widths = dsp.peak_widths(power, tops)[0] * hertz[1]
        columns = (
            _decibels(np.pad(power[tops], lacking)),
            *np.pad([hertz[tops], widths], [(0, 0), lacking]),
        )
        found = {
            f"peak{number + 1}_{name}": values[number]
            for number in range(peaks)
            for name, values in zip(("level", "frequency", "width"), columns, strict=True)
        }
        for name, values in (("spectrogram", _decibels(magnitude**2)), ("stft", magnitude)):
            found |= {f"{name}_mean": values.mean(), f"{name}_sd": values.std()}
        return {name: float(value) for name, value in found.items()}

    def against(self, other: "Spectra") -> dict[str, float]:
        """The mean and peak of the cross-spectral density, in dB, and of the coherence.

        The coherence is |Pxy|² / (Pxx Pyy), and 0 where either signal has no power.
        """
        cross = np.abs(np.mean(self._stft.conj() * other._stft, axis=0))
        own = self._power * other._power
        coherence = np.divide(cross**2, own, out=np.zeros_like(own), where=own > 1e-40)
        return {
            "csd_mean": float(_decibels(2 * cross.mean())),
            "csd_peak": float(_decibels(2 * cross.max())),
            "coherence_mean": float(coherence.mean()),
            "coherence_peak": float(coherence.max()),
        }


@njit(cache=True, error_model="numpy")
def cubic_through(places: Any, heights: Any, size: int) -> Any:
    """The not-a-knot spline at 0 to ``size`` − 1, through four or more rising whole ``places``.

    It stays level beyond the outermost. SciPy's B-splines give the same curve, but look up each
    sample's piece anew and are ten times slower.
    """
    widths = np.diff(places).astype(np.float64)
    chords = np.diff(heights) / widths
    slopes, curve = _slopes(widths, chords), np.empty(size)
    curve[: places[0]], curve[places[-1] :] = heights[0], heights[-1]
    for k in range(widths.size):
        bend = (slopes[k] + slopes[k + 1] - 2 * chords[k]) / widths[k]
        square, cube = (chords[k] - slopes[k]) / widths[k] - bend, bend / widths[k]
        for t in range(places[k + 1] - places[k]):
            curve[np.uint64(places[k] + t)] = heights[k] + t * (slopes[k] + t * (square + t * cube))
    return curve


@njit(error_model="numpy")
def _slopes(h: Any, chords: Any) -> Any:
    """The slope at each place, from a tridiagonal system, by elimination.

    The curvature is continuous at each inner place, and so is its change at the outer two of them.
    """
    n = h.size
    upper, slopes = np.empty(n), np.empty(n + 1)
    span = h[0] + h[1]
    upper[0] = span / h[1]
    slopes[0] = ((h[0] + 2 * span) * h[1] * chords[0] + h[0] ** 2 * chords[1]) / (span * h[1])
    for k in range(1, n):
        pivot = 2 * (h[k - 1] + h[k]) - h[k] * upper[k - 1]
        side = 3 * (h[k] * chords[k - 1] + h[k - 1] * chords[k])
        upper[k], slopes[k] = h[k - 1] / pivot, (side - h[k] * slopes[k - 1]) / pivot
    span = h[-1] + h[-2]
    side = (h[-1] ** 2 * chords[-2] + (2 * span + h[-1]) * h[-2] * chords[-1]) / span
    slopes[n] = (side - span * slopes[n - 1]) / (h[-2] - span * upper[n - 1])
    for k in range(n - 1, -1, -1):
        slopes[k] -= upper[k] * slopes[k + 1]
    return slopes
