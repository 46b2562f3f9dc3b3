"""Signal in, named numbers out."""

from coughbook.features.cepstrum import CepstrumSummary, cepstral_coefficients, log_mel_frames
from coughbook.features.descriptors import DESCRIPTORS, Descriptors
from coughbook.features.entropies import component_measures
from coughbook.features.extraction import Extractor, extract_with, prefetching, stack
from coughbook.features.mean_curves import Spectra, mean_curve, mean_curve_components, statistics
from coughbook.features.modes import empirical_modes
from coughbook.features.regularity import approximate_entropy
from coughbook.features.spectrum import sinad, snr, spectrum_features
from coughbook.features.waveform import histogram_entropy, waveform_features, zero_crossings
from coughbook.features.wavelets import scalogram, wavelet_bands
from coughbook.features.weights import Weights, find_weights

__all__ = [
    "DESCRIPTORS",
    "CepstrumSummary",
    "Descriptors",
    "Extractor",
    "Spectra",
    "Weights",
    "approximate_entropy",
    "cepstral_coefficients",
    "component_measures",
    "empirical_modes",
    "extract_with",
    "find_weights",
    "histogram_entropy",
    "log_mel_frames",
    "mean_curve",
    "mean_curve_components",
    "prefetching",
    "scalogram",
    "sinad",
    "snr",
    "spectrum_features",
    "stack",
    "statistics",
    "waveform_features",
    "wavelet_bands",
    "zero_crossings",
]
