"""From a table to the page on it."""

import re

import numpy as np
import pandas as pd
import pytest

import coughbook
from coughbook.assessment.comparison import ADDED, COMPARISON, _added, compare
from coughbook.assessment.page import verdict
from coughbook.chapter import read_results
from coughbook.settings import parse_options
from tests.helpers import auc_within, cohort, status_of, value, write_rooms


@pytest.mark.parametrize(("own_signal", "adds"), [(0, False), (1.5, True)])
def test_sound_adds_only_what_the_covariates_do_not_know(own_signal, adds):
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
    X[::-1].to_csv(tmp_path / "x.csv")
    out = tmp_path / "out"
    assert status_of("assess", *words, "--features", tmp_path / "x.csv", "--out", out) == 0
    assert "Yes, on these recordings" in capsys.readouterr().err
    scores = read_results(out).scores
    assert value(scores.query("experiment == 'headline'"), "strict") == 1
    assert set(scores["experiment"]) == {"headline", COMPARISON, ADDED}
    alone = scores.query("experiment == 'comparison' and model == 'covariates-regression'")
    assert value(alone, "strict") == pytest.approx(0.75, abs=0.05)  # half of the positives smoke
    page = (out / "assess.html").read_text(encoding="utf-8")
    text = re.sub(r'src="data:[^"]+"', "", page) + (out / "run.json").read_text(encoding="utf-8")
    assert not re.search(r"private|secret|\.wav|x\.csv|COVID|src=|href=", text)
    assert "&lt;b&gt;tb" in page
    assert "The smoker alone" in page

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


def test_reversed_scores_are_not_said_to_add_anything(study):
    recordings = coughbook.load(study[0][0], n_jobs=1, **parse_options(study[0][2]))
    rows = coughbook.folds(recordings)
    rows["score"] = -rows["recording"].map(recordings.table["label"])
    run = coughbook.assess(predictions=rows, recordings=recordings, protocols="strict", n_jobs=1)
    compare(run, with_papers=False)
    text = " ".join(verdict(run))
    assert ("reversed" in text, "adds" in text) == (True, False)


@pytest.mark.slow
def test_the_papers_join_on_the_same_folds(tmp_path):
    recordings = coughbook.load(write_rooms(tmp_path, people=16, cough=True), n_jobs=1)
    X = pd.DataFrame({"x": np.arange(16.0)}, recordings.table.index)
    given = {"profile": "quick", "protocols": "strict", "experiments": "headline", "n_jobs": 1}
    run = coughbook.assess(features=X, recordings=recordings, papers=True, **given)
    gaps = run.results[COMPARISON].scores.query("metric == 'auc_difference'")
    assert {f"against={name}" for name in coughbook.papers.CHAPTERS} < set(gaps["variant"])
    assert "too few" in verdict(run)[-1]
