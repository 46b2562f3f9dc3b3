"""What an audit's numbers mean, and what to do about each."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from coughbook.audit.fields import FIELDS
from coughbook.audit.measuring import ALONE, FEWEST_PEOPLE, LEAST_CONTRAST, Audit
from coughbook.evaluation.confounders import MATCHABLE, METADATA_MODEL
from coughbook.evaluation.controls import BACKGROUND_MODEL
from coughbook.report.html import listed
from coughbook.report.wording import compared, with_interval
from coughbook.studies import BASELINE

_FEW_PEOPLE = 30  # of one label
_PLAIN = 0.95  # an AUC at which a field all but gives the label
_REMEDIES = {
    "site": "Collect both labels at every site.",
    "corpus": "Score each corpus by itself.",
    "date": "Keep only the months in which both labels were collected.",
    "sample_rate": "Resample all to the lowest rate.",
    "codec": "Find out why the labels were recorded differently; converting keeps a codec's marks.",
    "bandwidth": "Filter all to the narrowest band, and look for a device or line behind it.",
    "duration": "Cut every recording to one length, or into single coughs.",
    "level": "Scale every recording to one level.",
    "sound": "Score one kind of sound at a time.",
}


@dataclass(frozen=True)
class Finding:
    """One thing that an audit found. A ``shortcut`` can raise even a strict score."""

    topic: str
    text: str
    advice: str
    shortcut: bool = False


def findings(audit: Audit) -> list[Finding]:
    """Everything worth telling, the shortcuts first."""
    parts = (_fields, _controls, _copies, _people, _exclusions)
    found = [finding for part in parts for finding in part(audit)]
    return sorted(found, key=lambda finding: not finding.shortcut)


def answer(audit: Audit) -> str:
    """Whether a score on these recordings can be trusted, in two or three sentences."""
    if audit.scores.empty:
        return f"No score can be computed: each label needs at least {FEWEST_PEOPLE} people."
    topics = [each.topic for each in findings(audit) if each.shortcut]
    if not topics:
        return (
            "The audit found no shortcut. That does not rule one out: it tests only what is "
            "recorded or can be measured, and a small dataset can hide a weak one."
        )
    rows = _alone(audit)
    if plain := [FIELDS[name] for name in rows if name in topics and rows[name]["value"] >= _PLAIN]:
        return (
            f"No. The label can be read from the {listed(plain, 'or')} alone, so a high score on "
            "these recordings need not come from the cough."
        )
    return (
        f"Not by itself. The label goes with the {listed(FIELDS.get(t, t) for t in topics)}, so a "
        "model can beat chance without hearing a disease. Report any score beside the controls."
    )


def _alone(audit: Audit) -> dict[str, pd.Series]:
    rows = {name: audit.find(name, "strict", variant=ALONE) for name in audit.facts["fields"]}
    return {name: row for name, row in rows.items() if row is not None}


def _fields(audit: Audit) -> Iterator[Finding]:
    for name, row in sorted(_alone(audit).items(), key=lambda pair: -pair[1]["value"]):
        if row["low"] > 0.5:
            text = f"The {FIELDS[name]} alone gives an AUC of {with_interval(row)}."
            matching = f"Report the score matched on it (match_on={name})." * (name in MATCHABLE)
            if row["value"] >= _PLAIN:  # then hardly a stratum would hold both labels
                matching = "That hides the cue, not its cause: collect both labels in one way."
            yield Finding(name, text, f"{_REMEDIES.get(name, '')} {matching}".strip(), True)


def _controls(audit: Audit) -> Iterator[Finding]:
    metadata = audit.find(METADATA_MODEL, "metadata")
    if metadata is not None and metadata["low"] > 0.5:
        yield Finding(
            "metadata",
            f"A model that hears no sound reaches an AUC of {with_interval(metadata)}.",
            "Take this score, not 0.5, as the one to beat.",
            True,
        )
    background = audit.find(BACKGROUND_MODEL, "background")
    matched = audit.find(BACKGROUND_MODEL, "background", "matched_auc")
    if background is not None and background["low"] > 0.5:
        text = f"The quietest fifth of each recording gives an AUC of {with_interval(background)}"
        if matched is not None and audit.data["matched_on"]:
            text += f", and {with_interval(matched)} matched on {listed(audit.data['matched_on'])}"
        advice = (
            "Record both labels with the same devices in the same rooms. Until then, compare "
            "every model with the background protocol: cutting out the pauses does not remove "
            "the room from the cough."
        )
        yield Finding("background", f"{text}.", advice, True)
    if 10 * (trimmed := audit.facts["without_background"]) > audit.data["sampled"]:
        yield Finding(
            "trimming",
            f"In {trimmed:,} of {audit.data['sampled']:,} recordings the quietest fifth is under "
            f"{LEAST_CONTRAST} dB below the loudest. They are trimmed or noisy.",
            "There the background score hears some of the cough too. Audit untrimmed recordings "
            "if you have them.",
        )


def against_controls_sentence(audit: Audit) -> str:
    """MFCC regression's strict AUC, and how it compares with each control on the same people."""
    if (own := audit.find(BASELINE, "strict")) is None:
        return ""
    gaps = {
        f"the {name} control": audit.find(BASELINE, "strict", "auc_difference", f"against={model}")
        for name, model in (("metadata", METADATA_MODEL), ("background", BACKGROUND_MODEL))
    }
    phrases = [compared(row, name) for name, row in gaps.items() if row is not None]
    return f"MFCC regression's strict AUC is {with_interval(own)}. It is {listed(phrases)}."


