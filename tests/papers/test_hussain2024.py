from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from coughbook import evaluate, papers
from coughbook.chapter import Run
from coughbook.models.branched import build_branched
from coughbook.papers.hussain2024 import BASELINE, Inputs, Summaries
from tests.helpers import cohort, tone, value, write_manifest

SHAPES = {"mfcc": (39,), "spectrogram": (128, 40), "chroma": (12,)}
NOISE = np.random.default_rng(0).standard_normal(8000)


def paper(**parameters):
    return papers.get("hussain2024", **parameters)


def dense(*sizes):
    return sum((inputs + 1) * outputs for inputs, outputs in pairwise(sizes))


# Each 3 × 3 convolution has a bias, and four numbers of batch normalisation, for each filter.
CONVOLUTIONS = sum((9 * inputs + 5) * filters for inputs, filters in pairwise((1, 32, 64, 64)))


@pytest.mark.parametrize(
    ("name", "parameters", "dropouts"),
    [
        ("mfcc-mlp", dense(39, 1024, 2048, 512, 512, 1), 4),
        ("chroma-mlp", dense(12, 1024, 2048, 512, 512, 1), 4),
        ("spectrogram-cnn", CONVOLUTIONS + dense(16 * 5 * 64, 256, 64, 64, 1), 3),
        (
            "ensemble",
            dense(39, 512, 256)
            + dense(12, 512, 256)
            + (CONVOLUTIONS + dense(16 * 5 * 64, 256))
            + dense(768, 64, 64, 1),
            7,
        ),
    ],
)
def test_the_networks_have_the_papers_layers_in_both_profiles(name, parameters, dropouts):
    quick, full = paper().network(name), paper(profile="full").network(name)
    assert {k for k, v in quick.get_params().items() if repr(v) != repr(getattr(full, k))} == {
        "epochs"
    }
    shapes = tuple(SHAPES[branch.column] for branch in full.branches)
    model = build_branched(full.branches, shapes, full.head, full.dropout)
    outputs = {}
    for layer in model.layers:
        outputs.setdefault(type(layer).__name__, []).append(layer.output.shape[1:])
    assert (model.count_params(), len(outputs["Dropout"])) == (parameters, dropouts)
    if "mlp" not in name:
        assert outputs["BatchNormalization"] == [(64, 20, 32), (32, 10, 64), (16, 5, 64)]
    assert outputs.get("Concatenate") == ([(768,)] if name == "ensemble" else None)


@pytest.mark.parametrize(
    "signal",
    [NOISE[:1600], np.pad([0.5], 800), np.pad(NOISE[:300], 4000), np.full(1600, 0.3), NOISE * 0],
    ids=["0.2 s", "click", "digital silence", "flat", "zeros"],
)
def test_short_and_odd_telephone_audio_gives_finite_features_and_no_warning(signal):
    inputs, summaries = Inputs()(signal, 8000), Summaries()(signal, 8000)
    assert {name: array.shape for name, array in inputs.items()} == SHAPES
    assert 0 <= inputs["spectrogram"].min() <= inputs["spectrogram"].max() <= 1
    assert [array.shape[1] for array in summaries.values()] == [7] * 15
    assert all(np.isfinite(array).all() for array in (inputs | summaries).values())


def test_preparing_trims_the_ends_and_scales_the_peak():
    recorded = np.pad(0.01 * tone(500, 0.5, 8000), 8000) + 1e-5 * np.resize(NOISE, 20_000)
    prepared = Inputs().prepare(recorded, 8000)
    assert prepared.size / 22_050 == pytest.approx(0.5, abs=0.12)
    assert np.abs(prepared).max() == 1


@pytest.mark.parametrize(
    ("corpus", "sizes"),
    [
        ("coughvid", [660, 651]),
        ("coswara", [1134, 185]),
        ("compare", [398, 119]),
        (None, [1200] * 2),
    ],
)
def test_the_sample_has_the_papers_size_for_its_corpus(corpus, sizes):
    full, recordings = paper(profile="full"), cohort(2400, 1, corpus=corpus)
    assert np.bincount(full.sample(recordings).labels).tolist() == sizes
    assert full.size_in_paper(recordings) == (sum(sizes) if corpus else 4337)
    assert len(paper().sample(recordings)) == min(2000, sum(sizes))


def test_each_corpus_of_a_mixed_dataset_is_capped_by_itself():
    mixed = cohort(4000, 1, corpus=np.repeat(["compare", "virufy", "other"], [1500, 1500, 1000]))
    counts = paper(profile="full").sample(mixed).table["corpus"].value_counts()
    assert counts.to_dict() == {"compare": 517, "virufy": 1190, "other": 1000}


@pytest.mark.slow
def test_the_verdict_gives_the_range_and_counts_the_corpus_at_hand(tmp_path):
    manifest = write_manifest(tmp_path, [0, 1] * 6, corpus="compare")
    run = Run(paper(dataset=manifest, profile="full", protocols="published", epochs=1, n_jobs=1))
    run.headline()
    assert "half of the paper's 517. The paper claims an accuracy of 93% to 98%" in (
        run.verdict().sentence
    )


def test_smote_before_the_split_finds_a_signal_in_noise():
    rng, recordings, found = np.random.default_rng(0), cohort(400, 1), {}
    X = pd.DataFrame({"x": list(rng.standard_normal((400, 200)))}, recordings.table.index)
    for case in paper(profile="full").smote_cases(X, recordings):
        given = case["models"][BASELINE], case["X"], case["sample"], case["protocols"]
        found[case["variant"]] = value(evaluate(*given, n_jobs=1).scores, "published")
    assert found["smote=inside"] < 0.7
    assert found["smote=before"] > 0.9
