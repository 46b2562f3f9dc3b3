"""A run's verdict, and what it rests on: our readings, our choice of claim, the sample's size."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from coughbook.chapter.paper import Paper
from coughbook.chapter.variant import on_variant
from coughbook.chapter.what_ifs import Reading
from coughbook.datasets import Recordings
from coughbook.evaluation import LearningCurve, Result, Verdict, judge
from coughbook.evaluation.protocols import GIVEN
from coughbook.evaluation.verdict import MARGIN, too_few


def verdict_of(run: Any) -> Verdict:
    """A `Run`'s outcome, and a sentence with its grounds. With no paper, the AUCs stand in."""
    paper, headline = run.paper, run.results.get("headline")
    split = run.sample.about_split() if headline and GIVEN.name in run.protocols else ""
    if not run.has_claims:
        said = "No paper's claim applies, so there is no verdict.", _areas(headline), split
        return Verdict("not applicable", " ".join(filter(None, said)))
    found = judge_headline(paper, run.sample, headline)
    claimed = paper.claims.headline().loc["accuracy", "claimed"]
    others = on_protocols(paper, run.judged)
    grounds = (
        on_variant(run),
        others and f"{others} What follows is for our reading.",
        in_words(paper, found.outcome).capitalize() + found.sentence[len(found.outcome) :],
        split,
        on_limits(run),
        on_silence(paper),
        on_readings(run.judged),
        on_size(run.extension(), claimed) * (found.outcome != "not tested"),
        on_changes(paper),
    )
    return replace(found, sentence=" ".join(filter(None, grounds)))


def _areas(headline: Result | None) -> str:
    rows = headline.scores.dropna(subset="value").itertuples() if headline else ()
    each = ", ".join(f"{row.value:.2f} under {row.protocol}" for row in rows if row.metric == "auc")
    return each and f"The AUC is {each}."


def on_limits(run: Any) -> str:
    """How little of the paper a verdict on this sample covers, if that is so."""
    return run.paper.limits(run.sample, run.X) if "headline" in run.results else ""


def judge_headline(
    paper: Paper[Any], sample: Recordings, headline: Result | None, claimed: float | None = None
) -> Verdict:
    """`judge`, against the paper's headline accuracy or else against ``claimed``."""
    reasons = [reason] if (reason := paper.departure()) else []
    if sample.is_synthetic:
        reasons.append("the data is synthetic and says nothing about COVID-19")
    elif not sample.table["corpus"].isin(paper.corpora).all():
        reasons.append(f"the data is not the paper's corpus ({', '.join(paper.corpora)})")
    if paper.parameters.quick:
        reasons.append("this is the quick profile")
    claim = paper.claims.headline().loc["accuracy"]
    return judge(
        headline,
        claimed=claim["claimed"] if claimed is None else claimed,
        claimed_high=claim["claimed_high"] if claimed is None else float("nan"),
        recordings=sample.sources.nunique(),
        paper_recordings=paper.size_in_paper(sample),
        untested_because=", and ".join(reasons),
    )


def judge_reading(
    paper: Paper[Any], sample: Recordings, reading: Reading, result: Result
) -> dict[str, Any]:
    """An entry of run.json's ``readings``: the verdict, and that ``against`` each other claim."""
    others = paper.claims.facts.get("other_claims", ())
    return {
        "variant": reading.variant,
        "words": reading.words,
        "split": f"{result.predictions['repeat'].nunique()} × {paper.published().split.describe()}",
        "accuracy": result.scores.set_index("metric").loc["accuracy", "value"],
        "verdict": judge_headline(paper, sample, result).outcome,
        "too_few": too_few(sample.sources.nunique(), paper.size_in_paper(sample)),
        "against": {
            f"the {each['percent']}% of {each['source']}": judge_headline(
                paper, sample, result, float(each["percent"]) / 100
            ).outcome
            for each in others
        },
    }


