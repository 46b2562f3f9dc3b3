"""A short view of a result, for the primer and the exercises."""

import pandas as pd

from coughbook.errors import unknown
from coughbook.evaluation import Result


def scores(result: Result, metric: str = "auc") -> pd.DataFrame:
    """One metric's ``value``, ``low`` and ``high``, with a row per protocol.

    If the result has several models, the rows are named ``model, protocol``.
    """
    rows = result.scores[result.scores["metric"] == metric]
    if rows.empty:
        raise unknown("metric", metric, result.scores["metric"].unique())
    names = rows["protocol"]
    if names.duplicated().any():
        names = (rows["model"] + ", " + names).rename("model, protocol")
    return rows.set_index(names)[["value", "low", "high"]]
