"""The shipped reports: what they hold, how they are made, and when they are out of date.

No test asks whether the book's own are up to date. That is for `coughbook reference --check`.
"""

import json
import re
import shutil
from base64 import b64decode

import nbformat
import pytest
from PIL import Image

from coughbook import CoughbookError, papers
from coughbook.building.book import build_book, read_book
from coughbook.building.chapter_pages import place_chapters
from coughbook.building.reference import FIGURE, check_reference, redraw_reports, run_reference
from coughbook.building.shipped import NOTE, check_unedited, read_report, shipped_reports
from coughbook.chapter.results import PACKED, read_results, read_scores
from coughbook.cli import main
from coughbook.notebooks import has_tag, move_links, read_notebook
from coughbook.outputs import files_in
from coughbook.report.pages import front
from coughbook.report.pages.status import outdated, reference_status
from coughbook.studies import read_reference
from coughbook.studies.marks import NO_MARKS
from coughbook.studies.reference import reference_folder
from tests.helpers import ROOT, touches_edge, write_manifest

REFERENCE = read_reference()
CHAPTER, FILE = "tessema2025", "tessema2025.ipynb"


def shipped(chapter):
    return reference_folder() / chapter / REFERENCE.home(chapter) / f"{chapter}.ipynb"


def shown(notebook, kind="text/plain"):
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    return [output.data[kind] for output in outputs if kind in output.get("data", ())]


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_a_report_is_the_whole_run_that_its_verdict_rests_on(chapter):
    notebook = nbformat.read(shipped(chapter), 4)
    record, text = REFERENCE.records[chapter, REFERENCE.home(chapter)], "\n".join(shown(notebook))
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert {cell.metadata.papermill.status for cell in code} == {"completed"}
    given = {"dataset": record["data"]["name"], "profile": "full", "experiments": "all"}
    assert notebook.metadata.papermill.parameters == given
    assert text.count("Verdict on") == 1
    assert len(shown(notebook, "image/png")) >= 7
    assert not any(touches_edge(b64decode(png)) for png in shown(notebook, "image/png"))
    assert not re.search("Synthetic data|Reference results|the parameters experiments and", text)
    assert not re.search(r"\w+=[\w+-]+; ?\w+=", text)


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_a_report_holds_no_sound_no_local_path_and_only_open_examples(chapter):
    notebook = nbformat.read(shipped(chapter), 4)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    kinds = {kind for output in outputs for kind in output.get("data", ())}
    assert kinds == {"text/plain", "text/html", "image/png"}
    words = re.sub(r'"image/png": "[^"]*"', "", shipped(chapter).read_text("utf-8"))
    # An exercise's highlighted code names its own generated sounds: f"{number}.wav".
    words = words.replace(r"}</span><span class=\"s2\">.wav\"", "")
    assert not re.search(r'<audio|base64|"stderr"|\.(wav|mp3|flac|ogg|webm)\b', words)
    assert not re.search(r"""[\s"'](/|~/|[A-Z]:\\)\w+[/\\]""", words)
    [about] = [text for text in shown(notebook) if text.startswith("They come from")]
    home = REFERENCE.home(chapter)
    closed = home in ("virufy", "kaggle-trial")
    assert about.startswith(f"They come from {'covid19-cough, because' if closed else home}")
    assert re.search("Credit: .+ Licence: (CC0|CC BY 4.0)", about)


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_a_reports_links_work_from_its_folder_and_the_readme_links_to_it(chapter):
    path = shipped(chapter)
    prose = "\n".join(c.source for c in nbformat.read(path, 4).cells if c.cell_type == "markdown")
    links = re.findall(r"\]\((\.[^)#]+)", prose)
    assert links
    assert [link for link in links if not (path.parent / link).is_file()] == []
    first_screen = (ROOT / "README.md").read_text("utf-8").partition("```")[0]
    assert f"]({path.relative_to(ROOT).as_posix()})" in first_screen


