"""What a recording holds of the room: its quietest part that is not digital silence."""

import numpy as np
from scipy.ndimage import maximum_filter1d, minimum_filter1d

from coughbook.audio import Signal

QUIETEST = 0.2
LEAST_CONTRAST = 20
"""In dB. With less, the quietest part may be the cough's own tail."""

_FRAME = 0.025  # seconds
_SHORTEST_SILENCE = 0.01  # seconds
_FLAT = 2.0**-16  # half a step of 16-bit audio
_TINY = 1e-20


def without_silence(signal: Signal, rate: int) -> Signal:
    """The signal less every stretch in which it does not move, as in padding."""
    size = 2 * round(_SHORTEST_SILENCE * rate / 2) + 1
    span = maximum_filter1d(signal, size) - minimum_filter1d(signal, size)
    return signal[~maximum_filter1d(span < _FLAT, size)]


def contrast(signal: Signal, rate: int) -> float:
    """By how many dB the quietest fifth of the frames lies below the loudest fifth."""
    size = max(round(_FRAME * rate), 1)
    if signal.size < size:
        return 0.0
    frames = (signal - signal.mean())[: signal.size // size * size].reshape(-1, size)
    energy = np.sort((frames**2).mean(axis=1)) + _TINY
    count = max(round(QUIETEST * len(energy)), 1)
    return 10 * np.log10(energy[-count:].mean() / energy[:count].mean())


def with_room(signal: Signal, rate: int) -> Signal:
    """The signal whose quietest frames are the background.

    Of a cough that was cut out and then padded, only silence is given: it has no room left.
    """
    rest = without_silence(signal, rate)
    is_padded = rest.size <= (1 - QUIETEST) * signal.size
    if is_padded and contrast(rest, rate) < LEAST_CONTRAST:
        return np.zeros_like(signal)
    return rest
