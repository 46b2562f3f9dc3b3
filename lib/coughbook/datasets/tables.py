"""The one place that reads a table as people save it: any usual encoding, separator or sheet."""

import codecs
import csv
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress, islice
from pathlib import Path
from typing import TypeVar

from coughbook.datasets.archives import is_archive
from coughbook.datasets.json_tables import Nested, NotJsonError, Row, json_rows
from coughbook.datasets.workbooks import Workbook
from coughbook.errors import CoughbookError, unknown

T = TypeVar("T")

MAX_ROWS = 1_000_000
GUESSED_ENCODING = "cp1252"
_MAX_BYTES = 2**30
_HEADER_WITHIN = 100
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060\x1a"))


class NoHeaderError(CoughbookError):
    """A table without the columns that are required."""


@dataclass(frozen=True)
class Table:
    """Trimmed text by column. ``rows`` has each row's number as an editor shows it.

    ``encoding`` is empty for a workbook.
    """

    path: Path
    columns: dict[str, list[str]]
    rows: list[int]
    encoding: str
    notes: tuple[str, ...] = ()

    def __getitem__(self, column: str) -> list[str]:
        """A column's cells; all blank if the table has no such column."""
        return self.columns.get(column) or [""] * len(self.rows)

    def having(self, *columns: str) -> "Table":
        """Only the rows with something in one of these columns."""
        kept = [any(cells) for cells in zip(*(self[name] for name in columns), strict=True)]
        cells = {name: list(compress(column, kept)) for name, column in self.columns.items()}
        return replace(self, columns=cells, rows=list(compress(self.rows, kept)))

    def parse(self, column: str, read: Callable[[str], T]) -> list[T]:
        """A column through ``read``, whose ValueError becomes a message with row and value."""
        known: dict[str, T] = {}
        for row, text in zip(self.rows, self[column], strict=True):
            if text not in known:
                try:
                    known[text] = read(text)
                except ValueError as error:
                    where = f"{self.path}, row {row}: {column} {text[:200]!r}"
                    raise CoughbookError(f"{where} {error}") from None
        return [known[text] for text in self[column]]


def key(text: str) -> str:
    """A header or a label without regard to case, spaces and punctuation between words."""
    words = unicodedata.normalize("NFKC", text).casefold().strip()
    return re.sub(r"(?<=\w)[\W_]+(?=\w)", "_", words).rstrip(":*.) ")


def read_table(
    path: Path,
    required: Sequence[str],
    *,
    aliases: Mapping[str, Sequence[str]] | None = None,
    encoding: str = "",
    sheet: str = "",
) -> Table:
    """Read a text table, JSON or an .xlsx workbook, told apart by content.

    The header is the first row that has all the ``required`` columns, under their own names or
    their ``aliases``. Column names come back through `key`. Rows with nothing in any required
    column are dropped.
    """
    names = {other: name for name, others in (aliases or {}).items() for other in others}

    def is_header(cells: Sequence[str]) -> bool:
        found = (key(_trim(cell)) for cell in cells)
        return set(required) <= {names.get(each, each) for each in found}

    try:
        if is_archive(path):
            raise CoughbookError(
                f"{path} is an archive or is compressed. Unpack it, and give the folder or the "
                "manifest that comes out."
            )
        if path.stat().st_size > _MAX_BYTES:
            raise CoughbookError(f"{path} is over 1 GB, too large for a table of recordings.")
        raw = path.read_bytes()
    except OSError as error:
        raise CoughbookError(f"Cannot read {path}: {error.strerror}.") from error
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        (rows, top), encoding = _workbook_rows(path, raw, is_header, sheet), ""
    else:
        text, encoding = _decode(path, raw, encoding)
        known = {*required, *names, *names.values()}
        rows, top = _json_rows(path, text, is_header, known) or _text_rows(path, text, is_header)
    if not rows:
        wanted = " and ".join(
            f"{name!r}" + (f" (or {', '.join(aliases[name][:3])})" if aliases else "")
            for name in required
        )
        found = f"It begins {top[:120]!r}." if top else "It is empty."
        raise NoHeaderError(f"{path} has no header row with the columns {wanted}. {found}")
    table = _table(path, rows, names, encoding).having(*required)  # drops units and totals
    if not table.rows:
        raise CoughbookError(f"{path} has a header and no rows.")
    return table


def _trim(cell: str) -> str:
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    return unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()


def _decode(path: Path, raw: bytes, encoding: str) -> tuple[str, str]:
    marked = next((name for mark, name in _MARKS.items() if raw.startswith(mark)), "")
    if not (marked or encoding) and 4 * raw[:200].count(0) > len(raw[:200]):
        marked = "utf-16-be" if raw[:200:2].count(0) > raw[1:200:2].count(0) else "utf-16-le"
    for name in [marked or encoding] if marked or encoding else ["utf-8", GUESSED_ENCODING]:
        try:
            text = raw.decode(name)
        except LookupError:
            raise CoughbookError(f"Unknown encoding {name!r}. Try utf-8 or cp1252.") from None
        except UnicodeDecodeError as error:
            row = raw.count(b"\n", 0, error.start) + 1
            continue
        if name == GUESSED_ENCODING and not encoding and any(map(_is_utf8, raw.splitlines())):
            name = "UTF-8 like the other rows'"
            break
        return text, name
    raise CoughbookError(
        f"{path}, row {row}: this is not {name} text. Save the table as UTF-8, or name its "
        "encoding with the option encoding."
    )


def _is_utf8(line: bytes) -> bool:
    return not line.isascii() and "\ufffd" not in line.decode(errors="replace")


