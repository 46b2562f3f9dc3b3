"""Features in tables."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from coughbook import CoughbookError
from coughbook.assessment.user_tables import features_in
from tests.helpers import cohort

TOY = cohort(10, 1)
NUMBERED = replace(TOY, table=TOY.table.set_axis([f"00{n}" for n in range(10)]))
VALUES = np.random.default_rng(0).normal(size=(10, 2)).round(3)
FRAME = pd.DataFrame(VALUES, columns=["a", "b"]).assign(recording=NUMBERED.table.index)[::-1]


@pytest.mark.parametrize(
    "how",
    [
        {"index": False},
        {"index": True},
        {"index": True, "index_label": False},
        {"index": False, "sep": ";", "decimal": ",", "encoding": "utf-8-sig"},
        {"index": False, "sep": "\t", "encoding": "utf-16", "lineterminator": "\r\n"},
    ],
)
def test_a_table_of_features_as_people_save_it(tmp_path, how):
    extra = {"Label": NUMBERED.labels[::-1], "note": "é", "patient_id": 7, "clip id": range(10)}
    FRAME.assign(**extra).to_csv(tmp_path / "x.csv", **how)
    assert features_in(tmp_path / "x.csv", NUMBERED).to_numpy().tolist() == VALUES.tolist()


def test_two_embeddings_side_by_side_keep_all_their_columns():
    one = pd.DataFrame(VALUES, NUMBERED.table.index)
    assert features_in(pd.concat([one, -one], axis=1), NUMBERED).shape == (10, 4)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (FRAME[["a", "b"]], "no column that names"),
        (FRAME[1:], "none for '009'"),
        (pd.concat([FRAME, FRAME[:1]]), "rows 1 and 11 both name '009'"),
        (FRAME.assign(a=["oops", *VALUES[1:, 0]]), "column 'a', 009: 'oops' is not a number"),
        (FRAME.assign(b=[None, *VALUES[1:, 0]]), "column 'b', 009: an empty cell"),
        (FRAME.assign(y=NUMBERED.labels[::-1]), "'y' give the label"),
        (FRAME.assign(n=10 * NUMBERED.labels[::-1] + range(10)), "'n' give the label"),
        (FRAME[["recording"]], "no column of numbers"),
    ],
)
def test_a_faulty_table_of_features_is_named(tmp_path, table, message):
    table.to_csv(tmp_path / "x.csv", index=False)
    with pytest.raises(CoughbookError, match=message):
        features_in(tmp_path / "x.csv", NUMBERED)
