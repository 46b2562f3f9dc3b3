"""What each system hears of a planted signal."""

import numpy as np
import pandas as pd

from coughbook.report.canvas import Picture
from coughbook.report.html import Html, listed, say
from coughbook.report.pages.same_data import SYSTEMS
from coughbook.report.pages.status import ABSENT
from coughbook.report.scores.choosing import choose
from coughbook.report.scores.figures import score_figure
from coughbook.report.scores.score_tables import or_not_run, score_table
from coughbook.studies import Reference
from coughbook.studies.planted import PLANTED, SEX
from coughbook.studies.systems import ENCODER


def _areas(reference: Reference) -> pd.DataFrame:
    largest = reference.datasets(PLANTED)[:1]
    return choose(reference, PLANTED, metric="auc", dataset=largest, model=[*SYSTEMS, ENCODER])


def limits(rows: pd.DataFrame) -> pd.Series:
    """By model, the least boost from which every interval lies above chance; infinite if none."""
    rows = rows[rows["boost"] != ""].astype({"boost": float})
    missed = rows["boost"].mask(rows["low"] > 0.5, 0).groupby(rows["model"]).transform("max")
    found = rows["boost"].where(rows["boost"] > missed, np.inf)
    return found.groupby(rows["model"], sort=False).min()


def planted_summary(reference: Reference) -> Html:
    """Each system's limit of detection, its false alarms, and whether it hears sex."""
    if (rows := _areas(reference)).empty:
        return Html()
    data, least = reference.records[PLANTED, rows["dataset"][0]]["data"], limits(rows)
    parts = [
        f"{f'{db:g} dB' if db < np.inf else 'not reached'} for {listed(models.index)}"
        for db, models in least.groupby(least)
    ]
    heard = rows[rows["low"] > 0.5].groupby("variant_code")["model"].agg(listed)
    tried = (rows["variant_code"] == SEX).sum()
    on_sex = f"Of the {tried}, sex is detected by {heard.get(SEX, 'none')}." * bool(tried)
    return say(
        f"On {data['sampled']:,} recordings of {data['name']}, the limit of detection is "
        f"{'; '.join(parts)}.",
        f"With no boost, the interval lies above chance for {heard.get('boost=0', 'none')}. "
        f"{on_sex}",
    )


def planted_figure(reference: Reference) -> Picture | Html:
    """A panel for each boost and for sex, with the detections in a colour of their own."""
    if (rows := _areas(reference)).empty:
        return say(ABSENT)
    rows["found"] = np.where(rows["low"] > 0.5, "detected", "not detected")
    return score_figure(rows, "model", panels="variant", hue="found", wrap=5)


def planted_table(reference: Reference) -> Html:
    """The figure's values."""
    rows = or_not_run(_areas(reference), ["variant"], ENCODER)
    return score_table(rows, "model", "The strict AUC.", across="variant")
