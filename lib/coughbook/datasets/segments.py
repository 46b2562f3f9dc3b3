"""Cutting recordings into single coughs, which are then recordings of the same subject."""

import io
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.io import wavfile

from coughbook import audio
from coughbook.cache import HINT, digest
from coughbook.datasets import copies
from coughbook.datasets.recordings import Recordings
from coughbook.datasets.screening import linked_groups
from coughbook.files import cache_root, write_whole
from coughbook.parallel import parallel_map


def single_coughs(recordings: Recordings, *, n_jobs: int = -1) -> Recordings:
    """A row, named ``ID#1``, ``ID#2`` and so on, for each of `audio.bursts` in each recording.

    It keeps its recording's subject and metadata, and its file lies in the cache. Identical
    coughs tie their recordings into one group, and are excluded if their labels differ. Near
    copies are sought again among the coughs of recordings that were near copies.
    """
    table, cut = recordings.table, partial(_cut, cache_root() / "segments")
    found = parallel_map(
        cut, list(table["path"]), n_jobs=n_jobs, label="Cutting", batch=16, local=True
    )
    sizes = list(map(len, found))
    rows = table.iloc[np.repeat(np.arange(len(table)), sizes)]
    numbers = rows.groupby(level=0).cumcount().to_numpy() + 1
    names = pd.Index(list(map("{}#{}".format, rows.index, numbers)), name=table.index.name)
    own = pd.DataFrame([part for parts in found for part in parts], index=names)
    rows = rows.set_axis(names).assign(**own)
    rows["group"] = linked_groups(rows["group"], rows["audio"])
    clashes = rows.groupby("audio")["label"].transform("nunique") > 1
    left_out = pd.DataFrame({"recording": names[clashes], "reason": "conflicting_label"})
    excluded = pd.concat([recordings.excluded, left_out], ignore_index=True)
    copied = table.index.isin(recordings.near_copies[["recording", "other"]].to_numpy().ravel())
    pairs = copies.find(rows[np.repeat(copied, sizes) & ~clashes], n_jobs=n_jobs)
    rows["group"] = copies.joined_groups(rows, pairs)
    return replace(recordings, table=rows[~clashes], excluded=excluded, near_copies=pairs)


def _cut(folder: Path, path: str) -> list[dict[str, Any]]:
    signal, rate = audio.decode(path)
    parts = []
    for span in audio.bursts(signal, rate):
        buffer = io.BytesIO()
        wavfile.write(buffer, rate, signal[span].astype(np.float32))
        key = digest(buffer.getvalue())
        file = folder / key[:2] / f"{key}.wav"
        if not file.is_file() or file.read_bytes() != buffer.getvalue():
            write_whole(file.parent, {file.name: buffer.getvalue()}, HINT)
        parts.append({"path": str(file), "duration": signal[span].size / rate, "audio": key})
    return parts
