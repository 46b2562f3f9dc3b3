"""A recording as an image of time against frequency."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.signal import spectrogram

from coughbook.audio import Signal
from coughbook.report.canvas import BLUE, RED, Picture, canvas, shared_legend
from coughbook.report.html import Source
from coughbook.report.wording import words


def spectrogram_figure(
    signal: Signal, rate: int, recordings: Source, *, frame_ms: float = 25
) -> Picture:
    """The power in each frame and frequency, down to 60 dB under the greatest."""
    size = round(frame_ms * rate / 1000)
    hertz, time, power = spectrogram(signal, rate, "hann", size, size * 3 // 4)
    level = 10 * np.log10(np.maximum(power / (power.max() or 1), 1e-6))
    figure, [[axes]] = canvas(recordings, height=3.4)
    image = axes.pcolormesh(time, hertz, level)
    axes.set(xlabel="time (s)", ylabel="frequency (Hz)")
    figure.colorbar(image, label="power (dB from the greatest)", pad=0.02)
    return figure


def cepstrum_figure(
    log_mel: NDArray[np.float64], mfcc: NDArray[np.float64], step: float, recordings: Source
) -> Picture:
    """Log mel energies, and the MFCCs from 1 on. Both have a row every ``step`` seconds."""
    figure, [[top], [bottom]] = canvas(recordings, 2, height=4.8, sharex=True)
    time, limit = step * np.arange(len(mfcc)), np.abs(mfcc[:, 1:]).max()
    bands = top.pcolormesh(time, np.arange(log_mel.shape[1]) + 1, log_mel.T)
    shades = {"cmap": "RdBu_r", "vmin": -limit, "vmax": limit}
    terms = bottom.pcolormesh(time, np.arange(1, mfcc.shape[1]), mfcc[:, 1:].T, **shades)
    top.set(ylabel="mel band")
    bottom.set(xlabel="time (s)", ylabel="MFCC")
    bottom.locator_params("y", integer=True)
    figure.colorbar(bands, ax=top, label="log energy", pad=0.02)
    figure.colorbar(terms, ax=bottom, label="value", pad=0.02)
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
            style = {"c": (BLUE, RED)[number], "marker": "os"[number], "ms": 3, "lw": 1}
            axes.plot(inputs[key], label=name, **style)
        axes.set(title=words(key), xlabel="element", ylabel="mean over time")
    shared_legend(figure)
    return figure
