"""From a sound file to the rows that a model's steps take, as in training."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from coughbook import audio, papers
from coughbook.errors import CoughbookError
from coughbook.features import Extractor

_REFERENCE_RATE = 50_000  # no chapter's own, so each resamples


@dataclass(frozen=True)
class Preparation:
    """A chapter's features, with the settings that they had in training.

    Attributes:
        settings: those of the chapter's parameters that its extractor has.
        segment: whether a recording is first cut into single coughs.
        inputs: the shape of each feature, in the order in which they lie in a row.
    """

    chapter: str
    settings: dict[str, Any]
    segment: bool
    inputs: dict[str, tuple[int, ...]]

    @cached_property
    def extractor(self) -> Extractor:
        """The chapter's extractor."""
        return papers.get(self.chapter, **self.settings).extractor()

    def rows_of(self, signal: audio.Signal, rate: int) -> Any:
        """A row for the recording, or for each of its coughs. It leaves nothing in the cache."""
        parts = [signal]
        if self.segment:  # in training, a single cough passes through a file of 32-bit floats
            parts = [
                signal[at].astype(np.float32).astype(float) for at in audio.bursts(signal, rate)
            ]
        return self.flat(self.extractor(part, rate) for part in parts)

    def flat(self, features: Iterable[Mapping[str, Any]]) -> Any:
        """Each set of named features as one row, with their values end to end."""
        return np.array([np.concatenate(self._values(found)) for found in features])

    def fingerprint(self) -> Any:
        """The mean size of each feature of a fixed sound. It changes if the features do."""
        found = self.extractor(_reference(), _REFERENCE_RATE)
        return np.array([np.abs(values).mean() for values in self._values(found)])

    def _values(self, found: Mapping[str, Any]) -> list[Any]:
        for name, shape in self.inputs.items():
            if name not in found or np.shape(found[name]) != shape:
                raise CoughbookError(
                    f"A model needs the feature {name!r} with the shape {shape} from every "
                    f"recording, and {self.chapter} does not give that."
                )
        return [np.asarray(found[name], dtype=float).ravel() for name in self.inputs]


def _reference() -> audio.Signal:
    """A burst of tones and noise, made without a random generator. It must never change."""
    n = np.arange(_REFERENCE_RATE * 2 // 5, dtype=np.int64)
    t, noise = n / _REFERENCE_RATE, (n * n % 65_521 * n + 7919 * n) % 65_521 / 65_521 - 0.5
    tones = np.sin(2 * np.pi * (310 + 90 * t) * t) + 0.5 * np.sin(2 * np.pi * 1270 * t)
    return 0.3 * np.exp(-(((t - 0.17) / 0.06) ** 2)) * (tones + noise + 0.2) + 0.01 * noise
