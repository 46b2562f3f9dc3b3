"""One contract for every corpus, then what is special to each."""

import re

import pandas as pd
import pytest

import coughbook
from coughbook import audio, papers
from coughbook.datasets import CORPORA, REASONS, present
from coughbook.datasets.recordings import SOUNDS
from tests.datasets import layouts
from tests.helpers import write_noise

COLUMNS = "path label subject sound site date age sex corpus sample_rate duration audio group"


def assert_contract(recordings, name):
    table = recordings.table
    assert (recordings.name, recordings.corpus) == (name, name)
    assert [
        column for column in table if not column.startswith(("symptom_", "split"))
    ] == COLUMNS.split()
    assert table.index.is_unique
    assert not table.index.str.startswith("/").any()
    assert set(recordings.labels) == {0, 1}
    assert table[["subject", "group", "audio"]].notna().all(axis=None)
    assert table.groupby("subject")["group"].nunique().max() == 1
    assert table.groupby("audio")[["group", "label"]].nunique().max(axis=None) == 1
    assert set(table["sound"].dropna()) <= set(SOUNDS)
    assert set(table["sex"].dropna()) <= {"male", "female", "other"}
    assert table["age"].dropna().between(0, 125).all()
    assert table["date"].dropna().between("2020", "2023").all()
    assert table.filter(like="symptom_").fillna(0).isin([0, 1]).all(axis=None)
    assert set(recordings.excluded["reason"]) <= set(REASONS)
    signal, rate = audio.decode(table["path"].iloc[0])
    assert (rate, signal.size / rate) == tuple(table[["sample_rate", "duration"]].iloc[0])


@pytest.mark.parametrize("deeper", ["", "unpacked-main"])
@pytest.mark.parametrize("name", CORPORA)
def test_the_contract_on_a_generated_layout(name, deeper, tmp_path):
    if name == "synthetic":
        recordings = coughbook.load(name, people=4, sounds="all", recordings=1)
        assert recordings.table["sound"].nunique() == 9
    else:
        layouts.WRITERS[name](tmp_path / name / deeper)
        assert present(tmp_path) == [name]
        recordings = coughbook.load(name, data_dir=tmp_path, n_jobs=1)
    assert_contract(recordings, name)
    assert (recordings.people(0), recordings.people(1), recordings.summary()["subjects"]) == (
        2,
        2,
        4,
    )
    assert set(recordings.excluded["reason"]) <= {"unlabelled", "repeated_row"}


def test_the_contract_on_real_files(real_data):
    """The two that may not be redistributed are checked wherever the data folder has them."""
    expected = {"virufy": (48, 73, 7, 9), "kaggle-trial": (19, 147, 12, 147)}
    for name in {"coughvid", "coswara", "covid19-cough"} | (CORPORA.keys() & present(real_data)):
        recordings = coughbook.load(name, data_dir=real_data)
        assert_contract(recordings, name)
        counts = recordings.summary()
        found = counts["positive"], counts["negative"], recordings.people(1), recordings.people(0)
        assert name not in expected or found == expected[name]


@pytest.mark.parametrize("name", CORPORA)
def test_a_corpus_describes_itself_and_says_how_to_get_it(name):
    corpus = CORPORA[name]
    assert all(
        [corpus.citation, corpus.licence, corpus.label_source, corpus.subjects, corpus.confounders]
    )
    assert set(corpus.labels.values()) == {0, 1}
    assert bool(corpus.releases) != bool(corpus.access)
    for release in corpus.releases.values():
        assert release.url.startswith("https://")
        checksums = [each for item in release.items for each in item.parts.values()]
        assert re.fullmatch("[0-9a-f]{64}", release.contents) or all(
            re.fullmatch("md5:[0-9a-f]{32}|git:[0-9a-f]{40}", each) for each in checksums
        )


def test_the_papers_name_known_corpora():
    assert len(papers.corpora_used()) >= 5
    assert {name for used in papers.corpora_used().values() for name in used} <= set(CORPORA)


