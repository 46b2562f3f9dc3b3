"""Rows of X reach their own recordings, however they are named, or evaluate refuses."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LogisticRegression

from coughbook import CoughbookError, evaluate
from coughbook.evaluation.alignment import aligned
from tests.helpers import cohort, value

STEMS = [f"{n:03d}" for n in range(1, 41)]
IDS = [f"audio/{stem}.wav" for stem in STEMS]
TOY = cohort(40, 1, path=[f"/home/study/{name}" for name in IDS])
RECORDINGS = replace(TOY, table=TOY.table.set_axis(pd.Index(IDS, name="recording")))
FRAME = pd.DataFrame({"x": RECORDINGS.labels * 1.0, "row": np.arange(40.0)})
ORDER = np.random.default_rng(0).permutation(40)
NAMES = {
    "ids": IDS,
    "paths": list(RECORDINGS.table["path"]),
    "Path objects": list(map(Path, RECORDINGS.table["path"])),
    "paths on another machine": [f"D:\\data\\audio\\{stem}.WAV" for stem in STEMS],
    "file names": [f"{stem}.wav" for stem in STEMS],
    "stems": STEMS,
    "stems read as numbers": list(map(int, STEMS)),
}


@pytest.mark.parametrize("where", ["index", "column", "column, and a shuffled index"])
@pytest.mark.parametrize("names", NAMES)
def test_shuffled_rows_are_matched_by_their_names(names, where):
    X = FRAME.assign(file=NAMES[names]).iloc[ORDER]
    X = {"index": X.set_index("file"), "column": X.reset_index(drop=True)}.get(where, X)
    pd.testing.assert_frame_equal(aligned(X, RECORDINGS), FRAME.set_axis(RECORDINGS.table.index))


def test_the_score_is_that_of_the_right_rows_and_spare_rows_do_no_harm():
    X = FRAME[["x"]].assign(clip=STEMS).iloc[ORDER]
    result = evaluate(LogisticRegression(), X, RECORDINGS.subset(range(30)), n_jobs=1)
    assert value(result.scores, "strict") == 1


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ([*IDS[:7], "audio/oo8.wav", *IDS[8:]], "none for 'audio/008.wav'.*row 8, 'audio/oo8.wav'"),
        ([*IDS[:7], "other/008.wav", *IDS[8:]], "row 8, 'other/008.wav'"),
        ([*IDS[:7], "001", *IDS[8:]], "rows 1 and 8 both name 'audio/001.wav'"),
        ([f"p{n}" for n in range(40)], "row 1, 'p0'"),
        (list(ORDER + 100), f"row 1, '{ORDER[0] + 100}'"),
    ],
)
def test_names_that_do_not_fit_are_refused(names, message):
    for X in (FRAME.set_axis(names), FRAME.assign(id=names), FRAME["x"].set_axis(names)):
        with pytest.raises(CoughbookError, match=message):
            aligned(X, RECORDINGS)


def test_only_rows_without_names_go_by_position():
    for X in (FRAME.to_numpy(), FRAME, FRAME.assign(site=["a", "b"] * 20)):
        assert aligned(X, RECORDINGS) is X
        with pytest.raises(CoughbookError, match="39 rows"):
            aligned(X[:39], RECORDINGS)


@pytest.mark.parametrize("numbers", [range(1, 41), [str(n) for n in range(1, 41)]])
def test_row_numbers_are_not_taken_for_the_files_of_those_names(numbers):
    X = FRAME.assign(file=IDS).iloc[ORDER]
    X.insert(0, "id", numbers)
    pd.testing.assert_frame_equal(aligned(X, RECORDINGS), FRAME.set_axis(RECORDINGS.table.index))
    with pytest.raises(CoughbookError, match=r"none for 'audio/001\.wav'"):
        aligned(X.assign(file="other/" + X["file"].str[-7:]), RECORDINGS)


@pytest.mark.parametrize("other", [ORDER + 1, np.take(STEMS, ORDER)])
def test_two_columns_that_name_the_recordings_must_agree(other):
    for X in (FRAME.assign(file=IDS), FRAME.assign(file=range(1, 41)), FRAME.set_axis(IDS)):
        assert list(aligned(X.assign(id=STEMS), RECORDINGS)) == list(FRAME)
        with pytest.raises(CoughbookError, match=r"row 1 is .* by '\w+', and .* by '\w+'"):
            aligned(X.assign(id=other), RECORDINGS)


def test_an_id_that_the_manifest_gives_names_its_recording():
    def with_ids(ids):
        return replace(RECORDINGS, listed=pd.DataFrame({"id": ids}, IDS))

    codes = [f"r{n}" for n in ORDER]
    assert aligned(FRAME.assign(id=codes)[::-1], with_ids(codes))["row"].is_monotonic_increasing
    with pytest.raises(CoughbookError, match="the manifest's column"):
        aligned(FRAME.assign(id=ORDER + 1), with_ids((ORDER + 1).astype(str)))


def test_people_who_are_numbered_as_the_files_are_do_not_name_them():
    sample = cohort(6, 1)
    sample = replace(sample, table=sample.table.set_axis([f"{n}.wav" for n in range(6)]))
    X = pd.DataFrame({"patient": list("543210"), "file": sample.table.index, "x": range(6)})
    assert aligned(X[::-1], sample)["x"].tolist() == list(range(6))
