"""A table of recordings as text by column, from a text file, JSON or a workbook."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

from charset_normalizer import from_bytes

from coughbook.datasets.folders import ARCHIVE_SUFFIXES, AUDIO_SUFFIXES
from coughbook.datasets.manifests.json_records import JSON_SUFFIXES, json_rows
from coughbook.datasets.manifests.workbooks import Row, sheets
from coughbook.errors import CoughbookError, unknown

T = TypeVar("T")

RAW = "raw:"
MAX_ROWS = 1_000_000
_MAX_BYTES = 2**30
_HEADER_WITHIN = 100
_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "cp1252", "cp1251"]
_END = "\x1a"  # marks the end of the text, and is one of the invisible
_SOUND_FILE = re.compile(rf"(?i)\w({'|'.join(map(re.escape, AUDIO_SUFFIXES))})\b")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060\x1a"))


class NoHeaderError(CoughbookError):
    """A table without the columns that are required."""


@dataclass(frozen=True)
class Table:
    """Trimmed text by column. ``rows`` has each row's number in an editor, or its file's name."""

    path: Path
    columns: dict[str, list[str]]
    rows: Sequence[int | str]
    notes: tuple[str, ...] = ()

    def __getitem__(self, column: str) -> list[str]:
        """A column's cells; all blank if the table has no such column."""
        return self.columns.get(column) or [""] * len(self.rows)

    def parse(self, column: str, read: Callable[[str], T]) -> list[T]:
        """A column through ``read``, whose ValueError becomes a message with row and value."""
        known: dict[str, T] = {}
        for row, text in zip(self.rows, self[column], strict=True):
            if text not in known:
                try:
                    known[text] = read(text)
                except ValueError as error:
                    place = f"row {row}" if isinstance(row, int) else row
                    where = f"{self.path}, {place}: {column} {text[:200]!r}"
                    raise CoughbookError(f"{where} {error}") from None
        return [known[text] for text in self[column]]

    def raw(self) -> dict[str, list[str]]:
        """The columns as a corpus's listing carries them, for the options label and covariates."""
        return {RAW + name: texts for name, texts in self.columns.items()}


def key(text: str) -> str:
    """A header or a label without regard to case, spaces and punctuation between words."""
    words = unicodedata.normalize("NFKC", _trim(text)).casefold()
    return re.sub(r"(?<=\w)[\W_]+(?=\w)", "_", words).rstrip(":*.) ")


def read_table(
    path: Path,
    required: Sequence[str],
    *,
    aliases: Mapping[str, Sequence[str]] | None = None,
    encoding: str = "",
    sheet: str = "",
) -> Table:
    """The table whose header is the first row that has all the ``required`` columns.

    They may stand under their ``aliases``. Column names come back through `key`. Rows with nothing
    in any required column, such as units and totals, are dropped.
    """
    names = {other: name for name, others in (aliases or {}).items() for other in others}

    def is_header(cells: list[str]) -> bool:
        return set(required) <= {names.get(name, name) for name in map(key, cells)}

    raw, notes = table_bytes(path), []
    if is_workbook := raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        ways = sheets(path, raw)
        if sheet and sheet not in ways:
            raise unknown("sheet", sheet, ways)
        ways = {sheet: ways[sheet]} if sheet else ways
    else:
        text, encoding = decoded(path, raw, encoding)
        notes += [f"The table was read as {encoding}."] * (not encoding.lower().startswith("utf"))
        if path.suffix.lower() in JSON_SUFFIXES:
            ways = {"": json_rows(path, text, key, is_header)}
        else:
            ways = {separator: _text_rows(path, text, separator) for separator in ",;\t|"}
    found, top = {}, ""
    for way, rows in ways.items():
        for number, cells in islice(rows, _HEADER_WITHIN):
            top = top or _trim(",".join(cells)).strip(",")
            if is_header(cells):
                found[way] = chain([(number, cells)], rows)
                break
        if found and not is_workbook:
            break
    if len(found) > 1:
        raise CoughbookError(
            f"{path} has a table in each of the sheets {', '.join(found)}. Pick one with the "
            "option sheet."
        )
    if not found:
        wanted = " and ".join(
            f"{name!r}" + (f" (or {', '.join(others[:3])})" if others else "")
            for name, others in ((name, (aliases or {}).get(name)) for name in required)
        )
        begins = f"It begins {top[:120]!r}." if top else "It is empty."
        raise NoHeaderError(f"{path} has no header row with the columns {wanted}. {begins}")
    return _table(path, found.popitem()[1], required, names, notes, can_shift=not is_workbook)


