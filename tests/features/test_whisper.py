"""The pretrained encoder against Keras's layers and transformers' output, and its weights."""

from dataclasses import replace

import huggingface_hub
import numpy as np
import pytest
from scipy.signal import chirp

import coughbook
from coughbook import CoughbookError, audio, studies
from coughbook.backend import tensorflow
from coughbook.chapter.results import data_record
from coughbook.features.whisper import RATE, Embedding, encode, heard
from coughbook.report.pages.same_data import encoder_table
from tests.helpers import tone, write_manifest, write_rooms

# Every 48th number of the mean output of transformers 5.27.1's WhisperModel.encoder, after its own
# feature extractor without padding, and with its table of positions cut to the sweep's length.
SWEEP = 0.5 * chirp(np.arange(RATE) / RATE, 100, 1, 7000)
THEIRS = [-0.9323, -0.1522, 0.0524, -0.0845, 0.6231, -0.4485, -0.0414, -0.4354]


def test_the_embedding_is_that_of_transformers(whisper, tmp_path):
    assert list(Embedding(whisper)(SWEEP, RATE).values())[::48] == pytest.approx(THEIRS, abs=2e-4)
    recordings = coughbook.load(write_manifest(tmp_path, [0, 1]), n_jobs=1)
    X = coughbook.extract(recordings, "whisper-tiny", n_jobs=1)
    assert X.shape == (2, 384)
    last = Embedding(whisper)(*audio.decode(recordings.table["path"].iloc[1]))
    assert X.iloc[1].to_dict() == pytest.approx(last, abs=1e-5)


@pytest.mark.slow
def test_an_encoder_with_random_weights_is_the_same_in_keras():
    layers, rng, weights = tensorflow()[1].layers, np.random.default_rng(0), {}

    def through(layer, names, *inputs):
        """Keras has the outputs on a kernel's last axis, and PyTorch on its first."""
        layer(*inputs)
        drawn = [rng.normal(0, 0.2, each.shape) for each in layer.weights]
        layer.set_weights(drawn)
        for name, kernel, bias in zip(names, drawn[::2], drawn[1::2], strict=True):
            matrix = kernel.reshape(128, 128) if name.endswith("proj") else kernel
            weights.update({f"{name}.weight": matrix.T, f"{name}.bias": bias.ravel()})
        return layer(*inputs)

    def norm(name, x):
        return through(layers.LayerNormalization(epsilon=1e-5), [name], x)

    x = frames = rng.normal(size=(1, 9, 80))
    for name, stride in (("conv1", 1), ("conv2", 2)):
        convolution = layers.Conv1D(128, 3, stride, activation="gelu")
        x = through(convolution, [name], layers.ZeroPadding1D(1)(x))
    weights["embed_positions.weight"] = rng.normal(size=(8, 128))
    x += weights["embed_positions.weight"][:5]
    for at in ("layers.0", "layers.1"):
        z = norm(f"{at}.self_attn_layer_norm", x)
        parts = [f"{at}.self_attn.{part}_proj" for part in ("q", "k", "v", "out")]
        x += through(layers.MultiHeadAttention(2, 64), parts, z, z)
        z = through(layers.Dense(32, "gelu"), [f"{at}.fc1"], norm(f"{at}.final_layer_norm", x))
        x += through(layers.Dense(128), [f"{at}.fc2"], z)
    theirs = norm("layer_norm", x).numpy()[0]
    assert encode(frames[0], weights) == pytest.approx(theirs, abs=1e-4)


def test_it_hears_fifteen_seconds_or_their_quietest_frames_in_order():
    assert heard(tone(seconds=20, rate=8000), 8000).size == 15 * RATE
    frames = np.outer([5, 2, 9, 8, 7, 6, 1, 4, 3, 9], tone(seconds=0.05))
    assert np.array_equal(heard(frames.ravel(), RATE, 0.2), frames[[1, 6]].ravel())


@pytest.mark.slow
def test_on_the_background_it_does_not_hear_a_label_that_is_in_the_cough(whisper, tmp_path):
    rooms = coughbook.load(write_rooms(tmp_path, cough=True, people=40), n_jobs=1)
    systems = studies.pretrained(background=True)
    scores = studies.same_data(systems, rooms, against="whisper-tiny", n_jobs=1).scores
    areas = scores.query("protocol == 'strict' and metric == 'auc'").set_index("model")["value"]
    whole, quiet = areas[list(systems)]
    assert whole > 0.9 > 0.75 > quiet
    records = {("same-data", rooms.name): {"data": data_record(rooms, rooms)}}
    reference = studies.Reference(scores.assign(study="same-data"), records)
    row = f"<td>Whisper, minus its background</td><td>{whole - quiet:+.2f}"
    assert row in encoder_table(reference, "strict").markup
    silent = replace(reference, scores=reference.scores.query("protocol != 'background'"))
    assert encoder_table(silent, "strict").text.count("Whisper") == 1


def test_weights_that_are_absent_or_damaged_are_named_and_not_run(tmp_path, monkeypatch):
    def offline(*given, **options):
        raise ConnectionError

    recordings = coughbook.load(write_manifest(tmp_path, [0, 1]), n_jobs=1)
    monkeypatch.setattr(huggingface_hub, "hf_hub_download", offline)
    for cached, cause in ((None, "could not be fetched"), (__file__, "wrong checksum")):
        monkeypatch.setattr(huggingface_hub, "try_to_load_from_cache", lambda *_, c=cached, **k: c)
        with pytest.raises(CoughbookError, match=f"{cause}.*hf download openai/whisper-tiny"):
            coughbook.extract(recordings, "whisper-tiny")
        assert studies.pretrained() == {}
    with pytest.raises(CoughbookError, match="nearest is 'whisper-tiny'"):
        coughbook.extract(recordings, "whisper")
