"""Experiments with many rows: a paper's table beside ours, and variations on a protocol."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from sklearn.metrics import auc, roc_curve

from coughbook.chapter import Run
from coughbook.evaluation import per_repeat
from coughbook.evaluation.metrics import COUNTS
from coughbook.report.canvas import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    Picture,
    canvas,
    point,
    shared_legend,
)
from coughbook.report.html import Html, folded, not_run, table
from coughbook.report.lookup import find, metric_name, with_interval

PLAIN = (*COUNTS, "seconds")
NOT_RUN = "not\xa0run"
_SHOWN = ("published", "strict")
LABELS = {"published": "real labels", "shuffled": "shuffled labels"}


def guess_line(draw: Callable[..., Any], run: Run) -> None:
    """Mark, with an ``axvline`` or ``axhline``, the accuracy of always giving the larger class."""
    draw(
        np.bincount(run.sample.labels).max() / len(run.sample),
        c=GREY,
        ls=":",
        label="the larger class",
    )


def _claimed(run: Run, experiment: str, where: str) -> dict[str, pd.DataFrame]:
    """The claims of each row of a paper's table, by a name made of what ``where`` leaves open."""
    claims, rows = run.paper.claims.scores, {}
    claims = claims[claims["experiment"] == experiment]
    by_row = claims.groupby(["variant", "model"], sort=False)
    for (variant, model), row in by_row:
        pairs = [*filter(None, variant.split(";")), f"model={model}"]
        if not where or where in pairs:
            shown = pairs if claims["variant"].nunique() < len(by_row) else pairs[:-1]
            rows[", ".join(pair.partition("=")[2] for pair in shown if pair != where)] = row
    return rows


def _ours(run: Run, claim: pd.Series, protocol: str, metric: str = "") -> pd.Series | None:
    what = metric or claim["metric"]
    return find(run, claim["experiment"], protocol, what, claim["model"], claim["variant"])


def _cell(run: Run, claim: pd.Series, protocol: str, metric: str) -> str:
    if _ours(run, claim, protocol, "accuracy") is None:
        return NOT_RUN
    if (ours := _ours(run, claim, protocol, metric)) is None:
        return "–"
    if metric == "mcc":
        return f"{ours['value']:.2f}"
    if metric in PLAIN:
        return f"{ours['value']:.2f}" if metric == "seconds" else f"{round(ours['value'], 1):g}"
    return f"{100 * ours['value']:.1f}"


def beside_table(
    run: Run,
    experiment: str,
    caption: str,
    *,
    where: str = "",
    counts: bool = False,
    turned: bool = False,
) -> Html:
    """Each row that the paper prints, with ours above it, then our strict balanced accuracy.

    ``where``, such as ``selection=none`` or ``model=rf``, keeps the rows that hold it. With
    ``counts`` the columns are the paper's counts and times, and otherwise its percentages.
    ``turned`` makes each row a column. If most rows were not run, those are folded away.
    """
    if not run.parameters.wants(experiment):
        return Html()
    lines, absent = {}, []
    for name, claims in _claimed(run, experiment, where).items():
        if all(_ours(run, claims.iloc[0], each, "accuracy") is None for each in _SHOWN):
            absent.append(name)
        lines[name] = {
            metric_name(metric): f"{_cell(run, claim, 'published', metric)}\n({claim['printed']})"
            for _, claim in claims.iterrows()
            if ((metric := claim["metric"]) in PLAIN) == counts
        }
        if not counts:
            lines[name]["strict"] = _cell(run, claims.iloc[0], "strict", "balanced_accuracy")
    frame = pd.DataFrame.from_dict(lines, orient="index").rename_axis("row")
    key = "Ours under published, as a mean over repeats, and the paper's in brackets."
    unit = "" if counts else " In percent, but for any MCC. Strict is our balanced accuracy there."

    def shown(rows: pd.DataFrame) -> Html:
        rows = rows.T.rename_axis("metric") if turned else rows
        return table(rows, f"{caption} {key}{unit}", run.sample)

    if not len(frame) / 2 < len(absent) < len(frame):
        return shown(frame)
    rest = folded(f"The paper's {len(absent)} other rows, not run here", shown(frame.loc[absent]))
    return shown(frame.drop(absent)) + rest


def beside_figure(run: Run, experiment: str, panels: Mapping[str, str]) -> Picture | Html:
    """The accuracy of each row of a paper's table, in a panel for each ``where`` by title."""
    if experiment not in run.results:
        return Html() if run.parameters.wants(experiment) else not_run(experiment)
    tables = {title: _claimed(run, experiment, where) for title, where in panels.items()}
    names = list(next(iter(tables.values())))
    height = 1.7 + 0.33 * len(names)
    figure, [row] = canvas(run.sample, 1, len(panels), height=height, sharex=True, sharey=True)
    for axes, (title, rows) in zip(row, tables.items(), strict=True):
        for place, claims in enumerate(rows.values()):
            claim = claims[claims["metric"] == "accuracy"].iloc[0]
            axes.plot(claim["claimed"], place, "*", c="black", ms=9, label="the paper")
            styles = ("published", ORANGE, "o", -0.15), ("strict", BLUE, "s", 0.15)
            for protocol, colour, marker, shift in styles:
                if (ours := _ours(run, claim, protocol)) is not None:
                    point(axes, ours, place + shift, c=colour, marker=marker, ms=5, label=protocol)
        guess_line(axes.axvline, run)
        axes.set(title=title, xlabel="accuracy, 95% interval", ylim=(len(names) - 0.5, -0.5))
        axes.set_yticks(range(len(names)), names)
    shared_legend(figure)
    return figure


