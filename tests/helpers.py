"""Builders of small test data."""

import io
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from signal import SIG_DFL, SIGINT
from signal import signal as on_signal

import av
import numpy as np
import pandas as pd
import pytest
import soundfile
from PIL import Image
from scipy.signal import lfilter
from sklearn.metrics import roc_auc_score

from coughbook.cli import main
from coughbook.datasets import Recordings

ROOT = Path(__file__).parents[1]


def tone(hertz=440.0, seconds=1.0, rate=16_000, amplitude=0.5):
    return amplitude * np.sin(2 * np.pi * hertz * np.arange(round(seconds * rate)) / rate)


def write_noise(path, seed, seconds=0.3, rate=8000):
    """A usable recording, whatever its extension; equal seeds give identical audio."""
    path.parent.mkdir(parents=True, exist_ok=True)
    samples = np.random.default_rng(seed).uniform(-0.3, 0.3, round(seconds * rate))
    soundfile.write(path, samples, rate, format="WAV")
    return path


def encode(path, signal, rate, container, codec, **options):
    with av.open(str(path), "w", format=container, container_options=options) as file:
        stream = file.add_stream(codec, rate=rate, layout="mono")
        frame = av.AudioFrame.from_ndarray(signal[None].astype("f4"), format="flt", layout="mono")
        frame.sample_rate, frame.pts = rate, 0
        file.mux(stream.encode(frame))
        file.mux(stream.encode(None))
    return path


def write_manifest(folder, labels, **columns):
    """A folder of distinct recordings with a manifest."""
    names = [f"{number}.wav" for number in range(len(labels))]
    for number, name in enumerate(names):
        write_noise(folder / name, number)
    table = pd.DataFrame({"path": names, "label": labels, **columns})
    table.to_csv(folder / "manifest.csv", index=False)
    return folder / "manifest.csv"


def write_rooms(folder, *, room=False, cough=False, people=60, rate=8000, padded=(), cut=()):
    """One burst in a quiet room per person, with a manifest. The label may colour either.

    The ``padded`` people's recordings have an offset, and digital silence on both sides. Of those
    who are ``cut``, only the middle of the burst is kept.
    """
    folder.mkdir(parents=True, exist_ok=True)
    rng, labels = np.random.default_rng(0), np.arange(people) % 2

    def noise(size, is_dull):
        signal = lfilter([1], [1, -rng.uniform(0, 0.3) - 0.4 * is_dull], rng.normal(size=size))
        return signal / signal.std() * rng.lognormal(0, 0.2)

    for number, label in enumerate(labels):
        signal, size = 0.002 * noise(rate, room and label), rate * 2 // 5
        signal[size : 2 * size] += 0.1 * np.hanning(size) * noise(size, cough and label)
        signal = signal[size * 6 // 5 : size * 9 // 5] if number in cut else signal
        signal = np.pad(signal + 0.01, rate) if number in padded else signal
        soundfile.write(folder / f"{number}.wav", signal, rate)
    table = pd.DataFrame({"path": [f"{number}.wav" for number in range(people)], "label": labels})
    table = table.assign(subject=table.index, site=np.where(table.index % 4 < 2, "north", "south"))
    table.to_csv(folder / "manifest.csv", index=False)
    return folder / "manifest.csv"


def cohort(people=40, each=3, **columns):
    """`Recordings` with no audio behind them. Odd-numbered people are positive."""
    person = np.repeat(np.arange(people), each)
    table = pd.DataFrame(
        {"label": person % 2, "subject": [f"s{p}" for p in person], "group": person}
        | dict.fromkeys(["path", "sound", "site", "sex", "corpus", "audio"])
        | {"date": pd.NaT, "age": np.nan, "sample_rate": 8000, "duration": 1.0}
        | columns,
        index=pd.Index([f"r{n}" for n in range(person.size)], name="recording"),
    )
    return Recordings("toy", table, pd.DataFrame(columns=["recording", "reason"]))


def predictions(label, predicted, protocol="strict", **columns):
    """Rows of predictions.csv: by default one fold, with one recording for each subject."""
    keys = {"dataset": "d", "experiment": "e", "model": "m", "variant": "", "protocol": protocol}
    rows = {"label": label, "predicted": predicted, "score": np.asarray(predicted, float)}
    names = dict.fromkeys(["recording", "subject"], np.arange(len(label)))
    return pd.DataFrame(keys | rows | names | {"repeat": 0, "fold": 0, "stratum": "all"} | columns)


def auc_within(rows, by=("fold",), column="score"):
    """scikit-learn's AUC in each part that has both labels, weighted by the part's pairs."""
    parts = [part for _, part in rows.groupby(list(by)) if part["label"].nunique() == 2]
    pairs = [part["label"].sum() * (1 - part["label"]).sum() for part in parts]
    return np.average([roc_auc_score(part["label"], part[column]) for part in parts], weights=pairs)


def value(scores, protocol, metric="auc"):
    rows = scores[(scores["protocol"] == protocol) & (scores["metric"] == metric)]
    return rows["value"].item()


def launch(module, *arguments, cwd=None, **environment):
    """Start a console script of this environment, as a user would."""
    scripts = Path(sys.executable).parent
    path = f"{scripts}{os.pathsep}{os.environ['PATH']}"
    return subprocess.Popen(
        [scripts / module, *map(str, arguments)],
        cwd=cwd,
        env={**os.environ, "PATH": path, **environment},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: on_signal(SIGINT, SIG_DFL),  # as in a terminal
    )


def finish(process):
    """Wait for what `launch` started."""
    output = process.communicate()
    return subprocess.CompletedProcess(process.args, process.returncode, *output)


def command(module, *arguments, **more):
    """Run a console script to its end."""
    return finish(launch(module, *arguments, **more))


def wait_until(condition, seconds=300):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def status_of(*words):
    """Run a command in this process, and give its exit status."""
    with pytest.raises(SystemExit) as stopped:
        main(list(map(str, words)))
    return stopped.value.code


def write_scores(folder, scores, record):
    """A result folder with no predictions, as the reference results of 388281a have it."""
    folder.mkdir(parents=True, exist_ok=True)
    scores.to_csv(folder / "scores.csv", index=False)
    (folder / "run.json").write_text(json.dumps({"format": 1, **record}))


def touches_edge(png):
    """Whether there is ink in a picture's outermost two pixels, as where a text is cut off."""
    with Image.open(io.BytesIO(png)) as image:
        ink = np.asarray(image.convert("L")) < 250
    return ink.sum() > ink[2:-2, 2:-2].sum()
