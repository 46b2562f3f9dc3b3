"""Executing a chapter's notebook with papermill."""

import json
import re
import sys
import tempfile
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from textwrap import indent
from typing import Any

import papermill
from nbclient.exceptions import DeadKernelError
from papermill.translators import PythonTranslator

from coughbook import papers
from coughbook.audio import UnusableAudioError
from coughbook.building.kernels import Kernels, with_kernels
from coughbook.chapter.results import FORMAT, RESULT_FILES, results_in
from coughbook.errors import CoughbookError, StepFailedError
from coughbook.files import book_sources, check_writable, data_root, write_whole
from coughbook.notebooks import Notebook, as_bytes, has_tag, is_unedited, read_notebook, seal
from coughbook.outputs import Output, files_in
from coughbook.privacy import shown_parameters, withhold
from coughbook.progress import counter

_EXPLAINED = {
    CoughbookError.__name__: CoughbookError,
    UnusableAudioError.__name__: CoughbookError,
    StepFailedError.__name__: StepFailedError,
}
"""Errors whose message says it all, and what each becomes outside the kernel."""
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_FRAME = re.compile(r"(?:File (?:[^\n]*[\\/])?|(?=Cell In))(?=[^\n]*(?::|line )\d)")
_NO_MESSAGE = "its message was printed in the terminal, since it may name a recording"


def run_chapter(
    chapter: str, parameters: Mapping[str, Any], out: Path, *, failures: Path | None = None
) -> Path:
    """Check the parameters, execute the chapter, and return its notebook in ``out``.

    ``chapter`` is its name, or the path of an edited copy, as ``.ipynb`` or ``.py``. The
    notebook and the results arrive together, or not at all. A notebook that fails is kept in
    ``failures``, or else in ``out``.
    """
    if "out_dir" in parameters:
        raise CoughbookError("Give the output folder with --out, not as the parameter out_dir.")
    edited = None
    if Path(chapter).suffix in (".ipynb", ".py"):
        chapter, edited = _edited(Path(chapter))
    checked = papers.get(chapter, **parameters).parameters
    data_root(checked.data_dir)
    check_chapter(out, chapter)
    check_writable(out)
    given = {name: getattr(checked, name) for name in parameters}
    source = book_sources() / "notebooks" / f"{chapter}.ipynb"
    with tempfile.TemporaryDirectory(prefix="coughbook-") as scratch:
        made = Path(scratch, "made")
        if edited:
            source = Path(scratch, source.name)
            source.write_bytes(as_bytes(edited))
        execute(source, given | {"out_dir": str(made)}, made, failures=failures or out)
        if edited and not (made / "run.json").exists():
            raise CoughbookError("The notebook wrote no results. End it with report.closing(run).")
        with placing_chapter(made, out, chapter):
            return out / source.name


def _edited(path: Path) -> tuple[str, Notebook]:
    """The chapter that a user's notebook is a copy of, and that notebook."""
    notebook = read_notebook(path)
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    found = [name for name in papers.CHAPTERS if f"coughbook.papers.{name} import" in code]
    if len(found) != 1 or not any(has_tag(cell, "parameters") for cell in notebook.cells):
        raise CoughbookError(
            f"{path} is not a copy of one chapter: it must import from coughbook.papers.CHAPTER, "
            "and have a cell tagged parameters. Run any other notebook with papermill."
        )
    return found[0], notebook


def check_chapter(out: Path, chapter: str) -> None:
    """Stop unless the chapter's notebook and results may be written to ``out``."""
    names = [*RESULT_FILES, f"{chapter}.ipynb"]
    results_in(out, chapter, names).claim(names)


def placing_chapter(made: Path, out: Path, chapter: str) -> AbstractContextManager[None]:
    """Copy the notebook and results in ``made`` to ``out``, once the block has ended well."""
    files = files_in(made)
    record = {"format": FORMAT, "chapter": chapter} | json.loads(files.pop("run.json", b"{}"))
    return results_in(out, chapter, files).writing(files, record)


def check_failure(folder: Path, name: str) -> Path:
    """Where the notebook ``name`` is kept if it fails. Only an unedited failure may lie there."""
    file = f"{name}.failed.ipynb"
    Output(folder, file, "a failed notebook", lambda _: is_unedited(folder / file)).claim()
    return folder / file


