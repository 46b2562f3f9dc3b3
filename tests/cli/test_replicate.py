"""`replicate` against a local server, with a chapter that is cut down to be quick."""

import hashlib
import shutil
from dataclasses import replace
from types import SimpleNamespace

import pytest

from coughbook import CoughbookError, papers
from coughbook.building import replicating
from coughbook.building.chapter_pages import place_chapters, readers_results
from coughbook.building.shipped import shipped_reports
from coughbook.chapter import Run, read_results
from coughbook.chapter.results import PACKED
from coughbook.datasets import CORPORA
from coughbook.datasets.corpus import Item, Release
from coughbook.notebooks import read_notebook
from coughbook.studies.reference import reference_folder
from tests.datasets.test_fetch import zipped
from tests.helpers import ROOT, status_of, write_noise

CHAPTER = "tessema2025"


@pytest.fixture
def ran(monkeypatch):
    """The chapters that were run. Each does its headline with a tiny search, and no notebook."""
    names = []

    def run_chapter(chapter, given, out):
        names.append(chapter)
        paper = papers.get(chapter, **given, out_dir=out)
        cheap = paper.changed(trials=1, learners=3, protocols="published,strict")
        cheap.record = paper.record
        run = Run(cheap)
        run.headline()
        run.attached[f"{chapter}.ipynb"] = (ROOT / "notebooks" / f"{chapter}.ipynb").read_bytes()
        run.finish()

    monkeypatch.setattr(replicating, "run_chapter", run_chapter)
    return names


@pytest.fixture
def words(host, monkeypatch, tmp_path):
    """The command's options. The server has a generated coughvid, and no other corpus."""
    home = tmp_path / "source/public_dataset"
    for number in range(14):
        write_noise(home / f"{number}.wav", number)
    rows = "".join(f"{n},{('healthy', 'COVID-19')[n % 2]}\n" for n in range(14))
    (home / "metadata_compiled.csv").write_text(f"uuid,status\n{rows}")
    host.files["coughvid.zip"] = body = zipped(home.parent)
    for name in (name for name, corpus in CORPORA.items() if corpus.releases):
        item = Item({f"{name}.zip": f"md5:{hashlib.md5(body).hexdigest()}"})
        release = Release(url=host.url + "/{}", items=(item,), size=10**6, room=10**6)
        monkeypatch.setitem(CORPORA, name, replace(CORPORA[name], releases={"test": release}))
    monkeypatch.setenv("COUGHBOOK_PROGRESS", "stderr")
    return ["--data", tmp_path / "data", "--jobs", 1, "--out", tmp_path / "out"]


def test_it_says_what_it_needs_goes_past_a_failure_and_resumes(host, words, ran, tmp_path, capfd):
    assert status_of("replicate", "albadr2022", CHAPTER, *words) != 0
    printed, said = capfd.readouterr()
    for first in ("Kaggle account", "COUGHVID, about 1.0 MB. Licence: CC BY 4.0", "2.0 MB of disk"):
        assert said.index(first) < said.index("Fetching")
    assert "Not run: albadr2022" in said
    assert "coughvid, 14" in printed
    assert "inconclusive" in printed
    assert read_results(tmp_path / "out" / CHAPTER).record["parameters"]["profile"] == "full"

    asked = len(host.asked)
    assert status_of("replicate", CHAPTER, *words) == 0
    assert (ran, len(host.asked), capfd.readouterr().out) == ([CHAPTER], asked, printed)
    assert status_of("replicate", CHAPTER, "--all", *words) == 0
    assert ran == [CHAPTER] * 2

    stage = tmp_path / "stage"
    (stage / "book").mkdir(parents=True)
    shutil.copy(ROOT / "_toc.yml", stage)
    shutil.copy(ROOT / "book/index.ipynb", stage / "book")
    own = readers_results(tmp_path / "out", list(papers.CHAPTERS))
    reports = shipped_reports(reference_folder(), list(papers.CHAPTERS))
    place_chapters(ROOT, stage, reports, tmp_path / "none", by_name=False, readers=own)
    for page in ("book/index", f"notebooks/{CHAPTER}"):
        table = read_notebook(stage / f"{page}.ipynb").cells[2].outputs[0].data["text/html"]
        assert "<td>yours</td><td>coughvid, 14</td>" in table
        assert "<td>ours</td><td>coughvid, 132</td>" in table
    assert [page.stem for page in stage.glob("reports/*")] == [CHAPTER]

    for name in ("predictions.csv", "excluded.csv"):  # as the GitHub workflow does for Virufy
        (own[CHAPTER] / name).unlink()
    shutil.rmtree(stage / "results")
    (stage / "book/index.ipynb").unlink()
    place_chapters(ROOT, stage, reports, tmp_path / "none", by_name=False, readers=own)
    assert [file.name for file in stage.glob("results/*/*")] == ["scores.csv"]
    assert PACKED not in (stage / f"notebooks/{CHAPTER}.ipynb").read_text()


def test_it_refuses_a_small_disk_and_the_books_own_folder(host, words, ran, monkeypatch, capfd):
    assert status_of("replicate", CHAPTER, *words[:-1], reference_folder()) == 2
    assert "the book's own results" in capfd.readouterr().err
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=1_500_000))
    assert status_of("replicate", CHAPTER, "erdogan2021", *words) == 2
    assert "Not enough disk space" in capfd.readouterr().err
    assert not host.asked + ran


def test_a_folder_without_results_is_named(tmp_path):
    with pytest.raises(CoughbookError, match="no chapter's results"):
        readers_results(tmp_path, list(papers.CHAPTERS))
