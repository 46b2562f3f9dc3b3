"""The rule by which `assess` says yes: the score must tell more than all that is known."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from coughbook.audit.fields import COUNT, codecs
from coughbook.datasets import Recordings
from coughbook.evaluation import paired_differences, score
from coughbook.evaluation.confounders import MISSING, metadata_features
from coughbook.evaluation.independence import could_explain, p_beyond
from coughbook.evaluation.units import unit_for

LEVEL = 0.035
"""Of the one-sided test. It is under 5%, since the regressions behind it are never quite right."""

BACKGROUND_SCORE = "background_score"


@dataclass(frozen=True)
class Answer:
    """Whether a score tells the labels apart beyond what is known, and the evidence.

    Attributes:
        area: the score's AUC on new people, as a row of scores.csv; NaN if they lack a label.
        p_value: that of `p_beyond`.
        known: the names of what it allowed for.
        left_out: how many recordings that test left out, by the field that they lack.
        background: the background control's AUC on the same people, if it was run.
        lead: the score's AUC less that, with a paired interval.
    """

    area: pd.Series
    p_value: float
    known: list[str]
    left_out: dict[str, int]
    background: pd.Series | None = None
    lead: pd.Series | None = None

    @property
    def may_be_the_room(self) -> bool:
        """Whether the background predicts the label, and the score does not clearly beat it."""
        if self.background is None or self.lead is None:
            return False
        return bool(self.background["low"] > 0.5 and not self.lead["low"] > 0)

    @property
    def outcome(self) -> str:
        """``yes`` or ``not shown``."""
        if self.area["low"] > 0.5 and self.p_value < LEVEL and not self.may_be_the_room:
            return "yes"
        return "not shown"

    def record(self) -> dict[str, Any]:
        """The entries of run.json."""
        test = {"p_value": self.p_value, "level": LEVEL, "known": self.known}
        return {"answer": self.outcome, "answer_test": test | {"left_out": self.left_out}}


def known_of(sample: Recordings, n_jobs: int = 1) -> pd.DataFrame:
    """What the metadata control gets, and the audit's other fields but level and bandwidth.

    Illness may change those two.
    """
    known = metadata_features(sample)
    others = sample.table[["sound", "corpus"]].assign(**{COUNT: sample.recordings_per_person})
    if sample.table["path"].notna().all():
        others["codec"] = codecs(sample, n_jobs)
    return known.join(others.drop(columns=known.columns, errors="ignore"))


def answer_for(
    own: pd.DataFrame, background: pd.DataFrame, sample: Recordings, known: pd.DataFrame
) -> Answer:
    """From a model's predictions, and the background control's of the same recordings, if any.

    It counts people, whatever the predictions' unit. ``known`` is indexed by recording.
    """
    if own["label"].nunique() < 2:
        return Answer(pd.Series(np.nan, ["value", "low", "high"]), 1.0, [], {})
    own, background = (rows.assign(unit=unit_for(sample)) for rows in (own, background))
    scores = own.pivot(index="recording", columns="repeat", values="score")
    table, known, room = sample.table.loc[scores.index], known.loc[scores.index], []
    if len(background):
        known[BACKGROUND_SCORE] = background.groupby("recording")["score"].mean()
        # A model from elsewhere has one score for all repeats, and is paired in the others' folds.
        keys = ["recording", "repeat"] if own["repeat"].any() else ["recording"]
        beside = background.drop(columns="score").merge(own[[*keys, "score"]], on=keys)
        gaps = paired_differences(beside, background)
        room = [_row(score(background), "auc"), _row(gaps, "auc_difference")]
    known = known.loc[:, known.nunique(dropna=False) > 1]
    rows = scores.to_numpy(), table["label"].to_numpy(), table["group"].to_numpy()
    # The score may hear the age of those who did not give it, and no regression allows for that.
    is_given = known.notna() & (known != MISSING)
    lacking = [
        name
        for name, has in is_given.items()
        if 0 < has.sum() < len(has) and could_explain(known[name][has], *(r[has] for r in rows))
    ]
    kept, p_value = is_given[lacking].all(axis="columns"), 1.0
    if kept.any():
        refitted = own["fold"].any()
        p_value = p_beyond(known[kept], *(r[kept] for r in rows), cross_validated=refitted)
    left_out = {name: int((~is_given[name]).sum()) for name in lacking}
    return Answer(_row(score(own), "auc"), p_value, list(known), left_out, *room)


def _row(scores: pd.DataFrame, metric: str) -> pd.Series:
    return scores[scores["metric"] == metric].iloc[0]
