"""Coswara: ``combined_data.csv``, ``annotations/`` and ``Extracted_data/DATE/ID/SOUND.wav``."""

import os
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from coughbook.datasets.corpus import Corpus, Item, Release
from coughbook.datasets.folders import audio_files
from coughbook.datasets.manifests import cells
from coughbook.datasets.manifests.reader import Table, read_table
from coughbook.datasets.recordings import SOUNDS
from coughbook.errors import CoughbookError
from coughbook.settings import Settings, setting, split_list

LABELS = {"positive_mild": 1, "positive_moderate": 1, "positive_asymp": 1, "healthy": 0}
SYMPTOMS = {
    "cough": "cough",
    "cold": "cold",
    "fever": "fever",
    "diarrhoea": "diarrhoea",
    "loss_of_smell": "loss_of_smell",
    "muscle_pain": "mp",
    "breathing_difficulties": "bd",
    "fatigue": "ftg",
    "sore_throat": "st",
}
"""Each symptom's column. Test results, CT scores and vaccination are not read."""

UNPACKED = "Extracted_data"


class PackedError(CoughbookError):
    """A clone of the repository whose recordings are all still in their archives."""


@dataclass(frozen=True, kw_only=True)
class SoundOptions(Settings):
    """The option of a corpus with nine sounds per person."""

    sounds: str = setting("all", "The sounds to load.", choices=("all", *SOUNDS), many=True)


@dataclass(frozen=True, kw_only=True)
class Options(SoundOptions):
    """The options of ``coswara``."""

    min_quality: int = setting(
        0, "Least grade given by the corpus's listeners: 1 good, 2 excellent.", low=0, high=2
    )


def nine_sounds(
    home: Path, table: Table, people: Mapping[str, object], symptoms: Mapping[str, str], sounds: str
) -> pd.DataFrame:
    """A row per person and sound, for files named ``ID/SOUND.wav`` anywhere under ``home``."""
    files = {f"{path.parent.name}/{path.stem}": path for path in audio_files(home)}
    ticked = {
        f"symptom_{name}": [value or 0 for value in table.parse(column, cells.flag)]
        for name, column in symptoms.items()
        if column in table.columns
    }
    wanted = SOUNDS if "all" in split_list(sounds) else split_list(sounds)
    rows = pd.DataFrame({**people, **ticked, **table.raw()}).merge(
        pd.DataFrame({"sound": wanted}), how="cross"
    )
    names = rows["subject"].astype("str") + "/" + rows["sound"]
    return rows.assign(recording=names, path=names.map(files))


def packed_days(home: Path) -> dict[str, list[Path]]:
    """The parts of each day's archive in a clone, for the days that are not unpacked."""
    days: dict[str, list[Path]] = {}
    for part in sorted(home.glob("[0-9]*/[0-9]*.tar.gz.a?")):
        days.setdefault(part.parent.name, []).append(part)
    if not days:
        return {}
    unpacked = {name for path in audio_files(home) for name in path.relative_to(home).parts[:-1]}
    return {day: parts for day, parts in days.items() if day not in unpacked}


def _read(home: Path, options: Options) -> pd.DataFrame:
    table = read_table(home / "combined_data.csv", ["id", "covid_status"])
    people = {
        "subject": table["id"],
        "label": table.parse("covid_status", LABELS.get),
        "date": table.parse("record_date", cells.date_reader(table["record_date"])),
        "age": table.parse("a", cells.number),
        "sex": table.parse("g", cells.sex),
    }
    listing = nine_sounds(home, table, people, SYMPTOMS, options.sounds)
    if packed := packed_days(home):
        if not audio_files(home):
            raise PackedError(
                f"The recordings in {home} are still packed. This unpacks them, with no download: "
                f"coughbook data unpack {_quoted(home)}"
            )
        listing.attrs["notes"] = [
            f"The recordings of {len(packed):,} of the days are still packed, and count as "
            "missing. Run coughbook data unpack on the corpus's folder."
        ]
    if options.min_quality:
        grades: dict[str, float | None] = {}
        for sound in listing["sound"].unique():
            heard = read_table(
                home / "annotations" / f"{sound}_labels.csv", ["filename", "quality"]
            )
            grades |= zip(heard["filename"], heard.parse("quality", cells.number), strict=True)
        grade = (listing["subject"] + "_" + listing["sound"]).map(grades)
        listing["filtered"] = ~(grade >= options.min_quality)
    return listing


def _quoted(path: Path) -> str:
    return f'"{path}"' if os.name == "nt" else shlex.quote(str(path))


def _release() -> Release:
    """The tables and each day's archive, from the list of git blob hashes beside this file."""
    groups: dict[str, dict[str, str]] = {}
    for line in Path(__file__).with_suffix(".sha1").read_text(encoding="ascii").splitlines():
        sha1, path = line.split()
        groups.setdefault(path.partition(".gz.")[0], {})[path] = f"git:{sha1}"
    return Release(
        url="https://raw.githubusercontent.com/iiscleap/Coswara-Data/"
        "4942c97e31de7180a93d17f2e7530a9c543cfd50/{}",
        items=tuple(
            Item(parts, into=UNPACKED) if name.endswith(".tar") else Item(parts, archive=False)
            for name, parts in groups.items()
        ),
        size=13 * 10**9,
        room=30 * 10**9,
    )


CORPUS = Corpus(
    name="coswara",
    title="Coswara",
    citation="Sharma et al. (2020). Coswara: a database of breathing, cough, and voice sounds for "
    "COVID-19 diagnosis. arXiv:2005.10548.",
    licence="CC BY 4.0",
    labels=LABELS,
    label_source="Self-reported. Exposed, recovered and otherwise ill people are left out.",
    subjects="The participant's id, with up to nine sounds each.",
    confounders="Healthy people mostly recorded early and positive ones later, so the date alone "
    "nearly gives the label. So do symptoms.",
    markers=("combined_data.csv",),
    read=_read,
    options=Options,
    aliases={"sex": ("g",), "age": ("a",)},
    releases={"4942c97e": _release()},
)
