"""The papers' pipelines on the same recordings."""

from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.evaluation.confounders import METADATA_MODEL
from coughbook.evaluation.controls import BACKGROUND_MODEL, CONTROL_MODELS
from coughbook.report.canvas import Picture
from coughbook.report.html import Html, listed, say
from coughbook.report.pages.chapter import CONTROLS
from coughbook.report.pages.front import UNMATCHED
from coughbook.report.pages.status import ABSENT
from coughbook.report.scores.choosing import choose
from coughbook.report.scores.figures import score_figure
from coughbook.report.scores.score_tables import or_not_run, score_table
from coughbook.report.wording import tally, words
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


def same_data_summary(reference: Reference) -> Html:
    """How often a paper's pipeline is clearly above or below the baseline."""
    if (
        rows := same_data_rows(reference, score="strict auc_difference").dropna(subset="value")
    ).empty:
        return Html()
    above, below = rows[rows["low"] > 0], rows[rows["high"] < 0]
    which = list(above["model"] + " on " + above["dataset"])
    return say(
        f"Of {len(rows)} comparisons of the strict AUC, the interval puts the paper's pipeline "
        f"above MFCC regression in {f'{len(above)} ({listed(which)})' if which else 'none'} and "
        f"below it in {len(below)}. In the other {len(rows) - len(above) - len(below)} it includes "
        "zero. The intervals are not widened for the number of comparisons."
    )


def largest_summary(reference: Reference) -> Html:
    """What the pipelines keep after matching, on the dataset with the most recordings."""
    if not (names := reference.datasets(SAME_DATA)):
        return Html()
    name, data = names[0], reference.records[SAME_DATA, names[0]]["data"]
    rows = same_data_rows(reference, protocol="matched", model=papers.CHAPTERS)
    rows = rows[rows["dataset"] == name]
    areas, gains = (rows[rows["metric"] == metric] for metric in ("auc", "auc_difference"))
    how = f"matched on {listed(data['matched_on'])}" if data["matched_on"] else "under strict folds"
    old = " This comparison is out of date: its code has changed since, as the status page lists."
    old *= bool(changes(reference.records[SAME_DATA, name]))
    against = ""
    for protocol, control, called in (
        ("strict", METADATA_MODEL, "the metadata control"),
        ("matched", BACKGROUND_MODEL, "the background control, matched too"),
    ):
        where = {"variant": f"against={control}", "score": f"{protocol} auc_difference"}
        gaps = same_data_rows(reference, model=papers.CHAPTERS, **where)
        against += f" {tally(gaps[gaps['dataset'] == name], called)}".rstrip()
    if areas["value"].isna().all():
        return Html()
    return say(
        f"Our largest dataset is {name}, with {data['sampled']:,} recordings. There, {how}, the "
        f"AUCs run from {areas['value'].min():.2f} to {areas['value'].max():.2f}. The interval is "
        f"above chance for {(areas['low'] > 0.5).sum()} of the {len(areas)} pipelines, and above "
        f"MFCC regression for {(gains['low'] > 0).sum() or 'none'}. That is our plain baseline: "
        "logistic regression on 26 numbers that sum up a recording's spectrum."
        f"{against}{old}"
    )
