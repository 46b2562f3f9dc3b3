# title: The microphone in the mean
# kind: write a function
# minutes: 15
# goals:
#   - see that a microphone adds a constant to every frame's MFCCs
#   - choose a summary that ignores that constant

# %% task
# We pass one cough through a filter that stands for a duller, quieter microphone. A filter multiplies
# the spectrum, so after the logarithm it adds about the same numbers to every frame.
#
# The chapter sums up the frames by their mean. Write another summary of 13 numbers, which does not
# change when the same numbers are added to every frame.

# %% setup
import numpy as np
from scipy.signal import lfilter

from coughbook import audio, course
from coughbook.features import cepstral_coefficients, log_mel_frames

seed = 0
cough = audio.z_normalise(audio.resample(*course.cough(seed), 8000))
cough += np.random.default_rng(seed).normal(
    0, 0.01, cough.size
)  # a quiet room
duller = lfilter([0.1], [1, -0.7], cough)
first, second = (
    cepstral_coefficients(log_mel_frames(each, 8000))
    for each in (cough, duller)
)


# %% starter
def summarise(frames: np.ndarray) -> np.ndarray:
    """13 numbers from an array with a row of 13 MFCCs for each frame."""
    return frames.mean(axis=0)


# %% run
gap = np.linalg.norm(summarise(first) - summarise(second))
print(f"The two microphones' summaries lie {gap:.2f} apart.")


# %% solution
def summarise(frames: np.ndarray) -> np.ndarray:
    """13 numbers from an array with a row of 13 MFCCs for each frame."""
    return frames.std(axis=0)


# %% explanation
# A constant moves the mean and leaves the spread alone, so the SDs of the two versions are more than ten
# times closer than their means. Speech recognisers use the same idea when they subtract each recording's
# mean from its frames.
#
# This has a price. The mean also holds the average timbre of the cough itself, and one recording cannot
# tell that from the microphone's.

# %% check
from coughbook.course import expect

frames = np.random.default_rng(1).normal(size=(50, 13))
found = np.asarray(summarise(frames.copy()))
expect(
    found.shape == (13,), "Return one number for each of the 13 columns."
)
expect(
    np.allclose(found, summarise(frames + np.arange(13))),
    "Your summary still moves when the same numbers are added to every frame.",
)
expect(
    not np.allclose(found, summarise(frames**3)),
    "Your summary ignores the microphone, but it is also the same for every sound.",
)

# %% evidence
assert gap < starter.gap / 10


# %% mistake: the same for every sound
def summarise(frames: np.ndarray) -> np.ndarray:
    return (frames - frames.mean(axis=0)).mean(axis=0)
