"""Conclusions that follow from the scores, for a run that no text was written for."""

from collections.abc import Mapping
from typing import Any

from coughbook.chapter import Run
from coughbook.report.html import SYNTHETIC, Html, Point, points, say
from coughbook.report.pages.chapter import CONTROLS
from coughbook.report.prose import difference
from coughbook.report.scores.choosing import find
from coughbook.report.wording import CONTROL_WORDS, side, spelt_out

_NOTHING = Point("", "")
_TESTS = {"published": "the paper's test", "strict": "the strict test"}


def plain(run: Run, *own: Point) -> Html:
    """The pipeline against shuffled labels and the controls, then a chapter's ``own`` points."""
    ours = {"the pipeline": {"experiment": "headline"}}
    controls = (
        contest(run, "strict", ours | {name: {"experiment": "headline", "protocol": protocol}})
        for protocol, name in zip(CONTROLS, CONTROL_WORDS.values(), strict=True)
    )
    first = on_shuffled_labels(run, "headline", "our reading of the paper's test")
    note = "This is a plain summary. Our written findings are for the book's own run."
    return say(SYNTHETIC * run.sample.is_synthetic, note) + points(first, *controls, *own)


def on_shuffled_labels(run: Run, experiment: str, test: str, **where: Any) -> Point:
    """What a way of testing, called ``test``, scores on real labels and on shuffled ones."""
    real, shuffled = (
        find(run, experiment, score=f"{protocol} balanced_accuracy", **where)
        for protocol in ("published", "shuffled")
    )
    if real is None or shuffled is None:
        return _NOTHING
    return Point(
        f"With {test}, the balanced accuracy is {real['value']:.1%}.",
        f"With the labels shuffled among the {run.sample.units}, so that there is nothing to "
        f"detect, it is {shuffled['value']:.1%} on average and {shuffled['high']:.1%} at most.",
    )


def contest(run: Run, protocol: str, models: Mapping[str, Mapping[str, Any]]) -> Point:
    """Whether the first of two ``models`` beats the second, on the recordings that both scored.

    Each has its name in words, and the codes by which `choose` finds it, ``experiment`` among them.
    """
    gaps = difference(run, *({"protocol": protocol, **where} for where in models.values()))
    gaps = gaps[gaps["metric"] == "balanced_accuracy_difference"].dropna(subset="value")
    if gaps.empty:
        return _NOTHING
    gap, (ours, other) = gaps.iloc[0], models
    outcome = f"gives the same answers as {other}" if gap["same"] else side(gap, other)
    return Point(
        f"{ours[:1].upper()}{ours[1:]} {outcome}.",
        f"On {_TESTS.get(protocol, protocol)}, its balanced accuracy minus the other's is "
        f"{spelt_out(gap)}.",
    )
