"""Noticing a column, or folders, that may name the people of a dataset that names nobody."""

import re
from collections.abc import Iterable

import pandas as pd

from coughbook.datasets.manifests.cells import LABELS, code

_ID_COLUMN = re.compile(r"(^|_)(\w{0,7}id|\w*ident\w*|mrn|code|name|no|nr|num|number)$")
_ID_VALUE = r"(?i)[a-z]+[-_ ]?\d+|0\d+|(?=.*\d)[\da-z-]{12,}"
_MEASURED = r"-?\d*[.,]\d+|\d{1,4}[-/.]\d\d?[-/.]\d{1,4}.*"
_FEW = 5
_MOST_EACH = 20


def groups_like_people(name: str, values: Iterable[str], labels: Iterable[float | None]) -> bool:
    """Whether ``values``, one for each file, repeat as the names of people would.

    They must form many groups or small ones. Then the column's ``name`` or the form of the values
    must be that of an id, or the files of a group must share their label more than by chance.
    """
    rows = pd.DataFrame({"value": list(values), "label": list(labels)}).dropna()
    filled = rows[rows["value"] != ""].astype({"label": float})
    groups = filled.groupby("value")["label"].agg(["size", "sum"])
    kinds, repeats = groups.index.to_series().astype("str"), len(filled) - len(groups)
    if not repeats or 2 * len(filled) < len(rows) or len(groups) < 2:
        return False
    if len(groups) < _FEW and len(filled) > _FEW * len(groups):  # categories, such as wards
        return False
    if kinds.map(code).isin(LABELS).all() or kinds.str.fullmatch(_MEASURED).any():
        return False
    has_codes = kinds.str.fullmatch(_ID_VALUE).all()
    if _ID_COLUMN.search(name) or (has_codes and len(filled) <= _MOST_EACH * len(groups)):
        return True
    share, pairs = filled["label"].mean(), (groups["size"] * (groups["size"] - 1) / 2).sum()
    by_chance = 2 * share * (1 - share) * pairs  # pairs within a group whose labels differ
    differing = (groups["sum"] * (groups["size"] - groups["sum"])).sum()
    return bool(4 * differing < by_chance and (by_chance >= 4 or 3 * repeats >= len(filled)))
