"""The page on routes sets each paper's scores beside its claim."""

from coughbook import papers
from coughbook.report.pages import routes
from coughbook.studies import read_reference

REFERENCE = read_reference()


def test_each_paper_has_a_panel_with_its_claim_and_a_folded_table():
    panels = routes.papers_figure(REFERENCE).axes
    claims = [
        next(line.get_xdata()[0] for line in panel.lines if line.get_label() == "the paper's claim")
        for panel in panels
    ]
    assert claims == [0.9643, 0.9793761, 0.984, 0.93, 0.9787]
    assert routes.papers_tables(REFERENCE).markup.count("<details>") == len(papers.CHAPTERS)
