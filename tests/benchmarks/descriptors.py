"""The ranker's fifteen features on shared transforms, beside a librosa call for each."""

import sys
import warnings

import librosa
import numpy as np
from librosa import feature

from coughbook import papers
from coughbook.features.descriptors import DESCRIPTORS, Descriptors
from tests.benchmarks import dataset, decoded, timed


def ours(y):
    shared = Descriptors(y)
    return {name: shared[name] for name in DESCRIPTORS}


def plainly(y):
    return {
        "rms": feature.rms(y=y),
        "zero_crossing_rate": feature.zero_crossing_rate(y),
        "bandwidth": feature.spectral_bandwidth(y=y),
        "centroid": feature.spectral_centroid(y=y),
        "contrast": feature.spectral_contrast(y=y),
        "flatness": feature.spectral_flatness(y=y),
        "flux": np.sum(np.diff(np.abs(librosa.stft(y))) ** 2, axis=0, keepdims=True),
        "rolloff": feature.spectral_rolloff(y=y),
        "spectrogram": librosa.power_to_db(feature.melspectrogram(y=y)),
        "mel_cepstrum": feature.mfcc(y=y, n_mfcc=128),
        "mfcc": feature.mfcc(y=y, n_mfcc=39),
        "chroma_cens": feature.chroma_cens(y=y, tuning=0),
        "chroma_cqt": feature.chroma_cqt(y=y, tuning=0),
        "chroma_stft": feature.chroma_stft(S=np.abs(librosa.stft(y)), norm=1, tuning=0),
        "tonnetz": feature.tonnetz(y=y, tuning=0),
    }


def main(root):
    warnings.filterwarnings("ignore", "n_fft=.* is too large")
    prepare = papers.get("hussain2024").extractor().prepare
    signals = [prepare(*each) for each in decoded(dataset(root), 16)]
    mine, theirs = ours(signals[0]), plainly(signals[0])  # compiles
    gap = max(np.abs(mine[name] - theirs[name]).max() for name in DESCRIPTORS)
    fast, slow = np.mean([[timed(way, y)[1] for way in (ours, plainly)] for y in signals], axis=0)
    print(
        f"Mean of {len(signals)} coughs: {fast:.3f} s; separate calls {slow:.3f} s; "
        f"{slow / fast:.1f} times faster; largest difference {gap:.0e}"
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
