# title: How much of the entropy is silence?
# kind: write a function
# minutes: 10
# goals:
#   - test a feature by changing something that should not matter
#   - see that approximate entropy measures the editing too

# %% task
# The paper's best feature is approximate entropy. Segments of a fixed length hold a cough and then
# silence, and how much silence depends on whoever cut them.
#
# Write a function that adds silence after a cough, so that the silence is a given share of the result.
# What does that do to the approximate entropy of one and the same cough?

# %% setup
import numpy as np
import pandas as pd

from coughbook import audio, course
from coughbook.features import approximate_entropy

seed = 0
cough = audio.loudest(audio.resample(*course.cough(seed), 8000), 1600)


# %% starter
def padded(signal: np.ndarray, share: float) -> np.ndarray:
    """The signal, then zeros that make up this share of the result."""
    return signal


# %% run
entropy = {}
for share in (0, 0.5, 0.75, 0.9):
    segment = audio.z_normalise(padded(cough, share))
    entropy[share] = approximate_entropy(segment, radius=0.2)
entropy = pd.Series(entropy).rename_axis("share of silence")
entropy.round(2)


# %% solution
def padded(signal: np.ndarray, share: float) -> np.ndarray:
    """The signal, then zeros that make up this share of the result."""
    return np.pad(signal, (0, round(len(signal) * share / (1 - share))))


# %% explanation
# The cough never changes, and its entropy falls by more than half. Silence is perfectly predictable, and
# the feature is a mean over all samples. So a short cough and a long one get different values even if
# they sound alike, and so do two collections that were cut in different ways.

# %% check
from coughbook.course import expect

found = np.asarray(padded(np.ones(100), 0.8))
expect(
    abs(len(found) - 500) <= 1,
    f"For 100 samples and a share of 0.8 you gave {len(found)} samples. The share is of the whole "
    "result, and not of the signal.",
)
expect(
    found[:100].all() and not found[100:].any(),
    "Put the signal first, and then only zeros.",
)

# %% evidence
assert entropy[0.9] < entropy[0.75] < entropy[0.5]
assert entropy[0.9] < entropy[0] / 2


# %% mistake: of the whole
def padded(signal: np.ndarray, share: float) -> np.ndarray:
    return np.append(signal, np.zeros(int(share * len(signal))))
