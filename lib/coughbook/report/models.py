"""The insides of models: a network's layers, a ranking of features, a search's course."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns

from coughbook.chapter import Run
from coughbook.datasets import Recordings
from coughbook.models import Branch
from coughbook.report.canvas import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    SERIES,
    Picture,
    canvas,
    facets,
    heatmap,
    shared_legend,
)
from coughbook.report.html import Html, Source, not_run
from coughbook.report.scores.choosing import choose
from coughbook.report.wording import words


def network_figure(
    branches: Sequence[Branch], head: Sequence[int], shapes: Mapping[str, tuple[int, ...]]
) -> Picture:
    """A diagram of a `BranchedNetwork`, from the inputs at the top to the probability."""
    columns = []
    for branch in branches:
        shape = shapes[branch.column]
        boxes = [(f"{words(branch.column)}\n{' × '.join(map(str, shape))}", "#EEE")]
        for filters in branch.filters:
            shape = shape[0] // 2, shape[1] // 2, filters
            size = " × ".join(map(str, shape))
            boxes.append((f"convolve, pool, normalise\n{size}", "#FBE3B3"))
        columns.append(boxes + [(f"dense {size}", "#C9E3F3") for size in branch.dense])
    joined = sum(branch.dense[-1] for branch in branches)
    trunk = [(f"join: {joined}", "#EEE"), *((f"dense {size}", "#C9E3F3") for size in head)]
    trunk.append(("dense 1, sigmoid", "#BFE6DB"))
    depth, middle = max(map(len, columns)), (len(columns) - 1) / 2

    figure = Picture(figsize=(8, 0.6 * (depth + len(trunk))), layout="constrained")
    axes = figure.subplots()
    axes.set(xlim=(-0.5, len(columns) - 0.5), ylim=(depth + len(trunk) - 0.6, -0.5))
    axes.set_axis_off()
    placed = [(middle, depth + row, box) for row, box in enumerate(trunk)]
    for x, boxes in enumerate(columns):
        placed += [(x, row, box) for row, box in enumerate(boxes)]
        axes.plot([x, x, middle, middle], [0, depth, depth, depth + len(trunk) - 1], c="#555", lw=1)
    for across, row, (text, colour) in placed:
        frame = {"boxstyle": "round,pad=0.35", "fc": colour, "ec": "#555"}
        axes.text(across, row, text, ha="center", va="center", size=9, bbox=frame)
    return figure


def learning_figure(run: Run, experiment: str) -> Picture | Html:
    """Each network's losses by epoch, with a pair of lines for each fit of the first protocol."""
    fits, colours = choose(run, experiment, of="fits"), {"training": BLUE, "validation": ORANGE}
    if "training_loss" not in fits:
        return Html()
    fits = fits[fits["protocol"] == fits["protocol"].iloc[0]].dropna(subset="training_loss")
    fits = fits.rename(columns=lambda name: name.removesuffix("_loss"))
    long = fits.melt("model", list(colours), "part").explode("value").reset_index(names="fit")
    long["epoch"] = long.groupby("fit").cumcount() + 1
    figure, grid = facets(run.sample, fits["model"], height=2.5, sharey=True)
    for model, axes in grid.items():
        axes.axhline(np.log(2), c=GREY, ls=":", label="always 50%")
        style = {"hue": "part", "style": "part", "palette": colours, "marker": ".", "mew": 0}
        part = long[long["model"] == model]
        sns.lineplot(
            part, x="epoch", y="value", units="fit", estimator=None, lw=1, ax=axes, **style
        )
        axes.set(ylabel="cross-entropy, cut off at 2", ylim=(0, 2))
        axes.locator_params("x", integer=True, nbins=4)
        axes.label_outer()
    shared_legend(figure)
    return figure


def fold_ranks(run: Run, experiment: str) -> pd.DataFrame:
    """Each feature's rank (rows, best mean merit first) in each fit (columns); 1 is best."""
    merits = pd.concat(list(run.results[experiment].fits["merit"]), axis=1)
    order = merits.mean(axis=1).sort_values(ascending=False, kind="stable").index
    return merits.rank(ascending=False).loc[order]


