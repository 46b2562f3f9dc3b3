"""install.py, and the pins on every Python and platform that it accepts."""

import ast
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import install
from tests.helpers import ROOT

PYTHONS = [".".join(map(str, version)) for version in install.PYTHONS]
GLIBC, MACOS = ".".join(map(str, install.OLDEST_GLIBC)), str(install.OLDEST_MACOS[0])
PLATFORMS = [
    f"x86_64-manylinux_{GLIBC.replace('.', '_')}",
    f"aarch64-manylinux_{GLIBC.replace('.', '_')}",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-msvc",
]


@pytest.fixture(scope="module")
def resolve(tmp_path_factory):
    """Resolve with uv, installing nothing. It does not read pip's settings, so we pass them on."""
    uv = shutil.which("uv", path=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    if not uv:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs uv, from the dev extra")
    listed = subprocess.check_output([sys.executable, "-m", "pip", "config", "list"], text=True)
    pip = dict(line.split("=", 1) for line in listed.splitlines())
    settings = {
        variable: ast.literal_eval(pip[f"{section}.{name}"])
        for section in ("global", "install", ":env:")
        for name, variable in (("index-url", "UV_INDEX_URL"), ("cert", "SSL_CERT_FILE"))
        if f"{section}.{name}" in pip
    }
    settings["UV_CACHE_DIR"] = str(tmp_path_factory.mktemp("uv"))
    environment = settings | dict(os.environ) | {"MACOSX_DEPLOYMENT_TARGET": f"{MACOS}.0"}

    def _resolve(python, platform):
        command = [uv, "pip", "compile", "pyproject.toml", "--extra", "dev", "--quiet"]
        command += ["--constraint", "constraints.txt", "--only-binary", ":all:", "--no-annotate"]
        command += ["--python", sys.executable, "--python-version", python, "--no-header"]
        command += ["--python-platform", platform]
        return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)

    return _resolve


def versions(text):
    needs = (Requirement(line) for line in re.sub(r"\s*#.*", "", text).splitlines() if line)
    return {(canonicalize_name(need.name), str(need.specifier)) for need in needs}


@pytest.mark.slow
@pytest.mark.parametrize("platform", PLATFORMS)
@pytest.mark.parametrize("python", [*(f"{each}.0" for each in PYTHONS), "3.11.2", "3.11.5"])
def test_the_pins_resolve_with_wheels_and_leave_nothing_open(resolve, python, platform):
    done = resolve(python, platform)
    assert done.returncode == 0, done.stderr
    chosen = versions(done.stdout)
    assert {"tensorflow", "tensorflow-cpu"} & set(dict(chosen))
    unpinned = dict(chosen - versions((ROOT / "constraints.txt").read_text(encoding="utf-8")))
    if python.startswith("3.11."):
        unpinned.pop("setuptools", None)  # the venv's own stays
    assert unpinned == {}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("python", "platform"), [("3.14", PLATFORMS[0]), ("3.12", "x86_64-apple-darwin")]
)
def test_what_is_refused_does_not_resolve(resolve, python, platform):
    assert "No solution found" in resolve(python, platform).stderr


@pytest.mark.parametrize("page", ["README.md", "book/manual/running.md"])
def test_the_docs_name_what_is_accepted(page):
    text = " ".join((ROOT / page).read_text(encoding="utf-8").split())
    for words in (f"Python {PYTHONS[0]} to {PYTHONS[-1]}", f"glibc {GLIBC}", f"macOS {MACOS}"):
        assert words in text


@pytest.fixture
def pretend(monkeypatch, tmp_path):
    """Show install.py another computer. It returns the list of the commands that it then runs."""

    def _pretend(
        system="Linux",
        machine="x86_64",
        version=(3, 11, 2),
        release="glibc 2.36",
        build="win-amd64",
        kind="CPython",
        bits=64,
        free_threaded=0,
    ):
        ran = []
        stand_ins = {
            "platform": SimpleNamespace(
                system=lambda: system,
                machine=lambda: machine,
                mac_ver=lambda: (release,),
                python_implementation=lambda: kind,
            ),
            "sys": SimpleNamespace(
                **vars(sys) | {"version_info": version, "maxsize": 2 ** (bits - 1) - 1}
            ),
            "sysconfig": SimpleNamespace(
                get_platform=lambda: build, get_config_var=lambda _: free_threaded
            ),
            "os": SimpleNamespace(path=os.path, confstr=lambda _: release),
            "subprocess": SimpleNamespace(call=lambda command, cwd: ran.append(command)),
            "VENV": str(tmp_path / ".venv"),
        }
        for name, stand_in in stand_ins.items():
            monkeypatch.setattr(install, name, stand_in)
        return ran

    return _pretend


