"""Scores that count people, and predictions that say how they are scored."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import accuracy_score, roc_auc_score

import coughbook
from coughbook import CoughbookError
from coughbook.chapter import read_results
from coughbook.evaluation import PROTOCOLS, score
from coughbook.evaluation.splits import Across
from tests.helpers import auc_within, cohort, predictions, value


def heavy_coughers():
    """A fifth of 100 people give 20 coughs each, and are easy. Also each person's feature."""
    labels, is_heavy = np.arange(100) % 2, np.arange(100) % 10 < 2
    own = np.random.default_rng(1).normal(np.where(is_heavy, 6, 0.5) * (labels - 0.5))
    person = np.repeat(np.arange(100), np.where(is_heavy, 20, 1))
    columns = {"label": labels[person], "group": person, "subject": [f"s{p}" for p in person]}
    return cohort(len(person), 1, **columns), own[person, None], roc_auc_score(labels, own)


def test_assess_counts_people_and_the_saved_predictions_give_the_saved_scores(tmp_path):
    sample, X, truth = heavy_coughers()
    given = {"recordings": sample, "protocols": "strict,matched,published", "n_jobs": 1}
    run = coughbook.assess(LogisticRegression(), X, **given)
    saved = run.finish()
    scores = saved.scores.query("experiment == 'headline'")
    assert value(scores, "strict") == pytest.approx(truth, abs=0.03)
    assert set(scores.query("protocol == 'strict'")["n"]) == {100}
    rows = saved.predictions.query("experiment == 'headline' and protocol == 'strict'")
    assert len(rows) == 3 * len(sample)
    assert set(rows.groupby(["repeat", "fold"])["subject"].nunique()) == {20}
    people = rows.groupby(["repeat", "fold", "subject", "label"])["score"].mean().reset_index()
    assert value(scores, "strict") == pytest.approx(auc_within(people, ("repeat", "fold")))
    right = accuracy_score(people["label"], people["score"] > 0.5)
    assert value(scores, "strict", "accuracy") == pytest.approx(right)

    coughbook.chapter.results.write_results(tmp_path, saved)
    again = read_results(tmp_path)
    assert again.record["unit"] == "person"
    pd.testing.assert_frame_equal(score(again.predictions), again.scores, check_dtype=False)


def test_the_unit_recording_gives_the_scores_of_evaluate():
    sample, X, truth = heavy_coughers()
    given = {"recordings": sample, "protocols": "strict", "experiments": "headline", "n_jobs": 1}
    run = coughbook.assess(LogisticRegression(), X, unit="recording", **given)
    plain = coughbook.evaluate(LogisticRegression(), X, sample, n_jobs=1).scores
    assert value(run.scores(), "strict") == value(plain, "strict") > truth + 0.15
    assert run.finish().record["unit"] == "recording"


def test_someone_under_both_labels_counts_once_under_each():
    columns = {"subject": list("aaabbc"), "score": [0.9, 0.7, 0.1, 0.2, 0.6, 0.3], "unit": "person"}
    scores = score(predictions([1, 1, 0, 0, 0, 1], [1, 1, 0, 0, 1, 0], **columns))
    assert value(scores, "strict") == pytest.approx(roc_auc_score([1, 0, 0, 1], [8, 1, 4, 3]))
    assert (set(scores["n"]), value(scores, "strict", "accuracy")) == ({4}, 0.75)


def test_recordings_vote_where_the_model_has_a_threshold_of_its_own():
    columns = {"subject": list("aaabbb"), "score": [0.3, 0.25, 0.1, 0.3, 0.1, 0.1]}
    rows = predictions([1, 1, 1, 0, 0, 0], [1, 1, 0, 1, 0, 0], unit="person", **columns)
    assert value(score(rows), "strict", "accuracy") == 1


def test_linked_people_count_each_and_share_their_interval_and_their_fold():
    sample = cohort(40, 1, group=np.arange(40) // 2)  # each positive has a copy of a negative's
    assert (sample.people(0), sample.people(1), sample.under_both_labels()) == (20, 20, 0)
    X = np.random.default_rng(0).normal(size=(40, 2))
    result = coughbook.evaluate(LogisticRegression(), X, sample, unit="person", n_jobs=1)
    rows = result.predictions
    assert (rows["subject"].nunique(), set(result.scores["n"])) == (40, {40})
    assert set(rows.groupby(["repeat", "group"])["fold"].nunique()) == {1}
    as_one = score(rows.assign(subject=rows["group"], group="", unit="recording"))
    pd.testing.assert_frame_equal(result.scores, as_one)


@pytest.mark.parametrize(("unit", "message"), [("persons", "nearest"), ("person", "names nobody")])
def test_a_unit_that_cannot_be_counted_is_refused(unit, message):
    sample = cohort(20, 1, subject=[f"r{n}" for n in range(20)])
    with pytest.raises(CoughbookError, match=message):
        coughbook.assess(features=np.eye(20) / 2, recordings=sample, unit=unit)


@pytest.mark.parametrize(
    "protocol",
    [
        replace(PROTOCOLS["matched"], name="mine"),
        replace(PROTOCOLS["shuffled"], name="mine", repeats=3),
        replace(PROTOCOLS["strict"], name="matched"),
        replace(PROTOCOLS["strict"], name="mine", split=Across(40), repeats=1),
    ],
)
def test_a_protocol_of_ones_own_is_scored_again_as_itself(protocol, tmp_path):
    rng = np.random.default_rng(0)
    is_north = rng.random(80) < np.where(np.arange(80) % 2, 0.8, 0.2)
    sample = cohort(80, 1, site=np.where(is_north, "north", "south"))
    X = rng.normal(size=(80, 2)) + 3 * is_north[:, None]
    result = coughbook.evaluate(LogisticRegression(), X, sample, protocol, n_jobs=1)
    bare = result.predictions.drop(columns="scoring")
    expected = score(bare, protocols={protocol.name: protocol})
    assert not score(bare).equals(expected)
    result.predictions.to_csv(tmp_path / "p.csv", index=False)
    for rows in (result.predictions, pd.read_csv(tmp_path / "p.csv").assign(variant="")):
        pd.testing.assert_frame_equal(score(rows), expected)
