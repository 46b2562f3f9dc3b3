"""What mlscorecheck says of the same scores. It is imported late, as it loads scikit-learn."""

import logging
from collections.abc import Sequence

from coughbook.claims.matrices import matches
from coughbook.claims.scores import Score

# It turns FPR, FNR and FDR into their complements, which then replace those. So they are left out.
_NAMES = {
    "accuracy": "acc",
    "balanced_accuracy": "bacc",
    "sensitivity": "sens",
    "specificity": "spec",
    "precision": "ppv",
    "npv": "npv",
    "f1": "f1p",
    "g_mean": "fm",
    "mcc": "mcc",
}

_TOLERANCE = 1e-11  # its default, 1e-6, is coarser than a percentage with five decimals


def agrees(positives: int, negatives: int, scores: Sequence[Score]) -> bool:
    """Whether it answers as `matches` does, for those of the scores that it can test."""
    from mlscorecheck.check import binary

    logging.getLogger("mlscorecheck").setLevel(logging.ERROR)  # it prints every step otherwise
    known = [score for score in scores if score.name in _NAMES]
    bounds = {_NAMES[score.name]: score.bounds for score in known}
    values = {name: (low + high) / 2 for name, (low, high) in bounds.items()}
    margins = {name: (high - low) / 2 for name, (low, high) in bounds.items()}
    found = binary.check_1_testset_no_kfold(
        {"p": positives, "n": negatives}, values, margins, numerical_tolerance=_TOLERANCE
    )
    return found["inconsistency"] != bool(matches(positives, negatives, known))
