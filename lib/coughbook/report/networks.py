"""Figures of a neural network: its inputs, its layers and its training."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from coughbook.chapter import Run
from coughbook.models import Branch
from coughbook.report.canvas import (
    BLUE,
    LABEL_COLOURS,
    ORANGE,
    Picture,
    canvas,
    shared_legend,
)
from coughbook.report.html import Html, Source


def inputs_figure(examples: Mapping[str, Mapping[str, Any]], recordings: Source) -> Picture:
    """Each example's inputs, by name: a panel for each image, and one for each kind of vector."""
    first = next(iter(examples.values()))
    images = [(name, key) for key in first if np.ndim(first[key]) == 2 for name in examples]
    vectors = [key for key in first if np.ndim(first[key]) == 1]
    figure, [top, bottom] = canvas(recordings, 2, max(len(images), len(vectors)), height=5.2)
    for axes, (name, key) in zip(top, images, strict=False):
        shown = axes.imshow(examples[name][key], origin="lower", aspect="auto", vmin=0, vmax=1)
        axes.set(title=f"{key}, {name}", xlabel="span of time", ylabel="mel band")
    figure.colorbar(shown, ax=top, pad=0.02)
    for axes, key in zip(bottom, vectors, strict=False):
        for number, (name, inputs) in enumerate(examples.items()):
            style = {"c": LABEL_COLOURS[number], "marker": "os"[number], "ms": 3, "lw": 1}
            axes.plot(inputs[key], label=name, **style)
        axes.set(title=key, xlabel="element", ylabel="mean over time")
    shared_legend(figure)
    return figure


def network_figure(
    branches: Sequence[Branch], head: Sequence[int], shapes: Mapping[str, tuple[int, ...]]
) -> Picture:
    """A diagram of a `BranchedNetwork`, from the inputs at the top to the probability."""
    columns = []
    for branch in branches:
        shape = shapes[branch.column]
        boxes = [(f"{branch.column}\n{' × '.join(map(str, shape))}", "#EEE")]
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
    fits = run.results[experiment].fits if experiment in run.results else pd.DataFrame()
    if "training_loss" not in fits:
        return Html()
    fits = fits[fits["protocol"] == fits["protocol"].iloc[0]].dropna(subset="training_loss")
    by_model = fits.groupby("model", sort=False)
    figure, [panels] = canvas(run.sample, 1, len(by_model), height=3.2, sharey=True)
    for axes, (model, rows) in zip(panels, by_model, strict=True):
        for part, colour, dashes in (("training", BLUE, "-"), ("validation", ORANGE, "--")):
            for losses in rows[f"{part}_loss"]:
                epochs = np.arange(len(losses)) + 1
                axes.plot(epochs, losses, c=colour, ls=dashes, marker=".", ms=3, lw=1, label=part)
        axes.axhline(np.log(2), c="#888", ls=":", label="always 50%")
        axes.set(title=model, xlabel="epoch", ylim=(0, 2))
        axes.locator_params("x", integer=True, nbins=4)
    panels[0].set_ylabel("cross-entropy, cut off at 2")
    shared_legend(figure)
    return figure
