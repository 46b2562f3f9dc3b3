import os

import numpy as np
import pytest
import soundfile

import coughbook
from tests.helpers import cohort, write_manifest, write_noise


def test_every_row_is_usable_or_has_the_first_reason_that_applies(tmp_path):
    for name, seed in {"good": 0, "twin": 0, "other": 1, "yes": 2, "both": 3}.items():
        write_noise(tmp_path / f"{name}.wav", seed)
    soundfile.write(
        tmp_path / "no.flac", soundfile.read(tmp_path / "yes.wav", dtype="int16")[0], 8000
    )
    soundfile.write(tmp_path / "silent.wav", np.zeros(8000), 8000)
    write_noise(tmp_path / "short.wav", 4, seconds=0.1)
    (tmp_path / "text.wav").write_text("hello")
    rows = [
        ("good.wav", "1", None),
        ("good.wav", "1", "repeated_row"),
        ("twin.wav", "1", None),
        ("other.wav", "0", None),
        ("gone.wav", "", "unlabelled"),
        ("lost.wav", "1", "missing"),
        ("text.wav", "0", "undecodable"),
        ("short.wav", "0", "too_short"),
        ("silent.wav", "0", "silent"),
        ("yes.wav", "1", "conflicting_label"),
        ("no.flac", "0", "conflicting_label"),
        ("both.wav", "0", "conflicting_label"),
        ("both.wav", "1", "conflicting_label"),
    ]
    (tmp_path / "m.csv").write_text("path,label\n" + "".join(f"{p},{y}\n" for p, y, _ in rows))
    found = coughbook.load(tmp_path / "m.csv")
    assert found.excluded.to_numpy().tolist() == [[p, why] for p, _, why in rows if why]
    assert found.table["group"].to_dict() == {"good.wav": 0, "twin.wav": 0, "other.wav": 1}
    assert found.table["duration"].tolist() == [0.3] * 3
    assert found.without_subject == 3


def test_identical_audio_ties_two_subjects_into_one_group(tmp_path):
    manifest = write_manifest(tmp_path, [1, 1, 1, 1, 0], subject=list("aabbc"))
    write_noise(tmp_path / "2.wav", 1)
    assert coughbook.load(manifest).table["group"].tolist() == [0, 0, 0, 0, 1]


def test_a_mended_file_is_checked_afresh_and_changes_the_digest(tmp_path):
    manifest = write_manifest(tmp_path, [0, 1])
    before = coughbook.load(manifest).digest()
    (tmp_path / "0.wav").write_text("damaged")
    assert coughbook.load(manifest).summary()["excluded"] == {"undecodable": 1}
    write_noise(tmp_path / "0.wav", 7)
    mended = coughbook.load(manifest)
    assert len(mended) == 2
    assert mended.digest() != before
    assert coughbook.load(write_manifest(tmp_path / "moved", [0, 1])).digest() == before


def test_an_hour_of_audio_behind_an_open_length_is_too_long(tmp_path):
    manifest = write_manifest(tmp_path, [1])
    header = (tmp_path / "0.wav").read_bytes()[:40] + b"\xff" * 4
    (tmp_path / "0.wav").write_bytes(header)
    os.truncate(tmp_path / "0.wav", 3600 * 16_000)  # in a sparse file
    with pytest.raises(coughbook.CoughbookError, match="too_long"):
        coughbook.load(manifest)


def test_nothing_usable_is_an_error_that_names_the_commonest_cause(tmp_path):
    (tmp_path / "m.csv").write_text("path,label\na,\nb,\nc,\nd,1\ne,0\nm.csv,1")
    with pytest.raises(coughbook.CoughbookError, match=r"6 rows, 2 are left out as missing.*'d'"):
        coughbook.load(tmp_path / "m.csv")


@pytest.mark.parametrize("header", ["start,end", "onset_s,offset_s"])
def test_the_segments_of_a_file_are_recordings_of_one_group(tmp_path, header):
    whole = [soundfile.read(write_noise(tmp_path / f"{n}.wav", n, seconds=4))[0] for n in (0, 1)]
    rows = ["0.wav,1,,1", "0.wav,0,1,2.5", "0.wav,0,1.0,2.5", "0.wav,1,3,", "1.wav,0,,"]
    rows += ["1.wav,0,0,1500", "1.wav,0,1,1.1", "gone.wav,1,0,1"]
    (tmp_path / "m.csv").write_text("\n".join([f"path,label,{header}", *rows]))
    found = coughbook.load(tmp_path / "m.csv", n_jobs=1)
    groups = {"0.wav@0-1": 0, "0.wav@1-2.5": 0, "0.wav@3-": 0, "1.wav": 1}
    assert found.table["group"].to_dict() == groups
    meant = [whole[0][:8000], whole[0][8000:20_000], whole[0][24_000:], whole[1]]
    for path, samples in zip(found.table["path"], meant, strict=True):
        assert np.array_equal(coughbook.audio.decode(path)[0], samples)
    reasons = ["repeated_row", "outside_file", "too_short", "missing"]
    assert (found.excluded["reason"].tolist(), found.has_ids) == (reasons, False)


def test_a_balanced_sample_is_seeded_and_capped():
    recordings = cohort(50, 1, label=[1] * 15 + [0] * 35)
    assert np.bincount(recordings.balanced_sample(1330).labels).tolist() == [15, 15]
    first, again, other = (recordings.balanced_sample(10, seed=s).table.index for s in (0, 0, 1))
    assert len(set(first)) == 20
    assert list(first) == list(again) != list(other)
