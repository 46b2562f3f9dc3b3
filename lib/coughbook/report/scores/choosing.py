"""Choosing rows of a tidy table of results, with words in place of their codes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from coughbook.chapter import Run
from coughbook.errors import CoughbookError, unknown
from coughbook.evaluation import per_repeat
from coughbook.evaluation.scoring import KEYS, PREDICTION_COLUMNS, SCORE_COLUMNS
from coughbook.report.html import SYNTHETIC, listed, source_of
from coughbook.report.wording import PROTOCOL_WORDS, rounded, words
from coughbook.studies import Reference

Columns = str | Sequence[str]
SHUFFLING = {"published": "real labels", "shuffled": "shuffled labels"}
"""What tells these two protocols apart."""

REFERENCE = "Reference results on real recordings."
"""The source in a caption. The page gives their dates and commits once, in its last line."""

_TABLES = {"scores": SCORE_COLUMNS, "predictions": PREDICTION_COLUMNS, "fits": KEYS}


def choose(
    results: Run | Reference | pd.DataFrame,
    *experiments: str,
    of: str = "scores",
    repeats: bool = False,
    **where: Columns,
) -> pd.DataFrame:
    """Rows for the views, such as ``choose(run, "table4", metric="accuracy", features="emd")``.

    Each part of a ``variant`` becomes a column, as do ``score`` (protocol and metric, as in
    ``strict auc``) and ``labels`` (real or shuffled). Models, variants and experiments come back
    in words. A run's claims come too, as ``printed``, even where it has no score for them.

    Args:
        results: a run, the reference results, or a frame with the columns of scores.csv.
        experiments: those to keep; by default all.
        of: for a run, ``scores``, ``predictions`` or ``fits``.
        repeats: for a run's scores, add each repeat's value as the column ``repeats``.
        where: the code that a column must hold, or a list of codes, which then gives the order.
    """
    own: Mapping[str, str] = {}
    if isinstance(results, Run):
        rows, own = _of_run(results, experiments, of, repeats), results.paper.claims.words
    else:
        rows = results.scores if isinstance(results, Reference) else results
    if experiments:
        where = {"experiment": experiments, **where}
    rows = _kept(rows, {name: codes for name, codes in where.items() if name in rows})
    variants = rows["variant"].fillna("")
    pairs = {
        v: {part.split("=")[0]: part for part in v.split(";") if "=" in part} for v in variants
    }
    keys = list(dict.fromkeys(key for each in pairs.values() for key in each if key not in rows))
    parts = {key: variants.map({v: each.get(key, "") for v, each in pairs.items()}) for key in keys}
    added = {key: part.str.partition("=")[2] for key, part in parts.items()}
    added["labels"] = rows["protocol"].map(SHUFFLING)
    if "metric" in rows:
        added["score"] = rows["protocol"].astype("str") + " " + rows["metric"].astype("str")
    rows = _kept(rows.assign(variant=variants, **added), where)

    def spelt(column: pd.Series) -> pd.Series:
        return column.map({code: words(code, own) for code in column.unique()}).astype("str")

    for key, part in parts.items():  # under its own heading, a value needs no name before it
        named = part[rows.index].isin(own) | (f"{key}=" in own)
        rows[key] = rows[key].mask(named & (rows[key] != ""), spelt(part[rows.index]))
    for name in {"study", "experiment", "model", "variant"} & set(rows):
        rows[f"{name}_code"], rows[name] = rows[name], spelt(rows[name])
    if isinstance(results, Reference) and len(rows):
        rows["source"] = REFERENCE
    if isinstance(results, Reference) or (isinstance(results, Run) and results.has_claims):
        rows["protocol_words"] = rows["protocol"].replace(PROTOCOL_WORDS)
    return rows.reset_index(drop=True)


def _of_run(run: Run, experiments: Sequence[str], of: str, repeats: bool) -> pd.DataFrame:
    if of not in _TABLES:
        raise unknown("table", of, _TABLES)
    names, claims = experiments or list(run.results), run.paper.claims.scores
    done = [run.results[name] for name in names if name in run.results]
    rows = pd.concat([getattr(each, of) for each in done] or [pd.DataFrame(columns=_TABLES[of])])
    if of == "scores":
        claims = claims[claims["experiment"].isin([*filter(run.parameters.wants, names)])]
        claims = claims.assign(protocol="published", printed=claims["printed"].map(rounded))
        claims = claims.drop(columns="source")
        keys = [*KEYS[1:], "metric"]
        rows = rows.merge(claims[[*keys, "printed"]], on=keys, how="left")
        unmet = claims[claims.merge(rows, on=keys, how="left")["dataset"].isna().to_numpy()]
        if len(unmet):  # the paper's order, since it has more rows than we do
            rows = pd.concat([claims.loc[:, keys].merge(pd.concat([rows, unmet])), rows])
            rows = rows.drop_duplicates(keys)
        if repeats and done:
            each = per_repeat(pd.concat(result.predictions for result in done))
            rows = rows.join(each.groupby(keys)["value"].agg(list).rename("repeats"), on=keys)
    larger_class = np.bincount(run.sample.labels).max() / len(run.sample)
    rows = rows.assign(source=source_of(run.sample), larger_class=larger_class)
    return rows.reset_index(drop=True)


def _kept(rows: pd.DataFrame, where: Mapping[str, Columns]) -> pd.DataFrame:
    """The rows that hold these codes, in their order. The first list counts most."""
    for name, wanted in reversed(list(where.items()) if len(rows) else []):
        if name not in rows:
            raise unknown("column", name, rows.columns)
        codes = [wanted] if isinstance(wanted, str) else list(dict.fromkeys(wanted))
        places = pd.Index(codes).get_indexer(rows[name])
        rows = rows.iloc[np.argsort(places, kind="stable")[(places < 0).sum() :]]
    return rows


def find(results: Run | Reference, experiment: str, **where: Any) -> pd.Series | None:
    """The first score with these codes; None if it was not run or is undefined."""
    rows = choose(results, experiment, **where).dropna(subset="value")
    return rows.iloc[0] if len(rows) else None


def names(rows: pd.DataFrame, by: Columns) -> pd.Series:
    """What to call each row: its words in the columns ``by``, with commas between them."""
    columns = [name for name in ([by] if isinstance(by, str) else by) if name]
    if lacking := [name for name in columns if name not in rows]:
        raise unknown("column", lacking[0], rows.columns)
    parts = rows[columns].astype("str").fillna("")
    if "protocol" in columns and "protocol_words" in rows:
        parts["protocol"] = rows["protocol_words"]
    for name in {"metric", "score"} & set(columns):
        parts[name] = parts[name].map(words)
    return pd.Series([", ".join(filter(None, each)) for each in parts.to_numpy()], rows.index)


def one_each(rows: pd.DataFrame, *places: pd.Series) -> None:
    """Stop if two rows would be shown in one place."""
    if pd.concat(places, axis="columns").duplicated().any():
        most = rows.groupby(list(places))[[*KEYS, "metric"]].nunique().max()
        differ = list(most.index[most > 1])
        raise CoughbookError(
            f"Some of these rows differ only in {listed(differ or ['their values'])}. Choose "
            "fewer rows, or name that column to tell them apart."
        )


def signature(rows: pd.DataFrame) -> str:
    """The line that says which data these rows come from."""
    if "source" in rows:
        return " ".join(rows["source"].dropna().unique())
    datasets = rows["dataset"].unique()
    return SYNTHETIC if "synthetic" in datasets else f"Data: {listed(datasets)}."
