"""`minimize`: every population-based optimiser behind one call.

An optimiser is a generator function. It gets the `Problem`, the first points and their costs,
and yields after each iteration.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from coughbook.errors import CoughbookError, unknown
from coughbook.search import metaheuristics
from coughbook.search.metaheuristics import Floats, Problem

METHODS: dict[str, Callable[..., Iterator[None]]] = {
    "pso": metaheuristics.particle_swarm,
    "mcmbo": metaheuristics.modified_cat_and_mouse,
    "cmbo": metaheuristics.cat_and_mouse,
    "dhoa": metaheuristics.deer_hunting,
    "choa": metaheuristics.chimp,
    "slno": metaheuristics.sea_lion,
    "random": metaheuristics.random_search,
}


@dataclass(frozen=True, eq=False)
class Minimum:
    """The best point and its cost. ``history`` is the least cost at the start and after each
    iteration, and ``evaluations`` counts the points tried."""

    x: Floats
    cost: float
    history: Floats
    evaluations: int


def minimize(
    cost: Callable[[Floats], Any],
    low: ArrayLike,
    high: ArrayLike,
    *,
    method: str = "pso",
    population: int = 50,
    iterations: int = 100,
    vectorised: bool = False,
    enough: float = -np.inf,
    seed: int | None = None,
    **options: Any,
) -> Minimum:
    """Look for the least ``cost`` between the corners ``low`` and ``high``.

    Args:
        cost: maps a point to a number or, if ``vectorised``, rows of points to their numbers.
        method: pso, cmbo, mcmbo, dhoa, choa, slno or random. Its own keywords are the ``options``.
        enough: the search ends early once a cost is this low.
        seed: the same seed gives every method the same first points.
    """
    if method not in METHODS:
        raise unknown("method", method, METHODS)
    lows, highs = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    if lows.ndim != 1 or lows.shape != highs.shape or not np.isfinite([lows, highs]).all():
        raise CoughbookError("low and high must be finite, with one number for each coordinate.")
    if (lows > highs).any():
        raise CoughbookError(f"low is above high in coordinate {np.argmax(lows > highs)}.")
    if population < 2 or iterations < 0:
        raise CoughbookError("population must be at least 2, and iterations at least 0.")

    def of_rows(points: Floats) -> Floats:
        return cost(points) if vectorised else np.array([cost(point) for point in points])

    problem = Problem(of_rows, lows, highs, np.random.default_rng(seed), iterations)
    points = problem.draw(population)
    steps = METHODS[method](problem, points, problem.evaluate(points), **options)
    history = [problem.least]
    while len(history) <= iterations and problem.least > enough:
        next(steps)
        history.append(problem.least)
    return Minimum(problem.best, problem.least, np.array(history), problem.evaluations)
