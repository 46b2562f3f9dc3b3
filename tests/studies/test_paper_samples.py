"""Whether a release is large enough for a paper's sample, and what the page says of that."""

import pytest

from coughbook import papers
from coughbook.datasets.corpora.counts import ReleaseCounts, Size
from coughbook.report.pages import samples as page
from coughbook.studies.samples import Fit, Sample, paper_samples
from tests.helpers import ROOT

ASKED = Size(30, 10, 20)


def release(**sizes):
    return ReleaseCounts(corpus="virufy", release="", name="", counted=True, source="", sizes=sizes)


@pytest.mark.parametrize(
    ("size", "people", "held", "fit"),
    [
        (ASKED, False, {"recordings": ASKED}, Fit.YES),
        (ASKED, False, {"recordings": Size(99, 9, 90)}, Fit.NO),
        (ASKED, False, {"recordings": Size(99, 80, 19)}, Fit.NO),
        (ASKED, False, {"recordings": Size(99, 9)}, Fit.NO),
        (ASKED, False, {"recordings": Size(99, 10)}, Fit.UNKNOWN),
        (ASKED, False, {"people": ASKED}, Fit.YES),
        (ASKED, False, {"people": Size(2, 1, 1)}, Fit.UNKNOWN),
        (ASKED, False, {"people": Size(2, 1, 1), "segments": ASKED}, Fit.YES),
        (ASKED, True, {"people": Size(2, 1, 1), "segments": ASKED}, Fit.NO),
        (ASKED, True, {"recordings": ASKED}, Fit.UNKNOWN),
        (ASKED, True, {"recordings": Size(2, 1, 1)}, Fit.NO),
        (Size(30), False, {"recordings": Size(30, 1, 1)}, Fit.YES),
        (Size(31), False, {"recordings": ASKED}, Fit.NO),
        (Size(), False, {"recordings": ASKED}, Fit.UNKNOWN),
    ],
)
def test_a_fit_minds_classes_units_and_unknown_counts(size, people, held, fit):
    assert Sample("new2026", "virufy", size, people).fit(release(**held)) == fit


def test_every_corpus_of_every_paper_is_covered():
    covered = {
        (sample.chapter, corpus)
        for sample in paper_samples()
        for corpus in (sample.corpus, *(each.corpus for each in sample.releases()))
    }
    assert covered == {
        (name, each) for name, used in papers.corpora_used().items() for each in used
    }


def test_the_section_gives_the_finding_first():
    section = page.samples_section()
    first = section.text.split("\n\n")[0]
    assert first.startswith("Of the 9 samples that the papers take from their corpora, 5 can be")
    assert "Tessema" not in first
    assert "COUGHVID v3*" in section.markup
    assert "COUGHVID v1*" not in section.markup
    assert "may have had data that we do not know of" in (ROOT / "book/data.py").read_text("utf-8")


def test_no_sample_is_known_to_be_too_large_for_every_release():
    """Virufy has releases whose sizes we lack, and COUGHVID has a wider label."""
    for sample in paper_samples():
        assert set(map(sample.fit, sample.releases())) != {Fit.NO}


def test_the_finding_follows_the_counts(monkeypatch):
    assert "Erdoğan 2021 (Virufy)" in page.samples_section().text
    monkeypatch.setattr(
        "coughbook.studies.samples.known_releases", lambda: [release(people=Size(2000, 1000, 1000))]
    )
    assert "Erdoğan 2021 (Virufy)" not in page.samples_section().text
