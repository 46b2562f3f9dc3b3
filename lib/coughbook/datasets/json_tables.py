"""JSON and JSON Lines as rows of text, in the shapes that scripts and pandas write."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from coughbook.datasets.splits import is_split
from coughbook.errors import CoughbookError

Row = tuple[int, Sequence[str]]

_BETWEEN = re.compile(r"[\s,\x1e\ufeff]*")


class NotJsonError(CoughbookError):
    """Text that does not parse as JSON."""


class Nested(str):
    """The text of a cell that holds a list, where a table has one value."""


def json_rows(
    path: Path, text: str, is_header: Callable[[Sequence[str]], bool], key: Callable[[str], str]
) -> list[Row]:
    """A header, as row 0, and then each record, numbered by its line in JSON Lines.

    Fields with the same ``key`` are one column. The field ``b`` of an object ``a`` is ``a.b``.
    """
    header: dict[str, str] = {}
    body: list[tuple[int, dict[str, str]]] = []
    try:
        for number, record in _numbered(path, list(_documents(path, text)), is_header):
            if not isinstance(record, dict | None):
                raise CoughbookError(
                    f"{path}, row {number}: {_cell(record)[:120]!r} is not a record. Write each "
                    'as {"path": "a.wav", "label": "positive"}.'
                )
            cells: dict[str, str] = {}
            for name, cell in _fields(record or {}):
                header.setdefault(column := key(name), name)
                if cells.setdefault(column, cell) != cell:
                    raise _twice(f"{path}, row {number}", name)
            body.append((number, cells))
    except RecursionError:
        raise NotJsonError(f"{path} is nested too deeply to be a table.") from None
    rows = [(number, [cells.get(name, "") for name in header]) for number, cells in body]
    return [(0, list(header.values())), *rows]


def _twice(where: str, name: str) -> CoughbookError:
    return CoughbookError(f"{where}: the field {name!r} is given twice, with different values.")


def _documents(path: Path, text: str) -> Iterator[tuple[int, Any]]:
    """Each JSON value in the text, with the line that it begins on."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, value in pairs:
            if name in found and _cell(found[name]) != _cell(value):
                raise _twice(str(path), name)
            found[name] = value
        return found

    decoder = json.JSONDecoder(
        parse_int=Decimal, parse_float=Decimal, object_pairs_hook=unique, strict=False
    )
    line, start, end = 1, 0, 0
    while (gap := _BETWEEN.match(text, end)) and gap.end() < len(text):
        line, start = line + text.count("\n", start, gap.end()), gap.end()
        try:
            value, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            near = text[max(0, error.pos - 40) : error.pos + 20].strip()
            raise NotJsonError(
                f"{path} is not valid JSON at line {error.lineno}, column {error.colno}, near "
                f"{near!r}: {error.msg}."
            ) from None
        yield line, value


def _numbered(
    path: Path, documents: list[tuple[int, Any]], is_header: Callable[[Sequence[str]], bool]
) -> list[tuple[int, Any]]:
    values = [value for _, value in documents]
    if len(values) == 1:
        return list(enumerate(_records(path, values[0], is_header), 1))
    if values and all(_holds(value, dict) for value in values):  # files joined end to end
        return list(enumerate((record for value in values for record in value), 1))
    if _holds(values, list):
        return list(enumerate(_records(path, values, is_header), 1))
    return documents


def _holds(value: Any, kind: type) -> bool:
    """Whether ``value`` is a list that begins with one of this kind."""
    return isinstance(value, list) and bool(value) and isinstance(value[0], kind)


def _records(path: Path, value: Any, is_header: Callable[[Sequence[str]], bool]) -> list[Any]:
    """The records in one JSON value."""
    if _holds(value, list):
        return _under(path, value[0], value[1:])
    if not isinstance(value, dict):
        return value if isinstance(value, list) else [value]
    if is_header(list(value)):
        if all(isinstance(each, list) for each in value.values()):  # a list for each column
            if len(set(map(len, value.values()))) > 1:
                raise CoughbookError(f"{path} has columns of different lengths.")
            return _under(path, list(value), list(map(list, zip(*value.values(), strict=True))))
        if all(isinstance(each, dict) for each in value.values()):  # the same, by row name
            names = dict.fromkeys(row for column in value.values() for row in column)
            return [{name: column.get(row) for name, column in value.items()} for row in names]
        return [value]
    if _holds(value.get("data"), list) and isinstance(value.get("columns"), list):
        return _under(path, value["columns"], value["data"])
    lists = {name: each for name, each in value.items() if _holds(each, dict)}
    tables = {
        name: records
        for name, records in lists.items()
        if is_split(name)
        or any(isinstance(r, dict) and is_header([*dict(_fields(r))]) for r in records)
    }
    if len(tables) > 1:
        if not all(map(is_split, tables)):
            raise CoughbookError(
                f"{path} has a list of records under each of {', '.join(map(repr, tables))}. "
                "Keep one, or join them."
            )
        return [
            {"split": name} | record if isinstance(record, dict) else record
            for name, records in tables.items()
            for record in records
        ]
    if tables or lists:
        return next(iter((tables or lists).values()))
    return list(value.values()) if all(isinstance(v, dict) for v in value.values()) else [value]


def _under(path: Path, header: list[Any], rows: list[Any]) -> list[dict[str, Any]]:
    """Records from rows that are lists."""
    names = list(map(_cell, header))
    if len(set(names)) < len(names):
        raise _twice(str(path), max(names, key=names.count))
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list) or len(row) != len(names):
            raise CoughbookError(f"{path}, row {number}: it needs a value for each of {names}.")
    return [dict(zip(names, row, strict=True)) for row in rows]


def _fields(record: dict[str, Any], above: str = "") -> Iterator[tuple[str, str]]:
    for name, value in record.items():
        if isinstance(value, dict):
            yield from _fields(value, f"{above}{name}.")
        else:
            yield _cell(above + name), _cell(value)


def _cell(value: Any) -> str:
    if value is None or isinstance(value, float):  # the only floats are NaN and Infinity
        return "" if value is None or value != value else str(value)
    if isinstance(value, Decimal):  # 7.0 is 7, as pandas writes a column with gaps
        is_whole = value.adjusted() < 100 and value == value.to_integral_value()
        return str(int(value) if is_whole else value)
    if isinstance(value, list):
        return Nested(f"[{', '.join(map(_cell, value))}]") if value else ""
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return text.encode(errors="backslashreplace").decode()
