"""Caches and workers give the result of the code that the calling process really has."""

import importlib
import os
import sys
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LogisticRegression

import coughbook
from coughbook import audio, loaded_code, papers
from coughbook.building.page_cache import through_cache
from coughbook.datasets import screening
from coughbook.evaluation import fitting
from coughbook.features import extract_with, extraction
from coughbook.loaded_code import code_digest, definitions
from coughbook.models import DeepEnsemble, OptimisedEnsemble
from coughbook.papers import tessema2025
from coughbook.parallel import parallel_map
from tests.helpers import cohort, write_manifest, write_scores

HELPER = "GAIN = 1\n\ndef level():\n    return {} * GAIN\n"
EXTRACTOR = """
from dataclasses import dataclass
from coughbook.features import Extractor

@dataclass(frozen=True)
class Mine(Extractor):
    def __call__(self, signal, rate):
        import os, lab_helper
        return {"level": lab_helper.level(), "process": os.getpid()}
"""


@pytest.fixture(scope="module")
def recordings(tmp_path_factory):
    """Enough for two batches."""
    return coughbook.load(write_manifest(tmp_path_factory.mktemp("noise"), [0, 1] * 9), n_jobs=1)


@pytest.fixture
def lab(tmp_path, monkeypatch, empty_cache):
    """A user's two modules."""
    empty_cache()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "lab_helper.py").write_text(HELPER.format(1))
    (tmp_path / "lab_features.py").write_text(EXTRACTOR)
    yield importlib.import_module("lab_features"), importlib.import_module("lab_helper")
    del sys.modules["lab_features"], sys.modules["lab_helper"]


