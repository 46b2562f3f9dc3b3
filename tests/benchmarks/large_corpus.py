"""Generated sounds in the layout and size of COUGHVID v3. They say nothing about COVID-19."""

import os
import uuid

import av
import numpy as np
import pandas as pd
import soxr

from coughbook.datasets.synthetic.sounds import RATE, Voice, utter
from coughbook.parallel import parallel_map
from tests.benchmarks.trees import KEPT

STATUSES = {"healthy": 15_476, "COVID-19": 1315, "symptomatic": 3873, "": 13_770}
LABELLED = 16_791
OPUS_RATE, SECONDS = 48_000, 10


def table():
    """All 34,434 rows, in an order in which any first part is a random sample."""
    rng = np.random.default_rng(0)
    status = rng.permutation(np.repeat(list(STATUSES), list(STATUSES.values())))
    size, is_ill = len(status), status == "COVID-19"
    seconds = pd.to_timedelta(rng.integers(600 * 86_400, size=size), "s")
    return pd.DataFrame(
        {
            "uuid": [str(uuid.UUID(bytes=rng.bytes(16))) for _ in status],
            "datetime": pd.Timestamp("2020-04-01", tz="UTC") + seconds,
            "cough_detected": rng.random(size).round(4),
            "age": rng.integers(18, 80, size),
            "gender": rng.choice(["male", "female"], size),
            "respiratory_condition": rng.random(size) < 0.15,
            "fever_muscle_pain": rng.random(size) < np.where(is_ill, 0.35, 0.1),
            "status": status,
        }
    )


def sound(number, is_ill, is_female):
    """Three bouts of coughing in room noise. Illness is a weak signal, as in real corpora."""
    rng = np.random.default_rng([1, number])
    voice = Voice.draw(rng, female=is_female, illness=0.1 * is_ill)
    third = int(RATE * rng.uniform(SECONDS - 0.3, SECONDS + 0.3) / 3)
    bouts = np.zeros((3, third))
    for bout in bouts:
        cough = utter(voice, "cough-heavy", rng)[:third]
        start = rng.integers(third - cough.size + 1)
        bout[start : start + cough.size] = cough
    signal = soxr.resample(bouts.ravel().astype("f4"), RATE, OPUS_RATE, "LQ")
    return signal + voice.room_noise * rng.standard_normal(signal.size, "f4")


def _write(case):
    path, *person = case
    draft = path.with_suffix(".part")
    with av.open(draft, "w", "webm") as container:
        options = {"compression_level": "0"}  # the quickest to encode, and as slow to decode
        stream = container.add_stream("libopus", OPUS_RATE, options, layout="mono", bit_rate=48_000)
        frame = av.AudioFrame.from_ndarray(sound(*person)[None].astype("f4"), "flt", "mono")
        frame.sample_rate = OPUS_RATE
        container.mux([*stream.encode(frame), *stream.encode()])
    draft.rename(path)


def data_root(labelled=LABELLED):
    """A data root whose ``coughvid`` has this many labelled rows, which alone have audio."""
    rows, store = table(), KEPT / "corpus" / "sounds"
    is_labelled = rows["status"].isin(["healthy", "COVID-19"])
    rows = rows[is_labelled.cumsum() <= labelled]
    cases = [
        (store / f"{row.uuid}.webm", row.Index, row.status == "COVID-19", row.gender == "female")
        for row in rows[is_labelled[rows.index]].itertuples()
    ]
    home = KEPT / "corpus" / str(labelled) / "coughvid" / "coughvid_20211012"
    if not (home / "metadata_compiled.csv").exists():
        for folder in (store, home):
            folder.mkdir(parents=True, exist_ok=True)
        lacking = [case for case in cases if not case[0].exists()]
        parallel_map(_write, lacking, n_jobs=-1, label="Generating", batch=32)
        for path, *_ in cases:
            if not (home / path.name).exists():
                os.link(path, home / path.name)
        rows.to_csv(home / "metadata_compiled.csv")
    return home.parents[1]
