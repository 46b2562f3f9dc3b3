"""The check of printed scores and gains, as tables and sentences."""

from collections import Counter
from collections.abc import Mapping, Sequence

import pandas as pd

from coughbook.claims import Check, Finding, Outcome, Tables
from coughbook.claims.gains import Gains
from coughbook.papers import title
from coughbook.report.html import Html, folded, say, table
from coughbook.report.wording import words

_DATASETS = {"coughvid": "Dataset 1", "kaggle-trial": "Dataset 2"}
_FORMULAS = {
    "of proposed": "100 × (proposed − rival) / proposed",
    "of rival": "100 × (proposed − rival) / rival",
    "multiple": "(rival − proposed) / proposed",
}


def overview(papers: Mapping[str, Tables]) -> Html:
    """How many rows of each paper come to each outcome."""
    groups = {title(name): paper.rows() for name, paper in papers.items()}
    own = [row for rows in groups.values() for row in rows]
    groups["Work that they quote"] = [
        row for paper in papers.values() for row in paper.rows(quoted=True)
    ]
    counts = {
        name: {"rows checked": len(rows)}
        | {kind.value: tally(rows)[kind] or None for kind in Outcome}
        for name, rows in groups.items()
    }
    found = tally(own)
    return say(
        f"Of the {len(own)} rows of the papers' own results that can be checked, "
        f"{found[Outcome.FITS]} fit as stated and {found[Outcome.OTHER]} on another reading. "
        f"In {found[Outcome.ALL_BUT_ONE]} all scores but one fit, {found[Outcome.NONE]} fit "
        f"nothing that we tried, and for {found[Outcome.OPEN]} we could not decide."
    ) + table(
        pd.DataFrame(counts).T.rename_axis("paper"),
        "A row is one model's scores in one table, so a result that two tables print counts twice.",
    )


def tally(rows: Sequence[Check]) -> Counter[Outcome]:
    """How many rows come to each outcome."""
    return Counter(row.outcome for row in rows)


def fitting(rows: Sequence[Check], reading: str) -> int:
    """How many rows fit under the reading of this name."""
    return sum(bool(row.under(reading).found) for row in rows)


def agreement(papers: Mapping[str, Tables]) -> Html:
    """Whether mlscorecheck confirms our search."""
    rows = [row for paper in papers.values() for row in paper.rows() + paper.rows(quoted=True)]
    opinions = [opinion for row in rows for opinion in row.second_opinions()]
    return say(
        "We also asked mlscorecheck about each row's first reading, and about the matrix that "
        "fits, wherever there is one matrix of one size. It takes no counts, FPR, FNR or FDR "
        f"here. It agrees with our search in {sum(opinions)} of {len(opinions)} such tests."
    )


def arithmetic(finding: Finding, name: str = "") -> Html:
    """Each printed score beside its value on the matrix, or the folds, that a finding shows."""
    if not finding.shown:
        return say(", ".join(f"{each.metric.label} {each.text}" for each in finding.scores))
    if len(finding.shown) > 1:
        shown = f"One set of folds that fits: {'; '.join(map(str, finding.shown))}."
    else:
        (matrix,) = finding.shown
        kinds = {0: "A matrix that fits", 1: "A matrix that gives all scores but one"}
        kind = kinds.get(len(finding.misses()), "The nearest matrix")
        size = f"{matrix.positives:,} positives and {matrix.negatives:,} negatives"
        shown = f"{kind}, with {size}: {matrix}."
    columns = ["metric", "printed", "working", "value", "fits"]
    return table(pd.DataFrame(finding.arithmetic(), columns=columns), f"{name} {shown}".lstrip())


def all_tables(paper: Tables) -> Html:
    """Folded away: what each table holds, and every checked row with its arithmetic."""
    contents = pd.DataFrame(
        [(each.source, each.holds, each.status()) for each in paper.tables],
        columns=["where", "holds", "check"],
    )
    page = say(*(f"{each.source}: {each.note}" for each in paper.tables if each.note))
    page += folded("Every table of the paper, and what can be checked", table(contents, ""))
    for each in paper.tables:
        if each.checks:
            rows = sum((_row(paper, row) for row in each.checks), Html())
            indented = Html(f'<div class="ms-4">{rows.markup}</div>', rows.text)
            page += folded(f"{each.source}, row by row", indented)
    return page


def row_name(paper: Tables, row: Check) -> str:
    """What a page calls a row of this paper."""
    return words(row.code, paper.words) if row.code else row.name


def _row(paper: Tables, row: Check) -> Html:
    tried = "; ".join(f"{each.reading.name}: {each.result()}" for each in row.findings)
    remark = f" ({row.remark()})" if row.remark() else ""
    return folded(
        f"{row_name(paper, row)}: {row.outcome}{remark}",
        say(f"Readings tried, with all scores. {tried[0].upper()}{tried[1:]}.")
        + arithmetic(row.best),
    )


def gains_tables(sets: Sequence[Gains], own: Mapping[str, str]) -> Html:
    """The scores that the gains imply for the proposed model, and every gain behind them."""
    summary = [
        (
            f"{each.about}, {_DATASETS[each.corpus]}\n{each.proposed.metric.label}",
            _shown(each, float(each.proposed.text) / each.proposed.metric.scale),
            _span(each),
            "yes" if each.agree() else "no",
        )
        for each in sets
    ]
    return table(
        pd.DataFrame(summary, columns=["score", "table", "implied", "gains agree"]),
        "The proposed model's score in each table, and the range that the gains over its rivals "
        "imply. All but the MCC are in percent. Gains agree if one score gives them all, with "
        "each last digit rounded or cut off.",
    ) + folded("Every gain, and what it implies", _every_gain(sets, own))


def _every_gain(sets: Sequence[Gains], own: Mapping[str, str]) -> Html:
    page = Html()
    for each in sets:
        rows = [
            (words(gain.rival, own), gain.score.text, f"{gain.text}%", _shown(each, implied))
            for gain, implied in zip(each.gains, each.implied(), strict=True)
        ]
        page += table(
            pd.DataFrame(rows, columns=["rival", "its score", "gain", "implied"]),
            f"{each.source}, beside the {each.proposed.metric.label} in {each.about}, "
            f"{_DATASETS[each.corpus]}. A gain is read as {_FORMULAS[each.formula]}.",
        )
    return page


def _span(gains: Gains) -> str:
    ends = (_shown(gains, end(gains.implied())) for end in (min, max))
    return "–".join(dict.fromkeys(ends))


def _shown(gains: Gains, value: float) -> str:
    """A fraction on the scale that the paper prints it in."""
    return f"{100 * value:.2f}" if gains.proposed.metric.scale == 100 else f"{value:.3f}"
