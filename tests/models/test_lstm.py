import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from coughbook.backend import tensorflow
from coughbook.models import FrameLSTM
from coughbook.models.training import trainer
from tests.keras_twins import recurrent_twin


def ramps(count, seed):
    """Sequences that rise or fall, of many lengths. Only their order tells the labels apart."""
    rng, y = np.random.default_rng(seed), np.arange(count) % 2
    lines = [np.linspace(-1, 1, rng.integers(5, 20))[:: 2 * label - 1] for label in y]
    frames = [line[:, None] + 0.3 * rng.standard_normal((line.size, 3)) for line in lines]
    return pd.DataFrame({"frames": frames}), y


def test_it_learns_an_order_repeats_itself_and_ignores_padding():
    (X, y), (unseen, truth) = ramps(60, 0), ramps(40, 1)
    model = FrameLSTM(8, random_state=0).fit(X, y)
    assert model.score(unseen, truth) > 0.9
    scores = model.predict_proba(unseen)
    other = FrameLSTM(8, epochs=1, random_state=1).fit(X, 1 - y)
    assert not np.allclose(other.predict_proba(unseen), scores)
    for again in (pickle.loads(pickle.dumps(model)), FrameLSTM(8, random_state=0).fit(X, y)):
        assert np.array_equal(again.predict_proba(unseen), scores)
    alone = [model.predict_proba(unseen[row : row + 1])[0] for row in range(5)]
    assert np.array(alone) == pytest.approx(scores[:5], abs=1e-6)


def test_it_follows_keras_fit_on_sequences_of_many_lengths():
    X, y = ramps(20, 0)
    start, ours = (
        FrameLSTM(8, epochs=epochs, batch_size=20, learning_rate=0.01, random_state=0).fit(X, y)
        for epochs in (0, 15)
    )
    x = np.zeros((20, 20, 3), "f4")
    for row, frames in zip(x, X["frames"], strict=True):
        row[: len(frames)] = (frames - ours.mean_) / ours.scale_
    theirs = compiled_twin(start.weights_)
    expected = theirs.fit(x, y, batch_size=20, epochs=15, verbose=0).history["loss"]
    assert ours.losses_ == pytest.approx(expected, rel=1e-4)
    assert ours.predict_proba(X)[:, 1] == pytest.approx(expit(theirs(x)[:, 0]), abs=1e-4)
    for mine, kerass in zip(ours.weights_, theirs.get_weights(), strict=True):
        assert mine == pytest.approx(kerass, abs=1e-3)


def test_the_loop_for_keras_models_follows_keras_fit():
    rng = np.random.default_rng(0)
    x, y = rng.standard_normal((20, 6, 3)).astype("f4"), np.arange(20) % 2
    ours = trainer(recurrent_twin, 3, 8)
    ours.reset(rng, 0.01)
    start = ours.model.get_weights()
    tensorflow()[1].utils.set_random_seed(0)  # the spread of a few weights varies from draw to draw
    for drawn, kerass in zip(start, recurrent_twin(3, 8).get_weights(), strict=True):
        assert drawn.std() == pytest.approx(kerass.std(), rel=0.5)
    expected = compiled_twin(start).fit(x, y, batch_size=20, epochs=10, verbose=0).history["loss"]
    assert [ours.epoch([x], y, rng, 20) for _ in range(10)] == pytest.approx(expected, rel=1e-4)


def compiled_twin(weights):
    _, keras = tensorflow()
    model = recurrent_twin(3, 8)
    model.set_weights(weights)
    model.compile(keras.optimizers.Adam(0.01), keras.losses.BinaryCrossentropy(from_logits=True))
    return model
