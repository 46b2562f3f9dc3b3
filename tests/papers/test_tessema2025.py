import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score

import coughbook
from coughbook import papers
from coughbook.evaluation import engine, fitting
from tests.helpers import cohort, tone, value

PAPER = papers.get("tessema2025")


def test_the_claims_have_sources_and_name_our_features():
    assert PAPER.claims.scores["source"].str.len().min() > 5
    assert PAPER.claims.headline()["claimed"].tolist() == [0.9787, 0.979, 0.9785]
    names = set(PAPER.extractor()(tone(), 16_000))
    assert len(names) == 16
    assert names - set(PAPER.claims.facts["t_scores"]["values"]) == {
        "mean",
        "aac",
        "mav",
        "zero_crossings",
    }


@pytest.mark.parametrize(("profile", "size"), [("quick", 1000), ("full", 1330)])
def test_the_sample_is_balanced_capped_and_coughs_only(profile, size):
    recordings = cohort(3000, 3, sound=["cough-heavy", None, "no-cough"] * 3000)
    sample = papers.get("tessema2025", profile=profile).sample(recordings)
    assert np.bincount(sample.labels).tolist() == [size, size]
    assert "no-cough" not in set(sample.table["sound"])


def test_the_printed_equations_by_hand():
    features = papers.get("tessema2025", equations="printed", entropy_bins=2).extractor()
    found = features.measure(np.array([3.0, -1, 3, -1]))
    expected = {"variance": 20 / 3, "sd": 4 / 4, "skewness": 4 / 4**1.5, "entropy": -1}
    expected |= {"mean_frequency": 1, "median_frequency": 2}
    assert {name: found[name] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    "change",
    [
        {"sample_rate": 16_000},
        {"round_to_16_bits": False},
        {"denoise": "false"},
        {"gate_reduction_db": 6},
        {"gate_sensitivity": 1},
        {"gate_smoothing": 0},
        {"noise_share": 0.5},
        {"equations": "printed"},
        {"entropy_bins": 16},
        {"crossing_threshold": 0.01},
    ],
)
def test_each_reading_reaches_the_features_past_the_cache(change):
    recordings = coughbook.load("synthetic", people=2, recordings=1)
    default = coughbook.extract(recordings, "tessema2025")
    assert not coughbook.extract(recordings, "tessema2025", **change).equals(default)


@pytest.mark.parametrize("model", PAPER.presets())
def test_under_strict_the_test_rows_of_a_fold_cannot_move_its_model(model):
    """Wreck all test rows but one: that row's score stays the same to the last bit."""
    recordings, paper = cohort(20, 2), papers.get("tessema2025", trials=2, learners=5)
    X = pd.DataFrame(np.random.default_rng(0).standard_normal((40, 16)))

    def first_score(features, protocol):
        pipeline = paper.pipeline(model, tuned=True)
        _, task = next(engine._tasks(pipeline, features, recordings, protocol, seed=0))
        rows, _ = fitting.run_task(task)
        return rows["score"].iloc[0], rows["row"].to_numpy()[1:]

    before, others = first_score(X, paper.protocols()["strict"])
    X.iloc[others] = 1000 * recordings.labels[others, None] * np.arange(16.0)
    assert first_score(X, paper.protocols()["strict"])[0] == before


@pytest.mark.slow
def test_covid19_cough_lands_near_a_second_implementation(real_data):
    """That one gave 0.67–0.71, 0.72–0.77, 0.63–0.67 and 0.47–0.53; each gets 0.02 of slack."""
    recordings = coughbook.load("covid19-cough", data_dir=real_data)
    X = coughbook.extract(recordings, "tessema2025")
    model = PAPER.pipeline("subspace-knn", tuned=False)
    result = coughbook.evaluate(model, X, recordings, ["published", "strict"])
    assert 0.65 <= value(result.scores, "published", "accuracy") <= 0.73
    assert 0.70 <= value(result.scores, "strict") <= 0.79
    strict = result.predictions.query("protocol == 'strict'").groupby("stratum")
    within = strict.apply(lambda rows: roc_auc_score(rows["label"], rows["score"]))
    assert 0.61 <= within["site=call-center"] <= 0.69
    assert 0.45 <= within["site=telegram"] <= 0.55
