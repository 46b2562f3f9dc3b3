"""A neural network's layers, and its training."""

from collections.abc import Mapping, Sequence

import numpy as np
import seaborn as sns

from coughbook.chapter import Run
from coughbook.models import Branch
from coughbook.report.canvas import BLUE, GREY, ORANGE, Picture, facets, shared_legend
from coughbook.report.html import Html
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
