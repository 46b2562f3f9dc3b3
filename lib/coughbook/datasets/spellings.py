"""Names of subjects and sites that differ only in how they were typed."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator

import pandas as pd

_SHOWN = 5
_OUTCOMES = {"site": "were read as one", "subject": "stay on one side of every split"}


def unified(names: pd.Series) -> pd.Series:
    """Names that differ only in letter case or character width, in their commonest spelling."""
    usual = {name: alike[0] for alike in _alike(names, _plain) for name in alike}
    return names.map(lambda name: usual.get(name, name)).astype(names.dtype) if usual else names


def notes(table: pd.DataFrame) -> Iterator[str]:
    """Sentences on the names that are taken as one, and on those that may be a slip."""
    for column, outcome in _OUTCOMES.items():
        if sets := _alike(table[column], _plain):
            shown = "; ".join(" and ".join(map(repr, alike)) for alike in sets[:_SHOWN])
            more = f"; {len(sets) - _SHOWN:,} more like them" if len(sets) > _SHOWN else ""
            yield (
                f"{column.title()}s that differ only in letter case or character width {outcome}: "
                f"{shown}{more}."
            )
        numbers = _alike(unified(table[column]), lambda name: _plain(name).removesuffix(".0"))
        for one, other, *_ in numbers[:1]:
            yield f"{one!r} and {other!r} count as two {column}s. If they are one, mend it."


def _alike(names: pd.Series, form: Callable[[str], str]) -> list[list[str]]:
    """The sets of two or more spellings with the same ``form``, each with its commonest first."""
    sets: dict[str, list[str]] = {}
    for name, _ in Counter(names.dropna()).most_common():
        sets.setdefault(form(name), []).append(name)
    return [alike for alike in sets.values() if len(alike) > 1]


def _plain(name: str) -> str:
    """NFKC on the whole name would also make one of ``A²`` and ``A2``."""
    if name.isascii():
        return name.lower()
    usual_width = "".join(
        unicodedata.normalize("NFKC", letter)
        if unicodedata.decomposition(letter).startswith(("<wide>", "<narrow>"))
        else letter
        for letter in name
    )
    return unicodedata.normalize("NFC", usual_width.casefold())
