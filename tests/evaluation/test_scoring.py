import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn import metrics as sk

from coughbook.claims import matching_matrices
from coughbook.evaluation import Result, judge, score
from coughbook.evaluation.metrics import EXTRA_METRICS, METRICS
from tests.helpers import predictions


@given(st.integers(0, 10**6))
def test_each_metric_agrees_with_scikit_learn_under_copies_and_ties(seed):
    rng = np.random.default_rng(seed)
    y, said = np.r_[0, 1, rng.integers(0, 2, 30)], np.r_[0, 1, rng.integers(0, 2, 30)]
    scores, weight = rng.integers(0, 6, 32) / 5, np.r_[1.0, 1.0, rng.integers(0, 4, 30)]
    expected = {
        "accuracy": sk.accuracy_score(y, said, sample_weight=weight),
        "balanced_accuracy": sk.balanced_accuracy_score(y, said, sample_weight=weight),
        "sensitivity": sk.recall_score(y, said, sample_weight=weight),
        "specificity": sk.recall_score(y, said, pos_label=0, sample_weight=weight),
        "precision": sk.precision_score(y, said, sample_weight=weight),
        "npv": sk.precision_score(y, said, pos_label=0, sample_weight=weight),
        "f1": sk.f1_score(y, said, sample_weight=weight),
        "mcc": sk.matthews_corrcoef(y, said, sample_weight=weight),
        "auc": sk.roc_auc_score(y, scores, sample_weight=weight),
    }
    counts = sk.confusion_matrix(y, said, sample_weight=weight).ravel()
    expected |= dict(zip(("tn", "fp", "fn", "tp"), counts, strict=True))
    others = {"fpr": "specificity", "fnr": "sensitivity", "fdr": "precision"}
    expected |= {name: 1 - expected[other] for name, other in others.items()}
    expected["g_mean"] = (expected["sensitivity"] * expected["precision"]) ** 0.5
    rows = predictions(y, said, score=scores)
    found = score(rows.loc[rows.index.repeat(weight.astype(int))], extra_metrics=EXTRA_METRICS)
    found = found[found["metric"] != "specificity_at_90_sensitivity"]  # it has tests of its own
    assert tuple(found["metric"]) == METRICS + EXTRA_METRICS
    assert found.set_index("metric")["value"].to_dict() == pytest.approx(expected)


@given(st.integers(0, 10**6), st.sampled_from([0.9, -40, 1e-30]))
def test_scores_that_differ_by_round_off_are_tied(seed, scale):
    rng = np.random.default_rng(seed)
    y, exact = np.r_[0, 1, rng.integers(0, 2, 30)], scale * rng.integers(0, 4, 32) / 3
    rounded = exact * (1 + 1e-14 * rng.uniform(-1, 1, 32))
    found, expected = (score(predictions(y, y, score=each)) for each in (rounded, exact))
    pd.testing.assert_frame_equal(found, expected, check_exact=True)
    assert found.set_index("metric").loc["auc", "value"] == pytest.approx(
        sk.roc_auc_score(y, exact)
    )


@pytest.mark.parametrize("scores", [(1e-40, 1e-30), (0.5, 0.5 + 1e-10), (1 - 1e-15, 1)])
def test_scores_that_are_close_but_not_by_round_off_keep_their_order(scores):
    found = score(predictions([0, 1], [0, 1], score=scores)).set_index("metric")
    assert found.loc["auc", "value"] == 1


def test_an_undefined_metric_stays_empty():
    found = score(predictions([0, 1, 1], [0, 0, 0])).set_index("metric")
    assert found.loc[["precision", "mcc"], ["value", "low", "high"]].isna().all(axis=None)
    assert found.loc["f1", "value"] == 0


def test_matched_scores_weight_strata_by_their_pairs():
    rng = np.random.default_rng(0)
    stratum = np.repeat(list("abc"), [60, 15, 10])
    y = np.r_[rng.integers(0, 2, 75), np.ones(10, int)]
    scores = rng.random(85) + y * (stratum == "b")
    rows = predictions(y, (scores > 0.5) * 1, "matched", score=scores, stratum=stratum)
    parts = [rows[stratum == name] for name in "ab"]
    pairs = [part["label"].sum() * (1 - part["label"]).sum() for part in parts]
    found = score(rows).set_index("metric")
    assert found["n"].to_dict() == {"balanced_accuracy": 75, "auc": 75}
    for metric, function, column in [
        ("auc", sk.roc_auc_score, "score"),
        ("balanced_accuracy", sk.balanced_accuracy_score, "predicted"),
    ]:
        within = [function(part["label"], part[column]) for part in parts]
        assert found.loc[metric, "value"] == pytest.approx(np.average(within, weights=pairs))
    assert score(rows.assign(stratum=y))["value"].isna().all()


def headline(*accuracies, size=1000, positives=0.5, protocol="published"):
    y = (np.arange(size) >= size * (1 - positives)) * 1
    rows = pd.concat(
        predictions(y, y ^ (np.arange(size) >= round(size * each)), protocol, repeat=repeat)
        for repeat, each in enumerate(accuracies)
    )
    return Result(score(rows), rows)


def test_shuffled_gives_the_mean_and_range_over_permutations():
    row = headline(0.4, 0.5, 0.9, protocol="shuffled").scores.iloc[0]
    assert list(row[["value", "low", "high", "n"]]) == pytest.approx([0.6, 0.4, 0.9, 1000])


@pytest.mark.parametrize(
    ("result", "changes", "outcome"),
    [
        (headline(0.99), {"untested_because": "quick", "recordings": 10}, "not tested"),
        (headline(0.99, protocol="strict"), {}, "not tested"),
        (None, {}, "not tested"),
        (headline(0.99), {"recordings": 999}, "inconclusive"),
        (headline(0.95), {}, "reproduced"),
        (headline(0.96, positives=0.04), {}, "inconclusive"),
        (headline(0.945), {}, "inconclusive"),
        (headline(0.6, 0.96), {}, "inconclusive"),
        (headline(0.6, 0.94), {}, "not reproduced"),
    ],
)
def test_the_verdict_rule(result, changes, outcome):
    given = {"claimed": 0.98, "recordings": 1000, "paper_recordings": 2000} | changes
    assert judge(result, **given).outcome == outcome


def test_the_verdict_gives_the_strict_and_metadata_scores():
    parts = {"published": 0.97, "strict": 0.61, "metadata": 0.72}
    rows = pd.concat(headline(each, protocol=name).predictions for name, each in parts.items())
    found = judge(Result(score(rows), rows), claimed=0.98, recordings=9, paper_recordings=9)
    assert all(text in found.sentence for text in ("98.00%", "97.0%", "61.0%", "72.0%"))


@given(st.data())
def test_the_rounded_scores_of_a_real_matrix_lead_back_to_it(data):
    p, n = data.draw(st.integers(1, 500)), data.draw(st.integers(1, 500))
    tp, tn = data.draw(st.integers(0, p)), data.draw(st.integers(0, n))
    shares = {"accuracy": (tp + tn) / (p + n), "sensitivity": tp / p, "specificity": tn / n}
    printed = {name: f"{100 * share:.2f}" for name, share in shares.items()}
    assert matching_matrices(p, n, **printed) == [(tp, tn)]
