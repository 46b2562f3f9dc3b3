"""Each feature against a closed form or another library."""

import librosa
import numpy as np
import pytest
from scipy import stats
from scipy.signal import periodogram

from coughbook import features
from coughbook.features.spectrum import _periodograms, spectrum_features
from tests.helpers import tone

RATE = 16_000


def test_waveform_features_of_a_sine():
    amplitude, hertz = 0.5, 10
    signal = amplitude * np.sin(2 * np.pi * hertz * (np.arange(RATE) + 0.25) / RATE + 0.3)
    edges = np.linspace(-1, 1, 17)
    expected = {
        "mean": 0,
        "variance": amplitude**2 / 2,
        "sd": amplitude / 2**0.5,
        "rms": amplitude / 2**0.5,
        "skewness": 0,
        "kurtosis": 1.5,
        "peak": amplitude,
        "aac": 4 * amplitude * hertz / RATE,
        "entropy": stats.entropy(np.diff(np.arcsin(edges)), base=2),
        "mav": 2 * amplitude / np.pi,
        "zero_crossings": 2 * hertz,
    }
    found = features.waveform_features(signal, entropy_bins=16)
    assert found == pytest.approx(expected, rel=1e-3, abs=1e-9)


def test_waveform_features_of_skewed_noise():
    signal = 0.3 - np.random.default_rng(0).gamma(2, 0.1, 500)
    found, described = features.waveform_features(signal), stats.describe(signal)
    assert found["mean"] == pytest.approx(described.mean)
    assert found["variance"] == pytest.approx(described.variance)
    assert found["sd"] == pytest.approx(stats.tstd(signal))
    assert found["skewness"] == pytest.approx(described.skewness)
    assert found["kurtosis"] == pytest.approx(described.kurtosis + 3)
    assert found["peak"] == -described.minmax[0]
    assert found["rms"] == pytest.approx(
        librosa.feature.rms(y=signal, frame_length=500, center=False).item()
    )
    assert found["zero_crossings"] == librosa.zero_crossings(signal, pad=False).sum()


def test_small_crossings_are_ignored_on_request():
    assert features.zero_crossings([1, -1, 0.1, -0.1, 0, 1], threshold=0.5) == 2


def test_spectrum_features_of_three_tones():
    signal = tone(500, amplitude=0.3) + tone(1200, amplitude=0.3) + tone(3100, amplitude=0.4)
    found = features.spectrum_features(signal, RATE)
    assert found["mean_frequency"] == pytest.approx((9 * 500 + 9 * 1200 + 16 * 3100) / 34)
    assert found["median_frequency"] == 1200
    assert found["band_power"] == pytest.approx(0.34 / 2)


def test_snr_leaves_harmonics_out_and_sinad_counts_them():
    noise = 0.01 * np.random.default_rng(0).standard_normal(10 * RATE)
    harmonics = tone(2 * 700.3, 10, amplitude=0.03) + tone(6 * 700.3, 10, amplitude=0.04)
    signal = 0.7 + tone(700.3, 10, amplitude=1) + harmonics + noise
    found = features.spectrum_features(signal, RATE)
    assert features.snr(signal) == found["snr"] == pytest.approx(10 * np.log10(0.5 / 1e-4), abs=0.1)
    expected = 10 * np.log10(0.5 / (1e-4 + 0.05**2 / 2))
    assert features.sinad(signal) == found["sinad"] == pytest.approx(expected, abs=0.05)
    seventh = tone(7 * 700.3, 10, amplitude=0.05)
    assert features.snr(signal + seventh) == pytest.approx(expected, abs=0.05)


@pytest.mark.parametrize(
    "signal",
    [np.zeros(999), np.full(999, 0.1), np.eye(1, 999, 500)[0], tone(), np.array([1, -1] * 50)],
)
def test_degenerate_signals_give_finite_features(signal):
    found = features.waveform_features(signal) | features.spectrum_features(signal, RATE)
    assert len(found) == 16
    assert np.isfinite(list(found.values())).all()


@pytest.mark.parametrize(("size", "sounding"), [(1000, 1000), (1001, 1001), (1001, 10)])
def test_the_periodograms_are_scipys(size, sounding):
    """The window leaves almost nothing of a sound at the very start."""
    signal = np.random.default_rng(0).normal(0.3, 1, size) * (np.arange(size) < sounding)
    if sounding < size:
        signal[:sounding] -= signal[:sounding].mean()
    theirs = periodogram(signal, window=("kaiser", 38))[1]
    ours = _periodograms(signal)[1]
    assert ours / ours.sum() == pytest.approx(theirs / theirs.sum())
    hertz, power = periodogram(signal, 8000, detrend=False)
    found = spectrum_features(signal, 8000)["mean_frequency"]
    assert found == pytest.approx(np.average(hertz, weights=power))
