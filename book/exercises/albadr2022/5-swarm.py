# title: A swarm's update
# kind: write a function
# minutes: 20
# goals:
#   - build the one step that particle swarm optimisation repeats
#   - say what each of its three terms is for

# %% task
# Each particle has a position `x` and a velocity `v`. It remembers the best position that it has seen,
# `own`, and knows the best that any particle has seen, `best`. One step is:
#
# - new v = 0.7289 v + 1.496 r₁ (own − x) + 1.496 r₂ (best − x)
# - new x = x + new v
#
# The random numbers r₁ and r₂ lie between 0 and 1, and are given to you. The starter only heads for
# `best`. Add the other two terms, and see how much lower the swarm gets on a bowl-shaped cost.

# %% setup
from collections.abc import Callable

import numpy as np

from coughbook.search import minimize

seed = 0
Array = np.ndarray
corner = np.full(10, 5.0)


def cost(x: Array) -> Array:
    return ((x - 1) ** 2).sum(axis=-1)


def search(step: Callable, seed: int) -> float:
    """The least cost that 30 particles find in 100 steps."""
    rng = np.random.default_rng(seed)
    x = rng.uniform(-corner, corner, (30, 10))
    v, own = np.zeros_like(x), x.copy()
    for _ in range(100):
        best = own[cost(own).argmin()]
        x, v = step(x, v, own, best, *rng.random((2, *x.shape)))
        x = x.clip(-corner, corner)
        own = np.where((cost(x) < cost(own))[:, None], x, own)
    return cost(own).min()


# %% starter
def step(
    x: Array, v: Array, own: Array, best: Array, r1: Array, r2: Array
) -> tuple:
    """The new positions and velocities, with a row for each particle."""
    v = 1.496 * r2 * (best - x)
    return x + v, v


# %% run
seeds = range(seed, seed + 15)
yours = np.median([search(step, each) for each in seeds])
runs = (
    minimize(cost, -corner, corner, population=30, seed=each)
    for each in seeds
)
ours = np.median([run.cost for run in runs])
print(f"Median least cost: yours {yours:.2g}, the book's swarm {ours:.2g}")


# %% solution
def step(
    x: Array, v: Array, own: Array, best: Array, r1: Array, r2: Array
) -> tuple:
    """The new positions and velocities, with a row for each particle."""
    v = 0.7289 * v + 1.496 * r1 * (own - x) + 1.496 * r2 * (best - x)
    return x + v, v


# %% explanation
# The starter's particles all rush to one point and stop there, at a cost above 0.5. The full step gets
# below 0.001, as the book's swarm does with other random numbers. The old velocity carries a particle
# past the best point, and the pull toward its own best keeps the particles apart, so they go on exploring.
#
# The swarm only ever compares costs. If every position has the same cost, `best` never changes. That
# happens with this chapter's heavy coughs: at the paper's sizes, every hidden layer fits the 62
# training recordings exactly.

# %% check
from coughbook.course import expect

x, v, own, r1, r2 = np.random.default_rng(1).random((5, 4, 3))
best = own[2]
moved, speed = step(*(each.copy() for each in (x, v, own, best, r1, r2)))
pulls = 1.496 * (r1 * (own - x) + r2 * (best - x))
expect(
    np.allclose(speed, 0.7289 * v + pulls),
    "The new velocity is off. It has three terms, and each pull has its own random number.",
)
expect(
    np.allclose(moved, x + speed),
    "The velocity is right. Move the particle with the new one, not the old.",
)

# %% evidence
assert max(yours, ours) < 0.001 < 0.5 < starter.yours


# %% mistake: not the old
def step(
    x: Array, v: Array, own: Array, best: Array, r1: Array, r2: Array
) -> tuple:
    return x + v, 0.7289 * v + 1.496 * (r1 * (own - x) + r2 * (best - x))
