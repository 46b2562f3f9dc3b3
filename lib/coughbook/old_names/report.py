"""Functions of `coughbook.report` that its views replaced, each written in terms of them."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from coughbook.chapter import Run
from coughbook.report import (
    Html,
    choose,
    folded,
    paper_table,
    roc_curves,
    say,
    score_figure,
    score_lines,
    score_table,
)
from coughbook.report.canvas import Picture
from coughbook.report.html import box
from coughbook.report.pages.front import findings_text
from coughbook.report.pages.status import ABSENT
from coughbook.report.pages.waterfalls import datasets_table
from coughbook.studies import Reference, read_reference

Rows = Mapping[str, tuple[str, str, str]]
Titles = Mapping[str, str]
Shown = Picture | Html
_COLUMNS = (("published", "accuracy"), ("strict", "balanced_accuracy"), ("strict", "auc"))
_TWO = ["published", "strict"]


def _joined(run: Run, parts: Mapping[str, pd.DataFrame], column: str = "row") -> pd.DataFrame:
    titled = [rows.assign(**{column: title}) for title, rows in parts.items()]
    return pd.concat(titled or [choose(run)[:0].assign(**{column: ""})], ignore_index=True)


def _rows(run: Run, rows: Rows, claims_of: str, scores: Sequence[str]) -> pd.DataFrame:
    parts, printed = {}, ["printed", "claimed", "claimed_high"]
    claims = run.paper.claims.scores.query("experiment == @claims_of and metric == 'accuracy'")
    for title, (experiment, model, variant) in rows.items():
        where: dict[str, Any] = {
            name: code for name, code in (("model", model), ("variant", variant)) if code
        }
        part = choose(run, experiment, score=scores, **where).drop_duplicates("score")
        claim = claims[claims["model"] == model][:1].assign(score="published accuracy")
        part = part.drop(columns=printed).merge(claim[["score", *printed]], on="score", how="left")
        parts[title] = part.dropna(subset="n")
    return _joined(run, parts)


def rows_table(
    run: Run,
    rows: Rows,
    caption: str,
    *,
    columns: Sequence[tuple[str, str]] = _COLUMNS,
    claims_of: str = "",
) -> Html:
    return score_table(_rows(run, rows, claims_of, list(map(" ".join, columns))), "row", caption)


def rows_figure(run: Run, rows: Rows, *, claims_of: str = "") -> Shown:
    scores = [f"{protocol} {metric}" for metric in ("accuracy", "auc") for protocol in _TWO]
    return score_figure(_rows(run, rows, claims_of, scores), "row")


def _compared(run: Run, experiments: Titles) -> pd.DataFrame:
    parts = {title: choose(run, name, metric="accuracy") for title, name in experiments.items()}
    return _joined(run, parts).drop_duplicates(["row", "model", "protocol"])


def comparison_figure(run: Run, experiments: Titles) -> Shown:
    return score_figure(_compared(run, experiments), "model", panels="row")


def comparison_table(run: Run, experiments: Titles) -> Html:
    return score_table(
        _compared(run, experiments), "model", "Accuracy.", across=["row", "protocol"]
    )


def _printed(run: Run, experiment: str, where: str) -> pd.DataFrame:
    """A paper's table, with each ``row`` named by what ``where`` leaves open."""
    key, _, code = where.partition("=")
    fixed: dict[str, Any] = {key: code} if where else {}
    rows = choose(run, experiment, protocol=_TWO, **fixed)
    own = rows.dropna(subset="printed")
    rows = rows[rows["model"].isin(own["model"]) & rows["variant"].isin(own["variant"])]
    keys = [part.partition("=")[0] for part in ";".join(own["variant_code"]).split(";")]
    by = [name for name in dict.fromkeys([*keys, "model"]) if name and name != key]
    by = [name for name in by if rows[name].nunique() > 1] or ["model"]
    return rows.assign(row=[", ".join(filter(None, each)) for each in rows[by].to_numpy()])