def _trim(cell: str) -> str:
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    return unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()


def table_bytes(path: Path) -> bytes:
    """The file's content, unless it is an archive or too large."""
    try:
        if path.suffix.lower() in ARCHIVE_SUFFIXES:
            raise CoughbookError(
                f"{path} is an archive or is compressed. Unpack it, and give the folder or the "
                "manifest that comes out."
            )
        if path.stat().st_size > _MAX_BYTES:
            raise CoughbookError(f"{path} is over 1 GB, too large for a table of recordings.")
        return path.read_bytes()
    except OSError as error:
        raise CoughbookError(f"Cannot read {path}: {error.strerror}.") from error


def decoded(path: Path, raw: bytes, encoding: str = "") -> tuple[str, str]:
    """The text, and the name of its encoding. The library can rank valid UTF-8 second."""
    fits = from_bytes(raw, cp_isolation=[encoding] if encoding else _ENCODINGS, threshold=100)
    match = max(fits, key=lambda m: m.encoding == "utf_8" and m.multi_byte_usage > 0, default=None)
    if match is None:
        raise CoughbookError(
            f"{path} is not text in {encoding or 'UTF-8, UTF-16, cp1252 or cp1251'}. Save it as "
            "UTF-8, or name its encoding with the option encoding."
        )
    return str(match), match.encoding


def _text_rows(path: Path, text: str, separator: str) -> Iterator[Row]:
    """A quoted cell may have several lines, but not the rows that follow a stray quotation mark.

    Those name sound files, or follow a lone mark, or reach the end of the text.
    """
    lines = io.StringIO(re.sub(r"\r+\n?", "\n", f"{text}\n{_END}"))
    rows, number = csv.reader(lines, delimiter=separator, skipinitialspace=True), 1
    try:
        for cells in rows:
            for cell in cells if rows.line_num > number else ():
                is_lone = cell[:1] in ("\n", separator)
                has_rows = separator in cell and (is_lone or _SOUND_FILE.search(cell))
                if "\n" in cell and (has_rows or cell.endswith(_END)):
                    raise CoughbookError(f"{path}, row {number}: a quotation mark is not closed.")
            yield number, cells
            number = rows.line_num + 1
    except csv.Error:
        raise CoughbookError(
            f"{path}, row {number}: a cell is too long, over {csv.field_size_limit():,} characters."
        ) from None


def _table(
    path: Path,
    rows: Iterable[Row],
    required: Sequence[str],
    names: Mapping[str, str],
    notes: list[str],
    *,
    can_shift: bool,
) -> Table:
    """Where cells ``can_shift``, a row of another length than the header may be misread."""
    trimmed = ((number, [*map(_trim, cells)]) for number, cells in rows)
    (top, header), *body = islice((row for row in trimmed if any(row[1])), MAX_ROWS + 2)
    if len(body) > MAX_ROWS:
        raise CoughbookError(f"{path} has over {MAX_ROWS:,} rows, the most that is read. Split it.")
    keys, places = [key(cell) for cell in header], dict[str, int]()
    for place, name in enumerate(keys):
        name = name if names.get(name) in keys else names.get(name, name)  # its own name wins
        if name in places and name in names.values():
            raise CoughbookError(
                f"{path}, row {top}: both {header[places[name]]!r} and {header[place]!r} could be "
                f"the column {name!r}. Give that name to just one of them."
            )
        if name:
            places.setdefault(name, place)
    width, kept, short = max(places.values()) + 1, {}, []
    for number, cells in body:
        if can_shift and any(cells[width:]):
            raise CoughbookError(
                f"{path}, row {number}: {cells[width:]!r} lies beyond the last column. Put quotes "
                "around a value that holds the separator, or give the column a header."
            )
        whole = cells + [""] * (width - len(cells))
        is_header = whole[:width] == header[:width]  # as in files joined end to end
        if any(whole[places[name]].strip("`") for name in required) and not is_header:
            kept[number] = whole
            short += [number] * (can_shift and len(cells) < width)
    if not kept:
        raise CoughbookError(f"{path} has a header and no rows.")
    if short:
        notes.append(
            f"Row {short[0]} has fewer cells than the header (rows like it: {len(short):,}). Its "
            "last columns were taken as empty: check that no cell is missing in the middle."
        )
    columns = {name: [cells[place] for cells in kept.values()] for name, place in places.items()}
    return Table(path, columns, list(kept), tuple(notes))
