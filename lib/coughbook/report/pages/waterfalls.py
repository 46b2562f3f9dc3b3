"""The papers' waterfalls together, with each step named by the kind of leakage that it closes."""

from collections.abc import Mapping
from itertools import pairwise

import pandas as pd

from coughbook import papers
from coughbook.evaluation import waterfall
from coughbook.report.canvas import Picture
from coughbook.report.html import Html, say, table
from coughbook.report.pages.chapter import CONTROLS
from coughbook.report.pages.front import headline_table, of_runs
from coughbook.report.pages.status import ABSENT
from coughbook.report.scores.choosing import signature
from coughbook.report.scores.figures import score_figure
from coughbook.report.scores.score_tables import stacked
from coughbook.report.wording import number, with_interval, words
from coughbook.studies import Reference

STEPS = {
    "published": "the paper's test, as we read it",
    "fit-inside": "fit inside the folds\nL1.2, L1.3",
    "choose-inside": "choose without the test set\nL1",
    "strict": "split by subject\nL1.4, L3.2",
    "matched": "match\nL2, L3.3",
}
"""The codes are those of Kapoor and Narayanan's (2023) taxonomy."""


def on_dataset(reference: Reference, dataset: str) -> dict[str, str]:
    """The chapters that ran on ``dataset``, each with that name."""
    return {name: dataset for name in papers.CHAPTERS if (name, dataset) in reference.records}


def waterfalls_figure(reference: Reference, runs: Mapping[str, str]) -> Picture | Html:
    """The AUC at each step, a panel for each chapter on its dataset in ``runs``."""
    if not runs:
        return say(ABSENT)
    rows = of_runs(reference, runs.items(), "waterfall", metric="auc")
    rows["step"] = rows["protocol"].map(STEPS)
    baselines = of_runs(reference, runs.items(), "headline", protocol=CONTROLS, metric="auc")
    return score_figure(rows, "step", panels="paper", hue="", baselines=baselines, steps=True)


def waterfalls_table(reference: Reference, runs: Mapping[str, str], metric: str) -> Html:
    """The published score, the change at each step, and what is left."""
    scores, lines = of_runs(reference, runs.items(), "waterfall", metric=metric), []
    for run in runs.items():
        own = scores[scores["run"] == "/".join(run)].dropna(subset="value")
        rows = dict(own.set_index("protocol").iterrows())
        protocols = {step.name: step for step in waterfall(papers.get(run[0]).protocols())}
        line = {"paper": f"{papers.title(run[0])}\n{run[1]}"}
        line["ours, the paper's test"] = with_interval(rows.get("published"))
        for before, step in pairwise(STEPS):
            if protocols[step].match:
                idle = not reference.records[run]["data"]["matched_on"]
            else:
                idle = protocols[step].fitting() == protocols[before].fitting()
            line[STEPS[step]] = "–"
            if not idle and {before, step} <= rows.keys():
                change = rows[step]["value"] - rows[before]["value"]
                line[STEPS[step]] = "+−"[bool(change < 0)] + number(abs(change), metric).rstrip("%")
        lines.append(line | {"left": with_interval(rows.get("matched"))})
    if not lines:
        return Html()
    unit = "" if metric == "auc" else ", in points"
    caption = (
        f"The {words(metric)}, and its change at each step{unit}. A dash is a safeguard that "
        "the published protocol already has, or a dataset with nothing to match on."
    )
    return table(stacked(pd.DataFrame(lines)), caption, signature(scores))


def datasets_table(reference: Reference, chapter: str) -> Html:
    """The scores of a chapter's proposed pipeline on each dataset."""
    if not (runs := [(chapter, name) for name in reference.datasets(chapter)]):
        return Html()
    frame, caption = headline_table(reference, runs)
    sizes = [f"{run[1]}\n{reference.records[run]['data']['sampled']:,} recordings" for run in runs]
    frame.insert(0, "data", sizes)
    return table(stacked(frame), f"The pipeline of {papers.title(chapter)}. {caption}")
