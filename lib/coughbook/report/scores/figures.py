"""Scores and their predictions as figures. With nothing to draw, each gives a note in its place."""

import textwrap
from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from sklearn.metrics import confusion_matrix, roc_curve

from coughbook.chapter import Run
from coughbook.evaluation import per_repeat
from coughbook.evaluation.units import counted
from coughbook.report.canvas import (
    BLUE,
    GREEN,
    GREY,
    LABELS,
    PROTOCOL_STYLES,
    RED,
    SERIES,
    Picture,
    facets,
    heatmap,
    shared_legend,
)
from coughbook.report.html import Html, not_run
from coughbook.report.scores.choosing import Columns, choose, names, one_each, signature
from coughbook.report.wording import words

_MARKERS = "v^Dsox"
BESIDE = {"loc": "center left", "bbox_to_anchor": (1.03, 0.5), "frameon": False}
"""The place of a lone panel's legend."""


def score_figure(
    rows: pd.DataFrame,
    by: Columns = ("model", "variant"),
    *,
    panels: Columns = "metric",
    hue: Columns = "protocol",
    baselines: pd.DataFrame | None = None,
    steps: bool = False,
    wrap: int = 3,
) -> Picture | Html:
    """Scores as points with their intervals, beside any claims, any repeats, and chance.

    Args:
        rows: what `choose` gives, or rows of scores.csv.
        by: the columns that tell the figure's rows apart.
        panels: those that tell its panels apart; empty for one panel.
        hue: those that tell the points in a row apart. A protocol always has the same colour.
        baselines: more scores, each drawn as a line down its panel.
        steps: show the change from each row to the next, as in a waterfall.
        wrap: the most panels side by side.
    """
    if rows["value"].isna().all():
        return not_run()
    line, panel, series = names(rows, by), names(rows, panels), names(rows, hue)
    one_each(rows, line, panel, series)
    place, ticks = pd.factorize(line)
    ticks = ["\n".join(textwrap.fill(part, 32) for part in tick.split("\n")) for tick in ticks]
    rows, styles = rows.assign(place=place, series=series), _styles(rows, hue)
    most = rows.groupby([line, panel]).size().max()
    each = max(0.2 + 0.11 * most + 0.2 * steps, 0.25 + 0.15 * max(t.count("\n") for t in ticks))
    sizes = {"wrap": wrap, "height": 0.9 + each * len(ticks), "sharey": True}
    alike = rows["metric"].map(_chance).nunique(dropna=False) == 1
    figure, grid = facets(signature(rows), panel, sharex=alike, **sizes)
    for title, axes in grid.items():
        part, marks = rows[panel == title], rows[:0] if baselines is None else baselines
        _points(axes, part, styles)
        if steps:
            _steps(axes, part.dropna(subset="value"))
        _references(axes, part, marks[names(marks, panels) == title] if len(marks) else marks)
        for odd in range(1, len(ticks), 2) if most > 1 else ():
            axes.axhspan(odd - 0.5, odd + 0.5, color=GREY, alpha=0.08, lw=0)
        axes.set_yticks(range(len(ticks)), ticks, size=9, parse_math=False)
        measure = ", ".join(names(part, "metric").unique())
        axes.set(xlabel=measure, ylim=(len(ticks) - 0.5, -0.5 - 0.15 * steps))
        axes.title.set_visible(title != measure)
        axes.tick_params(labelbottom=True)
    shared_legend(figure)
    return figure


def _styles(rows: pd.DataFrame, hue: Columns) -> dict[str, dict[str, Any]]:
    """A colour and a marker for each name that ``hue`` gives these rows."""
    protocols = rows.groupby(names(rows, hue), sort=False)["protocol"].first()
    if hue in ("protocol", "labels"):
        other = {"c": GREY, "marker": "x"}
        return {name: PROTOCOL_STYLES.get(each, other) for name, each in protocols.items()}
    looks = cycle(zip(SERIES, _MARKERS, strict=True) if hue else [(BLUE, "o")])
    return {
        name: {"c": c, "marker": m} for name, (c, m) in zip(protocols.index, looks, strict=False)
    }


