"""No command replaces or deletes a file that it did not write."""

import json
import shutil
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path

import pytest

import coughbook
from coughbook import CoughbookError, papers
from coughbook.audit import audit, write_audit
from coughbook.building import executing, reference, rendering
from coughbook.building.book import read_book
from coughbook.chapter import Run, read_results
from coughbook.chapter.results import results_in
from coughbook.errors import StepFailedError
from coughbook.evaluation import score
from coughbook.outputs import files_in
from tests.building import tiny_sources
from tests.helpers import ROOT, status_of, write_manifest

STORED = ROOT / "tests/chapter/format1"  # as commit 388281a wrote it
CHAPTER = "tessema2025"


def finish(out, chapter=CHAPTER):
    given = {"dataset": "synthetic", "dataset_options": "people=12,recordings=1", "n_jobs": 1}
    Run(papers.get(chapter, out_dir=out, protocols="metadata", **given)).finish()


@pytest.fixture
def no_work(monkeypatch):
    for name in ("building.executing.with_kernels", "building.book.with_kernels"):
        monkeypatch.setattr(f"coughbook.{name}", None)
    monkeypatch.setattr("coughbook.datasets.load_with", None)


@pytest.mark.parametrize(
    ("words", "name"),
    [
        *((["run", CHAPTER], name) for name in ("scores.csv", "run.json", f"{CHAPTER}.ipynb")),
        *((["audit", "synthetic"], name) for name in ("audit.html", "audit.json", "excluded.csv")),
        *((["build"], name) for name in ("html/.buildinfo", "html", "data.failed.ipynb")),
        (["build"], f"results/{CHAPTER}/predictions.csv"),
        (["build", "--repository", "https://github.com/a/b"], "launch/plan.txt"),
    ],
)
def test_a_command_refuses_before_any_work(words, name, tmp_path, capsys, no_work):
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / name).write_text('{"format": 1}')
    assert status_of(*words, "--out", tmp_path) == 2
    assert str(tmp_path / name) in capsys.readouterr().err
    assert files_in(tmp_path) == {name: b'{"format": 1}'}


def test_a_run_replaces_its_own_results_but_no_other_chapters_and_no_edited_file(tmp_path):
    finish(tmp_path)
    finish(tmp_path)
    with pytest.raises(CoughbookError, match=r"run\.json exists.*albadr2022"):
        finish(tmp_path, "albadr2022")
    (tmp_path / "scores.csv").write_text("path,label")
    with pytest.raises(CoughbookError, match=r"scores\.csv exists"):
        finish(tmp_path)
    assert (tmp_path / "scores.csv").read_text() == "path,label"


def test_a_folder_of_format_1_opens_and_can_be_run_into_again(tmp_path):
    saved = read_results(STORED)
    assert (saved.record["chapter"], len(saved.predictions)) == (CHAPTER, 12)
    again = score(saved.predictions).set_index("metric")["value"][saved.scores["metric"]]
    assert again.tolist() == pytest.approx(saved.scores["value"].tolist(), nan_ok=True)
    out = shutil.copytree(STORED, tmp_path / "out")
    (out / f"{CHAPTER}.ipynb").write_text("executed")
    executing.check_chapter(out, CHAPTER)
    finish(out)
    assert read_results(out).record["parameters"]["protocols"] == "metadata"


def test_an_audit_replaces_one_of_format_1_but_not_a_table_beside_it(tmp_path):
    found = audit(coughbook.load(write_manifest(tmp_path / "few", [0, 1]), n_jobs=1), n_jobs=1)
    old = dict.fromkeys(["answer", "findings", "facts", "excluded", "near_copies"], "")
    (tmp_path / "audit.json").write_text(json.dumps({"format": 1, **old}))
    (tmp_path / "audit.html").touch()
    (tmp_path / "excluded.csv").touch()
    with pytest.raises(CoughbookError, match=r"excluded\.csv exists"):
        write_audit(found, tmp_path)
    (tmp_path / "excluded.csv").unlink()
    assert write_audit(found, tmp_path).stat().st_size > 0


def test_results_and_notebook_arrive_together_and_leave_together(tmp_path, monkeypatch):
    def execute(source, given, out, *more):
        finish(given["out_dir"])
        if given["seed"]:
            raise CoughbookError("No space left")
        (out / source.name).write_text("executed")

    monkeypatch.setattr(executing, "execute_with", execute)
    executing.run_chapter(CHAPTER, {"seed": 0}, tmp_path)
    before = files_in(tmp_path)
    assert len(before) == 6
    with pytest.raises(CoughbookError, match="No space"):
        executing.run_chapter(CHAPTER, {"seed": 1}, tmp_path)
    assert files_in(tmp_path) == before
    finish(tmp_path)  # new scores do not stay beside the old notebook
    assert set(before) - set(files_in(tmp_path)) == {f"{CHAPTER}.ipynb"}


