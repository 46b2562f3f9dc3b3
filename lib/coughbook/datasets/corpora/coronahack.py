"""CoronaHack, an early copy of Coswara: one table, and ``data/{train,test}/DATE/ID/SOUND.wav``."""

from pathlib import Path

import pandas as pd

from coughbook.datasets.corpora import coswara
from coughbook.datasets.corpus import Corpus
from coughbook.datasets.manifests import cells
from coughbook.datasets.manifests.given_split import parts_in, with_split
from coughbook.datasets.manifests.reader import read_table

_TABLE = "Corona-Hack-Respiratory-Sound-Metadata.csv"


def _read(home: Path, options: coswara.SoundOptions) -> pd.DataFrame:
    table = read_table(home / _TABLE, ["user_id", "covid_status"], encoding="latin-1")
    people = {
        "subject": table["user_id"],
        "label": table.parse("covid_status", CORPUS.labels.get),
        "date": table.parse("dates", cells.date_reader(table["dates"])),
        "age": table.parse("age", cells.number),
        "sex": table.parse("gender", cells.sex),
    }
    symptoms = {name: name for name in coswara.SYMPTOMS}
    listing = coswara.nine_sounds(home, table, people, symptoms, options.sounds)
    files = listing["path"].map(lambda path: path.relative_to(home).as_posix(), "ignore")
    return with_split(listing, parts_in(files.fillna("")))


CORPUS = Corpus(
    name="coronahack",
    title="CoronaHack",
    citation="Corona Hack Respiratory Sound Dataset, on Kaggle; the recordings are Coswara's "
    "(Sharma et al. 2020).",
    licence="See its Kaggle page; Coswara is CC BY 4.0",
    labels=coswara.LABELS,
    label_source=coswara.CORPUS.label_source,
    subjects="Coswara's participant id, with up to nine sounds each.",
    confounders="As Coswara, with far fewer positives. It shares its people with Coswara, so one "
    "is no test of a model trained on the other.",
    markers=(_TABLE,),
    read=_read,
    draws_on=("coswara",),
    options=coswara.SoundOptions,
    access="It needs a Kaggle account. Download it from "
    "https://www.kaggle.com/datasets/praveengovi/coronahack-respiratory-sound-dataset and unpack "
    "it into {folder}.",
)
