"""What an audit's numbers mean, and what to do about each."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from coughbook.audit.fields import COUNT, FIELDS
from coughbook.audit.measuring import ALONE, FEWEST_PEOPLE, Audit
from coughbook.evaluation.confounders import MATCHABLE, METADATA_MODEL
from coughbook.evaluation.controls import BACKGROUND_MODEL, no_background
from coughbook.features.background import LEAST_CONTRAST
from coughbook.report.html import listed
from coughbook.report.wording import compared, has_ids, with_interval
from coughbook.studies import BASELINE

_FEW_PEOPLE = 30  # of one label
_PLAIN = 0.95  # an AUC at which a field all but gives the label
_CONTROLS = {"metadata": METADATA_MODEL, "background": BACKGROUND_MODEL}
_REMEDIES = {
    "site": "Collect both labels at every site.",
    "corpus": "Score each corpus by itself.",
    "date": "Keep only the months in which both labels were collected.",
    "sample_rate": "Resample all to the lowest rate.",
    "codec": "Find out why the labels were recorded differently; converting keeps a codec's marks.",
    "bandwidth": "Filter all to the narrowest band, and look for a device or line behind it.",
    "duration": "Cut every recording to one length, or into single events.",
    "level": "Scale every recording to one level.",
    "sound": "Score one kind of sound at a time.",
    COUNT: "Take the same number of recordings from each person.",
}


@dataclass(frozen=True)
class Finding:
    """One thing that an audit found. A ``shortcut`` was measured to predict the label."""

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
    """Whether a score on these recordings can be trusted, in a few sentences."""
    people = audit.facts["people"]
    if absent := [label for label, count in people.items() if not count]:
        return f"No score can be computed: no {listed(absent, 'or')} recording is usable."
    if audit.scores.empty:
        units = "people who share no recording" if has_ids(audit.data) else "different recordings"
        return f"No score can be computed: each label needs at least {FEWEST_PEOPLE} {units}."
    scores = _alone(audit) | _control_scores(audit)
    found = {name: row for name, row in scores.items() if row["low"] > 0.5}
    plain = [name for name, row in found.items() if row["value"] >= _PLAIN]
    if len(found) > 1 and "metadata" in found and set(found) & set(audit.facts["fields"]):
        del found["metadata"]  # it only joins the fields
    if plain := [FIELDS.get(name, name) for name in plain if name in found] or plain:
        text = (
            f"No. The label can be read from the {listed(plain, 'or')} alone, so a high score on "
            "these recordings need not come from what you mean to detect."
        )
    elif found:
        text = (
            "Trust a score only if it tells more than the controls know. The label can be partly "
            f"predicted from the {listed(FIELDS.get(name, name) for name in found)}, so a model "
            "can beat chance without detecting what the label stands for."
        )
    else:
        text = (
            "The audit found no shortcut. That does not rule one out: it tests only what is "
            "recorded or can be measured, and a small dataset can hide a weak one."
        )
    if nameless := audit.data["without_subject"]:
        some = nameless < audit.data["sampled"]
        text += " Some recordings name no person" if some else " No recording names its person"
        text += ", so one person may be on both sides of a split."
    return text + " Near copies were not sought." * (not audit.facts["near_copies_sought"])


def _control_scores(audit: Audit) -> dict[str, pd.Series]:
    rows = {name: audit.find(model, name) for name, model in _CONTROLS.items()}
    return {name: row for name, row in rows.items() if row is not None}


def _alone(audit: Audit) -> dict[str, pd.Series]:
    rows = {name: audit.find(name, "strict", variant=ALONE) for name in audit.facts["fields"]}
    return {name: row for name, row in rows.items() if row is not None}


def _fields(audit: Audit) -> Iterator[Finding]:
    for name, row in sorted(_alone(audit).items(), key=lambda pair: -pair[1]["value"]):
        if row["low"] > 0.5:
            text = f"The {FIELDS.get(name, name)} alone gives an AUC of {with_interval(row)}."
            if f"{row['low']:.2f}" == "0.50":
                text += " That is only just above chance."
            if row["value"] >= _PLAIN:  # then no stratum, and no filter, would help
                what = FIELDS.get(name, name)
                advice = f"Collect both labels with the same {what}. No later step mends this."
            else:
                matching = f"Report scores matched on {name}."
                matching *= name in MATCHABLE or name not in FIELDS
                advice = f"{_REMEDIES.get(name, '')} {matching}".strip()
            yield Finding(name, text, advice, True)


def _controls(audit: Audit) -> Iterator[Finding]:
    metadata = audit.find(METADATA_MODEL, "metadata")
    if metadata is not None and metadata["low"] > 0.5:
        yield Finding(
            "metadata",
            f"A model that hears no sound reaches an AUC of {with_interval(metadata)}.",
            "No model can clearly beat this, so test your detector on other recordings."
            if metadata["value"] >= _PLAIN
            else "Test whether a model knows more than this one, as coughbook assess does.",
            True,
        )
    background = audit.find(BACKGROUND_MODEL, "background")
    matched = audit.find(BACKGROUND_MODEL, "background", "matched_auc")
    if background is not None and background["low"] > 0.5:
        text = f"Each recording's quietest fifth gives a strict AUC of {with_interval(background)}."
        if matched is not None and audit.data["matched_on"]:
            text += f" Matched on {listed(audit.data['matched_on'])}, it gives "
            text += f"{with_interval(matched)}."
        advice = (
            "Record both labels with the same devices in the same rooms. Until then, compare "
            "every model with the background protocol: cutting out the pauses does not remove "
            "the room from the sound itself."
        )
        yield Finding("background", text, advice, True)
    if 10 * audit.facts["without_background"] > audit.data["sampled"]:
        yield Finding(
            "trimming",
            _without_background(audit.facts, audit.data["sampled"]),
            "There the background score hears nothing, or some of the sound itself. If these were "
            "trimmed, audit the originals.",
        )


def _without_background(facts: dict[str, Any], size: int) -> str:
    bare, silent = facts["without_background"], facts.get("silent")
    text = (
        f"In {bare:,} of {size:,} recordings the quietest fifth is under {LEAST_CONTRAST} dB below "
        f"the loudest fifth{', apart from digital silence' * (silent != 0)}."
    )
    for most in facts.get("most_without_background", ()):
        label = "positives" if most["label"] else "negatives"
        text += f" Of those, {most['count']:,} are {label} from the site {most['site']}."
    return no_background(silent or 0, size) or text


def against_controls_sentence(audit: Audit) -> str:
    """MFCC regression's strict AUC, and how it compares with each control on the same people."""
    if (own := audit.find(BASELINE, "strict")) is None:
        return ""
    text = f"MFCC regression's strict AUC is {with_interval(own)}."
    for name, model in _CONTROLS.items():
        if (
            gap := audit.find(BASELINE, "strict", "auc_difference", f"against={model}")
        ) is not None:
            text += f" It {compared(gap, f'the {name} control')}."
    return text


def _copies(audit: Audit) -> Iterator[Finding]:
    facts = audit.facts
    kinds = {
        "identical": "Recordings that repeat another exactly",
        "near_copies": "Pairs of near copies",
    }
    counts = [f"{what}: {facts[name]:,}." for name, what in kinds.items() if facts[name]]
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
    if len(audit.scores) and min(people.values()) < _FEW_PEOPLE:
        yield Finding(
            "people",
            f"There are only {people['positive']:,} positive and {people['negative']:,} negative "
            f"{'people' if has_ids(audit.data) else 'recordings, less copies'}.",
            "Expect wide intervals, here too. More people help; more recordings of each do little.",
        )
    if both := audit.facts["people_with_both_labels"]:
        text = f"People with recordings under both labels: {both:,}."
        yield Finding("people", text, "Check that this is meant, as before and after an illness.")
    if both := audit.facts.get("on_both_sides_of_split"):
        text = f"People, or copies of a sound, on both sides of the dataset's own split: {both:,}."
        yield Finding("split", text, "Report the strict score, not that of the protocol given.")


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
