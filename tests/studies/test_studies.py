"""The same-data and transfer studies, on generated cohorts and on tables without audio."""

from dataclasses import replace

import pandas as pd
import pytest
from sklearn.dummy import DummyClassifier

import coughbook
from coughbook import papers, studies
from coughbook.chapter import Run
from coughbook.evaluation import PROTOCOLS
from coughbook.files import cache_root
from coughbook.studies import BASELINE
from coughbook.studies.transfer import in_words, separate
from tests.helpers import cohort, value


@pytest.fixture(scope="module")
def baseline():
    return studies.systems()[BASELINE]


def generated(name, **options):
    return replace(coughbook.load("synthetic", people=30, recordings=2, **options), name=name)


def test_every_system_meets_the_same_folds_and_a_twin_differs_by_nothing(baseline):
    deaf = replace(baseline, estimator=DummyClassifier())
    systems = {"twin": baseline, "deaf": deaf, BASELINE: baseline}
    planted = generated("a", signal=1, confound=0)
    scores = studies.same_data(systems, planted, repeats=1, n_jobs=1).scores
    strict = scores.query("protocol == 'strict'")
    rows = strict[strict["variant"].isin(["", f"against={BASELINE}"])].set_index(
        ["model", "metric"]
    )
    assert rows.loc[("twin", "auc_difference"), ["value", "low", "high"]].tolist() == [0, 0, 0]
    areas = rows.xs("auc", level="metric")["value"]
    assert rows.loc[("deaf", "auc_difference"), "value"] == areas["deaf"] - areas[BASELINE]
    assert rows.loc[("deaf", "auc_difference"), "high"] < 0
    assert set(scores["protocol"]) == {"strict", "matched", "metadata", "background"}
    gains = strict.query("metric == 'auc_difference'").set_index(["variant", "model"])["value"]
    for control, model in (
        ("metadata", "metadata-forest"),
        ("background", "background-regression"),
    ):
        assert gains[f"against={model}"].to_dict() == (areas - value(scores, control)).to_dict()


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_every_chapter_has_the_strict_folds_of_the_studies_and_the_audit(chapter):
    assert papers.get(chapter, profile="full").protocols()["strict"] == PROTOCOLS["strict"]


def test_the_study_reads_a_chapters_fits_from_the_cache(monkeypatch):
    monkeypatch.setattr("coughbook.evaluation.fold_cache._WORTH_KEEPING", 0)
    given = {"experiments": "headline", "protocols": "strict,metadata,background", "n_jobs": 1}
    run = Run(papers.get("albadr2022", **given), coughbook.load("synthetic", people=12, n_jobs=1))
    run.headline()
    before, name = set(cache_root().glob("folds/**/*")), run.paper.name
    system = {name: studies.systems("quick")[name]}
    again = studies.same_data(system, run.sample, against=name, repeats=1, n_jobs=1).scores
    assert set(cache_root().glob("folds/**/*")) == before != set()
    for each in ("strict", "metadata", "background"):
        assert value(again, each) == value(run.scores(), each)


def test_a_planted_signal_transfers_and_no_signal_does_not(baseline):
    source = generated("a", signal=1, confound=0)
    targets = [
        generated("b", signal=1, confound=0, seed=1),
        generated("c", signal=0, confound=0, seed=2),
        replace(source, name="copy"),
    ]
    result, left_out = studies.transfer({BASELINE: baseline}, source, targets, n_jobs=1)
    scores = result.scores
    assert value(scores.query("dataset == 'b'"), "transfer") >= 0.85
    assert value(scores.query("dataset == 'c'"), "transfer") <= 0.7
    assert set(zip(scores["variant"], scores["n"], strict=True)) == {("train=a", 60)}
    assert list(left_out) == ["copy"]
    assert "copy" not in set(scores["dataset"])


def dataset(name, corpus, first, people):
    table = cohort(first + people, 2, corpus=corpus).table[2 * first :]
    table = table.assign(audio=[f"{name}{each}" for each in table.index])
    return replace(cohort(), name=name, table=table)


def test_shared_people_leave_the_test_side_or_else_the_training_side():
    small, large = (
        dataset("virufy", "virufy", 0, 10),
        dataset("kaggle-trial", "kaggle-trial", 2, 30),
    )
    for (train, test), sizes, side in (
        ((small, large), [20, 44], "test"),
        ((large, small), [44, 20], "training"),
    ):
        pair = separate(train, test)
        assert list(map(len, pair.sides)) == sizes
        assert pair.overlap == {"why": "shared", "recordings": 16, "side": side}
        assert in_words(pair.overlap).startswith("16 recordings of people who are in both")
        assert not set.intersection(*(set(each.table["subject"]) for each in pair.sides))


@pytest.mark.parametrize("other", ["kaggle-trial", "coronahack", "coswara"])
def test_a_copy_of_coswara_without_its_ids_cannot_be_paired_with_its_relatives(other):
    pair = separate(dataset("excerpt", "coswara", 0, 10), dataset(other, other, 20, 10))
    assert pair.sides is None
    assert "coswara" in in_words(pair.overlap)


def test_two_datasets_of_ones_own_share_the_people_with_equal_ids():
    pair = separate(dataset("wave 1", None, 0, 10), dataset("wave 2", None, 6, 12))
    assert [each.table["subject"].nunique() for each in pair.sides] == [10, 8]


def test_unrelated_corpora_share_only_identical_audio_and_then_the_whole_person_goes():
    train, test = dataset("coughvid", "coughvid", 0, 10), dataset("virufy", "virufy", 0, 10)
    assert separate(train, test).overlap == {}
    audio = pd.Series([train.table["audio"].iloc[5]], test.table.index[:1])
    test = replace(test, table=test.table.assign(audio=audio.combine_first(test.table["audio"])))
    assert set(test.table["subject"]) - set(separate(train, test).sides[1].table["subject"]) == {
        "s0"
    }
