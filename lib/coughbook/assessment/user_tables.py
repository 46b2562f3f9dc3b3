"""Opening a table that a user's own tool has written, and taking features from it."""

import io
import re
import warnings
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias
from zipfile import BadZipFile

import numpy as np
import pandas as pd

from coughbook.datasets import Recordings
from coughbook.datasets.manifests.columns import ALIASES
from coughbook.datasets.manifests.reader import decoded, key, table_bytes
from coughbook.errors import CoughbookError
from coughbook.evaluation.alignment import NAMING, aligned
from coughbook.progress import notify

Given: TypeAlias = pd.DataFrame | str | PathLike[str]
_NO_FEATURES = {"label", "subject", "split", "repeat", "fold", "index"}
_NO_FEATURES |= {*ALIASES["label"], *ALIASES["subject"]}
_LARGE = 5_000_000  # cells; more are kept in 32 bits, as encoders give them, to save memory
_CODE = re.compile(r"(^|_)(id|code)$")


def features_in(given: Given | np.ndarray, sample: Recordings) -> pd.DataFrame:
    """A table of features as finite numbers, in the order of the recordings.

    Words, labels, people, ids and row numbers are no features, and are left out.
    """
    table, what = opened(given, "The table of features")
    X = pd.DataFrame(aligned(table, sample, what=what, by_position=table is given))
    own = {*_NO_FEATURES, key(sample.label_names.get("column", "label"))}
    numbers, spare = dict[str, pd.Series](), []
    for name, column in X.set_axis(sample.table.index).rename(columns=str).items():
        values = numbers_in(column)
        is_whole = (values % 1 == 0).all()
        is_name = key(name) in own or name.startswith("Unnamed: ")
        if is_name or values.isna().all() or (is_whole and _CODE.search(key(name))):
            spare.append(name)
            continue
        finite(values, column, f"{what}, column {name!r}", values.index)
        numbers[f"{name}.{len(numbers)}" if name in numbers else name] = values
        if is_whole and _gives_label(values, sample.labels):
            raise CoughbookError(
                f"{what}: the whole numbers in the column {name!r} give the label by themselves, "
                "as a code or a row number can. Remove the column."
            )
    if not numbers:
        raise CoughbookError(f"{what} has no column of numbers.")
    if spare:
        notify(f"Columns that are no features, and were left out: {', '.join(spare[:20])}.")
    return pd.DataFrame(numbers, dtype=np.float32 if X.size > _LARGE else float)


def _gives_label(values: pd.Series, labels: Any) -> bool:
    """Whether one threshold parts the labels, or each of a few values has one label."""
    first, second = values[labels == 0], values[labels == 1]
    is_code = 4 * values.nunique() <= len(values) and not first.isin(second).any()
    return bool(is_code or first.max() < second.min() or second.max() < first.min())


def opened(given: Any, what: str) -> tuple[Any, str]:
    """The table, and what a message calls it. A column that names recordings stays text."""
    if not isinstance(given, str | PathLike):
        return given, what
    path = Path(given).expanduser()
    raw, how = table_bytes(path), dict[str, Any](keep_default_na=False, na_values=[""])
    if path.suffix.lower() == ".xlsx":
        read, how = pd.read_excel, how | {"engine": "openpyxl"}
    else:
        text, encoding = decoded(path, raw)
        separator = max(",;\t|", key=text[: text.find("\n")].count)
        read, how = pd.read_csv, how | {"sep": separator, "encoding": encoding}
        how |= {"skipinitialspace": True, "skip_blank_lines": False}
        del text
    try:
        names = read(io.BytesIO(raw), nrows=0, **how).columns
        texts = {name: "str" for name in names if key(str(name)) in NAMING}
        with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning):
            table = read(io.BytesIO(raw), dtype=texts, **how)
    except (ValueError, BadZipFile, KeyError) as error:
        raise CoughbookError(f"Cannot read {path} as a table: {str(error).strip()}") from error
    table = table.reset_index(drop=isinstance(table.index, pd.RangeIndex))  # R's names of rows
    return table.dropna(how="all"), str(path)


def numbers_in(column: pd.Series) -> pd.Series:
    """NaN for any cell that is no number. A decimal comma will do."""
    if column.dtype.kind not in "biuf":
        column = pd.to_numeric(column.astype("str").str.replace(",", "."), errors="coerce")
    return column.astype(float)


def finite(values: pd.Series, cells: pd.Series, what: str, names: Any) -> pd.Series:
    """The ``values`` of some ``cells``, or an error that names the first that is no number."""
    for at in np.flatnonzero(~np.isfinite(values))[:1]:
        cell = "an empty cell" if pd.isna(cells.iloc[at]) else repr(str(cells.iloc[at]))
        raise CoughbookError(f"{what}, {list(names)[at]}: {cell} is not a number.")
    return values
