"""Figures of single recordings, stage by stage."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.signal import periodogram

from coughbook.audio import Signal, decode
from coughbook.datasets import Recordings
from coughbook.report.canvas import (
    BLUE,
    GREEN,
    LABEL_COLOURS,
    LABEL_NAMES,
    ORANGE,
    RED,
    Picture,
    canvas,
)
from coughbook.report.html import Source


def examples(recordings: Recordings) -> dict[str, str]:
    """The path of a negative and of a positive recording, picked so that noise can be seen.

    Of each label's nine recordings nearest the median length, it has the loudest background.
    """

    def background(path: str) -> float:
        return float(np.quantile(_levels(*decode(path)), 0.2))

    found = {}
    for label, name in enumerate(LABEL_NAMES):
        rows = recordings.table[recordings.labels == label]
        typical = (rows["duration"] - rows["duration"].median()).abs().nsmallest(9).index
        found[name] = max(rows.loc[typical, "path"], key=background)
    return found


def _levels(signal: Signal, rate: int) -> Signal:
    """The level in dB of each fiftieth of a second."""
    frame = max(1, rate // 50)
    power = np.mean(signal[: signal.size // frame * frame].reshape(-1, frame) ** 2, axis=1)
    return 10 * np.log10(np.maximum(power, 1e-11))


def waveform_figure(
    stages: Mapping[str, Mapping[str, Signal]], rate: int, recordings: Source
) -> Picture:
    """A row of waveforms per stage and a column per recording, then their levels in dB."""
    names = list(next(iter(stages.values())))
    figure, axes = canvas(recordings, len(stages) + 1, len(names), height=5.6, sharex="col")
    for column, name in enumerate(names):
        limit = 1.05 * max(np.abs(signals[name]).max() for signals in stages.values()) or 1
        for row, (stage, signals) in enumerate(stages.items()):
            signal, colour = signals[name], (ORANGE, BLUE, GREEN)[row % 3]
            axes[row, column].plot(np.arange(signal.size) / rate, signal, c=colour, lw=0.5)
            axes[row, column].set(title=f"{name}, {stage}", ylim=(-limit, limit))
            axes[row, 0].set_ylabel("amplitude")
            level = _levels(signal, rate)
            axes[-1, column].plot((np.arange(level.size) + 0.5) / 50, level, c=colour, label=stage)
        axes[-1, column].set(title=f"{name}, level", xlabel="time (s)")
    axes[-1, 0].set_ylabel("dB full scale")
    figure.legend(*axes[-1, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def distribution_figure(
    signal: Signal, rate: int, marks: Mapping[str, float], recordings: Source, *, bins: int
) -> Picture:
    """A signal's amplitude histogram and its periodogram, with frequencies marked on it."""
    figure, [[left, right]] = canvas(recordings, 1, 2, height=3.2)
    left.hist(signal, bins, color=BLUE, log=True, histtype="stepfilled")
    left.set(title="Amplitude histogram", xlabel="amplitude", ylabel="samples")
    hertz, power = periodogram(signal, rate)
    right.plot(hertz[1:], 10 * np.log10(np.maximum(power[1:], 1e-20)), c=BLUE, lw=0.4)
    for number, (name, place) in enumerate(marks.items()):
        style = {"c": (RED, "black")[number % 2], "ls": ("-", "--")[number % 2]}
        right.axvline(place, label=name, **style)
    right.set(title="Periodogram", xlabel="frequency (Hz)", ylabel="power (dB/Hz)")
    right.legend(loc="upper right")
    return figure


def feature_figure(X: pd.DataFrame, recordings: Recordings) -> Picture:
    """A box plot of each column of ``X`` by label, without the outliers."""
    figure, [[axes]] = canvas(recordings, height=1.4 + 0.3 * X.shape[1])
    for label, colour in enumerate(LABEL_COLOURS):
        axes.boxplot(
            X[recordings.labels == label].to_numpy(),
            positions=np.arange(X.shape[1]) + 0.36 * label - 0.18,
            widths=0.3,
            orientation="horizontal",
            showfliers=False,
            patch_artist=True,
            boxprops={"facecolor": colour},
            medianprops={"color": "white"},
            label=LABEL_NAMES[label],
        )
    axes.set_yticks(range(X.shape[1]), X.columns)
    axes.invert_yaxis()
    axes.set_xlabel("z-score")
    figure.legend(loc="outside upper center", ncols=2)
    return figure
