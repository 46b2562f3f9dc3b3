"""Which columns in a table of features are no measurements of the sound."""

import re
from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist

from coughbook.datasets import Recordings
from coughbook.datasets.manifests.cells import numbers_in
from coughbook.datasets.manifests.columns import ALIASES
from coughbook.datasets.manifests.reader import key

_NAMES = {"", "split", "repeat", "fold", "index", "start", "end", "frametime", "frameindex"}
_NAMES |= {other for name, others in ALIASES.items() for other in (name, *others)}
_CODE = re.compile(r"(^|_)(id|code)$")
_OURS = ["path", "file", "group", "audio", "duration", "sample_rate"]
_ORDERED = 10  # rows; so many measurements are in order once in two million times
_COMPARED = 500  # rows; enough to know a copy of a column


def leftovers(X: pd.DataFrame, sample: Recordings) -> list[str]:
    """The columns that number the rows or the people, or that the manifest also has."""
    whole = [name for name, values in X.items() if _is_whole(values)]
    own = {*_NAMES, key(sample.label_names.get("column", "label"))}
    found = {name for name in X if key(name) in own or name.startswith("Unnamed: ")}
    found |= {name for name in whole if _CODE.search(key(name)) or _is_numbering(X[name], sample)}
    if len(X) >= _ORDERED:  # a time stamp follows the rows as a row number does
        steps = np.sign(np.diff(X.to_numpy(), axis=0))
        found.update(X.columns[abs(steps.sum(axis=0)) == len(steps)])
    listed = sample.listed.reindex(sample.table.index)
    if all(key(name) in listed for name in X if name not in found):
        # One table is both the manifest and the features, so only its codes and counts can go.
        listed = listed.drop(
            columns=[key(name) for name in X if name not in whole], errors="ignore"
        )
    known = sample.table.drop(columns=_OURS, errors="ignore").dropna(axis="columns", how="all")
    found |= {name for name in X if key(name) in known or key(name) in listed}
    numbers, people = X.to_numpy(), sample.table["subject"].nunique()
    for _, column in (*known.items(), *listed.items()):
        found.update(X.columns[_restates(numbers, column, people)])
    return [name for name in X if name in found]


def gives_label(values: pd.Series, labels: Any) -> bool:
    """Whether whole numbers part the labels at one threshold, or each of a few has one label."""
    if not _is_whole(values):
        return False
    first, second = values[labels == 0], values[labels == 1]
    is_code = 4 * values.nunique() <= len(values) and not first.isin(second).any()
    return bool(is_code or first.max() < second.min() or second.max() < first.min())


def _is_whole(values: pd.Series) -> bool:
    numbers = values.to_numpy()
    return bool((np.isfinite(numbers) & (numbers == numbers.round())).all())


def _is_numbering(values: pd.Series, sample: Recordings) -> bool:
    """Whether no number comes twice, but for one person, where a measurement would repeat."""
    pairs = pd.DataFrame({"person": sample.table["subject"], "number": values}).drop_duplicates()
    numbers = pairs["number"]
    count, room = len(numbers), numbers.max() - numbers.min() + 1
    if not numbers.is_unique:
        return False
    # Measurements all differ with a chance of about exp(-count² / (2 room)): the birthday problem.
    is_dense = count == room or count**2 > 16 * room
    return bool(is_dense or numbers.is_monotonic_increasing or numbers.is_monotonic_decreasing)


def _restates(X: np.ndarray, column: pd.Series, people: int) -> np.ndarray:
    """Which columns of ``X`` are this one again: copied, rescaled, or as codes for its values."""
    kinds = pd.factorize(column, use_na_sentinel=False)[0]
    firsts = np.unique(kinds, return_index=True)[1]
    if 4 * len(firsts) <= people:
        return (X[firsts][kinds] == X).all(axis=0) & (X[0] != X).any(axis=0)
    numbers = numbers_in(column).to_numpy()
    rows = np.flatnonzero(np.isfinite(numbers))[:_COMPARED]
    if len(set(numbers[rows])) < 2 or len(rows) < min(10, len(X)):
        return np.zeros(X.shape[1], bool)
    return np.abs(1 - cdist([numbers[rows]], X[rows].T, "correlation")[0]) > 1 - 1e-5
