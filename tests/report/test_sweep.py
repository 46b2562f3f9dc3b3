import pandas as pd
import pytest

from coughbook import CoughbookError, report
from coughbook.evaluation.scoring import SCORE_COLUMNS
from tests.helpers import write_scores


def finished(folder, auc=0.7, *, chapter="a2020", data=(), models=("knn",), **parameters):
    data = {"name": "toy", "digest": "0" * 64, "synthetic": False} | dict(data)
    scored = [(model, "strict", auc) for model in models] + [("metadata-forest", "metadata", 0.6)]
    rows = [
        (data["name"], "headline", model, "", protocol, "auc", v, v - 0.1, v + 0.1, 9, None, None)
        for model, protocol, v in scored
    ]
    parameters = {"dataset": "auto", "seed": 0, "k": 1} | parameters
    record = {"chapter": chapter, "parameters": parameters, "data": data}
    write_scores(folder, pd.DataFrame(rows, columns=SCORE_COLUMNS), record)


def test_varying_parameters_become_columns_in_numeric_order(tmp_path):
    for k in (10, 2):
        for seed in (0, 1):
            finished(
                tmp_path / f"k{k}" / f"seed{seed}", 0.5 + k / 100 + seed / 1000, k=k, seed=seed
            )
    sweep = report.gather(tmp_path)
    assert sweep.table.round(3).to_dict("list") == {
        "k": [2, 2, 10, 10],
        "seed": [0, 1, 0, 1],
        "strict": [0.52, 0.521, 0.6, 0.601],
        "metadata": [0.6] * 4,
    }
    assert list(sweep.scores) == ["folder", "synthetic", "k", "seed", *SCORE_COLUMNS]
    [axes] = sweep.figure.axes
    assert [label.get_text() for label in axes.get_yticklabels()][-1] == "10, 1"
    drawn = [x for line in axes.lines if line.get_label() == "strict" for x in line.get_xdata()]
    assert drawn == sweep.table["strict"].tolist()
    assert list(report.gather(f"{tmp_path}/*/seed1").table["k"]) == [2, 10]
    assert len(report.gather([tmp_path / "k2", tmp_path / "k2/seed0"]).table) == 2


def test_unfinished_and_damaged_folders_are_left_out_and_named(tmp_path):
    for name in ("good", "cut", "foreign"):
        finished(tmp_path / name)
    (tmp_path / "cut/scores.csv").unlink()
    (tmp_path / "foreign/run.json").write_text('{"format": 1}')
    (tmp_path / "running/.ipynb_checkpoints").mkdir(parents=True)
    sweep = report.gather(tmp_path)
    assert sweep.table["folder"].tolist() == [str(tmp_path / "good")]
    assert set(sweep.left_out) == {str(tmp_path / name) for name in ("cut", "foreign", "running")}
    assert "Left out running. It has no run.json" in repr(sweep)
    assert str(tmp_path) not in sweep.page.markup
    assert [label.get_text() for label in sweep.figure.axes[0].get_yticklabels()] == ["good"]


def test_mixed_data_and_chapters_are_told_apart_and_marked(tmp_path):
    finished(tmp_path / "1")
    finished(tmp_path / "2", data={"digest": "1" * 64})
    generated = {"name": "synthetic", "digest": "2" * 64, "synthetic": True}
    finished(tmp_path / "3", chapter="b2021", data=generated, only_here=3)
    sweep = report.gather(tmp_path)
    assert list(sweep.table) == ["chapter", "dataset", "data", "strict", "metadata"]
    assert "3 different sets of recordings" in repr(sweep)
    assert "Only the runs on toy used real" in repr(sweep)
    assert sweep.figure.get_supxlabel().startswith("Synthetic data")


def test_models_and_runs_that_no_parameter_tells_apart_get_their_own_lines(tmp_path):
    finished(tmp_path / "x", models=("knn", "svm"))
    finished(tmp_path / "y", models=("knn", "svm"))
    table = report.gather(tmp_path).table
    assert list(table) == ["folder", "model", "strict", "metadata"]
    assert table["strict"].count() == 4


def test_a_parameter_may_have_a_columns_name(tmp_path):
    finished(tmp_path / "x", model="a", n=[1, 2])
    finished(tmp_path / "y", model="b", n=3)
    assert list(report.gather(tmp_path).table)[:2] == ["parameter_model", "parameter_n"]


def test_a_mistake_is_named(tmp_path):
    with pytest.raises(CoughbookError, match=r"no folder .*absent"):
        report.gather(tmp_path / "absent")
    with pytest.raises(CoughbookError, match="no finished run"):
        report.gather(tmp_path)
    finished(tmp_path)
    with pytest.raises(CoughbookError, match="nearest is 'auc'"):
        report.gather(tmp_path, metric="AUC")
    with pytest.raises(CoughbookError, match="Choices: headline"):
        report.gather(tmp_path, experiment="fig3")
