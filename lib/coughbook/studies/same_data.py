"""Several systems on the same recordings and the same strict folds."""

from collections.abc import Mapping
from functools import partial

import pandas as pd

from coughbook.datasets import Recordings
from coughbook.evaluation import Result, against_controls, evaluate, paired_differences
from coughbook.evaluation.controls import no_background, silent
from coughbook.features import extract_with
from coughbook.studies.systems import BASELINE, ENCODER, QUIET_ENCODER, System

SAME_DATA = "same-data"


def same_data(
    systems: Mapping[str, System],
    recordings: Recordings,
    *,
    against: str = BASELINE,
    repeats: int | None = None,
    seed: int = 0,
    n_jobs: int = -1,
) -> Result:
    """Scores on all the coughs under ``strict``, ``matched`` and both controls.

    The folds depend on the labels, the subjects and ``seed`` alone, so all systems share them,
    and so does a chapter or an audit of the same coughs: its fits are read from the cache.
    The metrics ``auc_difference`` and ``balanced_accuracy_difference`` are a system's score less
    that of the model that ``variant`` names: the system ``against``, or a control. The
    pretrained encoder is also set against its own score on the background.
    """
    coughs = recordings.coughs()
    run = partial(evaluate, repeats=repeats, seed=seed, n_jobs=n_jobs, experiment=SAME_DATA)
    results = {}
    if no_background(silent(coughs, n_jobs).sum(), len(coughs)):
        systems = {name: each for name, each in systems.items() if name != QUIET_ENCODER}
    for name, system in systems.items():
        X = extract_with(system.extractor, coughs, n_jobs=n_jobs)
        model = {name: system.estimator}
        results[name] = run(model, X, coughs, ["strict", "matched"], inspect=system.notes)
    pairs = [(name, against) for name in results if name != against]
    pairs += [(ENCODER, QUIET_ENCODER)] * ({ENCODER, QUIET_ENCODER} <= results.keys())
    differences = [paired_differences(*(results[n].predictions for n in pair)) for pair in pairs]
    controls = run({}, coughs.table, coughs, ["metadata", "background"])
    whole = Result.joined([*results.values(), controls])
    differences.append(against_controls(whole.predictions))
    return Result(pd.concat([whole.scores, *differences], ignore_index=True), whole.predictions)
