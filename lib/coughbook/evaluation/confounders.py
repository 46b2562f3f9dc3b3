"""What is known about a recording besides its sound: strata to match on, and a baseline."""

from collections.abc import Sequence

import pandas as pd
from sklearn.compose import make_column_selector, make_column_transformer
from sklearn.ensemble import RandomForestClassifier
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import OneHotEncoder, TargetEncoder

from coughbook.datasets.recordings import SYMPTOM, Recordings
from coughbook.errors import CoughbookError, unknown
from coughbook.evaluation.splits import InnerFolds
from coughbook.settings import split_list

MATCHABLE = ("site", "sex", "age", "date", "sample_rate", "sound", "corpus")
METADATA_MODEL = "metadata-forest"
AGE_BANDS = ("under 30", "30 to 49", "50 and over")
MISSING = "unknown"
_FEW_VALUES = 8


def match_fields(recordings: Recordings, match_on: str | Sequence[str] | None = None) -> list[str]:
    """The fields named, or else site, sex and age as far as the dataset has them."""
    fields = list(dict.fromkeys([*MATCHABLE, *recordings.covariates]))
    known = [name for name in fields if recordings.table[name].notna().any()]
    named = split_list(match_on) if isinstance(match_on, str) else list(match_on or ())
    for name in named:
        if name not in fields:
            raise unknown("value of match_on", name, fields)
        if name not in known:
            raise CoughbookError(
                f"Cannot match on {name}: {recordings.name} has only {', '.join(known)}."
            )
    return named or [name for name in ("site", "sex", "age", "age_group") if name in known]


def levels(recordings: Recordings, field: str) -> pd.Series:
    """A field as text. A missing value is a value.

    Age comes in three bands, dates by month, and a covariate with many numbers in thirds.
    """
    values = recordings.table[field]
    if field == "age":
        edges = [-float("inf"), 30, 50, float("inf")]
        values = pd.cut(values, edges, right=False, labels=AGE_BANDS)
    elif field == "date":
        values = values.dt.strftime("%Y-%m")
    elif values.dtype.kind == "f" and values.nunique() > _FEW_VALUES:
        values = pd.qcut(values, 3, duplicates="drop")
    return values.astype("str").fillna(MISSING)


def strata(recordings: Recordings, match_on: str | Sequence[str] | None = None) -> pd.Series:
    """Each recording's stratum, such as ``site=app;sex=male``; ``all`` if nothing is known."""
    parts = [f"{name}=" + levels(recordings, name) for name in match_fields(recordings, match_on)]
    if not parts:
        return pd.Series("all", index=recordings.table.index)
    return parts[0].str.cat(parts[1:], sep=";") if parts[1:] else parts[0]


def metadata_features(recordings: Recordings) -> pd.DataFrame:
    """Site, sampling rate, duration, date, age, sex, symptoms and covariates, where known."""
    table = recordings.table
    symptoms = [column for column in table if column.startswith(SYMPTOM)]
    names = ["site", "sample_rate", "duration", "date", "age", "sex", *symptoms]
    fields = table[list(dict.fromkeys([*names, *recordings.covariates]))]
    fields = fields.assign(date=(fields["date"] - pd.Timestamp("2020-01-01")).dt.days)
    fields = fields.dropna(axis="columns", how="all")
    return fields.fillna(dict.fromkeys(fields.select_dtypes(exclude="number"), MISSING))


def _with_many_values(X: pd.DataFrame) -> list[str]:
    return [
        name
        for name, values in X.select_dtypes(exclude="number").items()
        if values.nunique() > _FEW_VALUES
    ]


def metadata_model() -> Pipeline:
    """A random forest for `metadata_features`. Its trees route missing numbers themselves.

    A tree cannot pick out many small sites one by one. So a text with many values also enters as
    each value's share of positives in the training set.
    """
    encoder = OneHotEncoder(handle_unknown="ignore", sparse_output=False, max_categories=50)
    text = (encoder, make_column_selector(dtype_exclude="number"))
    shares = (TargetEncoder(target_type="binary", cv=InnerFolds(5)), _with_many_values)
    return Pipeline(
        [
            ("encode", make_column_transformer(text, shares, remainder="passthrough")),
            ("forest", RandomForestClassifier(200, min_samples_leaf=5)),
        ]
    )
