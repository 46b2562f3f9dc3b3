"""What each system hears of a planted signal."""

import numpy as np
import pandas as pd

from coughbook.report.canvas import Picture
from coughbook.report.html import Html, say, table
from coughbook.report.pages.same_data import SYSTEMS
from coughbook.report.pages.status import ABSENT
from coughbook.report.scores.choosing import REFERENCE, choose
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


def limits_table(reference: Reference) -> Html:
    """Each system's limit of detection, any false alarm, and whether it hears sex."""
    if (rows := _areas(reference)).empty:
        return Html()
    found = rows.assign(found=np.where(rows["low"] > 0.5, "yes", "no"))
    found = found.pivot(index="model", columns="variant_code", values="found")
    columns = {
        "limit of detection": limits(rows).map("{:g} dB".format).replace("inf dB", "not reached"),
        "false alarm with no boost": found.get("boost=0"),
        "detects sex": found.get(SEX),
    }
    data = reference.records[PLANTED, rows["dataset"][0]]["data"]
    frame = pd.DataFrame(columns).loc[rows["model"].unique()].rename_axis("model")
    return table(frame, f"On {data['sampled']:,} recordings of {data['name']}.", REFERENCE)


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
