import cProfile
import os
from dataclasses import dataclass

import numpy as np
import pytest
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

import coughbook
from coughbook import audio, cache, papers
from coughbook.features import Extractor, extract_with, prefetching, stack
from tests.helpers import write_manifest, write_noise


@pytest.fixture
def calls(monkeypatch):
    """The entries that were stored. To count inside the extractor would change its code."""
    stored, store = [], cache.store
    monkeypatch.setattr(cache, "store", lambda *given: stored.append(1) or store(*given))
    return stored


@dataclass(frozen=True)
class Probe(Extractor):
    gain: float = 1.0

    def __call__(self, signal, rate):
        return {
            "first": self.gain * signal[0],
            "image": signal[:6].reshape(2, 3),
            "frames": signal[::400],
        }


def ours(bins=10):
    return papers.get("tessema2025", denoise=False, entropy_bins=bins).extractor()


@pytest.fixture
def recordings(tmp_path, monkeypatch):
    monkeypatch.setenv("COUGHBOOK_CACHE", str(tmp_path / "cache"))
    return coughbook.load(write_manifest(tmp_path, [0, 1] * 5))


def test_the_cache_follows_content_and_settings(recordings, calls, tmp_path):
    first = extract_with(ours(), recordings, n_jobs=1)
    assert extract_with(ours(), recordings, n_jobs=1).equals(first)
    assert len(calls) == 10
    assert not extract_with(ours(20), recordings, n_jobs=1).equals(first)

    was = (tmp_path / "0.wav").stat()  # same name, size and time stamp; other sound
    os.utime(write_noise(tmp_path / "0.wav", 99), ns=(was.st_atime_ns, was.st_mtime_ns))
    changed = (extract_with(ours(), recordings, n_jobs=1) != first).any(axis="columns")
    assert changed.tolist() == [True] + [False] * 9
    assert len(calls) == 21


@pytest.mark.parametrize("keep", [0, 0.5])
def test_a_damaged_entry_is_computed_again(recordings, calls, tmp_path, keep):
    first = extract_with(ours(), recordings, n_jobs=1)
    for entry in (tmp_path / "cache").rglob("*.npz"):
        entry.write_bytes(entry.read_bytes()[: int(keep * entry.stat().st_size)])
    assert extract_with(ours(), recordings, n_jobs=1).equals(first)
    assert len(calls) == 20


def test_images_and_sequences_are_cells_that_evaluate_can_split(recordings, tmp_path):
    write_noise(tmp_path / "0.wav", 0, seconds=1)
    X = extract_with(Probe(), recordings, n_jobs=1)
    assert list(X) == ["first", "image", "frames"]
    assert stack(X["image"]).shape == (10, 2, 3)
    assert X["frames"].map(len).tolist() == [20] + [6] * 9
    with pytest.raises(coughbook.CoughbookError, match="one shape"):
        stack(X["frames"])
    flatten = FunctionTransformer(lambda rows: stack(rows["image"]).reshape(len(rows), -1))
    model = make_pipeline(flatten, LogisticRegression())
    assert len(coughbook.evaluate(model, X, recordings, repeats=1, n_jobs=1).predictions) == 10


def test_a_feature_that_is_not_finite_is_named(recordings):
    with pytest.raises(coughbook.CoughbookError, match=r"'first' of .*0\.wav"):
        extract_with(Probe(np.inf), recordings, n_jobs=1)


@pytest.mark.slow
def test_features_do_not_depend_on_n_jobs(tmp_path, monkeypatch):
    recordings, found = coughbook.load("synthetic", people=10), []
    for n_jobs in (1, 2):
        monkeypatch.setenv("COUGHBOOK_CACHE", str(tmp_path / str(n_jobs)))
        found.append(coughbook.extract(recordings, "tessema2025", n_jobs=n_jobs))
    assert found[0].shape == (40, 16)
    assert found[0].equals(found[1])


def test_a_file_is_decoded_once_for_all_features(recordings):
    with cProfile.Profile() as profile:
        with prefetching(ours(20)):
            first = extract_with(ours(), recordings, n_jobs=1)
        assert not extract_with(ours(20), recordings, n_jobs=1).equals(first)
    counts = {each.code: each.callcount for each in profile.getstats()}
    assert counts[audio.decode_with_repairs.__code__] == 10
