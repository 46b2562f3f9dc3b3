"""The course of a search."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns

from coughbook.chapter import Run
from coughbook.datasets import Recordings
from coughbook.report.canvas import BLUE, GREEN, GREY, ORANGE, RED, SERIES, Picture, canvas, facets
from coughbook.report.html import Html
from coughbook.report.scores.choosing import choose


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
