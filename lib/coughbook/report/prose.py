"""Prose that a person wrote, with its numbers taken from the results."""

from string import Formatter
from typing import Any

import pandas as pd

from coughbook.chapter import Run
from coughbook.chapter.judging import on_changes
from coughbook.errors import CoughbookError
from coughbook.evaluation import paired_differences
from coughbook.report.html import Html, markdown
from coughbook.report.scores.choosing import choose
from coughbook.report.wording import number, spelt_out
from coughbook.studies import Reference

_PLACE = ["repeat", "fold", "recording"]


class NoScoreError(CoughbookError):
    """A text quotes a score that the results lack."""


def prose(results: Run | Reference, text: str, **values: Any) -> Html:
    """Markdown in which each ``{field}`` is one of the ``values``, or else a score.

    A score is ``{[experiment] [column=code ...] protocol metric}``, with the columns of `choose`
    and commas between several codes. The experiment is ``headline`` unless it is named. Several
    scores give their range. ``{A minus B}`` is the paired difference of two scores of a run. After
    a colon, ``ci`` adds the interval and ``claim`` gives the paper's number.
    """
    parts = []
    for literal, name, form, _ in Formatter().parse(text):
        parts.append(literal)
        if name in values:
            parts.append(format(values[name], form or ""))
        elif name:
            parts.append(_quoted(results, name, form or ""))
    return markdown("".join(parts))


def written(run: Run, text: str, **values: Any) -> Html:
    """`prose` on the run that it was written for, and nothing on any other.

    That is the whole chapter in the full profile, with its default parameters, on the data whose
    digest the claims file gives as ``written_for``.
    """
    given, digest = run.parameters, run.paper.claims.facts.get("written_for", "none")
    is_whole = {given.experiments, given.protocols, given.route_names} == {"all"}
    is_changed = on_changes(run.paper) or given.seed or given.match_on or given.route_sources
    if given.quick or is_changed or not (is_whole and run.recordings.digest().startswith(digest)):
        return Html()
    try:
        return prose(run, text, **values)
    except NoScoreError:  # such as a network whose weights are not at hand
        return Html()


def difference(run: Run, first: dict[str, Any], second: dict[str, Any]) -> pd.DataFrame:
    """The paired differences of two models that `choose` finds, on the rows that both scored."""
    sides = [_chosen(run, of="predictions", **where) for where in (first, second)]
    if not all(map(len, sides)) or (shared := sides[0][_PLACE].merge(sides[1][_PLACE])).empty:
        return pd.DataFrame(columns=["metric", "value"])
    ours, other = (side.merge(shared) for side in sides)
    theirs = other["protocol"].iloc[0]
    gaps = paired_differences(ours, other, protocols=run.protocols, other_protocol=theirs)
    return gaps.assign(same=ours["predicted"].equals(other["predicted"]))


def _chosen(results: Any, experiment: str, **where: Any) -> pd.DataFrame:
    return choose(results, experiment, **where)


def _where(name: str) -> tuple[dict[str, Any], str]:
    *filters, protocol, metric = name.split()
    where: dict[str, Any] = {"experiment": "headline", "protocol": protocol}
    for each in filters:
        column, is_filter, codes = each.partition("=")
        where |= {column: codes.split(",")} if is_filter else {"experiment": each}
    return where, metric


def _quoted(results: Any, name: str, form: str) -> str:
    first, *second = map(_where, " ".join(name.split()).split(" minus "))
    where, metric = first
    if second:
        rows, metric = difference(results, where, second[0][0]), f"{metric}_difference"
    else:
        rows = _chosen(results, **where)
    if (rows := rows[rows["metric"] == metric].dropna(subset="value")).empty:
        remedy = " Compute it with: coughbook reference" * isinstance(results, Reference)
        raise NoScoreError(f"The results have no score for “{name}”.{remedy}")
    if form == "claim":
        ends = rows.iloc[0][["claimed", "claimed_high"]].dropna()
        return " to ".join(f"{100 * end:.4g}%" for end in ends)
    if form == "ci":
        if len(rows) > 1:
            raise CoughbookError(f"“{name}” names {len(rows)} scores, and an interval needs one.")
        return spelt_out(rows.iloc[0])
    return " to ".join(
        dict.fromkeys(number(each, metric) for each in rows["value"].agg(["min", "max"]))
    )
