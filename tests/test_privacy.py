"""Canaries: a private dataset's file names, ids, folders and sound reach nothing that is shared."""

import io
import json
import re

import nbformat
import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LogisticRegression

import coughbook
from coughbook import report
from coughbook.building import executing
from coughbook.building.book import build_book
from coughbook.chapter.results import PACKED, SavedRun, shareable_files, to_csv
from coughbook.errors import StepFailedError
from coughbook.outputs import files_in
from coughbook.privacy import WITHHELD, withhold
from tests.building import tiny_sources
from tests.canaries import assert_private, write_canaries
from tests.helpers import predictions, status_of

NAMING = ("predictions.csv", "excluded.csv")


@pytest.fixture(scope="module")
def manifest(tmp_path_factory):
    return write_canaries(tmp_path_factory.mktemp("private"))


def assert_only_tables_name_recordings(folder):
    files = files_in(folder)
    assert any(b"canary" in content for name, content in files.items() if name.endswith(NAMING))
    for name, content in files.items():
        if not name.endswith((*NAMING, ".png")) and "_static/" not in name:
            assert_private(content.decode(errors="replace"), folder)


def test_a_chapter_through_papermill(manifest, tmp_path):
    given = {"dataset": manifest, "experiments": "headline", "protocols": "strict", "trials": 1}
    words = [word for pair in (given | {"n_jobs": 1}).items() for word in ("-p", *pair)]
    assert status_of("run", "tessema2025", *words, "--data", tmp_path, "--out", tmp_path) == 0
    assert_only_tables_name_recordings(tmp_path)
    assert "They come from synthetic" in (tmp_path / "tessema2025.ipynb").read_text("utf-8")
    assert json.loads((tmp_path / "run.json").read_bytes())["parameters"]["dataset"] == "clinic"


def test_the_audit(manifest, tmp_path):
    assert status_of("audit", manifest, "--out", tmp_path, "--jobs", 1) == 0
    assert_only_tables_name_recordings(tmp_path)


def test_the_data_page(manifest):
    parts = report.dataset_survey(str(manifest.parents[1]), n_jobs=1)
    text = next(parts).markup
    assert "opposite phase" in text
    assert_private(text, manifest.parent)


class Tuned(LogisticRegression):
    def __init__(self, weights="", skip=()):
        super().__init__()
        self.weights, self.skip = weights, skip


def test_a_model_of_ones_own_and_its_sweep(manifest, tmp_path):
    for seed in (0, 1):
        scope = {
            "seed": seed,
            "weights": f"{manifest.parent}/{seed}.h5",
            "who": f"canary{seed + 1}",
        }
        run = coughbook.assess(
            Tuned(manifest, ["canary2", "canary-ward/canary-4.wav"]),
            lambda signal, rate: signal.std(),
            notebook=scope | {"In": ["seed = weights = who = 0"]},
            **{"dataset": manifest, "protocols": "strict", "n_jobs": 1},
            out_dir=tmp_path / str(seed),
        )
    assert_only_tables_name_recordings(tmp_path)
    page = report.data_section(run) + report.closing(run) + report.gather(tmp_path).page
    assert_private(page.markup, tmp_path)


@pytest.mark.slow
def test_a_build_and_a_notebook_that_fails(manifest, tmp_path, monkeypatch):
    warn = "import warnings; warnings.warn(dataset)"
    sources, out = tiny_sources(tmp_path / "sources", warn), tmp_path / "out"
    build_book(out, sources=sources, data=manifest.parents[1], dataset=str(manifest))
    notebook = nbformat.read(sources / "notebooks/one.ipynb", 4)
    notebook.cells[-1].source = "import shutil; shutil.copyfile(dataset + 'x', 'unused')"
    nbformat.write(notebook, sources / "notebooks/one.ipynb")
    with pytest.raises(StepFailedError, match="canary"):
        build_book(out, sources=sources, dataset=str(manifest))
    assert re.search(r"shutil\.py:\d+", (out / "one.failed.ipynb").read_text())
    (out / "excluded.csv").write_text("canary")
    assert_only_tables_name_recordings(out)
    assert executing.check_failure(out, "one").exists()


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("audio_dir=/mnt/my ward,sex=f", "audio_dir=*,sex=f"),
        ("audio_dir=ward/3,sex=f", "audio_dir=*,sex=f"),
        (r"Net(weights='C:\\Users\\ann\\w.h5', k=3)", "Net(weights='*', k=3)"),
        ("~/lib/fit.py:12: Warning: slow", "*:12: Warning: slow"),
        ("skip=Ann Lee.WAV", "skip=*"),
        ("70/30 and a / b, see https://doi.org/10.1/x", None),
    ],
)
def test_what_is_withheld(text, shown):
    assert withhold(text) == (shown or text).replace("*", WITHHELD)


def test_no_text_column_becomes_a_formula(manifest, capsys):
    table = pd.DataFrame({"=a": ["=1", "x"], "b": pd.Categorical(["@x", None]), "c": [-1.5, 2]})
    mixed = table.assign(d=["-x", -1])
    assert to_csv(mixed) == "'=a,b,c,d\n'=1,'@x,-1.5,'-x\nx,,2.0,-1\n"
    assert status_of("data", "check", manifest, "--list-copies") == 0
    pairs = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert "'=canary.wav" in {*pairs["recording"], *pairs["other"]}


def test_the_numbers_in_shared_predictions_tell_nothing_of_the_names_order():
    names = [f"{n:03}.wav" for n in range(200)]
    columns = {"recording": names, "subject": names, "stratum": names, "score": np.arange(200.0)}
    rows = predictions(np.arange(200) % 2, np.ones(200, int), group=names[:1] * 2 + [""] * 198)
    run = SavedRun(pd.DataFrame(), rows.assign(**columns), pd.DataFrame(), {})
    first, second = (
        pd.read_csv(io.BytesIO(shareable_files(run)[PACKED]), compression="gzip") for _ in range(2)
    )
    assert first["recording"].tolist() == list(range(200))
    assert not first["score"].equals(second["score"])
    # By chance, a correlation this large comes once in 10¹⁵ draws.
    assert first[["recording", "subject", "stratum"]].corrwith(first["score"]).abs().max() < 0.55
    linked = first.sort_values("score")[:2]
    assert (first["group"].count(), set(linked["group"])) == (2, {linked["subject"].iloc[0]})


def test_a_table_of_people_is_withheld_and_a_cohorts_size_is_not():
    assert withhold("people=../Zelda clinic.xlsx,label=tb") == f"people={WITHHELD},label=tb"
    assert withhold("people=20,signal=0.5") == "people=20,signal=0.5"
