"""How often `assess` says yes, rightly and wrongly. It needs no recordings, and makes no page.

Ridge regression in closed form stands in for the model and for the background control, on 3 × 5
folds by person. The rule is the real one. The last rows take `assess`'s own model and folds.
"""

import zlib

import numpy as np
import pandas as pd
from scipy.stats import binom

from coughbook import evaluate
from coughbook.assessment.answering import answer_for, known_of
from coughbook.assessment.running import tuned_regression
from coughbook.evaluation.engine import about_recordings
from coughbook.parallel import parallel_map
from tests.benchmarks import studies
from tests.benchmarks.simulation import folds, held_out, ridge

SEED = 1  # the rule was settled on the draws of seed 0
TRIALS, SIZES = 200, (100, 400, 1000)
KEYS = dict.fromkeys(["dataset", "experiment", "model", "variant"], "")


def by_ridge(rng, sample, features):
    """Rows of predictions.csv for each table of features, on the same folds."""
    y, about = sample.labels, about_recordings(sample, None, "")
    repeats = [folds(rng, y, sample.table["group"].to_numpy()) for _ in range(3)]
    about = about.assign(**KEYS, protocol="strict", label=y)
    rows = pd.concat(about.assign(repeat=n, fold=fold) for n, fold in enumerate(repeats))
    for X in features:
        scores = np.zeros((3, len(y)))
        for own, fold in zip(scores, repeats, strict=True):
            for test in (fold == k for k in range(5)):
                own[test] = ridge(X[~test], y[~test], X[test])
        yield rows.assign(score=scores.ravel(), predicted=np.nan)


def on_test_part(rng, sample, features):
    """One model, trained on half of the people and tested on the others."""
    y, about = sample.labels, about_recordings(sample, None, "")
    test = held_out(rng, y, sample.table["group"].to_numpy(), 0.5) == 0
    rows = about.assign(**KEYS, protocol="given", label=y, repeat=0, fold=0, predicted=np.nan)
    for X in features:
        yield rows[test].assign(score=ridge(X[~test], y[~test], X[test]))


def by_assess(rng, sample, features):
    seed = int(rng.integers(2**31))
    for X in features:
        yield evaluate(
            tuned_regression(), X, sample, unit="person", seed=seed, n_jobs=1
        ).predictions


def trial(case, people, number, fit=by_ridge, seed=SEED):
    rng = np.random.default_rng([seed, zlib.crc32(case.__name__.encode()), people, number])
    sample, *features = studies.study(case, people, rng)
    return answer_for(*fit(rng, sample, features), sample, known_of(sample))


def yeses(cell, trials=TRIALS):
    case, people, fit = cell
    return sum(trial(case, people, number, fit).outcome == "yes" for number in range(trials))


def measure(cases, sizes, fit=by_ridge):
    cells = [(case, people, fit) for case in cases for people in sizes]
    counts = parallel_map(yeses, cells, n_jobs=-1, label="Simulating")
    names = [case.__name__ for case in cases]
    found = pd.DataFrame(np.reshape(counts, (len(cases), -1)), names, sizes)
    print(f"Percent yes, {fit.__name__}:\n{100 * found / TRIALS}\n", flush=True)
    return found


def main():
    wrong = measure(studies.NOTHING_MORE, SIZES)
    print(f"Pooled: {wrong.to_numpy().mean() / TRIALS:.1%}. By size:\n{wrong.mean() / TRIALS}")
    print(f"Significantly above 5%: {(wrong > binom.ppf(0.95, TRIALS, 0.05)).sum(axis=None)}\n")
    measure(studies.SIGNAL, (100, 200, 400, 1000))
    measure(studies.NOT_RECORDED, SIZES)
    wrong = measure(studies.NOTHING_MORE, [400], on_test_part)
    print(f"Pooled: {wrong.to_numpy().mean() / TRIALS:.1%}\n")
    measure(studies.SIGNAL, [400], on_test_part)
    own = [studies.age_by_sex, studies.small_sites, *studies.SIGNAL[:3]]
    measure(own, [200], by_assess)


if __name__ == "__main__":
    main()
