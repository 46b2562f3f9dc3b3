"""Chosen scores as tables."""

from collections.abc import Iterable

import pandas as pd

from coughbook.evaluation import COUNTS
from coughbook.report.html import Html, table
from coughbook.report.scores.choosing import Columns, names, one_each, signature
from coughbook.report.wording import INTERVALS, with_interval, words

NOT_RUN = "not\xa0run"
_PLAIN = (*COUNTS, "seconds")


def score_table(
    rows: pd.DataFrame, by: Columns, caption: str, *, across: Columns = "score"
) -> Html:
    """Scores with their intervals, after any claim. Nothing, if there are none.

    Args:
        rows: what `choose` gives, or rows of scores.csv.
        by: the columns that tell the table's rows apart.
        caption: what they are. The data and the meaning of the intervals are added.
        across: the columns that tell the table's columns apart.
    """
    if rows["value"].isna().all():
        return Html()
    frame = score_frame(rows, by, across)
    if "printed" in rows and len(claims := rows.dropna(subset="printed")):
        texts = claims["printed"] + claims["metric"].map(lambda metric: "%" * (metric != "mcc"))
        frame.insert(0, "claimed", texts.groupby(names(claims, by)).first())
    ranges = " For shuffled labels they are the range over permutations."
    ranges *= bool((rows["protocol"] == "shuffled").any())
    return table(stacked(frame), f"{caption} {INTERVALS}{ranges}", signature(rows))


def score_frame(rows: pd.DataFrame, by: Columns, across: Columns = "score") -> pd.DataFrame:
    """The cells of `score_table`, for a page that adds columns of its own."""
    cells = (
        NOT_RUN if row.get("absent") is True else with_interval(row) for _, row in rows.iterrows()
    )
    return _grid(rows, by, across, cells)


def or_not_run(rows: pd.DataFrame, places: list[str], *models: str) -> pd.DataFrame:
    """With a row that a table shows as "not run", for each of ``places`` that lacks a model."""
    blank = rows.drop_duplicates(places).assign(value=float("nan"), absent=True)
    every = pd.concat([rows, *(blank.assign(model=words(model)) for model in models)])
    return every.drop_duplicates([*places, "model"], ignore_index=True)


def stacked(frame: pd.DataFrame) -> pd.DataFrame:
    """A wide table with each interval on a line of its own."""
    return frame.replace(r"\xa0\(", "\n(", regex=True) if frame.shape[1] > 3 else frame


def paper_table(
    rows: pd.DataFrame, by: Columns, caption: str, *, counts: bool = False, turned: bool = False
) -> Html:
    """Each number that a paper's table prints, under ours, then our strict balanced accuracy.

    Rows that were not run are left out, and counted in the caption.

    Args:
        rows: what `choose` gives for a run and the table's experiment.
        by: the columns that tell the table's rows apart.
        caption: what they are.
        counts: show the paper's counts and times, and not its percentages.
        turned: make each row a column.
    """
    if rows["value"].isna().all():  # then the columns that a variant gives may be lacking
        return Html()
    printed = rows[rows["printed"].notna() & (rows["metric"].isin(_PLAIN) == counts)]
    ran = rows.dropna(subset="value")
    lines = names(printed, by)
    printed, absent = printed[lines.isin(names(ran, by))], set(lines) - set(names(ran, by))
    if printed.empty:
        return Html()
    done = set(zip(names(ran, by), ran["protocol"], strict=True))
    cells = (
        f"{_brief(row) if (name, 'published') in done else NOT_RUN}\n({row['printed']})"
        for name, (_, row) in zip(names(printed, by), printed.iterrows(), strict=True)
    )
    frame = _grid(printed, by, "metric", cells)
    caption += " Each cell has our mean on the paper's test, and the paper's number in brackets."
    if not counts:
        strict = rows[rows["score"] == "strict balanced_accuracy"]
        ours = dict(zip(names(strict, by), map(_brief, strict.to_dict("records")), strict=True))
        frame["ours, strict"] = [ours.get(name, NOT_RUN) for name in frame.index]
        but = ", except the MCC" * bool((printed["metric"] == "mcc").any())
        caption += f" Scores are percentages{but}. The strict one is a balanced accuracy."
    caption += f" The paper has {len(absent)} more, which did not run here." * bool(absent)
    return table(frame.T.rename_axis("metric") if turned else frame, caption, signature(rows))


def _brief(row: pd.Series) -> str:
    if pd.isna(value := row["value"]):
        return "–"
    if row["metric"] in COUNTS:
        return f"{round(value, 1):g}"
    return f"{value:.2f}" if row["metric"] in ("mcc", "seconds") else f"{100 * value:.1f}"


def _grid(rows: pd.DataFrame, by: Columns, across: Columns, cells: Iterable[str]) -> pd.DataFrame:
    down, along = names(rows, by), names(rows, across)
    one_each(rows, down, along)
    grid = pd.Series(list(cells), [down, along]).unstack().loc[down.unique(), along.unique()]
    return grid.rename_axis(by if isinstance(by, str) else ", ".join(by))
