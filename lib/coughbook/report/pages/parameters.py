"""Tables of the chapters' parameters: defaults from the notebooks, rules from the code."""

import ast
import json
import math
from collections.abc import Mapping
from dataclasses import Field, fields
from typing import Any

import pandas as pd

from coughbook import papers
from coughbook.chapter import Parameters
from coughbook.errors import CoughbookError
from coughbook.files import book_sources
from coughbook.report.html import Html, heading, table

_COMMON = {spec.name: spec for spec in fields(Parameters) if spec.name != "experiments"}


def common_parameters() -> Html:
    """The parameters that all the chapters' notebooks have, with the same defaults."""
    return _table(_shared(), _COMMON, "The parameters of every chapter.")


def chapter_parameters() -> Html:
    """A heading and a table for each chapter, with the rest of its notebook's parameters."""
    page, shared = Html(), _shared()
    for chapter in papers.CHAPTERS:
        specs = {spec.name: spec for spec in fields(papers.get(chapter).parameters)}
        own = {name: value for name, value in _defaults(chapter).items() if name not in shared}
        if strays := sorted(own.keys() - specs.keys()):
            raise CoughbookError(f"The notebook {chapter} sets {strays[0]}, which its paper lacks.")
        page += heading(papers.title(chapter)) + _table(own, specs, f"Parameters of {chapter}.")
    return page


def _defaults(chapter: str) -> dict[str, Any]:
    """The values in the cell tagged ``parameters`` of a chapter's notebook."""
    path = book_sources() / "notebooks" / f"{chapter}.ipynb"
    if not path.exists():
        raise CoughbookError(f"The paper {chapter} has no notebook {path}. Run make sync.")
    cells = json.loads(path.read_bytes())["cells"]
    tagged = [cell for cell in cells if "parameters" in cell["metadata"].get("tags", ())]
    if not tagged:
        raise CoughbookError(f"{path} has no cell tagged parameters.")
    return {
        ast.unparse(line.targets[0]): ast.literal_eval(line.value)
        for line in ast.parse("".join(tagged[0]["source"])).body
        if isinstance(line, ast.Assign)
    }


def _shared() -> dict[str, Any]:
    first, *others = map(_defaults, papers.CHAPTERS)
    return {
        name: value
        for name, value in first.items()
        if name in _COMMON and all(other.get(name) == value for other in others)
    }


def _table(defaults: Mapping[str, Any], specs: Mapping[str, Field[Any]], caption: str) -> Html:
    rows = []
    for name, value in defaults.items():
        text = str(value).lower() if isinstance(value, bool) else str(value)
        meaning = f"{specs[name].metadata['about']} {_allowed(specs[name])}".strip()
        rows.append((name, text.replace(",", ", ") or "empty", meaning))
    return table(pd.DataFrame(rows, columns=["parameter", "default", "meaning"]), caption)


def _allowed(spec: Field[Any]) -> str:
    rules = spec.metadata
    low, high = (f"{rules[end]:,}" if math.isfinite(rules[end]) else "" for end in ("low", "high"))
    if "full" in rules:
        return (
            f"0 stands for {rules['full']:,} in the full profile, and {rules['quick']:,} in quick."
        )
    if rules["choices"]:
        return f"{'Any' if rules['many'] else 'One'} of: {', '.join(rules['choices'])}."
    if low and high:
        return f"From {low} to {high}."
    return f"At least {low}." if low else f"At most {high}." if high else ""
