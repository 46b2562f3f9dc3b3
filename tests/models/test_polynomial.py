import numpy as np
import pytest
from sklearn.datasets import make_classification
from sklearn.model_selection import GridSearchCV
from sklearn.svm import SVC
from sklearn.utils.estimator_checks import check_estimator

from coughbook import CoughbookError
from coughbook.models import PolynomialSVM
from coughbook.models.kernels.svm_path import dual_path
from coughbook.search import BoxSearchCV

X, Y = make_classification(120, 8, n_informative=4, flip_y=0.1, random_state=0)


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_the_plain_kernel_is_libsvms_polynomial_on_the_first_columns(degree):
    ours = PolynomialSVM(degree, C=0.5, share=0.75).fit(X[:80], Y[:80])
    theirs = SVC(C=0.5, kernel="poly", degree=degree, gamma=1, coef0=1).fit(X[:80, :6], Y[:80])
    expected = theirs.decision_function(X[80:, :6])
    assert ours.decision_function(X[80:]) == pytest.approx(expected, rel=0.01, abs=0.01)


def test_every_point_of_the_path_is_libsvms_solution():
    Cs, gram = np.arange(0.01, 20, 0.1), X @ X.T + 1
    duals, intercepts, _, converged = dual_path(gram, 2.0 * Y - 1, Cs, 10**6)
    assert converged
    assert np.abs(duals.sum(axis=1)).max() < 1e-9
    for at in (0, 1, 50, -1):
        theirs = SVC(C=Cs[at], kernel="precomputed", tol=1e-6).fit(gram, Y).decision_function(gram)
        assert gram @ duals[at] + intercepts[at] == pytest.approx(theirs, abs=0.02)


def test_the_normalised_kernel_on_a_case_worked_by_hand():
    rows = np.array([[1.0, 2], [0, 3]])
    kernel = PolynomialSVM(2, normalised=True).kernel(rows, rows)
    assert kernel == pytest.approx(np.array([[1, 49 / 60], [49 / 60, 1]]))


def test_an_unscaled_cubic_kernel_stops_at_the_limit():
    rng = np.random.default_rng(0)
    model = PolynomialSVM(3, C=50).fit(rng.standard_cauchy((200, 3)), rng.integers(0, 2, 200))
    assert (model.converged_, model.n_iter_) == (False, 1_000_000)


@pytest.mark.parametrize("degree", [1, 3])
def test_the_box_search_scores_every_candidate_as_a_grid_search_does(degree):
    Cs, shares = [0.01, 0.3, 3, 30], [0.25, 1.0]
    ours = BoxSearchCV(PolynomialSVM(degree), Cs[::-1], shares=shares, cv=4).fit(X, Y)
    grid = [{"share": [share], "C": Cs} for share in shares]
    theirs = GridSearchCV(PolynomialSVM(degree), grid, cv=4).fit(X, Y)
    assert ours.trial_scores_ == pytest.approx(theirs.cv_results_["mean_test_score"])
    assert ours.best_params_ == theirs.best_params_
    assert np.array_equal(ours.decision_function(X), theirs.decision_function(X))


@pytest.mark.parametrize("bad", [{"C": 0}, {"C": np.inf}, {"max_iter": -1}, {"degree": 0}], ids=str)
def test_settings_that_would_give_an_empty_model_are_refused(bad):
    with pytest.raises(CoughbookError, match=f"{next(iter(bad))} (must|at least)"):
        PolynomialSVM(**bad).fit(X, Y)


def test_scikit_learns_checks():
    check_estimator(PolynomialSVM(), on_skip=None)