def _copies(audit: Audit) -> Iterator[Finding]:
    facts = audit.facts
    kinds = {"identical": "recordings that repeat another exactly", "near_copies": "near copies"}
    counts = [
        f"{what.capitalize()}: {facts[name]:,}{' pairs' * (name == 'near_copies')}."
        for name, what in kinds.items()
        if facts[name]
    ]
    advice = "The strict protocol keeps copies together. Any other split needs them removed."
    if both := facts["near_copies_under_both_labels"]:
        counts.append(f"Pairs under both labels: {both:,}.")
        advice += " Check the labels of those that disagree."
    if counts:
        yield Finding("copies", " ".join(counts), advice)
    if not facts["near_copies_sought"]:
        text = "Near copies were not sought, so they may lie on both sides of a split."
        yield Finding("copies", text, "Leave out the option near_copies.")


def _people(audit: Audit) -> Iterator[Finding]:
    people = audit.facts["people"]
    if nameless := audit.data["without_subject"]:
        yield Finding(
            "people",
            f"Recordings that name no person: {nameless:,}. Each counts as someone new.",
            "Add a subject column. If a person made several, a strict score may be too high.",
        )
    if min(people.values()) < _FEW_PEOPLE:
        yield Finding(
            "people",
            f"People with a positive recording: {people['positive']:,}. With a negative one: "
            f"{people['negative']:,}.",
            "Expect wide intervals, here too. More people help; more recordings of each do little.",
        )
    if both := audit.facts["people_with_both_labels"]:
        text = f"People with recordings under both labels: {both:,}."
        yield Finding("people", text, "Check that they were tested each time.")


def _exclusions(audit: Audit) -> Iterator[Finding]:
    counts = dict(audit.data["excluded"])
    if conflicts := counts.pop("conflicting_label", 0):
        yield Finding(
            "exclusions",
            f"Recordings left out because identical audio has both labels: {conflicts:,}.",
            "Find out how that came about. The same fault may have mislabelled others.",
        )
    unchosen = ("repeated_row", "unlabelled", "filtered")
    if lost := sum(count for reason, count in counts.items() if reason not in unchosen):
        yield Finding(
            "exclusions",
            f"Labelled recordings that are missing or unusable: {lost:,}.",
            "Check that they are not mostly of one label or site, and report their number.",
        )
