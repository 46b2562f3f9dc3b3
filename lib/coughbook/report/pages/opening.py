"""How a chapter opens: the verdict, the finding, and any variant beside our reading."""

from typing import Any

import pandas as pd

from coughbook.chapter import Run
from coughbook.chapter.judging import in_words, on_protocols
from coughbook.chapter.variant import VARIANT
from coughbook.report.html import Html, box, say, table
from coughbook.report.scores.choosing import choose, find
from coughbook.report.scores.score_tables import score_frame, stacked
from coughbook.report.wording import INTERVALS, rounded, spelt_out

_PLAIN = {
    "published accuracy": "On {test}, the accuracy is {}.",
    "given accuracy": "On the dataset's own test part it is {}.",
    "strict auc": "On new {units}, the area under the ROC curve (AUC) is {}; guessing gives 0.5.",
    "metadata auc": "A model that hears no sound gets {}.",
    "background auc": "A model that hears only the quietest part of each recording gets {}.",
}


def opening() -> Any:
    """A place at the top of a notebook. Its ``update(content)`` fills it from a later cell."""
    from IPython.display import display

    waiting = say("The verdict appears here once the whole notebook has run.")
    return display(waiting, display_id=True)  # type: ignore[no-untyped-call]


def verdict(run: Run, *, brief: bool = False) -> Html:
    """The verdict and its grounds, or if ``brief`` only the reason for it."""
    judged, sample = run.verdict(), run.sample
    title, text = f"{len(sample):,} recordings of {sample.name}", judged.sentence
    if not run.has_claims:
        title = f"Scores on {title}, {run.parameters.profile} profile"
    else:
        others = on_protocols(run.paper, run.judged)
        outcome = in_words(run.paper, judged.outcome)
        title = f"Verdict on {title}: {'depends on the protocol' if others else outcome}"
        if brief and others:
            text = f"{others} With our own reading of the protocol, it is “{outcome}”."
        elif brief:
            text = f"{judged.why[0].upper()}{judged.why[1:]}."
    page = box("note", title, text)
    if run.variant:
        page += say(
            "The verdict is for our reading. Your variant gets none, and scores as follows."
        )
        page += variant_table(run)
    if sample.is_synthetic:
        warning = (
            "These recordings are generated, and so is the “disease” in them. The scores on this "
            "page show how the pipeline and the protocols behave. They are not evidence about "
            f"COVID-19{' or about the paper' * run.has_claims}."
        )
        page += box("warning", "Synthetic data", warning)
    return page


def summary(run: Run, finding: Html | None = None) -> Html:
    """The verdict, then the ``finding`` or, if there is none, the claim and the main scores."""
    if finding:
        return verdict(run, brief=True) + finding
    claims = run.paper.claims.headline()["printed"].filter(["accuracy"])
    said = [f"The paper reports an accuracy of {rounded(each)}%." for each in claims]
    test = "our reading of the paper's test" if run.has_claims else "the protocol published"
    for score, sentence in _PLAIN.items():
        if (row := find(run, "headline", score=score)) is not None:
            said.append(sentence.format(spelt_out(row), units=run.sample.units, test=test))
    if run.sample.without_subject:
        said.append("Where the dataset has no ids, one person may be both trained on and tested.")
    return verdict(run, brief=True) + say(" ".join(said))


def variant_table(run: Run) -> Html:
    """The claim, our reading, an edited pipeline and the paired difference. Nothing, unedited."""
    if VARIANT not in run.results:
        return Html()
    metrics = ["accuracy", "balanced_accuracy", "auc"]
    rows = choose(run, VARIANT, metric=[*metrics, *(f"{each}_difference" for each in metrics)])
    rows["whose"] = rows["model_code"].map({VARIANT: "your variant"}).fillna("our reading")
    rows["whose"] = rows["whose"].mask(rows["variant_code"] != "", "variant minus our reading")
    rows["score"] = rows["score"].str.removesuffix("_difference")
    frame = score_frame(rows, "score", "whose")
    claim = rounded(run.paper.claims.headline().loc["accuracy", "printed"])
    is_claimed = pd.Series(rows["score"].unique() == "published accuracy", frame.index)
    frame.insert(0, "the paper's claim", is_claimed.map({True: f"{claim}%"}))
    parts = {"features": "features", "estimator": "pipeline"}
    edited = " and ".join(parts[name] for name in sorted(run.variant, reverse=True))
    caption = f"Your edit of the {edited}, on the same splits. {INTERVALS}"
    caption += " Differences are paired, and 0.01 is one percentage point."
    return table(stacked(frame), caption, run.sample) + say(*run.remarks[VARIANT])
