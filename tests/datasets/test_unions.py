"""Datasets made from others: a union of several, and single coughs."""

import numpy as np
import pytest
import soundfile

import coughbook
from coughbook import CoughbookError, audio
from coughbook.datasets.segments import single_coughs
from tests.helpers import write_manifest, write_noise


def test_a_union_ties_equal_ids_and_identical_audio(tmp_path):
    write_manifest(tmp_path / "a", [0, 1, 0, 1], subject=list("pqrs"), site="clinic")
    write_manifest(tmp_path / "b", [0, 0, 0, 1], subject=["x", "y", "r", None])
    write_noise(tmp_path / "b/2.wav", 12)
    write_noise(tmp_path / "b/3.wav", 13)
    both = coughbook.load("a, b", data_dir=tmp_path)
    group = both.table["group"]
    assert group["a/0.wav"] == group["b/0.wav"]
    assert group["a/2.wav"] == group["b/2.wav"]
    assert group["a/3.wav"] != group["b/3.wav"]
    assert both.excluded.to_numpy().tolist() == [[f"{n}/1.wav", "conflicting_label"] for n in "ab"]
    assert (set(both.table["site"]), both.without_subject) == ({"a/clinic", "b"}, 1)
    assert {name: len(part) for name, part in both.parts().items()} == {"a": 3, "b": 3}


def test_a_comma_in_a_path_makes_no_list_and_bad_lists_are_named(tmp_path):
    manifest = write_manifest(tmp_path / "a,b", [0, 1])
    for dataset in (str(manifest), "a,b"):
        assert not coughbook.load(dataset, data_dir=tmp_path).members
    first, second = (write_manifest(tmp_path / top / "c", [0, 1]) for top in "xy")
    for dataset, options, message in [
        (f"{first},{second}", {}, "different names"),
        (f"{first},coswara", {}, "coswara is not in"),
        (f"{first},synthetic", {"people": 4}, "one dataset"),
    ]:
        with pytest.raises(CoughbookError, match=message):
            coughbook.load(dataset, **options)


def test_single_coughs_keep_their_person():
    whole = coughbook.load("synthetic", people=6, recordings=1, signal=0)
    cut = single_coughs(whole, n_jobs=1)
    assert len(cut) > 2 * len(whole)
    parents = whole.table.loc[cut.table.index.str.partition("#").get_level_values(0)]
    for column in ("label", "subject", "group", "site"):
        assert np.array_equal(cut.table[column], parents[column])
    for path, duration in cut.table[["path", "duration"]].to_numpy():
        signal, rate = audio.decode(path)
        assert signal.size / rate == duration


def test_a_cough_in_two_recordings_ties_them_and_cannot_have_two_labels(tmp_path):
    manifest = write_manifest(tmp_path, [1, 1, 0, 0])
    coughs = np.pad(
        0.5 * np.sign(np.random.default_rng(0).random((6, 2000)) - 0.5), [(0,), (4000,)]
    )
    for number, pair in enumerate([(0, 1), (0, 2), (2, 3), (4, 5)]):
        soundfile.write(tmp_path / f"{number}.wav", coughs[list(pair)].ravel(), 8000)
    cut = single_coughs(coughbook.load(manifest), n_jobs=1)
    assert cut.excluded["recording"].tolist() == ["1.wav#2", "2.wav#1"]
    assert cut.table["group"].value_counts().tolist() == [4, 2]
    assert (cut.without_subject, cut.sources.nunique()) == (6, 4)
