"""Reading one cell. A ValueError's text completes the sentence "row N: column 'value' ..."."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import date, datetime, timedelta
from functools import lru_cache

import pandas as pd
from dateutil import parser

from coughbook.datasets.manifests.reader import key

NO_VALUE = {"", "na", "n_a", "#n_a", "<na>", "nan", "nat", "null"}
NOT_KNOWN = NO_VALUE | {"none", "unknown", "missing", "-", "–", "—", "?"}
_YES_NO = dict.fromkeys(["1", "true", "t", "yes", "y"], 1) | dict.fromkeys(
    ["0", "false", "f", "no", "n"], 0
)
_COVID = ("covid", "covid19", "covid_19")
LABELS = (
    _YES_NO
    | dict.fromkeys(["positive", "pos", "+", *_COVID, *(f"{c}_positive" for c in _COVID)], 1)
    | dict.fromkeys(["negative", "neg", "healthy", *(f"{c}_negative" for c in _COVID)], 0)
    | dict.fromkeys([f"{no}_{c}" for no in ("no", "not", "non") for c in _COVID], 0)
)
"""The spellings of a label that need no option, after `key`."""

NUMBER = re.compile(r"[-+−]?[\d.,]*\d[.,]?([eE][-+]?\d+)?")
THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
"""A number whose comma may be a decimal one, or may mark thousands."""

_YEARS = re.compile(r"(?i)(?<=\d)\s*(years?( old)?|yrs?|y)\.?$")
_MOST_AGE_GROUPS = 20
_SEXES = dict.fromkeys(["m", "man"], "male") | dict.fromkeys(["f", "w", "woman"], "female")
_NUMERIC_DATE = re.compile(
    r"(?:[A-Za-z]+[.,]? )?(\d{1,4})([-/.]) ?(\d{1,2})\2 ?(\d{1,4})\.?(?:[T ,_].*)?"
)


@lru_cache(maxsize=2**17)  # ids are compared with each column in turn
def code(text: str) -> str:
    """`key`, with 1.0 and 1,0 as 1, and a sign such as ``-ve`` or ``(+)`` in words."""
    text = re.sub(r"^(-?\d+)[.,]0+$", r"\1", text)
    for sign, word in (("\\+", " positive"), ("[-−–]", " negative")):
        text = re.sub(rf"(?i)\(?{sign}ve\)?$|(?<=.)\(?{sign}\)?$", word, text)
    return key(text)


def flag(text: str) -> int | None:
    """Yes as 1 and no as 0."""
    if key(text) not in NOT_KNOWN and code(text) not in _YES_NO:
        raise ValueError("is neither yes nor no. Write one of those, or leave it empty.")
    return _YES_NO.get(code(text))


def number(text: str) -> float | None:
    """A number with a decimal point or a decimal comma."""
    if key(text) in NOT_KNOWN:
        return None
    try:
        return float(unicodedata.normalize("NFKC", text).replace(",", "."))
    except ValueError:
        raise ValueError("is not a number. Write one, or leave it empty.") from None


def numbers_in(column: pd.Series) -> pd.Series:
    """A column's numbers, with a decimal point or comma. NaN for any other cell.

    That includes 1,223 beside 659, unless another cell shows what the commas are.
    """
    if column.dtype.kind in "biuf":
        return column.astype(float)
    text = column.astype("str").str.replace("−", "-")
    values = pd.to_numeric(text.str.replace(",", "."), errors="coerce").astype(float)
    has_comma = text.str.contains(",", regex=False)
    if values.isna().any():  # two marks in one number, as in 1,223.5, show which is which
        for group, point in (",.", ".,"):
            fits = text.str.fullmatch(rf"-?[1-9]\d{{0,2}}([{group}]\d{{3}})+([{point}]\d+)?")
            if (fits & values.isna()).any():
                plain = text[fits].str.replace(group, "").str.replace(point, ".")
                return values.mask(fits, plain.astype(float))
    if all(map(THOUSANDS.fullmatch, text[has_comma])) and values[~has_comma].notna().any():
        return values.mask(has_comma)
    return values


def age(text: str) -> float | None:
    """An age in years."""
    years = number(_YEARS.sub("", text))
    if years is not None and not 0 <= years <= 125:
        raise ValueError("is not an age in years. Write one, or leave it empty.")
    return years


def are_age_groups(column: Iterable[str]) -> bool:
    """Whether these are a few bands or words, such as 30-39 or Child, and not years."""
    kinds = {text for text in column if key(text) not in NOT_KNOWN}
    texts = (unicodedata.normalize("NFKC", _YEARS.sub("", text)) for text in kinds)
    years = list(filter(NUMBER.fullmatch, texts))
    return 2 * len(years) < len(kinds) <= _MOST_AGE_GROUPS


def seconds(text: str) -> float | None:
    """A time within a file: a number, or a length of time such as ``0 days 00:00:01.5``."""
    if re.fullmatch(r"0 days|(0 days )?0?0:\d\d:\d\d(\.\d+)?", text):
        return pd.Timedelta(text) / pd.Timedelta(seconds=1)
    if (time := number(text)) is not None and not 0 <= time < float("inf"):
        raise ValueError("is not a time in seconds from the start of the file.")
    return time


def span(start: float | None, end: float | None) -> str:
    """What follows a file's name in the id of a part of it, such as ``@1-2.5``."""
    if start is None and end is None:
        return ""
    return f"@{start or 0:.12g}-" + ("" if end is None else f"{end:.12g}")


