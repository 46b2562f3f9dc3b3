"""What is known of each recording besides the cough: who, where, when, and how it was recorded."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import welch

from coughbook.audio import Signal
from coughbook.datasets import Recordings
from coughbook.decoding.readers import codec
from coughbook.evaluation.confounders import MISSING, levels
from coughbook.evaluation.controls import BACKGROUND
from coughbook.features import Extractor, extract_with
from coughbook.parallel import parallel_map

FIELDS = {
    "site": "site",
    "corpus": "corpus",
    "date": "date",
    "sample_rate": "sampling rate",
    "codec": "codec",
    "bandwidth": "bandwidth",
    "duration": "length",
    "level": "level",
    "sound": "kind of sound",
    "age": "age",
    "sex": "sex",
}
"""Each field that is set against the label, and what a page calls it."""

_FORMS = {"bandwidth": "{:,.0f} Hz", "duration": "{:.1f} s", "level": "{:.0f} dB", "age": "{:.0f}"}
_EPOCH = pd.Timestamp("2020-01-01")
_DEPTH = 1e-6  # of the spectrum's peak: 60 dB
_FRAME = 0.025  # seconds
_MOST_NAMED = 3
_TINY = 1e-20


@dataclass(frozen=True)
class Channel(Extractor):
    """Numbers that say more of the recording than of the cough.

    ``bandwidth`` is the highest frequency within 60 dB of the spectrum's peak, and ``level`` the
    RMS in dB of full scale. ``contrast`` is how many dB the frames that the background protocol
    hears lie below as many of the loudest.
    """

    def __call__(self, signal: Signal, rate: int) -> dict[str, float]:
        signal, size = signal - signal.mean(), max(round(_FRAME * rate), 1)
        hertz, power = welch(signal, rate, "blackmanharris", min(2 * size, signal.size))
        frames = signal[: signal.size // size * size].reshape(-1, size)
        energy = np.sort((frames**2).mean(axis=1)) + _TINY
        count = max(round(BACKGROUND.quietest * len(energy)), 1)
        return {
            "bandwidth": hertz[power >= _DEPTH * power.max()].max(),
            "level": 10 * np.log10(energy.mean()),
            "contrast": 10 * np.log10(energy[-count:].mean() / energy[:count].mean()),
        }


def measure(recordings: Recordings, *, n_jobs: int = -1) -> pd.DataFrame:
    """The known `FIELDS` and covariates, as text or as numbers (a date in days), and the rest."""
    table, paths = recordings.table, list(recordings.table.get("file", recordings.table["path"]))
    found = extract_with(Channel(), recordings, n_jobs=n_jobs)
    found["codec"] = parallel_map(codec, paths, n_jobs=n_jobs, label="Reading codecs", batch=64)
    found["date"] = (table["date"] - _EPOCH).dt.days
    found[["duration", "age"]] = table[["duration", "age"]]
    for name in ("site", "corpus", "sample_rate", "sound", "sex"):
        if table[name].notna().any():
            found[name] = levels(recordings, name) + " Hz" * (name == "sample_rate")
    for name in (name for name in recordings.covariates if name not in FIELDS):
        found[name] = table[name] if table[name].dtype.kind == "f" else levels(recordings, name)
    return found.dropna(axis="columns", how="all")


def by_label(values: pd.Series, labels: Any) -> dict[str, str]:
    """Each label's median of a number; of a text, its commonest values, with their shares."""
    sides = {"positive": values[labels == 1], "negative": values[labels == 0]}
    if pd.api.types.is_numeric_dtype(values):
        return {side: _median(own) for side, own in sides.items()}
    return {side: _commonest(own) for side, own in sides.items()}


def _commonest(values: pd.Series) -> str:
    shares = values.value_counts(normalize=True).sort_index()
    shares = shares.sort_values(ascending=False, kind="stable")
    named = [f"{value} ({share:.0%})" for value, share in shares.items()]
    return ", ".join(named[:_MOST_NAMED] + ["others"] * (len(named) > _MOST_NAMED))


def _median(values: pd.Series) -> str:
    if values.isna().all():
        return MISSING
    if values.name == "date":
        text = f"{_EPOCH + pd.Timedelta(days=values.median()):%Y-%m-%d}"
    else:
        text = _FORMS.get(str(values.name), "{:.4g}").format(values.median()).replace("-", "−")
    unknown = f", {values.isna().mean():.0%} {MISSING}" if values.isna().any() else ""
    return f"median {text}{unknown}"
