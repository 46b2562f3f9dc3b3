"""One step of each optimiser, worked by hand with every random draw fixed."""

from math import cos, log, pi
from types import SimpleNamespace

import numpy as np
import pytest

from coughbook.search import METHODS, minimize
from coughbook.search.metaheuristics import Problem
from coughbook.search.trials import FUNCTIONS, standard_trials


def tried(method, u, steps=1, scale=10, **options):
    """The points of the last of some steps from 4, 1, 3 and 2, with the cost |x| / scale."""
    seen, points = [], np.array([[4.0], [1], [3], [2]])

    def cost(x):
        seen.extend(x[:, 0])
        return np.abs(x[:, 0]) / scale

    rng = SimpleNamespace(random=lambda shape: np.full(shape, u))
    problem = Problem(cost, np.array([-50.0]), np.array([50.0]), rng, iterations=4)
    search = METHODS[method](problem, points, problem.evaluate(points), **options)
    for _ in range(steps):
        next(search)
    return seen[-4:]


def test_cmbo():
    # u = 0.75 gives N = 2, the second mouse (2) and the last member as the haven.
    cats = [3 + 0.75 * (2 - 2 * 3), 4 + 0.75 * (2 - 2 * 4)]  # 0 and −0.5, both kept
    mice = [1 + 0.75 * (-0.5 - 2 * 1), 2 + 0.75 * (-0.5 - 2 * 2)]  # the haven is the better
    assert tried("cmbo", 0.75) == pytest.approx(cats + mice)


@pytest.mark.parametrize(("scale", "N"), [(10, 0), (5, 1), (1, 25)])
def test_mcmbo_takes_n_from_eq_22(scale, N):
    assert round(4 * ((1 + 4) / scale / 2) ** 2) == N
    cats = [x + 0.25 * (1 - N * x) for x in (3, 4)]
    mice = [1 - 0.25 * (2 - N * 1), 2]  # the first flees a worse haven; the second is its own
    assert tried("mcmbo", 0.25, scale=scale) == pytest.approx(cats + mice)


def test_mcmbo_keeps_its_first_n_unless_it_is_renewed():
    # After a step with N = 1 the points are 0.75, 2, 2.5 and 3.25, for which N rounds to 1 again;
    # after three it rounds to 0.
    kept, renewed = (tried("mcmbo", 0.25, 4, scale=5, renew=renew) for renew in (False, True))
    assert tried("mcmbo", 0.25, 2, scale=5) == tried("mcmbo", 0.25, 2, scale=5, renew=True)
    assert kept[1] < renewed[1]


def test_chimp():
    a = [2 * (2 * p * 0.5 - 1) for p in (1.95, 1.95, 2.5, 2.5)]  # and c = 2 × 0.5 × 0.5
    expected = [
        sum(L - a[L - 1] * abs(0.5 * L - 0.7 * x) for L in (1, 2, 3, 4)) / 4 for x in (4, 1, 3, 2)
    ]
    assert tried("choa", 0.5) == pytest.approx(expected)


def test_sea_lion_encircles_and_spirals():
    others = {4: 1, 1: 3, 3: 2, 2: 4}  # u = 0.25 picks the next member, and 1 − sin(π/2) < 0.25
    assert tried("slno", 0.25) == pytest.approx([R - 2 * abs(R / 2 - x) for x, R in others.items()])
    assert tried("slno", 0.75) == pytest.approx([1 - abs(1 - x) for x in (4, 1, 3, 2)])


def test_deer_hunting_follows_and_turns():
    A = -0.5 / 4 * log(1 / 4)  # u = 0.25: p = K = 0.5 and b = −0.5, so R is the second best
    assert tried("dhoa", 0.25) == pytest.approx([2 - A * 0.5 * abs(1 - x) for x in (4, 1, 3, 2)])
    angle = 2 * 1.5 * pi + pi - 0.75 * pi / 8
    expected = [1 - 0.5 * 1.5 * abs(cos(angle) - x) for x in (4, 1, 3, 2)]
    assert tried("dhoa", 0.75) == pytest.approx(expected)


@pytest.mark.parametrize("population", [2, 3, 10])
@pytest.mark.parametrize("method", METHODS)
def test_every_method_starts_alike_and_has_the_same_number_of_tries(method, population):
    given = {"population": population, "iterations": 25, "seed": 0}
    ours, control = (
        minimize(FUNCTIONS["sphere"], [-5] * 3, [5] * 3, method=m, **given)
        for m in (method, "random")
    )
    assert (ours.evaluations, ours.history[0]) == (26 * population, control.history[0])


def test_only_mcmbo_depends_on_the_scale_of_the_cost():
    assert [function(np.zeros(4)) for function in FUNCTIONS.values()] == [0, 0, 0]
    left = standard_trials(["mcmbo", "cmbo"], seeds=3, population=10, iterations=25)
    scaled, raw = left.loc["sphere, moved, scaled"], left.loc["sphere, moved, raw"]
    assert scaled["cmbo"] == pytest.approx(raw["cmbo"])
    assert scaled["mcmbo"] < 0.5 < raw["mcmbo"] == 1
