"""The whole book, built once from an installed wheel, for every test that reads it."""

import json
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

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
