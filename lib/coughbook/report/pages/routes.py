"""The experiment ``routes``, in a chapter and across the papers."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.chapter import Paper, Run
from coughbook.evaluation import Route, usual_routes
from coughbook.evaluation.verdict import MARGIN
from coughbook.report.canvas import Picture, shared_legend
from coughbook.report.html import Html, Point, folded, listed, not_run, points, say, table
from coughbook.report.pages.front import homes, of_runs
from coughbook.report.pages.status import ABSENT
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
_REAL, _SHUFFLED, _STRICT, _AUC = _COLUMNS.values()
_ONE_MORE = "one more that we tried"
UNEVEN = 0.6
"""The larger class's share above which an accuracy needs that share beside it."""
VERY_UNEVEN = 0.7
"""The share above which a finding is told in balanced accuracy."""
_NEAR = f"within {MARGIN * 100:.0f} points of"


def _labelled(rows: pd.DataFrame) -> pd.DataFrame:
    """Each route has its own rows, so the sample's larger class is not their yardstick."""
    rows = rows.drop(columns="larger_class", errors="ignore")
    return rows.assign(labels=rows["score"].map(_COLUMNS), practice=rows["variant"])


def _claim(paper: Paper[Any], corpus: str | None) -> pd.Series | None:
    claims = paper.claims_for(corpus).headline()
    return claims.loc["accuracy"] if len(claims) else None


def _figure(rows: pd.DataFrame, claims: Sequence[pd.Series | None], panels: str) -> Picture | Html:
    rows = rows[rows["labels"] != _AUC].assign(metric="accuracy")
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


def _reaching(rows: pd.DataFrame, claim: pd.Series) -> pd.DataFrame:
    """Whether each practice (rows) reaches the claim's mark in each of the ways it is scored."""
    rows = rows[rows["route"] != "none"]
    values = rows.pivot(index="practice", columns="labels", values="value")
    values = values.reindex(rows["practice"].unique(), columns=[_REAL, _SHUFFLED, _STRICT])
    reached = values.dropna(subset=_REAL) >= round(claim["claimed"] - MARGIN, 10)
    return reached.assign(**{_SHUFFLED: reached[_REAL] & reached[_SHUFFLED]})


def _finding(rows: pd.DataFrame, claim: pd.Series | None) -> str:
    sentences = []
    if claim is not None and len(reached := _reaching(rows, claim)):
        end = "the lower end of " * bool(claim["claimed_high"] > claim["claimed"])
        near = (
            f"an accuracy of at least {claim['claimed'] - MARGIN:.2%} "
            f"({MARGIN * 100:.0f} points below {end}the claimed {claim['printed']}%)"
        )
        groups = {
            f"These practices give {near}": reached[_REAL],
            "These do so even with shuffled labels": reached[_SHUFFLED],
            "These fall short": ~reached[_REAL],
        }
        sentences = [f"{text}: {listed(on.index[on])}." for text, on in groups.items() if on.any()]
        if not reached[_REAL].any():
            sentences = [f"No practice here gives {near}."]
    ranges = {
        _SHUFFLED: "With shuffled labels the accuracy",
        _STRICT: "Under strict the balanced accuracy",
    }
    for column, name in ranges.items():
        if len(values := rows.loc[rows["labels"] == column, "value"]) > 1:
            sentences.append(f"{name} runs from {values.min():.0%} to {values.max():.0%}.")
    return " ".join(sentences)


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
    return _figure(rows, [_claim(run.paper, run.sample.corpus)], "metric")


def reaching_claim(run: Run) -> str:
    """For a chapter's summary: which routes reach the claim, and which do so on shuffled labels."""
    claim = _claim(run.paper, run.sample.corpus)
    if "routes" not in run.results or claim is None:
        return ""
    reached = _reaching(_labelled(choose(run, "routes", score=list(_COLUMNS))), claim)
    if reached.empty:
        return ""
    tried = (
        f"We tried {len(reached)} ways of preparing or scoring the data that can inflate a score."
    )
    if run.sample.is_synthetic:
        return f"{tried} On generated sounds we do not compare them with the claim."
    if most := run.paper.effort().recordings:
        tried += f" In this run they use at most {most} recordings of each label."
    real, both = (reached.index[reached[column]] for column in (_REAL, _SHUFFLED))
    if real.empty:
        return f"{tried} None gives an accuracy {_NEAR} the claim."
    empty = f"These do so even with shuffled labels: {listed(both)}." if len(both) else ""
    empty = "That holds even with shuffled labels." if len(both) == len(real) else empty
    return (
        f"{tried} These bring the accuracy {_NEAR} the claim, or above it: {listed(real)}. "
        f"{empty}{' ' * bool(empty)}This is no evidence that the authors did any of that."
    )