@pytest.mark.parametrize(
    ("computer", "says"),
    [
        ({"version": (3, 10, 13)}, "not 3.10.13: choose one as in make PYTHON=python3.13."),
        ({"version": (3, 14, 0), "system": "Windows"}, "not 3.14.0: choose one as in py -3.13 "),
        ({"version": (3, 13, 1), "free_threaded": 1}, "not a free-threaded 3.13.1"),
        ({"kind": "PyPy"}, "not PyPy 3.11.2"),
        ({"system": "Darwin", "release": "15.1"}, "for an Intel Mac"),
        ({"system": "Darwin", "machine": "arm64", "release": "13.6.1"}, "for macOS 13.6.1"),
        ({"system": "Windows", "build": "win-arm64"}, "for this build of Python for Windows"),
        ({"bits": 32}, "for a 32-bit Python"),
        ({"release": "glibc 2.9"}, "for glibc 2.9"),
        ({"release": None}, "for a Linux without glibc"),
        ({"machine": "ppc64le"}, "for Linux on ppc64le"),
        ({"system": "FreeBSD"}, "for FreeBSD on x86_64"),
    ],
)
def test_what_is_unsupported_gets_one_sentence_and_nothing_is_run(pretend, computer, says):
    ran = pretend(**computer)
    for arguments in ([], ["--check"]):
        with pytest.raises(SystemExit) as stopped:
            install.main(arguments)
        assert says in stopped.value.code
        assert not re.search(r"\n|\. ", stopped.value.code)
    assert ran == []


@pytest.mark.parametrize(
    ("computer", "python"),
    [
        ({}, "bin/python"),
        ({"machine": "aarch64", "release": "glibc 2.28", "version": (3, 13, 9)}, "bin/python"),
        ({"system": "Darwin", "machine": "arm64", "release": "14.0"}, "bin/python"),
        ({"system": "Windows", "machine": "AMD64", "version": (3, 12, 0)}, "Scripts/python.exe"),
    ],
)
def test_what_is_supported_gets_a_venv_and_the_pins(pretend, tmp_path, computer, python):
    ran = pretend(**computer)
    install.main([])
    made, checked, installed, compiled = ran
    assert made == (sys.executable, "-m", "venv", str(tmp_path / ".venv"))
    assert checked[::2] == (str(tmp_path / ".venv" / python), "--check")
    assert installed[:4] == (checked[0], "-m", "pip", "install")
    assert "constraints.txt" in installed
    assert compiled[:2] == (checked[0], "-c")


def test_a_venv_that_is_there_is_judged_by_its_own_python(pretend, tmp_path):
    scripts = tmp_path / ".venv/bin"
    scripts.mkdir(parents=True)
    (scripts / "pip").touch()
    (scripts / "python").symlink_to(tmp_path / "base")
    ran = pretend(version=(3, 14, 0))
    with pytest.raises(SystemExit, match="is gone: delete"):
        install.main([])
    (tmp_path / "base").touch()
    install.main([])
    assert [command[0] for command in ran] == [str(scripts / "python")] * 3
    install.sys.prefix = install.VENV
    assert install.unsupported().endswith("after you have deleted .venv.")


def test_make_without_the_venv_package_says_what_to_install(tmp_path):
    for name in ("Makefile", "install.py", "pyproject.toml", "constraints.txt"):
        shutil.copyfile(ROOT / name, tmp_path / name)
    (tmp_path / "ensurepip.py").write_text("raise ModuleNotFoundError")  # found before Python's own
    make = ["make", "--no-print-directory", "read", f"PYTHON={sys.executable}"]
    done = subprocess.run(make, cwd=tmp_path, capture_output=True, text=True)
    said = [line for line in done.stderr.splitlines() if not line.startswith("make")]
    assert (done.returncode, done.stdout, len(said)) == (2, "", 1)
    assert said[0].endswith("apt install python{}.{}-venv.".format(*sys.version_info))
    assert not (tmp_path / ".venv").exists()


def test_old_pythons_can_read_it():
    nodes = list(ast.walk(ast.parse((ROOT / "install.py").read_bytes().decode("ascii"))))
    newer = ast.JoinedStr | ast.AnnAssign | ast.NamedExpr | ast.Match | ast.Nonlocal
    assert not [node for node in nodes if isinstance(node, newer)]
    assert not [n for n in nodes if getattr(n, "annotation", 0) or getattr(n, "returns", 0)]
