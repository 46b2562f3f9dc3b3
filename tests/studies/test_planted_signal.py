"""The boost against its formula, and the study and its page on generated sounds."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.signal import welch
from sklearn.dummy import DummyClassifier

import coughbook
from coughbook import audio, studies
from coughbook.chapter.results import data_record
from coughbook.datasets.alterations import Boost
from coughbook.report.pages import planted as page
from coughbook.studies import BASELINE, Reference
from coughbook.studies.planted import PLANTED, planted
from tests.helpers import write_manifest

RATE = 16_000
NOISE = np.random.default_rng(0).normal(0, 0.05, 4 * RATE)


def test_the_gain_is_a_gaussian_in_octaves_and_the_loudness_stays():
    [made] = Boost(12)(NOISE, RATE, None)
    (hertz, before), (_, after) = (welch(each, RATE, nperseg=1024) for each in (NOISE, made))
    gain = np.interp([150, 750, 1500, 1500 * 2**0.5], hertz, 10 * np.log10(after / before))
    assert gain - gain[0] == pytest.approx(12 * np.exp([-np.inf, -2, 0, -0.5]), abs=0.1)
    assert made.std() == pytest.approx(NOISE.std(), rel=1e-4)


def test_digital_silence_does_not_tell_a_boosted_sound():
    [made] = Boost(24)(np.pad(NOISE[:RATE], (0, RATE)), RATE, None)
    assert not made[RATE + RATE // 50 :].any()


@pytest.fixture(scope="module")
def recordings(tmp_path_factory):
    people = np.arange(80) // 2
    about = {"subject": [f"p{n}" for n in people], "sex": np.where(people % 4 < 2, "f", "m")}
    return coughbook.load(write_manifest(tmp_path_factory.mktemp("a"), people % 2, **about))


def test_half_of_the_people_are_boosted_whatever_their_labels(recordings):
    made = planted(recordings, 6, n_jobs=1)
    labels = made.table.groupby("subject")["label"].mean()
    assert labels.value_counts().to_dict() == {0: 20, 1: 20}
    turned = replace(recordings, table=recordings.table.assign(label=1 - recordings.labels))
    assert planted(turned, 24, n_jobs=1).table["label"].equals(made.table["label"])
    paths = zip(made.table["path"], recordings.table["path"][made.sources], strict=True)
    gaps = [np.abs(audio.decode(a)[0] - audio.decode(b)[0]).max() for a, b in paths]
    assert np.array_equal(np.array(gaps) > 1e-4, made.labels)


def test_the_page_gives_the_limit_of_a_system_that_hears_and_of_one_that_cannot(recordings):
    plain = studies.systems()[BASELINE]
    systems = {"tessema2025": replace(plain, estimator=DummyClassifier()), BASELINE: plain}
    result = studies.planted_signal(systems, recordings, boosts=[0, 12], n_jobs=1)
    sexes = result.predictions.query("variant == 'label=sex'").set_index("recording")["label"]
    assert (sexes == (recordings.table["sex"] == "female")[sexes.index]).all()
    record = {"data": data_record(recordings, recordings)}
    reference = Reference(result.scores.assign(study=PLANTED), {(PLANTED, recordings.name): record})
    rows = [row.split() for row in page.limits_table(reference).text.splitlines()[1:3]]
    assert rows == [
        ["Tessema", "2025", "not", "reached", "no", "no"],
        ["MFCC", "regression", "12", "dB", "no", "no"],
    ]
    titles = [axes.get_title() for axes in page.planted_figure(reference).axes]
    assert titles == ["0 dB", "12 dB", "sex"]
    assert page.planted_table(reference).markup.count("not\xa0run") == 3


def test_a_limit_lies_above_every_boost_that_was_missed():
    lows = {"a": [0.6, 0.6, 0.6], "b": [0.4, 0.6, 0.4], "c": [0.4, np.nan, 0.6]}
    rows = pd.DataFrame(lows).assign(boost=["0", "6", "12"]).melt("boost", None, "model", "low")
    assert page.limits(rows).to_dict() == {"a": 6, "b": np.inf, "c": 12}
