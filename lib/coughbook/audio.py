"""Decode, resample, cut and gate sound. A signal is a 1-D float64 array, with full scale at ±1."""

import math
from functools import lru_cache
from pathlib import Path

import av
import numpy as np
import soundfile
import soxr
from numpy.typing import ArrayLike, NDArray
from scipy import fft, ndimage
from scipy.signal import ShortTimeFFT

from coughbook.decoding import levels, readers
from coughbook.decoding.problems import RefusedError
from coughbook.errors import CoughbookError
from coughbook.files import PathLike

Signal = NDArray[np.float64]

MIN_SECONDS = 0.2
MAX_SECONDS = 600.0
SILENCE = 2.0**-16  # half a step of 16-bit audio, peak to peak
_ROUND_OFF = 1e-10  # of the peak: above an FFT's error, far below a step of 24-bit audio


class UnusableAudioError(CoughbookError):
    """A file that cannot be analysed. ``reason`` is the word that excluded.csv gives.

    ``finding`` is a phrase on the cause, where more is known.
    """

    def __init__(self, path: PathLike, reason: str, finding: str = "") -> None:
        super().__init__(path, reason)
        self.path, self.reason, self.finding = path, reason, finding

    def __str__(self) -> str:
        return f"Cannot use {self.path}: {self.finding or self.reason}."


def as_signal(y: ArrayLike) -> Signal:
    """``y`` as a signal; an error unless it is 1-D, finite and at least two samples long."""
    signal = np.asarray(y, dtype=np.float64)
    if signal.ndim != 1 or signal.size < 2:
        raise CoughbookError(f"A signal is 1-D with at least 2 samples; got shape {signal.shape}.")
    if not np.isfinite(signal).all():
        raise CoughbookError("The signal holds NaN or infinite samples.")
    return signal


def decode(path: PathLike) -> tuple[Signal, int]:
    """The mono signal of a sound file and its sampling rate in Hz.

    The format is told from the content, never from the extension. Raises `UnusableAudioError`
    for a file that is missing, undecodable, empty, too_long, too_short or silent.
    """
    return decode_with_repairs(path)[:2]


def decode_with_repairs(path: PathLike) -> tuple[Signal, int, tuple[str, ...]]:
    """`decode`, and a phrase for each thing that had to be repaired or guessed."""
    found: set[str] = set()
    try:
        if not Path(path).is_file():
            raise UnusableAudioError(path, "missing")
        if Path(path).stat().st_size == 0:
            raise UnusableAudioError(path, "empty")
        channels, rate = _read(path, found)
        if not np.isfinite(channels).all():
            raise UnusableAudioError(path, "undecodable")
        if channels.shape[1] < MIN_SECONDS * rate:
            raise UnusableAudioError(path, "too_short")
        signal = levels.mono(levels.to_full_scale(channels, found), found)
    except RefusedError as error:
        raise UnusableAudioError(path, error.reason, error.finding) from error
    except (av.FFmpegError, soundfile.LibsndfileError, OSError) as error:
        raise UnusableAudioError(path, "undecodable") from error
    if np.ptp(signal) < SILENCE:
        raise UnusableAudioError(path, "silent")
    return signal, rate, tuple(sorted(found))


def _read(path: PathLike, found: set[str]) -> tuple[NDArray[np.float32], int]:
    """All samples as (channels, n). Headers misstate lengths, so samples are counted."""
    blocks, length = [], 0
    for block, rate in readers.blocks(path, found):
        length += block.shape[1]
        if length > MAX_SECONDS * rate:
            raise UnusableAudioError(path, "too_long")
        blocks.append(block)
    if length == 0:
        raise UnusableAudioError(path, "empty")
    return np.concatenate(blocks, axis=1), rate


def resample(y: ArrayLike, rate: int, target: int) -> Signal:
    """``y``, sampled at ``rate`` Hz, at ``target`` Hz (soxr's high quality)."""
    signal = as_signal(y)
    return signal if rate == target else soxr.resample(signal, rate, target)


def loudest(y: ArrayLike, samples: int) -> Signal:
    """The stretch of this many samples with the most energy; all of ``y`` if it is no longer."""
    signal = as_signal(y)
    if signal.size <= samples:
        return signal
    energy = np.cumsum(np.append(0, (signal - signal.mean()) ** 2))
    start = int(np.argmax(energy[samples:] - energy[:-samples]))
    return signal[start : start + samples]


