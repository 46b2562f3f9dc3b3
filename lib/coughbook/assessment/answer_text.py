"""The answer of `assess` in words, as its page opens and as the command prints it."""

from collections.abc import Iterable

import pandas as pd

from coughbook.assessment.answering import BACKGROUND_SCORE, LEVEL, Answer
from coughbook.assessment.comparison import Lead
from coughbook.assessment.own_model import PREDICTIONS
from coughbook.audit import Audit
from coughbook.audit.fields import FIELDS
from coughbook.chapter import Run
from coughbook.datasets.recordings import SYMPTOM, Recordings
from coughbook.evaluation.protocols import EXTERNAL, GIVEN
from coughbook.evaluation.screening_point import METRIC
from coughbook.evaluation.units import PERSON
from coughbook.report.html import listed
from coughbook.report.scores.choosing import find
from coughbook.report.wording import spelt_out, with_interval, words

_TOO_GOOD = 0.995
_FROZEN = (
    "These scores are equal in every repeat, so the model was not refitted in the folds. What "
    "follows holds only if it has never learnt from these people."
)
_NAMES = FIELDS | {BACKGROUND_SCORE: "the background's score"}


def answer_text(run: Run, lead: Lead, found: Answer, audit: Audit) -> list[str]:
    """Paragraphs: the answer with its reason, the score, and what limits the two."""
    first = "Yes, on these recordings" if found.outcome == "yes" else "We cannot say that it does"
    no_room = _no_room(found, audit)
    if no_room:
        first += f", {'but' if found.outcome == 'yes' else 'and'} the room was not ruled out"
    said = [
        _FROZEN if is_frozen(lead) else "",
        f"{first}. {_reason(found, lead)} {_on_nameless(run.sample)}".strip(),
        _headline(run, lead),
        _on_split(run, lead, found),
        " ".join(
            f"The answer's test leaves out {count:,} recordings with no value for "
            f"{_NAMES.get(name) or words(name)}, since the score could be hearing that."
            for name, count in found.left_out.items()
        ),
        " ".join(run.remarks.get("headline", [no_room])),
    ]
    return list(filter(None, said))


def is_frozen(lead: Lead) -> bool:
    """Whether a user's scores on the folds are the same in every repeat."""
    rows = lead.own
    if lead.name != "strict" or rows["model"].iloc[0] != PREDICTIONS or not rows["repeat"].any():
        return False
    # A network's last digits can differ with the batch that a recording is in.
    change = rows.groupby("recording")["score"].std().max()
    return bool(change <= 1e-4 * rows["score"].std())


def fields_in_words(names: Iterable[str]) -> str:
    """``site, age and symptoms``."""
    named = ("symptoms" if n.startswith(SYMPTOM) else _NAMES.get(n) or words(n) for n in names)
    return listed(dict.fromkeys(named))


def _no_room(found: Answer, audit: Audit) -> str:
    """Why the background control says nothing of the room, if that is so."""
    bare, size = audit.facts["without_background"], audit.data["sampled"]
    if 2 * bare > size:
        return (
            f"In {bare:,} of {size:,} recordings nothing is clearly quieter than the cough, so the "
            "background control hears the cough too."
        )
    if found.background is None and pd.notna(found.area["value"]):
        return "The background control was not run."
    return ""


def who(sample: Recordings) -> str:
    """``12 people``, and any recordings that name nobody."""
    text = f"{sample.named_subjects.nunique():,} people"
    if sample.without_subject:
        text += f" and {sample.without_subject:,} recordings that name nobody"
    return text


def _on_nameless(sample: Recordings) -> str:
    if not sample.without_subject:
        return ""
    return (
        f"{sample.without_subject:,} of {len(sample):,} recordings name no person. If someone made "
        "several, the model may only be recognising them."
    )


def _reason(found: Answer, lead: Lead) -> str:
    units = lead.sample.units
    if pd.isna(found.area["value"]):
        return f"The test part needs new {units} of both labels, and does not have them."
    if found.area["high"] < 0.5:
        return "It scores below chance, so its scores or the labels may be reversed."
    if not found.area["low"] > 0.5:
        return "These data cannot tell its score from chance."
    if found.may_be_the_room:
        where = " within the test part" if lead.basis == GIVEN else ""
        return (
            f"The background alone predicts the label{where}, with an AUC of "
            f"{with_interval(found.background)}, and the model is not clearly better: its lead is "
            f"{with_interval(found.lead)}."
        )
    if found.p_value == 1:
        return f"Once {fields_in_words(found.known)} are allowed for, nothing is left to test."
    alike = f"Among {units} who are alike in" if units == "people" else "Allowing for"
    among = f"{alike} {fields_in_words(found.known)}, as far as these are recorded,"
    if not found.known:
        among = "With nothing known,"
    chance = "p < 0.001" if found.p_value < 0.001 else f"p = {found.p_value:.3f}"
    if found.outcome != "yes":
        return (
            f"{among} the score is not shown to tell the labels apart ({chance}, where a yes needs "
            f"under {LEVEL}). It may only hear what is known already, or the study may be too "
            "small."
        )
    return (
        f"{among} the score still tells the labels apart ({chance}). It may yet hear a difference "
        "between the labels that nobody recorded."
    )


def _headline(run: Run, lead: Lead) -> str:
    area, point = (find(run, "headline", protocol=lead.name, metric=m) for m in ("auc", METRIC))
    if area is None or point is None:
        return ""
    tested = lead.own.drop_duplicates("recording")
    whom = f"{len(tested):,} recordings"
    if run.unit == PERSON:
        whom = who(run.sample.subset(run.sample.table.index.isin(tested["recording"])))
    if lead.basis == GIVEN:
        where = f"On the {whom} of the dataset's own test part"
    elif lead.name == EXTERNAL.name or is_frozen(lead):
        where = f"On these {whom}"
    else:
        where = f"In cross-validation on {whom}"
    text = (
        f"{where}, its AUC is {spelt_out(area)}, where guessing gives 0.5. Set to find 90% of the "
        f"positives, it has a specificity of {spelt_out(point)}."
    )
    if lead.name == EXTERNAL.name:
        text += " That holds only if the model has never learnt from these people."
    if run.unit != PERSON and run.sample.has_ids:
        text += " These scores count recordings, while the answer counts people."
    if area["value"] > _TOO_GOOD:
        text += " So high a score is rare: check that no label reached the model's input."
    return text


def _on_split(run: Run, lead: Lead, found: Answer) -> str:
    if not run.sample.is_test.any():
        return ""
    if lead.basis != GIVEN:
        return "That is within the dataset's training part. Its own test part was not scored."
    if not (shared := run.sample.on_both_sides()):
        return ""
    text = (
        f"That score may be too high, since {shared:,} of those tested, or copies of their "
        "recordings, are in the training part too. The answer leaves them out."
    )
    if pd.notna(found.area["value"]):
        text += f" On the rest the AUC is {with_interval(found.area)}."
    return text
