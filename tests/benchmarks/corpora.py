"""An estimate of each chapter's full headline on the two large corpora, from measured parts.

Files to check, recordings to extract and fits are each counted, and priced on real recordings. A
fit is timed at two sizes and extended by a power law, with an exponent of at least 1 upward.
"""

import os
import sys
import tempfile
from unittest.mock import patch

import numpy as np

import coughbook
from coughbook import audio, papers
from coughbook.datasets import present
from coughbook.evaluation.fitting import fit_whole
from coughbook.files import data_root
from tests.benchmarks import timed
from tests.helpers import cohort

CORES, SIZES = 2, (150, 600)
CORPORA = {  # positives, negatives, files and coughs of each person, and the excerpt to time
    "coughvid": (1315, 15_476, 1, ["cough"], "coughvid"),
    "coswara": (681, 1433, 9, ["cough-heavy", "cough-shallow"], "coswara-cough-heavy"),
}


def stand_in(corpus):
    """The corpus's labelled coughs, with no audio behind them."""
    positive, negative, _, sounds, _ = CORPORA[corpus]
    labels = np.repeat([1, 0], np.multiply([positive, negative], len(sounds)))
    people = positive + negative
    return cohort(people, len(sounds), label=labels, sound=sounds * people, corpus=corpus)


def checking(name, root):
    """A dataset, and the seconds to check one of its files."""
    with tempfile.TemporaryDirectory() as cache, patch.dict(os.environ, COUGHBOOK_CACHE=cache):
        recordings, seconds = timed(lambda: coughbook.load(name, data_dir=root, n_jobs=1))
    return recordings, seconds / len(recordings)


def extracting(paper, recordings):
    def one(path):
        return paper.extractor()(*audio.decode(path))

    paths = recordings.table["path"][:: len(recordings) // 12]
    one(paths.iloc[0])  # imports and compiles
    return np.mean([timed(one, path)[1] for path in paths])


def fitting(paper, recordings, sizes):
    """The seconds of one fit, as a function of its rows."""
    samples = [recordings.thinned(size, seed=0) for size in (40, *sizes)]
    cases = [(paper.headline(), paper.extract(sample), sample) for sample in samples]
    cases[0] = (papers.get(paper.name).headline(), *cases[0][1:])  # imports and compiles
    _, small, large = (timed(fit_whole, *case)[1] for case in cases)
    few, many = map(len, samples[1:])
    print(f"{paper.name}: one fit {small:.1f} s on {few} rows, {large:.1f} s on {many}")
    power = np.log(large / small) / np.log(many / few)
    return lambda rows: large * (rows / many) ** (max(power, 1) if rows > many else power)


def main(root):
    if not {"covid19-cough", *(each[-1] for each in CORPORA.values())} <= set(
        present(data_root(root))
    ):
        print("Not run: it needs covid19-cough, coughvid and coswara-cough-heavy.")
        return
    excerpts = {corpus: checking(each[-1], root) for corpus, each in CORPORA.items()}
    training = coughbook.load("covid19-cough", data_dir=root)
    for chapter in papers.CHAPTERS:
        paper = papers.get(chapter, profile="full", experiments="headline")
        samples = {corpus: paper.sample(stand_in(corpus)) for corpus in CORPORA}
        most = max(map(len, samples.values()))
        fit = fitting(paper, training, SIZES if most > SIZES[1] else (most // 2, most))
        for corpus, sample in samples.items():
            (excerpt, check), (positive, negative, files, *_) = excerpts[corpus], CORPORA[corpus]
            each, groups = extracting(paper, excerpt), sample.table["group"].to_numpy()
            rows = [
                len(train)
                for protocol in map(paper.protocols().get, ("published", "strict", "shuffled"))
                for train, _ in protocol.split.divide(sample.labels, groups, 0) * protocol.repeats
            ]
            parts = (positive + negative) * files * check, len(sample) * each, sum(map(fit, rows))
            minutes = np.divide(parts, 60 * CORES)
            print(
                f"  {corpus}: {len(sample):,} recordings at {each:.3f} s, {len(rows)} fits. "
                f"Minutes to check, extract and fit: {minutes.round(1)}; {minutes.sum():.0f} in all"
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