def on_protocols(paper: Paper[Any], judged: list[dict[str, Any]]) -> str:
    """A sentence that says so, if a reading with another ``published`` gets another verdict."""
    others = {each.variant for each in paper.other_protocols()}
    said = [
        f"“{in_words(paper, each['verdict'])}” with {each['words']} ({each['accuracy']:.1%})"
        for each in judged
        if each["variant"] in others and each["verdict"] != judged[0]["verdict"]
    ]
    start = "The verdict depends on the protocol, which our copy of the paper leaves open: it is"
    return f"{start} {', and '.join(said)}." * bool(said)


def in_words(paper: Paper[Any], outcome: str) -> str:
    """What pages call a verdict on this paper."""
    return paper.claims.words.get(outcome, outcome)


def on_silence(paper: Paper[Any]) -> str:
    """Which parts of ``published`` the paper does not give."""
    unsaid = paper.claims.facts.get("our_reading")
    return f"The paper does not say {unsaid}, so that part is our reading." if unsaid else ""


def on_changes(paper: Paper[Any]) -> str:
    """The chapter's own parameters that are not at their defaults."""
    changed = [
        f"{spec.name}={getattr(paper.parameters, spec.name)}"
        for spec in paper.parameters.own_fields()
        if getattr(paper.parameters, spec.name) != spec.default
    ]
    return f"This run departs from our readings: {', '.join(changed)}." if changed else ""


def on_readings(judged: list[dict[str, Any]]) -> str:
    """Whether another reading, or another of the paper's claims, would change the outcome.

    ``judged`` has what `judge_reading` gave, first for the run's own readings.
    """
    if len(judged) < 2 or (outcome := judged[0]["verdict"]) == "not tested":
        return ""
    scores = [each["accuracy"] for each in judged[1:]]
    text = (
        f"Under {len(scores)} other readings of the paper, the accuracy is {min(scores):.1%} to "
        f"{max(scores):.1%}. On the splits of that comparison ({judged[0]['split']}), our own "
        f"reading gives {judged[0]['accuracy']:.1%}."
    )
    cases: dict[tuple[str, str], list[str]] = {}
    for each in judged:
        for claim, verdict in {"": each["verdict"], **each["against"]}.items():
            if verdict != outcome:
                named = f"{each['words']} ({each['accuracy']:.1%})"
                cases.setdefault((claim, verdict), []).append(named)
    if all(each["too_few"] for each in judged):
        text += " Our sample is too small for any of them to change the verdict."
    elif all(claim for claim, _ in cases):
        text += " None of them changes the verdict."
    for (claim, verdict), readings in sorted(cases.items()):
        if claim and readings == cases.get(("", verdict)):
            text += f" The same holds against {claim}."
        else:
            start = f"Against {claim}, the" if claim else "The"
            text += f" {start} verdict would be “{verdict}” with {', or '.join(readings)}."
    return text


def extension(paper: Paper[Any], sample: Recordings, predictions: pd.DataFrame) -> dict[str, Any]:
    """run.json's ``learning_curve``: the curve at the paper's size, and a check of the method.

    As under ``strict``, four fifths of the paper's recordings are taken to train.
    """
    curve = LearningCurve.of(predictions)
    size = paper.size_in_paper(sample) * 4 // 5 if len(paper.claims.scores) else 0
    beyond = np.geomspace(curve.sizes[-1], max(size, 1), 6)
    return {
        "extended": curve.extended(beyond).to_dict("records") if size > curve.sizes[-1] else [],
        "check": curve.checked().to_dict("records"),
    }


def on_size(found: dict[str, Any], claimed: float) -> str:
    """What the curve's `extension` suggests for a sample of the paper's size."""
    if not found.get("extended"):
        return ""
    end = found["extended"][-1]
    side = "includes" if end["high"] >= claimed - MARGIN else "does not include"
    return (
        f"Extended to the paper's size, our strict learning curve suggests a balanced accuracy of "
        f"{end['value']:.0%}. Its interval, {end['low']:.0%} to {end['high']:.0%}, {side} scores "
        f"within {100 * MARGIN:.0f} points of the claim. That is an extrapolation, not a "
        "measurement."
    )
