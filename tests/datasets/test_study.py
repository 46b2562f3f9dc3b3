"""Datasets as they come: the options label, negative=rest, pattern, audio_dir and covariates."""

import pytest

import coughbook
from coughbook import CoughbookError
from coughbook.evaluation.confounders import metadata_features, strata
from coughbook.settings import parse_options
from tests.datasets import layouts
from tests.helpers import write_manifest, write_noise

PERSON = r"(?P<subject>\d+)_.*"


def load(dataset, options=""):
    return coughbook.load(dataset, n_jobs=1, near_copies=False, **parse_options(options))


def files(folder, *names):
    for seed, name in enumerate(names):
        write_noise(folder / name, seed)
    return folder


def column(found, name):
    return found.table[name].to_dict()


@pytest.mark.parametrize("top", ["", "archive/", "train/"])
def test_class_folders_of_any_name(tmp_path, top):
    files(tmp_path, *(top + n for n in ("tb/a.wav", "asthma/b.wav", "tb/c.wav", "healthy/d.wav")))
    with pytest.raises(
        CoughbookError, match=r"asthma, healthy, tb\b.*positive=asthma,negative=rest"
    ):
        load(tmp_path)
    found = load(tmp_path, "positive=tb,negative=rest")
    assert [y for _, y in sorted((n[-5], y) for n, y in column(found, "label").items())] == [
        1,
        0,
    ] * 2
    assert "Positive means tb, and negative means any other label." in found.notes
    assert len(load(tmp_path, "positive=tb,negative=rest,unlabelled=asthma")) == 3


def test_a_misspelt_label_does_not_join_the_rest(tmp_path):
    manifest = write_manifest(tmp_path, ["tb", "asthma", "", "well"])
    assert list(load(manifest, "positive=tb,negative=rest").labels) == [1, 0, 0]
    with pytest.raises(CoughbookError, match="nearest is 'asthma'"):
        load(manifest, "positive=tb,astma,negative=rest")


def test_labels_and_people_from_file_names(tmp_path):
    files(tmp_path, "P0_take0_well.wav", "P0_take1_well.wav", "P1_take2_ill.wav", "test tone.wav")
    pattern = r"pattern=(?P<subject>P\d{1,3})_take\d+_(?P<label>\w+)"
    found = load(tmp_path, f"{pattern},positive=ill,negative=well")
    assert found.table[["label", "subject"]].to_numpy().tolist() == [
        [0, "P0"],
        [0, "P0"],
        [1, "P1"],
    ]
    assert list(found.excluded["recording"]) == ["test tone.wav"]


def test_a_file_that_does_not_fit_the_pattern_is_not_taken_for_a_new_person(tmp_path):
    files(tmp_path, "positive/1_a.wav", "positive/1-b.wav", "negative/2_a.wav")
    found = load(tmp_path, f"pattern={PERSON}")
    assert found.excluded.to_numpy().tolist() == [["positive/1-b.wav", "filtered"]]


@pytest.mark.parametrize(
    ("pattern", "message"),
    [("(", "no regular"), (r"\d+", "named group"), ("(?P<label>zzz)", "fits no file.*'a.wav'")],
)
def test_a_bad_pattern_is_named(tmp_path, pattern, message):
    with pytest.raises(CoughbookError, match=message):
        load(files(tmp_path, "a.wav"), f"pattern={pattern}")


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("patient", f"pattern={PERSON}"),
        ("pid", f"pattern={PERSON},subject=pid"),
        ("pid", r"pattern=(?P<pid>\d+)_,subject=pid"),
        ("patient", "subject=folder"),
    ],
)
def test_each_file_gets_its_persons_row(tmp_path, header, options):
    files(tmp_path, "a/10/10_x.wav", "a/10/10_y.wav", "a/11/11_x.wav", "a/12/12_x.wav")
    table = tmp_path / "people.csv"
    table.write_text(f"{header},diagnosis,age\n11,positive,50\n10,negative,30\n13,negative,1\n")
    found = load(table, options)
    rows = found.table[["subject", "label", "age"]].to_numpy().tolist()
    assert rows == [["10", 0, 30], ["10", 0, 30], ["11", 1, 50]]
    assert found.excluded.to_numpy().tolist() == [["a/12/12_x.wav", "unlabelled"]]
    assert "People in the table who have no file: 1." in found.notes
    table.write_text(f"{header},diagnosis\n10,positive\n10,negative\n")
    with pytest.raises(CoughbookError, match="rows 2 and 3"):
        load(table, options)
    with pytest.raises(CoughbookError, match="row per person"):
        load(table)


