"""Counting a release from its metadata, and the counts that come with the package."""

import pytest

from coughbook.datasets import CORPORA
from coughbook.datasets.corpora.counts import UNITS, Size, known_releases


def count_release(name, folder, options):
    """From the metadata, in which Coswara has a row per person and COUGHVID per recording."""
    corpus = CORPORA[name]
    unit = "people" if name == "coswara" else "recordings"
    rows = corpus.read(corpus.homes(folder)[0], corpus.options(**options))
    ids = rows["subject" if unit == "people" else "recording"]
    return {unit: Size(ids.nunique(), *(ids[rows["label"] == k].nunique() for k in (1, 0)))}


@pytest.mark.parametrize(
    ("name", "release", "options"),
    [
        ("coughvid", "v1", {}),
        ("coughvid", "v1 with experts", {"expert_positives": True}),
        ("coswara", "4942c97e", {"sounds": "cough-heavy"}),
    ],
)
def test_the_stored_counts_are_those_of_the_real_metadata(real_data, name, release, options):
    (stored,) = (
        each for each in known_releases() if (each.corpus, each.release) == (name, release)
    )
    assert stored.counted
    assert stored.sizes == count_release(name, real_data / name, options)


def test_the_stored_counts_have_sources_and_cover_the_papers_downloads():
    stored = known_releases()
    assert all(each.source and set(each.sizes) <= set(UNITS) for each in stored)
    downloads = {(each.corpus, name) for each in stored for name in CORPORA[each.corpus].releases}
    assert downloads <= {(each.corpus, each.release) for each in stored}
