"""Near copies: recall by alteration, false links, and CPU time against the number of recordings."""

import os
import sys
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

import numpy as np

import coughbook
from coughbook import audio
from coughbook.datasets import duplicates, present, single_coughs
from coughbook.files import data_root
from tests.alterations import ALTERATIONS, coded, saved

SOURCES = ("coswara-cough-heavy", "coughvid", "covid19-cough")
EACH = 30
SPEEDS = range(6400, 10_400, 400)  # Hz; too far apart for the sounds to be copies of each other
MOST_TIMES = 15


def recall(datasets, folder):
    rng = np.random.default_rng(1)
    people = (datasets[name].table.drop_duplicates("group") for name in SOURCES)
    paths = [path for table in people for path in table["path"].sample(EACH, random_state=1)]
    sounds = [audio.decode(path) for path in paths]
    for name, alter in ALTERATIONS.items():
        table = saved(folder, (side for sound in sounds for side in alter(*sound, rng)))
        pairs = duplicates.find(table, n_jobs=1)
        groups = duplicates.joined_groups(table, pairs).reshape(-1, 2)
        false = (pairs["recording"] // 2 != pairs["other"] // 2).sum()
        found = (groups[:, 0] == groups[:, 1]).sum()
        altered = np.not_equal(*table["audio"].to_numpy().reshape(-1, 2).T).sum()
        print(f"{name}: {found} of {altered} found; {false} false links")


def false_links(datasets, folder):
    whole = datasets["coswara-cough-heavy"]
    one_person = {"single coughs of coswara-cough-heavy": single_coughs(whole, n_jobs=1)}
    one_person |= {name: datasets[name] for name in ("virufy", "coswara") if name in datasets}
    for name, recordings in one_person.items():
        sizes = recordings.table.groupby("group").size()
        print(
            f"{name}: {len(duplicates.find(recordings.table, n_jobs=1))} links among "
            f"{len(recordings)} sounds, with {(sizes * (sizes - 1) // 2).sum()} pairs of one person"
        )
    sounds = map(audio.decode, whole.table["path"])
    table = saved(folder, (coded(*each, "ogg", "libopus", 8000, 8000) for each in sounds))
    print(
        f"{len(table)} people through Opus, 8 kbit/s: {len(duplicates.find(table, n_jobs=1))} links"
    )


def scaling(datasets, folder):
    paths = datasets["covid19-cough"].table.drop_duplicates("audio").query("duration > 0.3")["path"]
    sounds = [audio.resample(*audio.decode(path), 8000).astype("f4") for path in paths]
    seconds = []
    for speeds in ([8000], SPEEDS):
        played = (audio.resample(y, speed, 8000) for speed in speeds for y in sounds)
        table = saved(folder, ((y, 8000) for y in played))
        with patch.dict(os.environ, COUGHBOOK_CACHE=str(folder / f"cache-{len(speeds)}")):
            (pairs, cold), (_, warm) = searched(table), searched(table)
        across = (pairs["recording"] // len(sounds) != pairs["other"] // len(sounds)).sum()
        print(
            f"{len(table):,} recordings: {cold:.1f} s of CPU time, {warm:.2f} s from the cache; "
            f"{len(pairs)} pairs, {across} of them across speeds"
        )
        seconds.append(cold)
    times = seconds[1] / seconds[0]
    print(f"Ten times the recordings take {times:.1f} times as long (at most {MOST_TIMES}).")


def searched(table):
    start = time.process_time()
    return duplicates.find(table, n_jobs=1), time.process_time() - start


def main(root, *names):
    here = present(data_root(root))
    if not set(SOURCES) <= set(here):
        print(f"Not run: it needs {', '.join(SOURCES)}.")
        return
    datasets = {name: coughbook.load(name, data_dir=root, n_jobs=1) for name in here}
    for name, recordings in datasets.items():
        print(f"{name}: {len(recordings.near_copies)} pairs among {len(recordings):,} recordings")
    for part in (recall, false_links, scaling):
        if part.__name__ in names or not names:
            with tempfile.TemporaryDirectory() as at, patch.dict(os.environ, COUGHBOOK_CACHE=at):
                part(datasets, Path(at))


if __name__ == "__main__":
    main(*sys.argv[1:])
