"""The discrete wavelet transform, and a continuous one for wavelets that ``pywt.cwt`` refuses."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
import pywt
from numpy.typing import ArrayLike, NDArray
from scipy import fft

from coughbook.audio import Signal, as_signal
from coughbook.errors import CoughbookError


def wavelet_bands(y: ArrayLike, *, wavelet: str = "db6", levels: int = 5) -> dict[str, Signal]:
    """The coefficients ``d1`` (the top octave) to ``d5``, and ``a5`` (all that lies below).

    The ends are mirrored, as is the default in PyWavelets and in MATLAB.
    """
    rest, bands = np.array(as_signal(y)), {}
    for level in range(1, levels + 1):
        rest, bands[f"d{level}"] = pywt.dwt(rest, wavelet)
    return bands | {f"a{levels}": rest}


def continuous_transform(
    y: ArrayLike, scales: Sequence[float], *, wavelet: str = "db6"
) -> Iterator[NDArray[np.float32]]:
    """For each scale s, the row ∫ y(t) ψ((t − b) / s) dt / √s at every sample b.

    ψ is centred on its energy, ``y`` is constant between samples, and it is zero outside.
    """
    signal = as_signal(y).astype(np.float32)
    reach = int(max(scales) * pywt.Wavelet(wavelet).dec_len)
    size = fft.next_fast_len(-(-(signal.size + reach) // 4096) * 4096, real=True)
    spectrum = fft.rfft(signal, size)
    for response in _responses(wavelet, tuple(scales), size):
        yield fft.irfft(spectrum * response, size)[: signal.size]


@lru_cache(maxsize=1)
def _responses(wavelet: str, scales: tuple[float, ...], size: int) -> list[NDArray[np.complex64]]:
    _, psi, time = pywt.Wavelet(wavelet).wavefun(level=12)
    integral = np.cumsum(psi) * (time[1] - time[0])
    centre = np.average(time, weights=psi**2)
    responses = []
    for scale in scales:
        lags = np.arange(int(-centre * scale) - 1, int((time[-1] - centre) * scale) + 2)
        edges = centre + (np.append(lags, lags[-1] + 1) - 0.5) / scale
        kernel = np.zeros(size, dtype=np.float32)
        kernel[-lags] = np.sqrt(scale) * np.diff(np.interp(edges, time, integral))
        responses.append(fft.rfft(kernel))
    return responses


def scalogram(
    y: ArrayLike, scales: Sequence[float], *, wavelet: str = "db6", columns: int = 224
) -> NDArray[np.float32]:
    """The mean magnitude of the wavelet transform in equal spans of time, scaled to [0, 1].

    Its shape is (scales, columns). A signal of zeros gives zeros.
    """
    length = as_signal(y).size
    if length < columns:
        raise CoughbookError(f"A scalogram of {columns} columns needs as many samples: {length}.")
    edges = np.arange(columns + 1) * length // columns
    rows = continuous_transform(y, scales, wavelet=wavelet)
    image = np.array([np.add.reduceat(np.abs(row), edges[:-1]) for row in rows]) / np.diff(edges)
    return (image / (image.max() or 1)).astype(np.float32)


def scale_hertz(scales: Sequence[float], rate: int, *, wavelet: str = "db6") -> Signal:
    """The frequency at which the wavelet oscillates at each scale."""
    return pywt.central_frequency(wavelet) * rate / np.asarray(scales, dtype=float)
