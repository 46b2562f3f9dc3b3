# title: Why trim the silence?
# kind: write a function
# minutes: 15
# goals:
#   - cut the quiet ends off a recording
#   - see how much a mean over frames depends on them

# %% task
# Two of the network's three inputs are means over a recording's frames. Here is one cough, recorded once
# by someone who pressed "stop" at once, and once by someone who waited three seconds.
#
# Write the trimming step. Keep everything from the first to the last sample whose size is within
# `under_db` decibels of the peak. A size that is 20 dB under the peak is a tenth of it.

# %% setup
import numpy as np

from coughbook import audio, course
from coughbook.features import cepstral_coefficients, log_mel_frames

seed = 0
cough = audio.resample(*course.cough(seed), 8000)
cough /= np.abs(cough).max()
room = np.random.default_rng(seed).normal(0, 1e-4, 3 * 8000)
prompt, slow = cough, np.concatenate([cough, room])


def mean_mfccs(signal: np.ndarray) -> np.ndarray:
    """The mean over all frames."""
    return cepstral_coefficients(log_mel_frames(signal, 8000)).mean(axis=0)


# %% starter
def trim(signal: np.ndarray, under_db: float) -> np.ndarray:
    """The signal without its quiet ends."""
    return signal


# %% run
gap = np.linalg.norm(
    mean_mfccs(trim(prompt, 30)) - mean_mfccs(trim(slow, 30))
)
print(f"The two recordings' mean MFCCs lie {gap:.1f} apart.")


# %% solution
def trim(signal: np.ndarray, under_db: float) -> np.ndarray:
    """The signal without its quiet ends."""
    least = np.abs(signal).max() * 10 ** (-under_db / 20)
    loud = np.flatnonzero(np.abs(signal) >= least)
    return signal[loud[0] : loud[-1] + 1]


# %% explanation
# Untrimmed, three quarters of the slow recording's frames are the room, so its mean mostly describes the
# room. Trimmed, the two are the same. The paper trims too.
#
# Pauses between coughs stay in, and so does a noisy room that comes within 30 dB of the peak. The mean
# still depends on both.

# %% check
from coughbook.course import expect

other = np.array([0.01, -0.3, 0.01, 2, 0, -0.25, 0.1, 0.01])
found = np.asarray(trim(other.copy(), 20)).tolist()
expect(
    found != [-0.3, 2, -0.25],
    "You removed the quiet samples in the middle too, which changes the sound. Cut only the ends.",
)
expect(
    found == [-0.3, 0.01, 2, 0, -0.25],
    "The ends are not cut in the right places. A negative sample can be loud, and the last loud sample "
    "stays.",
)

# %% evidence
assert gap == 0
assert starter.gap > 5


# %% mistake: Cut only the ends
def trim(signal: np.ndarray, under_db: float) -> np.ndarray:
    size = np.abs(signal)
    return signal[size >= size.max() / 10 ** (under_db / 20)]