def _points(axes: Any, rows: pd.DataFrame, styles: dict[str, dict[str, Any]]) -> None:
    drawn = [name for name in styles if (rows["series"] == name).any()]
    step = rows["place"].duplicated().any() / (len(drawn) + 1)
    for number, name in enumerate(drawn):
        part = rows[rows["series"] == name].dropna(subset="value")
        heights = part["place"] + (number - (len(drawn) - 1) / 2) * step
        axes.hlines(heights, part["low"], part["high"], color=styles[name]["c"], lw=1.5)
        label = name or "mean, with its interval"
        axes.plot(part["value"], heights, ls="", ms=5, label=label, **styles[name])
        if "repeats" in part:
            each = part.assign(place=heights + 0.25).explode("repeats")
            axes.plot(each["repeats"], each["place"], "|", c="black", ms=5, label="repeats")


def _steps(axes: Any, rows: pd.DataFrame) -> None:
    values, changes = rows["value"].to_numpy(), np.diff(rows["value"])
    colours = [RED if change < 0 else GREEN for change in changes]
    axes.barh(rows["place"].iloc[1:], changes, 0.4, values[:-1], color=colours, alpha=0.3)
    for value, place in zip(values, rows["place"], strict=True):
        axes.text(value, place - 0.24, f"{value:.2f}", ha="center", size=8)
    axes.use_sticky_edges = False


def _references(axes: Any, rows: pd.DataFrame, baselines: pd.DataFrame) -> None:
    """What the scores are to be read against."""
    for _, claim in rows.dropna(subset="claimed").iterrows():
        ends = claim[["claimed", "claimed_high"]].dropna()
        axes.plot(ends, [claim["place"]] * len(ends), c="black")
        axes.plot(ends, [claim["place"]] * len(ends), "*", c="black", ms=9, label="the paper")
    for row in baselines.dropna(subset="value").itertuples():
        dashes = "-." if row.protocol == "background" else "--"
        colour = PROTOCOL_STYLES[row.protocol]["c"]
        axes.axvline(row.value, c=colour, ls=dashes, lw=1, label=f"{row.protocol} alone")
    metric = rows["metric"].iloc[0]
    if (chance := _chance(metric)) is not None:
        axes.axvline(chance, c=GREY, ls=":", label="chance" if chance else "no difference")
    elif metric == "accuracy" and "larger_class" in rows:
        axes.axvline(rows["larger_class"].iloc[0], c=GREY, ls="--", lw=1, label="the larger class")


def _chance(metric: str) -> float | None:
    if metric.endswith("_difference"):
        return 0.0
    return 0.5 if metric.endswith(("auc", "balanced_accuracy")) else None


def score_lines(
    rows: pd.DataFrame, along: str, *, hue: Columns = "model", label: str = ""
) -> Picture | Html:
    """A panel for each metric, with a line for each ``hue`` ``along`` a column of numbers."""
    if rows["value"].isna().all():
        return not_run()
    rows = rows[rows[along] != ""]
    rows = rows.assign(x=pd.to_numeric(rows[along]), series=names(rows, hue))
    panel, styles = names(rows, "metric"), _styles(rows, hue)
    one_each(rows, rows["x"], rows["series"], panel)
    figure, grid = facets(signature(rows), panel, wrap=5, height=2, sharex=True)
    for title, axes in grid.items():
        # Matplotlib, as seaborn would draw a line through a score that is undefined.
        for name, part in rows[panel == title].sort_values("x").groupby("series"):
            axes.plot(part["x"], part["value"], label=name, ms=4, lw=1.2, **styles[str(name)])
        axes.set(xlabel=label or words(along), xticks=rows["x"].unique())
        axes.tick_params(labelsize=8)
    shared_legend(figure)
    return figure


