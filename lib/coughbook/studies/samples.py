"""Whether a public release is large enough for the sample that a paper says it took from it."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from coughbook import papers
from coughbook.datasets.corpora.counts import UNITS, ReleaseCounts, Size, Unit, known_releases

# The claims files call every count `recordings`. Section 2.1 of this paper counts people.
_COUNTS_PEOPLE = ("erdogan2021",)
_PART_OF = {"coronahack": "coswara"}  # an early copy, so the later corpus counts as a release of it


class Fit(StrEnum):
    """Whether a release has enough of everything that a paper counts."""

    YES = "yes"
    NO = "no"
    UNKNOWN = "cannot tell"


@dataclass(frozen=True)
class Sample:
    """What a paper took from one corpus. Unless it counts ``people``, it counts pieces of audio."""

    chapter: str
    corpus: str
    size: Size
    people: bool = False
    source: str = ""
    """Where the paper gives the size."""

    @property
    def needs(self) -> dict[str, int]:
        """The counts to compare: those of the classes, or else the total, if the paper has any."""
        fields = ("total",) if self.size.positive is None else ("positive", "negative")
        return {name: n for name in fields if (n := getattr(self.size, name)) is not None}

    def unit_in(self, release: ReleaseCounts) -> Unit:
        """The release's unit that is nearest to people, or else the one that it has most of."""
        return (min if self.people else max)(release.sizes, key=UNITS.index)

    def fit(self, release: ReleaseCounts) -> Fit:
        """Whether the release is large enough, as far as its known counts and their unit tell."""
        unit = self.unit_in(release)
        held = [(n, getattr(release.sizes[unit], name)) for name, n in self.needs.items()]
        if any(has is not None and n > has for n, has in held):
            # Fewer people can still have made enough recordings.
            return Fit.UNKNOWN if unit == "people" and not self.people else Fit.NO
        if not held or any(has is None for _, has in held):
            return Fit.UNKNOWN
        # Enough recordings can still come from too few people.
        return Fit.UNKNOWN if self.people and unit != "people" else Fit.YES

    def releases(self) -> list[ReleaseCounts]:
        """Those whose counts we know, of its corpus and then of any that holds it whole."""
        known, names = known_releases(), (self.corpus, _PART_OF.get(self.corpus))
        return [release for name in names for release in known if release.corpus == name]


def paper_samples() -> list[Sample]:
    """Each paper's sample of each of its corpora, from the claims files, oldest paper first."""
    chapters = sorted(papers.CHAPTERS, key=lambda chapter: chapter[-4:])
    return [sample for chapter in chapters for sample in _samples(chapter)]


def _samples(chapter: str) -> Iterator[Sample]:
    """A paper's ``sample`` is of its first corpus, unless the file lists several ``corpora``."""
    paper = papers.get(chapter)
    facts, people = paper.claims.facts, chapter in _COUNTS_PEOPLE
    if "corpora" in facts:
        source = facts["corpora"]["source"]
        for corpus, classes in facts["corpora"]["values"].items():
            yield Sample(chapter, corpus, Size(sum(classes), *classes), people, source)
        return
    given = facts["sample"]
    size = Size(given["recordings"], given.get("positive"), given.get("negative"))
    for corpus in paper.corpora[:1]:
        yield Sample(chapter, corpus, size, people, given["source"])
    # `sizes` has our own counts where the paper has none. They would fit by construction.
    for corpus in paper.corpora[1:]:
        if corpus in facts.get("sizes", ()):
            yield Sample(chapter, corpus, Size(), people)