def beside_table(
    run: Run,
    experiment: str,
    caption: str,
    *,
    where: str = "",
    counts: bool = False,
    turned: bool = False,
) -> Html:
    return paper_table(
        _printed(run, experiment, where), "row", caption, counts=counts, turned=turned
    )


def beside_figure(run: Run, experiment: str, panels: Titles) -> Shown:
    parts = {title: _printed(run, experiment, where) for title, where in panels.items()}
    rows = _joined(run, parts, "panel").query("metric == 'accuracy'")
    return score_figure(rows, "row", panels="panel")


def _variants(run: Run, experiment: str, rows: Titles, *metrics: str) -> pd.DataFrame:
    where: dict[str, Any] = {"protocol": ["published", "shuffled"], "metric": metrics}
    parts = {
        title: choose(run, experiment, repeats=len(metrics) == 1, variant=variant, **where)
        for title, variant in rows.items()
    }
    return _joined(run, parts).drop_duplicates(["row", "score"])


def what_if_table(run: Run, experiment: str, rows: Titles, caption: str) -> Html:
    found = _variants(run, experiment, rows, "accuracy", "balanced_accuracy", "auc")
    return score_table(found, ["row", "labels"], caption, across="metric")


def what_if_figure(run: Run, experiment: str, rows: Titles) -> Shown:
    return score_figure(
        _variants(run, experiment, rows, "balanced_accuracy", "auc"), "row", hue="labels"
    )


def candidates_figure(run: Run, experiment: str, candidates: Titles, label: str) -> Shown:
    figure = score_figure(
        _variants(run, experiment, candidates, "accuracy"), "row", panels="labels"
    )
    if isinstance(figure, Picture):
        figure.axes[0].set_ylabel(label)
    return figure


def sweep_figure(
    run: Run,
    experiment: str,
    models: Sequence[str],
    points: Mapping[int, str],
    metrics: Sequence[str],
    label: str,
) -> Shown:
    places = {variant: at for at, variant in points.items()}
    rows = choose(
        run, experiment, protocol="published", metric=metrics, model=models, variant=[*places]
    )
    return score_lines(rows.assign(at=rows["variant_code"].map(places)), "at", label=label)


def roc_panels(run: Run, experiment: str, panels: Mapping[str, Rows]) -> Shown:
    def curve(protocol: str, model: str, variant: str) -> pd.DataFrame:
        where: dict[str, Any] = {"protocol": protocol, "model": model, "variant": variant}
        return choose(run, experiment, of="predictions", **where).query("repeat == 0")

    parts = {
        title: _joined(run, {name: curve(*key) for name, key in keys.items()})
        for title, keys in panels.items()
    }
    return roc_curves(_joined(run, parts, "panel"), "row", panels="panel")


def reference_section(
    chapter: str, reference: Reference | None = None, *, notes: Titles | None = None
) -> Html:
    reference = reference or read_reference()
    if not reference.datasets(chapter):
        return say(ABSENT)
    if not (home := reference.home(chapter)):
        return datasets_table(reference, chapter)
    record, tables = reference.records[chapter, home], Html()
    rows = choose(reference, study=chapter, dataset=home, metric="accuracy")
    for name, own in rows.groupby("experiment_code", sort=False):
        if name not in ("headline", "waterfall"):
            note = (notes or {}).get(str(name), "")
            caption = f"Accuracy in the experiment {name}, on {home}. {note}".strip()
            tables += score_table(own, ["model", "variant"], caption, across="protocol")
    about = f"{record['data']['sampled']:,} recordings of {home}"
    title = f"Reference verdict on {about}, {record['parameters']['profile']} profile"
    page = box("important", title, record["verdict_sentence"]) + datasets_table(reference, chapter)
    return page + folded(f"Every experiment on {home}", tables)


def findings_frame(reference: Reference) -> pd.DataFrame:
    return findings_text(reference)[0]