@pytest.mark.parametrize("name", layouts.WRITERS)
def test_a_damaged_table_is_a_clear_error(name, tmp_path):
    layouts.WRITERS[name](tmp_path / name)
    for table in [*tmp_path.rglob("*.csv"), *tmp_path.rglob("*.json")]:
        table.write_text("<html>Sign in</html>")
    with pytest.raises(coughbook.CoughbookError, match=r"\.(csv|json) "):
        coughbook.load(name, data_dir=tmp_path)


@pytest.mark.parametrize("name", sorted(layouts.WRITERS.keys() - {"covid19-cough"}))
def test_a_table_with_only_its_header_is_a_clear_error(name, tmp_path):
    layouts.WRITERS[name](tmp_path / name)
    for table in tmp_path.rglob("*.csv"):
        table.write_bytes(table.read_bytes().splitlines()[0])
    with pytest.raises(coughbook.CoughbookError, match="no rows"):
        coughbook.load(name, data_dir=tmp_path)


@pytest.mark.parametrize("name", layouts.WRITERS)
def test_a_corpus_loads_from_any_folder_that_holds_it(name, tmp_path):
    layouts.WRITERS[name](tmp_path / "download")
    [home] = CORPORA[name].homes(tmp_path / "download")
    found = [coughbook.load(place, data_dir=tmp_path, n_jobs=1) for place in (home, "download")]
    with pytest.raises(coughbook.CoughbookError, match="download there looks like it"):
        coughbook.load(name, data_dir=tmp_path)
    (tmp_path / "download").rename(tmp_path / name)
    for each in found:
        assert (each.name, each.corpus) == (name, name)
        assert each.digest() == loaded(name, tmp_path).digest()
        assert each.notes[0] == f"The folder was read as {name}, whose layout it has."


def test_a_table_that_only_shares_a_corpus_s_file_name_is_not_that_corpus(tmp_path):
    write_noise(tmp_path / "a.wav", 0)
    (tmp_path / "labels.csv").write_text("file,label\na.wav,1\n")
    with pytest.raises(coughbook.CoughbookError, match="neither a manifest"):
        coughbook.load(tmp_path)
    (tmp_path / "metadata.json").write_text('[{"filename":"a.wav","covid19":true,"source":"x"}]')
    found = coughbook.load(tmp_path)
    assert (len(found), found.corpus) == (1, None)


def test_a_folder_with_two_corpora_names_both(tmp_path):
    layouts.virufy(tmp_path / "a")
    layouts.coughvid(tmp_path / "b")
    with pytest.raises(coughbook.CoughbookError, match="several corpora: coughvid, virufy"):
        coughbook.load(tmp_path)


def loaded(name, tmp_path, **options):
    return coughbook.load(name, data_dir=tmp_path, n_jobs=1, **options)


@pytest.mark.parametrize("table", [True, False])
def test_coughvid_v3_with_or_without_its_table(tmp_path, table):
    layouts.coughvid(tmp_path / "coughvid", "coughvid_20211012", table)
    rows = loaded("coughvid", tmp_path).table
    assert rows["label"].tolist() == rows["symptom_fever_muscle_pain"].tolist() == [1, 1, 0, 0]
    assert rows["date"].dt.day.tolist() == [10, 11, 12, 13]
    counts = loaded("coughvid", tmp_path, cough_detected=0.8).summary()
    assert (counts["usable"], counts["excluded"]) == (3, {"unlabelled": 2, "filtered": 1})


def test_an_experts_diagnosis_makes_a_positive_only_if_asked(tmp_path):
    layouts.coughvid(tmp_path / "coughvid")
    with pytest.raises(coughbook.CoughbookError, match="expert_positives needs the diagnoses"):
        loaded("coughvid", tmp_path, expert_positives=True)
    [path] = tmp_path.rglob("metadata_compiled.csv")
    first = ["healthy_cough", "", "COVID-19", "upper_infection", "", "healthy_cough"]
    second = ["", "", "healthy_cough", "", "COVID-19", ""]
    pd.read_csv(path).assign(diagnosis_1=first, diagnosis_4=second).to_csv(path, index=False)
    assert loaded("coughvid", tmp_path).labels.tolist() == [1, 1, 0, 0]
    assert loaded("coughvid", tmp_path, expert_positives=True).labels.tolist() == [1, 1, 1, 0, 1]


