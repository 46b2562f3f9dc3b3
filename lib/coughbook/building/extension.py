"""The book's Sphinx extension: the API reference, and the exercises' notebooks and links."""

import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.util.nodes import make_refnode

from coughbook import course
from coughbook.course.handouts import notebook
from coughbook.files import write_whole
from coughbook.notebooks import as_bytes


def setup(app: Any) -> dict[str, bool]:
    """What Sphinx calls when ``_config.yml`` names this module."""
    for name in ("autodoc", "napoleon", "viewcode"):
        app.setup_extension(f"sphinx.ext.{name}")
    app.connect("autodoc-skip-member", _skip)
    app.connect("autodoc-process-docstring", _escape_bars)
    app.connect("env-get-outdated", _notebooks)
    app.connect("missing-reference", _by_short_name)
    app.connect("doctree-resolved", _link_exercises)
    app.connect("build-finished", _write_exercises)
    return {"parallel_read_safe": True}


def _notebooks(app: Any, env: Any, *more: Any) -> list[str]:
    """Sphinx would keep a notebook's page until its file changes, even if the data has."""
    return [page for page in env.found_docs if Path(env.doc2path(page)).suffix == ".ipynb"]


def _skip(app: Any, what: str, name: str, *more: Any) -> bool | None:
    """Leave out the methods that scikit-learn generates, whose text links into its own manual."""
    return True if re.fullmatch(r"set_\w+_request", name) else None


def _escape_bars(app: Any, what: str, name: str, obj: Any, options: Any, lines: list[str]) -> None:
    """Bars mean an absolute value here, and a substitution in reStructuredText."""
    lines[:] = [re.sub(r"(`+[^`]+`+)|\|", lambda found: found[1] or r"\|", line) for line in lines]


def _by_short_name(app: Any, env: Any, node: Any, text: Any) -> Any:
    """A docstring names an entry of another package without that package."""
    entries = env.get_domain("py").objects if node["refdomain"] == "py" else {}
    if not (found := [name for name in entries if name.endswith(f".{node['reftarget']}")]):
        return None
    entry = entries[min(found, key=len)]
    return make_refnode(app.builder, node["refdoc"], entry.docname, entry.node_id, text)


def _link_exercises(app: Any, tree: Any, page: str) -> None:
    """On the instructors' page, an exercise's name leads to that exercise."""
    named = {each.name: each for each in course.exercises()} if "instructors" in page else {}
    for literal in list(tree.findall(nodes.literal)):
        if each := named.get(literal.astext()):
            home = f"{'book' if each.chapter == 'primer' else 'notebooks'}/{each.chapter}"
            literal.replace_self(
                make_refnode(app.builder, page, home, each.name, literal.deepcopy())
            )


def _write_exercises(app: Any, error: Exception | None) -> None:
    files = {f"{each.name}.ipynb": as_bytes(notebook(each)) for each in course.exercises()}
    write_whole(Path(app.outdir, "exercises"), files)
