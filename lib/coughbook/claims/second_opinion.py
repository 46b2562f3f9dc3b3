"""What mlscorecheck says of the same scores. It is imported late, as it loads scikit-learn."""

import logging
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from coughbook.claims.matrices import Matrix, matches
from coughbook.claims.scores import Score
from coughbook.errors import StepFailedError

# It turns FPR, FNR and FDR into their complements, which then replace those. So they are left out.
_LINEAR = {
    "accuracy": "acc",
    "balanced_accuracy": "bacc",
    "sensitivity": "sens",
    "specificity": "spec",
}
_NAMES = _LINEAR | {"precision": "ppv", "npv": "npv", "f1": "f1p", "g_mean": "fm", "mcc": "mcc"}

_TOLERANCE = 1e-11  # its default, 1e-6, is coarser than a percentage with five decimals
_FINEST_MEAN = 2e-5  # well above the tolerance of its integer solver
_SECONDS = 10
_INFEASIBLE = 2  # a status of SciPy's milp


class NoSolverError(StepFailedError):
    """mlscorecheck cannot be imported, because PuLP finds no solver at all."""


def agrees(positives: int, negatives: int, scores: Sequence[Score]) -> bool:
    """Whether it answers as `matches` does, for those of the scores that it can test."""
    known = [score for score in scores if score.name in _NAMES]
    values, margins = _translate(known)
    found = _checks().check_1_testset_no_kfold(
        {"p": positives, "n": negatives}, values, margins, numerical_tolerance=_TOLERANCE
    )
    return found["inconsistency"] != bool(matches(positives, negatives, known))


def linear_means(sizes: Sequence[tuple[int, int]], scores: Sequence[Score]) -> list[Matrix] | None:
    """A matrix per fold whose means come close to the linear scores, by its integer programme.

    ``None`` proves that no folds of these sizes give the scores. An empty list decides nothing.
    Its solver, CBC, is a program that PuLP ships, and on Apple silicon that needs Rosetta. Where
    it cannot run, SciPy solves the same programme.
    """
    values, margins = _translate([score for score in scores if score.name in _LINEAR])
    if not values:
        return []
    from pulp import PulpSolverError

    margin = max(*margins.values(), _FINEST_MEAN)  # it fails on a margin per score here
    try:
        return _by_cbc(sizes, values, margin)
    except (OSError, PulpSolverError, NoSolverError):
        return _by_scipy(sizes, values, margin)


def _by_cbc(
    sizes: Sequence[tuple[int, int]], values: dict[str, float], margin: float
) -> list[Matrix] | None:
    # Folds without names get random ones, and then the solution changes from run to run.
    named = [{"p": p, "n": n, "identifier": f"fold{i}"} for i, (p, n) in enumerate(sizes)]
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # from PuLP
        found = _checks().check_1_dataset_known_folds_mos(
            {"p": sum(p for p, _ in sizes), "n": sum(n for _, n in sizes)},
            {"folds": named},
            values,
            margin,
            timeout=_SECONDS,
            verbosity=0,
        )
    if found["lp_status"] != "feasible":
        return None if found["inconsistency"] else []
    folds = [each["fold"] for each in found["lp_configuration"]["evaluations"][0]["folds"]["folds"]]
    return [Matrix.of(f["p"], f["n"], round(f["tp"] or 0), round(f["tn"] or 0)) for f in folds]


def _by_scipy(
    sizes: Sequence[tuple[int, int]], values: dict[str, float], margin: float
) -> list[Matrix] | None:
    """The unknowns are each fold's true positives, then each fold's true negatives."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    p, n = np.array(sizes).T
    weights = {
        "acc": np.r_[1 / (p + n), 1 / (p + n)],
        "bacc": np.r_[1 / p, 1 / n] / 2,
        "sens": np.r_[1 / p, 0 * n],
        "spec": np.r_[0 * p, 1 / n],
    }
    # In units of the margin, so that the solver's own tolerance is small beside it.
    means = np.array([weights[name] for name in values]) / len(sizes) / margin
    middles = np.array(list(values.values())) / margin
    found = milp(
        np.zeros(2 * len(sizes)),
        integrality=1,
        bounds=Bounds(0, np.r_[p, n]),
        constraints=LinearConstraint(means, middles - 1, middles + 1),
        options={"time_limit": _SECONDS},
    )
    if found.x is None:
        return None if found.status == _INFEASIBLE else []
    right = found.x.round().astype(int).reshape(2, -1).T.tolist()
    return [Matrix.of(*size, tp, tn) for size, (tp, tn) in zip(sizes, right, strict=True)]


def _translate(scores: Sequence[Score]) -> tuple[dict[str, float], dict[str, float]]:
    """The middle of each score's bounds and the margin around it, under mlscorecheck's names."""
    bounds = {_NAMES[score.name]: score.bounds for score in scores}
    return (
        {name: (low + high) / 2 for name, (low, high) in bounds.items()},
        {name: (high - low) / 2 for name, (low, high) in bounds.items()},
    )


def _checks() -> Any:
    try:
        from mlscorecheck.check import binary
    except IndexError as error:  # it takes the first of PuLP's solvers as it is imported
        raise NoSolverError(
            "mlscorecheck cannot start without a solver. Get PuLP's own back with: pip install "
            '--force-reinstall "pulp<4"'
        ) from error

    logging.getLogger("mlscorecheck").setLevel(logging.ERROR)  # it prints every step otherwise
    return binary
