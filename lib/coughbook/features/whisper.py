"""The encoder of Whisper (Radford et al. 2022) in NumPy, as a fixed description of a sound."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from safetensors import safe_open
from scipy.special import ndtr, softmax

from coughbook.audio import Signal, resample
from coughbook.backend import librosa
from coughbook.features.background import with_room
from coughbook.features.extraction import Extractor
from coughbook.features.weights import Weights

RATE, SECONDS = 16_000, 15
_WINDOW, _HOP, _BANDS, _HEAD = 400, 160, 80, 64
_PREFIX = "model.encoder."


def heard(signal: Signal, rate: int, quietest: float = 1.0) -> Signal:
    """The first `SECONDS` at `RATE`, or the share ``quietest`` of their 50 ms frames, joined."""
    if quietest < 1:
        signal = with_room(signal, rate)
    signal, size = resample(signal, rate, RATE)[: SECONDS * RATE], RATE // 20
    if quietest == 1:
        return signal
    frames = signal[: signal.size // size * size].reshape(-1, size)
    order = np.argsort(frames.var(axis=1), kind="stable")
    return frames[np.sort(order[: math.ceil(quietest * len(frames))])].ravel()


def log_mel(signal: Signal) -> Any:
    """Whisper's input, as (frames of 10 ms, 80 bands). It is not padded to 30 s."""
    sizes = {"sr": RATE, "n_fft": _WINDOW, "hop_length": _HOP, "n_mels": _BANDS}
    power = librosa().feature.melspectrogram(y=signal, pad_mode="reflect", **sizes)
    return (librosa().power_to_db(power[:, :-1]).T / 40 + 1).astype(np.float32)


def encode(frames: Any, weights: Mapping[str, Any]) -> Any:
    """The last layer's output for `log_mel` frames, with a row for every second frame."""

    def linear(x: Any, name: str) -> Any:
        matrix = weights[f"{name}.weight"]
        return x @ matrix.reshape(len(matrix), -1).T + weights.get(f"{name}.bias", 0)

    def norm(x: Any, name: str) -> Any:
        z = (x - x.mean(axis=1, keepdims=True)) / np.sqrt(x.var(axis=1, keepdims=True) + 1e-5)
        return z * weights[f"{name}.weight"] + weights[f"{name}.bias"]

    def gelu(x: Any) -> Any:
        return x * ndtr(x)

    x = frames
    for name, stride in (("conv1", 1), ("conv2", 2)):
        windows = np.lib.stride_tricks.sliding_window_view(np.pad(x, ((1, 1), (0, 0))), 3, axis=0)
        x = gelu(linear(windows[::stride].reshape(-1, 3 * x.shape[1]), name))
    x = x + weights["embed_positions.weight"][: len(x)]
    for layer in (f"layers.{n}" for n in range(sum(".fc1.weight" in key for key in weights))):
        z = norm(x, f"{layer}.self_attn_layer_norm")
        q, k, v = (
            linear(z, f"{layer}.self_attn.{part}_proj").reshape(len(x), -1, _HEAD).swapaxes(0, 1)
            for part in "qkv"
        )
        mixed = softmax(q @ k.mT * _HEAD**-0.5, axis=2) @ v
        x = x + linear(mixed.swapaxes(0, 1).reshape(x.shape), f"{layer}.self_attn.out_proj")
        z = norm(x, f"{layer}.final_layer_norm")
        x = x + linear(gelu(linear(z, f"{layer}.fc1")), f"{layer}.fc2")
    return norm(x, "layer_norm")


@lru_cache(maxsize=1)
def _encoder_in(path: Path, digest: str) -> dict[str, Any]:
    with safe_open(path, "numpy") as file:
        names = [name for name in list(file.keys()) if name.startswith(_PREFIX)]
        return {name.removeprefix(_PREFIX): file.get_tensor(name) for name in names}


@dataclass(frozen=True)
class Embedding(Extractor):
    """The mean over time of the encoder's output for what is `heard`."""

    libraries: ClassVar[tuple[str, ...]] = ("librosa",)

    weights: Weights
    quietest: float = 1.0

    def __call__(self, signal: Signal, rate: int) -> dict[str, float]:
        frames = log_mel(heard(signal, rate, self.quietest))
        mean = encode(frames, _encoder_in(self.weights.path, self.weights.digest)).mean(axis=0)
        return {f"whisper{number}": value for number, value in enumerate(mean)}
