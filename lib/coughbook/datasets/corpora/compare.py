"""ComParE 2021, cough sub-challenge: ``dist/lab/{train,devel,test}.csv`` and ``dist/wav/``."""

from pathlib import Path

import pandas as pd

from coughbook.datasets.corpus import NO_SUBJECTS, Corpus
from coughbook.datasets.manifests.given_split import part_named, with_split
from coughbook.datasets.manifests.reader import read_table
from coughbook.settings import Settings


def _read(home: Path, options: Settings) -> pd.DataFrame:
    rows, notes = [], []
    for part in ("train", "devel", "test"):
        table = read_table(home / "lab" / f"{part}.csv", ["filename", "label"])
        withheld = part == "test" and len(set(table["label"])) == 1  # one placeholder throughout
        if withheld:
            notes.append("The labels of the test partition are withheld.")
        rows += [
            (name, home / "wav" / name, None if withheld else label, part_named(part))
            for name, label in zip(
                table["filename"], table.parse("label", CORPUS.labels.get), strict=True
            )
        ]
    listing = pd.DataFrame(rows, columns=["recording", "path", "label", "split"])
    listing = with_split(listing, listing.pop("split"))
    listing.attrs["notes"] = notes
    return listing


CORPUS = Corpus(
    name="compare",
    title="ComParE 2021 (cough)",
    citation="Schuller et al. (2021). The INTERSPEECH 2021 Computational Paralinguistics "
    "Challenge: COVID-19 cough, COVID-19 speech, escalation & primates. arXiv:2102.13468.",
    licence="By agreement with the challenge's organisers",
    labels={"positive": 1, "negative": 0},
    label_source="As the organisers give them.",
    subjects=NO_SUBJECTS,
    confounders="The label files give no person, site or symptom, so none can be checked, and a "
    "person with several recordings can lie on both sides of a split.",
    markers=("lab/train.csv",),
    read=_read,
    access="Ask the organisers of the INTERSPEECH 2021 Computational Paralinguistics Challenge "
    "for the COVID-19 cough sub-challenge, and put its dist folder into {folder}.",
)
