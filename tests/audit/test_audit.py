"""The audit names what was planted, and nothing else."""

import json
import re

import numpy as np
import pandas as pd
import pytest
import soundfile
from scipy.signal import butter, sosfilt

import coughbook
from coughbook import audio
from coughbook.audit import answer, audit, findings
from coughbook.audit.fields import Channel, codec
from coughbook.audit.measuring import field_scores
from coughbook.audit.page import from_reference
from coughbook.report.recordings.datasets import confounder_table
from coughbook.studies import read_reference
from tests.helpers import cohort, encode, status_of, tone, value, write_manifest, write_rooms


def shortcuts(found):
    return {each.topic for each in findings(found) if each.shortcut}


def run(dataset, out, *more):
    return status_of("audit", dataset, "--out", out, "--jobs", 1, *more)


def written(out):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    record = json.loads((out / "audit.json").read_bytes(), parse_constant=refuse)
    return record, (out / "audit.html").read_text(encoding="utf-8")


def test_level_contrast_and_bandwidth_have_their_closed_forms():
    measured = Channel()(
        np.append(tone(1000, 1, amplitude=0.5), tone(1000, 1, amplitude=0.005)), 16_000
    )
    assert measured["level"] == pytest.approx(10 * np.log10(0.5**2 / 4), abs=0.01)
    assert measured["contrast"] == pytest.approx(40, abs=0.01)
    noise = np.random.default_rng(0).normal(size=44_100)
    low = sosfilt(butter(24, 3000, fs=44_100, output="sos"), noise)
    # Such a filter is 60 dB down at 1000^(1/24) of its corner.
    assert Channel()(low, 44_100)["bandwidth"] == pytest.approx(3000 * 1000 ** (1 / 24), rel=0.03)


@pytest.mark.parametrize(
    ("container", "encoder", "name"),
    [("mp3", "libmp3lame", "mp3"), ("ogg", "libopus", "opus"), ("wav", "pcm_s16le", "16-bit PCM")],
)
def test_the_codec_is_told_from_the_content(tmp_path, container, encoder, name):
    path = encode(tmp_path / "a.wav", tone(rate=48_000), 48_000, container, encoder)
    assert codec(str(path)) == name


def test_a_label_in_the_cough_alone_raises_no_alarm(tmp_path):
    found = audit(coughbook.load(write_rooms(tmp_path, cough=True), n_jobs=1), n_jobs=1)
    assert shortcuts(found) == set()


def test_a_label_in_the_room_is_named_as_background(tmp_path):
    found = audit(coughbook.load(write_rooms(tmp_path, room=True), n_jobs=1), n_jobs=1)
    assert "background" in shortcuts(found)
    assert not {"site", "sample_rate", "metadata"} & shortcuts(found)


def test_silence_is_counted_under_an_offset_and_its_commonest_group_is_named(tmp_path):
    recordings = write_rooms(tmp_path, people=20, padded=range(20), cut=[1, 3, 5, 9, 13, 17])
    found = audit(coughbook.load(recordings, n_jobs=1), n_jobs=1)
    [text] = [each.text for each in findings(found) if each.topic == "trimming"]
    assert text.startswith("In 6 of 20 recordings")
    assert text.endswith("digital silence. Of those, 5 are positives from the site north.")


def test_a_persons_number_of_recordings_is_tested_as_a_shortcut(tmp_path):
    person = np.repeat(np.arange(24), 1 + 2 * (np.arange(24) % 2))
    found = audit(coughbook.load(write_manifest(tmp_path, person % 2, subject=person)), n_jobs=1)
    assert "number of recordings per person" in answer(found)
    assert set(found.scores.query("protocol == 'strict'")["n"]) == {24}


def test_no_value_that_under_five_people_have_is_shown(tmp_path):
    person = np.arange(44) // 2
    columns = {
        "subject": person,
        "postcode": [f"zq{n}x" for n in person],
        "zip": 731_000 + 7 * person**2,
        "site": np.where(person < 4, "hamlet", "city"),
    }
    manifest = write_manifest(tmp_path / "study", person % 2, **columns)
    assert run(manifest, tmp_path / "out", "-o", "covariates=postcode,zip") == 0
    record, page = written(tmp_path / "out")
    shown = json.dumps(record["facts"]) + page + confounder_table(coughbook.load(manifest)).text
    assert "city (82%), others" in page
    assert not re.search(r"zq\d|hamlet|73,?[1-4],?\d{3}\b", shown)