def routes_section(run: Run) -> Html:
    """Which routes reach the claim and which fall short, their scores, and their settings."""
    remarks = say(*run.remarks.get("routes", ()))
    if "routes" not in run.results:
        return remarks
    rows = choose(run, "routes", score=list(_COLUMNS))
    larger, rows = rows["larger_class"].iloc[0], _labelled(rows)
    uneven = f"On the whole sample, always answering with the larger class scores {larger:.0%}."
    claim = None if run.sample.is_synthetic else _claim(run.paper, run.sample.corpus)
    page = say(_finding(rows, claim), uneven * bool(larger > UNEVEN)) + _table(rows)
    page += say(_effort(run.paper)) + remarks
    done = [each for each in run.planned_routes if each.name in set(rows["route"])]
    return page + folded("What each practice does", _described(done, "")) if done else page


def _across(reference: Reference) -> tuple[pd.DataFrame, dict[str, pd.Series]]:
    """The routes of the shipped runs, and the claim of each paper that has them."""
    runs = homes(reference).items()
    rows = of_runs(reference, runs, "routes", score=list(_COLUMNS)) if runs else pd.DataFrame()
    if rows.empty:
        return rows, {}
    claims = {}
    for name, *run in rows[["paper", "study_code", "dataset"]].drop_duplicates().to_numpy():
        corpus = reference.records[run[0], run[1]]["data"]["corpus"]
        claims[name] = papers.get(run[0]).claims_for(corpus).headline().loc["accuracy"]
    return _labelled(rows), claims


def papers_summary(reference: Reference, *, brief: bool = False) -> Html:
    """For how many papers some route reaches the claim, and unless ``brief`` which routes."""
    rows, claims = _across(reference)
    if not claims:
        return say(ABSENT)
    found = {name: _reaching(rows[rows["paper"] == name], claim) for name, claim in claims.items()}
    reached = pd.concat(found, names=["paper"])
    real, both, _ = reached.groupby(level="paper").any().sum()
    counts = reached[_SHUFFLED].groupby(level="practice", sort=False).sum()
    counts = counts[counts > 0].sort_values(ascending=False, kind="stable")
    left = [name.replace("\n", " on ") for name, each in found.items() if each[_STRICT].any()]
    text = (
        f"For {real} of {len(claims)} pipelines, at least one way of preparing or scoring the data "
        f"gives an accuracy {_NEAR} the paper's claim, or above it. For {both}, it does so even "
        "with the labels shuffled, when there is nothing to detect. Under the strict test, "
        + (f"only {listed(left)} gets" if left else "no pipeline gets")
        + " that far with any of these practices."
    )
    if any("kaggle-trial" in name for name in left):
        text += " In kaggle-trial the sampling rate gives the label away, which no split can mend."
    if brief:
        lead = "A flawed test can reach the claims with nothing to detect." if both else ""
        return points(Point(lead or "Can a flawed test reach the claims?", text))
    page = say(text)
    if both:
        shuffled = listed(f"{name} ({n})" for name, n in counts.items())
        page += say(
            f"These practices reach the claim with both real and shuffled labels: {shuffled}. The "
            "brackets give the number of pipelines."
        )
    lacking = [papers.title(name) for name in homes(reference) if name not in {*rows["study_code"]}]
    return page + say(f"The reference results lack this for {listed(lacking)}." if lacking else "")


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
        "The practices that we tried on every pipeline. A costly one gets fewer splits.",
    )
    page, own = Html(), []
    for name, claim in claims.items():
        part = rows[rows["paper"] == name]
        paper = papers.get(part["study_code"].iloc[0], profile="full")
        title = name.replace("\n", " on ")
        own += [
            {"tried on": papers.title(paper.name), "our what-if": each.about}
            for each in paper.own_routes()
        ]
        scores = _table(part)
        effort = f"{_effort(paper)} The best split is picked from {paper.effort().splits}."
        page += folded(title, say(_finding(part, claim)) + scores + say(effort))
    owned = (
        table(
            pd.DataFrame(own),
            "One more practice that we tried on a pipeline. Our copy of its paper does not "
            "describe it.",
        )
        if own
        else Html()
    )
    return usual + owned + page