def execute(source: Path, parameters: Mapping[str, Any], out: Path, *, failures: Path) -> Path:
    """`execute_with`, for one notebook in a kernel of its own."""
    return with_kernels([partial(execute_with, source, parameters, out, failures)])[0]


def execute_with(
    source: Path,
    parameters: Mapping[str, Any],
    out: Path,
    failures: Path,
    kernels: Kernels,
    *,
    fresh: bool = True,
) -> Path:
    """Execute a notebook into the scratch folder ``out``, as one of the jobs of `with_kernels`.

    One that fails is kept in ``failures``. Unless ``fresh``, it shares its kernel.
    """
    executed, failed = out / source.name, check_failure(failures, source.stem)
    sys.stderr.write(f"Running {source.stem}\n")
    cells = len(json.loads(source.read_bytes())["cells"]) + bool(parameters)  # papermill adds one
    begin = counter(f"{source.stem}: cell", cells)
    with (
        tempfile.TemporaryDirectory(dir=kernels.folder) as scratch,
        nullcontext() if fresh else kernels.kept() as kernel,
    ):
        draft = Path(scratch) / source.name
        try:
            papermill.execute_notebook(
                literal(source),
                literal(draft),
                dict(parameters),
                kernel_name="python3",
                progress_bar=False,
                on_cell_start=lambda cell, cell_index: begin(cell_index + 1),
                km=kernel,
                config=kernels.config(Path(scratch)),
            )
        except (papermill.PapermillExecutionError, DeadKernelError) as error:
            if kernels.stopping.is_set():
                raise
            if not isinstance(error, DeadKernelError) and error.ename in _EXPLAINED:
                raise _EXPLAINED[error.ename](f"{source.stem}: {error.evalue}") from error
            write_whole(failures, {failed.name: _shareable(draft, parameters)})
            raise StepFailedError(
                f"{source.stem} {_failure(error, draft)}\nSee {failed}."
            ) from error
        except OSError as error:  # papermill saves the draft after each cell
            raise CoughbookError(f"Cannot execute {source.stem} in {scratch}: {error}.") from error
        write_whole(out, {executed.name: _shareable(draft, parameters)})
    if is_unedited(failed):  # someone may have worked in it during this run
        failed.unlink()
    return executed


def _failure(error: Any, notebook: Path) -> str:
    """The cell that failed, and how."""
    cells = [
        cell for cell in json.loads(notebook.read_bytes())["cells"] if cell["cell_type"] == "code"
    ]
    if isinstance(error, DeadKernelError):
        count = sum(bool(cell["metadata"]["papermill"]["start_time"]) for cell in cells)
        cause = "Its process died, perhaps for lack of memory."
    else:
        count, cause = error.exec_count, f"{error.ename}: {error.evalue}"
    code = indent("".join(cells[count - 1]["source"]), "    ")
    return f"failed in cell In [{count}]:\n{code}\n{cause}"


def literal(path: Path) -> str:
    """papermill fills parameters into the braces of a path."""
    return str(path).replace("{", "{{").replace("}", "}}")


def _shareable(draft: Path, parameters: Mapping[str, Any]) -> bytes:
    """An executed notebook without the traces of this machine and its recordings.

    They lie in what papermill recorded, and in the warnings and errors among the outputs.
    """
    notebook, shown = read_notebook(draft), shown_parameters(parameters)
    notebook.metadata.papermill.update(
        input_path=draft.name, output_path=draft.name, parameters=shown
    )
    notebook.metadata.jupytext = {"formats": "ipynb"}  # it has no .py twin
    for cell in notebook.cells:
        if has_tag(cell, "injected-parameters"):
            cell.source = PythonTranslator.codify(shown)
        for output in cell.get("outputs", ()):
            if output.get("name") == "stderr":
                output.text = withhold(output.text)
            elif output.output_type == "error":
                output.evalue = _NO_MESSAGE
                output.traceback = [*_frames(output.traceback), f"{output.ename}: {_NO_MESSAGE}"]
    seal(notebook)
    return as_bytes(notebook)


def _frames(traceback: list[str]) -> list[str]:
    """The code that was running, with each source file's name but not its folder."""
    plain = (_COLOUR.sub("", part) for part in traceback)
    return [part[start.end() :] for part in plain if (start := _FRAME.match(part))]
