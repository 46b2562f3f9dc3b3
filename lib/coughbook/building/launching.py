"""Buttons that open a page on Binder or Colab, and the notebooks that they open.

Both services take a notebook from a branch on GitHub, and Colab takes nothing else with it. So the
buttons lead to a branch of copies, each of which begins by installing coughbook.
"""

import re
import shlex
from importlib.metadata import requires
from pathlib import Path
from typing import Any

import nbformat

from coughbook.chapter.results import provenance
from coughbook.errors import CoughbookError
from coughbook.notebooks import as_bytes, read_notebook
from coughbook.outputs import Output

BRANCH = "launch"
_ADDRESS = re.compile(r"(https://github\.com/[\w-]+/[\w.-]+?)(?:\.git)?/?", re.ASCII)
_INSTALL = """\
# This installs coughbook where it is missing, as on Colab. It takes a few minutes.
import importlib.metadata
import importlib.util

if not importlib.util.find_spec("coughbook"):
    needs = {needs!r}
    # The CPU builds use the same folders as the full ones, so keep those that are here.
    here = {{each.name for each in importlib.metadata.distributions()}}
    for name in here & {{"tensorflow", "xgboost"}}:
        needs = needs.replace(name + "-cpu", name)
    %pip install --quiet $needs
    %pip install --quiet --no-deps "{requirement}"
    importlib.invalidate_caches()"""


def address(repository: str) -> str:
    """A GitHub repository's address in its plain form; empty if none is given."""
    if not repository:
        return ""
    if not (found := _ADDRESS.fullmatch(repository)):
        raise CoughbookError(
            "Colab opens notebooks only from GitHub, so the repository must have the form "
            f"https://github.com/OWNER/NAME, not {repository!r}."
        )
    return found[1]


def buttons(repository: str) -> dict[str, Any]:
    """What Jupyter Book's configuration needs for them."""
    services = {
        "binderhub_url": "https://mybinder.org",
        "colab_url": "https://colab.research.google.com",
        "notebook_interface": "jupyterlab",
    }
    return {"repository": {"url": repository, "branch": BRANCH}, "launch_buttons": services}


def branch_in(out: Path) -> Output:
    """The place of the branch's files in a build's folder."""
    usual = ("*/*.ipynb", "requirements.txt", "runtime.txt", "constraints.txt")
    return Output(
        out / BRANCH, ".built-by-coughbook", "the branch", lambda old: old is not None, usual
    )


def branch_files(sources: Path, stage: Path, repository: str) -> dict[str, bytes]:
    """The branch's files: for each notebook among the pages, its source under the page's path."""
    commit = provenance()["commit"]
    requirement = f"coughbook @ git+{repository}" + f"@{commit}" * bool(commit)
    files = {"requirements.txt": f"{requirement}\n".encode(), "runtime.txt": b"python-3.11\n"}
    needs = shlex.join(need for need in requires("coughbook") or () if "extra ==" not in need)
    install = _INSTALL.format(requirement=requirement, needs=needs)
    for page in stage.glob("*/*.ipynb"):
        folder = page.parent.name
        notebook = read_notebook(
            sources / ("book" if folder == "book" else "notebooks") / page.name
        )
        notebook.metadata.pop("jupytext", None)
        notebook.cells.insert(1, nbformat.v4.new_code_cell(install, id="install"))
        files[f"{folder}/{page.name}"] = as_bytes(notebook)
    if (pins := sources / "constraints.txt").exists():  # an installed package has none
        files[pins.name] = pins.read_bytes()
        files["requirements.txt"] += f"--constraint {pins.name}\n".encode()
    return files
