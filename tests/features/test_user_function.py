import importlib
import sys
import threading

import numpy as np
import pandas as pd
import pytest

import coughbook
from coughbook import CoughbookError
from coughbook.features.user_function import spread_arrays
from tests.helpers import write_manifest, write_noise


@pytest.fixture(scope="module")
def recordings(tmp_path_factory):
    """More than one batch. Only 7.wav is a second long."""
    manifest = write_manifest(tmp_path_factory.mktemp("noise"), [0, 1] * 9)
    write_noise(manifest.with_name("7.wav"), 7, seconds=1)
    return coughbook.load(manifest, n_jobs=1)


@pytest.mark.parametrize(
    ("function", "row"),
    [
        (lambda y, rate: rate, {"feature": 8000}),
        (lambda y, rate: [y.size, True], {"feature_0": 8000, "feature_1": 1}),
        (lambda y, rate: {"seconds": y.size / rate, 2: 3}, {"seconds": 1, "2": 3}),
        (lambda y, rate: pd.Series({"a": 1.5}), {"a": 1.5}),
    ],
)
def test_a_number_an_array_and_a_dict_become_columns(recordings, function, row):
    X = coughbook.extract(recordings, function, n_jobs=1)
    assert X.index.equals(recordings.table.index)
    assert X.loc["7.wav"].to_dict() == row
    assert set(X.dtypes) == {np.dtype(float)}


def test_arrays_in_a_dict_stay_whole_until_they_are_spread(recordings):
    X = coughbook.extract(recordings, lambda y, _: {"n": 1, "i": y[:4].reshape(2, 2)}, n_jobs=1)
    assert X["i"].iloc[0].shape == (2, 2)
    flat = spread_arrays(X)
    assert list(flat) == ["n", "i_0", "i_1", "i_2", "i_3"]
    assert flat["i_2"].iloc[5] == X["i"].iloc[5][1, 0]
    ragged = coughbook.extract(recordings, lambda y, _: {"frames": y[::400]}, n_jobs=1)
    with pytest.raises(CoughbookError, match=r"'frames'.*\(20,\) for 7\.wav.*keep_arrays"):
        spread_arrays(ragged)


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda: 1 / 0, "ZeroDivisionError"),
        (lambda: None, "real numbers, not None"),
        (lambda: {"a": "loud"}, "'a' must hold real numbers"),
        (lambda: [1j], "real numbers"),
        (lambda: {"a": np.nan}, "'a' is not finite"),
        (lambda: np.ones((2, 3)), r"shape \(2, 3\)"),
        (lambda: [], "empty"),
        (lambda: [1, 2], "Only one of them has 'feature_1'"),
    ],
)
def test_a_failure_names_the_recording(recordings, answer, message):
    def measure(signal, rate):
        return answer() if signal.size == rate else [1]

    with pytest.raises(CoughbookError, match=rf"measure .*7\.wav.*{message}"):
        coughbook.extract(recordings, measure, n_jobs=1)


def test_what_is_no_function_or_no_parameter_is_refused(recordings):
    with pytest.raises(CoughbookError, match="not a DataFrame"):
        coughbook.extract(recordings, recordings.table)
    with pytest.raises(CoughbookError, match="only n_jobs, not denoise"):
        coughbook.extract(recordings, max, denoise=False)


@pytest.mark.slow
def test_a_notebooks_function_runs_in_workers_and_follows_edits(recordings, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    helper = tmp_path / "users_helper.py"
    helper.write_text("def level():\n    return 1\n")
    cell = {"__name__": "__main__", "gain": 1}
    exec(
        "import os, users_helper\n"
        "def measure(y, rate):\n"
        "    return {'x': gain * users_helper.level(), 'process': os.getpid()}",
        cell,
    )
    X = coughbook.extract(recordings, cell["measure"], n_jobs=2)
    assert set(X["x"]) == {1}
    assert cell["os"].getpid() not in set(X["process"])

    helper.write_text("def level():\n    return 2\n")
    importlib.reload(cell["users_helper"])
    cell["gain"] = 5
    assert set(coughbook.extract(recordings, cell["measure"], n_jobs=2)["x"]) == {10}

    cell["gain"] = threading.Lock()
    with pytest.raises(CoughbookError, match="cannot be sent to other processes"):
        coughbook.extract(recordings, cell["measure"], n_jobs=2)
