"""From decoded channels to one signal with full scale at ±1. Repairs are added to ``found``."""

import numpy as np
from numpy.typing import NDArray

from coughbook.decoding import problems

_OVERSHOOT = 2  # of full scale, as lossy coding, filtering and resampling leave it
_HEADROOM = 16  # 24 dB, as a recorder of floats may use it
_SURELY_INTEGER = 128  # 42 dB


def to_full_scale(channels: NDArray[np.float32], found: set[str]) -> NDArray[np.float32]:
    """Undo the saving of integers as floats, taking the narrowest type that holds the peak."""
    peak = max(channels.max(), -channels.min())
    if peak <= _OVERSHOOT:
        return channels
    is_whole = bool((channels == channels.round()).all())
    only_clicks = 100 * np.count_nonzero(np.abs(channels) > 1) < np.count_nonzero(channels)
    bits = next((bits for bits in (16, 24, 32) if peak <= _OVERSHOOT * 2 ** (bits - 1)), None)
    if bits is None or (not is_whole and (peak <= _HEADROOM or only_clicks)):
        found.add(problems.LOUD)
        return channels
    if peak < _SURELY_INTEGER and not is_whole:
        raise problems.RefusedError(finding=problems.UNKNOWN_SCALE)
    found.add(problems.SCALED.format(bits=bits))
    return channels / np.float32(2 ** (bits - 1))


def mono(channels: NDArray[np.float32], found: set[str]) -> NDArray[np.float64]:
    """The mean of the channels, less dead ones, with any in opposite phase turned over."""
    if len(channels) == 1:
        return channels[0].astype(np.float64)
    level = np.array([channel.std(dtype=np.float64) for channel in channels])
    live = np.flatnonzero(level >= level.max() / 100)  # dead: 40 dB under the loudest
    if len(live) < len(channels):
        found.add(problems.DEAD_CHANNEL)
    reference = channels[level.argmax()].astype(np.float64)
    reference -= reference.mean()
    total = np.zeros_like(reference)
    for index in live:
        opposed = np.mean(reference * channels[index]) < -0.5 * level.max() * level[index]
        if opposed:
            found.add(problems.OPPOSED_CHANNEL)
        total += -channels[index] if opposed else channels[index]
    return total / len(live)
