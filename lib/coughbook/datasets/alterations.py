"""Ways to make several sounds from one. Each takes a signal, its rate and a random generator."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import soxr
from scipy import fft

from coughbook import audio

Alteration = Callable[[audio.Signal, int, np.random.Generator], list[audio.Signal]]


def coughs(signal: audio.Signal, rate: int, rng: np.random.Generator) -> list[audio.Signal]:
    """Each of `audio.bursts`."""
    return [signal[span] for span in audio.bursts(signal, rate)]


@dataclass(frozen=True)
class Windows:
    """``count`` evenly spaced windows over the loudest ``seconds``, each half as long as those.

    By default that is 2 s every 0.25 s. A shorter recording gives shorter windows.
    """

    seconds: float = 4.0
    count: int = 9

    def __call__(
        self, signal: audio.Signal, rate: int, rng: np.random.Generator
    ) -> list[audio.Signal]:
        signal = audio.loudest(signal, round(self.seconds * rate))
        length = min(signal.size, max(signal.size // 2, int(np.ceil(audio.MIN_SECONDS * rate))))
        starts = np.unique(np.linspace(0, signal.size - length, self.count).astype(int))
        return [signal[start : start + length] for start in starts]


@dataclass(frozen=True)
class Boost:
    """The sound with one band raised, at its old RMS.

    The gain in dB is a Gaussian in log frequency, ``db`` high at ``centre`` Hz, with an SD of
    ``octaves``. Samples are rounded to 16 bits, so that digital silence stays silent.
    """

    db: float
    centre: float = 1500.0
    octaves: float = 0.5

    def __call__(
        self, signal: audio.Signal, rate: int, rng: np.random.Generator
    ) -> list[audio.Signal]:
        size = fft.next_fast_len(signal.size + rate // 10)  # the end must not ring into the start
        away = np.log2(np.maximum(fft.rfftfreq(size, 1 / rate), 1) / self.centre) / self.octaves
        gain = 10 ** (self.db * np.exp(-(away**2) / 2) / 20)
        made = fft.irfft(fft.rfft(signal, size) * gain, size)[: signal.size]
        return [np.round(2**15 * made * np.linalg.norm(signal) / np.linalg.norm(made)) / 2**15]


@dataclass(frozen=True)
class Augmentation:
    """``versions`` random versions of a sound.

    Each is played faster or slower by up to the share ``speed``, rotated in time by up to
    ``shift`` seconds, given white noise ``noise_db`` from its RMS, and made louder or softer by
    up to ``gain_db``. One that would clip is scaled down.
    """

    versions: int = 5
    shift: float = 0.2
    noise_db: float = -40.0
    speed: float = 0.0
    gain_db: float = 0.0

    def __call__(
        self, signal: audio.Signal, rate: int, rng: np.random.Generator
    ) -> list[audio.Signal]:
        return [self._version(signal, rate, rng) for _ in range(self.versions)]

    def _version(self, signal: audio.Signal, rate: int, rng: np.random.Generator) -> audio.Signal:
        speed, shift, gain = rng.uniform(-1, 1, 3) * (self.speed, self.shift, self.gain_db)
        if speed:
            signal = soxr.resample(signal, rate * (1 + speed), rate)
        noise = rng.normal(0, signal.std() * 10 ** (self.noise_db / 20), signal.size)
        made = (np.roll(signal, round(shift * rate)) + noise) * 10 ** (gain / 20)
        return made / max(1, np.abs(made).max())