def sex(text: str) -> str | None:
    """``male``, ``female``, or whatever else is written, in lower case."""
    return None if key(text) in NOT_KNOWN else _SEXES.get(key(text), key(text))


def name(text: str) -> str | None:
    """A subject or a site, exactly as written."""
    if text.startswith("[") and text.endswith("]") and "," in text:
        raise ValueError("is a list. Give one value, and each recording a row of its own.")
    if re.fullmatch(r"#[A-Z/0]+[!?]|#N/A|\d[.,]\d+E\+\d+", text):
        raise ValueError("is what a spreadsheet leaves when it has lost the value. Restore it.")
    return text or None


def slug(text: str) -> str | None:
    """A sound or a corpus, as ``cough-heavy``."""
    return None if key(text) in NOT_KNOWN else key(text).replace("_", "-")


def date_reader(column: Iterable[str] = (), order: str = "") -> Callable[[str], date | None]:
    """Reads dates. ``order`` (dmy, mdy or ymd) settles those such as 01/02/2021.

    Without it, the other dates in ``column`` decide, if a day above 12 shows which comes first.
    """
    parts = [p for text in set(column) if (p := _NUMERIC_DATE.fullmatch(text)) and len(p[1]) <= 2]
    short = [p for p in parts if len(p[4]) <= 2]  # such as 21/03/04, which may begin with the year
    year_unclear = bool(short) and all(19 <= int(p[1]) <= 29 and int(p[3]) <= 12 for p in short)
    if not order and not year_unclear:
        shown = {
            "dmy" if int(p[1]) > 12 else "mdy" for p in parts if max(int(p[1]), int(p[3])) > 12
        }
        order = shown.pop() if len(shown) == 1 else ""

    def read(text: str) -> date | None:
        if key(text) in NOT_KNOWN:
            return None
        parts = _NUMERIC_DATE.fullmatch(text)
        by_order = parts is not None and len(parts[1]) <= 2
        if parts and by_order and not order and (year_unclear or int(parts[1]) != int(parts[3])):
            raise ValueError(
                "can be read in more than one order, and the column does not settle which. "
                "Write dates as 2021-03-04, or set the option date_order to dmy, mdy or ymd."
            )
        try:
            found = _from_numbers(parts, order or "dmy") if parts else _from_words(text, order)
        except (ValueError, OverflowError):
            found = None
        if found is None or not 1900 < found.year < 2200:
            within = f" in the order {order}" if by_order and order else ""
            raise ValueError(f"is not a date{within}. Write it as 2021-03-04, or leave it empty.")
        return found

    return read


def _from_numbers(parts: re.Match[str], order: str) -> date:
    numbers = int(parts[1]), int(parts[3]), int(parts[4])
    field = dict(zip("ymd" if len(parts[1]) == 4 else order, numbers, strict=True))
    return date(field["y"] + (2000 if field["y"] < 100 else 0), field["m"], field["d"])


def _from_words(text: str, order: str) -> date | None:
    if re.fullmatch(r"[34]\d{4}([.,]\d+)?", text):  # a spreadsheet's count of days
        return date(1899, 12, 30) + timedelta(int(text[:5]))
    if re.match(r"(19|20)\d{6}([T _]|$)", text):
        return date.fromisoformat(text[:8])
    if not re.search(r"(?i)jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", text):
        return None
    # The parser fills in what the text leaves out, so two defaults must give one answer.
    first, second = (
        parser.parse(
            text, default=datetime(year, month, month), ignoretz=True, yearfirst=order == "ymd"
        ).date()
        for year, month in ((2000, 1), (2004, 3))
    )
    return first if first == second else None
