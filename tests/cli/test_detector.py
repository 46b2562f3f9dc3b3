import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile

from coughbook import detector
from coughbook.cli import main
from tests.detector.by_hand import FROZEN
from tests.helpers import write_manifest, write_noise

MODEL = FROZEN / "albadr2022.model"
TRAIN = ["train", "albadr2022", "-p", "hidden_sizes", "5", "-p", "n_jobs", "1"]


@pytest.fixture
def cli(tmp_path, capfd, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words):
        with pytest.raises(SystemExit) as stopped:
            main(list(map(str, words)))
        return stopped.value.code, *capfd.readouterr()

    return run


def rows(out):
    return list(csv.DictReader(io.StringIO(out, newline="")))


def test_train_then_predict(cli, tmp_path):
    write_manifest(tmp_path / "root/mine", [0, 1] * 6)
    where = ["--dataset", "mine", "--data", "root", "--out", "new/my.model"]
    status, out, _ = cli(*TRAIN, *where)
    assert status == 0
    assert "12 training recordings name no subject" in out
    assert cli(*TRAIN, *where, "--profile", "full", "-p", "iterations", "1")[0] == 0
    assert os.listdir("new") == ["my.model"]  # noqa: PTH208

    status, out, err = cli("predict", "new/my.model", "root/mine")
    model = detector.load("new/my.model")
    auc = model.scores.query("protocol == 'strict' and metric == 'auc'").iloc[0]
    assert status == 0
    assert out.startswith("path,score,predicted,reason\nroot/mine/0.wav,")
    assert [float(row["score"]) for row in rows(out)] == list(model.predict("root/mine")["score"])
    assert {row["predicted"] for row in rows(out)} == {"0", "1"}
    assert f"AUC {auc['value']:.2f} (95% interval {auc['low']:.2f} to {auc['high']:.2f})" in err
    assert "full profile" in err
    assert "research software, not a diagnosis" in err


def test_predict_tells_of_a_repair_and_scores_the_repaired_sound(cli, tmp_path):
    samples, rate = soundfile.read(write_noise(tmp_path / "plain.wav", 0, seconds=1))
    soundfile.write("scaled.wav", samples * 2**15, rate, "FLOAT")
    status, out, err = cli("predict", MODEL, "plain.wav", "scaled.wav")
    plain, scaled = rows(out)
    assert (status, plain["score"]) == (0, scaled["score"])
    assert float(plain["score"]) == detector.load(MODEL).predict("plain.wav")["score"].item()
    assert "16-bit integers, and scaled to ±1: 'scaled.wav'." in err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--out", "notes.txt"], "not a readable coughbook model"),
        (["--out", "."], "is a folder"),
        (["--out", "notes.txt/m"], "Cannot write to"),
        (["--out", "m" * 300], "Cannot write to"),
        (["--out", "m", "--profile", "ful"], "The nearest is 'full'"),
        (["--out", "m", "-p", "protocols", "published"], "protocols has no use in training"),
        (["--out", "m", "-p", "out", "x"], "Unknown parameter 'out'"),
        (["--out", "m", "--sead", "1"], "Unknown option --sead"),
        (["--out", "m"], "Unknown dataset 'absent'"),
    ],
)
def test_train_stops_before_it_reads_any_data(words, message, cli):
    Path("notes.txt").write_text("mine")
    status, out, err = cli(*TRAIN, "--dataset", "absent", *words)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert all(part in err for part in message.split(".*"))
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"notes.txt": "mine"}


def test_unusable_files_get_their_reason_and_the_rest_go_on(cli, tmp_path):
    Path("empty.wav").touch()
    Path("undecodable.wav").write_text("not a sound")
    write_noise(tmp_path / "too_short.wav", 0, seconds=0.1)
    soundfile.write("silent.wav", np.zeros(8000), 8000)
    soundfile.write("too_long.wav", np.zeros(60_100), 100)
    soundfile.write("unmeasurable.wav", np.tile([3e38, -3e38, 0], 999), 8000, subtype="FLOAT")
    good = write_noise(tmp_path / "good.wav", 0)
    bad = ["missing", "empty", "undecodable", "too_short", "too_long", "silent", "unmeasurable"]
    status, out, err = cli("predict", MODEL, *(f"{name}.wav" for name in bad), "", "x" * 300, good)
    *failed, last = rows(out)
    assert status == 0
    assert [row["reason"] for row in failed] == [*bad, "missing", "undecodable"]
    assert {row["score"] + row["predicted"] for row in failed} == {""}
    assert (float(last["score"]), last["reason"]) == (
        detector.load(MODEL).predict(good)["score"].item(),
        "",
    )
    assert "No score for 9 of 10 files" in err
    assert "synthetic data" in err


def test_odd_names_survive_and_formulas_are_defused(cli):
    names = ["=1+1.wav", "-x.wav", 'a,"b"\nc.wav', "d\re.wav", "咳.wav", os.fsdecode(b"\xff.wav")]
    for name in names:
        write_noise(Path("draft.wav"), 0).rename(name)
    found = rows(cli("predict", MODEL, "--", *names)[1])
    shown = ["'=1+1.wav", "'-x.wav", names[2], r"d\re.wav", "咳.wav", r"\xff.wav"]
    assert [row["path"] for row in found] == shown
    assert len({float(row["score"]) for row in found}) == 1


def test_folders(cli, monkeypatch):
    for name in ("b.wav", "a/deep", "a/.hidden.wav", "closed/c.wav", "notes.txt"):
        write_noise(Path("in", name), 0)
    Path("in/a/loop").symlink_to("..")
    Path("none").mkdir()
    listed = Path.iterdir

    def iterdir(folder):  # chmod does not stop the root user
        if folder.name == "closed":
            raise PermissionError(13, "Permission denied")
        return listed(folder)

    monkeypatch.setattr(Path, "iterdir", iterdir)
    status, out, err = cli("predict", MODEL, "none", "in")
    assert (status, [row["path"] for row in rows(out)]) == (0, ["in/a/deep", "in/b.wav"])
    assert "Found no recordings in none." in err
    assert "Cannot read the folder in/closed" in err
    status, out, err = cli("predict", MODEL, "none")
    assert (status, out) == (2, "")
    assert err.endswith("coughbook: Found no recordings in none.\n")


def test_a_sound_in_the_models_place(cli, tmp_path):
    sound = write_noise(tmp_path / "a.wav", 0)
    status, out, err = cli("predict", sound, MODEL)
    assert (status, out) == (2, "")
    assert "a.wav is not a coughbook model" in err


@pytest.mark.slow
def test_a_reader_that_has_gone_is_no_error(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    words = [sys.executable, "-m", "coughbook", "predict", MODEL, write_noise(tmp_path / "a", 0)]
    done = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE, text=True, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, f"{detector.load(MODEL).notice()}\n")
