import hashlib
from pathlib import Path

import numpy as np
import pytest

from coughbook import CoughbookError
from coughbook.models import MEMBERS, DeepEnsemble, OptimisedEnsemble, VectorCNN, small_networks
from coughbook.models.kernels import arithmetic, lstm_steps, one_hidden_layer
from tests.keras_twins import twin

X = np.random.default_rng(0).standard_normal((300, 12)).astype("f4")
Y = (X[:, 3] + X[:, 7] > 0).astype(int)


@pytest.mark.parametrize("kind", MEMBERS)
def test_the_compiled_loop_follows_keras_fit_from_the_same_weights_and_batches(kind):
    rng, rows = np.random.default_rng(1), np.random.default_rng(2).permutation(75)
    start = small_networks.initial_weights(kind, X[:75], 17, rng)
    theirs = twin(kind, start, 0.01)
    theirs.fit(X[rows], Y[rows], batch_size=32, epochs=20, shuffle=False, verbose=0)
    ours = small_networks.train(kind, start, X[:75], Y[:75], np.tile(rows, (20, 1)), 0.01)
    before, after = (small_networks.probabilities(kind, weights, X) for weights in (start, ours))
    assert after == pytest.approx(theirs(X).numpy()[:, 1], abs=1e-4)
    assert np.abs(after - before).max() > 0.1


def test_the_ensemble_is_the_mean_of_its_members():
    def fitted(members, hidden):
        given = {"dnn_hidden": hidden, "lstm_hidden": hidden, "rbf_epochs": 50 + hidden // 5}
        return DeepEnsemble(members, random_state=0, **given).fit(X[:200], Y[:200])

    alone = [fitted((kind,), 5).predict_proba(X) for kind in MEMBERS]
    assert fitted(MEMBERS, 5).predict_proba(X) == pytest.approx(np.mean(alone, axis=0))
    assert fitted(MEMBERS, 255).score(X[200:], Y[200:]) > 0.9


def test_the_weight_of_eq_27_changes_nothing_as_printed():
    def scores(**given):
        return DeepEnsemble(random_state=0, **given).fit(X, Y).predict_proba(X)

    assert np.array_equal(scores(weight=0.01), scores(weight=0.99))
    assert np.abs(scores(weight=0.01, weighting="scaled") - scores()).max() > 0.1


def test_a_search_finds_the_features_trains_nothing_twice(monkeypatch):
    trained, fit = [], DeepEnsemble.fit

    def watched(self, X, y):
        trained.append(self.get_params() | {"weight": 0, "rows": len(X)})
        return fit(self, X, y)

    def search(labels=Y, **changes):
        given = {"method": "cmbo", "selected": 4, "iterations": 8, "random_state": 0} | changes
        return OptimisedEnsemble(DeepEnsemble(epoch_share=0.1), **given).fit(X, labels)

    monkeypatch.setattr(DeepEnsemble, "fit", watched)
    first = search()
    del trained[0]  # a fit that only compiles
    assert first.costs_.shape == (90,)
    assert {3, 7} <= set(first.best_estimator_.features)
    assert len(set(map(repr, trained))) == len(trained) == first.trained_ + 1
    assert [each["rows"] for each in trained] == [225] * first.trained_ + [300]
    for each in trained:
        assert 50 <= each["lstm_epochs"] <= 100 >= each["rbf_epochs"] >= 50
        assert 5 <= each["dnn_hidden"] <= 255 >= each["lstm_hidden"] >= 5

    stalled = search(method="mcmbo", cost="inverse")
    assert stalled.trained_ < 90
    assert stalled.history_[0] == pytest.approx(first.history_[0])


def test_the_cnn_learns():
    assert VectorCNN(40, random_state=0).fit(X[:200], Y[:200]).score(X[200:], Y[200:]) > 0.85


def test_the_quick_tanh_is_right_to_the_last_few_bits():
    x = np.r_[np.linspace(-12, 12, 4001), 1e-20, 1e30].astype("f4")
    ours = [arithmetic.tanh(each) for each in x]
    assert ours == pytest.approx(np.tanh(x.astype(float)), rel=5e-7, abs=0)


def test_training_that_diverges_is_an_error():
    with pytest.raises(CoughbookError, match="diverged"):
        DeepEnsemble(learning_rate=1e38, random_state=0).fit(X, Y)


@pytest.mark.parametrize("user", [one_hidden_layer, lstm_steps])
def test_a_change_to_the_shared_arithmetic_makes_numba_compile_its_users_again(user):
    source = Path(arithmetic.__file__).read_text(encoding="utf-8")
    assert hashlib.sha256(source.encode()).hexdigest()[:12] == user._ARITHMETIC
