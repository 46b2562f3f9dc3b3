"""What a user's study predicts, and which further columns it takes as covariates."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from coughbook.datasets.manifests import cells
from coughbook.datasets.manifests.reader import Table, key
from coughbook.datasets.recordings import SYMPTOM
from coughbook.errors import CoughbookError, unknown
from coughbook.settings import Settings, setting, split_list

REST = "rest"
AGE_GROUP = "age_group"
_DESCRIPTIVE = ("site", "date", "age", "sex", "sound", "corpus")
_MEASURED = ("duration", "sample_rate")
_TAKEN = (  # by the columns of a listing, of `Recordings` and of an audit
    *("group", "split", "start", "end", "reason", "filtered", "own_id", "once", "day"),
    *("bandwidth", "level", "contrast", "codec", "metadata", "background"),
    *("file", "audio", "sitting"),
)


@dataclass(frozen=True, kw_only=True)
class StudyOptions(Settings):
    """The options that a manifest, a folder and a corpus share."""

    label: str = setting("", "The column to predict.")
    positive: str = setting("", "The labels that mean positive.", many=True)
    negative: str = setting("", "The labels that mean negative, or rest for all others.", many=True)
    unlabelled: str = setting("", "Labels whose rows are left out.", many=True)
    covariates: str = setting("", "Further columns for the controls and the audit.", many=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        sides = [set(map(cells.code, split_list(side))) for side in (self.positive, self.negative)]
        if any(sides) and (not all(sides) or sides[0] & sides[1]):
            raise CoughbookError(
                "Give the options positive and negative together, with different values. "
                f"negative={REST} takes every other label."
            )


def column_named(name: str, aliases: Mapping[str, Sequence[str]]) -> str:
    """The name under which a table that was read with these ``aliases`` has a column."""
    return next((own for own, others in aliases.items() if key(name) in others), key(name))


def labels_of(table: Table, column: str, options: StudyOptions) -> list[int | None]:
    """Each row's label. Naming the positive and negative values turns the usual spellings off."""
    code: Callable[[str], str] = cells.code
    if column == "sex":  # so that female finds f
        code = lambda text: cells.sex(text) or ""  # noqa: E731
    given = options.positive, options.negative, options.unlabelled
    positive, negative, unlabelled = (list(map(code, split_list(each))) for each in given)
    named = dict.fromkeys(positive, 1) | dict.fromkeys(negative, 0)
    known = dict.fromkeys(cells.NO_VALUE) | (named or cells.LABELS) | dict.fromkeys(unlabelled)
    if negative == [REST]:  # a misspelt value would otherwise turn its recordings negative
        present = {code(text): text for text in set(table[column]) if text}
        for value in (each for each in (*positive, *unlabelled) if each not in present):
            raise unknown("label", value, sorted(present.values())[:20])
        known = dict.fromkeys(present, 0) | known

    def read(text: str) -> int | None:
        if code(text) not in known:
            raise ValueError(
                "is not a known label. Write positive or negative, or say what your values mean "
                "with the options positive, negative and unlabelled, as in positive=2,negative=1 "
                f"or positive=tb,negative={REST}."
            )
        return known[code(text)]

    return table.parse(column, read)


def with_study(
    listing: pd.DataFrame, table: Table, column: str, named: Iterable[str], options: StudyOptions
) -> pd.DataFrame:
    """The listing with the covariates ``named``, and with what its labels mean in ``attrs``.

    The label's ``column`` no longer describes a recording, or the controls would know the answer.
    """
    covariates = [AGE_GROUP] * (AGE_GROUP in listing)
    for name in named:
        if name in (column, "label", "path", "recording", "subject"):
            raise CoughbookError(f"The column {name} is a label or a name, and no covariate.")
        if name == "age" and AGE_GROUP in listing:
            covariates.append(AGE_GROUP)
        elif _describes(name) and name in listing and listing[name].notna().any():
            covariates.append(name)
        elif name in table.columns:
            is_ours = name in (*_TAKEN, *_MEASURED) or _describes(name)
            covariates.append(f"given_{name}" if is_ours else name)
            listing[covariates[-1]] = _values(table, name)
        elif name in _MEASURED:
            covariates.append(name)
        else:
            raise unknown("column for the option covariates", name, table.columns)
    if _describes(column):
        listing = listing.drop(columns=column, errors="ignore")
    meaning = {"column": options.label, "positive": options.positive, "negative": options.negative}
    listing.attrs["covariates"] = tuple(dict.fromkeys(covariates))
    listing.attrs["label_names"] = {part: text for part, text in meaning.items() if text}
    return listing


def covariates_in(listings: Iterable[pd.DataFrame]) -> tuple[str, ...]:
    """Those that any of these listings has."""
    return tuple(dict.fromkeys(c for each in listings for c in each.attrs.get("covariates", ())))


def studied(
    listing: pd.DataFrame, table: Table, aliases: Mapping[str, Sequence[str]], options: StudyOptions
) -> pd.DataFrame:
    """A corpus's listing under these options. ``table`` has its own columns, row for row.

    With other labels it is no longer that corpus, so no paper's verdict applies to it.
    """
    columns = {column_named(name, aliases): texts for name, texts in table.columns.items()}
    columns.setdefault("label", listing["label"].astype("str").fillna("").tolist())
    for name in filter(_describes, listing):
        columns[name] = listing[name].astype("str").fillna("").tolist()
    table = Table(table.path, columns, table.rows)

    def own(name: str) -> str:
        name = column_named(name, aliases)
        return SYMPTOM + name if SYMPTOM + name in columns else name

    column = own(options.label or "label")
    if column not in columns:
        raise unknown("column for the option label", options.label, columns)
    if column != "label" or options.positive:
        listing["label"] = labels_of(table, column, options)
        listing["corpus"] = listing["corpus"].where(listing["corpus"] == "synthetic")
    elif options.unlabelled:
        left_out = set(map(cells.code, split_list(options.unlabelled)))
        listing["label"] = listing["label"].mask([cells.code(t) in left_out for t in table[column]])
    return with_study(listing, table, column, map(own, split_list(options.covariates)), options)


def _describes(column: str) -> bool:
    return column in _DESCRIPTIVE or column.startswith(SYMPTOM)


def _values(table: Table, column: str) -> Any:
    """Numbers if most of its cells are, so that a slip is named; else words in lower case."""
    texts = pd.Series([text for text in set(table[column]) if key(text) not in cells.NOT_KNOWN])
    numbers = dict(zip(texts, cells.numbers_in(texts), strict=True))

    def read(text: str) -> float | None:
        if text in numbers and pd.isna(numbers[text]):
            raise ValueError("is not plainly a number. Write one, with no mark for thousands.")
        return numbers.get(text)

    known = pd.Series([text for text in table[column] if text in numbers])
    if len(known) and known.str.fullmatch(cells.NUMBER).mean() > 0.9:
        return pd.array(table.parse(column, read), "float64").to_numpy()
    return pd.array(
        [None if key(text) in cells.NO_VALUE else key(text) for text in table[column]], "str"
    )
