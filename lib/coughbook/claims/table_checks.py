"""Checking every table that a claims file lists under ``inventory``.

An entry has a ``source`` and says what it ``holds``. Its rows are the file's scores for an
``experiment`` (and ``corpus``), or the ``matrices`` whose errors the paper gives, or its own
``rows`` of ``metrics``. A row is tried under its own ``readings``, or else the entry's. One that
``repeats`` another is compared with it. ``unchecked`` says why the rest cannot be checked.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import yaml

from coughbook.claims.files import Claims, read_claims
from coughbook.claims.row_checks import Check, Outcome, Reading, check
from coughbook.claims.scores import METRICS, read_scores
from coughbook.errors import CoughbookError, unknown

Entry = dict[str, Any]
_UNLISTED: Entry = {
    "source": "All tables",
    "holds": "The paper's scores",
    "unchecked": "Not checked: the claims file has no inventory.",
}


@dataclass(frozen=True)
class Table:
    """A table of a paper, or scores in its text."""

    source: str
    holds: str
    checks: tuple[Check, ...]
    repeats: dict[str, bool]
    """For each row that repeats one of another table, whether the two agree."""
    unchecked: str
    note: str
    quoted: bool
    """Whether the checked rows are other people's results."""

    def status(self) -> str:
        """In a few sentences, what was checked and what was not."""
        outcomes = [each.outcome for each in self.checks]
        tally = [
            f"{kind.capitalize()}: {outcomes.count(kind)} of {len(outcomes)}."
            for kind in Outcome
            if kind in outcomes
        ]
        if self.repeats:
            same = sum(self.repeats.values())
            tally.append(f"Same as where first printed: {same} of {len(self.repeats)}.")
        return " ".join(filter(None, [*tally, self.unchecked]))


@dataclass(frozen=True)
class Tables:
    """All the tables of one paper."""

    tables: tuple[Table, ...]
    words: dict[str, str] = field(default_factory=dict)

    def rows(self, *sources: str, quoted: bool = False) -> list[Check]:
        """The paper's own checked rows, or those it quotes. ``sources`` picks tables by a part."""
        return [
            row
            for table in self.tables
            if table.quoted == quoted and any(part in table.source for part in sources or [""])
            for row in table.checks
        ]

    def row(self, source: str, name: str) -> Check:
        """One of the paper's own rows."""
        (found,) = (row for row in self.rows(source) if row.name == name)
        return found


def check_paper(chapter: str) -> Tables:
    """Every table of a chapter's paper, or of the claims file at this path, with its checks."""
    files = {file.stem: file for file in sorted(Path(__file__).parents[1].glob("papers/*.yml"))}
    path = files.get(chapter, Path(chapter).expanduser())
    if not (path.suffix or path.is_file()):
        raise unknown("chapter", chapter, files)
    try:
        return check_tables(cache(partial(read_claims, path)))
    except KeyError as error:
        raise CoughbookError(f"The claims file {path} lacks the key {error}.") from error
    except (CoughbookError, yaml.YAMLError) as error:
        raise CoughbookError(f"{path}: {error}") from error
    except (TypeError, ValueError, AttributeError, ArithmeticError) as error:
        raise CoughbookError(
            f"{path} does not have the form of a claims file ({error}). See the manual's page "
            "on printed scores."
        ) from error


def check_tables(claims_for: Callable[[str | None], Claims]) -> Tables:
    """Check a paper, given its claims by corpus."""
    entries = claims_for(None).facts.get("inventory") or [_UNLISTED]
    tables = tuple(_table(entry, claims_for(entry.get("corpus"))) for entry in entries)
    return Tables(tables, claims_for(None).words)


def _table(entry: Entry, claims: Claims) -> Table:
    checks, repeats = [], {}
    for row, printed in _rows(entry, claims):
        if "repeats" in row:
            (first,) = _printed(claims, **row["repeats"]).values()
            repeats[row["name"]] = printed.items() <= first.items()
        elif readings := row.get("readings", entry.get("readings")):
            sized = [_reading(each, row.get("variant", "")) for each in readings]
            found = check(row["name"], read_scores(printed), sized)
            checks.append(replace(found, code=row.get("code", "")))
    return Table(
        entry["source"],
        entry["holds"],
        tuple(checks),
        repeats,
        entry.get("unchecked", ""),
        entry.get("note", ""),
        entry.get("quoted", False),
    )


def _rows(entry: Entry, claims: Claims) -> Iterator[tuple[Entry, dict[str, str]]]:
    """Each row of an entry, with what is printed for each metric."""
    if "experiment" in entry:
        for (model, variant), printed in _printed(claims, experiment=entry["experiment"]).items():
            settings = [setting.partition("=")[2] for setting in variant.split(";") if setting]
            name, code = ", ".join([model, *settings]), f"{model};{variant}".rstrip(";")
            yield {"name": name, "variant": variant, "code": code}, printed
    for row in entry.get("matrices", ()):
        (printed,) = _printed(claims, model=row["model"], variant=row["variant"]).values()
        yield row, printed | {"fp": str(row["false_positives"]), "fn": str(row["false_negatives"])}
    for row in entry.get("rows", ()):
        metrics, printed = row.get("metrics") or entry["metrics"], row["printed"]
        if not isinstance(printed, str) or len(printed.split()) != len(metrics):
            raise CoughbookError(f"The row {row['name']!r} needs {len(metrics)} scores, in quotes.")
        yield row, dict(zip(metrics, printed.split(), strict=True))


def _printed(claims: Claims, **wanted: str) -> dict[tuple[str, str], dict[str, str]]:
    """By model and variant, the scores with these keys that a confusion matrix gives."""
    rows: dict[tuple[str, str], dict[str, str]] = {}
    scores = claims.scores[(claims.scores[list(wanted)] == list(wanted.values())).all(axis=1)]
    for score in scores.itertuples():
        if score.metric in METRICS:
            rows.setdefault((score.model, score.variant), {})[score.metric] = score.printed
    return rows


def _reading(fields: Entry, variant: str) -> Reading:
    """A size may be given by variant."""
    chosen: Entry = {k: v[variant] if isinstance(v, dict) else v for k, v in fields.items()}
    for name in chosen.keys() - Reading.__dataclass_fields__:
        raise unknown("key of a reading", name, Reading.__dataclass_fields__)
    return Reading(**chosen)
