"""The one reader of tables: text, JSON, workbooks, Parquet and .npz."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import TextIO, TypeVar

from charset_normalizer import from_bytes

from coughbook.datasets.folders import ARCHIVE_SUFFIXES, AUDIO_SUFFIXES
from coughbook.datasets.manifests.arrays import ARRAY_SUFFIXES, read_arrays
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
_SEPARATORS = "\t;|, "  # the later ones are the likelier to stand within a cell
SOUND_FILE = re.compile(rf"(?i)\w({'|'.join(map(re.escape, AUDIO_SUFFIXES))})\b")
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
        """The columns as a listing carries them, beside those that were made of them."""
        return {RAW + name: texts for name, texts in self.columns.items()}


def key(text: str) -> str:
    """A header or a label without regard to case, spaces and punctuation between words."""
    words = unicodedata.normalize("NFKC", trim(text)).casefold()
    return re.sub(r"(?<=\w)[\W_]+(?=\w)", "_", words).rstrip(":*.) ")


@dataclass(frozen=True)
class Header:
    """How to know a header: it has all these ``names``, or ``others`` that stand for them."""

    names: Collection[str]
    described: str
    others: Mapping[str, str] = field(default_factory=dict)

    def fits(self, cells: list[str]) -> bool:
        """Whether these could be the names of the columns."""
        return set(self.names) <= {self.others.get(name, name) for name in map(key, cells)}

    def place(self, rows: list[list[str]]) -> int | None:
        """Which of a table's first rows it is."""
        return next((at for at, cells in enumerate(rows) if self.fits(cells)), None)


@dataclass(frozen=True)
class Found:
    """The ``header`` in row ``top``, and the ``rows`` below: each as wide, and not yet trimmed.

    ``notes`` are whole once the rows are read. A text has a ``separator``, and opens as ``lines``.
    """

    top: int
    header: list[str]
    rows: Iterator[Row]
    notes: list[str]
    separator: str
    lines: Callable[[], TextIO]


def read_table(
    path: Path,
    required: Sequence[str],
    *,
    aliases: Mapping[str, Sequence[str]] | None = None,
    also: str = "",
    encoding: str = "",
    sheet: str = "",
) -> Table:
    """The table whose header is the first row that has all the ``required`` columns.

    They may stand under their ``aliases``. Column names come back through `key`. Rows with nothing
    in those columns or in the column ``also``, such as units and totals, are dropped.
    """
    aliases = aliases or {}
    names = {other: name for name, others in aliases.items() for other in others}
    wanted = " and ".join(
        repr(name) + (f" (or {', '.join(aliases[name][:3])})" if aliases.get(name) else "")
        for name in required
    )
    sought = Header(required, f"with the columns {wanted}", names)
    found = find_table(path, sought, encoding, sheet)
    top, header, rows = found.top, found.header, found.rows
    keys, places = [key(cell) for cell in header], dict[str, int]()
    for place, name in enumerate(keys):
        name = name if names.get(name) in keys else names.get(name, name)  # its own name wins
        if name in places and name in names.values():
            raise CoughbookError(
                f"{path}, row {top}: both {header[places[name]]!r} and {header[place]!r} could be "
                f"the column {name!r}. Give that name to just one of them."
            )
        if name:
            places[f"{name}_{place + 1}" if name in places else name] = place
    telling = [places[name] for name in (*required, also) if name in places]
    kept = {n: cells for n, cells in rows if any(trim(cells[at]).strip("`") for at in telling)}
    if not kept:
        raise CoughbookError(f"{path} has a header and no rows.")
    columns = {name: [trim(cells[at]) for cells in kept.values()] for name, at in places.items()}
    return Table(path, columns, list(kept), tuple(found.notes))


def find_table(path: Path, header: Header, encoding: str = "", sheet: str = "") -> Found:
    """The table in a file, in whichever sheet or with whichever separator it has that header."""
    notes, found, first = list[str](), {}, ""
    ways, lines = _ways(path, header, encoding, sheet, notes)
    for way, rows in ways.items():
        filled = (row for row in rows if any(map(trim, row[1])))
        top = [(number, [*map(trim, cells)]) for number, cells in islice(filled, _HEADER_WITHIN)]
        first = first or "".join(",".join(cells).strip(",") for _, cells in top[:1])
        if (at := header.place([cells for _, cells in top])) is not None:
            found[way] = top[at], top[at + 1 :], filled
            if lines:
                break
    if len(found) > 1:
        raise CoughbookError(
            f"{path} has a table in each of the sheets {', '.join(found)}. Keep one or, in a "
            "manifest, pick one with the option sheet."
        )
    if not found:
        begins = f"It begins {first[:120]!r}." if first else "It is empty."
        raise NoHeaderError(f"{path} has no header row {header.described}. {begins}")
    way, ((number, names), top, rest) = found.popitem()
    names = names[: max(at for at, name in enumerate(names) if name) + 1]
    if lines and _has_row_names(names, [cells for _, cells in top], header):
        names = ["", *names]
    separator = way if lines else ""
    body = _body(path, names, chain(top, rest), separator, notes)
    return Found(number, names, body, notes, separator, lines or io.StringIO)