def ranking_figure(run: Run, experiment: str, groups: Mapping[str, str]) -> Picture | Html:
    """A heat map of each feature's scores, as means over the fits, beside its rank in each."""
    if experiment not in run.results:
        return not_run(f"the experiment {experiment}")
    ranks, each = fold_ranks(run, experiment), run.results[experiment].fits["scores"]
    scores = pd.concat(list(each)).groupby(level=0).mean().loc[ranks.index]
    figure, [[heat, spread]] = canvas(run.sample, 1, 2, height=6, sharey=True, width_ratios=(3, 1))
    scores.index = [f"{words(name)} ({groups[name]})" for name in ranks.index]
    scores.columns = [f"{model.upper()} {words(metric)}" for model, metric in scores.columns]
    heatmap(
        heat, scores, (100 * scores).map("{:.0f}".format), size=8, cmap="Blues", vmin=0.4, vmax=1
    )
    heat.tick_params("x", rotation=90)
    heat.set_xlabel("validation score, in percent")
    rows = np.arange(len(ranks)) + 0.5
    spread.hlines(rows, ranks.min(axis=1), ranks.max(axis=1), color=GREY, lw=1)
    spread.plot(ranks, rows, "o", c=BLUE, ms=4, alpha=0.5, label=["one fold"] * ranks.shape[1])
    spread.set(xlabel="rank", xticks=[1, 5, 10, 15])
    shared_legend(figure)
    return figure


def weights_figure(weights: pd.Series, label: str, recordings: Source) -> Picture:
    """Weights of features named ``part_measure``, as a grid with the three largest outlined."""
    names = weights.index.str.split("_", n=1, expand=True)
    grid = weights.set_axis(names).unstack(0).loc[names.unique(1), names.unique(0)]
    figure, [[axes]] = canvas(recordings, height=4.2)
    limit, texts = np.abs(weights).max() or 1, grid.map(lambda w: f"{w:.3f}".replace("-", "−"))
    shades = {"cmap": "RdBu_r", "vmin": -limit, "vmax": limit, "cbar_kws": {"label": label}}
    heatmap(axes, grid.rename(index=words, columns=str.upper), texts, size=7, cbar=True, **shades)
    for text, weight in zip(axes.texts, grid.stack().dropna(), strict=True):
        if weight >= weights.nlargest(3).iloc[-1]:
            text.set_bbox({"fill": False, "ec": text.get_color(), "pad": 3})
    return figure


def swarm_figure(
    fitness: pd.DataFrame,
    histories: Mapping[int, Any],
    recordings: Recordings,
    *,
    rows: int,
    floor: float,
) -> Picture:
    """Each particle's fitness against the hidden size, and the best fitness by iteration."""
    figure, [[left, right]] = canvas(recordings, 1, 2, height=3.7)
    for hidden, values in fitness.items():
        left.plot(np.full(len(values), hidden), values.clip(lower=1e-17), "_", c=BLUE, alpha=0.5)
    left.axvline(rows, c=GREY, ls="--", label=f"{rows} training recordings")
    if floor:
        left.axhline(floor, c=RED, ls=":", label="counts as zero below")
    left.set(xscale="log", yscale="log", xlabel="hidden units", ylabel="fitness (Eq. 3)")
    left.xaxis.set_major_formatter("{x:.0f}")
    left.xaxis.set_minor_formatter(lambda x, _: f"{x:.0f}" if f"{x:.0f}"[0] in "25" else "")
    left.set_title("A new swarm's particles")
    styles = zip((ORANGE, GREEN, BLUE), ("-", "--", "-."), strict=True)
    for (hidden, history), (colour, dashes) in zip(histories.items(), styles, strict=False):
        right.plot(history, c=colour, ls=dashes, label=f"{hidden} units")
    right.set(title="Convergence", xlabel="iteration", ylabel="best fitness so far")
    for axes in (left, right):
        axes.legend(fontsize=9, loc="center right" if axes is left else "best")
    return figure


def convergence_figure(
    run: Run, panels: Mapping[str, Mapping[str, tuple[str, str, str]]]
) -> Picture | Html:
    """The least error so far: a mean over the published fits, with a band for their range.

    ``panels`` has, by title and then by name, each line's (experiment, model, variant).
    """
    points = pd.DataFrame(
        {"panel": title, "name": name, "iteration": step, "error": error}
        for title, lines in panels.items()
        for name, (experiment, model, variant) in lines.items()
        for fits in [choose(run, experiment, of="fits", model=model, variant=variant)]
        for history in fits[fits["protocol"] == "published"].get("history", ())
        for step, error in enumerate(history)
    )
    if points.empty:
        return Html()
    figure, grid = facets(run.sample, points["panel"], height=3.3, sharey=True)
    for title, axes in grid.items():
        part, band = points[points["panel"] == title], {"alpha": 0.08, "lw": 0}
        style = {"palette": SERIES[: part["name"].nunique()], "markers": True, "markevery": 0.1}
        lines = {"hue": "name", "style": "name", "errorbar": ("pi", 100), "err_kws": band}
        sns.lineplot(part, x="iteration", y="error", dashes=False, ax=axes, **lines, **style)
        axes.set_ylabel("least validation error so far")
        axes.locator_params("x", integer=True)
        axes.legend(fontsize=8)
    return figure
