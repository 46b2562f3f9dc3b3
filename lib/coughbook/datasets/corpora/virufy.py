"""Virufy: ``clinical/labels.csv`` and ``clinical/{original,segmented}/{pos,neg}/``."""

import re
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from coughbook.datasets.corpus import Corpus, github_release
from coughbook.datasets.folders import audio_files
from coughbook.datasets.manifests import cells
from coughbook.datasets.manifests.reader import read_table
from coughbook.settings import Settings, setting

PATIENT = re.compile(r"(?:pos|neg)-\d{4}-(\d+)-cough")
"""Finds the patient's number in a file name."""

_SYMPTOMS = (
    "cough",
    "fever",
    "shortness of breath",
    "sore throat",
    "body aches",
    "loss of taste",
    "loss of smell",
)


@dataclass(frozen=True, kw_only=True)
class Options(Settings):
    """The options of ``virufy``."""

    segments: bool = setting(True, "Single coughs; false for each patient's whole recording.")


def _patient(name: str) -> str:
    if not (found := PATIENT.match(name)):
        raise ValueError("does not name a patient, as pos-MMDD-NUMBER-cough-... would.")
    return found[1]


def _read(home: Path, options: Options) -> pd.DataFrame:
    table = read_table(home / "labels.csv", ["cough_filename", "corona_test"])
    reported = [text.lower() for text in table["patient_reported_symptoms"]]
    people = pd.DataFrame(
        {
            "whole": table["cough_filename"],
            "subject": table.parse("cough_filename", _patient),
            "label": table.parse("corona_test", CORPUS.labels.get),
            "age": table.parse("age", cells.number),
            "sex": table.parse("gender", cells.sex),
            **{
                f"symptom_{name.replace(' ', '_')}": [name in text for text in reported]
                for name in _SYMPTOMS
            },
            **table.raw(),
        }
    )
    files = pd.DataFrame(
        [
            (path.name, path, found[1] if (found := PATIENT.match(path.name)) else None)
            for path in audio_files(home / ("segmented" if options.segments else "original"))
        ],
        columns=["recording", "path", "subject"],
    ).astype({"subject": "str"})
    listing = files.merge(people, on="subject", how="outer")  # so that neither goes unreported
    return listing.assign(recording=listing["recording"].fillna(listing["whole"]))


CORPUS = Corpus(
    name="virufy",
    title="Virufy",
    citation="Chaudhari et al. (2020). Virufy: global applicability of crowdsourced and clinical "
    "datasets for AI detection of COVID-19 from cough. arXiv:2011.13320.",
    licence="CC BY-NC-SA 4.0; no redistribution; cite the paper",
    labels={"positive": 1, "negative": 0},
    label_source="A PCR test in a hospital.",
    subjects="The patient's number in the file name. Each recording is cut into segments.",
    confounders="There are very few patients, and all of a patient's segments come from one "
    "recording: a split by segment tests on sound that training has all but heard.",
    markers=("labels.csv",),
    read=_read,
    options=Options,
    aliases={"label": ("corona_test",)},
    releases={
        "e42d7e18": github_release(
            "virufy/virufy-data",
            "e42d7e189831e91859424cbd11b84dfa85485c34",
            "clinical",
            "LICENSE",
            size=4 * 10**6,
            contents="4fb5ad9ada6db6f1de1464ce42d2057b7e29ea14c073386f3cb34b10b3416d21",
        )
    },
)
