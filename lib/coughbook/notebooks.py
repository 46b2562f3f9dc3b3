"""Reading, editing and writing notebook files. Nothing here executes one."""

import json
import posixpath
import re
import warnings
from pathlib import Path
from typing import Any

import nbformat

from coughbook.cache import digest
from coughbook.errors import CoughbookError

Notebook = Any
"""nbformat's node: a dict whose keys are attributes too."""
Cell = Any

_SEAL = "coughbook_cells"
_RELATIVE_LINK = re.compile(r"(?<=\]\()(?![a-z]+:|[#/])[^)#\s]+")


def read_notebook(path: Path) -> Notebook:
    """The notebook in a file, or an error that names the file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of cells that it gives an id
            text = path.read_text(encoding="utf-8-sig")
            notebook = _from_script(text) if path.suffix == ".py" else nbformat.reader.reads(text)
            nbformat.validate(notebook)
    except OSError as error:
        raise CoughbookError(f"Cannot read {path}: {error.strerror}.") from error
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise CoughbookError(f"{path} is damaged: it is not a valid notebook.") from error
    return notebook


def _from_script(text: str) -> Notebook:
    import jupytext

    return jupytext.reads(text, "py")


def as_bytes(notebook: Notebook) -> bytes:
    """A notebook as Jupyter would save it."""
    return f"{nbformat.writes(notebook)}\n".encode(errors="replace")


def seal(notebook: Notebook) -> None:
    """Note in a notebook what its cells hold now, for `is_unedited`."""
    notebook.metadata[_SEAL] = _cells_digest(notebook)


def is_unedited(path: Path) -> bool:
    """Whether the file is a notebook whose cells are as they were when it was sealed."""
    try:
        notebook = read_notebook(path)
    except CoughbookError:
        return False
    return notebook.metadata.get(_SEAL) == _cells_digest(notebook)


def _cells_digest(notebook: Notebook) -> str:
    """Not that of the file, since git may change its line endings."""
    text = json.dumps(notebook.cells, sort_keys=True, ensure_ascii=False)
    return digest(text.encode(errors="replace"))


def has_tag(cell: Cell, tag: str) -> bool:
    """Whether a cell has this tag."""
    return tag in cell.metadata.get("tags", ())


def insert_note(notebook: Notebook, tag: str, markdown: str, *, after: str = "") -> None:
    """Add prose below the last cell with the tag ``after``, or else below the first cell."""
    places = [number for number, cell in enumerate(notebook.cells) if has_tag(cell, after)]
    note = nbformat.v4.new_markdown_cell(markdown, id=tag, metadata={"tags": [tag]})
    notebook.cells.insert(max(places, default=0) + 1, note)


def move_links(notebook: Notebook, old: str, new: str) -> None:
    """Keep the prose's links right when a notebook goes from one folder of the book to another."""

    def moved(link: re.Match[str]) -> str:
        return posixpath.relpath(f"/{old}/{link[0]}", f"/{new}")

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _RELATIVE_LINK.sub(moved, cell.source)
