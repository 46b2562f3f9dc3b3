import numpy as np
import pytest
from scipy.special import expit
from sklearn.utils.estimator_checks import check_estimator

from coughbook.models import ELM, PSOELM, SwarmSearchCV, elm
from coughbook.models.kernels import arithmetic


def noise(rows, features=13, seed=0):
    return np.random.default_rng(seed).uniform(-1, 1, (rows, features)), np.arange(rows) % 2


def hidden_layer(layer, X):
    *weights, biases = layer.reshape(X.shape[1] + 1, -1)
    return expit(X @ np.array(weights) + biases)


def pinv(H):
    return np.linalg.pinv(H, rtol=None)  # MATLAB's cut-off


@pytest.mark.parametrize("hidden", [5, 55, 62, 70, 150, 600])
@pytest.mark.parametrize("rows", ["distinct", "repeated", "contradicting", "saturated", "close"])
def test_the_output_weights_are_the_pseudo_inverses(hidden, rows):
    X, y = noise(62)
    if rows in ("repeated", "contradicting"):
        X[40:] = X[:22] if rows == "repeated" else X[1:23]
    X *= {"saturated": 1000, "close": 0.1}.get(rows, 1)
    model = ELM(hidden, random_state=0).fit(X, y)
    expected = pinv(hidden_layer(model.layer_, X)) @ (2 * y - 1)
    assert np.linalg.norm(model.output_weights_ - expected) < 1e-7 * np.linalg.norm(expected)


@pytest.mark.parametrize("hidden", [10, 150])
def test_the_swarms_fitness_is_eq_3_for_each_particle(hidden):
    (X, y), fold = noise(90), (np.arange(28, 90), np.arange(28))
    layers = np.random.default_rng(1).uniform(*elm.layer_bounds(13, hidden), (50, 14 * hidden))
    T = 2 * np.eye(2)[y] - 1
    outputs = [(H := hidden_layer(layer, X)) @ pinv(H[28:]) @ T[28:] for layer in layers]
    squares = np.sum((outputs - T) ** 2, axis=2)
    training, held_out = elm.fitness(layers, X[28:], y[28:]), elm.fitness(layers, X, y, fold)
    assert training == pytest.approx(np.sqrt(squares[:, 28:].mean(axis=1)), abs=1e-10)
    assert held_out == pytest.approx(np.sqrt(squares[:, :28].mean(axis=1)))
    wrong = np.argmax(outputs, axis=2)[:, :28] != y[:28]
    assert elm.fitness(layers, X, y, fold, error="rate") == pytest.approx(wrong.mean(axis=1))


def test_a_swarm_that_interpolates_gives_the_plain_elm_however_long_it_runs():
    X, y = noise(62)
    short = PSOELM(100, random_state=3).fit(X, y)
    long = PSOELM(100, stop_at_zero=False, random_state=3).fit(X, y)
    assert (short.history_.tolist(), long.history_.tolist()) == ([0], [0] * 101)
    assert np.array_equal(short.layer_, long.layer_)
    assert short.layer_ == pytest.approx(ELM(100, random_state=3).fit(X, y).layer_)


def test_a_swarm_with_few_units_lowers_the_training_error_within_the_bounds():
    X, y = noise(62)
    model = PSOELM(10, random_state=0).fit(X, y)
    assert model.history_[-1] < 0.8 * model.history_[0]
    assert model.history_[-1] == pytest.approx(elm.fitness(model.layer_[None], X, y)[0])
    weights, biases = model.layer_[:130], model.layer_[130:]
    assert (weights.min(), model.layer_.max()) == (-1, 1)
    assert biases.min() >= 0


@pytest.mark.parametrize("seed", range(3))
def test_validation_fitness_beats_a_plain_elm_where_few_units_must_find_one_feature(seed):
    X, _ = noise(2300, seed=seed)
    y = (X[:, 4] > 0).astype(int)
    search = SwarmSearchCV(PSOELM(iterations=30, random_state=seed), [3], cv=2)
    searched = search.fit(X[:300], y[:300]).score(X[300:], y[300:])
    plain = ELM(3, random_state=seed).fit(X[:300], y[:300]).score(X[300:], y[300:])
    assert searched > max(0.9, plain + 0.1)


@pytest.mark.parametrize("model", [ELM(20), PSOELM(20, particles=4, iterations=2)], ids=type)
def test_scikit_learns_checks(model):
    check_estimator(model, on_skip=None)


def test_the_compiled_sigmoid_is_scipys_to_the_last_few_bits():
    x = np.r_[np.linspace(-40, 40, 100_001), -690, 1e-300, 800, np.inf]
    expected = expit(x)
    arithmetic.sigmoid_in_place(x)
    assert np.abs(x / expected - 1).max() < 3e-15
