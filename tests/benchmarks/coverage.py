"""How often a 95% interval holds the truth, and how wide it is. It needs no recordings.

A case is one scenario, design, model and metric. The truth is the score on new people, averaged
over training samples; under transfer it is that of the one fitted model. The width ratio is the
mean width over that of the narrowest fixed margin around the score that holds the truth 95% of the
time. With thousands of cases some fall short by chance, so those are measured again on more draws.
"""

from functools import cache
from itertools import product

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from coughbook.evaluation import evaluate
from coughbook.evaluation.controls import mfcc_regression
from coughbook.evaluation.intervals import difference_interval, interval, training_factor
from coughbook.evaluation.jackknife import matched_estimates, plain_estimates
from tests.benchmarks.simulation import Scenario, answer, folds, held_out, on_new_people, part
from tests.helpers import cohort

SEED = 2  # the training factor was chosen on other draws
DRAWS, MORE_DRAWS, ENOUGH = 200, 1000, 0.92
SCENARIOS = [
    *(Scenario(*each) for each in product((20, 60, 500), (False, True), (0, 1, 2.5))),
    *(Scenario(150, True, signal, positive=0.2) for signal in (0, 1)),
]
MODELS = ("ridge", "neighbour", "wide", "ridge-neighbour", "ridge-twin")  # a-b is a difference
DESIGNS = ("5-fold x3", "5-fold", "first fold", "hold-out x10", "hold-out", "transfer")
METRICS = ("auc", "balanced_accuracy", "accuracy", "matched auc", "matched balanced_accuracy")
CASE = ["scenario", "design", "model", "metric"]


def generator(scenario, stream):
    own = scenario.people, int(scenario.several), int(10 * scenario.signal)
    return np.random.default_rng([SEED, *own, stream])


def estimates(answers):
    matched = {f"matched {name}": each for name, each in matched_estimates(answers).items()}
    return plain_estimates(answers) | matched


def values(answers):
    found = estimates(answers)
    return [found[metric].value for metric in METRICS]


@cache
def source(scenario):
    """The training side of transfer."""
    return scenario.draw(generator(scenario, 0))


@cache
def truths(scenario, share):
    """By learner and metric, when ``share`` is held out of training; for transfer, None."""
    rng, found = generator(scenario, 1), []
    for _ in range(100):
        sample = scenario.draw(rng) if share else source(scenario)
        train = held_out(rng, *sample[1:3], share) < 0 if share else slice(None)
        fresh = scenario.draw(rng, max(scenario.people, 100))
        names = learners(MODELS)
        found.append([values(on_new_people(name, sample, train, fresh)) for name in names])
    return pd.DataFrame(np.mean(found, axis=0), names, METRICS)


def truth(scenario, design, model, metric):
    share = None if design == "transfer" else 0.3 if "hold-out" in design else 0.2
    first, *others = truths(scenario, share).loc[model.split("-"), metric]
    return first - sum(others)


def learners(models):
    return sorted({name for model in models for name in model.split("-")})


def run_designs(rng, scenario, designs, names):
    """The answers on one cohort, by design and learner."""
    sample = _, y, person, _ = scenario.draw(rng)
    splits = {
        DESIGNS[:3]: [folds(rng, y, person) for _ in range(3 if DESIGNS[0] in designs else 1)],
        DESIGNS[3:5]: [
            held_out(rng, y, person, 0.3) for _ in range(10 if DESIGNS[3] in designs else 1)
        ],
    }
    for name in names:
        for family, repeats in splits.items():
            if set(family) & set(designs):
                whole = answer(name, sample, repeats)
                first = whole.repeat == 0
                parts = slice(None), first, first & (whole.fold == 0)
                for design, rows in zip(family, parts, strict=False):
                    if design in designs:
                        yield (design, name), part(whole, rows)
        if "transfer" in designs:
            yield ("transfer", name), on_new_people(name, source(scenario), slice(None), sample)


def measure(scenario, draws, stream, designs=DESIGNS, models=MODELS):
    """The coverage and the width ratio of each case, over the draws that define its score."""
    rng, found = generator(scenario, stream), {}
    for _ in range(draws):
        answers = dict(run_designs(rng, scenario, designs, learners(models)))
        scored = {key: estimates(each) for key, each in answers.items()}
        for design, model in product(designs, models):
            first, _, second = model.partition("-")
            factor = 1 if design == "transfer" else training_factor(answers[design, first])
            for metric in METRICS:
                own = scored[design, first][metric]
                if second:
                    own -= scored[design, second][metric]
                    ends = difference_interval(own, factor)
                else:
                    ends = interval(metric, scored[design, first], factor)
                found.setdefault((scenario, design, model, metric), []).append((own.value, *ends))
    rows = []
    for case, each in found.items():
        value, low, high = np.array(each)[~np.isnan(each).any(axis=1)].T - truth(*case)
        needed = 2 * np.quantile(abs(value), 0.95)
        rows.append((*case, np.mean((low <= 0) & (high >= 0)), np.mean(high - low) / needed))
    return pd.DataFrame(rows, columns=[*CASE, "coverage", "width"])


def again(cases):
    """The same cases, on more draws and another seed."""
    groups = cases.groupby(CASE[:3], sort=False).groups
    found = [measure(each, MORE_DRAWS, 3, [design], [model]) for each, design, model in groups]
    return cases[CASE].merge(pd.concat(found))


def noise_through_evaluate(draws, seed=SEED):
    """The strict AUC of logistic regression on 13 features of noise from 60 people."""
    recordings, rng = cohort(60, 1), np.random.default_rng(seed)
    results = (
        evaluate(mfcc_regression(), rng.normal(size=(60, 13)), recordings, seed=draw, n_jobs=1)
        for draw in range(draws)
    )
    return pd.concat(each.scores.query("metric == 'auc'") for each in results)


def summary(cases, by):
    return cases.groupby(by, sort=False).agg(
        cases=("coverage", "size"),
        coverage=("coverage", "mean"),
        lowest=("coverage", "min"),
        width=("width", "median"),
        width_90=("width", lambda each: each.quantile(0.9)),
        widest=("width", "max"),
    )


def main():
    cases = pd.concat(measure(scenario, DRAWS, 2) for scenario in SCENARIOS)
    cases["kind"] = np.where(cases["model"].str.contains("-"), "difference", "score")
    for name in ("people", "signal", "several"):
        cases[name] = [getattr(each, name) for each in cases["scenario"]]
    for by in ([], ["design"], ["metric"], ["people"], ["signal"], ["several"]):
        print(summary(cases, ["kind", *by]).round(3).to_string(), flush=True)
    if len(short := cases[cases["coverage"] < ENOUGH]):
        print(f"{len(short)} cases were under {ENOUGH:.0%}. On {MORE_DRAWS} new draws:")
        print(again(short).round(3).to_string(), flush=True)
    rows = noise_through_evaluate(300)
    missed = rows.eval("low > 0.5 or high < 0.5").sum()
    ratio = rows.eval("high - low").mean() / (2 * (rows["value"] - 0.5).abs().quantile(0.95))
    print(
        f"Noise through evaluate: {missed} of {len(rows)} intervals leave out 0.5. "
        f"Mean AUC {rows['value'].mean():.3f}, width ratio {ratio:.2f}."
    )


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
