"""Whether a reference result is what today's code and parameters would give."""

import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from coughbook import papers
from coughbook.cache import PACKAGE, digest
from coughbook.errors import CoughbookError
from coughbook.files import book_sources
from coughbook.notebooks import code_cells, read_notebook
from coughbook.studies.code import library_digests, syntax_digest

_GIVEN = ("dataset", "profile", "experiments")  # every other parameter has its default


def has_report(record: Mapping[str, Any]) -> bool:
    """Whether a run.json is that of a chapter with all its experiments, kept as a notebook."""
    return record["parameters"].get("experiments") == "all"


def code_record(
    study: str, *, report: bool, sources: Path | None = None, package: Path = PACKAGE
) -> dict[str, str]:
    """The ``code`` of run.json: a digest for each file that a study's results rest on.

    With ``report``, the notebook's code and what it draws with count too.
    """
    own, cells = {}, []
    if study in papers.CHAPTERS:
        modules = [f"papers.{study}", "chapter.run"]
        claims = (package / "papers" / f"{study}.yml").read_bytes()
        own[f"papers/{study}.yml"] = _values_digest(claims)
    elif study == "audit":
        modules = ["audit.measuring"]
    else:
        modules = [f"studies.{study.replace('-', '_')}", "studies.systems"]
        modules += [f"papers.{chapter}" for chapter in papers.CHAPTERS]
    if report:
        source = (sources or book_sources()) / "notebooks" / f"{study}.ipynb"
        cells = [cell.source for cell in code_cells(read_notebook(source))]
        own[f"notebooks/{source.name}"] = syntax_digest(cells)
        twin = source.with_suffix(".py")  # an edit there counts before `make sync` has copied it
        text = twin.read_text(encoding="utf-8") if twin.exists() else "\n".join(cells)
        own[f"notebooks/{twin.name}"] = syntax_digest([text])
    modules += ["datasets.duplicates.pairs"]  # it sets the groups, and so the folds
    modules = [f"coughbook.{name}" for name in modules]
    return own | library_digests(modules, cells=cells, package=package)


def changes(record: Mapping[str, Any], sources: Path | None = None) -> list[str]:
    """The parameters and files that have changed since this run.json was written."""
    if "code" not in record:
        return ["possibly any code, since the run has no record of it"]
    then = record["code"]
    now = code_record(record["chapter"], report=has_report(record), sources=sources)
    files = [name for name in now | then if now.get(name) != then.get(name)]
    return _parameters(record) + files


@cache
def _values_digest(text: bytes) -> str:
    """Of a YAML file, whatever its comments and layout."""
    return digest(json.dumps(yaml.safe_load(text), default=str))[:12]


def _parameters(record: Mapping[str, Any]) -> list[str]:
    if record["chapter"] not in papers.CHAPTERS:
        return []
    then = record["parameters"]
    try:
        paper = papers.get(record["chapter"], **{name: then[name] for name in _GIVEN})
    except CoughbookError:
        return ["the parameter experiments"]
    now = paper.record()["parameters"]
    changed = [name for name in now | then if now.get(name) != then.get(name)]
    return [f"the parameter {name}" for name in changed if name != "n_jobs"]
