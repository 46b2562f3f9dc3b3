"""Putting the rows of a table of features into the order of the recordings."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from pathlib import PurePosixPath
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype, is_integer_dtype

from coughbook.datasets import Recordings
from coughbook.datasets.folders import AUDIO_SUFFIXES
from coughbook.datasets.manifests.columns import ALIASES
from coughbook.datasets.manifests.reader import key
from coughbook.errors import CoughbookError

NAMING = {"path", *ALIASES["path"], "id", "recording_id", "uuid", "name", "stem"}


def aligned(X: Any, recordings: Recordings, *, what: str = "X", by_position: bool = True) -> Any:
    """``X`` with a row for each recording, in their order.

    A data frame is matched by its index, or else by a column that names the recordings, which is
    then no feature. A name is an id or a path, and may lack its first folders and its extension.
    Only an array, or a frame that has no such names, is taken ``by_position``.
    """
    ids = recordings.table.index
    X = X.to_frame() if isinstance(X, pd.Series) else X
    if not isinstance(X, pd.DataFrame):
        X = np.asarray(X)
    elif X.index.is_unique and ids.isin(X.index).all():
        return X.loc[ids].set_axis(ids)
    elif found := list(_names(X, Directory(recordings))):
        column, names, meant = max(found, key=lambda each: len(set(each[2]) - {-1}))
        rows = _rows(names, meant, recordings, what, by_position)
        return X.drop(columns=column).iloc[rows].set_axis(ids)
    if not by_position:
        raise CoughbookError(
            f"{what} has no column that names the recordings, as {ids[0]!r} does. Add one, and "
            "call it recording."
        )
    if len(X) != len(ids):
        raise CoughbookError(f"{what} has {len(X)} rows, but there are {len(ids)} recordings.")
    return X


class Directory:
    """The recordings' places, by every name that can stand for one."""

    def __init__(self, recordings: Recordings) -> None:
        table = recordings.table
        self._exact = {name: {place} for place, name in enumerate(table.index)}
        self._whole: dict[str, set[int]] = defaultdict(set)
        self._ends: dict[str, set[int]] = defaultdict(set)
        for place, (name, path) in enumerate(table["path"].fillna("").items()):
            self._whole[_ends(name)[0]].add(place)
            for end in {*_ends(name), *_ends(path)}:
                self._ends[end].add(place)
                if end.isdecimal():  # read as a number, 007 has lost its zeros
                    self._ends[f"\0{int(end)}"].add(place)

    def place(self, name: Any) -> int:
        """That of the one recording whose path ends as ``name`` does, or -1."""
        ends = [f"\0{name}"] if isinstance(name, int) else _ends(name)
        # coughbook's own CSV files may have a quote before a name.
        unguarded = name.removeprefix("'") if isinstance(name, str) else name
        fitting = self._exact.get(name) or self._exact.get(unguarded) or self._ends.get(ends[0])
        fitting = fitting or next(filter(None, map(self._whole.get, ends)), set())
        return min(fitting) if len(fitting) == 1 else -1


def _ends(name: Any) -> list[str]:
    """``a/b.wav`` as ``a/b`` and ``b``."""
    path = PurePosixPath(str(name).replace("\\", "/"))
    parts = (path.with_suffix("") if path.suffix.lower() in AUDIO_SUFFIXES else path).parts
    return ["/".join(parts[start:]) for start in range(len(parts))] or [""]


def _names(
    X: pd.DataFrame, directory: Directory
) -> Iterator[tuple[list[Hashable], list[Any], list[int]]]:
    """Each column or level of the index that names rows: the column, the names, their places."""
    columns = (
        ([name], pd.Index(column))
        for name, column in X.items()
        if key(str(name)) in NAMING or column.dtype.kind == "O"
    )
    none: list[Hashable] = []
    levels = ((none, X.index.get_level_values(level)) for level in range(X.index.nlevels))
    for column, values in (*columns, *levels):
        is_number = is_integer_dtype(values)
        if is_number and values.name is None and values.equals(pd.RangeIndex(len(X))):
            continue  # the index that every frame starts with
        if not (is_number or infer_dtype(values) == "string" or _are_paths(values)):
            continue
        names = values.tolist()
        meant = list(map(directory.place, names))
        if is_number:  # numbers that rise and name nothing only count the rows
            has_names = max(meant, default=-1) >= 0 or not values.is_monotonic_increasing
        else:  # text that repeats and names nothing is a feature, such as a site
            has_names = max(meant, default=-1) >= 0 or not column or values.is_unique
        if has_names:
            yield column, names, meant


def _are_paths(values: Iterable[Any]) -> bool:
    return all(hasattr(value, "__fspath__") for value in values)


def _rows(
    names: list[Any], meant: list[int], recordings: Recordings, what: str, by_position: bool
) -> Any:
    """For each recording, its row. Rows for other recordings, such as excluded ones, are spare."""
    ids, places = recordings.table.index, np.array(meant, int)
    counts = np.bincount(places[places >= 0], minlength=len(ids))
    if (counts == 1).all():
        return np.argsort(places, kind="stable")[np.sum(places < 0) :]
    wrong = int(np.argmax(counts != 1))
    if counts[wrong]:
        first, second = np.flatnonzero(places == wrong)[:2] + 1
        problem = f"Its rows {first:,} and {second:,} both name {ids[wrong]!r}."
    else:
        problem = f"It has none for {ids[wrong]!r}"
        excluded = set(recordings.excluded["recording"])
        strays = [row for row in np.flatnonzero(places < 0) if names[row] not in excluded]
        for row in strays[:1]:
            problem += f", and its row {row + 1:,}, {str(names[row])!r}, fits no single recording"
        problem += "."
    advice = (
        " or, if the rows are in the order of recordings.table, pass only the numbers, as an array"
    )
    raise CoughbookError(
        f"{what} must have one row for each recording of {recordings.name}. {problem} Mend the "
        f"rows or their names{advice * by_position}."
    )
