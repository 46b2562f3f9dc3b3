"""Intervals and paired differences, against brute force, closed forms and a small simulation."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.dummy import DummyClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import balanced_accuracy_score

from coughbook import CoughbookError, evaluate
from coughbook.evaluation import (
    PROTOCOLS,
    Protocol,
    against_controls,
    paired_differences,
    score,
)
from coughbook.evaluation.jackknife import Answers, matched_estimates, plain_estimates
from coughbook.evaluation.metrics import EXTRA_METRICS
from coughbook.evaluation.splits import Across
from tests.benchmarks import coverage
from tests.benchmarks.simulation import Scenario
from tests.helpers import auc_within, cohort, predictions

ENDS = ["value", "low", "high"]


def tangled(seed, protocol="strict"):
    """Two repeats with ties, two strata, and people of both labels in several folds."""
    rng = np.random.default_rng(seed)
    y, subject, stratum = rng.integers(2, size=60), np.arange(60) % 15, rng.integers(2, size=60)
    parts = []
    for repeat in range(2):
        scores = rng.integers(5, size=60) + y
        columns = {"score": scores, "subject": subject, "fold": rng.integers(3, size=60)}
        parts.append(predictions(y, (scores > 2) * 1, protocol, repeat=repeat, **columns))
    return pd.concat(parts, ignore_index=True).assign(stratum=np.tile(stratum, 2))


def test_leaving_a_person_out_agrees_with_brute_force():
    rows = tangled(0)
    plain, matched = plain_estimates(Answers.of(rows)), matched_estimates(Answers.of(rows))
    cells = ["fold", "stratum"]
    for found, measure in [
        (plain["auc"], auc_within),
        (plain["balanced_accuracy"], lambda r: balanced_accuracy_score(r["label"], r["predicted"])),
        (matched["auc"], lambda r: auc_within(r, cells)),
        (matched["balanced_accuracy"], lambda r: auc_within(r, cells, "predicted")),
    ]:
        assert found.repeats == pytest.approx(rows.groupby("repeat").apply(measure).to_numpy())
        for person in (0, 7, 14):
            others = rows[rows["subject"] != person].groupby("repeat")
            assert found.without[person] == pytest.approx(others.apply(measure).mean())


def test_a_model_that_hears_nothing_gets_an_auc_of_a_half_though_its_folds_differ():
    result = evaluate(DummyClassifier(), np.zeros((23, 1)), cohort(23, 1), n_jobs=1)
    rows = result.predictions
    assert auc_within(rows, ["repeat"]) < 0.45  # pooled over folds
    assert result.scores.set_index("metric").loc["auc", "value"] == 0.5


def test_folds_of_one_person_are_pooled():
    rows = tangled(1).query("repeat == 0").assign(fold=range(60))
    found = score(rows).set_index("metric").loc["auc", "value"]
    assert found == pytest.approx(auc_within(rows, ["repeat"]))


def four_fifths_right(protocol="strict", **columns):
    y = np.arange(400) % 2
    return predictions(y, y ^ (np.arange(400) < 80), protocol, **columns)


def test_a_fixed_model_gets_wilsons_interval_and_counts_get_that_of_their_share():
    fixed = {"transfer": Protocol("transfer", Across(9))}
    found = score(four_fifths_right("transfer"), protocols=fixed, extra_metrics=["tp"])
    ends = found.set_index("metric")[["low", "high"]]
    for metric, size in (("accuracy", 400), ("sensitivity", 200)):
        expected = stats.binomtest(size * 4 // 5, size).proportion_ci(method="wilson")
        assert list(ends.loc[metric]) == pytest.approx(list(expected), abs=0.001)
    assert list(ends.loc["tp"]) == pytest.approx(list(200 * ends.loc["sensitivity"]))


def width(rows):
    return score(rows).eval("high - low").iloc[0]


def test_training_doubles_the_variance_and_copies_or_repeats_add_no_precision():
    rows = four_fifths_right(fold=np.arange(400) % 5)
    assert width(rows) == pytest.approx(2 * 1.96 * np.sqrt(2 * 0.8 * 0.2 / 400), rel=0.01)
    for more in (pd.concat([rows] * 4), pd.concat(rows.assign(repeat=k) for k in range(4))):
        assert width(more) == pytest.approx(width(rows))
    once = four_fifths_right()
    assert width(once) < width(pd.concat(once.assign(repeat=k) for k in range(10))) < width(rows)


@pytest.mark.parametrize("protocol", ["strict", "matched"])
@pytest.mark.parametrize("wrong", [0, 1])
def test_a_perfect_score_keeps_an_interval_that_narrows_with_more_people(protocol, wrong):
    widths = []
    for people in (2, 20, 200):
        y, stratum = np.arange(people) % 2, np.arange(people) // 2 % 2
        rows = predictions(y, y ^ wrong, protocol, stratum=stratum)
        found = score(rows, extra_metrics=EXTRA_METRICS)
        assert found.eval("low <= value <= high").all()
        widths.append(found.eval("high - low")[~found["metric"].isin(["tp", "tn", "fp", "fn"])])
    assert (np.diff(widths, axis=0) < 0).all()
    assert np.min(widths) > 0.01


@pytest.mark.parametrize("protocol", ["strict", "matched"])
def test_finding_none_of_few_positives_does_not_rule_out_finding_some(protocol):
    y = (np.arange(200) < 20) * 1
    found = score(predictions(y, 0 * y, protocol, stratum=np.arange(200) % 2)).set_index("metric")
    sensitivity = stats.binomtest(0, 20).proportion_ci(method="wilson").high
    assert 0 < found.loc["balanced_accuracy", "high"] - (1 + sensitivity) / 2 < 0.03


def test_subjects_tied_by_copied_audio_count_as_one_person():
    X = np.repeat(np.random.default_rng(0).normal(size=(30, 3)), 4, axis=0)
    named, copied = (
        evaluate(LogisticRegression(), X, each, n_jobs=1)
        for each in (cohort(30, 4), cohort(30, 4, subject=[f"copy{n:03}" for n in range(120)]))
    )
    pd.testing.assert_frame_equal(copied.scores, named.scores)
    pd.testing.assert_frame_equal(score(copied.predictions), copied.scores, check_exact=True)


def test_a_paired_interval_is_that_of_a_paired_t_test_with_twice_the_variance():
    rng, y = np.random.default_rng(0), np.arange(400) % 2
    hard = rng.random(400)
    right = [hard + rng.normal(0, 0.1, 400) < skill for skill in (0.8, 0.7)]
    first, second = (predictions(y, y ^ ~each, fold=np.arange(400) % 5) for each in right)
    found = paired_differences(first, second[::-1]).set_index("metric")
    low, high = stats.ttest_rel(*np.array(right, float)).confidence_interval()
    middle, half = (low + high) / 2, np.sqrt(2) * (high - low) / 2
    assert list(found.loc["balanced_accuracy_difference", ENDS]) == pytest.approx(
        [middle, middle - half, middle + half], abs=0.001
    )
    for other in (second[1:], second.assign(fold=0)):
        with pytest.raises(CoughbookError, match="different recordings, or different folds"):
            paired_differences(first, other)


def test_two_perfect_models_may_still_differ():
    y = np.arange(20) % 2
    found = paired_differences(predictions(y, y), predictions(y, y, score=y / 2))
    assert found.eval("low < value == 0 < high").all()


def test_pipelines_are_set_against_the_controls_of_their_own_folds():
    own = tangled(0)
    metadata, background = (
        own.assign(protocol=name, model=model, **tangled(seed)[["score", "predicted"]])
        for seed, name, model in ((1, "metadata", "forest"), (2, "background", "quiet"))
    )
    others = [own.assign(protocol=name) for name in ("matched", "published")]
    rows = pd.concat([own, *others, metadata, background])
    areas = score(rows).set_index(["protocol", "metric"])["value"]
    as_matched = score(background, protocols={"background": PROTOCOLS["matched"]})["value"]
    assert list(areas["background"].filter(like="matched_")) == list(as_matched)
    found = against_controls(rows).query("metric == 'auc_difference'")
    assert found.set_index(["protocol", "variant"])["value"].to_dict() == {
        ("strict", "against=forest"): areas["strict", "auc"] - areas["metadata", "auc"],
        ("strict", "against=quiet"): areas["strict", "auc"] - areas["background", "auc"],
        ("matched", "against=quiet"): areas["matched", "auc"] - areas["background", "matched_auc"],
    }
    assert against_controls(rows.assign(variant=np.nan)).equals(against_controls(rows))
    assert against_controls(rows.assign(variant="k=3"))["variant"][0] == "k=3;against=forest"
    assert against_controls(pd.concat([own, metadata.assign(fold=0)])).empty


@pytest.mark.parametrize("signal", [0, 1])
def test_intervals_hold_their_level_in_a_small_simulation(signal):
    scenario = Scenario(60, True, signal)
    cases = coverage.measure(scenario, 300, 4, ["5-fold"], ["ridge", "ridge-twin"])
    assert cases["coverage"].min() >= 0.92
    assert cases["width"].max() < 1.5


@pytest.mark.slow
def test_noise_rarely_beats_chance_through_evaluate():
    """Intervals that leave out the variance of training would miss about 7 times."""
    assert coverage.noise_through_evaluate(40, seed=0).eval("low > 0.5 or high < 0.5").sum() <= 3
