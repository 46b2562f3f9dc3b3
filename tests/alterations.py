"""Ways to make a near copy. Each takes a signal, its rate and a generator, and gives two sounds.

A sound is a signal and its rate.
"""

import tempfile
from functools import partial
from pathlib import Path

import av
import numpy as np
import pandas as pd
import soundfile
from scipy.signal import butter, fftconvolve, sosfilt

from coughbook import audio
from coughbook.cache import file_digest


def saved(folder, sounds):
    """The sounds as 16-bit WAV files, and a table of them for `copies.find`, one to a group."""
    rows = []
    for number, (y, rate) in enumerate(sounds):
        path = folder / f"{number}.wav"
        soundfile.write(path, y / max(1, np.abs(y).max()), rate)
        rows.append((str(path), file_digest(path), y.size / rate, 0, number))
    return pd.DataFrame(rows, columns=["path", "audio", "duration", "label", "group"])


def coded(y, rate, container, codec, target, bits):
    """The sound after a lossy codec at ``target`` Hz and ``bits`` a second."""
    low = audio.resample(y, rate, target)
    frame = av.AudioFrame.from_ndarray(
        (0.7 * low / np.abs(low).max())[None].astype("f4"), format="flt", layout="mono"
    )
    frame.sample_rate, frame.pts = target, 0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sound"
        with av.open(str(path), "w", format=container) as file:
            stream = file.add_stream(codec, rate=target, layout="mono")
            stream.bit_rate = bits
            file.mux(stream.encode(frame))
            file.mux(stream.encode(None))
        return audio.decode(path)


def noisy(y, rng, decibels):
    """With white noise whose RMS is this far from the signal's peak."""
    return y + np.abs(y).max() * 10 ** (decibels / 20) * rng.standard_normal(y.size)


def shifted(y, rate, rng):
    """Up to 0.2 s later."""
    return np.pad(y, (rng.integers(1, rate // 5), 0))


def augmented(y, rate, rng):
    """Shifted, 0.5 to 1 times as loud, and with noise at −40 to −30 dB."""
    return noisy(shifted(y, rate, rng), rng, rng.uniform(-40, -30)) * rng.uniform(0.5, 1)


def _codec(y, rate, rng, *, how):
    return (y, rate), coded(y, rate, *how)


def _telephone(y, rate, rng):
    band = butter(4, (300, 3400), "bandpass", fs=8000, output="sos")
    return (y, rate), (sosfilt(band, audio.resample(y, rate, 8000)), 8000)


def _trimmed(y, rate, rng, *, seconds):
    return (y, rate), (audio.loudest(y, round(seconds * rate)), rate)


def _cuts(y, rate, rng):
    """Two cuts that share the loudest 0.5 s: one ends with it, and one begins with it."""
    size = min(rate // 2, y.size)
    energy = np.cumsum(np.append(0, y**2))
    start = np.argmax(energy[size:] - energy[:-size])
    return (y[: start + size], rate), (y[start:], rate)


def _clipped(y, rate, rng):
    return (y, rate), (np.clip(4 * y / np.abs(y).max(), -1, 1), rate)


def _noise(y, rate, rng, *, decibels):
    return (y, rate), (noisy(y, rng, decibels), rate)


def _echo(y, rate, rng):
    """A room whose echo has as much energy as the direct sound, and lasts 0.3 s."""
    tail = rng.standard_normal(rate * 3 // 10) * np.logspace(0, -3, rate * 3 // 10)
    return (y, rate), (fftconvolve(y, np.append(1, tail / np.linalg.norm(tail))), rate)


def _spliced(y, rate, rng):
    return (y, rate), (np.concatenate([y[span] for span in audio.bursts(y, rate)]), rate)


def _faster(y, rate, rng, *, times):
    return (y, rate), (y, round(rate * times))


ALTERATIONS = {
    "MP3, 32 kbit/s": partial(_codec, how=("mp3", "libmp3lame", 22_050, 32_000)),
    "AAC, 32 kbit/s": partial(_codec, how=("ipod", "aac", 22_050, 32_000)),
    "Opus, 16 kbit/s": partial(_codec, how=("ogg", "libopus", 48_000, 16_000)),
    "Opus, 8 kbit/s": partial(_codec, how=("ogg", "libopus", 48_000, 8000)),
    "resampled": lambda y, rate, rng: ((y, rate), (audio.resample(y, rate, 11_025), 11_025)),
    "telephone band": _telephone,
    "shifted": lambda y, rate, rng: ((y, rate), (shifted(y, rate, rng), rate)),
    "quieter": lambda y, rate, rng: ((y, rate), (y / 10, rate)),
    "louder, clipped": _clipped,
    "trimmed to 1 s": partial(_trimmed, seconds=1),
    "trimmed to 0.2 s": partial(_trimmed, seconds=0.2),
    "cuts that share 0.5 s": _cuts,
    "noise at −40 dB": partial(_noise, decibels=-40),
    "noise at −30 dB": partial(_noise, decibels=-30),
    "noise at −20 dB": partial(_noise, decibels=-20),
    "both augmented": lambda y, rate, rng: [(augmented(y, rate, rng), rate) for _ in range(2)],
    "pauses cut out": _spliced,
    "echo": _echo,
    "1% faster": partial(_faster, times=1.01),
    "5% faster": partial(_faster, times=1.05),
}

ESCAPING = (
    "Opus, 8 kbit/s",
    "trimmed to 0.2 s",
    "pauses cut out",
    "echo",
    "1% faster",
    "5% faster",
)
"""The alterations so strong that a copy of a generated cough may be missed."""