def _json_rows(
    path: Path, text: str, is_header: Callable[[Sequence[str]], bool], known: set[str]
) -> tuple[list[Row], str] | None:
    """As `_text_rows`, or None if the text is not JSON. A ``known`` column may hold no list."""
    bare = re.sub(r"\A\s*```\w*|```\s*\Z", "", re.sub(r"\r+\n|\r", "\n", text))
    if not re.match(r"[\s\ufeff]*[\[{]", bare):
        return None
    try:
        (_, header), *body = rows = json_rows(path, bare, is_header, lambda name: key(_trim(name)))
    except NotJsonError:
        if "json" not in path.suffix.lower() and _text_rows(path, text, is_header)[0]:
            return None  # a title in brackets
        raise
    if not is_header(header):
        return [], ",".join(header)
    for number, cells in body:
        for name, cell in zip(header, cells, strict=True):
            if isinstance(cell, Nested) and key(name) in known:
                raise CoughbookError(
                    f"{path}, row {number}: {name} {cell[:200]} is a list. Give one value, and "
                    "each recording a record of its own."
                )
    return _limited(path, rows), ""


def _text_rows(
    path: Path, text: str, is_header: Callable[[Sequence[str]], bool]
) -> tuple[list[Row], str]:
    """The rows from the header on, and the first line of text."""
    lines = re.sub(r"\r+\n|\r", "\n", text).split("\n")
    for start, line in enumerate(lines[:_HEADER_WITHIN]):
        for separator in ",;\t|":
            if is_header([cell.strip().strip('"') for cell in line.split(separator)]):
                return _limited(path, _split(path, lines, start, separator)), ""
    return [], next(filter(str.strip, lines), "")


def _split(path: Path, lines: list[str], start: int, separator: str) -> Iterator[Row]:
    # The csv module takes a space after a closing quote for an error.
    padding = re.compile(f'(?<=")[ \xa0]+(?={re.escape(separator)}|$)')
    text = (padding.sub("", line) + "\n" for line in islice(lines, start, None))
    rows = csv.reader(text, delimiter=separator, skipinitialspace=True, strict=True)
    number, width = start + 1, lines[start].rstrip(separator).count(separator)
    try:
        for cells in rows:
            # A cell may span lines, but lines as wide as the header are rows that it swallowed.
            if any(
                line.count(separator) >= width for line in lines[number : start + rows.line_num]
            ):
                raise csv.Error
            yield number, cells
            number = start + rows.line_num + 1
    except csv.Error:
        raise CoughbookError(
            f"{path}, row {number}: a quotation mark is not closed in {lines[number - 1][:120]!r}. "
            "Close it on that line, or remove it."
        ) from None


def _workbook_rows(
    path: Path, raw: bytes, is_header: Callable[[Sequence[str]], bool], sheet: str
) -> tuple[list[Row], str]:
    """The rows from the header on, from the one sheet that has it, and the first row of text."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about styles that we do not read
            book = Workbook(raw)
            titles = book.titles
            if sheet and sheet not in titles:
                raise unknown("sheet", sheet, titles)
            starts: dict[str, int] = {}
            top = ""
            for title in [sheet] if sheet else titles:
                for number, cells in islice(book.rows(title), _HEADER_WITHIN):
                    top = top or ",".join(cells).strip(",")
                    if is_header(cells):
                        starts.setdefault(title, number - 1)
            if len(starts) > 1:
                raise CoughbookError(
                    f"{path} has a table in each of the sheets {', '.join(starts)}. Pick one "
                    "with the option sheet."
                )
            for title, start in starts.items():
                return _limited(path, islice(book.rows(title), start, None)), ""
    except CoughbookError:
        raise
    except (zipfile.BadZipFile, KeyError, OSError, SyntaxError, ValueError) as error:
        raise CoughbookError(
            f"{path} is not a readable .xlsx workbook. Save it as .xlsx or CSV, with no password."
        ) from error
    return [], top


def _limited(path: Path, rows: Iterable[Row]) -> list[Row]:
    kept = list(islice((row for row in rows if _trim("".join(row[1])).strip("`")), MAX_ROWS + 2))
    if len(kept) > MAX_ROWS + 1:
        raise CoughbookError(f"{path} has over {MAX_ROWS:,} rows, the most that is read. Split it.")
    return kept


def _table(path: Path, rows: list[Row], names: Mapping[str, str], encoding: str) -> Table:
    header = [_trim(cell) for cell in rows[0][1]]
    keys = [key(cell) for cell in header]
    width = max(place for place, name in enumerate(keys) if name) + 1
    places: dict[str, int] = {}
    for place, name in enumerate(keys):
        name = name if names.get(name) in keys else names.get(name, name)  # its own name wins
        if name in places and name in names.values():
            raise CoughbookError(
                f"{path}, row {rows[0][0]}: both {header[places[name]]!r} and {header[place]!r} "
                f"could be the column {name!r}. Give that name to just one of them."
            )
        if name:
            places.setdefault(name, place)
    numbers, body = [], []
    for number, raw in rows[1:]:
        cells = [_trim(cell) for cell in raw]
        if encoding and any(cells[width:]):  # in a workbook, cells cannot shift
            raise CoughbookError(
                f"{path}, row {number}: {cells[width:]!r} lies beyond the last column. Put quotes "
                "around a value that holds the separator, or give the column a header."
            )
        if cells[:width] != header[:width]:  # files joined end to end repeat their header
            numbers.append(number)
            body.append(cells + [""] * (width - len(cells)))
    columns = {name: [cells[place] for cells in body] for name, place in places.items()}
    short = [number for number, raw in rows if encoding and len(raw) < width]
    notes = [
        f"Row {number} has fewer cells than the header (rows like it: {len(short):,}). Its last "
        "columns were taken as empty: check that no cell is missing in the middle."
        for number in short[:1]
    ]
    return Table(path, columns, numbers, encoding, tuple(notes))
