"""The summary and "What we found" take their conclusions from the run, on planted features."""

import numpy as np
import pandas as pd
import pytest
from sklearn.dummy import DummyClassifier
from sklearn.neighbors import KNeighborsClassifier

from coughbook import papers, report
from coughbook.chapter import Run
from coughbook.evaluation import Route, ScoredOnTraining
from coughbook.report.pages.chapter import unstated_size
from tests.helpers import cohort

RECORDINGS = cohort(40, 4, corpus="coughvid", audio=list(map(str, range(160))))
NEAREST = {"subspace-knn": KNeighborsClassifier(1)}
RNG = np.random.default_rng(0)
VOICES = np.repeat(RNG.normal(size=(40, 8)), 4, axis=0) + RNG.normal(0, 0.01, (160, 8))
NOISE = RNG.normal(size=(160, 8))
DISEASE = NOISE + 4 * RECORDINGS.labels[:, None]


def scored(features, protocols="published,strict,shuffled,metadata"):
    """Tessema's run, with a nearest neighbour on these features as its headline."""
    given = {"profile": "full", "protocols": protocols, "select_before_split": False, "n_jobs": 1}
    run = Run(papers.get("tessema2025", **given), RECORDINGS)
    run.X = pd.DataFrame(features, RECORDINGS.table.index).loc[run.sample.table.index]
    run.paper.headline = lambda: NEAREST["subspace-knn"]
    run.paper.extract = lambda recordings: run.X.loc[recordings.table.index]
    run.headline()
    return run


@pytest.fixture(scope="module")
def runs():
    return {"voices": scored(VOICES), "disease": scored(DISEASE)}


def test_a_leak_and_a_signal_get_opposite_conclusions(runs):
    leak, signal = (report.what_we_found(runs[name]).text for name in ("voices", "disease"))
    assert "scores above chance on labels that mean nothing" in leak
    assert "may be above or below a model that hears no sound: the data cannot tell" in leak
    assert "points more than the average shuffle." in signal
    assert "the pipeline is above a model that hears no sound" in signal
    assert "mean nothing" not in signal


def test_the_summary_has_the_claim_and_each_score_once_and_no_protocols_name(runs):
    said, _, verdict = report.summary(runs["disease"]).text.partition("Verdict on")
    assert "reports an accuracy of 97.87%" in said
    assert "Its accuracy is 100.0% (95% interval" in said
    assert "that interval lies above it" in said
    assert not {"strict", "published", "metadata"} & set(said.split())
    assert "under half of the paper's" in verdict
    assert "The paper claims" not in verdict
    assert "does not lie above it" in report.summary(runs["voices"]).text


@pytest.mark.parametrize(("corpus", "is_stated"), [("kaggle-trial", False), ("coughvid", True)])
def test_a_size_that_the_paper_does_not_give_is_not_put_in_its_mouth(corpus, is_stated):
    recordings = cohort(40, 4, corpus=corpus, audio=list(map(str, range(160))))
    run = Run(papers.get("awais2023", n_jobs=1), recordings)
    said = "The paper gives no size for kaggle-trial, so we take the corpus's 166 files as its"
    assert unstated_size(run).startswith(said) != is_stated
    assert ("in the paper." in report.data_section(run).text) == is_stated


def test_the_summary_names_a_route_only_if_it_reaches_the_claim():
    run = scored(NOISE, "published,shuffled")
    assert "reach the claim" not in report.summary(run).text
    run.routes(Route("windows", ""))
    assert "None gives an accuracy within 3 points of the claim" in report.summary(run).text
    run.routes(Route("training-rows", "", changes={"split": ScoredOnTraining(0.3)}))
    said = report.summary(run).text
    assert "above it: scoring the training set. That holds even with shuffled labels." in said
    assert "What is left" not in said


@pytest.mark.parametrize(
    ("first", "second", "lead"),
    [
        ("near", "guess", "Near is above guess."),
        ("guess", "near", "Guess is below near."),
        ("near", "twin", "Near gives the same answers as twin."),
        ("guess", "coin", "Guess may be above or below coin: the data cannot tell."),
        ("coin", "guess", "Coin may be above or below guess: the data cannot tell."),
        ("near", "absent", ""),
    ],
)
def test_a_contest_says_what_the_paired_interval_shows(runs, first, second, lead):
    run = runs["disease"]
    models = {"near": KNeighborsClassifier(1), "twin": KNeighborsClassifier(3)}
    models |= {"guess": DummyClassifier(), "coin": DummyClassifier(strategy="uniform")}
    run.experiment("fig3", models, [run.protocols["strict"]])
    named = {name: {"experiment": "fig3", "model": name} for name in (first, second)}
    assert report.contest(run, "strict", named).lead == lead


def test_a_diagram_keeps_its_order_and_escapes_its_words():
    diagram = report.pipeline_diagram({"Cut": "<1 s", "Count": "peaks"})
    assert diagram.text == "Cut (<1 s) → Count (peaks)"
    assert "&lt;1 s" in diagram.markup
