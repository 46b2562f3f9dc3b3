"""Whether a release is large enough for a paper's sample, and what the page says of that."""

import pytest

from coughbook import papers
from coughbook.datasets.corpora.counts import ReleaseCounts, Size
from coughbook.report.pages import samples as page
from coughbook.studies.samples import Fit, Sample, fit_any, paper_samples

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


def test_a_sample_is_too_large_only_if_every_release_is_known_to_be_too_small():
    assert fit_any([Fit.NO, Fit.NO]) == Fit.NO
    assert fit_any([Fit.NO, Fit.UNKNOWN]) == fit_any([]) == Fit.UNKNOWN
    assert fit_any([Fit.NO, Fit.UNKNOWN, Fit.YES]) == Fit.YES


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
    assert first.startswith(
        "Of the 9 samples that the papers take from their corpora, 3 are larger"
    )
    assert (
        "595 positive people from Virufy, whose largest known release has 7 positive people."
        in first
    )
    assert "has 48 positive segments." in first
    assert "has 1,315 positive recordings (a second-hand count)." in first
    assert "COUGHVID v3*" in section.markup
    assert "COUGHVID v1*" not in section.markup
    assert "may have had data that we do not know of" in section.text


def test_the_finding_follows_the_counts(monkeypatch):
    monkeypatch.setattr(
        "coughbook.studies.samples.known_releases", lambda: [release(people=Size(2000, 1000, 1000))]
    )
    assert "0 are larger" in page.samples_section().text
