"""The front page: each paper's claim beside the reference results on its own corpus."""

import io
from collections import Counter

import pandas as pd

from coughbook import papers
from coughbook.report.canvas import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    Picture,
    canvas,
    point,
    shared_legend,
)
from coughbook.report.html import Html, listed, say, table
from coughbook.report.reference import (
    ABSENT,
    CONTROLLED,
    headline_cells,
    headline_score,
    label,
    unmatched_note,
)
from coughbook.studies import Reference

STYLES = {
    "published": {"c": ORANGE, "marker": "o"},
    "strict": {"c": BLUE, "marker": "s"},
    "matched": {"c": PURPLE, "marker": "D"},
    "metadata": {"c": GREEN, "marker": "^"},
}
_VERDICTS = ("reproduced", "not reproduced", "inconclusive", "not tested")


def homes(reference: Reference) -> dict[str, str]:
    """The dataset that each chapter's verdict rests on, the oldest paper first."""
    chapters = sorted(papers.CHAPTERS, key=lambda chapter: chapter[-4:])
    return {chapter: home for chapter in chapters if (home := reference.home(chapter))}


def _label(reference: Reference) -> str:
    return label(reference.records[run] for run in homes(reference).items())


def _lacking(reference: Reference) -> str:
    names = [papers.title(name) for name in papers.CHAPTERS if not reference.home(name)]
    return f"The reference results lack {listed(names)}." if names else ""


def findings_summary(reference: Reference) -> Html:
    """The findings in a few sentences."""
    if not (runs := homes(reference)):
        return say(ABSENT)

    def values(protocol: str, metric: str) -> pd.Series:
        rows = [headline_score(reference, *run, protocol, metric) for run in runs.items()]
        return pd.Series([None if row is None else row["value"] for row in rows], dtype=float)

    counts = Counter(reference.records[run]["verdict"] for run in runs.items())
    verdicts = listed(f"{counts[each]} {each}" for each in _VERDICTS if counts[each])
    accuracy, strict, metadata = (
        values(*each)
        for each in (("published", "accuracy"), ("strict", "auc"), ("metadata", "auc"))
    )
    data = [reference.records[run]["data"] for run in runs.items()]
    short = sum(2 * each["sampled"] < each["in_paper"] for each in data)
    near = [
        papers.title(run[0])
        for run, each in zip(runs.items(), data, strict=True)
        if reference.records[run]["verdict"] == "inconclusive"
        and 2 * each["sampled"] >= each["in_paper"]
    ]
    undecided = f" For {listed(near)} our score is too uncertain to decide." if near else ""
    beaten = (metadata >= strict).sum()
    share = "every paper" if beaten == len(runs) else f"{beaten} of the {len(runs)}"
    return say(
        f"Our verdicts: {verdicts}. Under the papers' own protocols our accuracies run from "
        f"{accuracy.min():.0%} to {accuracy.max():.0%}. Under the strict one the AUCs run from "
        f"{strict.min():.2f} to {strict.max():.2f}, where 0.5 is chance, and for "
        f"{share} a model that hears no sound scores at least as high. For {short} of the papers "
        "we have under half of their recordings, too few to confirm or to refute their numbers."
        f"{undecided}",
        _lacking(reference),
    )


def findings_frame(reference: Reference) -> pd.DataFrame:
    """A row of text for each paper."""
    rows = []
    for chapter, dataset in homes(reference).items():
        record = reference.records[chapter, dataset]
        data = record["data"]
        claim = papers.get(chapter).claims_for(data["corpus"]).headline().loc["accuracy", "printed"]
        rows.append(
            {
                "paper": papers.title(chapter),
                "data": f"{dataset}, {data['sampled']:,} of\xa0{data['in_paper']:,}",
                "claimed accuracy": f"{claim}%",
                **headline_cells(reference, chapter, dataset),
                "verdict": record["verdict"],
            }
        )
    return pd.DataFrame(rows)


