"""Putting the rows of a table of features into the order of the recordings."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from contextlib import suppress
from itertools import combinations
from pathlib import PurePosixPath
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype, is_integer_dtype

from coughbook.datasets import Recordings
from coughbook.datasets.folders import AUDIO_SUFFIXES
from coughbook.datasets.manifests import cells
from coughbook.datasets.manifests.columns import ALIASES
from coughbook.datasets.manifests.reader import key
from coughbook.errors import CoughbookError

_PATHS = {"path", *ALIASES["path"]}
_PEOPLE = {"subject", *ALIASES["subject"]}
NAMING = {*_PATHS, "id", "recording_id", "uuid", "name", "stem"}
_SPAN = re.compile(r"@[\d.]+-[\d.]*$")


class Names(NamedTuple):
    """A column or a level of the index, and the place of the recording that each row names."""

    title: Hashable
    names: pd.Index
    places: np.ndarray

    def reach(self) -> int:
        """How many recordings it names."""
        return len(set(self.places) - {-1})


def aligned(X: Any, recordings: Recordings, *, what: str = "X", by_position: bool = True) -> Any:
    """``X`` with a row for each recording, in their order.

    A data frame is matched by its index, or by a column that names the recordings, which is then
    no feature. Only an array, or a frame that has no such names, is taken ``by_position``.
    """
    ids = recordings.table.index
    X = X.to_frame() if isinstance(X, pd.Series) else X
    if not isinstance(X, pd.DataFrame):
        X = np.asarray(X)
    elif X.index.is_unique and ids.isin(X.index).all() and not any(map(_is_naming, X)):
        return X.loc[ids].set_axis(ids)
    elif found := naming(X, recordings, what):
        rows = _rows(found, recordings, what, by_position)
        kept = [not (title == found.title or _is_naming(title)) for title in X]
        return X.loc[:, kept].iloc[rows].set_axis(ids)
    if not by_position:
        raise CoughbookError(
            f"{what} has no column that names the recordings, as {ids[0]!r} does. Add one, and "
            "call it recording."
        )
    if len(X) != len(ids):
        raise CoughbookError(f"{what} has {len(X)} rows, but there are {len(ids)} recordings.")
    return X


def naming(X: pd.DataFrame, recordings: Recordings, what: str) -> Names | None:
    """The column or level of the index that names most recordings. Any others must agree with it.

    A name is an id or a path, and may lack its first folders and its extension.
    """
    found = sorted(_names(X, recordings), key=Names.reach, reverse=True)
    found, ids = [each for each in found if not _counts_rows(each, found)], recordings.table.index
    # People may be numbered as the files are. Theirs count as names only where no others do.
    others = [each for each in found if key(str(each.title)) not in _PEOPLE]
    if others and others[0].reach():
        found = others
    for best, other in combinations(found, 2):
        if 2 * other.reach() <= found[0].reach():  # a few values that are names by chance
            continue
        differ = (best.places != other.places) & (best.places >= 0) & (other.places >= 0)
        for row in np.flatnonzero(differ)[:1]:
            first, second = (repr(each.title or "index") for each in (best, other))
            if first == second:
                second = "the manifest's column of that name"
            raise CoughbookError(
                f"{what}: its row {row + 1:,} is {ids[best.places[row]]!r} by {first}, and "
                f"{ids[other.places[row]]!r} by {second}. Keep one column that names the "
                "recordings by their paths, and call it recording."
            )
    return found[0] if found else None


def _is_naming(title: Hashable) -> bool:
    return isinstance(title, str) and key(title) in NAMING


def _counts_rows(own: Names, found: list[Names]) -> bool:
    """Whether these are row numbers beside real names, which 1, 2, 3 could be mistaken for."""
    if own.title is None and is_integer_dtype(own.names):  # an index that was sorted or filtered
        return any(each.reach() or _is_naming(each.title) for each in found if each is not own)
    numbers = pd.to_numeric(own.names.astype("str"), errors="coerce")
    return bool((np.diff(numbers) == 1).all()) and any(
        (each.reach() or key(str(each.title)) in _PATHS)
        and not each.names.astype("str").str.isdecimal().all()
        for each in found
        if each is not own
    )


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

    def place(self, name: Any, span: str = "") -> int:
        """That of the one recording whose path ends as ``name`` does, or -1.

        With a ``span`` such as ``@1-2.5``, it is that part of the file, if the dataset has parts.
        """
        if isinstance(name, str) and name not in self._exact:
            name = name.strip("'")  # openSMILE quotes a name, and our CSV files may guard one so
        if span and (part := self.place(f"{name}{span}")) >= 0:
            return part
        ends = [f"\0{name}"] if isinstance(name, int) else _ends(name)
        fitting = self._exact.get(name) or self._ends.get(ends[0])
        fitting = fitting or next(filter(None, map(self._whole.get, ends)), set())
        return min(fitting) if len(fitting) == 1 else -1


def _ends(name: Any) -> list[str]:
    """``a/b.wav`` as ``a/b`` and ``b``; ``b.wav@1-2`` as ``b@1-2``."""
    file = _SPAN.sub("", str(name))
    path, span = PurePosixPath(file.replace("\\", "/")), str(name).removeprefix(file)
    parts = (path.with_suffix("") if path.suffix.lower() in AUDIO_SUFFIXES else path).parts
    return ["/".join(parts[start:]) + span for start in range(len(parts))] or [""]


def _names(X: pd.DataFrame, recordings: Recordings) -> Iterator[Names]:
    """Each column or level of the index that may name rows."""
    directory, listed = Directory(recordings), recordings.listed.reindex(recordings.table.index)
    columns = [
        (t, pd.Index(each)) for t, each in X.items() if _is_naming(t) or each.dtype.kind == "O"
    ]
    levels = [(title, X.index.get_level_values(at)) for at, title in enumerate(X.index.names)]
    spans = _spans({key(str(title)): values for title, values in (*X.items(), *levels)}, len(X))
    for at, (title, values) in enumerate(columns + levels):
        if is_integer_dtype(values):
            if title is None and values.equals(pd.RangeIndex(len(X))):
                continue  # the index that every frame starts with
            is_name = not values.is_monotonic_increasing  # else it only counts the rows
        elif infer_dtype(values) == "string" or all(hasattr(v, "__fspath__") for v in values):
            is_name = values.is_unique or at >= len(columns)  # else it is a feature, such as a site
        else:
            continue
        places = np.array(list(map(directory.place, values.tolist(), spans)), int)
        if is_name or (places >= 0).any():
            yield Names(title, values, places)
        own = listed.get(key(str(title)))
        if _is_naming(title) and own is not None and own.is_unique:  # an id that the manifest gives
            places = pd.Index(own).get_indexer(values.astype("str"))
            if (places >= 0).any():
                yield Names(title, values, places)


def _spans(columns: dict[str, Any], size: int) -> list[str]:
    """The part of its file that each row is, if the table has times called start and end."""
    with suppress(KeyError, ValueError):
        times = (pd.Series(columns[end]).astype("str").fillna("") for end in ("start", "end"))
        return list(map(cells.span, *(map(cells.seconds, each) for each in times)))
    return [""] * size


def _rows(found: Names, recordings: Recordings, what: str, by_position: bool) -> Any:
    """For each recording, its row. Rows for other recordings, such as excluded ones, are spare."""
    ids, (_, names, places) = recordings.table.index, found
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
