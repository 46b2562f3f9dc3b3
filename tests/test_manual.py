"""The manual says what the code does. Its code samples are run in tests/manual/."""

import re
from dataclasses import fields

import jupytext
import pytest

from coughbook import papers, report
from coughbook.chapter import Parameters
from coughbook.datasets import CORPORA, REASONS
from coughbook.datasets.catalogue import CommonOptions
from coughbook.datasets.manifests.columns import ManifestOptions
from coughbook.datasets.manifests.layouts import FolderOptions
from tests.helpers import ROOT


def page(name):
    return (ROOT / "book/manual" / f"{name}.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "records"),
    [
        ("getting-data", [corpus.options for corpus in CORPORA.values()] + [CommonOptions]),
        ("own-recordings", [ManifestOptions, FolderOptions]),
    ],
)
def test_every_setting_is_documented(name, records):
    settings = {spec.name for record in records for spec in fields(record)}
    assert not {each for each in settings if f"`{each}" not in page(name)}


def test_the_reasons_are_documented_in_their_order():
    assert re.findall(r"(?m)^\| `(\w+)`", page("own-recordings"))[-len(REASONS) :] == list(REASONS)


def test_the_rerunning_page_lists_every_parameter_of_every_chapter_once():
    def names(markup):
        return re.findall(r"<tr><td>(\w+)", markup)

    common = names(report.common_parameters().markup)
    assert {*common, "experiments"} == {spec.name for spec in fields(Parameters)}
    parts = report.chapter_parameters().markup.split("<h3>")[1:]
    for chapter, part in zip(papers.CHAPTERS, parts, strict=True):
        expected = [spec.name for spec in fields(papers.get(chapter).parameters)]
        assert sorted(common + names(part)) == sorted(expected)
    row = "<td>n_selected</td><td>12</td><td>Features that the t-test keeps. From 1 to 16.</td>"
    assert row in parts[papers.CHAPTERS.index("tessema2025")]


def test_the_template_has_under_20_lines_of_code():
    cells = jupytext.read(ROOT / "book/own-model.py").cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    assert "assess(" in code
    assert ";" not in re.sub(r"#.*", "", code)
    assert len([line for line in code.splitlines() if line.strip()]) < 20
