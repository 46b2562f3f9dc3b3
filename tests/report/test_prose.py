"""Written prose and plain summaries take their numbers from the run, on planted features."""

import re

import numpy as np
import pandas as pd
import pytest
from sklearn.dummy import DummyClassifier
from sklearn.neighbors import KNeighborsClassifier

from coughbook import CoughbookError, papers, report
from coughbook.chapter import Run
from coughbook.report.pages.chapter import unstated_size
from coughbook.report.wording import spelt_out
from tests.helpers import cohort, value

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


def test_a_leak_and_a_signal_get_other_plain_summaries(runs):
    leak, signal = (report.plain(runs[name]).text for name in ("voices", "disease"))
    assert re.search(r"nothing to detect, it is 9\d.\d% on average", leak)
    assert "may be above or below a model that hears no sound: the data cannot tell" in leak
    assert "The pipeline is above a model that hears no sound" in signal


def test_the_summary_has_the_outcome_in_its_title_and_no_protocols_name(runs):
    title, why, _, said = report.summary(runs["disease"]).text.splitlines()
    assert title == "Verdict on 160 recordings of toy: inconclusive"
    assert why == "Our 160 recordings are under half of the paper's 2,660."
    assert "reports an accuracy of 97.87%" in said
    assert "the accuracy is 100.0% (95% interval" in said
    assert not {"strict", "published", "metadata"} & set(said.split())
    assert report.summary(runs["disease"], report.say("Ours.")).text.endswith(f"{why}\n\nOurs.")


def test_prose_quotes_scores_ranges_claims_and_paired_differences(runs):
    run = runs["voices"]
    run.experiment("fig3", {"guess": DummyClassifier()} | NEAREST, [run.protocols["strict"]])
    auc = value(run.results["headline"].scores, "strict")
    ends = " to ".join(f"{each:.2f}" for each in sorted([auc, 0.5]))
    text = "{strict\nauc}; {fig3 strict auc}; {published accuracy:claim}; {n:,} <b>"
    page = report.prose(run, text, n=1000)
    assert page.markup == f"<p>{auc:.2f}; {ends}; 97.87%; 1,000 &lt;b&gt;</p>\n"
    gap = report.prose(run, "{strict auc minus fig3 model=guess strict auc:ci}").text
    assert gap.startswith(f"{auc - 0.5:+.2f} (95% interval ".replace("-", "−"))
    with pytest.raises(CoughbookError, match="no score for “fig5 strict auc”"):
        report.prose(run, "{fig5 strict auc}")
    with pytest.raises(CoughbookError, match="names 2 scores"):
        report.prose(run, "{fig3 strict auc:ci}")


@pytest.mark.parametrize(
    "change",
    [{}, {"profile": "quick"}, {"seed": 1}, {"n_selected": 3}, {"experiments": "fig3"}, None],
    ids=str,
)
def test_written_findings_appear_only_on_the_run_that_they_describe(change):
    run = Run(papers.get("tessema2025", **{"profile": "full"} | (change or {})), RECORDINGS)
    if change is not None:
        run.paper.claims.facts["written_for"] = RECORDINGS.digest()[:12]
    assert bool(report.written(run, "Ours.")) == (change == {})
    assert not report.written(run, "{strict auc}")  # it has not been run


@pytest.mark.parametrize(
    ("metric", "low", "shown"),
    [
        ("auc", 0.5031, "0.503"),
        ("auc", 0.49996, "0.49996"),
        ("auc", 0.51, "0.51"),
        ("auc_difference", -0.002, "−0.002"),
        ("auc_difference", 0.0, "+0.00"),
    ],
)
def test_an_intervals_end_shows_which_side_of_chance_it_lies_on(metric, low, shown):
    row = pd.Series({"metric": metric, "value": 0.6, "low": low, "high": 0.7})
    assert f"interval {shown} to" in spelt_out(row)


def test_a_run_shows_the_number_that_a_zero_stands_for():
    run = Run(papers.get("albadr2022", profile="full", iterations=7), RECORDINGS)
    table = report.parameters_table(run).markup
    assert "<td>particles</td><td>50</td>" in table
    assert "<td>iterations</td><td>7</td>" in table


@pytest.mark.parametrize(("corpus", "is_stated"), [("kaggle-trial", False), ("coughvid", True)])
def test_a_size_that_the_paper_does_not_give_is_not_put_in_its_mouth(corpus, is_stated):
    recordings = cohort(40, 4, corpus=corpus, audio=list(map(str, range(160))))
    run = Run(papers.get("awais2023", n_jobs=1), recordings)
    said = "The paper gives no size for kaggle-trial, so we take the corpus's 166 files as its"
    assert unstated_size(run).startswith(said) != is_stated
    assert ("in the paper." in report.data_section(run).text) == is_stated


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
