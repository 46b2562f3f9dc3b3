"""A chapter's "What we found". Each conclusion follows from the scores of the run at hand."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from coughbook.chapter import Run
from coughbook.evaluation import paired_differences
from coughbook.report.html import SYNTHETIC, Html, Point, listed, points, say
from coughbook.report.pages.chapter import FEWEST_SHUFFLES
from coughbook.report.pages.routes import VERY_UNEVEN
from coughbook.report.scores.choosing import choose, find
from coughbook.report.wording import CONTROL_WORDS, number, side, spelt_out

_NOTHING = Point("", "")
_PLACE = ["repeat", "fold", "recording"]


def what_we_found(run: Run, *own: Point) -> Html:
    """What the headline's protocols show, and then the chapter's ``own`` findings."""
    first = on_shuffled_labels(run, "headline", "our reading of the paper's test")
    found = points(first, *_against_controls(run), *own)
    if not found.text:
        return say("This run has too few experiments to find anything.")
    if run.sample.is_synthetic:
        return say(f"{SYNTHETIC} These lines only show what the scores above would mean.") + found
    lighter = " The quick profile has lighter settings than the paper." * run.parameters.quick
    return say(f"These findings are for our sample of {run.sample.name}.{lighter}") + found


def on_shuffled_labels(run: Run, experiment: str, test: str, **where: Any) -> Point:
    """Whether a way of testing, called ``test``, tells real labels from shuffled ones."""
    rows = choose(run, experiment, **where)
    is_uneven = len(rows) and rows["larger_class"].iloc[0] > VERY_UNEVEN
    metric = "balanced_accuracy" if is_uneven else "accuracy"
    real, shuffled, fair = (
        find(run, experiment, score=score, **where)
        for score in (f"published {metric}", f"shuffled {metric}", "shuffled balanced_accuracy")
    )
    if real is None or shuffled is None or fair is None:
        return _NOTHING
    count = choose(run, experiment, of="predictions", protocol="shuffled", **where)[
        "repeat"
    ].nunique()
    text = (
        f"The {metric.replace('_', ' ')} is {real['value']:.1%} with the real labels. Over {count} "
        f"shuffles of the labels among the {run.sample.units} it is {shuffled['value']:.1%} on "
        f"average, and {shuffled['high']:.1%} at most."
    )
    if fair["low"] > 0.5 and count >= FEWEST_SHUFFLES:
        return Point(
            f"{_opening(test)} scores above chance on labels that mean nothing.",
            f"{text} Every shuffle beats guessing, so this test cannot tell a signal from a leak.",
        )
    gap = round(100 * (real["value"] - shuffled["value"]))
    more = f"{abs(gap)} point{'s' * (abs(gap) > 1)} {'more' if gap > 0 else 'less'} than"
    more = more if gap else "the same as"
    best = ", but no more than the best one" * bool(gap > 0 and real["value"] <= shuffled["high"])
    unit = ", in balanced accuracy" * bool(is_uneven)
    return Point(f"With {test}, real labels score {more} the average shuffle{unit}{best}.", text)


def _against_controls(run: Run) -> Iterator[Point]:
    gaps = run.differences().query("metric == 'auc_difference' and protocol == 'strict'")
    for _, gap in gaps.dropna(subset="value").iterrows():
        other = CONTROL_WORDS[gap["variant"].removeprefix("against=")]
        yield Point(
            f"On new {run.sample.units}, the pipeline {side(gap, other)}.",
            f"Its strict AUC minus that model's is {spelt_out(gap)}."
            + " It may hear the disease, or anything else that this model misses."
            * bool(gap["low"] > 0),
        )


def contest(run: Run, protocol: str, models: Mapping[str, Mapping[str, Any]]) -> Point:
    """Whether the first of two ``models`` beats the second, on the recordings that both scored.

    Each has its name in words, and the codes by which `choose` finds it, ``experiment`` among them.
    """
    sides = []
    for where in map(dict, models.values()):
        experiment = where.pop("experiment")
        sides.append(choose(run, experiment, of="predictions", protocol=protocol, **where))
    shared = sides[0][_PLACE].merge(sides[1][_PLACE]) if all(map(len, sides)) else pd.DataFrame()
    if shared.empty:
        return _NOTHING
    first, second = (side.merge(shared) for side in sides)
    gaps = paired_differences(first, second, protocols=run.protocols).set_index(
        "metric", drop=False
    )
    gap, (ours, other) = gaps.loc["balanced_accuracy_difference"], models
    if pd.isna(gap["value"]):
        return _NOTHING
    if first["predicted"].equals(second["predicted"]):
        text = f"Under the {protocol} protocol, all {len(first):,} of their answers agree."
        return Point(f"{_opening(ours)} gives the same answers as {other}.", text)
    text = f"Under the {protocol} protocol, its balanced accuracy minus the other's is "
    text += f"{spelt_out(gap)}."
    return Point(f"{_opening(ours)} {side(gap, other)}.", text)


def on_other_data(run: Run, experiment: str) -> Point:
    """Whether a model works on a corpus that it was not trained on."""
    rows = choose(run, experiment, metric="auc").dropna(subset="value")
    if rows.empty:
        return _NOTHING
    scores = (f"{number(row['value'], 'auc')} on {row['test']}" for _, row in rows.iterrows())
    above = int((rows["low"] > 0.5).sum())
    return Point(
        f"Tested on a corpus that it was not trained on, the pipeline clearly beats chance in "
        f"{above or 'none'} of {len(rows)} tests.",
        f"Its AUC is {listed(scores)}.",
    )


def _opening(words: str) -> str:
    return words[:1].upper() + words[1:]
