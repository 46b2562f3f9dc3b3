"""The promise: a model of format 1 opens, and scores the same, in every release.

If a test here fails, mend the code. Never renew the files in format1/ or the numbers below.
"""

import math
import pickle
import zipfile

import numpy as np
import pytest

from coughbook import CoughbookError, detector
from coughbook.detector import storage
from coughbook.detector.steps import KINDS, apply
from tests.detector.by_hand import FROZEN, Array, dense, write_bursts, write_model, write_wave

# Tiny models of release 0.1.0, trained on synthetic data. The scores are those that the fitted
# scikit-learn and Keras estimators gave. Hussain's model cuts recordings into coughs.
FROZEN_SCORES = {
    "albadr2022": ([1.1148174, 2.1922214, 4.1586073], [1, 1, 1]),
    "awais2023": ([0.477005, 0.4549879, 0.527392], [0, 0, 1]),
    "erdogan2021": ([-1.2367478, -1.0574954, -0.4780463], [0, 0, 0]),
    "hussain2024": ([0.5956243, 0.0073458, 0.0296598], [1, 0, 0]),
    "tessema2025": ([0, 0, 2 / 15], [0, 0, 0]),
}
SUM = dense([[1], [1]], [0])


@pytest.mark.parametrize("chapter", FROZEN_SCORES)
def test_a_model_of_the_first_release_gives_its_scores(chapter, tmp_path):
    scores, predicted = FROZEN_SCORES[chapter]
    # A change in any feature, used by these steps or not, raises DriftWarning here.
    answers = detector.load(FROZEN / f"{chapter}.model").predict(write_bursts(tmp_path))
    assert answers["score"].tolist() == pytest.approx(scores, abs=1e-4)
    assert answers["predicted"].tolist() == predicted


def sigmoid(z):
    return 1 / (1 + math.exp(-z))


def image(*steps):
    """From (1, 2) to [[1, 2, 3], [4, 5, 6]], through ``steps``, to digits of one number."""
    return [
        dense([[1, 0, 3, 0, 5, 0], [0, 1, 0, 2, 0, 3]], [0] * 6),
        {"kind": "reshape", "shape": [2, 3, 1]},
        *steps,
        {"kind": "reshape", "shape": [-1]},
    ]


TO_THE_RIGHT = Array(np.reshape([[0, 0, 0], [0, 0, 1], [0, 0, 0]], (3, 3, 1, 1)), "float32")
VOTERS = {"rows": Array([[1, 9], [1, 3], [7, 2], [0, 0]]), "labels": Array([1, 0, 1, 0], "int64")}
WORKED = [  # what steps make of the row (1, 2)
    ([{"kind": "columns", "indices": Array([1, 1, 0], "int64")}], [2, 2, 1]),
    ([{"kind": "span", "start": 1, "stop": 2}], [2]),
    ([{"kind": "scale", "centre": Array([3, 1]), "spread": Array(4)}], [-0.5, 0.25]),
    ([dense([[1, -1], [2, -1]], [0.5, 0], "relu")], [5.5, 0]),
    ([dense([[1], [-1]], [0], "sigmoid")], [sigmoid(-1)]),
    (image(), [1, 2, 3, 4, 5, 6]),
    (image({"kind": "pool"}), [5]),
    (
        image(
            {
                "kind": "convolution",
                "kernel": TO_THE_RIGHT,
                "bias": Array([-1]),
                "activation": "relu",
            }
        ),
        [1, 2, 0, 4, 5, 0],
    ),
    (
        [
            {
                "kind": "gated",
                "kernel": Array([[[1], [0], [0]], [[0], [1], [1]]]),
                "bias": Array([[0], [0], [1]]),
            }
        ],
        [sigmoid(3) * math.tanh(sigmoid(1) * math.tanh(2))],
    ),
    ([{"kind": "radial", "centres": Array([[0, 4]]), "sharpness": Array([0.2])}], [math.exp(-1)]),
    ([{"kind": "polynomial", "vectors": Array([[2, 2]]), "degree": 2, "normalised": False}], [49]),
    (
        [{"kind": "polynomial", "vectors": Array([[2, 2]]), "degree": 2, "normalised": True}],
        [49 / 54],
    ),
    ([{"kind": "neighbours", **VOTERS, "subspaces": Array([[0]], "int64"), "k": 1}], [1]),  # a tie
    ([{"kind": "neighbours", **VOTERS, "subspaces": Array([[0], [1]], "int64"), "k": 3}], [1 / 3]),
    ([{"kind": "branches", "branches": [[SUM], []]}], [3, 1, 2]),
]