def _ways(
    path: Path, header: Header, encoding: str, sheet: str, notes: list[str]
) -> tuple[Mapping[str, Iterable[Row]], Callable[[], TextIO] | None]:
    """The file's rows by sheet or, with a function that opens its lines, by separator."""
    if path.suffix.lower() in ARRAY_SUFFIXES:
        table = read_arrays(path).convert_dtypes().astype("str").fillna("")
        return {"": enumerate([list(table), *table.to_numpy().tolist()])}, None
    raw = _table_bytes(path)
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        ways = sheets(path, raw)
        if sheet and sheet not in ways:
            raise unknown("sheet", sheet, ways)
        return {sheet: ways[sheet]} if sheet else ways, None
    text, encoding = decoded(path, raw, encoding)
    if not encoding.startswith("utf"):
        notes.append(f"The table was read as {encoding}.")
    if path.suffix.lower() in JSON_SUFFIXES:
        return {"": json_rows(path, text, key, header.fits)}, None
    if re.search(r"(?im)^@relation\s", text[:10_000]):
        raise CoughbookError(
            f"{path} is in the format ARFF, which is not read. Save it as CSV, with openSMILE's "
            "-csvoutput or Weka's CSVSaver."
        )

    def lines() -> TextIO:
        return io.TextIOWrapper(io.BytesIO(raw), encoding)

    return {mark: _text_rows(path, lines(), mark) for mark in _SEPARATORS}, lines


def _has_row_names(names: list[str], rows: list[list[str]], header: Header) -> bool:
    """Whether each row begins with a name or number that has no header, as R writes them."""
    firsts = {cells[0] for cells in rows}
    is_longer = all(len(cells) == len(names) + 1 for cells in rows)
    if not (is_longer and len(firsts) == len(rows) and any(cells[-1] for cells in rows)):
        return False
    return all(map(str.isdecimal, firsts)) or not header.fits(names)


def trim(cell: str) -> str:
    """A cell without the spaces around it, and without invisible characters."""
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    return unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()


def _table_bytes(path: Path) -> bytes:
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


def _text_rows(path: Path, text: TextIO, separator: str) -> Iterator[Row]:
    """A quoted cell may have several lines, but not the rows that follow a stray quotation mark.

    Those name sound files, or follow a lone mark, or reach the end of the text.
    """
    lines = chain((line.lstrip("\ufeff") for line in text), ["\n", _END])
    rows, number = csv.reader(lines, delimiter=separator, skipinitialspace=True), 1
    try:
        for cells in rows:
            for cell in cells if rows.line_num > number else ():
                is_lone = cell[:1] in ("\n", separator)
                has_rows = separator in cell and (is_lone or SOUND_FILE.search(cell))
                if "\n" in cell and (has_rows or cell.endswith(_END)):
                    raise CoughbookError(f"{path}, row {number}: a quotation mark is not closed.")
            yield number, cells
            number = rows.line_num + 1
    except csv.Error:
        raise CoughbookError(
            f"{path}, row {number}: a cell is too long, over {csv.field_size_limit():,} characters."
        ) from None


def _body(
    path: Path, header: list[str], rows: Iterable[Row], separator: str, notes: list[str]
) -> Iterator[Row]:
    """Where cells have a ``separator``, a row of another length than the header may be misread."""
    width, short = len(header), []
    for count, (number, cells) in enumerate(rows, 1):
        if count > MAX_ROWS:
            raise CoughbookError(
                f"{path} has over {MAX_ROWS:,} rows, the most that is read. Split it."
            )
        if separator and any(map(trim, cells[width:])):
            raise CoughbookError(
                f"{path}, row {number}: {cells[width:][:5]!r} lies beyond the last column. Put "
                "quotes around a value that holds the separator, or give the column a header."
            )
        if separator == " " and len(cells) < width:
            raise CoughbookError(
                f"{path}, row {number}: a cell is missing, and spaces do not show which. Write NA."
            )
        if separator and len(cells) < width:
            short.append(number)
        cells = cells[:width] + [""] * (width - len(cells))
        # Files that were joined end to end have the header again.
        if any(trim(cell) != name for cell, name in zip(cells, header, strict=True)):
            yield number, cells
    if short:
        notes.append(
            f"Row {short[0]} has fewer cells than the header (rows like it: {len(short):,}). Its "
            "last columns were taken as empty: check that no cell is missing in the middle."
        )
