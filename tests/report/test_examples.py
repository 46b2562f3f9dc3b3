"""A page shows only recordings that it may, unless the user asks for their own."""

import io
import json
import re
from base64 import b64decode

import numpy as np
import pytest
import soundfile

from coughbook import CoughbookError, papers, report
from coughbook.chapter import Run
from tests.helpers import write_manifest, write_noise


def examples(root, **columns):
    write_manifest(root / "mine", [0, 1] * 6, **columns)
    return report.example_coughs(Run(papers.get("tessema2025", dataset="mine", data_dir=root)))


def test_a_users_own_examples_have_players_that_hold_their_sound(tmp_path, monkeypatch):
    monkeypatch.setenv("COUGHBOOK_EXAMPLES", "own")
    found = examples(tmp_path, corpus="virufy")
    write_noise(tmp_path / found.paths["positive"], 0, seconds=25)
    markup = found.about().markup
    players = re.findall(r'<audio controls[^>]*base64,([^"]+)"', markup)
    for encoded, path in zip(players, found.paths.values(), strict=True):
        heard, rate = soundfile.read(io.BytesIO(b64decode(encoded)))
        recorded = soundfile.read(path)[0][: 20 * rate]
        assert np.corrcoef(heard, recorded)[0, 1] > 0.9999
    assert found.about().text.count("its first 20 s") == 1
    assert found.name == "mine"


def test_open_recordings_stay_on_a_public_page_with_credit_and_no_sound(tmp_path):
    found = examples(tmp_path, corpus="coswara")
    assert found.name == "mine (Sharma et al. 2020, CC BY 4.0)"
    assert "creativecommons.org/licenses/by/4.0" in found.about().text
    assert "<audio" not in found.about().markup


@pytest.mark.parametrize("columns", [{}, {"corpus": "virufy"}, {"corpus": "kaggle-trial"}])
def test_other_recordings_give_way_to_a_cc0_pair_of_one_rate(tmp_path, columns):
    lender, rates = tmp_path / "covid19-cough", [8000, 8000, 16000, 16000, 48000]
    entries = [{"filename": f"{n}.mp3", "covid19": n % 2 == 1, "source": "s"} for n in range(5)]
    for number, rate in enumerate(rates):
        write_noise(lender / f"raw/{number}.mp3", 100 + number, rate=rate)
    (lender / "metadata.json").write_text(json.dumps(entries))
    found = examples(tmp_path, **columns)
    expected = {"negative": str(lender / "raw/2.mp3"), "positive": str(lender / "raw/3.mp3")}
    assert found.paths == expected
    assert found.name == "covid19-cough (CC0)"
    assert "every score on this page is from mine" in found.about().text
    assert "<audio" not in found.about().markup


@pytest.mark.parametrize(
    ("setting", "corpus", "named"),
    [("own", "virufy", True), ("public", "coswara", True), ("", "virufy", False)],
)
def test_a_public_page_names_a_repaired_file_only_if_it_is_open(
    tmp_path, monkeypatch, setting, corpus, named
):
    monkeypatch.setenv("COUGHBOOK_EXAMPLES", setting)
    subjects = ["Ann", "ann", "4711", "4711.0", *"abcdefgh"]
    manifest = write_manifest(tmp_path, [0, 1] * 6, corpus=corpus, subject=subjects)
    noise = np.random.default_rng(99).uniform(-0.3, 0.3, 4000)
    soundfile.write(tmp_path / "7.wav", np.c_[noise, -noise], 8000)
    text = report.data_section(Run(papers.get("tessema2025", dataset=manifest))).text
    assert "A channel in opposite phase was turned over" in text
    assert "Subjects that differ" in text
    assert [name in text for name in ("7.wav", "'Ann'", "4711")] == [named] * 3


def test_a_mistyped_setting_is_refused_and_does_not_publish_sound(tmp_path, monkeypatch):
    monkeypatch.setenv("COUGHBOOK_EXAMPLES", "publik")
    with pytest.raises(CoughbookError, match="nearest is 'public'"):
        examples(tmp_path)
