"""What a verdict rests on: the experiments ``readings`` and ``learning-curve``."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.chapter import Run
from coughbook.chapter.judging import in_words, on_readings
from coughbook.chapter.what_ifs import CURVE
from coughbook.evaluation.learning import METRIC
from coughbook.report.canvas import BLUE, GREY, Picture, canvas, shared_legend
from coughbook.report.html import Html, not_run, say, table
from coughbook.report.pages.status import ABSENT
from coughbook.report.scores.choosing import REFERENCE, choose
from coughbook.report.scores.score_tables import stacked
from coughbook.report.wording import INTERVALS, with_interval, words
from coughbook.studies import Reference


def readings_section(run: Run) -> Html:
    """The published accuracy, and the verdict, under each other reading of the paper."""
    remarks = say(*run.remarks.get("readings", ()))
    if "readings" not in run.results:
        return remarks if remarks.text else not_run("the experiment readings")
    scores = run.results["readings"].scores.set_index(["variant", "metric"], drop=False)
    lines = [
        {
            "reading": f"{each['words']}\n{each['split']}",
            **{
                words(name): with_interval(scores.loc[each["variant"], name])
                for name in ("accuracy", "auc")
            },
            "verdict": in_words(run.paper, each["verdict"]),
            **{f"against {claim}": verdict for claim, verdict in each["against"].items()},
        }
        for each in run.judged
    ]
    effort = run.paper.effort()
    few = f" They use at most {effort.recordings} recordings of each label." * bool(
        effort.recordings
    )
    caption = (
        "The paper's pipeline on the paper's test, with one group of choices changed in each row. "
        f"Below each reading's name are its number of repeats and its split.{few} {INTERVALS}"
    )
    return (
        say(on_readings(run.judged))
        + table(stacked(pd.DataFrame(lines)), caption, run.sample)
        + remarks
    )


def _percent(point: Mapping[str, Any]) -> str:
    return with_interval(pd.Series({**point, "metric": METRIC}))


def _measured(results: Run | Reference, **where: Any) -> pd.DataFrame:
    rows = choose(results, CURVE, metric=METRIC, **where)
    return rows.assign(recordings=rows["recordings"].astype(int)).sort_values("recordings")


def curve_figure(run: Run) -> Picture | Html:
    """The measured learning curve, its extension to the paper's size, and the claim."""
    if not (found := run.extension()):
        return say(*run.remarks[CURVE]) if CURVE in run.remarks else not_run("the learning curve")
    points = _measured(run)
    figure, [[axes]] = canvas(run.sample)
    axes.vlines(points["recordings"], points["low"], points["high"], color=BLUE)
    axes.plot(points["recordings"], points["value"], "s", c=BLUE, label="measured")
    ticks = points["recordings"].tolist()
    if len(ahead := pd.DataFrame(found["extended"])):
        ticks.append(ahead["recordings"].iloc[-1])
        axes.fill_between(
            ahead["recordings"], ahead["low"], ahead["high"], color=GREY, alpha=0.2, lw=0
        )
        axes.plot(ahead["recordings"], ahead["value"], "--", c="#444", label="extrapolated")
        claim = run.paper.claims.headline().loc["accuracy", "claimed"]
        axes.plot(ticks[-1], claim, "*", c="black", ms=10, label="the paper's accuracy")
    axes.axhline(0.5, c=GREY, ls=":", label="chance")
    axes.set(xscale="log", xlabel="training recordings", ylabel="strict balanced accuracy")
    axes.set_xticks(ticks, [f"{tick:,}" for tick in ticks], size=9)
    axes.minorticks_off()
    shared_legend(figure)
    return figure


def curve_section(run: Run) -> Html:
    """What the extension suggests, and how well it foretold the two largest measured sizes."""
    if not (found := run.extension()):
        return Html()
    last = _measured(run).iloc[-1]
    text = (
        f"With {last['recordings']:,} training recordings we measure a balanced accuracy of "
        f"{with_interval(last)}."
    )
    if run.paper.effort().curve_repeats < run.protocols["strict"].repeats:
        text += " That is from fewer repeats than the headline's strict score."
    if found["extended"]:
        end = found["extended"][-1]
        text += (
            f" Four fifths of the paper's sample would be {end['recordings']:,} training "
            f"recordings. For that many, the curve suggests {_percent(end)}. That is an "
            "extrapolation, not a measurement."
        )
    elif run.has_claims:
        text += " We know of no larger sample in the paper, so there is nothing to extend."
    checks = (
        f"{_percent(each)} for {each['recordings']:,} recordings, where we measure "
        f"{each['measured']:.1%}"
        for each in found["check"]
    )
    return say(
        text,
        "To check the method, we fitted the curve without its two largest sizes. It then "
        f"predicts {', and '.join(checks)}.",
    )


def curves_table(reference: Reference) -> Html:
    """Each learning curve among the reference results: its end, its extension and its check."""
    runs = {run: each for run, each in reference.records.items() if each.get("learning_curve")}
    if not runs:
        return say(ABSENT)
    lines = []
    for (chapter, dataset), record in runs.items():
        last = _measured(reference, study=chapter, dataset=dataset).iloc[-1]
        ahead = "we know of no larger size"
        for end in record["learning_curve"]["extended"][-1:]:
            ahead = f"{_percent(end)}\nwith {end['recordings']:,}"
        lines.append(
            {
                "pipeline": f"{papers.title(chapter)}\n{dataset}",
                "measured": f"{with_interval(last)}\nwith {last['recordings']:,}",
                "extrapolated to the paper's size": ahead,
            }
        )
    caption = (
        "Strict balanced accuracy, with the number of training recordings. A slow pipeline has "
        f"fewer repeats here than in its headline. {INTERVALS}"
    )
    return table(pd.DataFrame(lines), caption, REFERENCE)
