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

SEED = 2  # the rule was settled on other draws
TRIALS, MORE_TRIALS, SIZES = 200, 1000, (100, 400, 1000)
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


def yeses(cell):
    case, people, fit, numbers = cell
    return sum(trial(case, people, number, fit).outcome == "yes" for number in numbers)


def measure(cases, sizes, fit=by_ridge, numbers=range(TRIALS)):
    """The count of yeses in each case and size."""
    cells = [(case, people, fit, numbers) for case in cases for people in sizes]
    counts = parallel_map(yeses, cells, n_jobs=-1, label="Simulating")
    found = pd.DataFrame(np.reshape(counts, (len(cases), -1)), cases, sizes)
    percent = (100 * found / len(numbers)).rename(lambda case: case.__name__)
    print(f"Percent yes of {len(numbers)} trials, {fit.__name__}:\n{percent}")
    print(
        f"Pooled: {percent.mean(axis=None):.1f}; {percent.mean().round(1).to_dict()}\n", flush=True
    )
    return found


def main():
    measure(studies.SIGNAL, [200], numbers=range(MORE_TRIALS))
    wrong = measure(studies.NOTHING_MORE, SIZES).stack()
    doubtful = wrong.index[wrong > binom.ppf(0.95, TRIALS, 0.05)]
    print(f"Significantly above 5%, with no allowance for so many cases: {len(doubtful)}\n")
    for case, people in doubtful:
        measure([case], [people], numbers=range(TRIALS, TRIALS + MORE_TRIALS))
    measure(studies.SIGNAL, SIZES)
    measure([studies.room], SIZES)
    measure(studies.NOTHING_MORE, [400], on_test_part)
    measure(studies.SIGNAL, [400], on_test_part)
    measure([studies.age_by_sex, studies.small_sites, *studies.SIGNAL[:3]], [200], by_assess)


if __name__ == "__main__":
    main()
