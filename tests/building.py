"""The whole book, built once from an installed wheel, for every test that reads it."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import nbformat
import pytest
from filelock import FileLock

from tests.helpers import ROOT, command


def install_wheel(home):
    """An environment outside the checkout. To save a download, it borrows our dependencies."""
    pip = [sys.executable, "-m", "pip", "--quiet"]
    wheel = ["wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", home, ROOT]
    subprocess.run([*pip, *wheel], check=True)
    venv.create(home / "env", symlinks=True)
    [packages] = home.glob("env/lib/*/site-packages")
    install = ["--python", home / "env/bin/python", "install", "--no-deps", *home.glob("*.whl")]
    subprocess.run([*pip, *install], check=True)
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return home / "env/bin/coughbook"


@pytest.fixture(scope="session")
def built(tmp_path_factory, worker_id):
    """The ``home`` of the installation, and what the build said. All test processes share it."""
    shared = tmp_path_factory.getbasetemp()
    home = (shared if worker_id == "master" else shared.parent) / "my café"
    folders = {name: home / name for name in ("data", "cache", "jupyter")}

    with FileLock(f"{home}.lock"):
        if not home.exists():
            for folder in folders.values():
                folder.mkdir(parents=True)
            if real := os.environ.get("COUGHBOOK_TEST_DATA"):
                (folders["data"] / "weights").symlink_to(Path(real, "weights").absolute())
            done = command(
                install_wheel(home),
                *("build", "--out", home / "the book"),
                cwd=home,
                COUGHBOOK_DATA=str(folders["data"]),
                COUGHBOOK_CACHE=str(folders["cache"]),
                COUGHBOOK_PROGRESS="stderr",
                JUPYTER_DATA_DIR=str(folders["jupyter"]),  # no kernel is registered
            )
            (home / "said").write_text(json.dumps([done.returncode, done.stdout, done.stderr]))
    status, output, errors = json.loads((home / "said").read_text())
    assert status == 0, errors
    return {"home": home, "output": output, "errors": errors}


@pytest.fixture(scope="session")
def book(built):
    return Path(built["home"], "the book")


def tiny_sources(folder, code="print('fine')", front="# Front"):
    shutil.copytree(ROOT / "book/static", folder / "book/static")
    (folder / "book/index.md").write_text(front)
    shutil.copy(ROOT / "_config.yml", folder)
    shutil.copy(ROOT / "book/references.bib", folder / "book")
    (folder / "_toc.yml").write_text(
        "format: jb-book\nroot: book/index\nchapters:\n- glob: notebooks/*"
    )
    cells = [
        nbformat.v4.new_markdown_cell("# Chapter"),
        nbformat.v4.new_code_cell(
            "profile = ''\ndataset = ''\ndata_dir = ''\nout_dir = ''",
            metadata={"tags": ["parameters"]},
        ),
        nbformat.v4.new_code_cell(code),
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python", "language": "python"}}
    (folder / "notebooks").mkdir()
    nbformat.write(
        nbformat.v4.new_notebook(cells=cells, metadata=kernel), folder / "notebooks/one.ipynb"
    )
    return folder
