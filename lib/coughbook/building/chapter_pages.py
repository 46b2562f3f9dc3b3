"""Which run of a chapter a reader gets at notebooks/CHAPTER.html, and where the other one goes."""

from copy import deepcopy
from pathlib import Path
from typing import Any

import nbformat
import yaml

from coughbook import course, papers
from coughbook.building.shipped import NOTE, Report, downloads
from coughbook.chapter.results import read_results, read_scores, shareable_files
from coughbook.errors import CoughbookError
from coughbook.files import write_whole
from coughbook.notebooks import Notebook, as_bytes, has_tag, insert_note, move_links, read_notebook
from coughbook.report.html import Html, listed
from coughbook.report.pages.front import replications_table
from coughbook.report.pages.status import since_then
from coughbook.studies import read_reference
from coughbook.studies.marks import changes

_APPENDICES = {"checks": "Check of the method", "reports": "Shipped report"}


def readers_results(folder: Path, chapters: list[str]) -> dict[str, Path]:
    """The result folder of each chapter that has one in ``folder``. Each must be whole."""
    found = {name: folder / name for name in chapters if (folder / name / "run.json").exists()}
    if not found:
        raise CoughbookError(
            f"{folder} has no chapter's results, such as {chapters[0]}/run.json. Give the folder "
            "that coughbook replicate wrote."
        )
    for name, place in found.items():
        if read_scores(place)[1]["chapter"] != name:
            raise CoughbookError(f"{place} holds the results of another chapter.")
        read_notebook(place / f"{name}.ipynb")
    return found


def place_chapters(
    sources: Path,
    stage: Path,
    reports: dict[str, Report],
    results: Path,
    *,
    by_name: bool,
    readers: dict[str, Path] | None = None,
) -> None:
    """Write each chapter's pages into the stage, and list any appendix in its contents.

    A run in ``results`` is the chapter if it had real recordings or, ``by_name``, the dataset that
    the user asked for. Otherwise the shipped report is. A run among the ``readers`` own comes
    before both, and is named on the front page.
    """
    appendix, readers = [], readers or {}
    reference = read_reference(sources / "book/reference") if readers else None
    for source in sorted(sources.glob("notebooks/*.ipynb")):
        chapter = source.stem
        executed = readers.get(chapter, results / chapter) / source.name
        if chapter not in reports:
            has_results = executed.with_name("run.json").exists()
            page = read_notebook(executed) if executed.exists() else _not_run(source)
            page = _own(executed, stage) if has_results else page
            write_page(page, stage / "notebooks" / source.name)
            continue
        main = _shipped(reports[chapter], chapter)
        if executed.exists():
            own = _own(executed, stage)
            if chapter in readers:
                main, other, part = own, main, "reports"
                link = f"[in the appendix](../reports/{source.name})"
                lead = f"**This page is your own run.** Ours is {link}."
                _show(main, lead, replications_table([executed.parent], reference))
            elif by_name or not read_scores(executed.parent)[1]["data"]["synthetic"]:
                main, other, part = own, main, "reports"
                _link_to_report(main, reports[chapter], source.name)
            else:
                other, part = own, "checks"
                _link_check(main, other, source.name)
            _retitle(other, f"{_APPENDICES[part]}: {papers.title(chapter)}")
            move_links(other, "notebooks", part)
            write_page(other, stage / part / source.name)
            appendix.append({"file": f"{part}/{chapter}"})
        write_page(main, stage / "notebooks" / source.name)
    if readers and (front := stage / "book/index.ipynb").exists():
        links = listed(f"[{papers.title(name)}](../notebooks/{name}.ipynb)" for name in readers)
        lead = (
            f"**Your own results** are in this table and in {links}. The rest of this page is ours."
        )
        _show(page := read_notebook(front), lead, replications_table(readers.values(), reference))
        write_page(page, front)
    if appendix:
        contents = yaml.safe_load((stage / "_toc.yml").read_bytes())
        contents["parts"].append({"caption": "Appendix", "chapters": appendix})
        (stage / "_toc.yml").write_text(yaml.safe_dump(contents), encoding="utf-8")


