"""Figures of what a signal is taken apart into, and of how much each part matters."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from coughbook.audio import Signal
from coughbook.report.canvas import LABEL_COLOURS, Picture, canvas
from coughbook.report.html import Source


def components_figure(
    parts: Mapping[str, Mapping[str, Signal]], rate: int, recordings: Source
) -> Picture:
    """A column per recording and a row per component. Each spans the time of the first."""
    names = list(next(iter(parts.values())))
    figure, axes = canvas(
        recordings, len(names), len(parts), height=1 + 0.75 * len(names), sharex="col"
    )
    for column, (title, components) in enumerate(parts.items()):
        seconds = components[names[0]].size / rate
        for row, (name, values) in enumerate(components.items()):
            time = np.linspace(0, seconds, values.size)
            colour = LABEL_COLOURS[column % 2] if row else "#333"
            axes[row, column].plot(time, values, c=colour, lw=0.5)
            axes[row, column].tick_params(labelsize=8)
            axes[row, 0].set_ylabel(name.upper() if row else name)
        axes[0, column].set_title(title)
        axes[-1, column].set_xlabel("time (s)")
    figure.align_ylabels()
    return figure


def pictures_figure(
    pictures: Mapping[str, tuple[NDArray[np.float32], float]],
    hertz: Sequence[float],
    recordings: Source,
) -> Picture:
    """Each (picture, its seconds) by title. ``hertz`` falls by equal ratios from top to bottom."""
    figure, [row] = canvas(recordings, 1, len(pictures), height=3.8, sharey=True)
    top, bottom = np.log10(hertz[0]), np.log10(hertz[-1])
    ticks = [tick for tick in (10, 30, 100, 300, 1000, 3000, 10_000) if hertz[-1] < tick < hertz[0]]
    for axes, (title, (picture, seconds)) in zip(row, pictures.items(), strict=True):
        axes.imshow(picture, extent=(0, seconds, bottom, top), aspect="auto")
        axes.set(title=title, xlabel="time (s)")
        axes.set_yticks(np.log10(ticks), [f"{tick:,}" for tick in ticks])
    row[0].set_ylabel("frequency of the scale (Hz)")
    return figure


def frames_figure(
    stages: Mapping[str, Mapping[str, NDArray[np.float64]]], step: float, recordings: Source
) -> Picture:
    """Arrays of (frames, values) as images: a row per stage and a column per recording.

    ``step`` is the seconds from one frame to the next. A row shares its colours.
    """
    names = list(next(iter(stages.values())))
    height = 0.8 + 1.9 * len(stages)
    figure, axes = canvas(recordings, len(stages), len(names), height=height, sharex="col")
    for row, (stage, arrays) in zip(axes, stages.items(), strict=True):
        low, high = np.quantile(np.concatenate(list(arrays.values())), (0.01, 0.995))
        for panel, frames in zip(row, arrays.values(), strict=True):
            extent = 0, step * len(frames), -0.5, frames.shape[1] - 0.5
            style = {"origin": "lower", "aspect": "auto", "interpolation": "nearest"}
            image = panel.imshow(frames.T, extent=extent, vmin=low, vmax=high, **style)
            panel.locator_params("y", integer=True)
        row[0].set_ylabel(stage)
        figure.colorbar(image, ax=row, pad=0.02)
    for top, bottom, name in zip(axes[0], axes[-1], names, strict=True):
        top.set_title(name)
        bottom.set_xlabel("time (s)")
    return figure


def weights_figure(weights: pd.Series, label: str, recordings: Source) -> Picture:
    """Weights of features named ``part_measure``, as a grid with the three largest outlined."""
    names = weights.index.str.split("_", n=1, expand=True)
    grid = weights.set_axis(names).unstack(0).loc[names.unique(1), names.unique(0)]
    figure, [[axes]] = canvas(recordings, height=4.2)
    limit = np.abs(weights).max() or 1
    image = axes.imshow(grid, cmap="RdBu_r", vmin=-limit, vmax=limit, aspect="auto")
    for (row, column), weight in np.ndenumerate(grid.to_numpy()):
        colour = "white" if abs(weight) > 0.6 * limit else "black"
        best = weight >= weights.nlargest(3).iloc[-1]
        frame = {"fill": False, "ec": colour, "pad": 3} if best else None
        text = f"{weight:.3f}".replace("-", "−")
        axes.text(column, row, text, ha="center", va="center", c=colour, size=7, bbox=frame)
    axes.set_xticks(range(grid.shape[1]), grid.columns.str.upper())
    axes.set_yticks(range(len(grid)), grid.index.str.replace("_", " "))
    figure.colorbar(image, label=label, pad=0.02)
    return figure
