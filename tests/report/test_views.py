"""The general views, on a table of scores whose every value says where it belongs."""

import ast
from itertools import product

import pandas as pd
import pytest

from coughbook import CoughbookError, papers, report
from coughbook.evaluation.scoring import SCORE_COLUMNS
from coughbook.report.canvas import PROTOCOL_STYLES
from coughbook.report.wording import compared
from tests.helpers import ROOT, command, write_noise

MODELS, SIZES = {"linear-svm": 0.6, "knn": 0.7}, {"size=10": 0.01, "size=2": 0.02}
PROTOCOLS = {"published": 0.2, "strict": 0.0}


@pytest.fixture
def scores():
    rows = []
    for model, variant, protocol in product(MODELS, SIZES, PROTOCOLS):
        value = MODELS[model] + SIZES[variant] + PROTOCOLS[protocol]
        keys = "toy", "table4", model, variant, protocol, "auc"
        rows.append((*keys, value, value - 0.05, value + 0.05, 9, None, None))
    return pd.DataFrame(rows, columns=SCORE_COLUMNS).astype({"claimed": float})


def test_choose_keeps_the_order_asked_for_and_splits_a_variant_into_columns(scores):
    rows = report.choose(
        scores, "table4", model=["knn", "linear-svm"], size="2", score="strict auc"
    )
    assert rows["model"].tolist() == ["KNN", "linear SVM"]
    assert rows["value"].tolist() == pytest.approx([0.72, 0.62])
    assert scores["model"].iloc[0] == "linear-svm"
    with pytest.raises(CoughbookError, match="nearest is 'size'"):
        report.choose(scores, sise="2")


def test_a_table_has_each_score_in_its_cell_and_names_the_data(scores):
    page = report.score_table(report.choose(scores, size="10"), "model", "Toy.", across="protocol")
    cells = [row.split("<td>")[1:] for row in page.markup.split("<tr>")[2:]]
    assert [[cell[:4] for cell in row] for row in cells] == [
        ["line", "0.81", "0.61"],
        ["KNN<", "0.91", "0.71"],
    ]
    assert page.text.endswith("Toy. Intervals are 95%. Data: toy.")


def test_a_figure_has_each_score_in_its_row_and_each_protocol_in_its_colour(scores):
    figure = report.score_figure(report.choose(scores), "model", panels="size")
    assert [axes.get_title() for axes in figure.axes] == ["10", "2"]
    assert [tick.get_text() for tick in figure.axes[0].get_yticklabels()] == ["linear SVM", "KNN"]
    lines = {line.get_label(): line for line in figure.axes[1].lines}
    for protocol, added in PROTOCOLS.items():
        assert list(lines[protocol].get_xdata()) == pytest.approx([0.62 + added, 0.72 + added])
        assert [round(place) for place in lines[protocol].get_ydata()] == [0, 1]
        assert lines[protocol].get_color() == PROTOCOL_STYLES[protocol]["c"]


def test_lines_run_in_numeric_order(scores):
    [axes] = report.score_lines(report.choose(scores, protocol="strict"), "size").axes
    drawn = {line.get_label(): line.get_xydata().round(2).tolist() for line in axes.lines}
    assert drawn["KNN"] == [[2, 0.72], [10, 0.71]]


@pytest.mark.parametrize("view", [report.score_figure, lambda r, by: report.score_table(r, by, "")])
def test_rows_that_would_hide_each_other_are_refused(scores, view):
    with pytest.raises(CoughbookError, match="differ only in variant"):
        view(report.choose(scores), "model")


def test_nothing_to_show_is_said_and_not_drawn(scores):
    assert report.score_figure(report.choose(scores, "fig9")).text.startswith("Not run")


def test_codes_become_words():
    own = papers.get("erdogan2021").claims.words
    assert report.words("features=resnet50;split=segment", own) == "ResNet50, split by segment"


def test_above_and_below_need_the_whole_interval():
    ends = {"low": [0.01, -0.01, -0.3], "high": [0.3, 0.3, -0.01]}
    gaps = pd.DataFrame({"metric": "auc_difference", "value": [0.15, 0.15, -0.15], **ends})
    said = [compared(row, "it").partition(" it")[0] for _, row in gaps.iterrows()]
    assert said == ["is above", "may be above or below", "is below"]
    shares = gaps.assign(metric="balanced_accuracy_difference").iloc[1]
    assert compared(shares, "it").endswith(
        "(difference +15.0 points, interval −1.0\xa0to\xa0+30.0)"
    )


def test_help_and_predict_do_not_import_seaborn(tmp_path):
    model = ROOT / "tests/detector/format1/tessema2025.model"
    for words in (["--help"], ["predict", model, write_noise(tmp_path / "a.wav", 0), "--jobs", 1]):
        done = command("coughbook", *words, PYTHONPROFILEIMPORTTIME="1")
        assert done.returncode == 0, done.stderr[-2000:]
        assert " typer\n" in done.stderr
        assert "seaborn" not in done.stderr


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_a_papers_module_imports_from_packages_and_not_from_their_files(chapter):
    tree = ast.parse((ROOT / f"lib/coughbook/papers/{chapter}.py").read_text(encoding="utf-8"))
    modules = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    assert "coughbook.chapter" in modules
    assert [name for name in modules if name.startswith("coughbook") and name.count(".") > 1] == []