def write_page(notebook: Notebook, page: Path) -> None:
    """Write a notebook without papermill's traces, which hold the builder's local paths."""
    notebook.cells = [cell for cell in notebook.cells if not has_tag(cell, "injected-parameters")]
    for part in (notebook, *notebook.cells):
        part.metadata.pop("papermill", None)
    write_whole(page.parent, {page.name: as_bytes(notebook)})


def _show(notebook: Notebook, lead: str, table: Html) -> None:
    """Put a sentence and a table below a page's first cell."""
    source = "# The build adds this table."  # an empty cell would not be rendered
    cell = nbformat.v4.new_code_cell(source, id="yours-table", metadata={"tags": ["remove-input"]})
    cell.outputs = _as_output(table)
    notebook.cells.insert(1, cell)
    insert_note(notebook, "yours", lead)


def _as_output(content: Html) -> list[Any]:
    shown = {"text/html": content._repr_html_(), "text/plain": content.text}
    return [nbformat.v4.new_output("display_data", shown)]


def _own(executed: Path, stage: Path) -> Notebook:
    """A run's notebook, with links to copies of its results that name no recording.

    Its predictions name them, so they may have been deleted before the folder was passed on.
    """
    notebook, folder = read_notebook(executed), f"results/{executed.stem}"
    if executed.with_name("predictions.csv").exists():
        files, links = shareable_files(read_results(executed.parent)), downloads(f"../{folder}")
    else:
        files = {"scores.csv": executed.with_name("scores.csv").read_bytes()}
        links = f"Download its [scores](../{folder}/scores.csv)."
    write_whole(stage / folder, files)
    note = f"This page was run with the book's code. {links}"
    insert_note(notebook, "downloads", note, after="verdict")
    return notebook


def _not_run(source: Path) -> Notebook:
    """A new chapter's text and code, with no results."""
    notebook = read_notebook(source)
    note = "This chapter has no shipped report yet, and this build did not run it."
    insert_note(notebook, "not-run", f"```{{note}}\n{note} `coughbook build` does.\n```")
    return notebook


def _shipped(report: Report, chapter: str) -> Notebook:
    """A report with today's exercises. Its note takes the place of "About this run"."""
    notebook = deepcopy(report.notebook)
    for cell in notebook.cells:
        if has_tag(cell, "about-run"):  # a downloaded copy still writes its results
            cell.metadata["tags"].append("remove-cell")
        if has_tag(cell, "exercises"):
            cell.outputs = _as_output(course.section(chapter))
    if changed := changes(report.record):
        warning = (
            f"This report may be out of date. {since_then(changed)} A new run may differ from it."
        )
        insert_note(notebook, "outdated", f"```{{warning}}\n{warning}\n```", after="verdict")
    return notebook


def _link_to_report(own: Notebook, report: Report, name: str) -> None:
    note = (
        f"> **This page is this build's own run.** The [shipped report](../reports/{name}) has "
        f"the {report.record['parameters']['profile']} profile on {report.data}."
    )
    insert_note(own, "own-note", note, after="verdict")


def _link_check(shipped: Notebook, check: Notebook, name: str) -> None:
    link = f"This build ran the same code on generated sounds, as [a check](../checks/{name})."
    insert_note(shipped, "check-link", link, after=NOTE)
    warning = (
        "This page is a check of the method. It shows that every step of the chapter runs, on "
        f"generated sounds. For the results on real coughs, read [the chapter]({name})."
    )
    first = check.cells[0]
    title, _, rest = first.source.partition("\n")
    first.source = f"{title}\n\n```{{important}}\n{warning}\n```\n{rest}"


def _retitle(notebook: Notebook, title: str) -> None:
    first = notebook.cells[0]
    first.source = f"# {title}\n" + first.source.partition("\n")[2]
