"""One rule decides whether a paper's headline accuracy came back."""

from dataclasses import dataclass

import pandas as pd

from coughbook.evaluation.engine import Result
from coughbook.evaluation.scoring import per_repeat

MARGIN = 0.03
_SCORES = {
    "published": "Under its protocol, as we read it, ours is {}.",
    "strict": "Under the strict protocol we get {}.",
    "given": "On the dataset's own test part we get {}.",
    "metadata": "Metadata alone, with no sound, gives {}.",
}


@dataclass(frozen=True)
class Verdict:
    """``outcome`` is reproduced, not reproduced, inconclusive or not tested.

    ``why`` is the part of ``sentence`` that gives the reason.
    """

    outcome: str
    sentence: str
    why: str = ""


def too_few(recordings: int, paper_recordings: int) -> bool:
    """Whether a sample is too small to confirm or refute a paper's number."""
    return 2 * recordings < paper_recordings


def judge(
    headline: Result | None,
    *,
    claimed: float,
    recordings: int,
    paper_recordings: int,
    untested_because: str = "",
    claimed_high: float = float("nan"),
) -> Verdict:
    """Judge the accuracy of ``headline`` under ``published`` against the claim less 3 points.

    ``untested_because`` is the reason, if there is one, why the run is no test of the claim.
    A claimed range, up to ``claimed_high``, is judged by its lower end.
    """
    if headline is None:
        why = "the headline experiment was not run"
        return Verdict("not tested", f"Not tested: {why}.", why)
    accuracy = _row(headline, "published", "accuracy")
    mark = round(claimed - MARGIN, 10)
    if untested_because or accuracy is None:
        outcome, why = "not tested", untested_because or "the published protocol was not run"
    elif too_few(recordings, paper_recordings):
        outcome = "inconclusive"
        why = f"our {recordings:,} recordings are under half of the paper's {paper_recordings:,}"
    else:
        outcome, why = _compare(headline, accuracy, mark)
    claim = f"{claimed:.0%} to {claimed_high:.0%}" if claimed_high > claimed else f"{claimed:.2%}"
    scores = f" The paper claims an accuracy of {claim}."
    for protocol, sentence in _SCORES.items():
        if phrase := _phrase(headline, protocol):
            scores += f" {sentence.format(phrase)}"
    if (background := _row(headline, "background", "auc")) is not None:
        scores += f" The background alone gives an AUC of {background['value']:.2f}."
    return Verdict(outcome, f"{outcome.capitalize()}: {why}.{scores}", why)


def _compare(headline: Result, accuracy: pd.Series, mark: float) -> tuple[str, str]:
    predictions = headline.predictions.query("protocol == 'published'")
    repeats = per_repeat(predictions).query("metric == 'accuracy'")["value"]
    guess = predictions["label"].value_counts(normalize=True).max()
    goal = f"{mark:.2%} (the claimed accuracy minus {100 * MARGIN:.0f} points)"
    if accuracy["value"] >= mark and accuracy["low"] > guess:
        return "reproduced", f"our accuracy reaches {goal} and beats guessing the larger class"
    if accuracy["high"] < mark and repeats.max() < mark:
        return "not reproduced", f"our 95% interval, and every random split, stays below {goal}"
    if accuracy["value"] >= mark:
        return "inconclusive", f"we reach {goal}, but not clearly above guessing the larger class"
    return "inconclusive", f"our accuracy is below {goal}, but its interval or a repeat reaches it"


def _row(headline: Result, protocol: str, metric: str) -> pd.Series | None:
    scores = headline.scores
    rows = scores[(scores["protocol"] == protocol) & (scores["metric"] == metric)]
    return rows.iloc[0] if len(rows) else None


def _phrase(headline: Result, protocol: str) -> str:
    accuracy, auc = (_row(headline, protocol, metric) for metric in ("accuracy", "auc"))
    if accuracy is None or auc is None:
        return ""
    return f"{accuracy['value']:.1%} (AUC {auc['value']:.2f})"