def _caption(reference: Reference, frame: pd.DataFrame) -> str:
    return (
        "“N of M” means that we have N recordings and the paper had M. Intervals are 95%."
        f"{unmatched_note(frame)} {_label(reference)} {_lacking(reference)}"
    ).strip()


def findings_table(reference: Reference) -> Html:
    """`findings_frame` for a page, with each interval on a line of its own."""
    frame = findings_frame(reference)
    if frame.empty:
        return Html()
    frame["paper"] += "\n" + frame.pop("data").str.replace(", ", "\n")
    frame["claimed accuracy"] += "\n" + frame.pop("verdict")
    frame = frame.rename(columns={"claimed accuracy": "claim, verdict"})
    return table(frame.replace(r"\xa0\(", "\n(", regex=True), _caption(reference, frame))


def findings_markdown(reference: Reference) -> str:
    """`findings_frame` for the README."""
    frame = findings_frame(reference)
    lines = [frame.columns, ["---"] * frame.shape[1], *frame.to_numpy()]
    text = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    return f"{text}\n{_caption(reference, frame)}\n".replace("\xa0", " ").replace("\u2060", "")


def findings_figure(reference: Reference) -> Picture | Html:
    """Claimed and measured accuracy, and the AUC under each of the four protocols."""
    if not (runs := homes(reference)):
        return Html()
    figure, [[left, right]] = canvas(_label(reference), 1, 2, height=4.1, sharey=True)
    for place, run in enumerate(runs.items()):
        if (row := headline_score(reference, *run, "published", "accuracy")) is not None:
            ends = row[["claimed", "claimed_high"]].dropna()
            left.plot(ends, [place] * len(ends), "-", c="black")
            left.plot(ends, [place] * len(ends), "*", c="black", ms=10, label="claimed")
            point(left, row, place + 0.15, label="published", **STYLES["published"])
        for step, protocol in enumerate(CONTROLLED):
            if (row := headline_score(reference, *run, protocol, "auc")) is not None:
                height = place + 0.19 * (step - 1.5)
                point(right, row, height, ms=5, label=protocol, **STYLES[protocol])
        for axes in (left, right) if place % 2 else ():
            axes.axhspan(place - 0.5, place + 0.5, color="#f3f3f3", zorder=0)
    right.axvline(0.5, c=GREY, ls=":", label="chance")
    left.set(title="Does the number come back?", xlabel="accuracy, 95% interval")
    right.set(title="What is left of it?", xlabel="AUC, 95% interval", ylim=(len(runs) - 0.5, -0.5))
    left.set_yticks(range(len(runs)), [f"{papers.title(c)}\n{d}" for c, d in runs.items()], size=9)
    shared_legend(figure, columns=6)
    return figure


def findings_png(reference: Reference) -> bytes:
    """`findings_figure` for the README. The file's description holds the values that it draws."""
    figure, buffer = findings_figure(reference), io.BytesIO()
    if isinstance(figure, Picture):
        notes = {"Description": findings_markdown(reference), "Software": None}
        figure.savefig(buffer, format="png", dpi=130, metadata=notes)
    return buffer.getvalue()


def data_limits(reference: Reference) -> Html:
    """For each dataset of the reference results, what it cannot show."""
    records = {record["data"]["name"]: record for record in reference.records.values()}
    rows = []
    for name, record in sorted(records.items()):
        data = record["data"]
        missing = data["excluded"].get("missing", 0)
        rows.append(
            {
                "dataset": name,
                "positive": f"{data['positive']:,}",
                "negative": f"{data['negative']:,}",
                "people": "no ids" if data["without_subject"] else f"{data['subjects']:,}",
                "labelled, but no audio here": f"{missing:,}" if missing else None,
                "matched on": ", ".join(data["matched_on"]) or "nothing",
            }
        )
    if not rows:
        return Html()
    return table(pd.DataFrame(rows), f"Usable recordings. {label(records.values())}")
