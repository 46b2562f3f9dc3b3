from math import e, log, sqrt

import antropy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import coughbook
from coughbook import CoughbookError, audio
from coughbook.features import approximate_entropy, component_measures


def test_each_measure_on_a_case_worked_by_hand():
    found = component_measures([0, 0.1, -1, 2, 4])
    assert found == pytest.approx(
        {
            "sd": sqrt((21.01 - 5 * 1.02**2) / 4),
            "mean": 1.02,
            "rms": sqrt(21.01 / 5),
            "shannon_entropy": -(0.01 * log(0.01) + 4 * log(4) + 16 * log(16)),
            "log_energy": log(0.01 * 1 * 4 * 16),
            "threshold_entropy": 3,
            "sure_entropy": 5 - 2 * 4 + (0.01 + 1 + 4 + 9),
            "norm_entropy": 0.1**1.1 + 1 + 2**1.1 + 4**1.1,
            "approximate_entropy": log(1 / 4) - log(1 / 3),  # each run is alike to itself alone
        }
    )


def test_the_settings_reach_their_measures():
    found = component_measures([1, -2, 3, 1], threshold=2, sure_threshold=2, norm_power=2)
    assert [found[f"{name}_entropy"] for name in ("threshold", "sure", "norm")] == [1, 8, 15]
    noise = 3 * np.random.default_rng(0).standard_normal(500)
    found = component_measures(noise, radius=0.1, radius_of="variance")["approximate_entropy"]
    assert found == pytest.approx(antropy.app_entropy(noise, tolerance=0.1 * noise.var(ddof=1)))


def test_zeros_and_flat_components_have_defined_measures():
    rounding = 1e-17 * np.random.default_rng(0).standard_normal(50)
    for zeros in (np.zeros(50), rounding):
        expected = dict.fromkeys(component_measures(zeros), 0) | {"sure_entropy": -50}
        assert component_measures(zeros) == pytest.approx(expected)
    flat = component_measures(e + 100 * rounding)
    assert (flat["approximate_entropy"], flat["log_energy"]) == pytest.approx((0, 100))


def test_approximate_entropy_of_a_repeating_series_worked_by_hand():
    # 50 runs of two, in kinds of 17, 17 and 16; 49 runs of three, in kinds of 17, 16 and 16.
    twos = (34 * log(17 / 50) + 16 * log(16 / 50)) / 50
    threes = (17 * log(17 / 49) + 32 * log(16 / 49)) / 49
    assert approximate_entropy([85, 80, 89] * 17, radius=3) == pytest.approx(twos - threes)


@given(st.lists(st.integers(-6, 6), min_size=3, max_size=300), st.integers(0, 13))
def test_approximate_entropy_counts_ties_and_borders_as_the_definition_does(values, radius):
    def phi(m):
        runs = np.lib.stride_tricks.sliding_window_view(values, m)
        alike = np.abs(runs[:, None] - runs).max(axis=2) <= radius
        return np.log(alike.mean(axis=1)).mean()

    assert approximate_entropy(values, radius=radius) == pytest.approx(phi(2) - phi(3), abs=1e-12)


@pytest.mark.parametrize("size", [4, 127, 128, 1023, 1024, 5000])
def test_approximate_entropy_equals_antropys(size):
    walk = np.random.default_rng(size).standard_normal(size).cumsum()
    for signal in (walk, np.diff(walk, prepend=0)):
        assert approximate_entropy(signal) == pytest.approx(antropy.app_entropy(signal), abs=1e-9)


@pytest.mark.slow
def test_approximate_entropy_equals_antropys_on_a_real_cough(real_data):
    path = coughbook.load("coswara", data_dir=real_data).coughs().table["path"].iloc[0]
    signal = audio.z_normalise(audio.loudest(audio.decode(path)[0], 76_800))
    assert approximate_entropy(signal) == pytest.approx(antropy.app_entropy(signal), abs=1e-9)


@pytest.mark.parametrize(
    ("signal", "radius", "message"),
    [([1, 2], None, "3 samples"), ([1, np.nan, 2], None, "NaN"), ([1, 2, 3], -1, "negative")],
)
def test_approximate_entropy_refuses_bad_input(signal, radius, message):
    with pytest.raises(CoughbookError, match=message):
        approximate_entropy(signal, radius=radius)
