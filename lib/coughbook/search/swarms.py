"""Particle swarm optimisation."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numba import njit

from coughbook.search.problem import Floats, Problem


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
    points: Any, velocity: Any, own: Any, best: Any, draws: Any, weights: Any, low: Any, high: Any
) -> Any:
    """The new points; ``velocity`` changes in place. Each 64-bit draw holds r₁ and r₂."""
    inertia, cognitive, social, limit = weights
    moved = np.empty_like(points)
    for i in range(points.shape[0]):
        for d in range(points.shape[1]):
            x = points[i, d]
            r1, r2 = np.uint32(draws[i, d] >> np.uint64(32)), np.uint32(draws[i, d])
            pull = (cognitive * r1 * (own[i, d] - x) + social * r2 * (best[d] - x)) * 2.0**-32
            velocity[i, d] = v = min(max(inertia * velocity[i, d] + pull, -limit), limit)
            moved[i, d] = min(max(x + v, low[d]), high[d])
    return moved
