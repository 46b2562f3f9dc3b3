"""Scores that another tool has made."""

import numpy as np
import pandas as pd
import pytest
from sklearn.naive_bayes import GaussianNB

import coughbook
from coughbook import CoughbookError
from coughbook.assessment.predictions import predictions_in
from tests.helpers import cohort

TOY = cohort(10, 1)
FOLDS = coughbook.folds(TOY)
FIRST = FOLDS["recording"][0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t[1:], f"no row for '{FIRST}' in repeat 0, fold 0"),
        (lambda t: pd.concat([t, t[:1]]), rf"row 32 \('{FIRST}'\), is repeated"),
        (lambda t: t.assign(fold=[3, *t["fold"][1:]]), "row 2 .*wrong fold: it belongs in fold 0"),
        (lambda t: t.assign(score=["n/a", *t["score"][1:]]), "row 2 .*'n/a' is not a number"),
        (lambda t: t.assign(score=[*t["score"][1:], np.inf]), "row 31 .*'inf' is not a number"),
        (lambda t: t.replace({FIRST: "other"}), r"row 2 \('other'\), is not a recording"),
        (lambda t: t.drop(columns="score"), "column 'score'"),
        (lambda t: t.drop(columns="repeat"), "column 'repeat'"),
        (lambda t: t.assign(predicted=2), "row 2 .*neither 0 nor 1"),
        (lambda t: t.assign(file=t["recording"].to_numpy()[::-1]), "Keep one column"),
        (lambda t: t[["recording", "score"]], "both name 'r0'"),
        (lambda t: t[["recording", "score"]][1:10], f"none for '{FIRST}'"),
    ],
)
def test_a_faulty_row_of_predictions_is_named(tmp_path, change, message):
    change(FOLDS.assign(score=0.5)).to_csv(tmp_path / "p.csv", index=False)
    with pytest.raises(CoughbookError, match=message):
        predictions_in(tmp_path / "p.csv", TOY)


@pytest.mark.parametrize(
    ("scores", "called"),
    [([0.2, 0.7], [0, 1]), ([-3, 0.2], [0, 1]), ([20, 70], [-1, -1]), ([-3, -0.2], [-1, -1])],
)
def test_only_probabilities_and_margins_tell_their_threshold(scores, called):
    table = pd.DataFrame({"score": scores * 5}, TOY.table.index)
    rows, protocol = predictions_in(table, TOY)
    assert (protocol.name, rows["predicted"].fillna(-1).tolist()) == ("external", called * 5)
    rows, _ = predictions_in(table.assign(predicted=[1, 0] * 5), TOY)
    assert rows["predicted"].tolist() == [1, 0] * 5


@pytest.mark.parametrize("unit", ["person", "recording"])
def test_the_folds_of_either_unit_are_taken_and_the_controls_share_them(unit):
    person = np.repeat(np.arange(20), 1 + np.arange(20) % 7)
    sample = cohort(len(person), 1, label=person % 2, group=person, subject=person.astype(str))
    X = np.random.default_rng(0).normal(size=(len(person), 1))
    rows = coughbook.evaluate(GaussianNB(), X, sample, unit=unit, n_jobs=1).predictions
    rows = rows[["recording", "repeat", "fold", "score"]]
    run = coughbook.assess(predictions=rows, recordings=sample, protocols="strict,metadata")
    assert run.results["headline"].predictions["fold"].tolist() == 2 * rows["fold"].tolist()
