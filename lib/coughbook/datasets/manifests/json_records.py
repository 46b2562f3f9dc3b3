"""JSON and JSON Lines as rows of text, in the shapes that scripts and pandas write."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook.datasets.manifests.given_split import part_named
from coughbook.datasets.manifests.workbooks import Row
from coughbook.errors import CoughbookError

IsHeader = Callable[[list[str]], bool]

JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
# Numbers stay as they were written, but 7.0 is 7, as pandas writes a column with gaps.
_DECODER = json.JSONDecoder(
    parse_int=str, parse_float=lambda text: text.removesuffix(".0"), parse_constant=lambda _: None
)


def json_rows(
    path: Path, text: str, key: Callable[[str], str], is_header: IsHeader
) -> Iterator[Row]:
    """A header, as row 0, and each record. The field ``b`` of an object ``a`` is ``a.b``."""
    try:
        records = _records(_parsed(text), is_header)
        if not all(isinstance(record, dict) for record in records):
            raise ValueError('each record must be like {"path": "a.wav", "label": "positive"}')
        flat = pd.json_normalize(records).astype(object).rename(columns=lambda name: key(str(name)))
    except (ValueError, RecursionError) as error:
        raise CoughbookError(f"{path} is not a table in JSON: {error}.") from None
    table = flat.T.groupby(level=0, sort=False).first().T  # one column for Path and path
    yield 0, list(table)
    yield from enumerate(table.fillna("").map(str).to_numpy().tolist(), 1)


def _parsed(text: str) -> Any:
    try:
        return _DECODER.decode(text)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
    return [_DECODER.decode(line) for line in text.split("\n") if line.strip()]


def _records(value: Any, is_header: IsHeader) -> Any:
    """The list of records in a JSON value."""
    if not isinstance(value, dict):
        return value if isinstance(value, list) else [value]
    if {"columns", "data"} <= value.keys():
        return [dict(zip(value["columns"], row, strict=True)) for row in value["data"]]
    lists = {
        name: each
        for name, each in value.items()
        if isinstance(each, list) and each and all(isinstance(item, dict) for item in each)
    }
    if parts := [name for name in lists if part_named(name)]:
        return [{"split": name} | record for name in parts for record in lists[name]]
    tables = [name for name, each in lists.items() if is_header(list(pd.json_normalize(each)))]
    if len(tables) > 1:
        raise ValueError(f"it has records under each of {', '.join(map(repr, tables))}")
    if lists:
        return lists[next(iter(tables or lists))]
    if not all(isinstance(each, dict | list) for each in value.values()):
        return [value]
    if not is_header(list(value)):  # a record under each row's name
        return list(value.values())
    return pd.DataFrame(value, dtype=object).to_dict("records")
