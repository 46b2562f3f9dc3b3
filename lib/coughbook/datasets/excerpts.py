"""Sounds that are cut or made from a file, and kept as files of their own in the cache."""

import io
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import wavfile

from coughbook import audio
from coughbook.cache import HINT, digest
from coughbook.files import cache_root, write_whole
from coughbook.parallel import parallel_map

_OVERHANG = 0.1  # seconds by which a rounded end may pass that of its file


def saved(signal: audio.Signal, rate: int, folder: Path) -> Path:
    """A WAV file in ``folder`` with these samples as 32-bit floats, named after its digest."""
    buffer = io.BytesIO()
    wavfile.write(buffer, rate, signal.astype(np.float32))
    key = digest(buffer.getvalue())
    file = folder / key[:2] / f"{key}.wav"
    if not file.is_file() or file.read_bytes() != buffer.getvalue():
        write_whole(file.parent, {file.name: buffer.getvalue()}, HINT)
    return file


def cut(rows: pd.DataFrame, n_jobs: int) -> pd.Series:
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
        paths.append(str(saved(part, rate, folder)) if is_inside else None)
    return pd.Series(paths, rows.index, "str")
