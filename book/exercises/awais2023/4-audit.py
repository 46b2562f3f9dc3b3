# title: Audit a dataset
# kind: audit a dataset
# minutes: 25
# goals:
#   - find a shortcut before building any model
#   - remove it, and check that it is gone

# %% task
# A colleague sends you 50 coughs, labelled positive or negative, and a simple model tells the labels
# apart very well. In fact nobody in them is ill. Run the notebook as it is, and read what the audit
# finds. It is what `coughbook audit` would print.
#
# Set `culprit` to the field that gives the label away. Then write `prepare`, which every recording
# goes through, so that the shortcut is gone and the cough is still there. `prepare` does not see the
# label.

# %% setup
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.io import wavfile

import coughbook
from coughbook import audio, audit
from coughbook.audit.interpretation import against_controls_sentence

seed = 0
options = {"people": 50, "recordings": 1, "signal": 0, "confound": 0}
cohort = coughbook.load("synthetic", **options, seed=seed, n_jobs=1)
sent = [
    (label, audio.resample(*audio.decode(path), 8000) / (1 + 7 * label))
    for path, label in zip(cohort.table["path"], cohort.labels, strict=True)
]


def audited(prepare: Callable) -> audit.Audit:
    """Save the prepared recordings in a folder for each label, and audit that."""
    with TemporaryDirectory() as home:
        for number, (label, signal) in enumerate(sent):
            folder = Path(home, ["negative", "positive"][label])
            folder.mkdir(exist_ok=True)
            wavfile.write(
                folder / f"{number}.wav", 8000, np.float32(prepare(signal))
            )
        return audit.audit(coughbook.load(home, n_jobs=1), n_jobs=1)


# %% starter
culprit = "duration"  # or bandwidth, codec, level, sample_rate


def prepare(signal: np.ndarray) -> np.ndarray:
    return signal


# %% run
found = audited(prepare)
print(audit.answer(found), "\n")
shortcuts = {
    each.topic: each.text for each in audit.findings(found) if each.shortcut
}
print(*shortcuts.values(), against_controls_sentence(found), sep="\n")

# %% solution
culprit = "level"


def prepare(signal: np.ndarray) -> np.ndarray:
    return 0.5 * signal / np.abs(signal).max()


# %% explanation
# The positives are quieter, as if they came from a microphone with less gain. The level, or loudness,
# alone gives an AUC above 0.9. The background gives one above 0.8, because the gain lowers the room's
# noise too. Once every recording has the same peak, the AUC of the simple model, logistic regression on MFCCs,
# falls to between 0.3 and 0.7, where guessing gives 0.5.
#
# This shortcut was easy to remove, since a gain can be undone exactly. A different microphone, room or
# codec cannot. And had the illness itself made coughs quieter, `prepare` would have removed that as well.
# The safe remedy is to record both labels in the same way.

# %% check
from coughbook.course import expect

expect(
    culprit == "level",
    "Not that one. Which field alone has the highest AUC in the audit?",
)
cough = sent[0][1]
loud, quiet = (
    np.asarray(prepare(gain * cough), float) for gain in (1, 0.03)
)
expect(
    loud.shape == quiet.shape
    and np.allclose(loud, quiet, atol=1e-3 * np.abs(loud).max()),
    "That is the field. But the same cough at two volumes still comes out differently.",
)
expect(
    loud.shape == cough.shape
    and np.ptp(loud) > 0
    and np.corrcoef(loud, cough)[0, 1] > 0.99,
    "The shortcut is gone, and so is the shape of the cough. Change nothing but its size.",
)

# %% evidence
assert {"level", "background"} <= starter.shortcuts.keys()
assert starter.found.find("level", "strict", variant="alone")["value"] > 0.9
assert (
    starter.found.find("background-regression", "background")["value"] > 0.8
)
assert abs(found.find("mfcc-regression", "strict")["value"] - 0.5) < 0.2

# %% mistake: two volumes
culprit = "level"


def prepare(signal: np.ndarray) -> np.ndarray:
    return signal - signal.mean()


# %% mistake: shape of the cough
culprit = "level"


def prepare(signal: np.ndarray) -> np.ndarray:
    return np.sign(signal) / 2
