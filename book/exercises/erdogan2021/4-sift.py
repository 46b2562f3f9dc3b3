# title: One sifting step
# kind: write a function
# minutes: 20
# goals:
#   - build the step that empirical mode decomposition repeats
#   - see why it fails at the ends of a signal

# %% task
# The signal is a fast tone on top of a slow one. Write one sifting step that takes the slow one out.
#
# Find the peaks, which are higher than both neighbours, and the troughs. Draw one cubic spline through
# the peaks and another through the troughs: these are the *envelopes*. Then subtract the mean of the
# two from the signal. `CubicSpline(places, heights)(time)` draws a spline.

# %% setup
import numpy as np
from scipy.interpolate import CubicSpline

from coughbook import features

seed = 0
time = np.arange(2000)
phase = np.random.default_rng(seed).uniform(0, 2 * np.pi)
fast = np.sin(2 * np.pi * time / 41)
signal = fast + 2 * np.sin(2 * np.pi * time / 530 + phase)
middle = slice(300, -300)


def through(signal: np.ndarray, places: np.ndarray) -> np.ndarray:
    """The spline through the signal at these places, at every sample."""
    return CubicSpline(places, signal[places])(np.arange(signal.size))


# %% starter
def sift(signal: np.ndarray) -> np.ndarray:
    """The signal less the mean of its two envelopes."""
    return signal - signal.mean()


# %% run
yours = sift(signal)
[ours], _ = features.empirical_modes(signal, count=1, max_sifts=1)
gaps = {
    "from the book's, in the middle": np.abs(yours - ours)[middle].max(),
    "from the fast tone, in the middle": np.abs(yours - fast)[middle].max(),
    "from the book's, anywhere": np.abs(yours - ours).max(),
}
for name, gap in gaps.items():
    print(f"Largest difference {name}: {gap:.4f}")


# %% solution
def sift(signal: np.ndarray) -> np.ndarray:
    """The signal less the mean of its two envelopes."""
    turn = np.diff(np.sign(np.diff(signal)))
    peaks, troughs = (
        np.flatnonzero(turn < 0) + 1,
        np.flatnonzero(turn > 0) + 1,
    )
    return signal - (through(signal, peaks) + through(signal, troughs)) / 2


# %% explanation
# Both envelopes ride on the slow tone, one above it and one below, so their mean is the slow tone. In
# the middle, one step recovers the fast tone to within 0.02 and agrees with the book's to within 0.001.
# Nobody told the method either frequency.
#
# The two versions part at the ends. Beyond the last peak a spline has nothing to hold it, and each
# implementation must invent something: the book's mirrors the nearest peaks. The paper does not say what
# its own does. That is one reason why two programs can give different modes for the same cough.

# %% check
from coughbook.course import expect

steps = np.arange(1500)
other = (
    np.sin(steps / 5) * (2 + np.sin(steps / 90)) + np.cos(steps / 70) + 3
)
found = np.asarray(sift(other.copy()))
[right], _ = features.empirical_modes(other, count=1, max_sifts=1)
expect(
    found.shape == other.shape,
    "Return one value for each sample of the signal.",
)
expect(
    not np.allclose(found[middle], (other - right)[middle], atol=0.01),
    "That is the mean of the envelopes. A sifting step returns what is left without it.",
)
expect(
    np.allclose(found[middle], right[middle], atol=0.001),
    "Some slow movement is left, or too much is gone. Use both envelopes, and check that "
    "your places are the peaks themselves and not the samples before them.",
)

# %% evidence
inside, tone, anywhere = gaps.values()
assert inside < 0.001 < 0.01 < anywhere
assert tone < 0.02


# %% mistake: not the samples before
def sift(signal: np.ndarray) -> np.ndarray:
    turn = np.diff(np.sign(np.diff(signal)))
    upper, lower = (
        through(signal, np.flatnonzero(s * turn > 0)) for s in (-1, 1)
    )
    return signal - (upper + lower) / 2


# %% mistake: mean of the envelopes
def sift(signal: np.ndarray) -> np.ndarray:
    turn = np.diff(np.sign(np.diff(signal)))
    upper, lower = (
        through(signal, np.flatnonzero(s * turn > 0) + 1) for s in (-1, 1)
    )
    return (upper + lower) / 2
