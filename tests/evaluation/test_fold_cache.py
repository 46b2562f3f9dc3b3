"""Finished folds come from the cache, and only when nothing that they rest on has changed."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from sklearn.ensemble import RandomForestClassifier

from coughbook import evaluate, loaded_code, papers
from coughbook.evaluation import PROTOCOLS, KFold, fold_cache
from coughbook.papers.hussain2024 import ranker_notes
from tests.helpers import cohort

X = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 3)))


class Mine(RandomForestClassifier):
    pass


@pytest.fixture
def fits(tmp_path, monkeypatch):
    """A list that grows with each fold that is not found in the cache."""
    monkeypatch.setenv("COUGHBOOK_CACHE", str(tmp_path))
    monkeypatch.setattr(fold_cache, "_WORTH_KEEPING", 0)
    seen, recall = [], fold_cache.recall

    def watched(folder, key):
        return recall(folder, key) or seen.append(1)

    monkeypatch.setattr(fold_cache, "recall", watched)
    return seen


def run(model=None, X=X, recordings=None, **more):
    model = RandomForestClassifier(3) if model is None else model
    return evaluate(model, X, recordings or cohort(20, 2), **{"repeats": 1, "n_jobs": 1} | more)


def test_a_rerun_fits_nothing_and_more_repeats_fit_only_the_new_ones(fits):
    first, again = run(), run(X=X.copy())
    assert len(fits) == 5
    for table in ("scores", "predictions", "fits"):
        pd.testing.assert_frame_equal(
            getattr(first, table), getattr(again, table), check_exact=True
        )
    run(repeats=2)
    assert len(fits) == 10


@pytest.mark.parametrize(
    "change",
    [
        {"model": RandomForestClassifier(4)},
        {"X": X.mask(X.iloc[0, 0] == X, 9.0)},
        {"recordings": cohort(20, 2, label=1 - np.repeat(np.arange(20), 2) % 2)},
        {"seed": 1},
    ],
)
def test_any_change_fits_afresh(fits, change):
    run(), run(**change)
    assert len(fits) == 10


@pytest.mark.parametrize("own", [{"model": Mine(3)}, {"inspect": lambda model: {}}])
def test_a_users_own_code_is_never_cached(fits, own, tmp_path):
    run(**own)
    assert not list(tmp_path.glob("folds/*/*"))


@pytest.mark.parametrize("library", ["tensorflow", "tensorflow-cpu", "xgboost"])
def test_another_version_of_a_library_fits_afresh(fits, monkeypatch, library):
    run()
    version = loaded_code._installed_version
    monkeypatch.setattr(
        loaded_code, "_installed_version", lambda name: "99" if name == library else version(name)
    )
    run()
    assert len(fits) == 10


def test_a_damaged_entry_is_fitted_again(fits, tmp_path):
    first = run()
    a, b, c, d, _ = entries = sorted(tmp_path.glob("folds/*/*"))
    whole = [each.read_bytes() for each in entries]
    a.write_bytes(whole[0][:100])
    b.write_bytes(whole[1][:200] + bytes([whole[1][200] ^ 1]) + whole[1][201:])
    c.write_bytes(whole[4])
    d.write_bytes(b"")
    assert run().scores.equals(first.scores)
    assert len(fits) == 9


def test_tables_that_inspect_finds_come_back_whole(fits):
    named = pd.DataFrame(np.tile(X, 2), columns=[f"{name}:0:mean" for name in "abcdef"])
    model = papers.get("hussain2024", trees=2).ranker()
    first, again = (run(model, named, inspect=ranker_notes).fits.iloc[0] for _ in range(2))
    assert len(fits) == 5
    pd.testing.assert_series_equal(first["merit"], again["merit"], check_exact=True)
    pd.testing.assert_frame_equal(first["scores"], again["scores"], check_exact=True)


def test_protocols_share_a_fold_only_if_they_fit_it_by_the_same_rules(fits):
    first = replace(PROTOCOLS["strict"], name="first", split=KFold(5, first_only=True))
    run(), run(protocol=first)
    assert len(fits) == 5
    run(protocol=replace(first, inner_folds=4))
    assert len(fits) == 6


def test_cells_that_differ_in_value_shape_or_type_have_different_keys():
    cells = [np.zeros(4), np.zeros((2, 2)), np.zeros(4, int), np.eye(2), "1", 1, None]
    assert len({fold_cache._cell(each) for each in cells}) == len(cells)
