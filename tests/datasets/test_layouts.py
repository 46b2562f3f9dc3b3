"""The usual layouts of shared datasets, JSON manifests, and names that are not whole paths."""

import json
import shutil

import numpy as np
import pandas as pd
import polars
import pytest

import coughbook
from coughbook import CoughbookError
from coughbook.datasets import present
from tests.helpers import write_manifest, write_noise


def files(folder, *names):
    for seed, name in enumerate(names):
        write_noise(folder / name, seed)


def load(place, **options):
    return coughbook.load(place, n_jobs=1, **options)


def labels(recordings):
    return recordings.table["label"].to_dict()


@pytest.mark.parametrize("nesting", ["{split}/{label}", "{label}/{split}"])
def test_a_given_split_is_read_in_either_nesting(tmp_path, nesting):
    people = [("train", "positive", "ann"), ("Val", "negative", "bo"), ("test", "positive", "ann")]
    names = [f"{nesting.format(split=s, label=y)}/{who}/1.wav" for s, y, who in people]
    files(tmp_path / "set", *names)
    assert present(tmp_path) == ["set"]
    found = load(tmp_path / "set", subject_folders=True)
    assert labels(found) == dict(zip(names, [1, 0, 1], strict=True))
    assert found.table["subject"][names].tolist() == ["ann", "bo", "ann"]
    assert found.table["split"][names].tolist() == ["train", "train", "test"]
    assert found.on_both_sides() == 1


def test_a_part_without_labels_is_unlabelled_and_a_person_may_be_called_val(tmp_path):
    files(tmp_path / "a", "train/positive/1.wav", "train/negative/1.wav", "test/1.wav")
    assert load(tmp_path / "a").excluded.to_numpy().tolist() == [["test/1.wav", "unlabelled"]]
    files(tmp_path / "b", "positive/val/1.wav", "negative/bo/1.wav")
    assert set(load(tmp_path / "b", subject_folders=True).table["subject"]) == {"val", "bo"}


def test_each_part_may_have_its_own_table(tmp_path):
    files(tmp_path, "train/1.wav", "train/2.wav", "validation/1.wav", "test/1.wav")
    (tmp_path / "train/metadata.csv").write_text("file_name,label\n1.wav,1\n2.wav,0\n")
    (tmp_path / "validation/metadata.jsonl").write_text('{"file_name": "1.wav", "label": 0}\n')
    (tmp_path / "test/metadata.csv").write_text("file_name\n1.wav\n")
    found = load(tmp_path)
    assert labels(found) == {"train/1.wav": 1, "train/2.wav": 0, "validation/1.wav": 0}
    assert found.excluded.to_numpy().tolist() == [["test/1.wav", "unlabelled"]]
    assert found.is_test.tolist() == [False, False, True]
    files(tmp_path, "test/positive/2.wav")
    with pytest.raises(CoughbookError, match="train has its labels in a table and test in folders"):
        load(tmp_path)


def test_which_table_of_a_folder_counts(tmp_path):
    files(tmp_path, "a.wav")
    (tmp_path / "metadata.csv").write_text("file_name,label\na.wav,1\n")
    assert labels(load(tmp_path)) == {"a.wav": 1}
    (tmp_path / "metadata.jsonl").write_text('{"file_name": "a.wav", "label": 0}')
    with pytest.raises(CoughbookError, match=r"tables metadata\.csv, metadata\.jsonl"):
        load(tmp_path)
    files(tmp_path, "negative/b.wav")
    assert labels(found := load(tmp_path)) == {"negative/b.wav": 0}
    assert "metadata.csv, metadata.jsonl was not used" in found.notes[0]
    (tmp_path / "manifest.csv").write_text("path,label\na.wav,0\n")
    assert labels(load(tmp_path)) == {"a.wav": 0}


def test_a_table_without_labels_leaves_them_to_the_folders(tmp_path):
    files(tmp_path, "train/positive/1.wav")
    (tmp_path / "train/metadata.csv").write_text("file_name,text\npositive/1.wav,ahem\n")
    assert labels(load(tmp_path)) == {"train/positive/1.wav": 1}


