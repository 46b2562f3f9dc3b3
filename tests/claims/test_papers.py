"""The check of the papers' tables covers the claims files, and agrees with the chapters."""

import re
import runpy
from functools import cache, partial

import pytest

from coughbook import papers
from coughbook.claims import Outcome, check_paper, read_claims
from coughbook.claims.scores import METRICS
from coughbook.claims.table_checks import check_tables
from coughbook.report.pages import printed
from tests.helpers import ROOT

checked = cache(check_paper)

TABLES = {"albadr2022": 12, "awais2023": 8, "erdogan2021": 6, "tessema2025": 2}


@pytest.mark.parametrize(("chapter", "count"), TABLES.items())
def test_every_table_of_the_paper_is_listed(chapter, count):
    spans = [re.match(r"Tables? (\d+)(?: to (\d+))?", t.source) for t in checked(chapter).tables]
    listed = {n for s in spans if s for n in range(int(s[1]), int(s[2] or s[1]) + 1)}
    assert listed == set(range(1, count + 1))


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_a_table_is_checked_or_says_why_not_and_repeats_agree(chapter):
    for table in checked(chapter).tables:
        assert table.checks or table.unchecked
        assert all(table.repeats.values())


@pytest.mark.parametrize("chapter", TABLES)
def test_every_claimed_score_is_checked(chapter):
    paper = papers.get(chapter)
    claimed = {
        (score.metric, score.printed)
        for corpus in (None, *paper.corpora)
        for score in paper.claims_for(corpus).scores.itertuples()
        if score.metric in METRICS
    }
    rows = checked(chapter).rows()
    assert claimed <= {(score.name, score.text) for row in rows for score in row.best.scores}


def test_which_test_sets_give_tessemas_scores():
    even, exact, padded = checked("tessema2025").row("Fig. 7", "subspace-knn").findings
    assert not even.found
    assert [p for p, _ in exact.sizes] == [286, 333]
    assert (379, 419) in padded.sizes  # 371 of 379 is 97.89%, and 410 of 419 is 97.85%
    assert (399, 399) not in padded.sizes


def test_which_scores_erdogans_matrices_miss():
    """Of 595 and 592, they have 3 and 16 wrong, and 9 and 17: 575 of 592 is 97.1%, not 97.3%."""
    rows = checked("erdogan2021").rows("Fig. 8")
    misses = [[score.name for score in row.best.misses()] for row in rows]
    assert misses == [["f1"], ["specificity", "precision", "f1"]]


@pytest.mark.parametrize(("dataset", "cells"), [(1, (16_224, 32_448)), (2, (166, 166))])
def test_the_columns_of_awaiss_rivals_are_one_hot(dataset, cells):
    rows = checked("awais2023").rows(*(f"Table {n}, Dataset {dataset}" for n in (2, 3, 4)))
    one_hot = [
        row.name
        for row in rows
        if row.outcome != Outcome.NONE and row.best.reading.name.startswith("one-hot")
    ]
    rivals = [row.name for row in rows if not row.name.startswith("mcmbo")]
    size = rows[0].findings[0].reading
    assert one_hot == rivals
    assert (len(rivals), size.positives, size.negatives) == (13, *cells)


def test_what_the_page_says_in_words_holds():
    partly = [row for row in checked("awais2023").rows() if row.outcome == Outcome.ALL_BUT_ONE]
    assert {score.name for row in partly for score in row.best.misses()} == {"npv"}
    assert checked("awais2023").row("Table 3, Dataset 2", "mcmbo-odec").outcome == Outcome.NONE
    best = checked("erdogan2021").row("Table 4", "linear-svm, emd+dwt, relieff")
    assert best.under("mean over folds").result() == "no fit"
    assert [score.name for score in best.best.misses()] == ["f1"]
    assert not checked("hussain2024").rows()


def test_a_claims_file_without_an_inventory_is_reported_as_not_checked(tmp_path):
    (tmp_path / "new.yml").write_text("citation: A new paper.", encoding="utf-8")
    paper = check_tables(partial(read_claims, tmp_path / "new.yml"))
    assert paper.rows() == []
    assert "Not checked: the claims file has no inventory." in printed.all_tables(paper).markup
    assert printed.overview({"new2026": paper}).text.startswith("Of the 0 rows")


def test_mlscorecheck_agrees_on_the_papers():
    said = printed.agreement({chapter: checked(chapter) for chapter in papers.CHAPTERS}).text
    agreeing, asked = map(int, re.search(r"(\d+) of (\d+)", said).groups())
    assert agreeing == asked > 150


def test_the_page_runs_and_shows_every_row(monkeypatch):
    monkeypatch.setattr("coughbook.claims.check_paper", checked)
    monkeypatch.setattr(printed, "agreement", len)  # slow, and tested above
    page = runpy.run_path(str(ROOT / "book/printed-numbers.py"))
    paper = page["papers"]["erdogan2021"]
    markup = printed.all_tables(paper).markup
    rows = paper.rows() + paper.rows(quoted=True)
    titles = [f"<summary>{printed.row_name(paper, row)}: {row.outcome}" for row in rows]
    assert all(title in markup for title in titles)
    assert "<summary>cubic SVM, ResNet50, selected by ReliefF: " in markup
    assert "2 × 592 / (2 × 592 + 16 + 3)" in markup
    total = sum(len(each.rows()) for each in page["papers"].values())
    assert printed.overview(page["papers"]).text.startswith(f"Of the {total} rows")


def test_the_misfits_have_the_few_causes_that_the_page_names():
    rows = [(name, row) for name in papers.CHAPTERS for row in checked(name).rows()]
    near = [
        (name, row.best.misses()[0].name)
        for name, row in rows
        if row.outcome == Outcome.ALL_BUT_ONE
    ]
    assert near.count(("awais2023", "npv")) > 0.9 * len(near)
    far = [(name, row.best) for name, row in rows if row.outcome == Outcome.NONE]
    assert sorted({(name, round(float(best.score("accuracy").text), 1)) for name, best in far}) == [
        ("awais2023", 97.9),
        ("erdogan2021", 97.8),
    ]
    gaps = [best.gap(each) for name, best in far if name == "erdogan2021" for each in best.misses()]
    assert 0 < max(map(abs, gaps)) < 0.5
