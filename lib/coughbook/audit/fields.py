"""What is known of each recording besides the cough: who, where, when, and how it was recorded."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.signal import welch

from coughbook.audio import Signal
from coughbook.datasets import Recordings
from coughbook.decoding.readers import codec
from coughbook.evaluation.confounders import MISSING, levels
from coughbook.features import Extractor, extract_with
from coughbook.features.background import contrast, without_silence
from coughbook.parallel import parallel_map
from coughbook.privacy import FEWEST_SHOWN

COUNT = "recordings_per_person"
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
    COUNT: "number of recordings per person",
}
"""Each field that is set against the label, and what a page calls it."""

_FORMS = {"bandwidth": "{:,.0f} Hz", "duration": "{:.1f} s", "level": "{:.0f} dB", "age": "{:.0f}"}
_EPOCH = pd.Timestamp("2020-01-01")
_DEPTH = 1e-6  # of the spectrum's peak: 60 dB
_FRAME = 0.025  # seconds
_MOST_NAMED = 3
_TOO_FEW = f"no value that {FEWEST_SHOWN} people share"
_TINY = 1e-20


@dataclass(frozen=True)
class Channel(Extractor):
    """Numbers that say more of the recording than of the cough.

    ``bandwidth`` is the highest frequency within 60 dB of the spectrum's peak, and ``level`` the
    RMS in dB of full scale. ``contrast`` is how many dB the quietest fifth lies below the loudest,
    without digital silence.
    """

    def __call__(self, signal: Signal, rate: int) -> dict[str, float]:
        signal, size = signal - signal.mean(), max(round(_FRAME * rate), 1)
        hertz, power = welch(signal, rate, "blackmanharris", min(2 * size, signal.size))
        frames = signal[: signal.size // size * size].reshape(-1, size)
        return {
            "bandwidth": hertz[power >= _DEPTH * power.max()].max(),
            "level": 10 * np.log10((frames**2).mean() + _TINY),
            "contrast": contrast(without_silence(signal, rate), rate),
        }


def codecs(recordings: Recordings, n_jobs: int) -> list[str]:
    """The codec of each recording's file."""
    paths = list(recordings.table.get("file", recordings.table["path"]))
    return parallel_map(codec, paths, n_jobs=n_jobs, label="Reading codecs", batch=64)


def measure(recordings: Recordings, *, n_jobs: int = -1) -> pd.DataFrame:
    """The known `FIELDS` and covariates, as text or as numbers (a date in days), and the rest."""
    table = recordings.table
    found = extract_with(Channel(), recordings, n_jobs=n_jobs)
    found["codec"] = codecs(recordings, n_jobs)
    if recordings.has_ids:
        found[COUNT] = recordings.recordings_per_person
    found["date"] = (table["date"] - _EPOCH).dt.days
    found[["duration", "age"]] = table[["duration", "age"]]
    for name in ("site", "corpus", "sample_rate", "sound", "sex"):
        if table[name].notna().any():
            found[name] = levels(recordings, name) + " Hz" * (name == "sample_rate")
    for name in (name for name in recordings.covariates if name not in FIELDS):
        found[name] = table[name] if table[name].dtype.kind == "f" else levels(recordings, name)
    return found.dropna(axis="columns", how="all")


def by_label(values: pd.Series, recordings: Recordings) -> dict[str, str]:
    """Each label's mean of a number; of a text, its commonest values, with their shares.

    Nothing rests on under `FEWEST_SHOWN` people. A median would be one person's own value.
    """
    describe = _mean if pd.api.types.is_numeric_dtype(values) else _commonest
    persons, is_positive = recordings.persons, recordings.labels == 1
    sides = {"positive": is_positive, "negative": ~is_positive}
    return {side: describe(values[rows], persons[rows]) for side, rows in sides.items()}


def _commonest(values: pd.Series, persons: pd.Series) -> str:
    shares = values.value_counts(normalize=True).sort_index()
    common = shares[persons.groupby(values).nunique() >= FEWEST_SHOWN]
    common = common.sort_values(ascending=False, kind="stable")[:_MOST_NAMED]
    if common.empty:
        return _TOO_FEW
    named = [f"{value} ({share:.0%})" for value, share in common.items()]
    return ", ".join(named + ["others"] * (len(named) < len(shares)))


def _mean(values: pd.Series, persons: pd.Series) -> str:
    own = values.groupby(persons).mean()
    if own.count() < FEWEST_SHOWN:
        return _TOO_FEW if own.count() else MISSING
    if values.name == "date":
        text = f"{_EPOCH + pd.Timedelta(days=own.mean()):%Y-%m-%d}"
    else:
        text = _FORMS.get(str(values.name), "{:.3g}").format(own.mean()).replace("-", "−")
    unknown = f", {own.isna().mean():.0%} {MISSING}" if own.isna().any() else ""
    return f"mean {text}{unknown}"
