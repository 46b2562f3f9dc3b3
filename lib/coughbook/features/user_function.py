"""Running a user's own feature function over recordings.

Nothing here is cached. A function's result depends on the helpers and variables that it uses, and
no digest of the function could notice an edit to all of those.
"""

from collections.abc import Callable, Mapping
from functools import partial
from pickle import PicklingError
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from coughbook import audio
from coughbook.datasets import Recordings
from coughbook.errors import CoughbookError
from coughbook.parallel import parallel_map

FeatureFunction = Callable[[audio.Signal, int], Any]
"""``function(signal, rate)``, which gives a dict, a number or a 1-D array."""

_BARE = "feature"


def function_name(function: Any) -> str:
    """What messages and result files call a feature function."""
    function = function.func if isinstance(function, partial) else function
    return getattr(function, "__name__", type(function).__name__)


def apply_function(
    function: FeatureFunction, recordings: Recordings, *, n_jobs: int = -1
) -> pd.DataFrame:
    """``X`` from ``function(signal, rate)``, computed afresh.

    A number becomes the column ``feature``, and a 1-D array ``feature_0``, ``feature_1`` and so
    on. A dict names its own columns, and an array in it stays whole, in one cell.
    """
    name, paths = function_name(function), recordings.table["path"]
    try:
        rows = parallel_map(
            partial(_row, function),
            list(paths.items()),
            n_jobs=n_jobs,
            label="Extracting features",
            batch=16,
        )
    except PicklingError as error:
        raise CoughbookError(
            f"The feature function {name} cannot be sent to other processes. It may use an open "
            "file, a lock or the like: create that inside it, or set n_jobs=1."
        ) from error
    for recording, row in zip(paths.index, rows, strict=True):
        if odd := sorted(row.keys() ^ rows[0].keys()):
            raise CoughbookError(
                f"The feature function {name} must give the same features for every recording, "
                f"but gave {len(rows[0])} for {paths.index[0]} and {len(row)} for {recording}. "
                f"Only one of them has {odd[0]!r}."
            )
    return pd.DataFrame(rows, index=paths.index)


def spread_arrays(X: pd.DataFrame) -> pd.DataFrame:
    """``X`` with a column for each element of an array column: ``mfcc_0``, ``mfcc_1``..."""
    parts = []
    for name, column in X.items():
        if column.dtype != object:
            parts.append(column)
            continue
        shapes = column.map(np.shape).drop_duplicates()
        if len(shapes) > 1:
            raise CoughbookError(
                f"The feature {name!r} has the shape {shapes.iloc[0]} for {shapes.index[0]} and "
                f"{shapes.iloc[1]} for {shapes.index[1]}. Reduce it to one shape, or set "
                "keep_arrays=True for an estimator that takes sequences."
            )
        flat = np.stack([np.ravel(cell) for cell in column])
        parts.append(pd.DataFrame(flat, index=X.index).add_prefix(f"{name}_"))
    return pd.concat(parts, axis="columns")


def _row(function: FeatureFunction, item: tuple[str, str]) -> dict[str, Any]:
    recording, path = item
    try:
        return _named(function(*audio.decode(path)))
    except Exception as error:
        kind = "" if isinstance(error, CoughbookError) else f"{type(error).__name__}: "
        raise CoughbookError(
            f"The feature function {function_name(function)} failed on the recording "
            f"{recording} ({path}): {kind}{error}"
        ) from error


def _named(found: Any) -> dict[str, Any]:
    if isinstance(found, Mapping | pd.Series):
        arrays = {str(name): _numbers(value, repr(name)) for name, value in found.items()}
    elif (bare := _numbers(found, "its result")).ndim > 1:
        raise CoughbookError(
            f"its result has the shape {bare.shape}. Give a dict, a number or a 1-D array; an "
            "image or a sequence of frames goes in a dict."
        )
    else:
        arrays = {f"{_BARE}_{n}": v for n, v in enumerate(bare)} if bare.ndim else {_BARE: bare}
    if not arrays:
        raise CoughbookError("its result is empty.")
    return {name: value if value.ndim else float(value) for name, value in arrays.items()}


def _numbers(value: Any, what: str) -> NDArray[Any]:
    array = np.array(value)  # a copy, as the function may fill one buffer again and again
    if array.dtype.kind not in "biuf":
        raise CoughbookError(f"{what} must hold real numbers, not {value!r:.60}.")
    if not np.isfinite(array).all():
        raise CoughbookError(f"{what} is not finite.")
    return array