def test_the_readme_opens_with_the_figure_of_the_reference_results():
    assert f"](book/reference/{FIGURE})" in (ROOT / "README.md").read_text("utf-8").split("```")[0]
    with Image.open(reference_folder() / FIGURE) as image:
        drawn = front.as_markdown(REFERENCE, *front.findings_text(REFERENCE))
        assert image.text["Description"] == drawn


def test_links_move_with_a_notebook_and_back():
    text = "[a](../book/a.md#b) [c](c.ipynb) [d](#d) [e](https://doi.org/1)"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)])
    move_links(notebook, "notebooks", "book/x/y")
    moved = "[a](../../a.md#b) [c](../../../notebooks/c.ipynb) [d](#d) [e](https://doi.org/1)"
    assert notebook.cells[0].source == moved
    move_links(notebook, "book/x/y", "notebooks")
    assert notebook.cells[0].source == text


def rewrite(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


DAMAGE = {
    "missing": lambda path: path.unlink(),
    "empty": lambda path: path.write_bytes(b""),
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:9999]),
    "not text": lambda path: path.write_bytes(b"\xff\xfe\x00"),
    "other JSON": lambda path: path.write_text("[1]"),
    "no cells": lambda path: path.write_text('{"nbformat": 4, "nbformat_minor": 5}'),
    "outputs cleared": lambda path: shutil.copy(ROOT / "notebooks" / FILE, path),
    "no run.json": lambda path: path.with_name("run.json").unlink(),
    "no folder": lambda path: shutil.rmtree(path.parent),
    "no chapter": lambda path: shutil.rmtree(path.parents[1]),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_or_missing_report_stops_a_build_at_once_and_is_named(tmp_path, damage):
    path = tmp_path / shipped(CHAPTER).relative_to(ROOT)
    shutil.copytree(shipped(CHAPTER).parent, path.parent)
    shutil.copytree(reference_folder() / "same-data/virufy", path.parents[2] / "same-data/virufy")
    (tmp_path / "notebooks").mkdir()
    shutil.copy(ROOT / "notebooks" / FILE, tmp_path / "notebooks")
    DAMAGE[damage](path)
    named = path.parents[1] if damage in ("no folder", "no chapter") else path
    for build in (read_book, build_book):
        with pytest.raises(CoughbookError, match=f"{re.escape(str(named))}.*coughbook reference"):
            build(tmp_path / "out", sources=tmp_path)
    assert not (tmp_path / "out").exists()


def test_a_new_chapter_without_a_report_gets_a_page_although_nothing_runs(tmp_path):
    (tmp_path / "notebooks").mkdir()
    shutil.copy(ROOT / "notebooks" / FILE, tmp_path / "notebooks/new2027.ipynb")
    reports = shipped_reports(reference_folder(), ["new2027"])
    place_chapters(tmp_path, tmp_path / "stage", reports, tmp_path / "none", by_name=False)
    assert "no shipped report" in (tmp_path / "stage/notebooks/new2027.ipynb").read_text("utf-8")


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """A folder in which the command has made one report, on a private dataset."""
    home = tmp_path_factory.mktemp("made")
    write_manifest(home / "data/mine", [0, 1] * 6)
    assert run(home) == [home / "book/reference" / CHAPTER / "mine"]
    return home


def run(home):
    given = {"data": home / "data", "profile": "quick", "only": f"{CHAPTER}/mine"}
    return list(run_reference(home / "book/reference", **given))


@pytest.fixture
def home(made, tmp_path):
    """A copy of it to edit, with the chapter's sources."""
    home = shutil.copytree(made, tmp_path / "home")
    (home / "notebooks").mkdir()
    for source in ROOT.glob(f"notebooks/{CHAPTER}.*"):
        shutil.copy(source, home / "notebooks")
    shutil.copy(ROOT / "_toc.yml", home)
    return home


def report_in(home):
    folder = home / "book/reference" / CHAPTER / "mine"
    return read_report(folder, read_scores(folder)[1])


