"""The Kaggle trial set: ``cough_trial_extended.csv`` beside ``trial_covid/``."""

import re
from pathlib import Path

import pandas as pd

from coughbook.datasets.corpora.virufy import PATIENT
from coughbook.datasets.corpus import Corpus, github_release
from coughbook.datasets.manifests.reader import read_table
from coughbook.settings import Settings

_TABLE = "cough_trial_extended.csv"
_COSWARA_ID = re.compile(r"cough-(?:heavy|shallow)-(\w+)\.")
_VIDEO_ID = re.compile(r"([\w-]{11})_ ?\d")


def _subject(name: str) -> str | None:
    found = PATIENT.match(name) or _COSWARA_ID.match(name) or _VIDEO_ID.match(name)
    return found[1] if found else None


def _read(home: Path, options: Settings) -> pd.DataFrame:
    table = read_table(home / _TABLE, ["file_properties", "class"])
    return pd.DataFrame(
        {
            "recording": table["file_properties"],
            "path": [home / "trial_covid" / name for name in table["file_properties"]],
            "label": table.parse("class", CORPUS.labels.get),
            "subject": table.parse("file_properties", _subject),
            **table.raw(),
        }
    )


CORPUS = Corpus(
    name="kaggle-trial",
    title="Kaggle trial set",
    citation="The data of a Kaggle notebook on COVID-19 cough classification, as copied in "
    "github.com/oyeeabhishek/CovidCough.",
    licence="None stated: do not redistribute",
    labels={"covid": 1, "not_covid": 0},
    label_source="The positives are recordings from Virufy and Coswara. The negatives are named "
    "like excerpts of online videos, and no test is recorded for them.",
    subjects="From the file name: a Virufy patient, a Coswara participant or a video.",
    confounders="The two labels come from different sources, and the sampling rate alone tells "
    "them apart. Always answering negative is right most of the time.",
    markers=(_TABLE,),
    read=_read,
    draws_on=("virufy", "coswara"),
    releases={
        "ad76c0cb": github_release(
            "oyeeabhishek/CovidCough",
            "ad76c0cbb753dd4c026d349b4ad6c1c3ea2f80f9",
            _TABLE,
            "trial_covid",
            size=250 * 10**6,
            contents="ffac2c7c89544e3757af4055d1007ccc5d9c2a1ad8a7d7a3e2b586dad187a751",
        )
    },
)
