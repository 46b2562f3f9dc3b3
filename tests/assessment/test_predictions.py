"""Scores that another tool has made."""

import numpy as np
import pandas as pd
import pytest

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
    ],
)
def test_a_faulty_row_of_predictions_is_named(tmp_path, change, message):
    change(FOLDS.assign(score=0.5)).to_csv(tmp_path / "p.csv", index=False)
    with pytest.raises(CoughbookError, match=message):
        predictions_in(tmp_path / "p.csv", TOY, FOLDS)
