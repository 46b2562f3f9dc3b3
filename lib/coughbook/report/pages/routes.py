"""The experiment ``routes``, in a chapter and across the papers."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.chapter import Paper, Run
from coughbook.evaluation import Route, usual_routes
from coughbook.report.canvas import Picture, shared_legend
from coughbook.report.html import Html, folded, not_run, say, table
from coughbook.report.pages.front import claim_of, homes, of_runs
from coughbook.report.scores.choosing import SHUFFLING, choose
from coughbook.report.scores.figures import score_figure
from coughbook.report.scores.score_tables import score_table
from coughbook.report.wording import words
from coughbook.studies import Reference

_COLUMNS = {
    "published accuracy": SHUFFLING["published"],
    "shuffled accuracy": SHUFFLING["shuffled"],
    "strict balanced_accuracy": "strict, balanced",
    "strict auc": "strict AUC",
}
_ONE_MORE = "one more that we tried"
_UNEVEN = 0.6  # the larger class's share above which an accuracy needs that share beside it


def _labelled(rows: pd.DataFrame) -> pd.DataFrame:
    """Each route has its own rows, so the sample's larger class is not their yardstick."""
    rows = rows.drop(columns="larger_class", errors="ignore")
    return rows.assign(labels=rows["score"].map(_COLUMNS), practice=rows["variant"])


def _figure(rows: pd.DataFrame, claims: Sequence[pd.Series | None], panels: str) -> Picture | Html:
    rows = rows[rows["score"] != "strict auc"].assign(metric="accuracy")
    figure = score_figure(rows, "practice", hue="labels", panels=panels)
    if isinstance(figure, Picture):
        for axes, claim in zip(figure.axes, claims, strict=True):
            for end in () if claim is None else claim[["claimed", "claimed_high"]].dropna():
                axes.axvline(end, c="black", lw=1, ls="--", label="the paper's claim")
        figure.legends.clear()
        shared_legend(figure)
    return figure


def _table(rows: pd.DataFrame) -> Html:
    caption = "Accuracy with real and shuffled labels; balanced accuracy and AUC under strict."
    return score_table(rows, "practice", caption, across="labels")


def _effort(paper: Paper[Any]) -> str:
    effort, repeats = paper.effort(), f"{paper.effort().repeats} repeats."
    if effort.repeats == 1:
        repeats = "only one repeat, so a difference of a few percentage points may be chance."
    used = f"They use at most {effort.recordings} recordings of each label. "
    return (
        f"To bound the time, most practices have {repeats} {used * bool(effort.recordings)}Those "
        f"that make new sounds start from at most {effort.sources} recordings of each label. Where "
        "a practice makes copies or new sounds, its strict score comes from "
        f"{'only the first' if effort.one_fold else 'one round'} of five folds."
    )


def _described(routes: Sequence[Route], caption: str) -> Html:
    rows = [
        {"practice": words(f"route={each.name}"), "what is done": each.about} for each in routes
    ]
    return table(pd.DataFrame(rows), caption)


def routes_figure(run: Run) -> Picture | Html:
    """The headline's accuracy under each route: with real labels, shuffled, and under strict."""
    if "routes" not in run.results:
        return not_run("the experiment routes")
    rows = _labelled(choose(run, "routes", score=list(_COLUMNS)))
    claims = run.paper.claims.headline()
    return _figure(rows, [claims.loc["accuracy"] if len(claims) else None], "metric")


def routes_section(run: Run) -> Html:
    """Each route's scores and settings."""
    remarks = say(*run.remarks.get("routes", ()))
    if "routes" not in run.results:
        return remarks
    rows = choose(run, "routes", score=list(_COLUMNS))
    larger, rows = rows["larger_class"].iloc[0], _labelled(rows)
    uneven = f"On the whole sample, always answering with the larger class scores {larger:.0%}."
    page = _table(rows) + say(uneven * bool(larger > _UNEVEN))
    page += say(_effort(run.paper)) + remarks
    done = [each for each in run.planned_routes if each.name in set(rows["route"])]
    return page + folded("What each practice does", _described(done, "")) if done else page


def _across(reference: Reference) -> tuple[pd.DataFrame, dict[str, pd.Series]]:
    """The routes of the shipped runs, and the claim of each paper that has them."""
    runs = homes(reference).items()
    rows = of_runs(reference, runs, "routes", score=list(_COLUMNS)) if runs else pd.DataFrame()
    if rows.empty:
        return rows, {}
    named = rows[["paper", "study_code", "dataset"]].drop_duplicates().to_numpy()
    claims = {name: claim_of(reference.records[study, data]) for name, study, data in named}
    return _labelled(rows), claims


def papers_figure(reference: Reference) -> Picture | Html:
    """A panel for each paper: its claim, and what each route gives."""
    rows, claims = _across(reference)
    if not claims:
        return Html()
    rows["practice"] = rows["practice"].where(rows["route"].isin(usual_routes()), _ONE_MORE)
    return _figure(rows, [claims[name] for name in rows["paper"].unique()], "paper")


def papers_tables(reference: Reference) -> Html:
    """The settings of each route, and each paper's scores, folded."""
    rows, claims = _across(reference)
    usual = _described(
        list(usual_routes().values())[1:],
        "Our what-ifs for every pipeline, not readings of a paper. A costly one gets fewer splits.",
    )
    page, own = Html(), []
    for name in claims:
        part = rows[rows["paper"] == name]
        paper = papers.get(part["study_code"].iloc[0], profile="full")
        title = name.replace("\n", " on ")
        own += [
            {"tried on": papers.title(paper.name), "our what-if": each.about}
            for each in paper.own_routes()
        ]
        effort = f"{_effort(paper)} The best split is picked from {paper.effort().splits}."
        page += folded(title, _table(part) + say(effort))
    caption = "More of our what-ifs, each tried on one pipeline."
    return usual + table(pd.DataFrame(own), caption) + page if own else usual + page
