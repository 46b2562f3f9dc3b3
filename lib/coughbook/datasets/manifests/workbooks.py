"""The cells of an .xlsx workbook, as the text that a person sees in them."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import openpyxl
from openpyxl.utils import range_boundaries

from coughbook.errors import CoughbookError

Row = tuple[int, list[str]]
"""A row's number, and its cells."""


def sheets(path: Path, raw: bytes) -> dict[str, Iterator[Row]]:
    """The rows of each sheet, by its title."""
    with _reading(path), warnings.catch_warnings(action="ignore"):  # about styles, not read here
        shown, typed = (
            openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=computed)
            for computed in (True, False)
        )

    def rows(title: str) -> Iterator[Row]:
        with _reading(path):
            yield from _rows(shown[title], typed[title])

    return {sheet.title: rows(sheet.title) for sheet in shown.worksheets}


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except CoughbookError:
        raise
    except (BadZipFile, KeyError, OSError, SyntaxError, ValueError) as error:
        raise CoughbookError(
            f"{path} is not a readable .xlsx workbook. Save it as .xlsx or CSV, with no password."
        ) from error


def _rows(shown: Any, typed: Any) -> Iterator[Row]:
    """A cell that is merged down a column gives its value to each of those rows."""
    merges: dict[int, dict[int, int]] = {}  # by first row and column, the last row
    for span in re.findall(rb'mergeCell ref="(\w+:\w+)"', shown._get_source().read()):
        column, first, _, last = (end or 0 for end in range_boundaries(span.decode()))
        merges.setdefault(first, {})[column - 1] = last
    for sheet in (shown, typed):
        sheet.reset_dimensions()  # some programs misstate them
    running: dict[int, tuple[int, str]] = {}
    for number, pair in enumerate(zip(shown.rows, typed.rows, strict=True), 1):
        if cells := list(map(_as_shown, *pair)):
            cells += [""] * (max([*running, *merges.get(number, ()), 0]) + 1 - len(cells))
            running |= {at: (last, cells[at]) for at, last in merges.get(number, {}).items()}
            for at, (last, text) in running.items():
                cells[at] = text if number <= last else cells[at]
            yield number, cells


def _as_shown(cell: Any, source: Any) -> str:
    value = cell.value
    if value is None and source.data_type == "f" and cell.data_type != "str":
        raise CoughbookError(
            f"Row {source.row} has a formula with no saved result, {source.value!r}. Open the "
            "workbook in a spreadsheet program and save it again."
        )
    if isinstance(value, date):
        return value.isoformat()
    if type(value) in (int, float) and value == int(value):
        digits = len(cell.number_format) if set(cell.number_format) == {"0"} else 0
        return f"{int(value):0{digits}d}"  # 7 formatted as 000 is subject 007
    return "" if value is None else str(value)
