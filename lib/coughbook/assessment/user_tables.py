"""Opening a table that a user's own tool has written, and taking features from it."""

import re
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from coughbook.assessment.leftovers import gives_label, leftovers
from coughbook.datasets import Recordings
from coughbook.datasets.manifests.cells import THOUSANDS
from coughbook.datasets.manifests.cells import numbers_in as numbers_in
from coughbook.datasets.manifests.frames import read_frame
from coughbook.errors import CoughbookError
from coughbook.evaluation.alignment import NAMING, aligned
from coughbook.features.user_function import spread_arrays
from coughbook.progress import notify

Given: TypeAlias = pd.DataFrame | str | PathLike[str]
_WITH_UNIT = re.compile(r"-?[\d.,]+( [A-Za-z]+| ?%)")
_LARGE = 5_000_000  # cells; more are kept in 32 bits, as encoders give them, to save memory


def features_in(given: Given | np.ndarray, sample: Recordings) -> pd.DataFrame:
    """A table of features as finite numbers, in the order of the recordings.

    Words and `leftovers` are no features, and are left out.
    """
    table, what = opened(given, "The table of features")
    if table is not given:
        table = table.reset_index(drop=True)
    table = pd.DataFrame(aligned(table, sample, what=what, by_position=table is given))
    table = table.set_axis(sample.table.index)
    columns = _columns(table, what)
    kind = np.float32 if len(table) * len(columns) > _LARGE else float
    numbers = {name: numbers_in(column) for name, column in columns.items()}
    X = pd.DataFrame({n: each for n, each in numbers.items() if each.notna().any()}, dtype=kind)
    X = X.drop(columns=leftovers(X, sample))
    for name in X:
        finite(numbers[name], columns[name], f"{what}, column {name!r}", X.index)
        if gives_label(numbers[name], sample.labels):
            raise CoughbookError(
                f"{what}: the whole numbers in the column {name!r} give the label by themselves, "
                "as a code or a row number can. Remove the column."
            )
    spare = ", ".join([name for name in columns if name not in X][:20])
    said = f"Columns that are no features, and were left out: {spare}." * bool(spare)
    if X.columns.empty:
        raise CoughbookError(f"{what} has no column of numbers. {said}".strip())
    if spare:
        notify(said)
    return X


def _columns(table: pd.DataFrame, what: str) -> dict[str, pd.Series]:
    """The columns under names that differ, with one for each element where cells hold arrays."""
    columns: dict[str, pd.Series] = {}
    for title, column in table.items():
        parts, first = {title: column}, column.iloc[0]
        if isinstance(first, np.ndarray | list):
            parts = spread_arrays(column.to_frame(title))
        elif isinstance(first, str) and re.fullmatch(r"(?s)\[\s*-?\d.*\]", first):
            raise CoughbookError(
                f"{what}: the column {title!r} has a list in each cell. Give each number a column "
                "of its own, or save the table as Parquet."
            )
        elif isinstance(first, str) and (unit := _WITH_UNIT.fullmatch(first)):
            parts = {title: column.str.removesuffix(unit[1])}
        for name, part in parts.items():
            columns[f"{name}.{len(columns)}" if str(name) in columns else str(name)] = part
    return columns


def opened(given: Any, what: str) -> tuple[Any, str]:
    """The table, and what a message calls it. For a file, a row's number is its index plus 2."""
    if not isinstance(given, str | PathLike):
        return given, what
    path = Path(given).expanduser()
    table = read_frame(path, NAMING)
    return table.set_axis(table.index - 2), str(path)


def finite(values: pd.Series, cells: pd.Series, what: str, names: Any) -> pd.Series:
    """The ``values`` of some ``cells``, or an error that names the first that is no number."""
    for at in np.flatnonzero(~np.isfinite(values))[:1]:
        cell, fault = cells.iloc[at], "is not a number"
        if THOUSANDS.fullmatch(str(cell)):
            fault = "may have a decimal comma or mark thousands. Write the numbers without commas"
        shown = "an empty cell" if pd.isna(cell) else repr(str(cell))
        raise CoughbookError(f"{what}, {list(names)[at]}: {shown} {fault}.")
    return values
