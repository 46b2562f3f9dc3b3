"""From staged notebooks and Markdown to HTML, by Jupyter Book."""

import io
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from warnings import catch_warnings

from coughbook.cache import digest
from coughbook.errors import StepFailedError
from coughbook.outputs import FILES, Output, files_in

_SPHINXS = (
    *(f"{folder}/**/*" for folder in ("_images", "_sources", "_sphinx_design_static", "_static")),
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
    _render(stage, html := stage / "_build" / "html")
    return files_in(html), record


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
