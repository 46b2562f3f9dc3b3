"""The reader of each corpus whose layout is not Coswara's."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from coughbook.datasets.corpus import FACTS, LABELS
from coughbook.datasets.folders import audio_files
from coughbook.datasets.manifests import cells
from coughbook.datasets.manifests.given_split import part_named, with_split
from coughbook.datasets.manifests.reader import RAW, Table, read_table
from coughbook.errors import CoughbookError
from coughbook.settings import Settings, setting

_COUGHVID_TABLE, _SIDECARS = FACTS["coughvid"]["markers"]
_COUGHVID_SYMPTOMS = ("respiratory_condition", "fever_muscle_pain")
_SITTING = pd.Timedelta(minutes=10)  # v1 has 1,174 shorter gaps, and 51 in the next fifty minutes
_VIRUFY_SYMPTOMS = (
    "cough",
    "fever",
    "shortness of breath",
    "sore throat",
    "body aches",
    "loss of taste",
    "loss of smell",
)
_PATIENT = re.compile(r"(?:pos|neg)-\d{4}-(\d+)-cough")  # Virufy's number, in a file name
_COSWARA_ID = re.compile(r"cough-(?:heavy|shallow)-(\w+)\.")
_VIDEO_ID = re.compile(r"([\w-]{11})_ ?\d")


@dataclass(frozen=True, kw_only=True)
class CoughvidOptions(Settings):
    """The options of ``coughvid``."""

    cough_detected: float = setting(
        0.0, "Least score of the corpus's cough detector; 0.8 is usual.", low=0, high=1
    )
    expert_positives: bool = setting(False, "An expert's diagnosis of COVID-19 is positive too.")


def coughvid(home: Path, options: CoughvidOptions) -> pd.DataFrame:
    """``UUID.webm``, ``.ogg`` or ``.wav`` beside ``UUID.json`` and a table of them all."""
    # Experts' diagnoses and v3's status_SSL, a model's guess, are no metadata: they restate labels.
    compiled = home / _COUGHVID_TABLE
    table = read_table(compiled, ["uuid", "status"]) if compiled.exists() else _sidecars(home)
    files = {path.stem: path for path in audio_files(home)}
    detected = table.parse("cough_detected", cells.number)
    labels = table.parse("status", LABELS["coughvid"].get)
    if options.expert_positives:
        experts = [cell for name, cell in table.columns.items() if name.startswith("diagnosis_")]
        if not experts:
            raise CoughbookError(f"expert_positives needs the diagnoses in {compiled}.")
        labels = [
            1 if "COVID-19" in said else own for own, *said in zip(labels, *experts, strict=True)
        ]
    listing = pd.DataFrame(
        {
            "recording": table["uuid"],
            "sitting": sittings(table),
            "path": table.parse("uuid", files.get),
            "label": labels,
            "filtered": [(score or 0) < options.cough_detected for score in detected],
            "date": table.parse("datetime", cells.date_reader()),
            "age": table.parse("age", cells.number),
            "sex": table.parse("gender", cells.sex),
            **{f"symptom_{name}": table.parse(name, cells.flag) for name in _COUGHVID_SYMPTOMS},
            **table.raw(),
        }
    )
    if shared := listing["sitting"].dropna().duplicated(keep=False).sum():
        listing.attrs["notes"] = [
            f"{shared:,} listed recordings share a sitting: the same place, age and sex within ten "
            "minutes. Each sitting stays on one side of every split. This finds only some of the "
            "people who recorded twice."
        ]
    return listing


def sittings(table: Table) -> pd.Series:
    """For each row of COUGHVID, the first row of its sitting.

    That is a run of rows with the same place, age and sex, each soon after the one before.
    """
    rows = pd.DataFrame({n: table.parse(n, cells.number) for n in ("latitude", "longitude", "age")})
    rows["sex"] = table.parse("gender", cells.sex)
    times = pd.to_datetime(table["datetime"], utc=True, format="mixed", errors="coerce")
    rows = rows.assign(time=times, uuid=table["uuid"]).dropna()
    who = ["latitude", "longitude", "age", "sex"]
    rows = rows.sort_values([*who, "time"])
    goes_on = rows.groupby(who)["time"].diff() <= _SITTING
    return rows["uuid"].mask(goes_on).ffill().reindex(range(len(table.rows)))


def _sidecars(home: Path) -> Table:
    entries = []
    for path in sorted(home.glob(_SIDECARS)):
        try:
            entries.append(json.loads(path.read_bytes()) | {"uuid": path.stem})
        except (OSError, ValueError, TypeError) as error:
            raise CoughbookError(f"{path} is not a JSON record: {error}.") from error
    text = pd.DataFrame(entries, dtype=object).fillna("").map(str)
    return Table(home / _SIDECARS, text.to_dict("list"), list(text.index + 1))


@dataclass(frozen=True, kw_only=True)
class VirufyOptions(Settings):
    """The options of ``virufy``."""

    segments: bool = setting(True, "Single coughs; false for each patient's whole recording.")


def _patient(name: str) -> str:
    if not (found := _PATIENT.match(name)):
        raise ValueError("does not name a patient, as pos-MMDD-NUMBER-cough-... would.")
    return found[1]


def virufy(home: Path, options: VirufyOptions) -> pd.DataFrame:
    """``clinical/labels.csv`` and ``clinical/{original,segmented}/{pos,neg}/``."""
    table = read_table(home / "labels.csv", ["cough_filename", "corona_test"])
    reported = [text.lower() for text in table["patient_reported_symptoms"]]
    people = pd.DataFrame(
        {
            "whole": table["cough_filename"],
            "subject": table.parse("cough_filename", _patient),
            "label": table.parse("corona_test", LABELS["virufy"].get),
            "age": table.parse("age", cells.number),
            "sex": table.parse("gender", cells.sex),
            **{
                f"symptom_{name.replace(' ', '_')}": [name in text for text in reported]
                for name in _VIRUFY_SYMPTOMS
            },
            **table.raw(),
        }
    )
    files = pd.DataFrame(
        [
            (path.name, path, found[1] if (found := _PATIENT.match(path.name)) else None)
            for path in audio_files(home / ("segmented" if options.segments else "original"))
        ],
        columns=["recording", "path", "subject"],
    ).astype({"subject": "str"})
    listing = files.merge(people, on="subject", how="outer")  # so that neither goes unreported
    return listing.assign(recording=listing["recording"].fillna(listing["whole"]))


def _trial_subject(name: str) -> str | None:
    found = _PATIENT.match(name) or _COSWARA_ID.match(name) or _VIDEO_ID.match(name)
    return found[1] if found else None


def kaggle_trial(home: Path, options: Settings) -> pd.DataFrame:
    """``cough_trial_extended.csv`` beside ``trial_covid/``."""
    table = read_table(home / "cough_trial_extended.csv", ["file_properties", "class"])
    return pd.DataFrame(
        {
            "recording": table["file_properties"],
            "path": [home / "trial_covid" / name for name in table["file_properties"]],
            "label": table.parse("class", LABELS["kaggle-trial"].get),
            "subject": table.parse("file_properties", _trial_subject),
            **table.raw(),
        }
    )


def compare(home: Path, options: Settings) -> pd.DataFrame:
    """``dist/lab/{train,devel,test}.csv`` and ``dist/wav/``."""
    rows, notes = [], []
    for part in ("train", "devel", "test"):
        table = read_table(home / "lab" / f"{part}.csv", ["filename", "label"])
        withheld = part == "test" and len(set(table["label"])) == 1  # one placeholder throughout
        if withheld:
            notes.append("The labels of the test partition are withheld.")
        rows += [
            (name, home / "wav" / name, None if withheld else label, part_named(part))
            for name, label in zip(
                table["filename"], table.parse("label", LABELS["compare"].get), strict=True
            )
        ]
    listing = pd.DataFrame(rows, columns=["recording", "path", "label", "split"])
    listing = with_split(listing, listing.pop("split"))
    listing.attrs["notes"] = notes
    return listing


def covid19_cough(home: Path, options: Settings) -> pd.DataFrame:
    """``metadata.json`` beside ``raw/``."""
    # `verified` and `asymptomatic` are filled in for positives only: they restate the label.
    try:
        entries = json.loads((home / "metadata.json").read_bytes())
        rows = [
            {
                "recording": entry["filename"],
                "path": home / "raw" / entry["filename"],
                "label": LABELS["covid19-cough"].get(str(entry["covid19"]).lower()),
                "site": entry["source"],
                **{RAW + name: value for name, value in entry.items()},
            }
            for entry in entries
        ]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise CoughbookError(
            f"{home / 'metadata.json'} is not a list of records with filename, covid19 and "
            f"source ({type(error).__name__}: {error})."
        ) from error
    return pd.DataFrame(rows)
