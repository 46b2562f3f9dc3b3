"""A sweep's output folders as a table and a plot."""

import os
import textwrap
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

import pandas as pd

from coughbook.chapter.folders import Runs, read_runs
from coughbook.chapter.variant import VARIANT
from coughbook.errors import CoughbookError, unknown
from coughbook.evaluation.controls import CONTROL_MODELS
from coughbook.files import PathLike
from coughbook.privacy import withhold
from coughbook.report.canvas import Picture
from coughbook.report.html import SYNTHETIC, Html, Together, listed, say, table
from coughbook.report.scores.figures import score_figure
from coughbook.report.wording import words


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """What `gather` found. It prints as its table, and a notebook shows the plot too.

    Attributes:
        table: a row per run, with a column for each parameter that varies and for each protocol.
        figure: the same scores with their intervals, as a Matplotlib figure.
        scores: every row of every scores.csv, with its folder and those parameters.
        left_out: for each folder that could not be used, the reason.
        page: the table with its caption, and notes on mixed data and on what was left out.
    """

    table: pd.DataFrame
    figure: Picture
    scores: pd.DataFrame
    left_out: dict[str, str]
    page: Html

    def __repr__(self) -> str:
        return repr(self.page)

    def _ipython_display_(self) -> None:
        Together([self.page, self.figure])._ipython_display_()


def gather(
    folders: PathLike | Iterable[PathLike], *, experiment: str = "headline", metric: str = "auc"
) -> Sweep:
    """Gather the output folders of many runs into a table and a plot of one score.

    A folder whose run is unfinished or damaged is left out, and named. Runs are never averaged,
    so they may be of different chapters and datasets. The headline of an edited notebook is its
    variant.

    Args:
        folders: a folder that holds output folders, a pattern such as ``runs/seed-*``, or a list.
        experiment: which experiment the table and the plot show.
        metric: which metric they show.
    """
    runs = read_runs([folders] if isinstance(folders, str | os.PathLike) else folders)
    rows = runs.scores
    if experiment == "headline":
        rows = _as_edited(runs)
    for column, wanted in (("experiment", experiment), ("metric", metric)):
        if wanted not in set(rows[column]):
            raise unknown(f"{column} in these runs", wanted, rows[column].unique())
        rows = rows[rows[column] == wanted]
    if rows["value"].isna().all():
        raise CoughbookError(f"The {words(metric)} is undefined in all of these runs.")
    rows, keys = _with_lines(rows, runs.varying)
    lines = rows.drop_duplicates("line").set_index("line")[keys]
    protocols = list(rows["protocol"].unique())
    values = rows.pivot(index="line", columns="protocol", values="value")[protocols]
    data = SYNTHETIC if rows["synthetic"].any() else f"Data: {listed(rows['dataset'].unique())}."
    name = words(metric)
    short = _shortener([*runs.scores["folder"], *runs.left_out])
    texts = lines.map(lambda value: short(_text(value)))
    notes = say(*map(short, _notes(runs, rows, experiment)))
    shown = texts.join(values.map(lambda v: "–" if pd.isna(v) else f"{v:.3f}"))
    caption = f"The {name} of the experiment {experiment}, by protocol."
    return Sweep(
        lines.join(values).reset_index(drop=True),
        _figure(rows.assign(source=data), texts),
        runs.scores,
        runs.left_out,
        table(shown.reset_index(drop=True), caption, data) + notes,
    )


def _as_edited(runs: Runs) -> pd.DataFrame:
    """The scores, with each variant in place of its run's headline. The controls stay."""
    rows = runs.scores
    is_variant = (rows["experiment"] == VARIANT) & (rows["model"] == VARIANT)
    is_unedited = (rows["experiment"] == "headline") & ~rows["model"].isin(CONTROL_MODELS)
    rows = rows.assign(experiment=rows["experiment"].mask(is_variant, "headline"))
    return rows[~(is_unedited & rows["folder"].isin(runs.edits))]


def _with_lines(rows: pd.DataFrame, varying: list[str]) -> tuple[pd.DataFrame, list[str]]:
    """Number the table's lines: one per run, or more where a run has several models or the like."""
    heard = rows["model"].where(~rows["model"].isin(CONTROL_MODELS))
    by_run = heard.groupby([rows["folder"], rows["variant"]])
    # A control shares the line of a run's only model.
    only = by_run.transform("first").where(by_run.transform("nunique") == 1)
    rows = rows.assign(model=only.fillna(rows["model"]))
    within = [
        key
        for key in ("dataset", "model", "variant")
        if rows.groupby("folder")[key].nunique().max() > 1
    ]
    line = rows.groupby(["folder", *within], sort=False).ngroup()
    if (rows["model"] == VARIANT).any():
        within.append("model")
    return rows.assign(line=line), list(dict.fromkeys([*varying, *within])) or ["folder"]


def _text(value: Any) -> str:
    if pd.isna(value) or value == "":
        return "–"
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _shortener(folders: list[str]) -> Callable[[str], str]:
    """What gives a text's folders from where they part, and withholds any other local path."""
    parents = [Path(folder).parent for folder in folders if Path(folder).is_absolute()]
    drives = {parent.anchor for parent in parents}
    shared = os.path.commonpath(parents) + os.sep if len(drives) == 1 else ""
    return lambda text: withhold(text.replace(shared, ""))


def _notes(runs: Runs, rows: pd.DataFrame, experiment: str) -> tuple[str, ...]:
    lacking = runs.scores.loc[~runs.scores["folder"].isin(rows["folder"]), "folder"].unique()
    real = rows.loc[~rows["synthetic"], "dataset"].unique()
    is_ours = runs.edits and experiment not in ("headline", VARIANT)
    return (
        *(f"The variant in {folder} has {edit}." for folder, edit in runs.edits.items()),
        f"No variant takes part in the experiment {experiment}." if is_ours else "",
        f"These runs used {runs.datasets} different sets of recordings, so a difference between "
        "two of them may come from the data."
        if runs.datasets > 1
        else "",
        f"Only the runs on {listed(real)} used real recordings."
        if len(real) and rows["synthetic"].any()
        else "",
        f"No such score of {experiment} is in {listed(lacking)}." if len(lacking) else "",
        *(f"Left out {folder}. {reason}" for folder, reason in runs.left_out.items()),
    )


def _figure(rows: pd.DataFrame, lines: pd.DataFrame) -> Picture:
    labels = lines.agg(", ".join, axis="columns")
    labels += labels.groupby(labels).cumcount().map(lambda again: "′" * again)
    figure = cast(Picture, score_figure(rows.assign(line=rows["line"].map(labels)), "line"))
    heading = textwrap.fill(", ".join(lines.columns), int(10 * figure.get_figheight()))
    figure.axes[0].set_ylabel(heading)
    return figure
