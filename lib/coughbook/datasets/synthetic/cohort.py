"""The people of the cohort, their sites and their files."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any
from uuid import uuid4

import numpy as np
import pandas as pd
from scipy.io import wavfile

from coughbook import audio, cache
from coughbook.datasets.recordings import SOUNDS
from coughbook.datasets.synthetic.sounds import RATE, Voice, utter
from coughbook.loaded_code import code_digest
from coughbook.settings import Settings, setting, split_list

_TELEPHONE_RATE = 8000


@dataclass(frozen=True, kw_only=True)
class Cohort(Settings):
    """The options of ``synthetic``. With no signal and no confound, labels mean nothing."""

    people: int = setting(100, "People, half of them positive.", low=2, high=100_000)
    recordings: int = setting(4, "Recordings per person and sound.", low=1, high=100)
    signal: float = setting(0.3, "Strength of the planted disease: 1 is plain.", low=0, high=2)
    confound: float = setting(
        0.5, "How far the site follows the label: 0 not at all, 1 fully.", low=0, high=1
    )
    sounds: str = setting(
        "cough-heavy", "Sounds to generate, or all.", choices=(*SOUNDS, "all"), many=True
    )
    seed: int = setting(0, "Seed of the cohort.", low=0)


def _people(cohort: Cohort) -> Iterator[dict[str, Any]]:
    rng = np.random.default_rng(cohort.seed)
    labels = rng.permutation(np.arange(cohort.people) % 2)
    by_phone = np.zeros(cohort.people, dtype=bool)
    for label, share in enumerate(((1 - cohort.confound) / 2, (1 + cohort.confound) / 2)):
        members = rng.permutation(np.flatnonzero(labels == label))
        by_phone[members[: round(share * members.size)]] = True
    for number, label in enumerate(labels):
        yield {
            "subject": f"person-{number:03d}",
            "label": label,
            "site": "telephone" if by_phone[number] else "app",
            "sex": str(rng.choice(["female", "male"])),
            "age": rng.integers(18, 71),
        }


def _wave(voice: Voice, sound: str, site: str, seed: list[int]) -> bytes:
    signal, rate = (
        utter(voice, sound, np.random.default_rng(seed)),
        RATE,
    )
    if site == "telephone":  # narrow band, and a gain control that squeezes the peaks
        signal = 0.4 * np.tanh(8 * audio.resample(signal, rate, _TELEPHONE_RATE))
        rate = _TELEPHONE_RATE
    buffer = io.BytesIO()
    wavfile.write(buffer, rate, np.round(32767 * np.clip(signal, -1, 1)).astype(np.int16))
    return buffer.getvalue()


def generate(store: Path, cohort: Cohort) -> pd.DataFrame:
    """Write the cohort's WAV files under ``store``, unless they are there already."""
    code = code_digest(generate) or uuid4().hex  # patched code gets a folder of its own
    folder = store / cache.digest(code, repr(cohort))[:20]
    wanted = split_list(cohort.sounds)
    rows = []
    for number, person in enumerate(_people(cohort)):
        voice = Voice.draw(
            np.random.default_rng([cohort.seed, 1, number]),
            female=person["sex"] == "female",
            illness=cohort.signal * person["label"],
        )
        for kind, sound in enumerate(SOUNDS):
            for take in range(cohort.recordings if sound in wanted or "all" in wanted else 0):
                name = f"{person['subject']}/{sound}-{take}.wav"
                path = folder / name
                seed = [cohort.seed, 2, number, kind, take]
                cache.cached_file(path, partial(_wave, voice, sound, person["site"], seed))
                rows.append({"recording": name, "path": path, "sound": sound, **person})
    return pd.DataFrame(rows)
