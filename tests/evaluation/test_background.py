"""The planted checks of the background protocol: a label in the room, and a label in the cough."""

import numpy as np
import pytest

import coughbook
from coughbook import report
from coughbook.evaluation.controls import BACKGROUND, mfcc_regression
from coughbook.features import CepstrumSummary
from coughbook.features.whisper import heard
from tests.helpers import value, write_rooms


def assessed(folder, **planted):
    recordings = coughbook.load(write_rooms(folder, **planted), n_jobs=1)
    given = {"protocols": "strict,matched,metadata,background", "experiments": "headline"}
    run = coughbook.assess(
        mfcc_regression(), CepstrumSummary(), recordings=recordings, n_jobs=1, **given
    )
    return run, run.results["headline"].scores


def test_a_label_in_the_room_noise_fools_every_protocol_and_shows_in_the_background(tmp_path):
    run, scores = assessed(tmp_path, room=True)
    assert min(value(scores, "strict"), value(scores, "matched")) >= 0.85
    assert value(scores, "metadata") <= 0.7
    assert min(value(scores, "background", each) for each in ("auc", "matched_auc")) >= 0.9
    [_, _, background] = report.controls(run).text.split("\n\n")
    assert "AUC is above" not in background


def test_a_label_in_the_cough_leaves_the_background_at_chance(tmp_path):
    run, scores = assessed(tmp_path, cough=True)
    assert value(scores, "strict") >= 0.9
    assert value(scores, "background") == pytest.approx(0.5, abs=0.2)
    assert "strict AUC is above" in report.controls(run).text.split("\n\n")[2]
    stored = [row for row in run.finish().record["differences"] if row["protocol"] == "strict"]
    gaps = {row["variant"]: row["value"] for row in stored if row["metric"] == "auc_difference"}
    gap = value(scores, "strict") - value(scores, "background")
    assert gaps["against=background-regression"] == pytest.approx(gap)


def test_padding_does_not_hide_the_room(tmp_path):
    _, scores = assessed(tmp_path, room=True, people=30, padded=range(30))
    assert value(scores, "background") >= 0.9


@pytest.mark.parametrize("pad", [(0, 4000), (100, 0), (9000, 9000)])
def test_padding_does_not_change_the_background(pad):
    rng = np.random.default_rng(0)
    signal = rng.normal(size=8000) * np.r_[[0.002] * 5000, [0.1] * 3000]
    assert BACKGROUND(np.pad(signal, pad), 8000) == BACKGROUND(signal, 8000)
    assert np.array_equal(heard(np.pad(signal, pad), 8000, 0.2), heard(signal, 8000, 0.2))


def test_the_control_is_not_applicable_where_most_recordings_have_only_silence(tmp_path):
    run, scores = assessed(tmp_path, people=12, padded=range(7), cut=range(7))
    said = "The background control is not applicable: in 7 of 12 recordings"
    assert set(scores["protocol"]) == {"strict", "matched", "metadata"}
    assert said in report.controls(run).text
    with pytest.raises(coughbook.CoughbookError, match=said):
        coughbook.evaluate({}, run.X, run.sample, "background", n_jobs=1)
    half = run.sample.subset(np.arange(2, 12))  # 5 of 10
    assert len(coughbook.evaluate({}, half.table, half, "background", n_jobs=1).scores)


def test_pauses_of_digital_silence_give_the_same_features_however_long_they_are():
    cough = np.random.default_rng(0).standard_normal(8000)
    first, *others = (BACKGROUND(np.pad(cough, pause), 44_100) for pause in (9000, 31_000, 200_000))
    assert others == [first, first]
    assert {value for name, value in first.items() if name.endswith("_sd")} == {0}
