"""Features in tables."""

from dataclasses import replace

import numpy as np
import pandas as pd
import polars
import pytest

import coughbook
from coughbook import CoughbookError
from coughbook.assessment.predictions import predictions_in
from coughbook.assessment.user_tables import features_in, numbers_in
from tests.helpers import cohort, write_manifest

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
        {"index": True, "index_label": False, "sep": " ", "quoting": 2},
        {"index": False, "decimal": ","},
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
        (FRAME.assign(n=10 * NUMBERED.labels[::-1] + range(10)), "'n' give the label"),
        (FRAME.assign(hz=["1,223", *range(650, 740, 10)]), "'hz', 009: '1,223' may have a decimal"),
        (FRAME.assign(e="[0.1, 0.2]"), "'e' has a list in each cell"),
        (FRAME[["recording"]], "rows of numbers"),
        (FRAME[["recording"]].assign(y=NUMBERED.labels[::-1]), "no column of numbers.*out: y"),
    ],
)
def test_a_faulty_table_of_features_is_named(tmp_path, table, message):
    table.to_csv(tmp_path / "x.csv", index=False)
    with pytest.raises(CoughbookError, match=message):
        features_in(tmp_path / "x.csv", NUMBERED)


TEXT = FRAME.to_csv(index=False)
NAMES = FRAME["recording"].to_numpy(str)
FORMS = {
    "title.csv": lambda file: file.write_text(f"Recording features, wave 2\n\n{TEXT}"),
    "padded-title.csv": lambda file: file.write_text(f"Name,Wave 2,\n,,\n{TEXT}Total,,\n"),
    "sep.csv": lambda file: file.write_text(f"sep=,\n{TEXT}"),
    "joined.csv": lambda file: file.write_text(
        FRAME[:4].to_csv(index=False) + FRAME[4:].to_csv(index=False)
    ),
    "ragged.csv": lambda file: file.write_text(TEXT.replace("3\n", "3,,,\n")),
    "opensmile.csv": lambda file: FRAME.assign(
        recording="'" + FRAME["recording"] + "'", frameTime=0.0
    ).to_csv(file, sep=";", index=False),
    "units.csv": lambda file: FRAME.assign(a=FRAME["a"].map("{} dB".format)).to_csv(file),
    "x.xlsx": lambda file: FRAME.to_excel(file, startrow=2),
    "x.jsonl": lambda file: FRAME.to_json(file, orient="records", lines=True),
    "x.npz": lambda file: np.savez(file, recording=NAMES, X=VALUES[::-1], rate=8000),
    "bytes.npz": lambda file: np.savez(file, VALUES[::-1], NAMES.astype("S")),
    "x.parquet": lambda file: polars.DataFrame(FRAME.to_dict("list")).write_parquet(file),
    "lists.parquet": lambda file: polars.DataFrame(
        {"file": NAMES, "embedding": VALUES[::-1].tolist()}
    ).write_parquet(file),
}


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_same_features(tmp_path, name):
    FORMS[name](tmp_path / name)
    assert features_in(tmp_path / name, NUMBERED).to_numpy().tolist() == VALUES.tolist()


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("x.csv", "@relation x\n@attribute name string\n@data\n'001',1", "ARFF.*csvoutput"),
        ("x.csv", "recording;a;b\n000;0,5;659\n001;0,25;1.223", "row 3.*'1.223' may mark thous"),
        ("x.csv", "recording,a\n000,0.5\n001,0,25\n002,1", "row 3.*beyond the last column"),
        ("x.csv", "recording,a\n000,0,5\n000,0.2\n002,1", "row 2.*beyond the last column"),
        ("x.csv", "a.wav,0.5\nb.wav,0.2", "no header row"),
        ("x.parquet", TEXT, "as Parquet"),
        ("x.npy", TEXT, "np.savez"),
    ],
)
def test_a_file_that_cannot_be_read_without_a_guess_is_named(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(CoughbookError, match=message):
        features_in(tmp_path / name, NUMBERED)


def test_pickled_arrays_are_not_loaded(tmp_path):
    np.savez(tmp_path / "x.npz", recording=NAMES.astype(object), X=VALUES)
    with pytest.raises(CoughbookError, match=r"np\.array\(names, str\)"):
        features_in(tmp_path / "x.npz", NUMBERED)


@pytest.mark.parametrize(
    ("cells", "meant"),
    [
        (["1,223", "0,5", "659"], [1.223, 0.5, 659]),
        (["1,223.5", "1,440", "659.25"], [1223.5, 1440, 659.25]),
        (["1.223,5", "1.440", "659,25"], [1223.5, 1440, 659.25]),
        (["1,223,000", "1,440", "−659"], [1223000, 1440, -659]),
        (["1,223", "659"], [np.nan, 659]),
    ],
)
def test_the_other_cells_say_what_a_comma_is(cells, meant):
    np.testing.assert_array_equal(numbers_in(pd.Series(cells)), meant)


RNG = np.random.default_rng(1)
PERSON = np.arange(48) // 2
KNOWN = {
    "subject": [f"p{n}" for n in PERSON],
    "unwell": RNG.choice(["yes", "no"], 48),
    "ward": RNG.choice(["east", "west", "north"], 48),
    "Days ill": RNG.uniform(0, 30, 48).round(1),
}
MEASURED = {"rms": RNG.normal(size=48), "hz": RNG.integers(600, 1500, 48), "dead": 0}
MEASURED |= {"bursts": RNG.integers(1, 5, 48), "own_hz": RNG.integers(600, 9000, 24)[PERSON]}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    manifest = write_manifest(tmp_path_factory.mktemp("study"), PERSON % 2, **KNOWN)
    return coughbook.load(manifest, n_jobs=1, near_copies=False)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("X", np.arange(1, 49)),
        ("shuffled", RNG.permutation(48) + 1000),
        ("filtered", np.sort(RNG.choice(5000, 48, replace=False))),
        ("filtered and shuffled", RNG.choice(90, 48, replace=False)),
        ("who", RNG.permutation(24)[PERSON]),
        ("y", PERSON % 2),
        ("Age", RNG.uniform(20, 80, 48)),
        ("days_ill", RNG.normal(size=48)),
        ("copy", KNOWN["Days ill"]),
        ("z", (KNOWN["Days ill"] - 15) / 8.6),
        ("sick", KNOWN["unwell"] == "yes"),
        ("is_east", 1.0 * (KNOWN["ward"] == "east")),
    ],
)
def test_what_is_no_measurement_is_no_feature(study, name, values):
    table = pd.DataFrame({"file": study.table.index, name: values, **MEASURED})
    assert list(features_in(table.sample(frac=1, random_state=0), study)) == list(MEASURED)


