# title: A sampling rate leaves its mark
# kind: write a function
# minutes: 15
# goals:
#   - measure the power in a range of frequencies
#   - see why resampling does not hide where a file came from

# %% task
# In `kaggle-trial` the two labels were saved at different sampling rates. Does it help to convert every
# file to one rate? We save one cough at 4 kHz and at 8 kHz, and then convert both to 22,050 Hz.
#
# Write a feature that tells the two apart: the share of a signal's power that lies above a given
# frequency. `periodogram(signal, rate)` gives the frequencies and the power at each.

# %% setup
import numpy as np
from scipy.signal import periodogram

from coughbook import audio, course

seed = 0
cough, own_rate = course.cough(seed)
cough = cough * np.hanning(
    cough.size
)  # a fade, since a sudden start has all frequencies
files = {
    saved: audio.resample(
        audio.resample(cough, own_rate, saved), saved, 22_050
    )
    for saved in (4000, 8000)
}


# %% starter
def share_above(signal: np.ndarray, rate: int, hertz: float) -> float:
    """The share of the signal's power at frequencies above `hertz`."""
    frequencies, _ = periodogram(signal, rate)
    return np.mean(frequencies > hertz)


# %% run
shares = {
    saved: share_above(each, 22_050, 2100) for saved, each in files.items()
}
for saved, share in shares.items():
    print(f"Once saved at {saved} Hz: {share:.1e} lies above 2,100 Hz.")


# %% solution
def share_above(signal: np.ndarray, rate: int, hertz: float) -> float:
    """The share of the signal's power at frequencies above `hertz`."""
    frequencies, power = periodogram(signal, rate)
    return power[frequencies > hertz].sum() / power.sum()


# %% explanation
# A file holds nothing above half of its sampling rate, and converting it to a higher rate brings nothing
# back. The two shares differ by a factor of over a thousand, for the same cough. Any feature that looks
# at the high frequencies can therefore tell the source.
#
# Converting every file to a rate below the lowest of them removes this mark. It leaves those of the
# codec and the microphone.

# %% check
from coughbook.course import expect, number

turns = 2 * np.pi * np.arange(8000) / 8000
tones = 2 * np.sin(500 * turns) + np.sin(3000 * turns)
found = number(share_above(tones, 8000, 1000), "The share")
expect(
    not np.isclose(found, 1 / 3, atol=0.01),
    "That is the share of the amplitude. Power is its square, and the periodogram gives it directly.",
)
expect(
    np.isclose(found, 0.2, atol=0.01),
    f"A fifth of my test signal's power lies above the limit, and you gave {found:.2f}. Weigh each "
    "frequency by its power.",
)

# %% evidence
assert shares[8000] > 1000 * shares[4000]


# %% mistake: share of the amplitude
def share_above(signal: np.ndarray, rate: int, hertz: float) -> float:
    sizes = np.abs(np.fft.rfft(signal))
    is_high = np.fft.rfftfreq(signal.size, 1 / rate) > hertz
    return sizes[is_high].sum() / sizes.sum()
