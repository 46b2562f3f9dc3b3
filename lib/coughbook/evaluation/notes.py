"""Notes on fitted models as JSON. They may hold NumPy's numbers and arrays, and pandas's tables."""

import json
from typing import Any

import numpy as np
import pandas as pd


def as_json(notes: Any, *, lenient: bool = False) -> str:
    """The text. What is not data raises TypeError or, if ``lenient``, becomes null."""

    def plain(value: Any) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        if isinstance(value, np.ndarray):
            return {"__array__": value.tolist(), "dtype": value.dtype.str}
        if isinstance(value, pd.Series):
            return {"__series__": value.to_frame(0).to_dict("tight"), "name": value.name}
        if isinstance(value, pd.DataFrame):
            return {"__frame__": value.to_dict("tight")}
        if lenient:
            return None
        raise TypeError(type(value))

    return json.dumps(notes, default=plain, skipkeys=lenient, separators=(",", ":"))


def from_json(text: str | bytes) -> Any:
    """What `as_json` was given."""
    return json.loads(text, object_hook=_revived)


def _revived(entry: dict[str, Any]) -> Any:
    if "__array__" in entry:
        return np.array(entry["__array__"], entry["dtype"])
    if "__series__" in entry:
        return pd.DataFrame.from_dict(entry["__series__"], "tight")[0].rename(entry["name"])
    if "__frame__" in entry:
        return pd.DataFrame.from_dict(entry["__frame__"], "tight")
    return entry