@pytest.mark.parametrize(("steps", "expected"), WORKED)
def test_each_kind_of_step_keeps_its_meaning(steps, expected, tmp_path):
    read = storage.read(write_model(tmp_path / "m", steps))["steps"]
    assert apply(read, [[1, 2]])[0].tolist() == pytest.approx(expected)


def test_every_kind_has_a_worked_example():
    assert {step["kind"] for steps, _ in WORKED for step in steps} == set(KINDS)


def test_a_model_written_by_hand_scores_a_sound(tmp_path):
    model = detector.load(write_model(tmp_path / "m", [dense([[2], [4]], [-0.5], "sigmoid")]))
    square = write_wave(tmp_path / "a.wav", [0.375, -0.125] * 4000)  # mean 1/8, SD 1/4
    assert model.predict(square)["score"].item() == pytest.approx(sigmoid(0.75), abs=1e-4)
    assert "Strict AUC 0.61 (95% interval 0.52 to 0.70)" in model.notice()
    assert "Warning" not in model.notice()


def test_features_that_have_drifted_are_reported(tmp_path):
    model = detector.load(write_model(tmp_path / "m", [SUM], fingerprint=Array([0.0161769, 0.107])))
    assert "1 of 2 features, the first being 'sd'" in model.notice()
    with pytest.warns(detector.DriftWarning):
        assert model.predict(write_bursts(tmp_path))["score"].notna().all()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": 2, "steps": "of another form"}, "its format is 2.*Upgrade"),
        ({"format": "1"}, "damaged: it has no valid format"),
        ({"type": "other"}, "not a coughbook model"),
        ({"steps": [{"kind": "os.getcwd"}]}, "newer coughbook.*unknown kind 'os.getcwd'"),
        ({"steps": [SUM | {"activation": "print"}]}, "damaged"),
        ({"chapter": "os.path"}, "no chapter 'os.path'"),
        ({"chapter": ["x"]}, "no chapter"),
        ({"settings": {"sample_rate": 1}}, "sample_rate must be at least"),
        ({"settings": {"sparkle": 1}}, "needs a newer coughbook.*'sparkle'"),
        ({"steps": []}, "do not end in a score"),
        ({"steps": [dense([[1]], [0])]}, "damaged"),
        ({"steps": [dense([[1], [np.nan]], [0])]}, "arrays/0 is not finite"),
        ({"steps": [{"kind": "columns", "indices": Array([2], "int64")}]}, "damaged"),
        ({"fingerprint": {"array": "arrays/0", "dtype": "object", "shape": [2]}}, "damaged"),
        ({"fingerprint": {"array": "arrays/0", "dtype": "float64", "shape": [3]}}, "damaged"),
        ({"inputs": [["mean", [10**12]], ["sd", []]]}, "inputs do not add up"),
        ({"threshold": None}, "'threshold' is missing"),
        ({"segment": "no"}, "damaged"),
        ({"about": {}}, "damaged"),
    ],
)
def test_wrong_content_gets_a_clear_error(changes, message, tmp_path):
    with pytest.raises(CoughbookError, match=message):
        detector.load(write_model(tmp_path / "m", **{"steps": [SUM]} | changes))


def test_foreign_files_are_named_as_such(tmp_path):
    (tmp_path / "empty").touch()
    (tmp_path / "pickle").write_bytes(pickle.dumps({"format": 1}))
    with zipfile.ZipFile(tmp_path / "zip", "w") as archive:
        archive.writestr("notes.txt", "hello")
    for path in [*tmp_path.iterdir(), write_bursts(tmp_path)[0]]:
        with pytest.raises(CoughbookError, match="not a coughbook model"):
            detector.load(path)
    for path in (tmp_path, tmp_path / "absent"):
        with pytest.raises(CoughbookError, match="no model"):
            detector.load(path)


def test_damage_anywhere_is_an_error_or_changes_nothing(tmp_path):
    whole, path = (FROZEN / "albadr2022.model").read_bytes(), tmp_path / "m"
    row = np.ones((1, 13))
    expected, refused = apply(detector.load(FROZEN / "albadr2022.model").steps, row), 0
    for at in range(0, len(whole), 7):
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 0x15]) + whole[at + 1 :])
        try:
            assert apply(detector.load(path).steps, row) == expected
        except CoughbookError:
            refused += 1
    assert refused > len(whole) / 14
    path.write_bytes(whole[:-100])
    with pytest.raises(CoughbookError, match="cut short"):
        detector.load(path)


def test_a_file_that_unpacks_to_too_much_is_refused(monkeypatch):
    monkeypatch.setattr(storage, "_LARGEST", 3000)
    with pytest.raises(CoughbookError, match="unpack to more than 3 kB"):
        detector.load(FROZEN / "awais2023.model")
