"""The pairs of near copies in a table of recordings."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from coughbook import audio
from coughbook.cache import cached, digest
from coughbook.datasets.duplicates.landmarks import Landmarks, candidates, landmarks
from coughbook.datasets.duplicates.likeness import ALIKE, Sound, narrow, similarity
from coughbook.files import cache_root
from coughbook.loaded_code import code_digest
from coughbook.parallel import parallel_map


def find(table: pd.DataFrame, *, n_jobs: int = -1) -> pd.DataFrame:
    """`Recordings.near_copies` for a table with ``path``, ``audio``, ``duration`` and ``label``.

    Rows with identical audio are not a pair. The order of the rows does not change what is found.
    """
    sounds = table.drop_duplicates("audio").sort_values(["duration", "audio"], ascending=False)
    found: dict[str, Any] = {"first": np.arange(0), "second": np.arange(0), "similarity": []}
    if len(sounds) > 1:
        folder = cache_root() / "copies"
        search = partial(_search, sounds, n_jobs)
        code = code_digest(_search)
        found = cached(folder, code and digest(code, *sounds["audio"]), search)
    rows = pd.Series(np.arange(len(table)), pd.Index(sounds["audio"]).get_indexer(table["audio"]))
    links = pd.DataFrame(found).join(rows.rename("a"), "first").join(rows.rename("b"), "second")
    one, other = np.sort(links[["a", "b"]].to_numpy(int), axis=1).T
    labels = table["label"].to_numpy()
    pairs = {
        "recording": table.index[one],
        "other": table.index[other],
        "similarity": links["similarity"].to_numpy(float),
        "same_label": labels[one] == labels[other],
    }
    return pd.DataFrame(pairs).iloc[np.lexsort((other, one))].reset_index(drop=True)


def _search(sounds: pd.DataFrame, n_jobs: int) -> dict[str, Any]:
    """Positions and similarities. The longest sounds come first, so each of those is read once."""
    spread = partial(parallel_map, n_jobs=n_jobs, batch=64, local=True)
    paths = list(sounds["path"])
    files = list(zip(sounds["audio"], paths, strict=True))
    prints = spread(fingerprinter(), files, label="Seeking near copies")
    pairs = candidates(prints).sort_values("first", kind="stable")
    partners: dict[str, list[tuple[str, int]]] = {}
    for first, second, offset in pairs[["first", "second", "offset"]].to_numpy().tolist():
        partners.setdefault(paths[first], []).append((paths[second], offset))
    scores = spread(_compare, list(partners.items()), label="Comparing") if partners else []
    pairs["similarity"] = np.round([score for each in scores for score in each], 3)
    alike = pairs[pairs["similarity"] >= ALIKE]
    return {name: alike[name].to_numpy() for name in ("first", "second", "similarity")}


def fingerprinter() -> Callable[..., Landmarks]:
    """Gives the landmarks of (the audio's digest, its path), through the cache.

    Whoever has decoded the file passes the ``sound`` too, so that it is not decoded again.
    """
    return partial(_fingerprint, cache_root() / "copies", code_digest(_fingerprint))


def _fingerprint(folder: Path, code: str, file: tuple[str, str], sound: Any = None) -> Landmarks:
    content, path = file

    def measure() -> dict[str, Landmarks]:
        return {"all": landmarks(narrow(*sound or audio.decode(path)))}

    return cached(folder, code and digest(code, content), measure)["all"]


def _compare(case: tuple[str, list[tuple[str, int]]]) -> list[float]:
    def read(path: str) -> Sound:
        return Sound(narrow(*audio.decode(path)))

    first = read(case[0])
    return [similarity(first, read(path), offset) for path, offset in case[1]]


def sentences(pairs: pd.DataFrame) -> list[str]:
    """A note on these pairs, if there are any. It names no file."""
    note = f"Pairs of near copies, the same sound in different samples: {len(pairs):,}."
    note += " The two recordings of a pair count as one person."
    if clashes := int((~pairs["same_label"]).sum()):
        note += f" In {clashes:,} of them the labels differ; both recordings are kept."
    return [note] if len(pairs) else []
