"""The optimisers that are modelled on animals, and random search as their control.

Below, u is a fresh draw from U(0, 1), g is the best point so far, and s is the share of the
iterations that has passed. But for the swarm and the cat and mouse, the equations follow public
implementations and have not been checked against the papers that introduced them. Each method tries
one new point for each member in each iteration.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import Any

import numpy as np
from numba import njit
from numpy.typing import NDArray

from coughbook.errors import CoughbookError

Floats = NDArray[np.float64]


@dataclass
class Problem:
    """``cost`` maps points, one in each row, to their costs. Of equal costs, the first is best."""

    cost: Callable[[Floats], Floats]
    low: Floats
    high: Floats
    rng: np.random.Generator
    iterations: int
    best: Floats = field(init=False)
    least: float = np.inf
    evaluations: int = 0

    def draw(self, count: int) -> Floats:
        """Points drawn evenly from within the bounds."""
        return self.low + (self.high - self.low) * self.rng.random((count, self.low.size))

    def clip(self, points: Floats) -> Floats:
        """The nearest points within the bounds."""
        return np.clip(points, self.low, self.high)

    def evaluate(self, points: Floats) -> Floats:
        """The cost of each row."""
        costs = np.asarray(self.cost(points), dtype=float)
        if costs.shape != (len(points),) or np.isnan(costs).any():
            raise CoughbookError("The cost must be one number for each point, and never NaN.")
        if costs.min() < self.least or not self.evaluations:
            self.best, self.least = points[costs.argmin()].copy(), float(costs.min())
        self.evaluations += len(points)
        return costs


def particle_swarm(
    problem: Problem,
    points: Floats,
    costs: Floats,
    *,
    inertia: float = 0.7289,
    cognitive: float = 1.496,
    social: float = 1.496,
    max_velocity: float = np.inf,
) -> Iterator[None]:
    """Each particle is drawn toward its own best point and the swarm's (Kennedy, Eberhart 1995).

    v ← inertia · v + cognitive · r₁ (own best − x) + social · r₂ (swarm's best − x), then
    x ← x + v, with r₁ and r₂ drawn from U(0, 1) for each coordinate. Velocities start at zero
    and are clipped to ± ``max_velocity``; positions are clipped to the bounds.
    """
    own, own_costs, velocity = points.copy(), costs.copy(), np.zeros_like(points)
    weights = float(inertia), float(cognitive), float(social), float(max_velocity)
    while True:
        draws = problem.rng.bit_generator.random_raw(points.shape)
        points = move_particles(
            points, velocity, own, problem.best, draws, weights, problem.low, problem.high
        )
        costs = problem.evaluate(points)
        better = costs < own_costs
        own[better], own_costs[better] = points[better], costs[better]
        yield


@njit(cache=True, fastmath={"nnan", "nsz"})
def move_particles(
    points: Any,
    velocity: Any,
    own: Any,
    best: Any,
    draws: Any,
    weights: Any,
    low: Any,
    high: Any,
) -> Any:
    """The new points; ``velocity`` changes in place."""
    inertia, cognitive, social, limit = weights
    moved = np.empty_like(points)
    for i in range(points.shape[0]):  # each particle
        for d in range(points.shape[1]):  # each of its numbers
            x, draw = points[i, d], draws[i, d]
            # The two halves of a 64-bit draw are two random factors.
            r1, r2 = np.uint32(draw >> np.uint64(32)), np.uint32(draw)
            to_own, to_best = own[i, d] - x, best[d] - x
            pull = (cognitive * r1 * to_own + social * r2 * to_best) * 2.0**-32
            v = inertia * velocity[i, d] + pull
            velocity[i, d] = v = min(max(v, -limit), limit)
            moved[i, d] = min(max(x + v, low[d]), high[d])
    return moved


def random_search(problem: Problem, points: Floats, costs: Floats) -> Iterator[None]:
    """Points drawn evenly from within the bounds, with no regard to earlier ones."""
    while True:
        problem.evaluate(problem.draw(len(points)))
        yield


def modified_factor(costs: Floats) -> float:
    """MCMBO's N for a population with these costs."""
    midway = (costs.min() + costs.max()) / 2
    return float(np.round(len(costs) * midway**2))


def cat_and_mouse(
    problem: Problem,
    points: Floats,
    costs: Floats,
    *,
    modified: bool = False,
    renew: bool = False,
) -> Iterator[None]:
    """CMBO, in which N is 1 or 2 at random. ``modified`` makes it MCMBO.

    N is then the `modified_factor` of the first costs or, with ``renew``, of
    each iteration's. For costs far above 1, every move then ends at a bound.
    """
    random, size, mice = problem.rng.random, len(points), len(points) // 2
    first = modified_factor(costs)

    def move(rows: slice, goals: Floats, sign: Any, factor: float) -> None:
        x = points[rows]
        N = factor if modified else np.round(1 + random(x.shape))
        tried = problem.clip(x + random(x.shape) * (goals - N * x) * sign)
        found = problem.evaluate(tried)
        better = found < costs[rows]  # only these moves are kept
        points[rows][better] = tried[better]
        costs[rows][better] = found[better]

    while True:
        order = np.argsort(costs, kind="stable")  # the better half are mice
        points, costs = points[order], costs[order]
        factor = modified_factor(costs) if renew else first
        # Each cat chases a random mouse.
        prey = (mice * random(size - mice)).astype(int)
        move(slice(mice, size), points[prey], 1, factor)
        # Each mouse runs to a random member, or from it if that is worse.
        havens = (size * random(mice)).astype(int)
        sign = np.sign(costs[:mice] - costs[havens])[:, None]
        move(slice(mice), points[havens], sign, factor)
        yield


modified_cat_and_mouse = partial(cat_and_mouse, modified=True)


def _leaders(points: Floats, costs: Floats, earlier: Any, number: int) -> tuple[Floats, Floats]:
    """The best points so far and their costs. With too few points, they repeat."""
    if earlier is not None:
        points, costs = np.vstack([earlier[0], points]), np.append(earlier[1], costs)
    best = np.resize(np.argsort(costs, kind="stable"), number)
    return points[best], costs[best]


def chimp(problem: Problem, points: Floats, costs: Floats) -> Iterator[None]:
    """ChOA. x ← the mean over the four best points L of L − a |c L − 0.7 x|.

    a = (2 − 2s)(2pu − 1) and c = 2qu. For the first two leaders p = 1.95 − 2∛s, and for the others
    2.5 − 2s³. For the first and third q = 0.5 + 2∛s, and for the others 0.5 + 2s³.
    """
    random, best = problem.rng.random, None
    for step in count():
        best, s = _leaders(points, costs, best, 4), step / problem.iterations
        p = np.repeat([1.95 - 2 * np.cbrt(s), 2.5 - 2 * s**3], 2)[:, None, None]
        q = np.tile([0.5 + 2 * np.cbrt(s), 0.5 + 2 * s**3], 2)[:, None, None]
        a = (2 - 2 * s) * (2 * p * random((4, *points.shape)) - 1)
        c, L = 2 * q * random((4, *points.shape)), best[0][:, None]
        points = problem.clip(np.mean(L - a * np.abs(c * L - 0.7 * points), axis=0))
        costs = problem.evaluate(points)
        yield


def sea_lion(problem: Problem, points: Floats, costs: Floats) -> Iterator[None]:
    """SLnO. In each iteration all members encircle if 1 − sin 2πu < 0.25, and else they spiral.

    To encircle, x ← R − C |2uR − x| with C = 2 − 2s, where R is g once C < 1 and until then another
    member. To spiral, x ← g + |g − x| cos 2π(2u − 1).
    """
    random, size = problem.rng.random, len(points)
    for step in count():
        C, g = 2 - 2 * step / problem.iterations, problem.best
        if 1 - np.sin(2 * np.pi * random(1)[0]) < 0.25:
            others = (np.arange(size) + 1 + ((size - 1) * random(size)).astype(int)) % size
            R = g if C < 1 else points[others]
            points = R - C * np.abs(2 * random(points.shape) * R - points)
        else:
            points = g + np.abs(g - points) * np.cos(2 * np.pi * (2 * random(points.shape) - 1))
        points = problem.clip(points)
        problem.evaluate(points)
        yield


def deer_hunting(problem: Problem, points: Floats, costs: Floats) -> Iterator[None]:
    """DHOA. A member draws p = 2u, and each of its coordinates b = 2u − 1 and K = 2u.

    If p < 1, x ← R − A p |K R − x|, where R is g if K ≥ 1 and else the second best, and
    A = (b / 4) ln(t + 1 / T) in iteration t of T. Otherwise x ← g − b p |g cos ν − x|, where
    ν = 2θ + π − πu / 8, for a wind angle θ = 2πu that is drawn once.
    """
    random, best = problem.rng.random, None
    wind = 2 * np.pi * random(1)
    for step in count():
        best = _leaders(points, costs, best, 2)
        (g, second), member = best[0], (len(points), 1)
        angle, p = 2 * wind + np.pi - np.pi * random(member) / 8, 2 * random(member)
        b, K = 2 * random(points.shape) - 1, 2 * random(points.shape)
        A, R = b / 4 * np.log(step + 1 / problem.iterations), np.where(K >= 1, g, second)
        follow = R - A * p * np.abs(K * R - points)
        points = problem.clip(
            np.where(p < 1, follow, g - b * p * np.abs(g * np.cos(angle) - points))
        )
        costs = problem.evaluate(points)
        yield
