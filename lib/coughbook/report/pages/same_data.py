"""The papers' pipelines on the same recordings."""

from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.evaluation.controls import CONTROL_MODELS
from coughbook.report.canvas import Picture
from coughbook.report.html import Html, say, table
from coughbook.report.pages.chapter import CONTROLS
from coughbook.report.pages.front import UNMATCHED
from coughbook.report.pages.status import ABSENT
from coughbook.report.scores.choosing import REFERENCE, choose
from coughbook.report.scores.figures import score_figure
from coughbook.report.scores.score_tables import or_not_run, score_table
from coughbook.report.wording import words
from coughbook.studies import BASELINE, Reference
from coughbook.studies.same_data import SAME_DATA
from coughbook.studies.systems import ENCODER, QUIET_ENCODER

SYSTEMS = [*papers.CHAPTERS, BASELINE]
"""The papers, then the baseline."""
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


def outcomes_table(reference: Reference, protocol: str = "strict") -> Html:
    """How often a paired interval puts a paper's pipeline above a simpler model, or below it."""
    lines = []
    for other in (BASELINE, *CONTROL_MODELS):
        where = {"variant": f"against={other}", "score": f"{protocol} auc_difference"}
        gaps = same_data_rows(reference, model=papers.CHAPTERS, **where).dropna(subset="low")
        above, below = sum(gaps["low"] > 0), sum(gaps["high"] < 0)
        lines.append((words(other), above, below, len(gaps) - above - below))
    columns = ["compared with", "the pipeline is better", "it is worse", "the data cannot tell"]
    caption = (
        f"Each pipeline on each dataset, by the paired 95% interval of the {protocol} AUC. The "
        "intervals are not widened for the number of comparisons."
    )
    return table(pd.DataFrame(lines, columns=columns), caption, REFERENCE)
