"""``coughbook exercises``, and the notebooks that it writes."""

import re
import shlex
from pathlib import Path

import nbformat
import pytest

from coughbook import course
from coughbook.building.executing import execute
from tests.helpers import ROOT, status_of


def text_of(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    return "\n".join(cell.source for cell in notebook.cells)


def lines(*texts):
    return {line.strip() for text in texts for line in text.splitlines()}


def test_the_commands_of_the_instructors_page_keep_solutions_from_students(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "book/instructors.md").read_text(encoding="utf-8")
    for line in re.findall(r"(?m)^coughbook (exercises .*)", page):
        assert status_of(*shlex.split(line, comments=True)) == 0
    assert len(list(Path("exercises").iterdir())) == len(course.exercises())
    for each in course.exercises():
        student = text_of(f"exercises/{each.name}.ipynb")
        instructor = text_of(f"answers/{each.name}-solution.ipynb")
        assert lines(each.solution) - lines(student)
        assert not lines(student) & lines(each.solution) - lines(each.setup, each.starter, each.run)
        assert not [line for line in lines(each.explanation) if len(line) > 30 and line in student]
        assert "expect(" not in student
        assert all(part in student for part in (each.task, each.starter, *each.goals))
        assert all(part in instructor for part in (each.solution, each.explanation))


def test_a_students_work_is_kept_and_a_deleted_notebook_comes_back(tmp_path, capsys):
    assert status_of("exercises", "primer", "--out", tmp_path) == 0
    mine, lost, *_ = map(Path, capsys.readouterr().out.splitlines())
    mine.write_text("my work")
    lost.unlink()
    assert status_of("exercises", "primer", "--out", tmp_path) == 0
    said = capsys.readouterr()
    assert said.out == f"{lost}\n"
    assert f"Kept {mine}" in said.err
    assert status_of("exercises", "primer", "--solutions", "--out", tmp_path) == 0
    assert mine.read_text() == "my work"


def test_a_wrong_chapter_or_folder_is_named(tmp_path, capsys):
    assert status_of("exercises", "tesema", "--out", tmp_path / "new") == 2
    assert "nearest is 'tessema2025'" in capsys.readouterr().err
    assert not (tmp_path / "new").exists()
    (tmp_path / "file").touch()
    assert status_of("exercises", "--out", tmp_path / "file") == 2
    assert "Cannot write to" in capsys.readouterr().err


@pytest.mark.slow
def test_a_kernel_runs_a_written_notebook_to_its_verdict(tmp_path):
    *_, written, _ = course.write_notebooks(tmp_path, "hussain2024", solutions=True)
    executed = execute(written, {}, tmp_path / "out", failures=tmp_path)
    cells = {cell.id: cell for cell in nbformat.read(executed, as_version=4).cells}
    assert "Synthetic data" in cells["run"].outputs[-1].data["text/html"]
    assert cells["check"].outputs[-1].data["text/plain"].startswith("Right. ")
