"""The covid19-cough dataset: ``metadata.json`` beside ``raw/``."""

import json
from pathlib import Path

import pandas as pd

from coughbook.datasets.corpus import NO_SUBJECTS, Corpus, github_release
from coughbook.datasets.manifests.reader import RAW
from coughbook.errors import CoughbookError
from coughbook.settings import Settings


def _read(home: Path, options: Settings) -> pd.DataFrame:
    # `verified` and `asymptomatic` are filled in for positives only: they restate the label.
    try:
        entries = json.loads((home / "metadata.json").read_bytes())
        rows = [
            {
                "recording": entry["filename"],
                "path": home / "raw" / entry["filename"],
                "label": CORPUS.labels.get(str(entry["covid19"]).lower()),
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


CORPUS = Corpus(
    name="covid19-cough",
    title="covid19-cough",
    citation="The covid19-cough project, github.com/covid19-cough/dataset.",
    licence="CC0",
    labels={"true": 1, "false": 0},
    label_source="A PCR test, confirmed by a laboratory for some positives and by their own "
    "word for the rest. Negatives are described as healthy.",
    subjects=NO_SUBJECTS,
    confounders="Most positives came through a call centre at 8 kHz and most negatives through "
    "Telegram at 48 kHz. Duration differs with the label too.",
    markers=("metadata.json",),
    read=_read,
    aliases={"site": ("source",)},
    releases={
        "cf494aec": github_release(
            "covid19-cough/dataset",
            "cf494aec6d4f57f201fb22113ca634171f62440f",
            "metadata.json",
            "raw",
            "LICENSE",
            size=22 * 10**6,
            contents="4dc4522104c2bc8dfd8d268a0d4725013ae8177b55fa49c2ba864151a2478a55",
        )
    },
)
