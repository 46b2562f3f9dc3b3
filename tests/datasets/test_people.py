"""Who made a recording: the option subject, and asking where a column looks like people."""

import numpy as np
import pytest
from sklearn.linear_model import LogisticRegression

import coughbook
from coughbook import CoughbookError, report
from coughbook.datasets.manifests.people import groups_like_people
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
