"""An audit as a section of a page, and as the files of an output folder."""

from dataclasses import asdict
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook.audit.fields import FIELDS
from coughbook.audit.interpretation import against_controls_sentence, answer, findings
from coughbook.audit.measuring import ALONE, AUDIT, Audit
from coughbook.chapter.results import csv_bytes
from coughbook.datasets.recordings import about_labels
from coughbook.evaluation.confounders import METADATA_MODEL
from coughbook.evaluation.controls import BACKGROUND_MODEL
from coughbook.evaluation.units import PERSON
from coughbook.files import PathLike
from coughbook.outputs import Output
from coughbook.report.html import SYNTHETIC, Html, folded, heading, listed, say, standalone, table
from coughbook.report.pages.status import ABSENT, computed, outdated
from coughbook.report.recordings.datasets import reasons_table
from coughbook.report.wording import INTERVALS, plain, with_interval, words
from coughbook.studies import BASELINE, Reference

FORMAT = 2
FILES = ("audit.html", "excluded.csv")
_TERMS = (
    "The AUC is the chance that a positive case scores above a negative one. A strict score "
    "comes from five folds that keep each person, and copies of a recording, on one side. A "
    "matched score compares only recordings that agree on such fields as site, sex and age.",
    "MFCC regression is a plain model of the whole sound. It stands beside two controls: metadata "
    "hears no sound, and background hears only the quietest fifth of each recording.",
)


def audit_section(audit: Audit) -> Html:
    """The answer, the findings with what to do about each, and the numbers behind them."""
    return _answer(audit) + findings_list(audit) + _numbers(audit)


def reference_audits(reference: Reference) -> Html:
    """The audit of each dataset of the reference results, with its details folded."""
    if not (names := reference.datasets(AUDIT)):
        return say(ABSENT)
    page = outdated(reference, [(AUDIT, name) for name in names])
    for name in names:
        each = from_reference(reference, name)
        page += heading(name) + _answer(each)
        page += folded("The findings, and what to do about each", findings_list(each))
        page += folded("The numbers", _numbers(each))
    return page + computed(reference, [(AUDIT, name) for name in names])


def from_reference(reference: Reference, dataset: str) -> Audit:
    """A stored audit. It names no recording."""
    scores, record = reference.scores, reference.records[AUDIT, dataset]
    own = scores[(scores["study"] == AUDIT) & (scores["dataset"] == dataset)]
    return Audit(record["data"], record[AUDIT], own.drop(columns="study"))


def audit_in(folder: PathLike) -> Output:
    """An audit's place in ``folder``, where it may replace only an earlier audit."""

    def is_ours(record: Any) -> bool:
        return {"answer", "findings", "facts"} <= set(record) and record["format"] <= FORMAT

    return Output(Path(folder), "audit.json", "an audit", is_ours, ("audit.html",))


def write_audit(audit: Audit, folder: PathLike) -> Path:
    """Write audit.html, audit.json and excluded.csv, and give the page's path.

    The page needs no other file. Only excluded.csv names recordings.
    """
    sections = {
        "Can a score on these recordings be trusted?": _answer(audit),
        "Findings": findings_list(audit) if findings(audit) else say("None."),
        "The numbers": _numbers(audit),
        "Terms": say(*_TERMS),
    }
    scores = audit.scores[["model", "variant", "protocol", "metric", "value", "low", "high", "n"]]
    record = {
        "format": FORMAT,
        "answer": plain(answer(audit)),
        "findings": [asdict(each) | {"text": plain(each.text)} for each in findings(audit)],
        "data": audit.data,
        "facts": audit.facts,
        "scores": scores.astype(object).where(scores.notna(), None).to_dict("records"),
    }
    excluded = audit.lists.get("excluded", pd.DataFrame(columns=["recording", "reason"]))
    contents = standalone(f"Audit of {audit.name}", sections), csv_bytes(excluded)
    audit_in(folder).write(dict(zip(FILES, contents, strict=True)), record)
    return Path(folder) / FILES[0]


def _answer(audit: Audit) -> Html:
    data, people = audit.data, audit.facts["people"]
    size = f"Usable recordings: {data['positive']:,} positive and {data['negative']:,} negative."
    if data["sampled"] < data["usable"]:
        size += f" The audit looks at the {data['sampled']:,} coughs among them."
    if not data["without_subject"]:
        size += f" People: {people['positive']:,} positive and {people['negative']:,} negative."
    size = f"{size} {about_labels(data.get('labels', {}))}".strip()
    scored = f"{size} {against_controls_sentence(audit)}"
    return say(SYNTHETIC * audit.is_synthetic, answer(audit), scored)


def findings_list(audit: Audit) -> Html:
    """Each finding, with what to do about it."""
    lines = [
        (FIELDS.get(each.topic, each.topic).capitalize(), each.text, each.advice)
        for each in findings(audit)
    ]
    item = "<li><strong>{}.</strong> {}<br><em>What to do:</em> {}</li>"
    markup = "".join(item.format(*map(escape, line)) for line in lines)
    text = "\n".join("{}. {} What to do: {}".format(*line) for line in lines)
    return Html(f"<ul>{markup}</ul>", text) if lines else Html()


def _numbers(audit: Audit) -> Html:
    page = _scores_table(audit) + _fields_table(audit)
    return page + reasons_table(audit.data["excluded"], audit)


def _scores_table(audit: Audit) -> Html:
    if audit.scores.empty:
        return Html()
    find = audit.find
    rows = {
        words(BASELINE): (find(BASELINE, "strict"), find(BASELINE, "matched")),
        words(BACKGROUND_MODEL): (
            find(BACKGROUND_MODEL, "background"),
            find(BACKGROUND_MODEL, "background", "matched_auc"),
        ),
        words(METADATA_MODEL): (find(METADATA_MODEL, "metadata"), None),
    }
    cells = [list(map(with_interval, pair)) for pair in rows.values()]
    frame = pd.DataFrame(cells, list(rows), ["strict", "matched"]).rename_axis("model")
    caption = f"AUC on the strict folds, where 0.5 is chance. {INTERVALS}"
    if audit.facts.get("unit") == PERSON:  # older audits count recordings
        caption += " Each person counts once, with the mean of their scores."
    if not (strata := audit.data["matched_on"]):
        return table(frame[["strict"]], f"{caption} There is nothing to match on.", audit)
    return table(frame, f"{caption} Matched compares within each {listed(strata)}.", audit)


def _fields_table(audit: Audit) -> Html:
    if not (fields := audit.facts["fields"]):
        return Html()
    frame = pd.DataFrame.from_dict(fields, "index")
    frame["AUC alone"] = [
        with_interval(audit.find(name, "strict", variant=ALONE)) for name in fields
    ]
    unknown = [name for name in ("site", "date", "age", "sex") if name not in fields]
    caption = "Each field by label, and the strict AUC of a small tree that knows only that field."
    caption += f" Not recorded: {listed(unknown)}." if unknown else ""
    return table(frame.rename(FIELDS).rename_axis("field"), caption, audit)
