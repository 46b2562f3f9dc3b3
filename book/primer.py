# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A primer: from a cough to a score
#
# This chapter is for someone who knows Python and has never worked with sound. We listen to a cough,
# look at it in five ways, and turn it into numbers. Then we build a detector that scores very well
# on labels that mean nothing, and find out why. The [glossary](glossary.md) collects the terms.
#
# Every sound here is generated, whatever data the book was built with. It resembles a cough enough to
# learn on, and says nothing about COVID-19.

# %% tags=["parameters", "remove-cell"]
data_dir = ""  # the data root

# %% [markdown]
# ## Listen
#
# We generate a small cohort in which each person has a voice of their own and coughs several times,
# into an app or down a telephone line.

# %%
import coughbook
from coughbook import audio, course, features, report

options = {"people": 30, "recordings": 4, "signal": 0, "confound": 0}
recordings = coughbook.load(
    "synthetic", data_dir=data_dir, n_jobs=1, **options
)
by_app = recordings.subset(recordings.table["site"] == "app")
cough, rate = audio.decode(by_app.table["path"].iloc[0])
report.player(cough, rate, "A generated cough.", recordings)

# %% [markdown]
# ## The waveform
#
# A microphone measures air pressure many times a second. Each measurement is a *sample*, and their
# number per second is the *sampling rate*. So `cough` is just a NumPy array. Its plot is the *waveform*.

# %% mystnb={"image": {"alt": "Waveform of a generated cough with three bursts that start sharply and fade, beside a close-up in which single samples show as dots."}}
report.samples_figure(cough, rate, recordings)

# %% tags=["remove-input"]
report.say(
    f"This one has {cough.size:,} samples at {rate:,} a second, which makes "
    f"{cough.size / rate:.1f} seconds. It takes two samples to follow one cycle of a vibration, so "
    f"the file can hold frequencies up to {rate // 2:,} hertz (Hz, cycles a second) and none above."
)

# %% [markdown]
# Two coughs that sound alike have quite different samples: shift one by a millisecond and every
# number changes. A classifier needs a description that stays put. That is what *features* are.
#
# ## The spectrogram
#
# Any signal is a sum of pure tones, and the Fourier transform says how much there is of each. That
# is its *spectrum*. A cough changes as it goes, so we cut it into short, overlapping *frames* and take
# the spectrum of each. Side by side, they make the *spectrogram*.

# %% mystnb={"image": {"alt": "Spectrogram of the cough: three bursts, each with bright horizontal bands below about 3,000 Hz."}}
report.spectrogram_figure(cough, rate, recordings, frame_ms=25)

# %% [markdown]
# Each burst is a column. The bright bands within it are resonances of the throat and mouth, and they
# differ from person to person. The colours are in *decibels* (dB): every 10 dB down is a tenth of the
# power. On that scale even the faint noise of the room can show.
#
# ## MFCCs
#
# A spectrogram has more detail than a small dataset can use. *Mel-frequency cepstral coefficients*
# shrink each frame in three steps.
#
# 1. Pool the frequencies into *mel bands*, narrow at the bottom and wide at the top, as hearing does.
# 2. Take the logarithm of each band's energy.
# 3. Describe the curve across the bands as a sum of cosines, and keep the slowest few.

# %% mystnb={"image": {"alt": "Two heat maps over time: the log energy in each mel band, and the MFCCs from 1 on, which change at each burst."}}
log_mel = features.log_mel_frames(cough, rate, shift_ms=10)
mfcc = features.cepstral_coefficients(log_mel)
report.cepstrum_figure(log_mel, mfcc, 0.01, recordings)

# %% tags=["remove-input"]
report.say(
    "Coefficient 0 is the loudness, and is left out of the figure because it would swamp the rest. "
    "Coefficient 1 is the tilt from low bands to high ones, and later ones are ever finer ripples. "
    f"We now have {len(mfcc)} frames of {mfcc.shape[1]} numbers. Their mean over time is "
    f"{mfcc.shape[1]} numbers for a recording of any length, where we began with {cough.size:,}."
)

# %% [markdown]
# ## Wavelet bands
#
# A spectrogram uses one length of frame for every frequency. The *discrete wavelet transform* uses
# short ones for high frequencies and long ones for low. It splits off the top half of the frequencies
# as the *detail* D1, then the top half of what is left as D2, and so on. What remains at the end is the
# *approximation*. Here is the loudest part of our cough.