def pages(home, *, by_name=False):
    """The text of each page that a build would render."""
    place_chapters(home, home, {CHAPTER: report_in(home)}, home / "results", by_name=by_name)
    files = [*home.glob("notebooks/*.ipynb"), *home.glob("checks/*"), *home.glob("reports/*")]
    notebooks = {file.parent.name: read_notebook(file) for file in files}
    for notebook in notebooks.values():
        notebook.cells = [cell for cell in notebook.cells if not has_tag(cell, "remove-cell")]
    return {
        part: "\n".join([*(cell.source for cell in notebook.cells), *shown(notebook)])
        for part, notebook in notebooks.items()
    }


@pytest.mark.slow
def test_the_command_keeps_the_notebook_without_private_sound_or_paths(made):
    text = (made / "book/reference" / CHAPTER / "mine" / FILE).read_text("utf-8")
    assert "Verdict on 12 recordings of mine" in text
    assert "They come from synthetic, because we have no licence" in text
    assert "<audio" not in text
    assert str(made.parent) not in text
    assert (made / "book/reference" / FIGURE).read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
def test_a_shipped_page_says_once_where_it_comes_from_and_how_to_run_it(home):
    report = report_in(home)
    page = pages(home)["notebooks"]
    assert page.count(report.record["started"][:10]) == page.count(" commit ") == 1
    assert "12 recordings of `mine`" in page
    assert "-p dataset mine -p profile quick" in page
    assert "out of date" not in page
    tags = [(cell.metadata.get("tags") or [""])[-1] for cell in report.notebook.cells]
    assert tags[tags.index("verdict") + 1] == NOTE


@pytest.mark.slow
def test_a_redraw_shows_new_prose_and_the_same_numbers(home, monkeypatch):
    folder, before = home / "book/reference" / CHAPTER / "mine", report_in(home)
    kept = {name: (folder / name).read_bytes() for name in (PACKED, "run.json", "scores.csv")}
    rewrite(home / "notebooks" / FILE, "is a committee of nearest", "is a jury of nearest")
    assert redraw(home, monkeypatch) == [folder]
    after = report_in(home).notebook
    assert shown(after) == shown(before.notebook)
    assert shown(after, "image/png") == shown(before.notebook, "image/png")
    assert "is a jury" in pages(home)["notebooks"]
    assert sum(has_tag(cell, NOTE) for cell in after.cells) == 1
    assert kept == {name: (folder / name).read_bytes() for name in kept}
    assert check_reference(home / "book/reference") == {}


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_a_shipped_report_counts_as_unedited_with_any_line_endings(chapter, tmp_path):
    (tmp_path / FILE).write_text(shipped(chapter).read_text("utf-8"), "utf-8", newline="\r\n")
    check_unedited(tmp_path / FILE)


@pytest.mark.slow
@pytest.mark.parametrize("old", ["is a committee of nearest", "Verdict on", "coughbook_cells"])
def test_no_command_replaces_an_edited_report(home, monkeypatch, old):
    folder = home / "book/reference" / CHAPTER / "mine"
    rewrite(folder / FILE, old, "my words")
    assert run(home) == []
    rewrite(folder / "run.json", '"marks":', '"code":')
    before = files_in(home / "book/reference")
    monkeypatch.setattr("coughbook.building.reference._report", None)
    for command in (run, lambda home: redraw(home, monkeypatch)):
        with pytest.raises(CoughbookError, match=f"{FILE} has been changed"):
            command(home)
    assert files_in(home / "book/reference") == before


def redraw(home, monkeypatch):
    monkeypatch.setattr("coughbook.building.executing.book_sources", lambda: home)
    return list(redraw_reports(home / "book/reference", data=home / "data"))


