"""A toy source-filter model of respiratory sounds. It knows nothing about COVID-19."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from coughbook.audio import Signal

RATE = 16_000

_NEUTRAL = (600, 1400, 2500)
# sound: bursts, seconds per burst, voicing, level, whether a burst decays, formants in Hz
_SOUNDS = {
    "cough-heavy": (3, 0.40, 0.5, 1.0, True, _NEUTRAL),
    "cough-shallow": (3, 0.30, 0.3, 0.5, True, _NEUTRAL),
    "breathing-deep": (2, 0.80, 0.0, 0.3, False, _NEUTRAL),
    "breathing-shallow": (3, 0.45, 0.0, 0.15, False, _NEUTRAL),
    "vowel-a": (1, 1.30, 3.0, 0.7, False, (750, 1200, 2500)),
    "vowel-e": (1, 1.30, 3.0, 0.7, False, (300, 2200, 2900)),
    "vowel-o": (1, 1.30, 3.0, 0.7, False, (450, 850, 2400)),
    "counting-normal": (5, 0.30, 1.5, 0.6, False, _NEUTRAL),
    "counting-fast": (8, 0.16, 1.5, 0.6, False, _NEUTRAL),
}


@dataclass(frozen=True)
class Voice:
    """What stays the same from one recording of a person to the next."""

    pitch: float
    tract: float
    loudness: float
    decay: float
    pace: float
    voicing: float
    asymmetry: float
    hiss: float
    room_noise: float

    @classmethod
    def draw(cls, rng: Generator, *, female: bool, illness: float) -> "Voice":
        """A random person. Each unit of ``illness`` adds hiss and draws every burst out."""
        return cls(
            pitch=(210 if female else 125) * rng.lognormal(0, 0.15),
            tract=(1.08 if female else 0.95) * rng.lognormal(0, 0.08),
            loudness=0.07 * rng.lognormal(0, 0.35),
            decay=0.045 * rng.lognormal(illness, 0.25),
            pace=rng.lognormal(0, 0.12),
            voicing=rng.lognormal(0, 0.4),
            asymmetry=rng.uniform(-0.4, 0.4),
            hiss=0.2 * rng.lognormal(1.6 * illness, 0.3),
            room_noise=0.0005 * rng.lognormal(0, 0.4),
        )


def utter(voice: Voice, sound: str, rng: Generator) -> Signal:
    """One recording of ``sound`` at `RATE`; no two are the same."""
    bursts, seconds, voicing, level, decays, formants = _SOUNDS[sound]
    parts = [np.zeros(int(0.25 * RATE))]
    for _ in range(bursts):
        time = np.arange(int(seconds * voice.pace * rng.lognormal(0, 0.03) * RATE)) / RATE
        cycles = np.floor(time * voice.pitch * rng.lognormal(0, 0.02))
        pulses = _unit(np.diff(cycles, prepend=-1))
        source = rng.standard_normal(time.size) + voicing * voice.voicing * pulses
        body = sum(
            _resonate(source, hertz * voice.tract, 120) / rank
            for rank, hertz in enumerate(formants, 1)
        )
        burst = _unit(body + voice.hiss * 2 * _resonate(rng.standard_normal(time.size), 3000, 600))
        burst = np.tanh(burst / 2) * 2
        arch = np.abs(np.sin(np.pi * time / time[-1]))
        if decays:
            envelope = np.exp(-time / voice.decay) * np.minimum(1, 20 * arch)
        else:
            envelope = arch ** (0.08 / voice.decay)
        parts.append((burst + voice.asymmetry * (np.abs(burst) - np.abs(burst).mean())) * envelope)
    signal = np.concatenate([*parts, parts[0]]) * level * voice.loudness * rng.lognormal(0, 0.03)
    return signal + voice.room_noise * rng.standard_normal(signal.size)


def _resonate(source: Signal, hertz: float, bandwidth: float) -> Signal:
    radius = np.exp(-np.pi * bandwidth / RATE)
    poles = [1, -2 * radius * np.cos(2 * np.pi * hertz / RATE), radius**2]
    return _unit(lfilter([1, 0, -1], poles, source))


def _unit(signal: Signal) -> Signal:
    return (signal - signal.mean()) / signal.std()
