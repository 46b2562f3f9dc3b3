import pytest

import coughbook
from coughbook.datasets import choose
from tests.helpers import write_manifest


def test_auto_prefers_the_papers_corpus_then_size_and_passes_over_small_sets(tmp_path):
    write_manifest(tmp_path / "tiny", [0] * 30 + [1] * 5, corpus="coughvid")
    recordings, why = choose(["coughvid"], data_dir=tmp_path)
    assert recordings.is_synthetic
    assert "Passed over tiny" in why
    write_manifest(tmp_path / "big", [0, 1] * 9)
    write_manifest(tmp_path / "copy", [0, 1] * 6, corpus="coughvid")
    assert choose(["coughvid"], data_dir=tmp_path)[0].name == "copy"
    assert choose(["coswara"], data_dir=tmp_path)[0].name == "big"
    assert coughbook.load("auto", data_dir=tmp_path).name == "big"


def test_auto_says_when_it_cannot_read_a_dataset(tmp_path, capsys):
    write_manifest(tmp_path / "good", [0, 1] * 6)
    write_manifest(tmp_path / "bad", ["maybe"])
    assert "Passed over bad" in choose(data_dir=tmp_path)[1]
    assert "row 2: label 'maybe'" in capsys.readouterr().err


def test_auto_ranks_by_usable_recordings_not_by_rows(tmp_path):
    write_manifest(tmp_path / "sound", [0, 1] * 8)
    write_manifest(tmp_path / "rotten", [0, 1] * 10)
    for number in range(6):
        (tmp_path / f"rotten/{number}.wav").write_text("damaged")
    assert choose(data_dir=tmp_path)[0].name == "sound"


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("coughvid", {}, "coughvid is not in"),
        ("coughvdi", {}, "nearest is 'coughvid'"),
        ("no/such.csv", {}, "no manifest at"),
        ("synthetic", {"singal": 1}, "nearest is 'signal'"),
        ("synthetic", {"confound": 2}, "at most 1"),
        ("auto", {"signal": 1}, "name it"),
    ],
)
def test_mistakes_are_named(name, options, message):
    with pytest.raises(coughbook.CoughbookError, match=message):
        coughbook.load(name, **options)


@pytest.mark.parametrize(
    ("name", "positive", "negative", "subjects", "excluded"),
    [
        ("covid19-cough", 566, 526, 1092, {"undecodable": 2, "conflicting_label": 230}),
        ("coughvid", 86, 66, 152, {"unlabelled": 10_500, "missing": 9420}),
        ("coswara-cough-heavy", 95, 150, 245, {}),
        # Nine more files have a label, but hold only zeros.
        ("coswara", 10, 27, 8, {"unlabelled": 5688, "missing": 18_980, "silent": 9}),
    ],
)
def test_counts_of_the_real_recordings(real_data, name, positive, negative, subjects, excluded):
    assert coughbook.load(name, data_dir=real_data).summary() == {
        "usable": positive + negative,
        "positive": positive,
        "negative": negative,
        "subjects": subjects,
        "near_copies": 27 if name == "covid19-cough" else 0,
        "excluded": excluded,
    }


def test_covid19_cough_has_three_repeats_and_no_field_that_restates_the_label(real_data):
    table = coughbook.load("covid19-cough", data_dir=real_data).table
    assert table["audio"].nunique() == 1089
    assert table["group"].nunique() == 1063  # near copies join 26 more
    assert not [column for column in table if "symptom" in column or "verified" in column]
