"""How a chapter opens: what was claimed and what we found, in plain words, and its pipeline."""

from collections.abc import Mapping
from html import escape

from coughbook.chapter import Run
from coughbook.report.html import Html, Point, points
from coughbook.report.pages.chapter import unstated_size, verdict
from coughbook.report.pages.routes import UNEVEN, VERY_UNEVEN, reaching_claim
from coughbook.report.scores.choosing import find
from coughbook.report.wording import number, spelt_out

_BOX = "flex: 1 1 7.5rem; margin: 0; padding: 0.4rem 0.5rem; border: 1px solid #888; "
_BOX += "border-radius: 0.4rem; font-size: 0.8125rem"
_ROW = "display: flex; flex-wrap: wrap; gap: 0.4rem; list-style: none; margin: 0 0 1rem; padding: 0"


def summary(run: Run) -> Html:
    """The claim, our score, what is left of it and which practices reach the claim; the verdict.

    It can be read without the rest of the chapter. What was not run is left out.
    """
    said = points(
        Point(*run.paper.finding(run.scores())),
        Point("The claim.", _claim(run)),
        Point("Our score.", _ours(run)),
        Point(f"What is left on new {run.sample.units}.", _left(run)),
        Point("What would reach the claim.", reaching_claim(run)),
    )
    return verdict(run, after=said)


def _claim(run: Run) -> str:
    if not run.has_claims:
        return ""
    printed = run.paper.claims.headline().loc["accuracy", "printed"]
    size = run.paper.size_in_paper(run.sample)
    is_all = size == run.paper.claims.facts["sample"]["recordings"]
    has = (
        "Its sample has" if is_all else "It uses several corpora. From the one that we use, it has"
    )
    sample = unstated_size(run) or f"{has} {size:,} recordings, by our count."
    return f"The paper reports an accuracy of {printed}%. {sample}"


def _ours(run: Run) -> str:
    if (ours := find(run, "headline", score="published accuracy")) is None:
        return ""
    lighter = ", with the lighter settings of the quick profile" * run.parameters.quick
    text = (
        f"We ran the pipeline, following our reading of the paper's test, on {len(run.sample):,} "
        f"recordings of {run.sample.name}{lighter}. Its accuracy is {spelt_out(ours)}."
    )
    if (own := find(run, "headline", score="given accuracy")) is not None:
        text += f" On the dataset's own test part it is {spelt_out(own)}."
    if ours["larger_class"] > UNEVEN:
        text += f" Always giving the more common label would score {ours['larger_class']:.1%}."
    if (shuffled := find(run, "headline", score="shuffled accuracy")) is not None:
        text += (
            f" With the labels shuffled among the {run.sample.units}, so that there is nothing to "
            f"detect, the same test gives {shuffled['value']:.1%}."
        )
        real, dealt = (
            find(run, "headline", score=f"{each} balanced_accuracy")
            for each in ("published", "shuffled")
        )
        if ours["larger_class"] > VERY_UNEVEN and real is not None and dealt is not None:
            text += (
                " The balanced accuracy, which weighs the two labels equally, is "
                f"{real['value']:.1%} with the real labels and {dealt['value']:.1%} shuffled."
            )
    return text


def _left(run: Run) -> str:
    if (strict := find(run, "headline", score="strict auc")) is None:
        return ""
    side = "lies above" if strict["low"] > 0.5 else "does not lie above"
    text = (
        f"When all testing is on {run.sample.units} that had no part in training or tuning, the "
        f"area under the ROC curve (AUC) is {spelt_out(strict)}. Guessing gives 0.5, and that "
        f"interval {side} it."
    )
    controls = {
        "metadata": "A model that hears no sound, and knows only facts such as a person's age and "
        "symptoms, where recorded, or a file's sampling rate, gets an AUC of {}.",
        "background": "A model that hears only the quietest part of each recording gets {}.",
    }
    for name, sentence in controls.items():
        if (control := find(run, "headline", score=f"{name} auc")) is not None:
            text += " " + sentence.format(number(control["value"], "auc"))
    if run.sample.without_subject:
        text += " Where the dataset has no ids, one person may be both trained on and tested."
    return text


def pipeline_diagram(steps: Mapping[str, str]) -> Html:
    """A row of boxes, each with a step's name and a few words. On a narrow page it wraps."""
    arrows = [" →"] * (len(steps) - 1) + [""]
    boxes = "".join(
        f'<li style="{_BOX}"><strong>{escape(name)}{arrow}</strong><br>{escape(about)}</li>'
        for (name, about), arrow in zip(steps.items(), arrows, strict=True)
    )
    text = " → ".join(f"{name} ({about})" for name, about in steps.items())
    return Html(f'<ol aria-label="The steps of the pipeline" style="{_ROW}">{boxes}</ol>', text)