def test_of_two_copies_the_larger_is_read_and_named(tmp_path):
    layouts.coughvid(tmp_path / "coughvid", "a", table=False)
    layouts.coughvid(tmp_path / "coughvid", "b")
    assert loaded("coughvid", tmp_path).notes == ("Of 2 copies, the largest was read: 'b'.",)


def test_coswara_has_nine_sounds_and_an_optional_quality_filter(tmp_path):
    layouts.coswara(tmp_path / "coswara")
    rows = loaded("coswara", tmp_path).table
    assert rows.groupby("subject")["sound"].nunique().tolist() == [9] * 4
    assert rows.groupby("subject")["symptom_fever"].max().tolist() == [1, 0, 0, 0]
    good = loaded("coswara", tmp_path, min_quality=1, sounds="vowel-a")
    assert list(good.table.index) == ["id1/vowel-a", "id2/vowel-a"]
    assert good.summary()["excluded"] == {"unlabelled": 1, "filtered": 2}


def test_coswaras_checksums_are_those_of_its_published_list(real_data):
    listed = pd.read_csv(real_data / "coswara/archive_parts.csv")
    [release] = CORPORA["coswara"].releases.values()
    archives = [item for item in release.items if item.archive]
    assert len(archives) == 43
    ours = [part for item in archives for part in item.parts.items()]
    assert ours == [(path, f"git:{sha1}") for path, sha1 in listed.to_numpy()]


def test_virufy_gives_segments_or_whole_recordings_by_patient(tmp_path):
    layouts.virufy(tmp_path / "virufy")
    assert loaded("virufy", tmp_path).table.groupby("subject").size().to_dict() == {
        f"00{n}": 3 for n in range(4)
    }
    next(tmp_path.rglob("original/neg/*001*")).unlink()
    counts = loaded("virufy", tmp_path, segments="false").summary()
    assert (counts["usable"], counts["excluded"]) == (3, {"missing": 1})


def test_kaggle_trial_takes_subjects_from_names_and_from_copies(tmp_path):
    layouts.kaggle_trial(tmp_path / "kaggle-trial")
    subjects = loaded("kaggle-trial", tmp_path).table["subject"].tolist()
    assert subjects == ["Abc1", "001", "Abc1", "Abc1", "-aaaaaaaa_a", "bbbbbbbbbbb"]


@pytest.mark.parametrize(
    ("labels", "usable"), [(("negative", "negative"), 4), (("negative", "positive"), 6)]
)
def test_compare_does_not_take_a_placeholder_for_a_label(tmp_path, labels, usable):
    layouts.compare(tmp_path / "compare", labels)
    assert len(loaded("compare", tmp_path)) == usable


def test_a_sitting_of_coughvid_stays_together(tmp_path):
    rows = [  # minute, latitude, age, status
        (16, 46.5, 30, "healthy"),
        (0, 46.5, 30, "COVID-19"),
        (8, 46.5, 30, "symptomatic"),  # it is left out, and still links the two above
        (27, 46.5, 30, "healthy"),
        (1, 46.5, 31, "healthy"),
        (1, 12.1, 30, "healthy"),
        (1, "", 30, "healthy"),
        (2, "", 30, "healthy"),
    ]
    lines = ["uuid,datetime,latitude,longitude,age,gender,status"]
    for n, (minute, latitude, age, status) in enumerate(rows):
        write_noise(tmp_path / f"coughvid/u{n}.wav", n)
        lines.append(f"u{n},2020-04-13T21:{minute:02}:59+00:00,{latitude},6.6,{age},male,{status}")
    (tmp_path / "coughvid/metadata_compiled.csv").write_text("\n".join(lines))
    found = coughbook.load("coughvid", data_dir=tmp_path, n_jobs=1)
    assert list(found.table["group"]) == [0, 0, 1, 2, 3, 4, 5]
    assert not found.has_ids
    assert "finds only some" in found.notes[0]