def test_the_command_names_a_rate_a_season_and_a_copy_and_keeps_text_as_text(tmp_path):
    manifest = write_rooms(tmp_path / "<b>&")
    table = pd.read_csv(manifest)
    for name in table.query("label == 1")["path"]:
        signal, rate = audio.decode(manifest.with_name(name))
        soundfile.write(manifest.with_name(name), audio.resample(signal, rate, 11_025), 11_025)
    signal, rate = audio.decode(manifest.with_name(table["path"][0]))
    soundfile.write(manifest.with_name("<i>copy.wav"), np.pad(signal / 2, 333), rate)
    table.loc[len(table)] = table.iloc[0].to_dict() | {"path": "<i>copy.wav", "subject": 99}
    spring_or_autumn = np.where(table.index % 4 < 2, "2020-03-01", "2020-11-01")
    table["date"] = np.where(table["label"], "2020-07-01", spring_or_autumn)
    table.assign(site="<script>alert(1)</script>").to_csv(manifest, index=False)

    assert run(manifest, tmp_path / "out") == 0
    record, page = written(tmp_path / "out")
    topics = {each["topic"]: each for each in record["findings"]}
    assert {"sample_rate", "date", "metadata", "copies"} <= set(topics)
    assert "site" not in topics
    assert all(each["advice"] for each in record["findings"])
    assert re.match("No. The label can be read from the .*sampling rate", record["answer"])
    assert record["facts"]["fields"]["sample_rate"]["positive"] == "11025 Hz (100%)"
    assert record["facts"]["near_copies"] == 1
    assert "&lt;script&gt;" in page
    assert not re.search(r"<(script|i|b|link|img)\b|https?:|url\(", page)


@pytest.mark.parametrize("field", ["site", "date"])
@pytest.mark.parametrize("gives_it_away", [True, False])
def test_many_small_sites_or_days_are_named_if_each_has_one_label(field, gives_it_away):
    rng, batch = np.random.default_rng(0), np.arange(320) // 4
    labels = rng.permutation(80)[batch] % 2 if gives_it_away else rng.permutation(320) % 2
    sample = cohort(320, 1, label=labels, site=[f"site {n}" for n in batch])
    known = pd.DataFrame({"site": sample.table["site"], "date": batch})
    area = field_scores(sample, known, field).scores.set_index("metric").loc["auc"]
    assert area["value"] >= 0.95 if gives_it_away else area["low"] < 0.5
    if field == "site":
        control = coughbook.evaluate({}, known, sample, "metadata", repeats=1, n_jobs=1).scores
        assert (value(control, "metadata") >= 0.95) == gives_it_away


@pytest.mark.parametrize("labels", [[0, 1, 1], [1, 1]])
def test_too_few_people_still_get_their_counts(tmp_path, labels):
    manifest = write_manifest(tmp_path / "few", [*labels, 1])
    manifest.with_name(f"{len(labels)}.wav").write_text("no sound")
    assert run(manifest, tmp_path / "out") == 0
    record, page = written(tmp_path / "out")
    assert (record["scores"], record["data"]["usable"]) == ([], len(labels))
    assert pd.read_csv(tmp_path / "out/excluded.csv")["reason"].tolist() == ["undecodable"]
    assert "No score can be computed" in page


def test_a_mistake_is_named_and_an_earlier_audit_is_kept(tmp_path, capfd):
    manifest = write_manifest(tmp_path / "few", [0, 1])
    assert run(manifest, tmp_path / "out") == 0
    before = written(tmp_path / "out")
    assert run(manifest, tmp_path / "out", "--match-on", "sight") == 2
    assert "nearest is 'site'" in capfd.readouterr().err
    assert run("nonesuch", tmp_path / "out") == 2
    assert written(tmp_path / "out") == before


def test_the_shipped_audits_name_the_known_faults():
    reference = read_reference()
    assert "sampling rate" in answer(from_reference(reference, "kaggle-trial"))
    assert "No recording names its person" in answer(from_reference(reference, "coughvid"))
    assert " person" not in answer(from_reference(reference, "virufy"))
    topics = {each.topic: each for each in findings(from_reference(reference, "covid19-cough"))}
    assert {"copies", "background", "site"} <= set(topics)
    assert topics["trimming"].text.startswith("In 157 of 1,092 recordings")
    assert "fifth. Of those, 123 are positives from the site call-center" in topics["trimming"].text
    assert from_reference(reference, "virufy").facts["silent"] == 18  # all 121 are padded
    assert not any(map(reference.no_background, reference.datasets("audit")))
    assert "No recording names its person" in answer(
        from_reference(reference, "coswara-cough-heavy")
    )


@pytest.mark.slow
def test_covid19_cough_comes_out_as_shipped_and_near_the_second_implementation(real_data):
    found = audit(coughbook.load("covid19-cough", data_dir=real_data))
    shipped = from_reference(read_reference(), "covid19-cough")
    assert found.facts == shipped.facts
    assert list(found.scores["value"]) == pytest.approx(list(shipped.scores["value"]), abs=1e-4)
    background = [
        found.find("background-regression", "background", each) for each in ("auc", "matched_auc")
    ]
    assert [row["value"] for row in background] == pytest.approx([0.79, 0.68], abs=0.04)
