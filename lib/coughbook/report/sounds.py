"""First looks at a sound, and at who made it."""

import io
from base64 import b64encode
from html import escape

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.io import wavfile
from scipy.signal import spectrogram
from sklearn.decomposition import PCA

from coughbook.audio import Signal, as_signal
from coughbook.datasets import Recordings
from coughbook.errors import CoughbookError
from coughbook.report.canvas import (
    BLUE,
    GREY,
    LABEL_COLOURS,
    LABEL_NAMES,
    ORANGE,
    Picture,
    canvas,
    shared_legend,
)
from coughbook.report.html import Html, Source, say, source_of


def player(signal: Signal, rate: int, caption: str, recordings: Recordings) -> Html:
    """A control that plays a generated signal, at a peak of half the full scale."""
    if not (recordings.table["corpus"] == "synthetic").all():
        raise CoughbookError(
            f"player embeds only synthetic audio, and {recordings.name} has other recordings."
        )
    return sound_control(signal, rate, caption, recordings)


def sound_control(signal: Signal, rate: int, caption: str, recordings: Source) -> Html:
    """`player` for any recording. The page then holds its sound."""
    signal, wave = as_signal(signal), io.BytesIO()
    wavfile.write(wave, rate, np.round(2**14 * signal / (np.abs(signal).max() or 1)).astype("i2"))
    source = f"data:audio/wav;base64,{b64encode(wave.getvalue()).decode()}"
    control = f'<audio controls aria-label="{escape(caption)}" src="{source}"></audio>'
    return Html(control) + say(f"{caption} {source_of(recordings)}")


def samples_figure(signal: Signal, rate: int, recordings: Recordings) -> Picture:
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


def spectrogram_figure(
    signal: Signal, rate: int, recordings: Recordings, *, frame_ms: float = 25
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
    log_mel: NDArray[np.float64], mfcc: NDArray[np.float64], step: float, recordings: Recordings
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


def people_figure(X: ArrayLike, recordings: Recordings) -> Picture:
    """The rows of ``X`` on its first two principal components, with each person's joined up."""
    points = PCA(2, svd_solver="full").fit_transform(np.asarray(X))
    figure, [[axes]] = canvas(recordings, height=4.6)
    for rows in recordings.table.groupby("group").indices.values():
        for each in points[rows]:
            ends = np.c_[each, points[rows].mean(axis=0)]
            axes.plot(*ends, c=GREY, lw=0.8, label="same person")
    for label, marker in enumerate("o^"):
        style = {"c": LABEL_COLOURS[label], "ms": 4, "label": LABEL_NAMES[label]}
        axes.plot(*points[recordings.labels == label].T, marker, **style)
    axes.set(xlabel="first principal component", ylabel="second principal component")
    shared_legend(figure)
    return figure
