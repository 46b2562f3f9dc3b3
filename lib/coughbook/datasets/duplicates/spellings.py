"""Names of subjects and sites that differ only in how they were typed."""

import unicodedata
from collections import Counter
from collections.abc import Iterator

import pandas as pd

_SHOWN = 5


def unified(names: pd.Series) -> pd.Series:
    """Each name in its commonest spelling, whatever its letter case, its width or a ``.0``."""
    usual = {name: alike[0] for alike in _alike(names) for name in alike}
    return names.map(lambda name: usual.get(name, name)).astype(names.dtype) if usual else names


def notes(table: pd.DataFrame) -> Iterator[str]:
    """Sentences on the names that are taken as one."""
    for column in ("site", "subject"):
        if sets := _alike(table[column]):
            shown = "; ".join(" and ".join(map(repr, alike)) for alike in sets[:_SHOWN])
            more = f"; {len(sets) - _SHOWN:,} more like them" if len(sets) > _SHOWN else ""
            yield f"{column.title()}s that differ only in spelling were read as one: {shown}{more}."


def _alike(names: pd.Series) -> list[list[str]]:
    """The sets of two or more spellings of a name, each with its commonest first."""
    sets: dict[str, list[str]] = {}
    for name, _ in Counter(names.dropna()).most_common():
        plain = unicodedata.normalize("NFKC", name).casefold().removesuffix(".0")
        sets.setdefault(plain, []).append(name)
    return [alike for alike in sets.values() if len(alike) > 1]
