"""From a table to the page on it."""

import re

import numpy as np
import pandas as pd
import pytest
import soundfile
from sklearn.metrics import roc_auc_score
from sklearn.neighbors import KNeighborsClassifier

import coughbook
from coughbook.assessment.comparison import ADDED, COMPARISON, _added
from coughbook.chapter import read_results
from coughbook.evaluation import score
from coughbook.settings import parse_options
from tests.helpers import auc_within, cohort, status_of, value, write_manifest, write_rooms

NO_ROOM = "but the room was not ruled out"


@pytest.mark.parametrize(("own_signal", "adds"), [(0, False), (1.5, True)])
def test_the_added_value_is_only_what_the_covariates_do_not_know(own_signal, adds):
    people, rng = cohort(300, 1), np.random.default_rng(0)
    age, other = rng.normal(size=(2, 300)) + people.labels * np.array([[1.5], [own_signal]])
    model = coughbook.evaluation.controls.mfcc_regression()
    heard, known = (
        coughbook.evaluate(model, X, people, repeats=1, n_jobs=1).predictions
        for X in (np.c_[age + 0.3 * rng.normal(size=300), other], age[:, None])
    )
    assert auc_within(heard) > 0.8
    gap = _added(people, heard, known, 0).scores.query("metric == 'auc_difference'").iloc[0]
    assert (gap["low"] > 0) == adds


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Sounds that say nothing, a covariate that says a little, and names that must stay private."""
    manifest = write_rooms(tmp_path_factory.mktemp("secret-clinic") / "study", people=60)
    table = pd.read_csv(manifest)
    table = table.assign(
        tb_status=table.pop("label").map({1: "<b>tb", 0: "asthma"}),
        subject=[f"private{n}" for n in table.index],
        smoker=np.where(table.index % 4 == 1, "yes", "no"),
    )
    table.to_csv(manifest, index=False)
    options = "label=tb_status,positive=<b>tb,negative=rest,covariates=smoker"
    return [manifest, "-o", options, "--jobs", 1], table


def test_features_go_from_a_file_to_a_page_that_can_be_shared(study, tmp_path, capsys):
    words, table = study
    noise = np.random.default_rng(0).normal(size=(60, 3))
    X = pd.DataFrame(noise + 4 * (table.index.to_numpy() % 2)[:, None], table["path"])
    X.set_axis(["<i>pitch", "tilt", "hiss"], axis=1)[::-1].to_csv(tmp_path / "x.csv")
    out = tmp_path / "out"
    assert status_of("assess", *words, "--features", tmp_path / "x.csv", "--out", out) == 0
    assert "Yes, on these recordings" in capsys.readouterr().err
    scores = read_results(out).scores
    assert value(scores.query("experiment == 'headline'"), "strict") == 1
    assert set(scores["experiment"]) == {"headline", COMPARISON, ADDED}
    alone = scores.query("experiment == 'comparison' and model == 'covariates-regression'")
    # Half of the positives smoke. The others are from the south, as half of the negatives are.
    assert value(alone, "strict") == pytest.approx(1 - 0.5 * 0.5 / 2, abs=0.05)
    page = (out / "assess.html").read_text(encoding="utf-8")
    text = re.sub(r'src="data:[^"]+"', "", page) + (out / "run.json").read_text(encoding="utf-8")
    assert not re.search(r"private|secret|\.wav|x\.csv|COVID|src=|href=", text)
    assert "&lt;b&gt;tb" in page
    assert "The smoker alone" in page
    assert "&lt;i&gt;pitch, tilt, hiss" in page
    record = read_results(out).record
    assert (record["answer"], record["parameters"]["dataset_options"]) == ("yes", words[2])

    (out / "assess.html").write_text("edited")
    assert status_of("assess", *words, "--features", tmp_path / "x.csv", "--out", out) == 2
    assert (out / "assess.html").read_text() == "edited"


def test_predictions_of_another_tool_are_scored_on_the_written_folds(study, tmp_path):
    words, file = study[0], tmp_path / "folds.csv"
    assert status_of("folds", *words, "--out", file) == 0
    rows = pd.read_csv(file)
    assert list(rows) == ["recording", "repeat", "fold"]
    rows = rows.assign(score=np.random.default_rng(0).normal(size=len(rows))).sample(
        frac=1, random_state=0
    )
    rows.to_csv(file, index=False)
    assert status_of("folds", *words, "--out", file) == 2
    assert status_of("assess", *words, "--predictions", file, "--out", tmp_path / "out") == 0
    rows["label"] = rows["recording"].str.removesuffix(".wav").astype(int) % 2
    expected = np.mean([auc_within(part) for _, part in rows.groupby("repeat")])
    scores = read_results(tmp_path / "out").scores.query("experiment == 'headline'")
    assert value(scores, "strict") == pytest.approx(expected)
    assert "<p>We cannot say that it does." in (tmp_path / "out/assess.html").read_text(
        encoding="utf-8"
    )


def said(out):
    """The answer in run.json, and the first paragraph of the page."""
    page = (out / "assess.html").read_text(encoding="utf-8")
    return read_results(out).record["answer"], re.search("<p>(.*?)</p>", page)[1]


@pytest.fixture(scope="module")
def recordings(study):
    return coughbook.load(study[0][0], n_jobs=1, **parse_options(study[0][2]))


def test_reversed_scores_are_named(recordings, tmp_path):
    rows = pd.DataFrame({"score": 1 - recordings.table["label"]})
    coughbook.assess(predictions=rows, recordings=recordings, out_dir=tmp_path, n_jobs=1)
    outcome, text = said(tmp_path)
    assert (outcome, "reversed" in text) == ("not shown", True)


def test_scores_that_are_equal_in_every_repeat_are_named_first(recordings, tmp_path):
    rows = coughbook.folds(recordings)
    rows["score"] = rows["recording"].map(recordings.table["label"])
    coughbook.assess(predictions=rows, recordings=recordings, out_dir=tmp_path, n_jobs=1)
    assert "was not refitted in the folds" in said(tmp_path)[1].split(". ")[0]
    assert "Out-of-fold" not in (tmp_path / "assess.html").read_text(encoding="utf-8")


def test_percentages_from_elsewhere_get_only_what_needs_no_threshold(study, tmp_path):
    words, table = study
    labels = table.index % 2
    percent = np.random.default_rng(0).normal(30 + 40 * labels, 15).clip(1, 99)
    pd.DataFrame({"recording": table["path"], "score": percent})[::-1].to_csv(tmp_path / "p.csv")
    out = tmp_path / "out"
    assert status_of("assess", *words, "--predictions", tmp_path / "p.csv", "--out", out) == 0
    saved = read_results(out)
    assert value(saved.scores, "external") == pytest.approx(roc_auc_score(labels, percent))
    own = saved.scores.query("model == 'predictions'")
    assert set(own["metric"]) == {"auc", "auc_difference", "specificity_at_90_sensitivity"}
    assert saved.record["answer"] == "yes"
    headline = saved.scores.query("experiment == 'headline'")
    again = score(saved.predictions.query("experiment == 'headline'"))
    pd.testing.assert_frame_equal(again, headline, check_dtype=False)


@pytest.mark.parametrize(
    ("rooms", "outcome", "first"),
    [
        ({"room": True, "padded": range(40)}, "not shown", "We cannot say that it does"),
        ({"padded": range(40)}, "yes", "Yes, on these recordings"),
        ({"padded": range(40), "cut": range(40)}, "yes", f"Yes, on these recordings, {NO_ROOM}"),
        ({"cut": range(40)}, "yes", f"Yes, on these recordings, {NO_ROOM}"),
    ],
)
def test_the_first_sentence_says_whether_the_room_was_ruled_out(tmp_path, rooms, outcome, first):
    recordings = coughbook.load(write_rooms(tmp_path, people=40, **rooms), n_jobs=1)
    rows = pd.DataFrame({"score": recordings.table["label"]})
    coughbook.assess(predictions=rows, recordings=recordings, out_dir=tmp_path / "out", n_jobs=1)
    found, text = said(tmp_path / "out")
    assert (found, text.split(". ")[0]) == (outcome, first)


def with_split(folder, subjects):
    """30 recordings to train on and 40 to test on."""
    manifest = write_rooms(folder, people=70)
    split = np.where(np.arange(70) < 30, "train", "test")
    pd.read_csv(manifest).assign(split=split, subject=subjects).to_csv(manifest, index=False)
    return coughbook.load(manifest, n_jobs=1)


@pytest.mark.parametrize(("signal_in", "outcome"), [("train", "not shown"), ("train|test", "yes")])
def test_the_test_part_gives_the_headline_and_trains_nothing(tmp_path, signal_in, outcome):
    recordings, out = with_split(tmp_path, range(70)), tmp_path / "out"
    has_signal = recordings.table["split"].str.fullmatch(signal_in).to_numpy()
    X = np.random.default_rng(0).normal(3.0 * recordings.labels * has_signal)[:, None]
    run = coughbook.assess(features=X, recordings=recordings, out_dir=out, n_jobs=1)
    area = roc_auc_score(recordings.labels[30:], X[30:, 0])
    assert run.recorded["answer"] == outcome
    headline = f"On the 40 people of the dataset's own test part, its AUC is {area:.2f}"
    assert headline in run.recorded["answer_text"]
    rows = read_results(out).predictions
    is_test = rows["recording"].isin(recordings.table.index[30:])
    assert (is_test == (rows["protocol"] == "given")).all()
    assert set(coughbook.folds(recordings)["recording"]) == set(recordings.table.index[:30])
    scores = pd.DataFrame({"score": X[:, 0]}, recordings.table.index)
    for part in (scores, scores[30:]):
        run = coughbook.assess(predictions=part, recordings=recordings, n_jobs=1)
        assert value(run.scores(), "external") == pytest.approx(area)


def test_a_room_that_gives_the_label_only_in_the_test_part_is_no_yes(tmp_path):
    recordings = with_split(tmp_path / "study", range(70))
    rooms = write_rooms(tmp_path / "other", room=True, people=70).parent
    for name in recordings.table.index[30:]:
        (rooms / name).replace(tmp_path / "study" / name)
    recordings = coughbook.load(tmp_path / "study/manifest.csv", n_jobs=1)
    rows = pd.DataFrame({"score": recordings.table["label"]})
    coughbook.assess(predictions=rows, recordings=recordings, out_dir=tmp_path / "out", n_jobs=1)
    outcome, text = said(tmp_path / "out")
    assert (outcome, "predicts the label within the test part" in text) == ("not shown", True)


def test_recordings_that_name_nobody_are_not_called_people(tmp_path):
    manifest = write_manifest(tmp_path, [0, 1] * 8, subject=[*"abab", *[""] * 12])
    X = np.random.default_rng(0).normal(size=(16, 2))
    run = coughbook.assess(features=X, dataset=manifest, out_dir=tmp_path / "out", n_jobs=1)
    assert "12 of 16 recordings name no person" in said(tmp_path / "out")[1]
    assert "on 2 people and 12 recordings that name nobody" in run.recorded["answer_text"]


def test_knowing_the_people_on_both_sides_of_a_split_is_no_yes(tmp_path):
    recordings = with_split(tmp_path, np.r_[0:30, 0:30, 30:40])
    voices = np.random.default_rng(0).normal(size=(40, 8))
    X, model = voices[recordings.table["subject"].astype(int)], KNeighborsClassifier(1)
    run = coughbook.assess(model, X, recordings=recordings, out_dir=tmp_path / "out", n_jobs=1)
    assert value(run.results["headline"].scores, "given") > 0.8
    assert run.recorded["answer"] == "not shown"
    assert "30 of those tested" in run.recorded["answer_text"]


def test_a_test_part_with_one_label_shows_nothing(tmp_path):
    recordings = with_split(tmp_path, range(70))
    recordings = recordings.subset(~recordings.is_test | (recordings.labels == 1))
    X = np.random.default_rng(0).normal(3.0 * recordings.labels)[:, None]
    coughbook.assess(features=X, recordings=recordings, out_dir=tmp_path / "out", n_jobs=1)
    outcome, text = said(tmp_path / "out")
    assert (outcome, "new people of both labels" in text) == ("not shown", True)


def test_a_near_copy_does_not_change_how_many_people_there_are(tmp_path):
    manifest = write_rooms(tmp_path, people=20)
    signal, rate = soundfile.read(tmp_path / "0.wav")
    soundfile.write(tmp_path / "1.wav", np.pad(signal / 2, 333), rate)
    recordings, out = coughbook.load(manifest, n_jobs=1), tmp_path / "out"
    assert len(recordings.near_copies) == 1
    X = np.random.default_rng(0).normal(size=(20, 2))
    run = coughbook.assess(features=X, recordings=recordings, out_dir=out, n_jobs=1)
    page = (out / "assess.html").read_text(encoding="utf-8")
    assert ("from 20 people" in page, "People with recordings under both" in page) == (True, False)
    assert set(run.results["headline"].scores.query("protocol == 'strict'")["n"]) == {20}


@pytest.mark.slow
def test_the_papers_join_on_the_same_folds(tmp_path):
    recordings = coughbook.load(write_rooms(tmp_path, people=16, cough=True), n_jobs=1)
    X = pd.DataFrame({"x": np.random.default_rng(0).normal(size=16)}, recordings.table.index)
    given = {"profile": "quick", "protocols": "strict", "experiments": "headline", "n_jobs": 1}
    run = coughbook.assess(features=X, recordings=recordings, papers=True, **given)
    gaps = run.results[COMPARISON].scores.query("metric == 'auc_difference'")
    assert {f"against={name}" for name in coughbook.papers.CHAPTERS} < set(gaps["variant"])
    assert "3 people of each label" in run.remarks[ADDED][0]