def listing(folder, *names):
    (folder / "m.csv").write_text("file,label\n" + "".join(f"{name},1\n" for name in names))
    return folder / "m.csv"


def test_a_name_may_lack_its_extension_or_its_first_folders(tmp_path):
    meant = {"a": "a.WAV", "p1.2": "x/p1.2.flac", "c.wav": "x/y/c.wav", "two/d": "x/two/d.ogg"}
    files(tmp_path, *meant.values(), "x/one/d.ogg", "a.json", "a/other.wav", ".old/c.wav")
    found = load(listing(tmp_path, *meant, "gone"))
    assert found.table["path"].to_dict() == {k: str(tmp_path / v) for k, v in meant.items()}
    assert found.excluded.to_numpy().tolist() == [["gone", "missing"]]
    assert found.notes[0].endswith(": 'a', 'p1.2', 'c.wav' and 1 more.")


def test_files_that_were_all_converted_are_found_and_a_lone_folder_is_passed_through(tmp_path):
    files(tmp_path / "set/inner", "a.flac", "b.flac")
    (tmp_path / "set/inner/manifest.csv").write_text("path,label\na.wav,1\nb.wav,0")
    assert labels(load("set", data_dir=tmp_path)) == {"a.wav": 1, "b.wav": 0}
    files(tmp_path / "set/inner", "a.wav")
    assert load(tmp_path / "set").summary()["excluded"] == {"missing": 1}


@pytest.mark.parametrize(
    ("name", "fitting"),
    [("a", ["a.mp3", "a.wav"]), ("a.wav", ["x/a.wav", "y/a.wav"]), ("a", ["a.wav", "x/a.wav"])],
)
def test_two_files_that_fit_a_row_are_both_named(tmp_path, name, fitting):
    files(tmp_path, *fitting)
    with pytest.raises(CoughbookError, match=f"row 2.*fits 2 files: {', '.join(fitting)}"):
        load(listing(tmp_path, name))


def test_a_lost_file_is_not_replaced_by_a_namesake(tmp_path):
    files(tmp_path, "1.wav", "rejected/2.wav")
    assert load(listing(tmp_path, "1.wav", "2.wav")).summary()["excluded"] == {"missing": 1}


RECORDS = [
    {"path": "é.wav", "label": True, "subject": 12345678901234567891, "age": 34.5, "site": None},
    {"label": 0, "path": "b.wav", "subject": "007", "age": None, "site": "north"},
    {"Path": "c.wav", "label": 1.0, "subject": 7.0, "age": float("nan")},
    {"path": "d.wav", "label": None, "extra": [1, {"a": 2}]},
]
FRAME = pd.DataFrame([{k.lower(): v for k, v in row.items()} for row in RECORDS], dtype=object)
FRAME.loc[0, "subject"] = str(FRAME.loc[0, "subject"])
SHAPES = {
    "list": json.dumps(RECORDS, indent=2),
    "lines": "\r\n\r\n".join(json.dumps(row, ensure_ascii=False) for row in RECORDS),
    "wrapped": json.dumps({"version": 2, "authors": [{"name": "x"}], "recordings": RECORDS}),
    "by split": json.dumps({"train": RECORDS[:2], "test": RECORDS[2:]}),
    "nested": FRAME.assign(path=[{"path": each} for each in FRAME["path"]])
    .rename(columns={"path": "audio"})
    .to_json(orient="records"),
    "columns of lists": json.dumps(FRAME.to_dict("list")),
    **{way: FRAME.to_json(orient=way) for way in ("columns", "index", "split", "table")},
}


