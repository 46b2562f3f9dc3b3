# title: The same cough, held further away
# kind: write a function
# minutes: 10
# goals:
#   - find the features that measure the microphone's gain
#   - remove the gain before measuring

# %% task
# We play one cough at a quarter of its volume, as if the phone were further away. The lungs are the
# same. Which of the paper's sixteen features change?
#
# Write a step that comes before the features, so that none of them depends on the volume.

# %% setup
import numpy as np
import pandas as pd

from coughbook import course
from coughbook.features import spectrum_features, waveform_features

seed = 0
cough, rate = course.cough(seed)


def sixteen(signal: np.ndarray) -> pd.Series:
    """The chapter's features, without the noise gate."""
    return pd.Series(
        waveform_features(signal) | spectrum_features(signal, rate)
    )


# %% starter
def level(signal: np.ndarray) -> np.ndarray:
    """The same sound at a standard volume."""
    return signal


# %% run
near, far = sixteen(level(cough)), sixteen(level(cough / 4))
changed = near.index[~np.isclose(near, far, rtol=1e-6, atol=0)].tolist()
print(f"{len(changed)} of 16 features change:", *changed)


# %% solution
def level(signal: np.ndarray) -> np.ndarray:
    """The same sound at a standard volume."""
    return signal / np.sqrt(np.mean(signal**2))


# %% explanation
# Eight features follow the volume: the mean, variance, SD, RMS, peak, AAC, MAV and band power. Dividing
# by the RMS, or by the peak, removes that. It also makes several of them the same for every recording,
# which shows that they held little but the volume.
#
# Loudness could be a real sign of illness. But in recordings from people's own phones it mostly tells
# the distance and the device, and those can differ between the labels.

# %% check
from coughbook.course import expect

other = np.random.default_rng(1).normal(size=500)
loud, quiet = (np.asarray(level(other * gain)) for gain in (0.3, 0.01))
expect(loud.shape == other.shape, "Return one value for each sample.")
expect(
    np.allclose(loud, quiet),
    "A loud and a quiet copy still differ. Divide by something that grows in step with the volume.",
)
expect(
    np.ptp(loud) > 0 and abs(np.corrcoef(loud, other)[0, 1]) > 0.999,
    "The volume is gone, but so is the shape of the wave. Scale all samples by one number.",
)

# %% evidence
assert len(starter.changed) == 8
assert "band_power" in starter.changed
assert changed == []


# %% mistake: in step with the volume
def level(signal: np.ndarray) -> np.ndarray:
    return signal / signal.var()


# %% mistake: the shape of the wave
def level(signal: np.ndarray) -> np.ndarray:
    return np.sign(signal)