def bursts(y: ArrayLike, rate: int, *, under_db: float = 20.0) -> list[slice]:
    """The stretches within ``under_db`` of the loudest 20 ms, each with 0.1 s on both sides.

    Stretches that then touch are one. There is always at least one, and each lasts
    0.2 s or more if ``y`` does.
    """
    signal, least = as_signal(y), math.ceil(MIN_SECONDS * rate)
    power = ndimage.uniform_filter1d((signal - signal.mean()) ** 2, max(1, rate // 50))
    is_loud = power >= power.max() * 10 ** (-under_db / 10)
    spans = ndimage.find_objects(ndimage.label(ndimage.maximum_filter1d(is_loud, least + 1))[0])
    return [
        slice(max(0, min(span.start, signal.size - least)), min(signal.size, max(span.stop, least)))
        for (span,) in spans
    ]


def z_normalise(y: ArrayLike) -> Signal:
    """``y`` with mean 0 and SD 1, or zeros if it is flat."""
    signal = as_signal(y)
    return (signal - signal.mean()) / signal.std() if np.ptp(signal) else np.zeros_like(signal)


def gate(
    y: ArrayLike,
    rate: int,
    *,
    reduction_db: float = 12.0,
    sensitivity: float = 6.0,
    smoothing_bands: int = 3,
    noise_share: float = 0.1,
    window: int = 2048,
    hop: int = 512,
) -> Signal:
    """Spectral noise gating by the method and defaults of Audacity's Noise Reduction.

    The noise profile is the mean power per band over the quietest ``noise_share`` of the
    frames, digital silence aside. A band is open where the second largest power among five
    neighbouring frames exceeds ``sensitivity × ln 10`` times the profile; elsewhere it is
    lowered by ``reduction_db``. The gain, in dB, ramps up over 20 ms and down over 100 ms, and
    is averaged over ``smoothing_bands`` bands on each side. Returns a signal as long as ``y``.
    Samples under 1e-10 of its peak are set to 0, as zero crossings and chroma would otherwise
    measure the transform's round-off in digital silence.
    """
    settings = reduction_db, sensitivity, smoothing_bands, noise_share, window, hop
    return _gated(as_signal(y).tobytes(), rate, settings).copy()


@lru_cache(maxsize=1)  # readings of a paper that differ only after the gate come in turn
def _gated(
    samples: bytes, rate: int, settings: tuple[float, float, int, float, int, int]
) -> Signal:
    reduction_db, sensitivity, smoothing_bands, noise_share, window, hop = settings
    signal = np.frombuffer(samples)
    padded = np.pad(signal, (0, max(0, window - signal.size)))
    transform = ShortTimeFFT.from_window("hann", rate, window, window - hop)
    centres = np.arange(transform.p_min, transform.p_max(padded.size)) * hop
    # The transform's own stft and istft go frame by frame, and take four times as long.
    lead = window // 2 - centres[0]
    wide = np.pad(padded, (lead, window))
    frames = np.lib.stride_tricks.sliding_window_view(wide, window)[::hop][: centres.size]
    spectrum = fft.rfft(frames * transform.win)  # as (frames, bands)
    power = spectrum.real**2 + spectrum.imag**2

    whole = (centres >= window // 2) & (centres <= padded.size - window // 2)
    energy = power.sum(axis=1)
    audible = np.flatnonzero(whole & (energy > 1e-12 * energy.max()))
    if audible.size == 0:
        return signal
    quietest = audible[np.argsort(energy[audible])[: math.ceil(noise_share * audible.size)]]
    threshold = sensitivity * math.log(10) * power[quietest].mean(axis=0)

    above = np.pad(power > threshold, ((2, 2), (0, 0))).view(np.uint8)
    is_open = np.add.reduce([above[lag : lag + len(power)] for lag in range(5)], dtype="u1") >= 2
    openness = is_open.astype(np.float64)
    attack, release = (1 + int(seconds * rate / hop) for seconds in (0.02, 0.1))
    for lag in range(1, attack):
        np.maximum(openness[:-lag], 1 - lag / attack, out=openness[:-lag], where=is_open[lag:])
    for lag in range(1, release):
        np.maximum(openness[lag:], 1 - lag / release, out=openness[lag:], where=is_open[:-lag])
    openness = ndimage.uniform_filter1d(openness, 2 * smoothing_bands + 1, axis=1)
    gain = np.exp((openness - 1) * (reduction_db * math.log(10) / 20))
    summed = np.zeros_like(wide)
    for number, frame in enumerate(fft.irfft(spectrum * gain, window) * transform.dual_win):
        summed[number * hop : number * hop + window] += frame
    gated = summed[lead : lead + signal.size]
    return np.where(np.abs(gated) > _ROUND_OFF * np.abs(gated).max(), gated, 0.0)