@pytest.mark.parametrize("shape", SHAPES)
def test_json_gives_what_the_same_csv_does(tmp_path, shape):
    files(tmp_path, "é.wav", "b.wav", "c.wav", "d.wav")
    (tmp_path / "manifest.json").write_bytes(SHAPES[shape].encode())
    (tmp_path / "plain.csv").write_bytes(
        "path,label,subject,age,site\né.wav,1,12345678901234567891,34.5,\nb.wav,0,007,,north\n"
        "c.wav,1,7,,\nd.wav,,,,\n".encode()
    )
    found = load(tmp_path)
    pd.testing.assert_frame_equal(
        found.table.drop(columns="split", errors="ignore"), load(tmp_path / "plain.csv").table
    )
    assert found.summary()["excluded"] == {"unlabelled": 1}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"path":"a","label":1}\n\n{"path":"b","label":2}', "row 2: label '2'"),
        ('[{"path":"a","label":1},\n{"path":"b"', "JSON.*line 2"),
        ('[{"path":"a","label":1,"subject":[1,2]}]', "row 1: subject.*is a list"),
        ('["a.wav"]', "each record must be"),
        ('{"path":["a","b"],"label":[1]}', "same length"),
        ('{"a":[{"path":"a","label":1}],"b":[{"path":"b","label":0}]}', "each of 'a', 'b'"),
        ('[{"name":"a"}]', "no header row.*'name'"),
        ("[]", "It is empty"),
        pytest.param("[" * 100_000, "not a table in JSON", id="deep"),
    ],
)
def test_json_that_cannot_be_read_names_the_cause(tmp_path, text, message):
    (tmp_path / "m.json").write_text(text)
    with pytest.raises(CoughbookError, match=message):
        load(tmp_path / "m.json")


def test_a_title_in_brackets_is_not_json(tmp_path):
    files(tmp_path, "a.wav")
    for title in ("[draft]", "[2021]"):
        (tmp_path / "m.csv").write_text(f"{title}\npath,label\na.wav,1\n")
        assert labels(load(tmp_path / "m.csv")) == {"a.wav": 1}


@pytest.mark.parametrize("kind", ["zip", "tar", "gztar", "bztar", "xztar"])
def test_an_archive_is_to_be_unpacked(tmp_path, kind):
    write_manifest(tmp_path / "set", [0, 1])
    archive = shutil.make_archive(tmp_path / "packed/set", kind, tmp_path / "set")
    with pytest.raises(CoughbookError, match="Unpack it"):
        load(archive)
    with pytest.raises(CoughbookError, match=r"archive set\..*unpack"):
        load(tmp_path / "packed")


def test_spellings_of_a_site_are_one_and_those_of_a_subject_stay_together(tmp_path):
    sites = ["North", "north", "ｎｏｒｔｈ", "north", "A", "B", "ｶﾞ", "ガ"]
    subjects = ["P1", "p1", "Ｐ１", "7", "7.0", "Straße", "STRASSE", ""]
    found = load(write_manifest(tmp_path, [1] * 8, site=sites, subject=subjects))
    assert found.table["site"].tolist() == [*["north"] * 4, "A", "B", "ｶﾞ", "ｶﾞ"]
    assert found.table["group"].tolist() == [0, 0, 0, 1, 1, 2, 2, 3]
    assert found.summary()["subjects"] == 4
    site, subject = found.notes
    assert "read as one: 'north' and 'North' and 'ｎｏｒｔｈ'" in site
    assert "'P1' and 'p1' and 'Ｐ１'" in subject


@pytest.mark.parametrize("name", ["spaces.txt", "r.txt", "m.parquet", "m.npz"])
def test_other_forms_give_what_the_same_csv_does(tmp_path, name):
    columns = {"subject": ["007", "7"], "site": ["north wing", "south"], "age": [34.5, None]}
    manifest = write_manifest(tmp_path, [0, 1], **columns)
    table = pd.read_csv(manifest, dtype={"subject": "str"})
    table.to_csv(tmp_path / "spaces.txt", sep=" ", index=False, na_rep="NA")
    table.to_csv(tmp_path / "r.txt", sep=" ", index_label=False, na_rep="NA", quoting=2)
    polars.DataFrame(table.to_dict("list")).write_parquet(tmp_path / "m.parquet")
    np.savez(tmp_path / "m.npz", **table.to_dict("list"))
    pd.testing.assert_frame_equal(load(tmp_path / name).table, load(manifest).table)
