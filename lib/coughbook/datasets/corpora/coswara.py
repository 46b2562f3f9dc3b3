"""Reading Coswara, and CoronaHack, which is an early copy of it."""

import os
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from coughbook.datasets.corpus import LABELS
from coughbook.datasets.folders import audio_files
from coughbook.datasets.manifests import cells
from coughbook.datasets.manifests.given_split import parts_in, with_split
from coughbook.datasets.manifests.reader import Table, read_table
from coughbook.datasets.recordings import SOUNDS
from coughbook.errors import CoughbookError
from coughbook.settings import Settings, setting, split_list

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


def read(home: Path, options: Options) -> pd.DataFrame:
    """``combined_data.csv``, ``annotations/`` and ``Extracted_data/DATE/ID/SOUND.wav``."""
    table = read_table(home / "combined_data.csv", ["id", "covid_status"])
    people = {
        "subject": table["id"],
        "label": table.parse("covid_status", LABELS["coswara"].get),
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


def read_coronahack(home: Path, options: SoundOptions) -> pd.DataFrame:
    """One table, and ``data/{train,test}/DATE/ID/SOUND.wav``."""
    file = home / "Corona-Hack-Respiratory-Sound-Metadata.csv"
    table = read_table(file, ["user_id", "covid_status"], encoding="latin-1")
    people = {
        "subject": table["user_id"],
        "label": table.parse("covid_status", LABELS["coronahack"].get),
        "date": table.parse("dates", cells.date_reader(table["dates"])),
        "age": table.parse("age", cells.number),
        "sex": table.parse("gender", cells.sex),
    }
    symptoms = {name: name for name in SYMPTOMS}
    listing = nine_sounds(home, table, people, symptoms, options.sounds)
    files = listing["path"].map(lambda path: path.relative_to(home).as_posix(), "ignore")
    return with_split(listing, parts_in(files.fillna("")))
