"""The same-data and transfer pages put each score of a scores.csv in its own cell."""

from dataclasses import replace

import pytest
from sklearn.neighbors import KNeighborsClassifier

import coughbook
from coughbook import studies
from coughbook.chapter.results import Stopwatch, data_record
from coughbook.report.pages import same_data, transfer
from coughbook.studies import BASELINE, read_reference
from tests.helpers import write_scores

SIZES = {"large": 24, "middle": 20, "small": 16}


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    """Generated cohorts, and a stand-in under a chapter's name."""
    out, plain = tmp_path_factory.mktemp("reference"), studies.systems()[BASELINE]
    systems = {"tessema2025": replace(plain, estimator=KNeighborsClassifier(3)), BASELINE: plain}
    cohorts = [
        replace(coughbook.load("synthetic", people=n, recordings=1, seed=n, n_jobs=1), name=name)
        for name, n in SIZES.items()
    ]
    for each in cohorts:
        record = {"data": data_record(each, each), "left_out": {}} | Stopwatch().record()
        others = [other for other in cohorts if other is not each]
        within = studies.same_data(systems, each, repeats=1, n_jobs=1).scores
        write_scores(out / "same-data" / each.name, within, record | {"chapter": "same-data"})
        carried, _ = studies.transfer(systems, each, others, n_jobs=1)
        write_scores(out / "transfer" / each.name, carried.scores, record | {"chapter": "transfer"})
    return read_reference(out)


def auc(reference, query):
    rows = reference.scores.query(f"model == 'tessema2025' and metric == 'auc' and {query}")
    return f"{rows['value'].item():.2f}"


def test_a_transfer_matrix_has_the_training_side_down_and_the_test_side_across(reference):
    panel = transfer.transfer_figure(reference).axes[0]
    cells = {
        tuple(map(int, text.get_position())): text.get_text().strip("$\\mathbf{}")
        for text in panel.texts
    }
    assert [label.get_text() for label in panel.get_yticklabels()] == list(SIZES)
    assert cells[2, 0] == auc(reference, "variant == 'train=large' and dataset == 'small'")
    assert cells[0, 2] == auc(reference, "variant == 'train=small' and dataset == 'large'")
    within = auc(reference, "protocol == 'strict' and dataset == 'middle'")
    assert cells[1, 1] == within
    assert transfer.transfer_table(reference).markup.count("<tr>") == 1 + 6
    assert transfer.transfer_table(reference).markup.count("not\xa0run") == 6
    assert len(transfer.across(reference)) == 12


def test_the_same_data_table_has_a_column_for_each_dataset(reference):
    table = same_data.same_data_table(reference, "strict", "auc")
    row = table.markup.split("<tr>")[2].split("<td>")[1:]
    expected = [auc(reference, f"protocol == 'strict' and dataset == '{name}'") for name in SIZES]
    assert [cell[:4] for cell in row] == ["Tess", *expected]
    assert "<td>Whisper encoder</td>" + "<td>not\xa0run</td>" * len(SIZES) in table.markup
    differences = same_data.same_data_table(reference, "matched", "auc_difference")
    assert differences.markup.count("\xa0to\xa0") == len(SIZES)
    counts = [
        row.split()[-3:] for row in same_data.outcomes_table(reference).text.splitlines()[1:4]
    ]
    assert [sum(map(int, row)) for row in counts] == [3, 3, 3]
    assert len(same_data.same_data_figure(reference).axes) == len(SIZES)
