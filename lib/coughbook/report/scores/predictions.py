"""Views of the predictions behind the scores."""

from collections.abc import Mapping
from itertools import cycle

import pandas as pd
from sklearn.metrics import confusion_matrix, roc_curve

from coughbook.chapter import Run
from coughbook.evaluation import per_repeat
from coughbook.report.canvas import GREY, LABELS, Picture, facets, heatmap
from coughbook.report.html import Html, not_run
from coughbook.report.scores.choosing import Columns, choose, names, signature
from coughbook.report.scores.figures import styles_of

BESIDE = {"loc": "center left", "bbox_to_anchor": (1.03, 0.5), "frameon": False}
"""The place of a lone panel's legend."""


def roc_curves(
    rows: pd.DataFrame, hue: Columns = "protocol", *, panels: Columns = ""
) -> Picture | Html:
    """A ROC curve for each ``hue`` and repeat, from ``choose(..., of="predictions")``."""
    if rows.empty:
        return not_run()
    panel, styles = names(rows, panels), styles_of(rows, hue)
    dashes = dict(zip(styles, cycle(("-", "-", "--", "-.", ":"))))
    figure, grid = facets(signature(rows), panel, wrap=2, height=3.6)
    for (title, name), part in rows.groupby([panel, names(rows, hue)], sort=False):
        areas = per_repeat(part).query("metric == 'auc'")["value"]
        label = f"{name}, AUC {areas.mean():.2f}"
        for _, repeat in part.groupby("repeat"):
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