def what_if_table(run: Run, experiment: str, rows: Mapping[str, str], caption: str) -> Html:
    """The scores of each variant in ``rows``, by title, on real and on shuffled labels."""
    if experiment not in run.results:
        return Html()
    frame = pd.DataFrame(
        {
            "run": title.replace("; ", ";\n") if protocol == "published" else "",
            "labels": labels.split()[0],
        }
        | {
            metric_name(metric): with_interval(
                find(run, experiment, protocol, metric, variant=variant)
            )
            for metric in ("accuracy", "balanced_accuracy", "auc")
        }
        for title, variant in rows.items()
        for protocol, labels in LABELS.items()
    )
    ends = "Intervals are 95% for real labels, and the range over permutations for shuffled ones."
    return table(frame, f"{caption} {ends}", run.sample)


def what_if_figure(run: Run, experiment: str, rows: Mapping[str, str]) -> Picture | Html:
    """The balanced accuracy and AUC of the same."""
    if experiment not in run.results:
        asked = run.parameters.wants(experiment) and any(map(run.parameters.selects, LABELS))
        return Html() if asked else not_run(f"the experiment {experiment}")
    height = 1.6 + 0.5 * len(rows)
    figure, [panels] = canvas(run.sample, 1, 2, height=height, sharex=True, sharey=True)
    for axes, metric in zip(panels, ("balanced_accuracy", "auc"), strict=True):
        for place, variant in enumerate(rows.values()):
            for number, (protocol, label) in enumerate(LABELS.items()):
                if (row := find(run, experiment, protocol, metric, variant=variant)) is not None:
                    style = {"c": (ORANGE, PURPLE)[number], "marker": "oD"[number], "label": label}
                    point(axes, row, place + 0.3 * number - 0.15, **style)
        axes.axvline(0.5, c=GREY, ls=":", label="chance")
        axes.set(xlabel=metric_name(metric), ylim=(len(rows) - 0.5, -0.5))
        axes.set_yticks(range(len(rows)), [title.replace("; ", ";\n") for title in rows])
    shared_legend(figure)
    return figure


def change(run: Run, experiment: str, what: str, *, without: str, with_it: str) -> str:
    """A sentence on how far ``what`` moves the accuracy from one variant to another."""
    if experiment not in run.results:
        return ""
    found = per_repeat(run.results[experiment].predictions).query("metric == 'accuracy'")
    accuracy = found.pivot(index=["protocol", "repeat"], columns="variant", values="value")
    if not {without, with_it} <= set(accuracy.columns):
        return ""
    gaps, phrases = 100 * (accuracy[with_it] - accuracy[without]).dropna(), []
    for protocol, labels in LABELS.items():
        if protocol in gaps.index:
            each = np.round(gaps[protocol], 6) + 0.0
            spread = f" ({each.min():+.1f} to {each.max():+.1f} over {len(each)} repeats)"
            phrases.append(f"{each.mean():+.1f} points on {labels}{spread * (len(each) > 1)}")
    moved = " and ".join(phrases).replace("-", "−")
    return f"{what} moves the accuracy by {moved}." if phrases else ""


def roc_panels(
    run: Run, experiment: str, panels: Mapping[str, Mapping[str, tuple[str, str, str]]]
) -> Picture | Html:
    """The first repeat's ROC curve for each (protocol, model, variant), in panels by title."""
    if experiment not in run.results:
        return Html()
    rows = run.results[experiment].predictions.query("repeat == 0")
    parts = dict(list(rows.groupby(["protocol", "model", "variant"])))
    done = {title: keys for title, keys in panels.items() if parts.keys() & keys.values()}
    if not done:
        return Html()
    shape = (2, 2) if len(done) > 2 else (1, len(done))
    figure, grid = canvas(run.sample, *shape, height=0.6 + 3.2 * shape[0])
    for axes, (title, keys) in zip(grid.flat, done.items(), strict=False):
        styles = zip(
            (BLUE, ORANGE, GREEN, PURPLE, "black"), ("-", "--", "-.", "-", ":"), strict=True
        )
        for (name, key), (colour, dashes) in zip(keys.items(), styles, strict=False):
            if (part := parts.get(key)) is not None:
                curve = roc_curve(part["label"], part["score"])[:2]
                axes.plot(*curve, c=colour, ls=dashes, label=f"{name}, AUC {auc(*curve):.2f}")
        axes.plot([0, 1], [0, 1], c=GREY, lw=0.8)
        axes.set(title=title, xlabel="1 − specificity", ylabel="sensitivity", aspect="equal")
        axes.legend(loc="lower right", fontsize=8)
    for spare in grid.flat[len(done) :]:
        spare.remove()
    return figure
