"""The recordings of the golden tests.

They owe nothing to the library, so a change to its synthetic data moves no golden value.
"""

import numpy as np
import pandas as pd
import soundfile
from scipy import signal

PEOPLE = 30


def cough(rng, rate, pitch):
    """Two bursts of noise through a resonance, over a faint hiss."""
    time = np.arange(int(1.5 * rate)) / rate
    starts = 0.15 + rng.uniform(0, 0.1), 0.8 + rng.uniform(0, 0.1)
    envelope = sum((time > t) * np.exp(-np.abs(time - t) / rng.uniform(0.05, 0.1)) for t in starts)
    noise = rng.normal(size=time.size)
    sound = envelope * (signal.lfilter(*signal.iirpeak(pitch, 2, rate), noise) + 0.1 * noise)
    hiss = rng.normal(scale=rng.uniform(0.001, 0.003), size=time.size)
    return rng.uniform(0.3, 0.8) * sound / np.abs(sound).max() + hiss


def write(folder):
    """Two recordings of each person, one file of silence, and a near copy. Gives the manifest."""
    rng, rows = np.random.default_rng(0), []
    for person in range(PEOPLE):
        label, rate = person % 2, (16000, 22050, 44100)[person % 3]
        pitch = rng.uniform(600, 1400) + 400 * label
        about = {"label": label, "subject": f"p{person:02d}", "site": "ab"[person % 7 % 2]}
        about |= {"age": 20 + 2 * person, "split": "test" if person >= 20 else "train"}
        for take in "12":
            rows.append({"path": f"{person:02d}-{take}.wav", **about})
            soundfile.write(folder / rows[-1]["path"], cough(rng, rate, pitch), rate)
    first, rate = soundfile.read(folder / rows[0]["path"])
    for name, sound in {"copy": first / 2, "silent": first * 0}.items():
        rows.append(rows[0] | {"path": f"{name}.wav", "subject": name})
        soundfile.write(folder / rows[-1]["path"], sound, rate)
    pd.DataFrame(rows).to_csv(folder / "golden.csv", index=False)
    return folder / "golden.csv"