def score_matrix(
    rows: pd.DataFrame, by: str, across: str, *, panels: Columns = "model"
) -> Picture | Html:
    """Scores as heat maps, ``by`` down and ``across`` along. Bold ones lie clearly above 0.5."""
    if rows["value"].isna().all():
        return not_run()
    panel = names(rows, panels)
    one_each(rows, rows[by], rows[across], panel)
    order = {"index": rows[by].unique(), "columns": rows[across].unique()}
    figure, grid = facets(signature(rows), panel, wrap=2, height=2.7, sharex=True, sharey=True)
    for title, axes in grid.items():
        part = rows[panel == title].pivot(index=by, columns=across)
        values, low = (part[name].reindex(**order) for name in ("value", "low"))
        texts = values.map("{:.2f}".format)
        texts = texts.mask(low > 0.5, r"$\mathbf{" + texts + "}$")
        heatmap(axes, values, texts, cmap="RdBu", vmin=0, vmax=1)
        axes.set_xticks(axes.get_xticks(), order["columns"], rotation=35, ha="right")
        axes.label_outer()
        axes.tick_params(labelbottom=title in list(grid)[-2:])  # the last panel of each column
    label = names(rows, "metric").iloc[0]
    figure.colorbar(axes.collections[0], ax=list(grid.values()), label=label, shrink=0.4)
    return figure


def roc_curves(
    rows: pd.DataFrame, hue: Columns = "protocol", *, panels: Columns = ""
) -> Picture | Html:
    """A ROC curve for each ``hue`` and repeat, from ``choose(..., of="predictions")``."""
    if rows.empty:
        return not_run()
    panel, styles = names(rows, panels), _styles(rows, hue)
    dashes = dict(zip(styles, cycle(("-", "-", "--", "-.", ":"))))
    figure, grid = facets(signature(rows), panel, wrap=2, height=3.6)
    # The usual layout does not know that the panels are square, and pushes a legend off the edge.
    figure.set_layout_engine("compressed")
    for (title, name), part in rows.groupby([panel, names(rows, hue)], sort=False):
        areas = per_repeat(part).query("metric == 'auc'")["value"]
        label = f"{name}, AUC {areas.mean():.2f}"
        for _, repeat in counted(part).groupby("repeat"):
            curve = roc_curve(repeat["label"], repeat["score"])[:2]
            grid[title].plot(*curve, c=styles[name]["c"], ls=dashes[name], lw=1.3, label=label)
            label = ""
    for axes in grid.values():
        axes.plot([0, 1], [0, 1], c=GREY, lw=0.8)
        axes.set(xlabel="1 − specificity", ylabel="sensitivity", aspect="equal")
        axes.legend(**({"loc": "lower right", "fontsize": 8} if len(grid) > 1 else BESIDE))
    return figure


def confusion_figure(run: Run, panels: Mapping[str, tuple[str, ...]]) -> Picture | Html:
    """The counts in the first repeat of each (experiment, protocol), by title.

    They are the headline model's, unless a model and a variant follow the protocol.
    """
    found = {}
    for title, (experiment, protocol, *which) in panels.items():
        model, variant = which or (run.paper.headline_model, "")
        rows = choose(
            run, experiment, of="predictions", protocol=protocol, model=model, variant=variant
        )
        if len(rows := rows.query("repeat == 0")):
            counts = confusion_matrix(rows["label"], rows["predicted"], labels=[0, 1])
            found[title] = pd.DataFrame(counts, list(LABELS), list(LABELS))
    if not found:
        return not_run("these confusion matrices")
    figure, grid = facets(run.sample, found, height=2.2)
    for title, counts in found.items():
        shares = counts.div(counts.sum(axis="columns").clip(lower=1), axis="index")
        texts = counts.map("{:,}\n".format) + shares.map("{:.0%}".format)
        heatmap(grid[title], shares, texts, size=10, cmap="Blues", vmin=0, vmax=1, square=True)
        grid[title].set(xlabel="predicted", ylabel="label")
        grid[title].label_outer()
    return figure