@pytest.mark.parametrize("n_jobs", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_features_follow_edits_once_they_are_loaded(recordings, lab, tmp_path, empty_cache, n_jobs):
    features, helper = lab

    def level(in_workers):
        X = extract_with(features.Mine(), recordings, n_jobs=n_jobs)
        assert (os.getpid() not in set(X["process"])) == (in_workers and n_jobs > 1)
        return X["level"].drop_duplicates().item()

    assert level(in_workers=True) == 1
    (tmp_path / "lab_helper.py").write_text(HELPER.format(22))
    assert level(in_workers=True) == 1
    importlib.reload(helper)
    assert level(in_workers=True) == 22

    (tmp_path / "lab_helper.py").write_text(HELPER.format(333))
    helper.GAIN = 2
    assert level(in_workers=False) == 44
    empty_cache()
    helper.GAIN = 1  # fresh workers would find 333
    assert level(in_workers=False) == 22
    importlib.reload(helper)
    assert level(in_workers=True) == 333


@pytest.mark.parametrize("n_jobs", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_a_patched_helper_of_a_paper_counts_and_is_never_stored(
    recordings, empty_cache, monkeypatch, n_jobs
):
    def features(n_jobs):
        return coughbook.extract(recordings, "tessema2025", denoise=False, n_jobs=n_jobs)

    def patched():
        with monkeypatch.context() as patch:
            patch.setattr(tessema2025, "waveform_features", lambda *_, **__: {"mean": 7})
            return features(n_jobs)["mean"]

    empty_cache()
    assert (patched() == 7).all()
    assert (features(1)["mean"].abs() < 0.1).all()
    assert (patched() == 7).all()


def test_a_patched_model_is_neither_answered_from_the_cache_nor_stored(empty_cache, monkeypatch):
    monkeypatch.setattr("coughbook.evaluation.fold_cache._WORTH_KEEPING", 0)
    X, people = np.arange(20.0)[:, None] % 2, cohort(20, 1)

    def scores():
        result = coughbook.evaluate(LogisticRegression(), X, people, repeats=1, n_jobs=1)
        return set(result.predictions["score"])

    def patched():
        with monkeypatch.context() as patch:
            patch.setattr(LogisticRegression, "predict_proba", lambda _, X: np.ones((len(X), 2)))
            return scores()

    empty_cache()
    assert patched() == {1}
    assert 1 not in scores()
    assert patched() == {1}


def test_a_search_is_cached_by_its_data_and_its_code(empty_cache, monkeypatch):
    X, y = np.random.default_rng(0).normal(size=(40, 3)), np.arange(40) % 2
    model = OptimisedEnsemble(
        DeepEnsemble(epoch_share=0.01), selected=2, iterations=1, random_state=0
    )
    empty_cache()
    first = model.fit(X, y).seconds_
    assert model.fit(X, y).seconds_ == first != model.fit(X, 1 - y).seconds_
    monkeypatch.setattr(DeepEnsemble, "predict", lambda _, X: np.full(len(X), 2))
    assert set(model.fit(X, y).costs_) == {1}


def test_screening_follows_a_patched_decoder(tmp_path, monkeypatch):
    manifest = write_manifest(tmp_path, [0, 1] * 2)
    assert set(coughbook.load(manifest, n_jobs=1).table["sample_rate"]) == {8000}
    decode = audio.decode_with_repairs
    with monkeypatch.context() as patch:
        patch.setattr(audio, "decode_with_repairs", lambda *given: (decode(*given)[0], 4000, []))
        assert set(coughbook.load(manifest, n_jobs=1).table["sample_rate"]) == {4000}
    assert set(coughbook.load(manifest, n_jobs=1).table["sample_rate"]) == {8000}


@pytest.mark.parametrize(
    "target",
    [
        "coughbook.papers.albadr2022.Features.__call__",
        "coughbook.features.cepstrum._filters",
        "coughbook.audio.resample",
        "librosa.filters.mel",
        "scipy.fft.dct",
    ],
)
@pytest.mark.parametrize("stand_in", [lambda: 0, Mock()], ids=["function", "mock"])
def test_a_patch_anywhere_below_an_extractor_changes_its_key(target, stand_in, monkeypatch):
    extractor = papers.get("albadr2022").extractor()
    before = extraction._recipe(extractor)
    with monkeypatch.context() as patch:
        patch.setattr(target, stand_in)
        assert extraction._recipe(extractor) != before
    assert extraction._recipe(extractor) == before


def keys(chapter):
    paper = papers.get(chapter)
    roots = paper.extractor(), extraction._features, paper.headline(), fitting.run_task
    return code_digest(*roots, screening._probe), definitions(roots)


@pytest.mark.slow
def test_the_papers_have_the_same_keys_in_every_process():
    here = list(map(keys, papers.CHAPTERS))
    assert all(key for key, _ in here)

    def elsewhere(chapter):
        return os.getpid(), keys(chapter)

    processes, there = zip(
        *parallel_map(elsewhere, papers.CHAPTERS, n_jobs=2, label=""), strict=True
    )
    assert os.getpid() not in processes
    assert list(there) == here


def test_a_masked_array_counts_with_its_mask():
    values = np.ma.masked, np.ma.array([1, 2], mask=[0, 1]), np.ma.array([1, 2], mask=[0, 0])
    assert len({code_digest(each) for each in values}) == 3


def test_a_library_of_another_environment_is_no_code_of_the_users(tmp_path, monkeypatch):
    (tmp_path / "site-packages").mkdir()
    (tmp_path / "site-packages/borrowed.py").write_text("def one():\n    return 1\n")
    monkeypatch.syspath_prepend(tmp_path / "site-packages")
    monkeypatch.setattr(loaded_code, "_KNOWN", {"borrowed"})  # as if it were scikit-learn
    assert code_digest(importlib.import_module("borrowed").one)


READS_A_FILE = """
from dataclasses import dataclass
from pathlib import Path
import numpy as np
from sklearn.dummy import DummyClassifier
from coughbook.features import Extractor

def setting():
    return float(Path(__file__).with_suffix(".txt").read_text())

@dataclass(frozen=True)
class Features(Extractor):
    def __call__(self, signal, rate):
        return {"level": setting()}

class Model(DummyClassifier):
    def predict_proba(self, X):
        return np.full((len(X), 2), setting())
"""


@pytest.mark.parametrize("place", ["project", "site-packages"])
def test_a_users_code_follows_its_settings_file(place, recordings, tmp_path, monkeypatch):
    monkeypatch.setattr("coughbook.evaluation.fold_cache._WORTH_KEEPING", 0)
    file = tmp_path / place / f"lab_in_{place[:4]}.py"
    file.parent.mkdir()
    file.write_text(READS_A_FILE)
    monkeypatch.syspath_prepend(file.parent)
    lab = importlib.import_module(file.stem)
    for level in (0.25, 0.75):
        file.with_suffix(".txt").write_text(str(level))
        assert set(coughbook.extract(recordings, lab.Features(), n_jobs=1)["level"]) == {level}
        result = coughbook.evaluate(lab.Model(), np.eye(18), recordings, repeats=1, n_jobs=1)
        assert set(result.predictions["score"]) == {level}


@pytest.mark.parametrize(("experiment", "runs"), [("headline", 1), ("variant", 2), ("mine", 2)])
def test_a_built_chapter_with_a_users_model_runs_again(experiment, runs, tmp_path, empty_cache):
    scores, record = pd.DataFrame({"experiment": [experiment]}), {"chapter": "tessema2025"}
    fill = Mock(side_effect=lambda: write_scores(tmp_path, scores, record))
    empty_cache()
    for _ in range(2):
        through_cache("key", tmp_path, "tessema2025", fill)
    assert fill.call_count == runs
