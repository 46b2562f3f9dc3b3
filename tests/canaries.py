"""A private dataset whose every name says so, and the search for those names."""

import re

import numpy as np
import pandas as pd
import soundfile

from tests.helpers import write_noise


def write_canaries(folder):
    """With a repaired file, a missing one, a near copy, and two spellings of a subject."""
    home = folder / "my canary root" / "clinic"
    names = [f"canary-ward/canary-{number}.wav" for number in range(13)] + ["=canary.wav"]
    for number, name in enumerate(names[1:]):
        write_noise(home / name, number, seconds=1.5)
    noise = np.random.default_rng(99).uniform(-0.3, 0.3, 4000)
    soundfile.write(home / names[1], np.c_[noise, -noise], 8000)
    soundfile.write(home / names[-1], np.pad(soundfile.read(home / names[3])[0] / 2, 333), 8000)
    subjects = [f"canary{number}" for number in range(13)] + ["CANARY3"]
    table = pd.DataFrame({"path": names, "label": [0, 1] * 7, "subject": subjects})
    table.to_csv(home / "manifest.csv", index=False)
    return home / "manifest.csv"


def assert_private(text, place):
    words = re.sub(r'"image/png": "[^"]*"', "", text)
    assert not re.findall(r"(?i).{0,40}(?:canary|<audio|data:audio).{0,40}", words)
    assert str(place.parent) not in words
