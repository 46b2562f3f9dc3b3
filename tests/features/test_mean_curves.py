import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal as dsp
from scipy.interpolate import make_interp_spline

from coughbook.features import mean_curves as curves
from coughbook.features.mean_curves import cubic_through, statistics
from tests.helpers import tone

NOISE = np.random.default_rng(0).standard_normal((2, 16 * 1024))


@given(st.lists(st.integers(-3, 3), min_size=2, max_size=150), st.integers(1, 5))
def test_the_components_sum_to_any_signal(values, degree):
    parts = curves.mean_curve_components(values, degree=degree)
    assert parts.shape == (4, len(values))
    assert parts.sum(axis=0) == pytest.approx(values, abs=1e-9)


def test_two_tones_and_an_offset_come_apart():
    fast, slow = tone(800, 0.5), tone(70, 0.5)
    parts = curves.mean_curve_components(fast + slow + 3, count=3)[:, 800:-800]
    for part, expected in zip(parts, (fast[800:-800], slow[800:-800], 3), strict=True):
        assert np.abs(part - expected).max() < 0.02


def test_a_signal_with_too_few_extrema_is_its_own_last_component():
    assert curves.mean_curve_components([0, 1, 0, 2], count=2).tolist() == [[0] * 4, [0, 1, 0, 2]]


def test_the_empirical_waveform_of_a_tone():
    expected = {"mode": 50, "period": 0.01, "frequency": 100}
    assert curves.empirical_waveform(tone(100, 0.5), 16_000) == pytest.approx(expected)


def test_the_six_statistics():
    assert list(curves.statistics([1, 1, 1, 5]).values()) == pytest.approx([2, 1, 3**0.5, 3, 1, 5])


def test_the_peaks_are_those_of_welchs_spectrum():
    signal = tone(2000) + tone(500, amplitude=0.1) + 1e-4 * NOISE[0, :16_000]
    found = curves.Spectra(signal, 16_000).summaries()
    assert (found["peak1_frequency"], found["peak2_frequency"]) == (2000, 500)
    level = 10 * np.log10(dsp.welch(signal, 16_000, nperseg=1024)[1].max())
    assert found["peak1_level"] == pytest.approx(level, abs=0.1)
    assert found["peak1_width"] == pytest.approx(4 / 3 * 16_000 / 1024, rel=0.05)  # Hann's


def test_the_cross_measures_are_scipys():
    x, y = NOISE[0], NOISE[0] + NOISE[1]
    found = curves.Spectra(x, 8000).against(curves.Spectra(y, 8000))
    given = {"nperseg": 1024, "detrend": False}
    coherence, density = dsp.coherence(x, y, 8000, **given)[1], dsp.csd(x, y, 8000, **given)[1]
    assert found["coherence_mean"] == pytest.approx(coherence.mean())
    assert found["csd_peak"] == pytest.approx(10 * np.log10(np.abs(density).max()))
    assert curves.Spectra(x, 8000).against(curves.Spectra(0 * x, 8000))["coherence_peak"] == 0


@pytest.mark.parametrize("count", [4, 5, 300])
def test_the_cubic_spline_is_scipys(count):
    rng = np.random.default_rng(count)
    places, heights = np.sort(rng.choice(2000, count, replace=False)), rng.normal(size=count)
    theirs = make_interp_spline(places, heights)(np.clip(np.arange(2000), places[0], places[-1]))
    assert cubic_through(places, heights, 2000) == pytest.approx(theirs, abs=1e-9)


@pytest.mark.parametrize("size", [10, 11])
def test_the_median_is_numpys(size):
    values = np.random.default_rng(0).normal(size=size)
    assert statistics(values)["median"] == np.median(values)
