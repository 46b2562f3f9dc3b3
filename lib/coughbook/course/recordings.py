"""A cough for an exercise to work on."""

import numpy as np

from coughbook import audio, datasets


def cough(seed: int = 0) -> tuple[audio.Signal, int]:
    """The loudest second of a random cough, and its sampling rate. It prints where that is from.

    It is a real one if the data root has a dataset, and otherwise a generated one.
    """
    recordings, _ = datasets.choose((), cohort={"people": "12", "recordings": "1"}, n_jobs=1)
    print(
        "This cough is generated. For a real one, run: coughbook data fetch covid19-cough"
        if recordings.is_synthetic
        else f"This is a real cough, from {recordings.name}."
    )
    signal, rate = audio.decode(
        np.random.default_rng(seed).choice(recordings.coughs().table["path"])
    )
    return audio.loudest(signal, rate), rate