def test_audio_in_another_folder(tmp_path):
    (tmp_path / "meta").mkdir()
    manifest = write_manifest(tmp_path / "audio", [0, 1]).rename(tmp_path / "meta/manifest.csv")
    with pytest.raises(CoughbookError, match="audio_dir"):
        load(manifest)
    assert column(load(manifest, "audio_dir=../audio"), "label") == {"0.wav": 0, "1.wav": 1}
    with pytest.raises(CoughbookError, match="is no folder"):
        load(manifest, "audio_dir=../sound")


def test_the_column_to_predict_leaves_the_controls_and_the_corpus(tmp_path):
    manifest = write_manifest(tmp_path, [1, 1, 0], Gender=["f", "M", "female"], corpus="coswara")
    found = load(manifest, "label=gender,positive=female,negative=male")
    assert list(found.labels) == [1, 0, 1]
    assert "sex" not in metadata_features(found)
    assert (found.corpus, load(manifest).corpus) == (None, "coswara")


@pytest.mark.parametrize("corpus", ["coughvid", "coswara", "virufy"])
def test_a_corpus_can_be_asked_for_another_column(tmp_path, corpus):
    getattr(layouts, corpus)(tmp_path / corpus)
    usual = load(tmp_path / corpus)
    found = load(tmp_path / corpus, "label=sex,positive=male,negative=female,covariates=age")
    shared = usual.table["sex"].dropna().index
    assert len(shared)
    assert list(found.table["label"][shared]) == list(usual.table["sex"][shared] == "male")
    assert (found.corpus, found.covariates) == (None, ("age",))
    assert found.table["sex"].isna().all()
    with pytest.raises(CoughbookError, match="Unknown column"):
        load(tmp_path / corpus, "label=height")


def test_covariates_reach_the_metadata_control_and_the_strata(tmp_path):
    more = {"Smoker": ["Yes", "no", "yes", ""] * 3, "bmi": [f"{20 + n},5" for n in range(12)]}
    manifest = write_manifest(tmp_path, [0, 1] * 6, group="a", subject=range(12), **more)
    assert "smoker" not in metadata_features(load(manifest))
    found = load(manifest, "covariates=smoker,BMI,group")
    known = metadata_features(found)
    assert known[["smoker", "bmi", "given_group"]].iloc[3].tolist() == ["unknown", 23.5, "a"]
    assert strata(found, "smoker").value_counts()["smoker=yes"] == 6
    assert strata(found, "bmi").value_counts().tolist() == [4, 4, 4]
    for name, message in {
        "label": "no covariate",
        "subject": "no covariate",
        "bm": "'bmi'",
    }.items():
        with pytest.raises(CoughbookError, match=message):
            load(manifest, f"covariates={name}")


def test_a_users_column_never_loses_to_one_of_ours(tmp_path):
    own = {"duration": [3, 14], "sample_rate": [1, 2], "site": "a", "hospital": ["x", "y"]}
    manifest = write_manifest(tmp_path, [0, 1], **own, sex="f", gender=["m", "f"])
    known = metadata_features(load(manifest, "covariates=duration,sample_rate,hospital"))
    names = ["given_duration", "duration", "given_sample_rate", "sample_rate", "hospital", "site"]
    assert known[names].iloc[1].tolist() == [14, 0.3, 2, 8000, "y", "a"]
    assert list(load(manifest, "label=gender,positive=m,negative=f").labels) == [1, 0]
    with pytest.raises(CoughbookError, match="site is 'a', but the file's name says '0'"):
        load(manifest, r"pattern=(?P<site>\d)")


def test_a_covariate_with_a_comma_for_thousands_is_not_a_thousand_times_too_small(tmp_path):
    with pytest.raises(CoughbookError, match="row 2: cd4 '1,223'"):
        load(write_manifest(tmp_path, [0, 1], cd4=["1,223", "659"]), "covariates=cd4")


@pytest.mark.parametrize("ages", [["child", "infant", ""], ["18-29", "80+", "NA"]])
def test_ages_in_groups_reach_the_control_and_the_strata(tmp_path, ages):
    manifest = write_manifest(tmp_path / "a", [0, 1, 0], age=ages)
    other = write_manifest(tmp_path / "b", [0])
    for found in (load(manifest), load(manifest, "covariates=age"), load(f"{other},{manifest}")):
        assert list(metadata_features(found)["age_group"])[-3:] == [*ages[:2], "unknown"]
    assert strata(load(manifest)).nunique() == 3