@pytest.mark.parametrize("is_listed", [True, False])
def test_a_rebuild_removes_its_old_pages_and_keeps_the_users(tmp_path, monkeypatch, is_listed):
    def render(stage):
        page = stage / "_build/html/checks" / (stage / "book/index.md").read_text()
        page.parent.mkdir(parents=True)
        page.touch()

    monkeypatch.setattr(rendering, "_render", render)
    sources, html = tiny_sources(tmp_path / "sources", front="old.html"), tmp_path / "html"
    shutil.rmtree(sources / "notebooks")
    read_book(tmp_path, sources=sources)
    if not is_listed:  # as commit 388281a wrote it
        (html / ".made-from").write_text("0f" * 32)
    for name in ("CNAME", "checks/notes.txt", "thesis.html"):
        (html / name).touch()
    (sources / "book/index.md").write_text("new.html")
    read_book(tmp_path, sources=sources)
    kept = {".made-from", "CNAME", "checks/notes.txt", "thesis.html", "checks/new.html"}
    assert set(files_in(html)) == kept


def test_reference_needs_out_for_other_data_and_keeps_foreign_files(tmp_path, monkeypatch):
    data, own = tmp_path / "data", tmp_path / "reference"
    monkeypatch.setattr(reference, "reference_folder", lambda: own)
    monkeypatch.setattr("coughbook.audit.measuring.FEWEST_PEOPLE", 99)  # counts, and no scores

    def run(out):
        return list(reference.run_reference(out, data=data, only="audit"))

    write_manifest(data / "coughvid", [0, 1] * 6)
    assert run(own) == [own / "audit/coughvid"]
    assert run(None) == []
    before = files_in(own)
    write_manifest(data / "coughvid", [1, 0] * 6)
    with pytest.raises(CoughbookError, match="Give --out"):
        run(None)
    (own / "audit/coughvid/run.json").unlink()
    with pytest.raises(CoughbookError, match=r"scores\.csv exists"):
        run(own)
    assert files_in(own).items() < before.items()


class Killed(BaseException):
    pass


def killed_at(step, monkeypatch, work):
    """Stop at a rename or a deletion. As after a kill, none follows, so nothing is cleaned up."""
    steps = count()

    def or_killed(method):
        def act(*given, **options):
            if next(steps) >= step:
                raise Killed
            return method(*given, **options)

        return act

    with monkeypatch.context() as patch, suppress(Killed):
        for name in ("replace", "unlink"):
            patch.setattr(Path, name, or_killed(getattr(Path, name)))
        work()
        return False
    return True


@pytest.mark.parametrize("has_earlier", [True, False])
def test_a_rerun_takes_over_wherever_the_swap_was_killed(tmp_path, monkeypatch, has_earlier):
    def write(folder, content, *more):
        files = dict.fromkeys(["scores.csv", "predictions.csv", *more], content)
        results_in(folder, CHAPTER).write(files, {"format": 1, "chapter": CHAPTER})

    write(tmp_path / "whole", b"last")
    for step in count():
        out = tmp_path / str(step)
        if has_earlier:
            write(out, b"first", "old.ipynb")
        if not killed_at(step, monkeypatch, partial(write, out, b"second")):
            break
        killed_at(step, monkeypatch, partial(write, out, b"third"))
        if (out / "scores.csv").exists():
            edited = shutil.copytree(out, tmp_path / f"edited{step}")
            with pytest.raises(CoughbookError, match="exists"):
                results_in(edited, "albadr2022").claim(["scores.csv"])
            (edited / "scores.csv").write_text("mine")
            with pytest.raises(CoughbookError, match=r"scores\.csv exists"):
                write(edited, b"last")
        write(out, b"last")
        assert files_in(out) == files_in(tmp_path / "whole")
    assert step > 5


@pytest.mark.slow
def test_a_failed_notebook_in_which_someone_has_worked_is_kept(tmp_path):
    source = tiny_sources(tmp_path / "sources", code="1 / 0") / "notebooks/one.ipynb"
    with pytest.raises(StepFailedError):
        executing.execute(source, {}, tmp_path / "out", failures=tmp_path)
    failed = executing.check_failure(tmp_path, "one")
    failed.write_bytes(failed.read_bytes().replace(b"1 / 0", b"1 / 2"))
    with pytest.raises(CoughbookError, match="has been changed"):
        executing.check_failure(tmp_path, "one")
