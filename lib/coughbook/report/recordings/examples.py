"""The two recordings that a chapter follows through its pipeline, and what may be shown of them."""

import io
import os
import re
from base64 import b64encode
from contextlib import suppress
from dataclasses import dataclass
from html import escape

import numpy as np
from scipy.io import wavfile

from coughbook import datasets
from coughbook.audio import Signal, as_signal, decode
from coughbook.chapter import Run
from coughbook.datasets import CORPORA, Recordings
from coughbook.errors import CoughbookError, unknown
from coughbook.files import data_root
from coughbook.report.canvas import LABELS
from coughbook.report.html import Html, Source, say, source_of
from coughbook.report.recordings.waveforms import levels

VARIABLE = "COUGHBOOK_EXAMPLES"
_OPEN = {
    "CC0": "creativecommons.org/publicdomain/zero/1.0",
    "CC BY 4.0": "creativecommons.org/licenses/by/4.0",
}
"""The licences that let anyone publish a figure of one recording, and where each is stated."""
_LENDER = "covid19-cough"
_LONGEST = 20  # seconds in a player


@dataclass(frozen=True, eq=False)
class Examples:
    """A negative and a positive recording. Figures and tables take it as their data.

    Attributes:
        paths: the two files, by label.
        recordings: the dataset that they come from.
        in_place_of: the run's dataset, if the examples had to come from another.
        audible: whether `about` embeds their sound.
    """

    paths: dict[str, str]
    recordings: Recordings
    in_place_of: str
    audible: bool

    @property
    def name(self) -> str:
        """The dataset, with the credit that its licence asks for."""
        if not is_open(self.recordings):
            return self.recordings.name
        corpus = CORPORA[str(self.recordings.corpus)]
        authors = re.match(r"(.*?) \((\d{4})\)", corpus.citation)
        credit = f"{authors[1]} {authors[2]}, " if authors else ""
        return f"{self.recordings.name} ({credit}{corpus.licence})"

    @property
    def is_synthetic(self) -> bool:
        """Whether they are generated."""
        return self.recordings.is_synthetic

    def about(self) -> Html:
        """Where they come from and, if they are audible, a player for each."""
        text = f"They come from {self.recordings.name}."
        if self.in_place_of:
            text = (
                f"They come from {self.recordings.name}, because we have no licence to show single "
                f"recordings of {self.in_place_of}. They only illustrate the steps: every score on "
                f"this page is from {self.in_place_of}."
            )
        if is_open(self.recordings):
            corpus = CORPORA[str(self.recordings.corpus)]
            text += (
                f" Credit: {corpus.citation} Licence: {corpus.licence} ({_OPEN[corpus.licence]}). "
                "The figures show them after our processing."
            )
        page = say(text)
        for label, path in self.paths.items() if self.audible else ():
            signal, rate = decode(path)
            cut = f", its first {_LONGEST} s" * (signal.size > _LONGEST * rate)
            caption = f"The {label} example{cut}."
            page += sound_control(signal[: _LONGEST * rate], rate, caption, self)
        return page


def examples(recordings: Recordings) -> dict[str, str]:
    """The path of a negative and of a positive recording, picked so that noise can be seen.

    Of each label's nine recordings nearest the median length, it has the loudest background.
    """

    def background(path: str) -> float:
        return float(np.quantile(levels(*decode(path)), 0.2))

    found = {}
    for label, name in enumerate(LABELS):
        rows = recordings.table[recordings.labels == label]
        typical = (rows["duration"] - rows["duration"].median()).abs().nsmallest(9).index
        found[name] = max(rows.loc[typical, "path"], key=background)
    return found


def example_coughs(run: Run) -> Examples:
    """`examples` of the run's sample, if they are generated or under CC0 or CC BY.

    Others give way to those of ``covid19-cough``, or else to generated ones. With
    ``COUGHBOOK_EXAMPLES=own`` they are the sample's whatever its licence, and have players.
    """
    source = run.sample
    if not is_public():
        return Examples(examples(source), source, "", audible=True)
    if is_open(source) or source.corpus == "synthetic":
        return Examples(examples(source), source, "", audible=False)
    lent = _lender(run.parameters.data_dir, run.parameters.n_jobs)
    # One sampling rate for both, or the figures would contrast a telephone line with an app.
    rates = lent.table["sample_rate"]
    if shared := set(rates[lent.labels == 0]) & set(rates[lent.labels == 1]):
        lent = lent.subset(rates == max(shared))
    return Examples(examples(lent), lent, source.name, audible=False)


def _lender(data_dir: str, n_jobs: int) -> Recordings:
    """A folder may have the corpus's name and hold something else, or too little."""
    if _LENDER in datasets.present(data_root(data_dir)):
        with suppress(CoughbookError):
            lent = datasets.load(_LENDER, data_dir=data_dir, n_jobs=n_jobs)
            if is_open(lent) and lent.people(0) and lent.people(1):
                return lent
    return datasets.load("synthetic", people=12, recordings=2, n_jobs=n_jobs)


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


def shown_notes(recordings: Recordings) -> list[str]:
    """What was repaired or guessed. A public page names single recordings only if they are open."""
    if not is_public() or is_open(recordings):
        return list(recordings.notes)
    cut = (re.sub(r"(?s): ['\"].*", ". File names are withheld here.", n) for n in recordings.notes)
    return [re.sub(r"""(?<!\w)(['"]).*?\1(?!\w)""", "(a name)", note) for note in cut]


def is_public() -> bool:
    """Whether pages must be fit to publish, as they are unless ``COUGHBOOK_EXAMPLES=own``."""
    wanted = os.environ.get(VARIABLE) or "public"
    if wanted not in ("own", "public"):
        raise unknown(f"value of {VARIABLE}", wanted, ("own", "public"))
    return wanted == "public"


def is_open(recordings: Recordings) -> bool:
    """Whether their licence lets anyone publish their names, or a figure of one."""
    return recordings.corpus in CORPORA and CORPORA[str(recordings.corpus)].licence in _OPEN