# %% mystnb={"image": {"alt": "One burst of the cough above its wavelet details D1 to D5 and the approximation A5, which oscillate ever more slowly."}}
burst = audio.loudest(cough, rate // 10)
bands = features.wavelet_bands(burst)
parts = {"Wavelet coefficients": {"amplitude": burst} | bands}
report.components_figure(parts, rate, recordings)

# %% tags=["remove-input"]
energy = {name: (band**2).sum() for name, band in bands.items()}
strongest = max(energy, key=energy.get)
report.say(
    f"At this sampling rate D1 covers about {rate // 4:,} to {rate // 2:,} Hz, and D2 "
    f"{rate // 8:,} to {rate // 4:,} Hz. Each row has a scale of its own. {strongest.upper()} has the "
    f"most energy, {energy[strongest] / sum(energy.values()):.0%} of the total. A measure like "
    "that, taken of each band, is again a short list of features."
)

# %% [markdown]
# ## Intrinsic mode functions
#
# Wavelet bands are fixed in advance. *Empirical mode decomposition* lets the signal choose. Draw one
# smooth curve through its peaks and one through its troughs, subtract their mean, and repeat until
# little changes. What is left is the fastest oscillation, the first *intrinsic mode function* (IMF).
# Take it out, and do the same again for the next.

# %% mystnb={"image": {"alt": "The same burst above its first five intrinsic mode functions, from the fastest oscillation to the slowest."}}
modes, residue = features.empirical_modes(burst)
imfs = {f"imf{n}": mode for n, mode in enumerate(modes, 1)}
parts = {"Intrinsic mode functions": {"amplitude": burst} | imfs}
report.components_figure(parts, rate, recordings)

# %% [markdown]
# The modes and the residue add up to the burst again. But a mode has no fixed frequencies, so IMF2
# of one recording need not be comparable with IMF2 of another.
#
# | View | Chapters that build on it |
# |---|---|
# | Waveform and spectrum | [Tessema](../notebooks/tessema2025.ipynb) |
# | MFCCs | [Albadr](../notebooks/albadr2022.ipynb), [Hussain](../notebooks/hussain2024.ipynb), [Awais](../notebooks/awais2023.ipynb) |
# | Spectrogram | [Hussain](../notebooks/hussain2024.ipynb) |
# | Wavelet bands and IMFs | [Erdoğan](../notebooks/erdogan2021.ipynb) |
#
# ## A detector
#
# Each person in our cohort has a label, positive or negative. We take the mean MFCCs of every
# recording and use the simplest classifier there is: find the most similar training recording, and copy
# its label. To be fair to it, we test only on recordings that it was not trained on. The protocol
# `published` holds out a random share of them, as many studies do.

# %%
import numpy as np
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler


def mean_mfccs(path: str) -> np.ndarray:
    signal = audio.resample(*audio.decode(path), 8000)  # one rate for all
    log_mel = features.log_mel_frames(signal, 8000)
    return features.cepstral_coefficients(log_mel).mean(axis=0)


X = np.array([mean_mfccs(path) for path in recordings.table["path"]])
model = make_pipeline(StandardScaler(), KNeighborsClassifier(1))
result = coughbook.evaluate(model, X, recordings, "published", n_jobs=1)
accuracy = course.scores(result, "accuracy")
report.table(accuracy, "Accuracy, with its 95% interval.", recordings)

# %% tags=["remove-input"]
flattering = accuracy.loc["published", "value"]
report.say(
    f"It is right on {flattering:.0%} of the held-out recordings. But we generated the cohort with "
    "signal=0: nobody is ill, and each person's label was drawn at random. There is nothing to "
    "detect. Before you read on, what has it learnt?"
)

# %% [markdown]
# ## What it learnt
#
# Ask whose recording lies nearest to each one. The figure shows the app's recordings, with their
# features flattened to the two directions in which they vary most.

# %% mystnb={"image": {"alt": "Scatter plot of the app's recordings. Each person's recordings form a small cluster, and positive and negative clusters are mixed with no pattern."}}
from sklearn.neighbors import NearestNeighbors

Z = StandardScaler().fit_transform(X)
_, nearest = NearestNeighbors(n_neighbors=1).fit(Z).kneighbors()
person = recordings.table["subject"].to_numpy()
same_person = person[nearest[:, 0]] == person
report.people_figure(Z[recordings.table["site"] == "app"], by_app)

# %% tags=["remove-input"]
report.say(
    f"For {same_person.sum()} of the {len(recordings)} recordings, the nearest is by the same person. "
    "A random split nearly always leaves one of a person's recordings in the training part, so "
    "the classifier recognises the voice and copies the label. The test recordings were new to it. "
    "The test people were not."
)

# %% [markdown]
# This is a *leak*: the evaluation gave the model something that it will not have in use. Two more
# protocols expose it. `strict` keeps all of a person's recordings on one side of the split. `shuffled`
# keeps the split by recording, and deals the labels out afresh among the people.

# %%
protocols = ["published", "shuffled", "strict"]
result = coughbook.evaluate(model, X, recordings, protocols, n_jobs=1)
accuracy = course.scores(result, "accuracy")
caption = "Accuracy. For shuffled, low and high are those of the shuffles."
report.table(accuracy, caption, recordings)

# %% tags=["remove-input"]
strict = accuracy.loc["strict"]
report.say(
    f"With other random labels, the split by recording gives {accuracy.loc['shuffled', 'value']:.0%}. "
    "A split that scores well on labels that mean nothing cannot tell a signal from a leak. With "
    "real labels there might be a signal as well, but this split's score would not show it.",
    f"On new people the same model gets {strict['value']:.0%}, with an interval from "
    f"{strict['low']:.0%} to {strict['high']:.0%}, where guessing gets half. The interval is wide "
    f"because there are {len(set(person))} independent cases, and not {len(recordings)}.",
)

# %% [markdown]
# ## Three questions for any score
#
# 1. **Who is on each side of the split?** A model can recognise people, as ours did.
# 2. **What was chosen with the test set in view?** Features, settings and the best of several runs all
#    count.
# 3. **What else differs between the labels?** If the positives used another telephone, a model can hear
#    that, and no split removes it. This is a *confound*.
#
# Each of the five chapters rebuilds a published detector and asks these of it.
# [Protocols and verdicts](manual/evaluation.md) says how.
#
# ## Exercises

# %% tags=["remove-input"]
course.section("primer")
