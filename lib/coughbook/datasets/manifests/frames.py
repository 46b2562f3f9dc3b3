"""A table of numbers, such as features or predictions, whose columns may have any names."""

import re
import warnings
from collections.abc import Collection
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from statistics import mode

import pandas as pd

from coughbook.datasets.manifests.arrays import ARRAY_SUFFIXES, read_arrays
from coughbook.datasets.manifests.cells import NUMBER, THOUSANDS
from coughbook.datasets.manifests.reader import SOUND_FILE, Found, Header, find_table, key, trim
from coughbook.datasets.manifests.workbooks import Row
from coughbook.errors import CoughbookError

_SEEN = 100  # rows that show the decimal mark
_GROUPED = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def read_frame(path: Path, naming: Collection[str]) -> pd.DataFrame:
    """The table, indexed by each row's number. Columns that are called like ``naming`` stay text.

    So may any other, for `numbers_in` to read.
    """
    if path.suffix.lower() in ARRAY_SUFFIXES:
        table = read_arrays(path)
        return table.set_axis(table.index + 1)
    found = find_table(path, _AboveNumbers(naming, "with rows of numbers below it"))
    names = [at for at, name in enumerate(found.header) if key(name) in naming]
    top = list(islice(found.rows, _SEEN))
    cells = [cell for _, row in top for cell in row if NUMBER.fullmatch(cell)]
    commas = sum(cell.count(",") == 1 and not THOUSANDS.fullmatch(cell) for cell in cells)
    has_commas = commas > sum("." in cell for cell in cells if not _GROUPED.fullmatch(cell))
    table = _cells(found, top, names, "," if has_commas else ".")
    for at in table.select_dtypes(exclude=["number", "bool"]):
        table[at] = table[at].astype("str").map(trim, "ignore").replace("", None)
        if has_commas and at not in names:
            for row, cell in table[at][table[at].str.fullmatch(_GROUPED)][:1].items():
                raise CoughbookError(
                    f"{path}, row {row}: the point in {cell!r} may mark thousands, as other cells "
                    "have a decimal comma. Write the numbers without marks for thousands."
                )
    is_spare = table.isna().all(axis="columns")
    for at in names:  # files that were joined end to end have the header again
        is_spare |= table[at] == found.header[at]
    return table[~is_spare].set_axis(found.header, axis="columns")


def _cells(found: Found, rows: list[Row], texts: list[int], decimal: str) -> pd.DataFrame:
    """pandas reads a regular text, twice as fast as row by row. The rows name any fault."""
    if found.separator and rows:
        first, lines = rows[0][0], found.lines()
        for _ in range(first - 1):
            lines.readline()
        with suppress(ValueError, pd.errors.ParserWarning), warnings.catch_warnings():
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)
            warnings.simplefilter("error", pd.errors.ParserWarning)  # cells would be lost
            table = pd.read_csv(
                lines,
                sep=found.separator,
                decimal=decimal,
                names=range(len(found.header)),
                index_col=False,
                dtype=dict.fromkeys(texts, "str"),
                keep_default_na=False,
                na_values=[""],
                skipinitialspace=True,
                skip_blank_lines=False,
            )
            return table.set_axis(table.index + first)
    cells = dict(chain(rows, found.rows))
    return pd.DataFrame(cells.values(), list(cells), range(len(found.header)))


class _AboveNumbers(Header):
    """The first row that is about as wide as the rows with numbers, which a title is not."""

    def fits(self, cells: list[str]) -> bool:
        return any(key(cell) in self.names for cell in cells)

    def place(self, rows: list[list[str]]) -> int | None:
        widths = [sum(map(bool, cells)) for cells in rows]
        has_number = [any(map(NUMBER.fullmatch, cells)) for cells in rows]
        usual = mode([width for width, has in zip(widths, has_number, strict=True) if has] or [0])
        # pandas and R give no header to the column that names the rows.
        wide = [at for at, width in enumerate(widths[:-1]) if width >= usual - has_number[at + 1]]
        if usual < 2 or not wide:
            return None
        at = next((at for at in wide if self.fits(rows[at])), wide[0])
        return None if any(map(SOUND_FILE.search, rows[at])) else at
