# title: MFCCs from scratch
# kind: write a function
# minutes: 30
# goals:
#   - build a mel filter bank and a cosine transform as two matrices
#   - say what each of them throws away

# %% task
# The setup gives you `power`, the spectrum of each frame of a cough. MFCCs are two matrix products
# with a logarithm between them. Write the two matrices in NumPy.
#
# 1. `mel_bank` has a row for each band. Take `bands + 2` points that lie evenly on the mel scale,
#    mel = 2595 log₁₀(1 + Hz / 700), from 0 Hz to the highest frequency. Band k is a triangle in Hz
#    that is 0 at point k, 1 at point k + 1 and 0 again at point k + 2. The starter's points lie
#    evenly in Hz instead.
# 2. `cosines` has a row for each coefficient. Row n, column k is √(2 / bands) cos(π n (k + ½) / bands),
#    and row 0 is then divided by √2. The starter just copies the first bands.

# %% setup
import numpy as np

import coughbook
from coughbook import audio, features

seed = 0
cohort = coughbook.load(
    "synthetic", people=2, recordings=1, seed=seed, n_jobs=1
)
rate = 8000
cough = audio.resample(*audio.decode(cohort.table["path"].iloc[0]), rate)
frames = np.lib.stride_tricks.sliding_window_view(cough, 200)[::80]  # 25 ms
power = np.abs(np.fft.rfft(frames * np.hamming(200), 256)) ** 2
hertz = np.fft.rfftfreq(256, 1 / rate)
Array = np.ndarray


def triangles(hertz: Array, points: Array) -> Array:
    """A row for each three neighbouring points."""
    corners = zip(points, points[1:], points[2:], strict=False)
    return np.array([np.interp(hertz, at, [0, 1, 0]) for at in corners])


# %% starter
def mel_bank(hertz: Array, bands: int) -> Array:
    """Of shape (bands, frequencies)."""
    return triangles(hertz, np.linspace(0, hertz[-1], bands + 2))


def cosines(count: int, bands: int) -> Array:
    """Of shape (count, bands)."""
    return np.eye(count, bands)


# %% run
yours = np.log(power @ mel_bank(hertz, 26).T) @ cosines(13, 26).T
log_mel = features.log_mel_frames(cough, rate, pre_emphasis=0)
ours = features.cepstral_coefficients(log_mel)
gap = np.abs(yours - ours).max()
print(f"Your MFCCs differ from the book's by at most {gap:.2g}.")


# %% solution
def mel_bank(hertz: Array, bands: int) -> Array:
    """Of shape (bands, frequencies)."""
    top = 2595 * np.log10(1 + hertz[-1] / 700)
    mels = np.linspace(0, top, bands + 2)
    return triangles(hertz, 700 * (10 ** (mels / 2595) - 1))


def cosines(count: int, bands: int) -> Array:
    """Of shape (count, bands)."""
    n, k = np.arange(count)[:, None], np.arange(bands)
    rows = np.sqrt(2 / bands) * np.cos(np.pi * n * (k + 0.5) / bands)
    rows[0] /= np.sqrt(2)
    return rows


# %% explanation
# The two results agree to rounding error. Nothing in either matrix is learnt from data.
#
# The filter bank throws away fine detail in frequency, most of all at the top: its last band is over
# four times as wide as its first. The full 26 × 26 cosine matrix is a rotation and loses nothing.
# Keeping 13 rows drops the quick ripples from one band to the next, and leaves the spectrum's outline.

# %% check
from librosa.filters import mel
from scipy.fft import dct

from coughbook.course import expect

bank = np.asarray(mel_bank(np.fft.rfftfreq(512, 1 / 16_000), 20))
expect(
    bank.shape == (20, 257),
    "The bank needs a row for each band and a column for each frequency.",
)
expect(
    np.allclose(
        bank,
        mel(sr=16_000, n_fft=512, n_mels=20, htk=True, norm=None),
        atol=1e-4,
    ),
    "The triangles lie elsewhere. Space the points evenly in mel, then turn them back into Hz.",
)
rows, right = (
    np.asarray(cosines(8, 20)),
    dct(np.eye(20), norm="ortho", axis=0)[:8],
)
expect(
    rows.shape == right.shape and np.allclose(rows[1:], right[1:]),
    "The bank is right, but the cosines are not. Each is sampled in the middle of a band.",
)
expect(
    np.allclose(rows[0], right[0]),
    "Only row 0 is off. Its length should be 1, like the others'.",
)

# %% evidence
assert gap < 1e-8 < 1 < starter.gap
widths = (mel_bank(np.linspace(0, 4000, 4001), 26) > 0).sum(axis=1)
assert widths[-1] > 4 * widths[0]
assert np.allclose(cosines(26, 26) @ cosines(26, 26).T, np.eye(26))


# %% mistake: back into Hz
def mel_bank(hertz: Array, bands: int) -> Array:
    top = 2595 * np.log10(1 + hertz[-1] / 700)
    return triangles(hertz, np.linspace(0, top, bands + 2))


# %% mistake: Only row 0
def mel_bank(hertz: Array, bands: int) -> Array:
    points = np.geomspace(700, 700 + hertz[-1], bands + 2) - 700
    return triangles(hertz, points)


def cosines(count: int, bands: int) -> Array:
    angles = np.outer(np.arange(count), np.arange(bands) + 0.5)
    return np.sqrt(2 / bands) * np.cos(np.pi * angles / bands)
