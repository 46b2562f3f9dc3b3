"""Rows made from recordings, such as single coughs. Each keeps its source's subject and group."""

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
from coughbook.datasets import duplicates
from coughbook.datasets.alterations import Alteration, coughs
from coughbook.datasets.recordings import Recordings
from coughbook.files import cache_root, write_whole
from coughbook.parallel import parallel_map

_OVERHANG = 0.1  # seconds by which a rounded end may pass that of its file


def single_coughs(recordings: Recordings, *, n_jobs: int = -1) -> Recordings:
    """A recording for each of `audio.bursts` in each recording, with its file in the cache.

    Near copies are sought again among the coughs of recordings that were near copies.
    """
    cut = derived(recordings, coughs, cache_root() / "segments", n_jobs=n_jobs)
    copied = recordings.near_copies[["recording", "other"]].to_numpy().ravel()
    sources = cut.table.index.str.replace(r"#\d+$", "", regex=True)
    pairs = duplicates.find(cut.table[sources.isin(copied)], n_jobs=n_jobs)
    table = cut.table.assign(group=duplicates.joined_groups(cut.table, pairs))
    return replace(cut, table=table, near_copies=pairs)


def derived(
    recordings: Recordings, alter: Alteration, folder: Path, *, seed: int = 0, n_jobs: int = -1
) -> Recordings:
    """A row, named ``ID#1``, ``ID#2`` and so on, for each sound that ``alter`` makes.

    It keeps its recording's subject and metadata, and its file lies in ``folder``. A sound that is
    silent or too short is not kept. Identical sounds tie their recordings into one group, and are
    excluded if their labels differ.
    """
    table, make = recordings.table, partial(_make, alter, folder, seed)
    sources = list(zip(table["path"], table["audio"], strict=True))
    found = parallel_map(make, sources, n_jobs=n_jobs, label="Making sounds", batch=16, local=True)
    rows = _numbered(table, np.repeat(np.arange(len(table)), list(map(len, found))))
    rows = rows.assign(**pd.DataFrame([part for parts in found for part in parts], rows.index))
    rows["group"] = duplicates.linked_groups(rows["group"], rows["audio"])
    clashes = rows.groupby("audio")["label"].transform("nunique") > 1
    left_out = pd.DataFrame({"recording": rows.index[clashes], "reason": "conflicting_label"})
    excluded = pd.concat([recordings.excluded, left_out], ignore_index=True)
    return replace(recordings, table=rows[~clashes], excluded=excluded)


def resampled(recordings: Recordings, size: int, *, seed: int = 0) -> Recordings:
    """``size`` rows drawn with replacement, named as those of `derived` are."""
    drawn = np.random.default_rng(seed).integers(len(recordings), size=size)
    return replace(recordings, table=_numbered(recordings.table, np.sort(drawn)))


def _numbered(table: pd.DataFrame, sources: Any) -> pd.DataFrame:
    rows = table.iloc[sources]
    numbers = rows.groupby(level=0).cumcount().to_numpy() + 1
    return rows.set_axis(
        pd.Index(list(map("{}#{}".format, rows.index, numbers)), name=rows.index.name)
    )


def _make(
    alter: Alteration, folder: Path, seed: int, source: tuple[str, str]
) -> list[dict[str, Any]]:
    path, content = source
    signal, rate = audio.decode(path)
    parts = []
    for sound in alter(signal, rate, np.random.default_rng([seed, int(digest(content), 16)])):
        samples: Any = sound.astype(np.float32)
        if samples.size < audio.MIN_SECONDS * rate or np.ptp(samples) < audio.SILENCE:
            continue
        file = _saved(samples, rate, folder)
        parts.append({"path": str(file), "duration": samples.size / rate, "audio": file.stem})
    return parts


def spans_of(rows: pd.DataFrame, n_jobs: int) -> pd.Series:
    """For each row, the path of its sound from ``start`` to ``end``; missing if that lies outside.

    A file that cannot be decoded keeps its own path, so that its reason is found as usual.
    """
    files = [part for _, part in rows[["path", "start", "end"]].groupby("path")]
    work = partial(_cut, cache_root() / "segments")
    found = parallel_map(work, files, n_jobs=n_jobs, label="Cutting", batch=16, local=True)
    return pd.concat([rows["path"][:0], *found])


def _cut(folder: Path, rows: pd.DataFrame) -> pd.Series:
    try:
        signal, rate = audio.decode(rows["path"].iloc[0])
    except audio.UnusableAudioError:
        return rows["path"]
    length, paths = signal.size / rate, list[str | None]()
    for start, end in rows[["start", "end"]].fillna({"start": 0, "end": length}).to_numpy():
        part = signal[round(start * rate) : round(end * rate)]
        is_inside = start < length and end <= length + _OVERHANG
        paths.append(str(_saved(part, rate, folder)) if is_inside else None)
    return pd.Series(paths, rows.index, "str")


def _saved(signal: audio.Signal, rate: int, folder: Path) -> Path:
    """A WAV file in ``folder`` with these samples as 32-bit floats, named after its digest."""
    buffer = io.BytesIO()
    wavfile.write(buffer, rate, signal.astype(np.float32))
    key = digest(buffer.getvalue())
    file = folder / key[:2] / f"{key}.wav"
    if not file.is_file() or file.read_bytes() != buffer.getvalue():
        write_whole(file.parent, {file.name: buffer.getvalue()}, HINT)
    return file