def test_one_table_may_be_both_the_manifest_and_the_features(tmp_path):
    columns = {"a": VALUES[:, 0], "b": VALUES[:, 1], "unwell": [0, 0, 1, 1, 1] * 2}
    manifest = write_manifest(tmp_path, [0, 1] * 5, **columns)
    X = features_in(manifest, coughbook.load(manifest, n_jobs=1))
    assert X.to_numpy().tolist() == VALUES.tolist()


def test_parts_of_files_are_matched_by_their_times(tmp_path):
    write_manifest(tmp_path, [0])
    starts, ends = (pd.to_timedelta(times, "s") for times in ([0, 0.05], [0.25, 0.3]))
    parts = pd.DataFrame({"file": "0.wav", "start": starts, "end": ends})
    parts.assign(label=1).to_csv(tmp_path / "manifest.csv", index=False)
    recordings = coughbook.load(tmp_path, n_jobs=1)
    assert list(recordings.table.index) == ["0.wav@0-0.25", "0.wav@0.05-0.3"]
    table = parts.assign(file="/elsewhere/0.wav", a=[0.5, 0.7]).set_index(list(parts))[::-1]
    table.to_csv(tmp_path / "x.csv")
    for given in (table, tmp_path / "x.csv"):
        assert features_in(given, recordings).to_dict("list") == {"a": [0.5, 0.7]}


def test_predictions_go_through_the_reader_of_every_table(tmp_path):
    folds = coughbook.folds(TOY)
    table = folds.assign(score=np.linspace(0, 1, len(folds)).round(2))
    text = "My model\n\n" + table.to_csv(index=False, sep=";", decimal=",")
    (tmp_path / "p.csv").write_text(text)
    assert list(predictions_in(tmp_path / "p.csv", TOY)[0]["score"]) == list(table["score"])
    (tmp_path / "p.csv").write_text(text.replace(";0,0\n", ";?\n"))
    with pytest.raises(CoughbookError, match=r"row 4 .*'\?' is not a number"):
        predictions_in(tmp_path / "p.csv", TOY)


@pytest.mark.parametrize("stamps", [1.6e9 + 0.25 * np.arange(10) ** 2, np.linspace(1, 0, 10)])
def test_a_time_stamp_is_no_feature(stamps):
    table = pd.DataFrame(VALUES, NUMBERED.table.index, ["a", "b"]).assign(t=stamps)
    assert list(features_in(table.sample(frac=1, random_state=0), NUMBERED)) == ["a", "b"]
