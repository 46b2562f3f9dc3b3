"""The specificity at 90% sensitivity, against scikit-learn's ROC curve and a closed form."""

import numpy as np
import pytest
from scipy.stats import norm
from sklearn.metrics import roc_curve

from coughbook.evaluation import score, screening_point
from coughbook.evaluation.jackknife import Answers
from tests.helpers import predictions, value


@pytest.mark.parametrize(("size", "decimals"), [(20, 9), (47, 9), (200, 0), (200, 9)])
def test_it_is_the_best_point_of_the_roc_curve_that_finds_nine_in_ten(size, decimals):
    label = np.arange(size) % 2
    scores = (np.random.default_rng(size).normal(size=size) + 2 * label).round(decimals)
    false, true, _ = roc_curve(label, scores, drop_intermediate=False)
    found = score(predictions(label, scores > 1, score=scores, fold=np.arange(size) % 5))
    assert value(found, "strict", screening_point.METRIC) == pytest.approx(
        1 - false[true >= 0.9][0]
    )


def test_it_is_undefined_without_positives():
    found = score(predictions([0, 0], [0, 1]))
    assert np.isnan(value(found, "strict", screening_point.METRIC))


@pytest.mark.parametrize("size", [60, 400])
def test_its_interval_holds_the_value_of_two_normal_distributions(size):
    label, rng = np.arange(size) % 2, np.random.default_rng(0)
    truth, held = norm.cdf(1.5 + norm.ppf(0.1)), []
    for _ in range(200):
        answers = Answers.of(predictions(label, label, score=rng.normal(size=size) + 1.5 * label))
        low, high = screening_point.its_interval(answers, 1)
        held.append(low <= truth <= high)
    assert 0.9 <= np.mean(held) < 1
