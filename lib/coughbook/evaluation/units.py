"""What a score counts: recordings, or people."""

from dataclasses import replace

import pandas as pd

from coughbook.datasets import Recordings
from coughbook.errors import CoughbookError, unknown
from coughbook.evaluation.protocols import Protocol
from coughbook.evaluation.splits import KFold

PERSON, RECORDING = UNITS = ("person", "recording")


def unit_for(recordings: Recordings, unit: str = "") -> str:
    """The ``unit`` that was asked for. By default it is the person, if people are named."""
    if not unit:
        return PERSON if recordings.has_ids else RECORDING
    if unit not in UNITS:
        raise unknown("unit", unit, UNITS)
    if unit == PERSON and not recordings.has_ids:
        raise CoughbookError(
            f"The unit cannot be the person: {recordings.name} names nobody. Add a column subject."
        )
    return unit


def balanced_for(unit: str, protocol: Protocol) -> Protocol:
    """The protocol with folds that are alike in this unit.

    An AUC compares within folds. Were they alike in recordings, one might set a few people who
    cough often against many who do not, and so mislead a score that counts people.
    """
    if protocol.by_subject and isinstance(protocol.split, KFold):
        return replace(protocol, split=replace(protocol.split, balance=unit))
    return protocol


def usual_threshold(scores: pd.Series) -> float | None:
    """0.5 for probabilities and 0 for margins of both signs. Other scores do not tell theirs."""
    if scores.between(0, 1).all():
        return 0.5
    return 0 if scores.min() < 0 < scores.max() else None


def counted(rows: pd.DataFrame) -> pd.DataFrame:
    """One model's predictions under one protocol, with a row for each thing that is counted.

    Where the ``unit`` is the person, that is each person's mean score in each repeat. Someone
    under both labels has a row under each.
    """
    if "unit" not in rows or not (rows["unit"] == PERSON).any():
        return rows
    people = rows.groupby(["repeat", "subject", "label"], dropna=False)
    place = people.ngroup().to_numpy()
    found = rows.groupby(place).first()
    found["score"] = rows["score"].groupby(place).mean()
    found["fold"] = rows["fold"].groupby(place).min()  # a split by recording may scatter a person
    if (people["stratum"].nunique() > 1).any():  # they are matched to others with the same mix
        found["stratum"] = [repr(sorted(set(own))) for _, own in rows["stratum"].groupby(place)]
    if rows["predicted"].notna().all():
        threshold = usual_threshold(rows["score"])
        if threshold is not None and (rows["predicted"] == (rows["score"] > threshold)).all():
            found["predicted"] = (found["score"] > threshold).astype(int)
        else:  # the model has a threshold of its own, so the recordings vote
            found["predicted"] = (rows["predicted"].groupby(place).mean() >= 0.5).astype(int)
    return found
