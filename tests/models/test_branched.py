import numpy as np
import pandas as pd
import pytest

from coughbook import CoughbookError, evaluate
from coughbook.backend import tensorflow
from coughbook.features import stack
from coughbook.models import Branch, BranchedNetwork
from coughbook.models.branched import oversample
from coughbook.models.kernels.pooling import max_pooling
from coughbook.models.training import Trainer
from tests.helpers import cohort

BRANCHES = (Branch("vector", (16,)), Branch("image", (16,), filters=(4,)))


def small(**settings):
    return BranchedNetwork(BRANCHES, (8,), random_state=0).set_params(**settings)


def noise(rows, seed=0):
    rng = np.random.default_rng(seed)
    vectors, images = rng.standard_normal((rows, 5)), rng.random((rows, 6, 4))
    return pd.DataFrame({"vector": list(vectors), "image": list(images)})


def parents(row, X):
    """The row of X that is ``row``, or the two between which it lies in every column alike."""
    flat = np.hstack([stack(X["vector"]), stack(X["image"]).reshape(len(X), -1)])
    if (same := np.abs(flat - row).max(axis=1) < 1e-5).any():
        return {int(same.argmax())}
    for i, start in enumerate(flat):
        lines = flat - start
        along = lines @ (row - start) / np.maximum(np.sum(lines**2, axis=1), 1e-30)
        off = np.abs(start + along[:, None] * lines - row).max(axis=1)
        if off.min() < 1e-5 and -1e-6 <= along[off.argmin()] <= 1 + 1e-6:
            return {i, int(off.argmin())}
    raise AssertionError("the row is no blend of two rows")


@pytest.mark.parametrize("rare", [2, 9])
def test_a_new_example_is_one_blend_across_all_the_inputs(rare):
    X, y = noise(30), (np.arange(30) < rare).astype(int)
    more, labels = oversample(X, y)
    assert labels.tolist() == [*y, *[1] * (30 - 2 * rare)]
    for vector, image in more.iloc[30:].to_numpy():
        assert y[list(parents(np.r_[vector, image.ravel()], X))].all()


def test_no_trained_row_descends_from_a_test_or_validation_row(monkeypatch):
    seen, epoch, logits = [], Trainer.epoch, Trainer.logits

    def descent(inputs):
        rows = np.hstack([inputs[0], inputs[1].reshape(len(inputs[0]), -1)])
        return len(rows), {row // 2 for each in rows for row in parents(each, X)}

    for name, method in (("epoch", epoch), ("logits", logits)):
        monkeypatch.setattr(
            Trainer, name, lambda s, x, *a, m=method: (seen.append(descent(x)), m(s, x, *a))[1]
        )
    X, recordings = noise(80), cohort(40, 2, label=(np.arange(80) < 20).astype(int))
    result = evaluate(small(epochs=1, standardise=False), X, recordings, repeats=1, n_jobs=1)
    for fold, rows in result.predictions.groupby("fold"):
        (count, trained), (_, validated), (_, tested), _ = seen[4 * fold : 4 * fold + 4]
        assert tested == set(rows["subject"].str[1:].astype(int))
        assert count > 2 * len(trained)  # so SMOTE ran
        assert (
            len(trained | validated | tested) == len(trained) + len(validated) + len(tested) == 40
        )


@pytest.mark.parametrize("column", ["vector", "image"])
def test_each_branch_can_carry_the_signal(column):
    X, y = noise(400), np.arange(400) % 2
    X[column] = [
        1000 + 50 * (v + 2 * k) if v.ndim == 1 else v + k for v, k in zip(X[column], y, strict=True)
    ]
    assert small(epochs=15).fit(X[:300], y[:300]).score(X[300:], y[300:]) > 0.9


def test_batch_normalisation_has_the_training_rows_statistics_after_one_epoch():
    X, y = noise(90), np.arange(90) % 2
    X["image"] = [image / 100 for image in X["image"]]
    model = small(epochs=1, smote=False, cv=[(np.arange(80), np.arange(80, 90))]).fit(X, y)
    network = model._trainer().model
    [layer] = [each for each in network.layers if hasattr(each, "moving_mean")]
    before = type(network)(network.inputs, layer.input)(model._inputs(X[:80])).numpy()
    assert layer.moving_mean.numpy() == pytest.approx(before.mean(axis=(0, 1, 2)), rel=1e-3)
    assert layer.moving_variance.numpy() == pytest.approx(before.var(axis=(0, 1, 2)), rel=1e-2)


def test_training_stops_after_the_best_epoch_and_keeps_it():
    X, y = noise(90), np.arange(90) % 2
    model = small(epochs=200, patience=4, learning_rate=0.02).fit(X, y)
    best = model.history_["validation"].argmin()
    assert len(model.history_) == best + 5
    shorter = small(epochs=best + 1, learning_rate=0.02).fit(X, y)
    assert np.array_equal(shorter.predict_proba(X), model.predict_proba(X))


def test_no_epoch_before_min_epochs_is_kept():
    """It validates on its training rows with the labels flipped, so learning raises that loss."""
    X, y = pd.concat([noise(60)] * 2, ignore_index=True), np.arange(120) % 2
    y[60:] = 1 - y[60:]
    given = {"patience": 4, "learning_rate": 0.02, "cv": [(np.arange(60), np.arange(60, 120))]}
    model = small(epochs=200, min_epochs=30, **given).fit(X, y)
    losses = model.history_["validation"]
    best = losses[29:].idxmin()
    assert losses.idxmin() < 29 <= best == len(losses) - 5
    last = small(epochs=best + 1, min_epochs=200, **given).fit(X, y)
    assert np.array_equal(last.predict_proba(X), model.predict_proba(X))


@pytest.mark.slow
def test_folds_share_one_graph_and_workers_started_after_tensorflow_agree(empty_cache):
    X, model = noise(120), small(epochs=2, random_state=None)
    here = evaluate(model, X, cohort(), repeats=1, n_jobs=1)
    empty_cache()
    there = evaluate(model, X, cohort(), repeats=1, n_jobs=2)
    pd.testing.assert_frame_equal(here.predictions, there.predictions, check_exact=True)
    assert not here.predictions.equals(evaluate(model, X, cohort(), seed=1, n_jobs=1).predictions)
    fitted = model.fit(X, cohort().labels)
    assert fitted._trainer()._step.experimental_get_tracing_count() == 1


def test_wrong_inputs_are_named():
    X, y = noise(40), np.arange(40) % 2
    with pytest.raises(CoughbookError, match="columns vector, image"):
        small().fit(X[["vector"]], y)
    with pytest.raises(CoughbookError, match=r"vector must have shape \(5,\)"):
        small(epochs=1).fit(X, y).predict(X.assign(vector=X["image"]))


@pytest.mark.parametrize("shape", [(3, 8, 6, 32), (2, 7, 5, 3)])
def test_the_pooling_gradient_is_tensorflows_even_with_ties_and_an_odd_edge(shape):
    tf, keras = tensorflow()
    images = tf.constant(np.random.default_rng(0).integers(3, size=shape), "float32")
    slopes = []
    for layer in (max_pooling(), keras.layers.MaxPooling2D(2)):
        with tf.GradientTape() as tape:
            tape.watch(images)
            pooled = layer(images)
            weighted = pooled * np.random.default_rng(1).normal(size=pooled.shape)
        slopes.append(tape.gradient(weighted, images).numpy())
    assert np.array_equal(*slopes)
