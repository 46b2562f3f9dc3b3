"""Who made a recording: the option subject, and asking where a column looks like people."""

import re

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LogisticRegression

import coughbook
from coughbook import CoughbookError, report
from coughbook.datasets.manifests.identities import groups_like_people, is_other_id
from coughbook.evaluation.confounders import metadata_features
from coughbook.report.pages.front import data_limits
from coughbook.settings import parse_options
from coughbook.studies import read_reference
from tests.helpers import write_manifest, write_noise

RNG = np.random.default_rng(0)
PERSON = np.arange(200) // 4
LABELS = {"even": PERSON % 2, "uneven": (PERSON % 10 == 0) * 1}


@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("who", PERSON, True),
        ("volunteer", [f"Ann {chr(65 + n)}x" for n in PERSON], True),
        ("pid", np.arange(200) % 100, True),  # each person under both labels
        ("who", [f"P{n % 99:03d}" for n in range(200)], True),
        ("who", np.where(PERSON < 36, np.arange(200) + 99, PERSON), True),  # few came twice
        ("id", np.arange(200), False),
        ("weight", RNG.integers(50, 100, 200), False),
        ("bytes", RNG.integers(0, 9000, 200), False),
        ("temperature", 36 + PERSON / 10, False),
        ("device_id", PERSON % 4, False),
        ("fold", [f"fold{n % 5}" for n in range(200)], False),
        ("smoker", np.where(PERSON % 2, "yes", "no"), False),
    ],
)
def test_what_groups_recordings_as_people_would(name, values, expected, labels):
    assert groups_like_people(name, map(str, values), LABELS[labels]) == expected


def test_a_column_of_people_under_another_name_is_asked_about(tmp_path):
    manifest = write_manifest(tmp_path, [0, 1, 0, 1], PID=["n7", "p7", "n7", "p7"])
    with pytest.raises(CoughbookError, match=r"subject=pid.*subject=none"):
        coughbook.load(manifest)
    with pytest.raises(CoughbookError, match="nearest is 'pid'"):
        coughbook.load(manifest, subject="pis")
    assert coughbook.load(manifest, subject="PID").table["group"].tolist() == [0, 1, 0, 1]
    assert not coughbook.load(manifest, subject="none").has_ids


def test_the_option_wins_over_a_usual_name(tmp_path):
    manifest = write_manifest(tmp_path, [0, 1], patient=["a", "b"], user="nurse", home="c")
    assert coughbook.load(manifest, subject="home").table["subject"].tolist() == ["c", "c"]
    assert coughbook.load(manifest, subject="patient").table["subject"].tolist() == ["a", "b"]


def test_a_manifests_folders_may_be_people_too(tmp_path):
    names = [f"audio/P{n // 2}/{n}.wav" for n in range(4)]
    for seed, name in enumerate(names):
        write_noise(tmp_path / name, seed)
    (tmp_path / "manifest.csv").write_text("path,label\n" + ",1\n".join(names) + ",1")
    with pytest.raises(CoughbookError, match="subject=folder"):
        coughbook.load(tmp_path)
    assert coughbook.load(tmp_path, subject="folder").table["group"].tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize("ids", [False, True])
def test_pages_speak_of_people_only_if_there_are_ids(tmp_path, ids):
    manifest = write_manifest(tmp_path / "a", [0, 1] * 10, **{"subject": range(20)} if ids else {})
    run = coughbook.assess(LogisticRegression(), "albadr2022", dataset=manifest, n_jobs=1)
    parts = report.summary, report.plain, report.controls, report.data_section
    text = " ".join(part(run).text for part in parts)
    assert ("new people" in text, "people" in text, "no ids" not in text) == (ids,) * 3


def load(folder, options="", **tables):
    for number in range(4):
        write_noise(folder / f"{number}.wav", number)
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(text.split()))
    return coughbook.load(folder / "m.csv", n_jobs=1, **parse_options(options))


HEADER = "subject,path,label,age,smoker "
FILES = "subject,path a,0.wav a,1.wav b,2.wav "


@pytest.mark.parametrize(
    "tables",
    [
        {"m": HEADER + "a,,,30,yes a,0.wav,1,, a,1.wav,1,, b,2.wav,0,, b,,,60,no c,,,45,no"},
        {"m": HEADER + "a,,1,30,yes a,0.wav,,, a,1.wav,,, b,,0,60,no b,2.wav,,,"},
        {"m": HEADER + "a,NA,NA,30,yes a,0.wav,1,NA,NA a,1.wav,1,NA,NA b,2.wav,0,60,no"},
        {"m": HEADER + "a,0.wav,1,30,yes a,1.wav,1,,yes b,2.wav,0,60,no"},
        {"m": FILES, "p": "Title Patient,diagnosis,Age,smoker B,neg,60,no A,pos,30,yes c,neg,1,no"},
        {"m": FILES, "p": "subject,label a,1 b,0", "q": "subject,age,smoker a,30,yes b,60,no"},
        {
            "m": "subject,path,label a,0.wav,1 a,1.wav, b,2.wav,0",
            "p": "subject,label,age,smoker a,positive,30,yes b,negative,60,no",
        },
    ],
)
def test_what_is_known_of_a_person_reaches_the_control(tmp_path, tables):
    people = ",".join(f"{name}.csv" for name in tables if name != "m")
    found = load(tmp_path, f"covariates=smoker,people={people}", **tables)
    known = metadata_features(found)[["age", "smoker"]].to_numpy().tolist()
    assert known == [[30, "yes"], [30, "yes"], [60, "no"]]
    assert (list(found.labels), len(found.excluded)) == ([1, 1, 0], 0)


