"""Decode, resample, cut and gate sound. A signal is a 1-D float64 array, with full scale at ±1."""

import math
from collections.abc import Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import av
import numpy as np
import soxr
from numpy.typing import ArrayLike, NDArray
from scipy import ndimage
from scipy.signal import ShortTimeFFT

from coughbook.errors import CoughbookError
from coughbook.files import PathLike

Signal = NDArray[np.float64]

MIN_SECONDS = 0.2
MAX_SECONDS = 600.0
SILENCE = 2.0**-16  # half a step of 16-bit audio, peak to peak
_ROUND_OFF = 1e-10  # of the peak: above an FFT's error, far below a step of 24-bit audio

# Sound containers only: FFmpeg would also follow a playlist to other files and hosts.
_CONTAINERS = "wav,w64,flac,mp3,ogg,matroska,webm,mov,aac,aiff,caf,amr,asf"
# Tags need not be UTF-8. PyAV 19 accepts any, and no longer takes this argument.
_ANY_TAGS: dict[str, Any] = (
    {"metadata_errors": "ignore"} if int(av.__version__.partition(".")[0]) < 19 else {}
)
_HELD_UNCHECKED = 2**24  # samples held in memory before the length is known to be acceptable


class UnusableAudioError(CoughbookError):
    """A file that cannot be analysed. ``reason`` is the word that excluded.csv gives."""

    def __init__(self, path: PathLike, reason: str) -> None:
        super().__init__(path, reason)
        self.path, self.reason = path, reason

    def __str__(self) -> str:
        return f"Cannot use {self.path}: {self.reason}."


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
    try:
        if not Path(path).is_file():
            raise UnusableAudioError(path, "missing")
        if Path(path).stat().st_size == 0:
            raise UnusableAudioError(path, "empty")
        channels, rate = _read(path, _HELD_UNCHECKED)
    except (av.FFmpegError, OSError) as error:
        raise UnusableAudioError(path, "undecodable") from error
    if not np.isfinite(channels).all():
        raise UnusableAudioError(path, "undecodable")
    if channels.shape[1] < MIN_SECONDS * rate:
        raise UnusableAudioError(path, "too_short")
    signal = _mono(channels)
    if np.ptp(signal) < SILENCE:
        raise UnusableAudioError(path, "silent")
    return signal, rate


def _read(path: PathLike, hold: float) -> tuple[NDArray[np.float32], int]:
    """All samples as (channels, n). Headers misstate lengths, so samples are counted."""
    blocks: list[NDArray[np.float32]] = []
    length = size = rate = 0
    for block, rate in _blocks(path):
        length += block.shape[1]
        size += block.size
        if length > MAX_SECONDS * rate:
            raise UnusableAudioError(path, "too_long")
        if size <= hold:
            blocks.append(block)
    if length == 0:
        raise UnusableAudioError(path, "empty")
    if size > hold:
        return _read(path, math.inf)
    return np.concatenate(blocks, axis=1), rate


def _blocks(path: PathLike) -> Iterator[tuple[NDArray[np.float32], int]]:
    """Decoded blocks, all in the channel layout and at the rate of the first."""
    with Path(path).open("rb") as file:
        if file.peek(4).startswith(b"RIFX"):  # FFmpeg reads big-endian WAV as noise
            raise UnusableAudioError(path, "undecodable")
        nameless: Any = SimpleNamespace(read=file.read, seek=file.seek, tell=file.tell)
        options = {"format_whitelist": _CONTAINERS}
        with av.open(nameless, "r", container_options=options, **_ANY_TAGS) as source:
            if not source.streams.audio or source.streams.audio[0].codec_context is None:
                raise UnusableAudioError(path, "undecodable")
            first = None
            for frame in _frames(source, path):
                block = _samples(frame)
                count, rate = first = first or (len(block), frame.sample_rate)
                if (len(block), frame.sample_rate) != first:  # two recordings joined end to end
                    mixed = soxr.resample(block.mean(axis=0), frame.sample_rate, rate)
                    block = np.tile(mixed, (count, 1))
                yield block, rate


