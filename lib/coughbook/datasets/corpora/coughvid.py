"""COUGHVID: ``UUID.webm``, ``.ogg`` or ``.wav`` beside ``UUID.json`` and a table of them all."""

import json
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from coughbook.datasets.corpus import NO_SUBJECTS, Corpus, Item, Release
from coughbook.datasets.folders import audio_files
from coughbook.datasets.manifests import cells
from coughbook.datasets.manifests.reader import Table, read_table
from coughbook.errors import CoughbookError
from coughbook.settings import Settings, setting

_TABLE = "metadata_compiled.csv"
_SIDECARS = "????????-????-????-????-????????????.json"
_SYMPTOMS = ("respiratory_condition", "fever_muscle_pain")


@dataclass(frozen=True, kw_only=True)
class Options(Settings):
    """The options of ``coughvid``."""

    cough_detected: float = setting(
        0.0, "Least score of the corpus's cough detector; 0.8 is usual.", low=0, high=1
    )
    expert_positives: bool = setting(False, "An expert's diagnosis of COVID-19 is positive too.")


def _read(home: Path, options: Options) -> pd.DataFrame:
    # Experts' diagnoses and v3's status_SSL, a model's guess, are no metadata: they restate labels.
    has_table = (home / _TABLE).exists()
    table = read_table(home / _TABLE, ["uuid", "status"]) if has_table else _sidecars(home)
    files = {path.stem: path for path in audio_files(home)}
    detected = table.parse("cough_detected", cells.number)
    labels = table.parse("status", CORPUS.labels.get)
    if options.expert_positives:
        experts = [cell for name, cell in table.columns.items() if name.startswith("diagnosis_")]
        if not experts:
            raise CoughbookError(f"expert_positives needs the diagnoses in {home / _TABLE}.")
        labels = [
            1 if "COVID-19" in said else own for own, *said in zip(labels, *experts, strict=True)
        ]
    return pd.DataFrame(
        {
            "recording": table["uuid"],
            "path": table.parse("uuid", files.get),
            "label": labels,
            "filtered": [(score or 0) < options.cough_detected for score in detected],
            "date": table.parse("datetime", cells.date_reader()),
            "age": table.parse("age", cells.number),
            "sex": table.parse("gender", cells.sex),
            **{f"symptom_{name}": table.parse(name, cells.flag) for name in _SYMPTOMS},
            **table.raw(),
        }
    )


def _sidecars(home: Path) -> Table:
    entries = []
    for path in sorted(home.glob(_SIDECARS)):
        try:
            entries.append(json.loads(path.read_bytes()) | {"uuid": path.stem})
        except (OSError, ValueError, TypeError) as error:
            raise CoughbookError(f"{path} is not a JSON record: {error}.") from error
    text = pd.DataFrame(entries, dtype=object).fillna("").map(str)
    return Table(home / _SIDECARS, text.to_dict("list"), list(text.index + 1))


def _zenodo(record: int, file: str, size: int, md5: str) -> Release:
    url = f"https://zenodo.org/records/{record}/files/{{}}?download=1"
    return Release(url=url, items=(Item({file: f"md5:{md5}"}),), size=size, room=size * 5 // 2)


CORPUS = Corpus(
    name="coughvid",
    title="COUGHVID",
    citation="Orlandic, Teijeiro and Atienza (2021). The COUGHVID crowdsourcing dataset. "
    "Scientific Data 8, 156.",
    licence="CC BY 4.0",
    labels={"COVID-19": 1, "healthy": 0},
    label_source="Self-reported. Symptomatic people without a diagnosis are left out.",
    subjects=NO_SUBJECTS,
    confounders="Symptoms, age and sex say something about the label without any sound.",
    markers=(_TABLE, _SIDECARS),
    read=_read,
    options=Options,
    releases={
        "v3": _zenodo(
            7024894, "public_dataset_v3.zip", 2_297_542_075, "7c6cdf184748a2600538c331ba0ba718"
        ),
        "v1": _zenodo(
            4048312, "public_dataset.zip", 951_442_487, "5c30a8b00c8bb7783a2c15a48cb8ea9e"
        ),
    },
)
