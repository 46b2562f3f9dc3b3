"""Noticing the columns that name people, or that show two names to be one person."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from coughbook.datasets.duplicates.groups import linked_groups
from coughbook.datasets.manifests.cells import LABELS, NOT_KNOWN, code

PEOPLE = ("subject", "patient", "participant", "person", "speaker", "user")
_OF_PEOPLE = re.compile("|".join([*PEOPLE, "mrn", "national", "passport"]))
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


def is_other_id(name: str, values: Sequence[str], subjects: pd.Series, labels: pd.Series) -> bool:
    """Whether a column holds other rows' subjects, or a person's id that several subjects share."""
    rows = pd.DataFrame({"own": _ids(subjects.fillna("")), "other": _ids(values), "label": labels})
    rows = rows.dropna(subset="own").drop_duplicates(["own", "other"])
    given = rows[rows["other"].notna() & (rows["own"] != rows["other"])]
    if _OF_PEOPLE.search(name) and groups_like_people(name, given["other"], given["label"]):
        return True
    links = given[given["other"].isin(rows["own"])]
    if links.empty or 3 * given["other"].nunique() < len(given):  # categories, such as visits
        return False
    if not links["other"].str.fullmatch(r"\d+|.").all():
        return True
    # An age or a count can be a subject's number by chance, so a number needs more.
    pairs = set(zip(links["own"], links["other"], strict=True))
    is_mutual = 2 * sum((other, own) in pairs for own, other in pairs) > len(given)
    is_sparse_id = bool(_ID_COLUMN.search(name)) and 10 * len(given) < 9 * len(rows)
    is_long = links["other"].str.len().min() > 3
    return is_mutual or (2 * len(links) > len(given) and (is_sparse_id or is_long))


def united(subjects: pd.Series, others: Sequence[Sequence[str]]) -> pd.Series:
    """Each subject under the first of the names that the columns ``others`` link it with."""
    if not others:
        return subjects
    ids = pd.concat(map(_ids, [subjects.fillna(""), *others]), ignore_index=True)
    rows = pd.Series(np.tile(np.arange(len(subjects)), len(others) + 1))
    people = linked_groups(ids.fillna("row " + rows.astype("str")), rows)[: len(subjects)]
    return subjects.groupby(people).transform("first")


def _ids(texts: Iterable[str]) -> pd.Series:
    codes = pd.Series(list(map(code, texts)), dtype="str")
    return codes.mask(codes.isin(NOT_KNOWN))
