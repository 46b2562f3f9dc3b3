"""A recording along time, and the parts that it is taken apart into."""

from collections.abc import Mapping

import numpy as np
import seaborn as sns
from scipy.signal import periodogram

from coughbook.audio import Signal
from coughbook.report.canvas import BLUE, GREEN, ORANGE, RED, Picture, canvas, shared_legend
from coughbook.report.html import Source
from coughbook.report.wording import words


def levels(signal: Signal, rate: int) -> Signal:
    """The level in dB of each fiftieth of a second."""
    frame = max(1, rate // 50)
    power = np.mean(signal[: signal.size // frame * frame].reshape(-1, frame) ** 2, axis=1)
    return 10 * np.log10(np.maximum(power, 1e-11))


def samples_figure(signal: Signal, rate: int, recordings: Source) -> Picture:
    """A waveform, and the single samples of the 5 ms after its peak."""
    figure, [[whole, near]] = canvas(recordings, 1, 2, height=3, sharey=True, width_ratios=(2, 1))
    time, peak = np.arange(signal.size) / rate, int(np.abs(signal).argmax())
    part = slice(peak, peak + rate // 200)
    whole.plot(time, signal, c=BLUE, lw=0.5)
    whole.axvline(time[peak], c=ORANGE, lw=1.5, zorder=0)
    whole.set(title="The whole recording", xlabel="time (s)", ylabel="amplitude")
    near.plot(1000 * (time[part] - time[peak]), signal[part], ".-", c=BLUE, lw=0.5, ms=4)
    near.set(title="From the orange line on", xlabel="time (ms)")
    return figure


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
            level = levels(signal, rate)
            axes[-1, column].plot((np.arange(level.size) + 0.5) / 50, level, c=colour, label=stage)
        axes[-1, column].set(title=f"{name}, level", xlabel="time (s)")
    axes[-1, 0].set_ylabel("dB full scale")
    shared_legend(figure)
    return figure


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
            colour = (BLUE, RED)[column % 2] if row else "#333"
            axes[row, column].plot(time, values, c=colour, lw=0.5)
            axes[row, column].tick_params(labelsize=8)
            axes[row, 0].set_ylabel(name.upper() if row else name)
        axes[0, column].set_title(title)
        axes[-1, column].set_xlabel("time (s)")
    figure.align_ylabels()
    return figure


def distribution_figure(
    signal: Signal, rate: int, marks: Mapping[str, float], recordings: Source, *, bins: int
) -> Picture:
    """A signal's amplitude histogram and its periodogram, with frequencies marked on it."""
    figure, [[left, right]] = canvas(recordings, 1, 2, height=3.2)
    sns.histplot(signal, bins=bins, color=BLUE, element="step", ax=left)
    left.set(title="Amplitude histogram", xlabel="amplitude", ylabel="samples", yscale="log")
    hertz, power = periodogram(signal, rate)
    right.plot(hertz[1:], 10 * np.log10(np.maximum(power[1:], 1e-20)), c=BLUE, lw=0.4)
    for number, (name, place) in enumerate(marks.items()):
        style = {"c": (RED, "black")[number % 2], "ls": ("-", "--")[number % 2]}
        right.axvline(place, label=words(name), **style)
    right.set(title="Periodogram", xlabel="frequency (Hz)", ylabel="power (dB/Hz)")
    right.legend(loc="upper right")
    return figure
