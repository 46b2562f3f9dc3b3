from itertools import product
from statistics import fmean

import numpy as np
import pytest
from sklearn.model_selection import StratifiedKFold

from coughbook.claims import Outcome, Reading, Score, read_scores
from coughbook.claims.folds import f1_is_too_high, fold_sizes, linear_means, matching_folds
from coughbook.claims.matrices import Matrix
from coughbook.claims.row_checks import check

NAMES = ["accuracy", "sensitivity", "specificity", "precision", "f1"]


def means(folds, names=NAMES, decimals=1):
    values = {name: fmean(fold.value(Score(name, "0")) for fold in folds) for name in names}
    return read_scores({name: f"{100 * value:.{decimals}f}" for name, value in values.items()})


@pytest.mark.parametrize(("p", "n", "k"), [(595, 592, 5), (931, 931, 10), (14, 19, 5)])
def test_folds_have_the_sizes_of_scikit_learns(p, n, k):
    y = np.repeat([1, 0], [p, n])
    theirs = [(y[test].sum(), (1 - y[test]).sum()) for _, test in StratifiedKFold(k).split(y, y)]
    assert sorted(fold_sizes(p, n, k)) == sorted(theirs)


@pytest.mark.parametrize("seed", range(10))
def test_the_means_of_real_folds_are_accepted(seed):
    rng = np.random.default_rng(seed)
    p, n, k = *rng.integers(30, 600, 2).tolist(), int(rng.integers(2, 11))
    sizes = fold_sizes(p, n, k)
    scores = means([Matrix.of(*size, *rng.binomial(size, 0.85)) for size in sizes])
    found = matching_folds(p, n, k, scores)
    assert [(fold.positives, fold.negatives) for fold in found] == sizes
    assert means(found) == scores


def test_folds_are_found_or_ruled_out_as_brute_force_says():
    each = [
        [Matrix.of(p, n, tp, tn) for tp in range(p + 1) for tn in range(n + 1)]
        for p, n in fold_sizes(5, 4, 2)
    ]
    possible = {means(folds, ["accuracy"]) for folds in product(*each)}
    asked = [read_scores({"accuracy": f"{value:.1f}"}) for value in np.arange(70, 100, 2.5)]
    expected = [scores in possible for scores in asked]
    found = [matching_folds(5, 4, 2, scores) for scores in asked]
    assert [bool(folds) for folds in found] == expected
    assert [folds is not None for folds in found] == expected
    assert set(expected) == {True, False}


LINEAR = ["accuracy", "balanced_accuracy", "sensitivity", "specificity"]


@pytest.mark.parametrize("names", [LINEAR, LINEAR[:1], LINEAR[1:2], LINEAR[2:], LINEAR[::2]])
def test_the_solver_finds_and_rules_out_what_brute_force_does(names):
    def percentages(folds):
        return [100 * fmean(fold.value(Score(name, "0")) for fold in folds) for name in names]

    sizes, rng, seen = fold_sizes(7, 4, 2), np.random.default_rng(0), set()
    each = [
        [Matrix.of(p, n, *right) for right in product(range(p + 1), range(n + 1))] for p, n in sizes
    ]
    possible = np.array(list(map(percentages, product(*each))))
    for row in rng.choice(possible, 12):
        typed = (row + rng.choice([0, 0, 0.7], len(names))).clip(0, 100).round(2)
        scores = read_scores(dict(zip(names, map("{:.2f}".format, typed), strict=True)))
        exists = (abs(possible - typed) <= 0.005 + 1e-9).all(axis=1).any()
        found = linear_means(sizes, scores)
        assert (found is not None) == exists
        if exists:
            assert percentages(found) == pytest.approx(typed, abs=0.00501)
        seen.add(exists)
    assert seen == {True, False}


@pytest.mark.parametrize(("f1", "too_high"), [("98.6", True), ("98.5", False), ("90.0", False)])
def test_a_mean_f1_cannot_exceed_that_of_the_mean_precision_and_sensitivity(f1, too_high):
    scores = read_scores({"sensitivity": "99.5", "precision": "97.4", "f1": f1})
    assert f1_is_too_high(scores) == too_high


@pytest.mark.parametrize(
    ("changes", "outcome", "remark"),
    [
        ({}, Outcome.FITS, "theirs"),
        ({"precision": "63.63"}, Outcome.OTHER, "cut"),
        ({"f1": "70.00"}, Outcome.ALL_BUT_ONE, "F1 printed 70.00, implied 62.2222"),
        ({"f1": "70.00", "precision": "70.00"}, Outcome.NONE, ""),
    ],
)
def test_the_outcome_is_the_best_that_holds(changes, outcome, remark):
    texts = dict(zip(NAMES, ["63.04", "60.87", "65.22", "63.64", "62.22"], strict=True))
    readings = [Reading("cut", 23, 23, digits="cut"), Reading("theirs", 23, 23, stated=True)]
    row = check("row", read_scores(texts | changes), readings)
    assert (row.outcome, row.remark()) == (outcome, remark)


def test_folds_that_are_neither_found_nor_ruled_out_are_undecided():
    scores = read_scores({"sensitivity": "100.0", "specificity": "100.0", "precision": "50.0"})
    row = check("row", scores, [Reading("folds", 20, 20, folds=2)])
    assert (row.outcome, row.under("folds").result()) == (Outcome.OPEN, "undecided")


def test_the_solver_gives_the_same_folds_every_time():
    scores = read_scores({"accuracy": "86.0", "sensitivity": "88.9", "specificity": "83.2"})
    first, *others = (linear_means(fold_sizes(595, 592, 5), scores) for _ in range(4))
    assert len(first) == 5
    assert others == [first] * 3
