"""The papers' pipelines on the same recordings."""

from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.evaluation.controls import BACKGROUND_MODEL, CONTROL_MODELS
from coughbook.report.canvas import Picture
from coughbook.report.html import Html, listed, say
from coughbook.report.pages.chapter import CONTROLS
from coughbook.report.pages.front import UNMATCHED
from coughbook.report.pages.status import ABSENT
from coughbook.report.scores.choosing import choose
from coughbook.report.scores.figures import score_figure
from coughbook.report.scores.score_tables import or_not_run, score_table
from coughbook.report.wording import CONTROL_WORDS, tally, words
from coughbook.studies import BASELINE, Reference
from coughbook.studies.marks import changes
from coughbook.studies.same_data import SAME_DATA
from coughbook.studies.systems import ENCODER, QUIET_ENCODER

SYSTEMS = [*sorted(papers.CHAPTERS, key=lambda name: name[-4:]), BASELINE]
"""The papers by year, then the baseline."""
_SHOWN = [*SYSTEMS, ENCODER, *CONTROL_MODELS]


def same_data_rows(reference: Reference, **where: Any) -> pd.DataFrame:
    """`choose` for this study, the largest dataset first. A difference is from the baseline."""
    where = {"model": [*SYSTEMS, *CONTROL_MODELS], "variant": ["", f"against={BASELINE}"]} | where
    return choose(reference, SAME_DATA, dataset=reference.datasets(SAME_DATA), **where)


def same_data_figure(reference: Reference) -> Picture | Html:
    """Strict and matched AUCs, a panel for each dataset."""
    if (rows := same_data_rows(reference, model=_SHOWN, metric="auc")).empty:
        return say(ABSENT)
    sizes = (reference.records[SAME_DATA, name]["data"]["sampled"] for name in rows["dataset"])
    rows["dataset"] += [f", {size:,} recordings" for size in sizes]
    is_control = rows["protocol"].isin(CONTROLS)
    return score_figure(
        rows[~is_control], "model", panels="dataset", baselines=rows[is_control], wrap=2
    )


def same_data_table(reference: Reference, protocol: str, metric: str) -> Html:
    """A row for each system and a column for each dataset."""
    protocols = [protocol, *CONTROLS] if protocol == "strict" else protocol
    rows = same_data_rows(reference, model=_SHOWN, protocol=protocols, metric=metric)
    rows = or_not_run(rows, ["dataset"], ENCODER)
    bare = [
        name
        for name in reference.datasets(SAME_DATA)
        if protocol == "matched" and not reference.records[SAME_DATA, name]["data"]["matched_on"]
    ]
    rows["dataset"] = rows["dataset"].replace({name: f"{name}†" for name in bare})
    what = f"The {protocol} {words(metric)}".replace("difference", "minus that of MFCC regression")
    return score_table(rows, "model", f"{what}.{UNMATCHED * bool(bare)}", across="dataset")


def encoder_table(reference: Reference, protocol: str) -> Html:
    """The encoder's AUC on whole recordings and on their background, and the difference."""
    where = {"protocol": protocol, "variant": ["", f"against={QUIET_ENCODER}"]}
    models = {"model": [ENCODER, QUIET_ENCODER, BASELINE], "metric": ["auc", "auc_difference"]}
    rows = same_data_rows(reference, **where, **models)
    rows["model"] = rows["model"].mask(rows["metric"] != "auc", "Whisper, minus its background")
    rows = or_not_run(rows, ["dataset"], ENCODER, QUIET_ENCODER)
    has_background = rows["dataset"].isin(same_data_rows(reference, protocol="background").dataset)
    rows = rows[has_background | ~rows["model"].str.contains("background")]
    return score_table(rows, "model", f"The {protocol} AUC.", across="dataset")


def _tally(reference: Reference, protocol: str, other: str, datasets: list[str]) -> str:
    where = {"variant": f"against={other}", "score": f"{protocol} auc_difference"}
    gaps = same_data_rows(reference, model=papers.CHAPTERS, **where)
    return tally(gaps[gaps["dataset"].isin(datasets)], CONTROL_WORDS.get(other, "MFCC regression"))


def same_data_summary(reference: Reference) -> Html:
    """How often a paper's pipeline is clearly above or below the baseline, and each control."""
    if not (names := reference.datasets(SAME_DATA)):
        return Html()
    return say(
        f"On each of {len(names)} datasets, we compared each pipeline's strict AUC, unmatched, "
        "with simpler models'. The intervals are not widened for the number of comparisons.",
        *(_tally(reference, "strict", other, names) for other in (BASELINE, *CONTROL_MODELS)),
        *(f"{name}: {why}" for name in names if (why := reference.no_background(name))),
    )


def largest_summary(reference: Reference) -> Html:
    """What the pipelines keep after matching, on the dataset with the most recordings."""
    if not (names := reference.datasets(SAME_DATA)):
        return Html()
    name, data = names[0], reference.records[SAME_DATA, names[0]]["data"]
    areas = same_data_rows(reference, score="matched auc", model=papers.CHAPTERS)
    areas = areas[areas["dataset"] == name]
    how = f"matched on {listed(data['matched_on'])}" if data["matched_on"] else "under strict folds"
    old = "These comparisons are out of date: their code has changed, as the status page lists."
    if areas["value"].isna().all():
        return Html()
    matched = (_tally(reference, "matched", each, [name]) for each in (BASELINE, BACKGROUND_MODEL))
    return say(
        f"Our largest dataset is {name}, with {data['sampled']:,} recordings. All scores in this "
        f"paragraph are {how}. The pipelines' AUCs run from {areas['value'].min():.2f} to "
        f"{areas['value'].max():.2f}, and the interval is above chance for "
        f"{(areas['low'] > 0.5).sum()} of the {len(areas)}. {' '.join(matched)}",
        old * bool(changes(reference.records[SAME_DATA, name])),
    )