def _frames(source: Any, path: PathLike) -> Iterator[av.AudioFrame]:
    """Decoded frames. A bad last packet is a file cut short; one earlier on is damage."""
    stream, failed, position = source.streams.audio[0], False, None
    is_flac = source.format.name == "flac"
    if is_flac:  # a frame that fails its checksum is then dropped, which leaves a gap
        stream.codec_context.options = {"err_detect": "crccheck+explode"}
    for packet in source.demux(stream):
        gap = is_flac and None not in (position, packet.pts) and packet.pts > position
        if packet.size and (failed or gap):
            raise UnusableAudioError(path, "undecodable")
        try:
            frames = packet.decode()
        except av.InvalidDataError:
            frames, failed = [], b"ID3" not in bytes(packet)  # a tag between joined MP3s
        if packet.pts is not None:
            position = packet.pts + sum(frame.samples for frame in frames)
        yield from frames


def _samples(frame: Any) -> NDArray[np.float32]:
    """One frame as (channels, n), scaled to ±1."""
    kind = frame.format.packed.name
    dtype = np.dtype(
        {"u8": "u1", "s16": "i2", "s32": "i4", "s64": "i8", "flt": "f4"}.get(kind, "f8")
    )
    count = frame.layout.nb_channels
    if frame.format.is_planar:
        planes = frame.planes[:count]
        raw = np.stack([np.frombuffer(plane, dtype, frame.samples) for plane in planes])
    else:
        raw = np.frombuffer(frame.planes[0], dtype, frame.samples * count).reshape(-1, count).T
    with np.errstate(over="ignore", invalid="ignore"):  # decode() refuses what is not finite
        block = raw.astype(np.float32)
    if dtype.kind == "f":
        return block
    return (block - (128 if dtype.kind == "u" else 0)) / np.float32(2 ** (8 * dtype.itemsize - 1))


def _mono(channels: NDArray[np.float32]) -> Signal:
    """The mean of the channels, less dead ones, with any in opposite phase turned over."""
    if len(channels) == 1:
        return channels[0].astype(np.float64)
    level = np.array([channel.std(dtype=np.float64) for channel in channels])
    live = np.flatnonzero(level >= level.max() / 100)  # dead: 40 dB under the loudest
    reference = channels[level.argmax()].astype(np.float64)
    reference -= reference.mean()
    total = np.zeros_like(reference)
    for index in live:
        opposed = np.mean(reference * channels[index]) < -0.5 * level.max() * level[index]
        total += -channels[index] if opposed else channels[index]
    return total / len(live)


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
    `MIN_SECONDS` or more if ``y`` does.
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
    signal = as_signal(y)
    padded = np.pad(signal, (0, max(0, window - signal.size)))
    transform = ShortTimeFFT.from_window("hann", rate, window, window - hop)
    spectrum = transform.stft(padded)
    power = np.abs(spectrum) ** 2

    centres = np.arange(transform.p_min, transform.p_max(padded.size)) * hop
    whole = (centres >= window // 2) & (centres <= padded.size - window // 2)
    energy = power.sum(axis=0)
    audible = np.flatnonzero(whole & (energy > 1e-12 * energy.max()))
    if audible.size == 0:
        return signal
    quietest = audible[np.argsort(energy[audible])[: math.ceil(noise_share * audible.size)]]
    threshold = sensitivity * math.log(10) * power[:, quietest].mean(axis=1, keepdims=True)

    above = (power > threshold).astype(np.float64)
    is_open = ndimage.convolve1d(above, np.ones(5), axis=1, mode="constant") >= 2
    openness = is_open.astype(np.float64)
    attack, release = (1 + int(seconds * rate / hop) for seconds in (0.02, 0.1))
    for lag in range(1, attack):
        openness[:, :-lag] = np.maximum(openness[:, :-lag], is_open[:, lag:] * (1 - lag / attack))
    for lag in range(1, release):
        openness[:, lag:] = np.maximum(openness[:, lag:], is_open[:, :-lag] * (1 - lag / release))
    openness = ndimage.uniform_filter1d(openness, 2 * smoothing_bands + 1, axis=0)
    gain = 10 ** (reduction_db * (openness - 1) / 20)
    gated = transform.istft(spectrum * gain, k1=padded.size)[: signal.size]
    return np.where(np.abs(gated) > _ROUND_OFF * np.abs(gated).max(), gated, 0.0)
