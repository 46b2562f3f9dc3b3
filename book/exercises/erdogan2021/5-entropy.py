# title: Approximate entropy
# kind: write a function
# minutes: 20
# goals:
#   - build the paper's favourite feature from its definition
#   - say what it measures that a mean and an SD cannot

# %% task
# Approximate entropy asks: when two stretches of a signal look alike, do they stay alike for one more
# sample? Write `phi`. The starter already computes the entropy from it, as `phi` for runs of two
# samples minus `phi` for runs of three.
#
# A *run* is `m` samples in a row. Two runs are *alike* if no pair of their samples differs by more than
# `radius`. For each run, take the share of all runs that are alike to it, itself included. `phi` is the
# mean of the natural logarithms of those shares.

# %% setup
import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from coughbook import features

seed = 0
tone = np.sin(np.arange(600) / 4)
signals = {
    "a tone": tone,
    "its samples in random order": np.random.default_rng(seed).permutation(
        tone
    ),
}


# %% starter
def phi(signal: np.ndarray, m: int, radius: float) -> float:
    runs = sliding_window_view(signal, m)  # a row for each run
    return -np.log(len(runs))  # as if each run were alike only to itself


def entropy(signal: np.ndarray, radius: float) -> float:
    return phi(signal, 2, radius) - phi(signal, 3, radius)


# %% run
both = pd.DataFrame(
    {
        name: {
            "SD": signal.std(),
            "yours": entropy(signal, 0.2 * signal.std()),
            "the book's": features.approximate_entropy(signal),
        }
        for name, signal in signals.items()
    }
).T
both.round(4)


# %% solution
def phi(signal: np.ndarray, m: int, radius: float) -> float:
    runs = sliding_window_view(signal, m)  # a row for each run
    furthest = np.abs(runs[:, None] - runs).max(axis=2)
    return np.log((furthest <= radius).mean(axis=1)).mean()


def entropy(signal: np.ndarray, radius: float) -> float:
    return phi(signal, 2, radius) - phi(signal, 3, radius)


# %% explanation
# The tone scores under 0.3 and its shuffled samples over 1.2, although the two have the same mean, SD
# and histogram. Approximate entropy is about order: it is low when two samples foretell the third.
#
# This version compares every pair of runs. For the chapter's 76,800 samples that is nearly six billion
# pairs, for each mode of each recording. The book's version sorts the samples first, and gets the same
# number without comparing them all.

# %% check
from coughbook.course import expect, number

other = np.random.default_rng(1).normal(size=300).cumsum()
expect(
    np.isclose(
        number(phi(np.tile([0.0, 1.0], 50), 1, 0.5), "phi"), np.log(0.5)
    ),
    "For 0, 1, 0, 1, … and runs of one sample, each run is alike to exactly half of all "
    "runs, so phi is the logarithm of a half. Does each run count itself?",
)
expect(
    np.isclose(
        number(entropy(other, 0.8), "entropy"),
        features.approximate_entropy(other, radius=0.8),
    ),
    "Single samples work, but longer runs do not. Judge two runs by their largest "
    "difference, and take the logarithm before the last mean.",
)

# %% evidence
assert np.allclose(both["yours"], both["the book's"])
assert both["yours"].iloc[0] < 0.3 < 1.2 < both["yours"].iloc[1]
assert np.isclose(*both["SD"])


# %% mistake: largest difference
def phi(signal: np.ndarray, m: int, radius: float) -> float:
    runs = sliding_window_view(signal, m)
    distance = np.linalg.norm(runs[:, None] - runs, axis=2)
    return np.log((distance <= radius).mean(axis=1)).mean()


# %% mistake: count itself
def phi(signal: np.ndarray, m: int, radius: float) -> float:
    runs = sliding_window_view(signal, m)
    others = (np.abs(runs[:, None] - runs).max(axis=2) <= radius).sum(
        axis=1
    ) - 1
    return np.log(np.maximum(others, 1) / len(runs)).mean()
