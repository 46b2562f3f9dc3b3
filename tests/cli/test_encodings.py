"""Output whose encoding lacks a character, as on Windows when it is redirected."""

import io
import json
import os
import subprocess
import sys

import pytest
from typer.main import get_command

from coughbook.cli import main
from coughbook.cli.app import app
from tests.helpers import ROOT, write_manifest, write_noise


def python(*arguments, encoding="cp1252"):
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    return subprocess.run([sys.executable, *arguments], env=environment, capture_output=True)


@pytest.fixture
def run(monkeypatch):
    """Run a command with both streams in one encoding, and give the status and their bytes."""
    monkeypatch.setenv("PYTHONIOENCODING", "")

    def _run(*words, encoding="cp1252", errors="strict"):
        out, err = (io.TextIOWrapper(io.BytesIO(), encoding, errors) for _ in range(2))
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as stopped:
            patch.setattr(sys, "stdout", out)
            patch.setattr(sys, "stderr", err)
            main([*map(str, words)])
        return stopped.value.code, out.detach().getvalue(), err.detach().getvalue()

    return _run


@pytest.mark.slow
def test_a_name_that_cp1252_lacks_is_escaped():
    done = python("-m", "coughbook", "claims", "erdogan2021")
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.startswith(rb"Erdo\u011fan")


@pytest.mark.parametrize(
    ("encoding", "errors", "name", "expected"),
    [
        ("cp1252", "strict", "éğ", b"\xe9\\u011f"),
        ("ascii", "surrogateescape", "\udcffé", b"\\udcff\\xe9"),
        ("utf-8", "strict", "ğ\udcff", b"\xc4\x9f\\udcff"),
    ],
)
def test_only_what_the_encoding_lacks_changes(
    run, tmp_path, monkeypatch, encoding, errors, name, expected
):
    monkeypatch.setenv("COUGHBOOK_CACHE", str(tmp_path / name))
    status, out, _ = run("cache", encoding=encoding, errors=errors)
    assert (status, out.splitlines()[0]) == (0, bytes(tmp_path) + b"/" + expected)


def every_command(command, words=()):
    yield words
    for name, inner in getattr(command, "commands", {}).items():
        yield from every_command(inner, (*words, name))


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp932"])
def test_help_and_errors(run, encoding):
    for words in every_command(get_command(app)):
        status, out, _ = run(*words, "--help", encoding=encoding)
        assert (status, out[:16]) == (0, b"Usage: coughbook")
    for words, says in ((["claims", "ğ"], b"Unknown chapter"), (["ğ"], b"No such command")):
        status, _, err = run(*words, encoding=encoding)
        assert status == 2
        assert says in err


def test_json_is_the_same_in_any_encoding(run, tmp_path):
    manifest = write_manifest(tmp_path / "ğ", [0, 1] * 2, site=["Muğla", "東京"] * 2)
    narrow, wide = (
        run("data", "check", manifest, "--json", encoding=each) for each in ("cp1252", "utf-8")
    )
    assert narrow[:2] == (0, wide[1])
    assert json.loads(narrow[1])["usable"] == 4


def test_the_csv_of_predict_stays_utf8(run, tmp_path):
    write_noise(tmp_path / "éğ.wav", 1, seconds=1)
    model = ROOT / "tests/detector/format1/tessema2025.model"
    status, out, _ = run("predict", model, tmp_path / "éğ.wav", "--jobs", "1")
    assert status == 0
    assert out.decode("utf-8").splitlines()[1].startswith(f"{tmp_path / 'éğ.wav'},")


def test_a_python_that_a_command_starts_is_as_lenient():
    script = """
import contextlib, subprocess, sys
from coughbook.cli import main
with contextlib.suppress(SystemExit):
    main(["no-such-command"])
subprocess.run([sys.executable, "-c", "print(chr(233) + chr(287))"], check=True)
"""
    assert python("-c", script).stdout == b"\xe9\\u011f\n"
