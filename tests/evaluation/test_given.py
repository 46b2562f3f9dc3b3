"""A dataset's own split: how it is read, scored, and kept out of a trained model."""

import numpy as np
import pytest
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.neighbors import KNeighborsClassifier

import coughbook
from coughbook import CoughbookError, detector, report
from coughbook.chapter import Run
from tests.helpers import cohort, value, write_manifest, write_noise

SPLIT = ["train"] * 20 + ["test"] * 12


@pytest.mark.parametrize(
    ("column", "cells", "tested"),
    [
        ("split", ["Train", "val", "Test set", ""], [2]),
        ("split", ["train1", "train2", "test-north", "test-south"], [2, 3]),
        ("partition", ["train", "devel", "devel", "train"], [1, 2]),
        ("split", ["train"] * 4, []),
        ("note", ["train", "bus", "test", "car"], []),
    ],
)
def test_which_rows_are_the_test_part(tmp_path, column, cells, tested):
    found = coughbook.load(write_manifest(tmp_path, [0, 1, 1, 0], **{column: cells}))
    assert np.flatnonzero(found.is_test).tolist() == tested


def test_the_folders_in_a_manifests_paths_and_a_file_listed_on_both_sides(tmp_path):
    for seed, name in enumerate(["data/train/a.wav", "data/test/b.wav"]):
        write_noise(tmp_path / name, seed)
    (tmp_path / "m.csv").write_text("path,label\na.wav,1\nb.wav,0")
    assert coughbook.load(tmp_path / "m.csv").is_test.tolist() == [False, True]
    (tmp_path / "m.csv").write_text("path,label,split\na,1,train\na,1,test\nb,0,train")
    assert coughbook.load(tmp_path / "m.csv").is_test.tolist() == [True, False]


def test_given_scores_as_scikit_learn_does_on_that_split():
    recordings, X = cohort(16, 2, split=SPLIT), np.random.default_rng(0).normal(size=(32, 3))
    y, model = recordings.labels, LogisticRegression()
    result = coughbook.evaluate(model, X, recordings, "given", n_jobs=1)
    expected = roc_auc_score(y[20:], model.fit(X[:20], y[:20]).decision_function(X[20:]))
    assert value(result.scores, "given") == pytest.approx(expected)
    with pytest.raises(CoughbookError, match="needs a test part"):
        coughbook.evaluate(model, X, cohort(16, 2), "given")


@pytest.mark.parametrize(("subjects", "shared"), [(range(32), 0), (np.arange(32) % 28, 4)])
def test_it_runs_by_default_and_says_if_people_lie_on_both_sides(tmp_path, subjects, shared):
    manifest = write_manifest(tmp_path, [0, 1] * 16, split=SPLIT, subject=subjects)
    run = coughbook.assess(KNeighborsClassifier(1), "albadr2022", dataset=manifest, n_jobs=1)
    tested = run.results["headline"].predictions.query("protocol == 'given'")["recording"]
    assert list(tested) == [f"{n}.wav" for n in range(20, 32)]
    assert run.sample.on_both_sides() == shared
    for text in (run.verdict().sentence, report.controls(run).text):
        assert ("both sides of it: 4" in text) == bool(shared)


def test_a_training_part_too_small_for_it_stops_assess_and_not_a_chapter(tmp_path):
    manifest = write_manifest(tmp_path, [0, 1] * 6, split=["train"] * 2 + ["test"] * 10)
    run = Run(coughbook.papers.get("albadr2022", dataset=manifest, n_jobs=1))
    assert ("given" in run.protocols, len(run.remarks["headline"])) == (False, 1)
    with pytest.raises(CoughbookError, match=r"the training part of .* has 1 positive"):
        coughbook.assess(KNeighborsClassifier(1), "albadr2022", dataset=manifest, n_jobs=1)


def test_a_model_is_the_same_whatever_the_test_part_holds(tmp_path):
    def scores(labels):
        manifest = write_manifest(tmp_path, [0, 1] * 10 + labels, split=SPLIT)
        model = detector.train("albadr2022", manifest, hidden_sizes="30", iterations=1, n_jobs=1)
        assert model.about["data"]["positive"] == 10
        assert "tests 12 of 32" in model.notice()
        return model.predict([tmp_path / f"{n}.wav" for n in range(20, 32)], n_jobs=1)["score"]

    assert scores([0, 1] * 6).equals(scores([1] * 12))
