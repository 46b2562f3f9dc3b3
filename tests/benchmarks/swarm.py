"""A whole PSO-ELM search, with no early stop, beside pyswarms with a pinv per particle."""

import contextlib
import tempfile
import time

import numpy as np
from scipy.special import expit

from coughbook.models import PSOELM, elm
from tests.benchmarks import timed

HIDDEN = 150
X, Y = np.random.default_rng(0).uniform(-1, 1, (62, 13)), np.arange(62) % 2


def eq3(particle):
    layer, T = particle.reshape(14, HIDDEN), 2 * np.eye(2)[Y] - 1
    H = expit(X @ layer[:-1] + layer[-1])
    return np.sqrt(np.sum((H @ (np.linalg.pinv(H) @ T) - T) ** 2) / len(X))


def with_threads(model):
    start = time.perf_counter()
    model.fit(X, Y)
    return time.perf_counter() - start


def main():
    # With no floor, the particles chase rounding noise and keep moving, as pyswarms's do.
    model = PSOELM(HIDDEN, floor=0, stop_at_zero=False, random_state=0)
    timed(model.fit, X, Y)  # compiles
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):  # it writes a log
        from pyswarms.single import GlobalBestPSO

        def plainly():
            swarm = GlobalBestPSO(
                50,
                14 * HIDDEN,
                {"w": 0.7289, "c1": 1.496, "c2": 1.496},
                bounds=elm.layer_bounds(13, HIDDEN),
                bh_strategy="nearest",
                velocity_clamp=(-2, 2),
            )
            swarm.optimize(lambda rows: np.array([eq3(row) for row in rows]), 100, verbose=False)

        turns = [(timed(model.fit, X, Y)[1], timed(plainly)[1]) for _ in range(7)]
    ours, theirs = np.median(turns, axis=0)
    print(f"Median of 7: {ours:.2f} s; pyswarms {theirs:.1f} s; {theirs / ours:.1f} times faster")
    for hidden in (HIDDEN, 600):
        model.set_params(hidden=hidden)
        turns = [(timed(model.fit, X, Y)[1], with_threads(model)) for _ in range(5)]
        one, default = np.median(turns, axis=0)
        print(f"{hidden} units: {one:.2f} s on one thread, {default:.2f} s by default")


if __name__ == "__main__":
    main()
