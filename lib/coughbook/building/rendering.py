"""From staged notebooks and Markdown to HTML, by Jupyter Book."""

import io
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from warnings import catch_warnings

from coughbook.cache import digest, file_digest
from coughbook.errors import StepFailedError
from coughbook.files import write_whole

_STAMP = ".made-from"


def render(stage: Path, previous: Path, state: str) -> Path:
    """The folder of pages: a copy of ``previous`` if that is whole, and was made from the same.

    ``state`` stands for what the pages rest on besides the stage, such as the package's docstrings.
    """
    made_from, html = digest(state, _tree_digest(stage)), stage / "_build" / "html"
    with suppress(OSError):
        if (previous / _STAMP).read_bytes() == digest(made_from, _tree_digest(previous)).encode():
            print("The pages have not changed", file=sys.stderr)
            return Path(shutil.copytree(previous, html))
    _render(stage, html)
    write_whole(html, {_STAMP: digest(made_from, _tree_digest(html)).encode()})
    return html


def _tree_digest(folder: Path) -> str:
    files = sorted(path for path in folder.rglob("*") if path.is_file() and path.name != _STAMP)
    return digest(*(bytes(path.relative_to(folder)) + file_digest(path).encode() for path in files))


def _render(stage: Path, html: Path) -> None:
    """Render in a process of its own, unless it works in this one."""
    print("Rendering the book", file=sys.stderr)
    if _rendered_here(stage.absolute()):
        return
    shutil.rmtree(html.parent, ignore_errors=True)
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    command += ["build", str(stage), "--warningiserror", "--keep-going", "--quiet"]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        problems = done.stderr.partition("Traceback (most recent")[0].strip() or done.stderr
        raise StepFailedError(f"Rendering failed; warnings count as errors.\n{problems}")


def _rendered_here(stage: Path) -> bool:
    """Whether ``jupyter-book build`` succeeds in this process, which saves importing all again.

    Sphinx's extensions keep global state, and one inspects every live object. So it is tried only
    once in a process, and can fail where a new one would not.
    """
    if "sphinx.application" in sys.modules:
        return False
    from jupyter_book.sphinx import build_sphinx

    unread = io.StringIO()
    with redirect_stdout(unread), redirect_stderr(unread), catch_warnings(action="ignore"):
        outcome = build_sphinx(
            stage,
            stage / "_build" / "html",
            noconfig=True,
            path_config=stage / "_config.yml",
            confoverrides={
                "external_toc_path": (stage / "_toc.yml").as_posix(),
                "latex_individualpages": False,
            },
            warningiserror=True,
            keep_going=True,
            quiet=True,
        )
    if isinstance(outcome, KeyboardInterrupt):
        raise outcome
    return bool(outcome == 0)  # else an exit status, or the exception that it caught
