"""From staged notebooks and Markdown to HTML, by Jupyter Book."""

import subprocess
import sys
from pathlib import Path

from coughbook.cache import digest
from coughbook.errors import StepFailedError
from coughbook.outputs import FILES, Output, files_in

_ASSETS = ("_downloads", "_images", "_modules", "_sources", "_sphinx_design_static", "_static")
_SPHINXS = (
    *(f"{folder}/**/*" for folder in _ASSETS),
    *(f"{folder}/**/*.html" for folder in ("book", "checks", "notebooks", "reports")),
    *(".buildinfo", "index.html", "objects.inv", "search.html", "searchindex.js"),
)


def site_in(out: Path) -> Output:
    """The place of the pages in a build's folder."""
    return Output(out / "html", ".made-from", "the book", lambda old: old is not None, _SPHINXS)


def render(stage: Path, site: Output, state: str) -> tuple[dict[str, bytes], dict[str, str]]:
    """The site's files and record: its present ones if they are whole, and made from the same.

    ``state`` stands for what the pages rest on besides the stage, such as the package's docstrings.
    """
    parts = (part for name, content in files_in(stage).items() for part in (name, content))
    record, before = {"made_from": digest(state, *parts)}, site.read()
    if record.items() <= before.items() and site.claim() == set(before[FILES]):
        print("The pages have not changed", file=sys.stderr)
        return {name: (site.folder / name).read_bytes() for name in before[FILES]}, record
    _render(stage)
    return files_in(stage / "_build" / "html"), record


def _render(stage: Path) -> None:
    """Render in a process of its own, since Sphinx's extensions keep global state."""
    print("Rendering the book", file=sys.stderr)
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    command += ["build", str(stage), "--warningiserror", "--keep-going", "--quiet"]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        problems = done.stderr.partition("Traceback (most recent")[0].strip() or done.stderr
        raise StepFailedError(f"Rendering failed; warnings count as errors.\n{problems}")