@pytest.mark.slow
def test_a_redraw_names_what_is_not_stored_and_changes_nothing(home, monkeypatch):
    before = files_in(home / "book/reference")
    new = "run.experiment('fig3', {'new': None}, [run.protocols['strict']])"
    rewrite(home / "notebooks" / FILE, "run.readings()", new)
    with pytest.raises(CoughbookError, match="experiment fig3 is not stored for new"):
        redraw(home, monkeypatch)
    assert files_in(home / "book/reference") == before
    (home / "book/reference" / CHAPTER / "mine" / PACKED).unlink()
    with pytest.raises(CoughbookError, match=f"predictions are not stored: {CHAPTER}/mine"):
        redraw(home, monkeypatch)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "what"),
    [
        ('"neighbours": 10', '"neighbours": 9', "the parameter neighbours"),
        ('"all/loading": "', '"all/loading": "0', "the golden test all/loading"),
        ('"marks":', '"code":', NO_MARKS),
    ],
)
def test_check_lists_what_is_out_of_date_and_exits_with_1(home, capsys, old, new, what):
    out = home / "book/reference"

    def check():
        with pytest.raises(SystemExit) as stopped:
            main(["reference", "--check", "--out", str(out)])
        return stopped.value.code, capsys.readouterr().out

    shutil.rmtree(home / "data")
    assert check() == (0, "")
    assert not outdated(read_reference(out), [(CHAPTER, "mine")]).text
    rewrite(out / CHAPTER / "mine/run.json", old, new)
    assert check() == (1, f"{CHAPTER}/mine: {what}\n")
    assert "out of date" in outdated(read_reference(out), [(CHAPTER, "mine")]).text
    assert what in reference_status(read_reference(out)).text
    assert check_reference(out, only="transfer") == {}


@pytest.mark.slow
def test_check_refuses_what_it_cannot_check(home):
    with pytest.raises(CoughbookError, match="no reference results"):
        check_reference(home / "data")
    with pytest.raises(CoughbookError, match=f"nearest is '{CHAPTER}/mine'"):
        check_reference(home / "book/reference", only=f"{CHAPTER}/mien")
    (home / "book/reference" / CHAPTER / "mine" / FILE).unlink()
    with pytest.raises(CoughbookError, match=f"{FILE} is missing"):
        check_reference(home / "book/reference")


@pytest.mark.slow
def test_the_command_computes_a_damaged_report_again(home, monkeypatch):
    before = report_in(home)
    outcome = read_results(home / "book/reference" / CHAPTER / "mine"), before.notebook
    before.notebook.cells = [cell for cell in before.notebook.cells if not has_tag(cell, NOTE)]
    monkeypatch.setattr("coughbook.building.reference._chapter", lambda *given: outcome)
    (home / "book/reference" / CHAPTER / "mine" / FILE).write_text("{")
    assert len(run(home)) == 1
    assert check_reference(home / "book/reference") == {}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("synthetic", "by_name", "own_at", "shipped_at"),
    [
        (True, False, "checks", "notebooks"),
        (True, True, "notebooks", "reports"),
        (False, False, "notebooks", "reports"),
    ],
)
def test_the_reader_gets_a_run_on_chosen_or_real_data_and_else_the_report(
    home, synthetic, by_name, own_at, shipped_at
):
    results = shutil.copytree(
        home / "book/reference" / CHAPTER / "mine", home / "results" / CHAPTER
    )
    shutil.copy(home / "notebooks" / FILE, results)
    rewrite(results / FILE, "run.readings()", "this_build()")
    record = json.loads((results / "run.json").read_bytes())
    record["data"]["synthetic"] = synthetic
    (results / "run.json").write_text(json.dumps(record))
    found = pages(home, by_name=by_name)
    assert {part for part, page in found.items() if "this_build()" in page} == {own_at}
    assert {part for part, page in found.items() if "ships with the book" in page} == {shipped_at}
    [appendix] = found.keys() - {"notebooks"}
    assert f"](../{appendix}/{FILE})" in found["notebooks"]
    assert f"file: {appendix}/{CHAPTER}" in (home / "_toc.yml").read_text()
    assert ("a check of the method" in found[appendix]) == (appendix == "checks")
