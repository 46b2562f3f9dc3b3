"""Apple silicon without libomp, simulated: importing XGBoost fails as it does there."""

import sys

import pytest

from coughbook import papers
from coughbook.chapter import read_results
from coughbook.errors import CoughbookError
from coughbook.notebooks import read_notebook
from tests.helpers import command, write_manifest

BROKEN = """
class XGBoostError(ValueError): ...
raise XGBoostError("XGBoost Library (libxgboost.dylib) could not be loaded.")
"""


def test_xgboosts_own_error_is_the_kind_that_is_simulated():
    from xgboost.core import XGBoostError

    assert issubclass(XGBoostError, ValueError)


def test_asking_for_the_model_itself_names_the_remedy(monkeypatch):
    monkeypatch.setitem(sys.modules, "xgboost", None)
    with pytest.raises(CoughbookError, match="brew install libomp"):
        papers.get("albadr2022").pipeline("xgboost")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("chapter", "experiment", "left"),
    [
        ("albadr2022", "table11", {"lstm"}),
        ("awais2023", "table7", {"gmm-ubm", "hmm", "mcmbo-odec"}),
    ],
)
def test_a_chapter_goes_on_and_says_what_was_not_run(chapter, experiment, left, tmp_path):
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken/xgboost.py").write_text(BROKEN)
    given = {"dataset": write_manifest(tmp_path / "data", [0, 1] * 8), "experiments": experiment}
    words = [word for pair in (given | {"n_jobs": 1}).items() for word in ("-p", *pair)]
    out = tmp_path / "out"
    done = command(
        "coughbook", "run", chapter, *words, "--out", out, PYTHONPATH=str(tmp_path / "broken")
    )
    assert done.returncode == 0, done.stderr
    scores = read_results(out).scores
    assert set(scores.loc[scores["experiment"] == experiment, "model"]) == left
    outputs = [
        output.get("data", {}).get("text/html", "")
        for cell in read_notebook(out / f"{chapter}.ipynb").cells
        for output in cell.get("outputs", ())
    ]
    [said] = [text for text in outputs if "brew install libomp" in text]
    assert "Not run: " in said
    assert "not\xa0run" not in said  # its rows are left out
