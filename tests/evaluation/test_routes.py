"""Each route raises a score where there is nothing to find, and strict takes that away."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler

import coughbook
from coughbook import CoughbookError, audio, papers, report
from coughbook.datasets import alterations
from coughbook.datasets.segments import derived, resampled
from coughbook.evaluation import PROTOCOLS, Holdout, evaluate_route, score, usual_routes
from coughbook.evaluation.trial_splits import BestHoldout
from coughbook.files import cache_root
from tests.helpers import cohort, encode, tone, value, write_manifest

NEAREST = make_pipeline(StandardScaler(), KNeighborsClassifier(1))
THREE = [replace(PROTOCOLS[name], repeats=3) for name in ("published", "shuffled", "strict")]
# One draw of labels can be predictable by luck, so strict flips the coins afresh in each repeat.
FLIPPED = [*THREE[:2], replace(THREE[2], shuffle=True, repeats=12)]
BY_NAME = {each.name: each for each in FLIPPED}
RNG = np.random.default_rng


@pytest.fixture(scope="module")
def coin_flips():
    return coughbook.load("synthetic", people=60, recordings=1, signal=0, confound=0, n_jobs=1)


def extract(recordings):
    return coughbook.extract(recordings, "albadr2022", n_jobs=1)


def taken(route, recordings, model=NEAREST, features=extract, protocols=FLIPPED):
    return evaluate_route(route, {"model": model}, features, recordings, protocols, n_jobs=1)


# The least accuracy that a nearest neighbour must reach on coin flips. Strong augmentation and
# single coughs hardly fool it on generated sounds, so for those the spy below is the sharper check.
FOOLED = {
    "resampled": 0.9,
    "augmented": 0.9,
    "windows": 0.8,
    "best-of-splits": 0.58,
    "training-rows": 1,
}


@pytest.mark.parametrize("name", usual_routes())
def test_strict_removes_every_usual_route(name, coin_flips):
    result = taken(usual_routes()[name], coin_flips)
    for protocol in ("published", "shuffled"):
        assert value(result.scores, protocol, "accuracy") >= FOOLED.get(name, 0)
    assert value(result.scores, "strict", "accuracy") <= 0.6
    assert value(result.scores, "strict") <= 0.6
    rows = result.predictions
    strict, shuffled = (rows[rows["protocol"] == each] for each in ("strict", "shuffled"))
    source = rows["recording"].str.replace(r"#\d+$", "", regex=True)
    assert (strict.groupby(["repeat", source])["fold"].nunique() == 1).all()
    assert (shuffled.groupby(["repeat", source])["label"].nunique() == 1).all()
    assert set(rows["variant"]) == {f"route={name}"}
    pd.testing.assert_frame_equal(score(rows, protocols=BY_NAME), result.scores)
    assert not list((cache_root() / "segments").glob("tmp*"))


def flat(X):
    return np.stack(X["mfcc"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("chapter", "metric", "gain"),
    [
        ("tessema2025", "accuracy", 0.05),
        ("albadr2022", "accuracy", 0.1),
        ("awais2023", "accuracy", 0.25),
        ("hussain2024", "balanced_accuracy", 0.2),
    ],
)
def test_strict_removes_each_chapters_own_route(chapter, metric, gain, coin_flips):
    """A nearest neighbour stands in for the networks, since these two routes do not touch them."""
    own = {"albadr2022": {"hidden_sizes": "10,20"}, "tessema2025": {"trials": 20, "learners": 5}}
    paper = papers.get(chapter, n_jobs=1, **own.get(chapter, {}))
    [route], features, model = paper.own_routes(), paper.extract, paper.headline()
    if chapter == "awais2023":
        features, model = extract, NEAREST
    if chapter == "hussain2024":
        model = make_pipeline(FunctionTransformer(flat), NEAREST)
    strict = replace(FLIPPED[2], repeats=2 if chapter in own else 20)
    result = taken(route, coin_flips, model, features, [*FLIPPED[:2], strict])
    for protocol in ("published", "shuffled"):
        assert value(result.scores, protocol, metric) >= 0.5 + gain
    assert value(result.scores, "strict", "balanced_accuracy") <= 0.6
    strict = result.predictions.query("protocol == 'strict'")
    assert set(strict["recording"]) <= set(coin_flips.table.index)
    pd.testing.assert_frame_equal(score(result.predictions, protocols=BY_NAME), result.scores)


class Recognises(ClassifierMixin, BaseEstimator):
    """Answers 1 for a row whose person it was trained on."""

    def fit(self, X, y):
        self.seen_, self.classes_ = set(X["person"]), np.array([0, 1])
        return self

    def predict(self, X):
        return X["person"].isin(self.seen_).astype(int).to_numpy()


@pytest.mark.parametrize("name", usual_routes())
def test_under_strict_no_route_trains_on_a_test_person(name):
    people = coughbook.load("synthetic", people=12, recordings=2, n_jobs=1)
    answers = taken(
        usual_routes()[name],
        people,
        Recognises(),
        lambda rows: rows.table[["group"]].set_axis(["person"], axis=1),
    ).predictions.groupby("protocol")["predicted"]
    assert answers.max().to_dict() == {"published": 1, "shuffled": 1, "strict": 0}


def test_the_best_split_is_the_best_of_those_that_plain_holdouts_give():
    people = cohort(60, 1)
    X, y = RNG(0).normal(size=(60, 3)), people.labels
    protocol = replace(PROTOCOLS["published"], split=BestHoldout(0.3, 7), repeats=1)
    result = coughbook.evaluate(KNeighborsClassifier(1), X, people, protocol, n_jobs=1)
    draw = int(np.random.SeedSequence([0, 0]).generate_state(2)[0])
    splits = protocol.split.divide(y, np.arange(60), draw)
    tries = [KNeighborsClassifier(1).fit(X[a], y[a]).score(X[b], y[b]) for a, b in splits]
    assert len({tuple(test) for _, test in splits}) == 7
    assert value(result.scores, "published", "accuracy") == pytest.approx(max(tries))
    assert value(result.scores, "published", "accuracy") > np.mean(tries)
    assert len(result.predictions) == len(Holdout(0.3).divide(y, np.arange(60), 0)[0][1])


def test_resampling_draws_the_papers_size_or_four_times_the_sample():
    people = cohort(50, 2)
    sizes = [len(usual_routes(size=size)["resampled"].draw(people)) for size in (0, 399, 1187)]
    assert sizes == [400, 400, 1187]
    drawn = resampled(people, 100)
    assert drawn.table.index.is_unique
    assert drawn.sources.nunique() == pytest.approx(100 * (1 - np.exp(-1)), abs=8)
    assert drawn.table["group"].tolist() == people.table.loc[drawn.sources, "group"].tolist()


def test_windows_last_two_seconds_and_start_every_quarter_of_one():
    ramp = np.arange(6000.0) * (np.arange(6000) % 2)  # loudest at its end
    windows = alterations.Windows()(ramp, 1000, RNG(0))
    assert [each.max() for each in windows] == list(range(3999, 6000, 250))
    assert {each.size for each in windows} == {2000}
    assert {each.size for each in alterations.Windows()(ramp[:1600], 1000, RNG(0))} == {800}
    assert [each.size for each in alterations.Windows()(ramp[:200], 1000, RNG(0))] == [200]


def test_augmentation_keeps_to_its_noise_level_shift_and_speed():
    click = np.zeros(8000)
    click[4000] = 0.5
    for version in alterations.Augmentation(20)(click, 8000, RNG(0)):
        assert abs(version.argmax() - 4000) <= 1600
        noise = np.delete(version, version.argmax()).std()
        assert 20 * np.log10(noise / click.std()) == pytest.approx(-40, abs=0.3)
    versions = alterations.Augmentation(20, speed=0.15, gain_db=6)(
        tone(amplitude=0.9), 16_000, RNG(0)
    )
    pitches = [np.abs(np.fft.rfft(each)).argmax() * 16_000 / each.size for each in versions]
    assert 440 * 0.85 <= min(pitches) < 420 < 460 < max(pitches) <= 440 * 1.15
    assert max(np.abs(each).max() for each in versions) == 1


def test_a_silent_window_is_dropped_and_new_sounds_do_not_depend_on_their_company(tmp_path):
    manifest = write_manifest(tmp_path / "set", [0, 1])
    padded = np.pad(tone(seconds=0.1), (0, 24_000))
    encode(tmp_path / "set/0.wav", padded, 16_000, "wav", "pcm_s16le")
    both = coughbook.load(manifest, n_jobs=1)
    make = partial(derived, folder=tmp_path / "made", n_jobs=1)
    windows = make(both, alterations.Windows())
    assert (windows.labels == 0).sum() == 1
    assert all(audio.decode(path) for path in windows.table["path"])
    together, alone = (make(rows, alterations.Augmentation()) for rows in (both, both.subset([1])))
    assert together.table["audio"].tolist()[5:] == alone.table["audio"].tolist()
    assert together.table["audio"].is_unique


def test_assess_takes_the_routes_only_when_asked_and_names_a_mistyped_one(coin_flips):
    assess = partial(coughbook.assess, NEAREST, "albadr2022", recordings=coin_flips, n_jobs=1)
    assert set(assess(protocols="strict").results) == {"headline", "waterfall"}
    run = assess(experiments="routes", route_names="none,resampled")
    assert set(run.results) == {"routes"}
    assert set(run.results["routes"].scores["variant"]) == {"route=none", "route=resampled"}
    text = report.routes_section(run).text
    assert "drawing with replacement" in text
    assert "claim" not in text
    with pytest.raises(CoughbookError, match="nearest is 'windows'"):
        assess(experiments="routes", route_names="window")


@pytest.mark.slow
def test_on_real_coughs_resampling_lands_near_a_second_implementation(real_data):
    """tests/cli/test_run.py has the augmentation of real coughs."""
    name, expected = "resampled", (0.97, 0.96, 0.54)
    paper = papers.get("tessema2025", denoise=False, n_jobs=1)  # the gate takes most of the time
    coughs = coughbook.load("coughvid", data_dir=real_data, n_jobs=1)
    model = paper.pipeline("subspace-knn", tuned=False)
    scores = taken(usual_routes()[name], coughs, model, paper.extract, THREE).scores
    found = [value(scores, each.name, "accuracy") for each in THREE]
    assert found[:2] == pytest.approx(expected[:2], abs=0.04)
    assert found[2] == pytest.approx(expected[2], abs=0.12)  # the width of its interval
