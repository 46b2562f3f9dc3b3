"""Tables whose columns have types: Parquet, and NumPy's .npz."""

from pathlib import Path
from zipfile import BadZipFile

import numpy as np
import pandas as pd

from coughbook.errors import CoughbookError

ARRAY_SUFFIXES = (".parquet", ".pq", ".npz", ".npy")


def read_arrays(path: Path) -> pd.DataFrame:
    """The file's columns. One with several numbers in each row has an array in each cell."""
    if path.suffix.lower() in (".npz", ".npy"):
        return _from_numpy(path)
    # Not pyarrow: once that is installed, pandas keeps all text in it, with other rules.
    import polars

    try:
        with path.open("rb") as file:
            table = polars.read_parquet(file)
    except (OSError, polars.exceptions.PolarsError) as error:
        raise CoughbookError(f"Cannot read {path} as Parquet: {error}") from error
    return pd.DataFrame({column.name: _cells(column.to_numpy()) for column in table})


def _from_numpy(path: Path) -> pd.DataFrame:
    try:
        with path.open("rb") as file, np.lib.npyio.NpzFile(file) as arrays:  # never unpickles
            return pd.DataFrame({name: _cells(each) for name, each in arrays.items() if each.ndim})
    except (OSError, ValueError, BadZipFile) as error:
        raise CoughbookError(
            f"Cannot read {path} as named arrays with a row for each recording: {error}. Save "
            "them as in np.savez(file, recording=np.array(names, str), X=X)."
        ) from error


def _cells(array: np.ndarray) -> pd.Series:
    if array.dtype.kind == "S":
        array = np.char.decode(array)
    return pd.Series(list(array) if array.ndim > 1 else array)