def test_the_label_of_a_lost_recording_is_not_given_to_another(tmp_path):
    found = load(tmp_path, m=HEADER + "a,,1,, a,0.wav,,, b,1.wav,0,,")
    assert found.summary()["excluded"] == {"unlabelled": 1, "missing": 1}


@pytest.mark.parametrize(
    ("people", "message"),
    [
        ("subject,label 007,0 100,0", "row 2: label is '1', but p.csv says '0'"),
        ("subject,age 7,30 100,40", "no row for '007', but one for '7'"),
        ("subject,age 007,30 007,40", "rows 2 and 3"),
        ("subject,age x,30", "No recording"),
        ("who,age 007,30", "no header row.*'subject'"),
    ],
)
def test_a_table_of_people_that_does_not_fit_is_named(tmp_path, people, message):
    with pytest.raises(CoughbookError, match=message):
        load(tmp_path, "people=p.csv", m="subject,path,label 007,0.wav,1 100,1.wav,0", p=people)


def test_folders_of_people_take_a_table_too(tmp_path):
    for seed, name in enumerate(["positive/ann/1.wav", "negative/bo/1.wav"]):
        write_noise(tmp_path / name, seed)
    (tmp_path / "p.csv").write_text("subject,age\nann,30\nbo,60")
    found = coughbook.load(tmp_path, subject="folder", people="p.csv", n_jobs=1)
    assert dict(found.table[["subject", "age"]].to_numpy()) == {"ann": 30, "bo": 60}


NUMBERS = [str(n) for n in range(1, 41)]


@pytest.mark.parametrize(
    ("name", "subjects", "values", "expected"),
    [
        ("also", [f"p{n}" for n in NUMBERS], ["P7"] + [""] * 39, True),
        ("also", [f"500{n}" for n in NUMBERS], ["5007"] + ["nan"] * 39, True),
        ("also", NUMBERS, ["2", "1"] + [""] * 38, True),
        ("earlier_id", NUMBERS, ["7"] + [""] * 39, True),
        ("patient_no", NUMBERS, [f"H{n // 2}" for n in range(40)], True),
        ("id", NUMBERS, list(map(str, range(40))), False),
        ("copy", NUMBERS, NUMBERS, False),
        ("days", NUMBERS, list(map(str, RNG.integers(1, 30, 40))), False),
        ("device_id", NUMBERS, ["1", "2", "3", ""] * 10, False),
        ("user", NUMBERS, ["nurse", "doctor"] * 20, False),
    ],
)
def test_what_gives_a_persons_other_id(name, subjects, values, expected):
    assert is_other_id(name, values, pd.Series(subjects), pd.Series([0, 1] * 20)) == expected


def test_a_second_id_is_asked_about_and_then_makes_one_subject(tmp_path):
    table = "subject,path,label,also p1,0.wav,1,p2 p2,1.wav,1, p3,2.wav,0,p2 p4,3.wav,0,"
    with pytest.raises(CoughbookError, match=r"other_id=also.*other_id=none"):
        load(tmp_path, m=table)
    assert list(load(tmp_path, "other_id=also").table["subject"]) == ["p1", "p1", "p1", "p4"]
    assert load(tmp_path, "other_id=none").summary()["subjects"] == 4
    with pytest.raises(CoughbookError, match="nearest is 'also'"):
        load(tmp_path, "other_id=alos")


def test_ids_that_only_number_an_excerpts_recordings_count_no_people():
    table = pd.Series(re.findall(r"(?s)<tr.*?</tr>", data_limits(read_reference()).markup))
    assert "no ids" in table[table.str.contains("coswara-cough-heavy")].item()
    assert "no ids" not in table[table.str.contains("virufy")].item()


@pytest.mark.parametrize(
    ("corpus", "subjects", "has_ids"),
    [
        ("coswara", ["p01", "p02", "p03", "p04"], False),
        ("coswara", ["p01", "p01", "p02", "p03"], True),
        ("", ["p01", "p02", "p03", "p04"], True),
    ],
)
def test_subjects_that_only_number_an_excerpt_are_no_ids(tmp_path, corpus, subjects, has_ids):
    found = coughbook.load(write_manifest(tmp_path, [0, 0, 1, 1], corpus=corpus, subject=subjects))
    assert (found.has_ids, found.describe_people() != "no ids") == (has_ids, has_ids)
