"""The status page: what ran, and which reference results are out of date."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook.chapter.results import commit_of, read_scores
from coughbook.report.html import Html, box, folded, listed, say, table
from coughbook.report.wording import words
from coughbook.studies import Reference
from coughbook.studies.marks import changes

ABSENT = "The book holds no reference results for this. coughbook reference computes them."
_MOST_CHANGES = 4
_MOST_COMMITS = 3


def since_then(changed: Sequence[str]) -> str:
    """A sentence on what has changed since a result was computed."""
    more = len(changed) - _MOST_CHANGES
    named = [*changed[:_MOST_CHANGES], f"{more} more"] if more > 1 else changed
    return f"What has changed since: {listed(named)}."


def outdated(reference: Reference, runs: Iterable[tuple[str, str]]) -> Html:
    """A warning if today's code or parameters are not those of some (study, dataset) ``runs``."""
    old = [run for run in runs if changes(reference.records[run])]
    if not old:
        return Html()
    studies = listed(dict.fromkeys(words(study) for study, _ in old))
    return box(
        "warning",
        "Some results on this page may be out of date",
        f"They ({studies}) come from an earlier version of the code or of its parameters, so a new "
        "run may differ. The status page says more.",
    )


def computed(reference: Reference, runs: Iterable[tuple[str, str]]) -> Html:
    """The last line of a page: when, and from which commits, its ``runs`` were computed."""
    records = sorted((reference.records[run] for run in runs), key=lambda each: each["started"])
    if not records:
        return Html()
    days = dict.fromkeys((records[0]["started"][:10], records[-1]["started"][:10]))
    commits = list(dict.fromkeys(map(commit_of, records)))
    at = f"commit{'s' * (len(commits) > 1)} {listed(commits)}"
    at = at if len(commits) <= _MOST_COMMITS else "the commits on the status page"
    return say(f"Reference results on real recordings, {' to '.join(days)}, {at}.")


def reference_status(reference: Reference) -> Html:
    """Each reference run, with its data, date, commit and time."""
    if not reference.records:
        return say(ABSENT)
    hours = sum(record["seconds"] for record in reference.records.values()) / 3600
    caption = f"{len(reference.records)} runs, which took {hours:.1f} hours in all."
    old = [
        f"{'/'.join(run)} is out of date. {since_then(changed)}"
        for run, record in reference.records.items()
        if (changed := changes(record))
    ]
    state = (
        f"{len(old)} of these results are out of date: their code or parameters have changed since."
        if old
        else "Since they were computed, no parameter has changed and no golden test has moved."
    )
    runs = table(pd.DataFrame(map(_status, reference.records.values())), caption)
    return say(state) + folded("Which, and what has changed", say(*old)) + runs


def build_status(results: str) -> Html:
    """The same for the chapters whose output folders lie in ``results``."""
    files = sorted(Path(results).glob("*/run.json")) if results else []
    if not results:
        return say("This book was not made by coughbook build. Each chapter ends with its own run.")
    if not files:
        return say("This build ran no chapter. Each chapter's page is its shipped report.")
    rows = [_status(read_scores(file.parent)[1]) for file in files]
    return table(pd.DataFrame(rows), "The chapters as this build ran them.")


def _status(record: dict[str, Any]) -> dict[str, str]:
    data, given = record["data"], record["parameters"]
    minutes, seconds = divmod(round(record["seconds"]), 60)
    return {
        "study": record["chapter"],
        "data": f"{data['name']} ({data['sampled']:,})",
        "digest": data["digest"][:7],
        "profile": given["profile"],
        "experiments": given.get("experiments", "all").replace(",", ", "),
        "began": record["started"][:10].replace("-", "\u2060-\u2060"),
        "commit": commit_of(record),
        "min:s": f"{minutes}:{seconds:02d}",
    }
