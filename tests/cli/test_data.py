import json
import shlex
import shutil
from pathlib import Path

import pytest
import soundfile

import coughbook
from coughbook import report
from coughbook.cli import main
from tests.datasets import layouts
from tests.helpers import tone, write_manifest, write_noise


@pytest.fixture
def data(tmp_path, capfd):
    layouts.coughvid(tmp_path / "coughvid")
    write_manifest(tmp_path / "mine", [1, 2, 2])
    (tmp_path / "mine/2.wav").unlink()

    def run(*words):
        with pytest.raises(SystemExit) as stopped:
            main(["data", *words, "--data", str(tmp_path)])
        return stopped.value.code, *capfd.readouterr()

    return run


def test_list_shows_what_is_present_with_size_and_licence(data):
    status, out, _ = data("list")
    lines = {line.split()[0]: " ".join(line.split()[1:]) for line in out.splitlines() if line}
    assert status == 0
    assert lines["coughvid"] == "present 31 kB CC BY 4.0"
    assert lines["coswara"] == "can be fetched 13.0 GB CC BY 4.0"
    assert lines["mine"].startswith("present")
    assert lines["compare"].startswith("get it yourself")


def test_check_as_json_and_as_a_table(data):
    status, out, err = data("check", "mine")
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    status, out, _ = data("check", "mine", "--json", "-o", "positive=2,negative=1")
    assert status == 0
    assert json.loads(out) == {
        "usable": 2,
        "positive": 1,
        "negative": 1,
        "subjects": 2,
        "near_copies": 0,
        "excluded": {"missing": 1},
    }
    _, out, _ = data("check", "mine", "-o", "positive=2", "-o", "negative=1")
    assert out.split()[:2] == ["usable", "2"]
    assert "the file is not there; first: '2.wav'" in out


def test_check_counts_and_lists_near_copies(data, tmp_path):
    signal, rate = soundfile.read(write_noise(tmp_path / "mine/0.wav", 0, seconds=1))
    soundfile.write(tmp_path / "mine/1.wav", signal[100:] / 2, rate)

    def check(*words):
        status, out, _ = data("check", "mine", "-o", "positive=2,negative=1", *words)
        assert status == 0
        return out

    pair = {"recording": "0.wav", "other": "1.wav", "similarity": 1.0, "same_label": False}
    assert json.loads(check("--json"))["near_copies"] == 1
    assert json.loads(check("--json", "-o", "near_copies=false"))["near_copies"] == 0
    assert json.loads(check("--json", "--list-copies"))["pairs"] == [pair]
    assert check("--list-copies").splitlines() == [",".join(pair), "0.wav,1.wav,1.0,False"]
    assert "near_copies 1 pairs; --list-copies" in " ".join(check().split())


def test_check_names_a_repaired_file_without_its_folder(data, tmp_path):
    soundfile.write(tmp_path / "mine/loud.wav", 2**15 * tone(), 16_000, "FLOAT")
    (tmp_path / "mine/manifest.csv").write_text(f"path,label\n0.wav,0\n{tmp_path}/mine/loud.wav,1")
    status, out, err = data("check", "mine", "--json")
    assert (status, json.loads(out)["usable"]) == (0, 2)
    assert "loud.wav" in err
    assert str(tmp_path) not in err


@pytest.fixture
def clone(tmp_path):
    """Coswara as its repository has it: each day's archive in two parts. id3 has its own day."""
    home = tmp_path / "my copies/Coswara-Data"
    layouts.coswara(home)
    days = home / "Extracted_data"
    (days / "20200501").mkdir()
    (days / "20200424/id3").rename(days / "20200501/id3")
    for day in ("20200424", "20200501"):
        raw = Path(shutil.make_archive(tmp_path / day, "gztar", days, day)).read_bytes()
        (home / day).mkdir()
        (home / day / f"{day}.tar.gz.aa").write_bytes(raw[:9000])
        (home / day / f"{day}.tar.gz.ab").write_bytes(raw[9000:])
    shutil.rmtree(days)
    return home


def status_of(words):
    with pytest.raises(SystemExit) as stopped:
        main(words)
    return stopped.value.code


def test_a_packed_clone_names_a_command_that_unpacks_it(clone, capfd):
    assert status_of(["data", "check", str(clone)]) == 2
    command = shlex.split(capfd.readouterr().err.rpartition(": coughbook ")[2])
    mine = clone / "Extracted_data/20200501/id3/metadata.json"
    mine.parent.mkdir(parents=True)
    mine.write_text("{}")
    assert status_of(command) == status_of(command) == 0
    assert mine.read_text() == "{}"
    found = coughbook.load(clone, n_jobs=1)
    assert (found.corpus, len(found)) == ("coswara", 4 * 9)
    assert (clone / "20200424/20200424.tar.gz.aa").exists()


def test_a_lost_part_stops_the_unpacking_and_leaves_no_half_day(clone, capfd):
    (clone / "20200501/20200501.tar.gz.ab").unlink()
    assert status_of(["data", "unpack", str(clone)]) == 2
    assert "20200501.tar.gz.aa: a part is missing" in capfd.readouterr().err
    found = coughbook.load(clone, n_jobs=1)
    assert (len(found), found.summary()["excluded"]["missing"]) == (3 * 9, 9)
    assert "1 of the days are still packed" in found.notes[1]
    assert status_of(["data", "unpack", str(clone / "annotations")]) == 2


@pytest.mark.slow
def test_the_data_page_covers_every_dataset_and_survives_odd_ones(tmp_path):
    for name, write in layouts.WRITERS.items():
        write(tmp_path / name)
    write_manifest(tmp_path / "<b>$咳^$", [1, 1], site="<i>")
    write_manifest(tmp_path / "broken", ["maybe"])
    write_manifest(tmp_path / "unlabelled", ["NA"])
    parts = list(report.dataset_survey(str(tmp_path), n_jobs=1))
    page = "".join(part._repr_html_() for part in parts if isinstance(part, report.Html))
    pictures = [part._repr_png_() for part in parts if not isinstance(part, report.Html)]
    assert page.count("<h3>") == 11
    assert len(pictures) == 9
    assert "coughbook data check broken" in page
    assert "Their corpus, virufy, is used by Erdo" in page
    assert "0.00 by date" in page  # the generated coughvid has its positives first
    assert not [text for text in ("<b>", "<i>", str(tmp_path)) if text in page]
