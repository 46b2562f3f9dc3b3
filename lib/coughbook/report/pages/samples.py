"""Each paper's sample beside the public releases of its corpus."""

from collections.abc import Sequence

import pandas as pd

from coughbook.datasets import CORPORA
from coughbook.datasets.corpora.counts import ReleaseCounts, Size, known_releases
from coughbook.papers import title
from coughbook.report.html import Html, folded, listed, say, table
from coughbook.studies.samples import Fit, Sample, paper_samples


def samples_section() -> Html:
    """Which samples a release that we know of is large enough for, with the counts."""
    samples = paper_samples()
    sources = (
        f"{each.name}, {'counted by us' if each.counted else 'second-hand'}. {each.source}"
        for each in known_releases()
    )
    return (
        say(_finding(samples))
        + table(
            pd.DataFrame(row for sample in samples for row in _rows(sample)),
            "Each paper's sample, and under it the releases that we know of. Two numbers are "
            "positive / negative for COVID-19, and ? is a count that we lack. * Second-hand: "
            "we have not counted that release ourselves.",
        )
        + say(" ".join(filter(None, map(_remark, samples))))
        + folded("Where the releases' counts come from", say(*sources))
    )


def _finding(samples: Sequence[Sample]) -> str:
    unshown = [
        f"{title(each.chapter)} ({CORPORA[each.corpus].title})"
        for each in samples
        if Fit.YES not in map(each.fit, each.releases())
    ]
    text = (
        f"Of the {len(samples)} samples that the papers take from their corpora, "
        f"{len(samples) - len(unshown)} can be drawn from a release that we know of."
    )
    return f"{text} Our counts do not settle it for {listed(unshown)}." if unshown else text


def _remark(sample: Sample) -> str:
    """What the table cannot say of a sample with no class sizes, or beside another corpus."""
    paper, corpus = title(sample.chapter), CORPORA[sample.corpus].title
    if not sample.needs:
        return f"{paper} gives no size for the {corpus}."
    if others := {each.name for each in sample.releases() if each.corpus != sample.corpus}:
        return (
            f"For {paper} ({sample.source}) we also count {listed(sorted(others))}, of which "
            f"{corpus} is an early copy."
        )
    if "total" not in sample.needs:
        return ""
    sizes = {each.name: each.sizes[sample.unit_in(each)] for each in sample.releases()}
    labelled = [
        f"{size.positive + size.negative:,} in {name}"
        for name, size in sizes.items()
        if size.positive is not None and size.negative is not None
    ]
    return (
        f"For {corpus}, {paper} gives only a total ({sample.source}), which we compare with "
        "all recordings."
        + (f" Those labelled positive or negative number {listed(labelled)}." if labelled else "")
    )


def _rows(sample: Sample) -> list[dict[str, str]]:
    """A row for the paper, and an indented one for each release."""
    corpus = CORPORA[sample.corpus].title
    unit = "people" if sample.people else "samples"
    counts = _counts(sample, sample.size, unit) if sample.needs else "not given"
    rows = [(f"{title(sample.chapter)}:\n{corpus}", counts, "")]
    rows += [_release_row(sample, release) for release in sample.releases()]
    if not sample.releases():
        rows.append(("  ↳ no counts", "?", Fit.UNKNOWN))
    return [dict(zip(("sample", "size", "enough?"), row, strict=True)) for row in rows]


def _release_row(sample: Sample, release: ReleaseCounts) -> tuple[str, str, str]:
    unit = sample.unit_in(release)
    name = f"  ↳ {release.name}{'' if release.counted else '*'}"
    return name, _counts(sample, release.sizes[unit], unit), sample.fit(release)


def _counts(sample: Sample, size: Size, unit: str) -> str:
    counts = (getattr(size, name) for name in sample.needs or ("positive", "negative"))
    return f"{' / '.join('?' if n is None else f'{n:,}' for n in counts)} {unit}"
