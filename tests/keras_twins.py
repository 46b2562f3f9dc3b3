"""The compiled networks from Keras's own layers, to be trained by `keras.fit`."""

import numpy as np

from coughbook.backend import tensorflow


def twin(kind, weights, rate):
    _, keras = tensorflow()
    layers, (first, second, kernel, bias) = keras.layers, weights
    features, hidden = len(first), len(kernel)

    class Gaussians(layers.Layer):
        def build(self, shape):
            self.centres = self.add_weight(shape=(features, hidden))
            self.widths = self.add_weight(shape=(hidden,))

        def call(self, x):
            squares = keras.ops.sum((x[:, :, None] - self.centres) ** 2, axis=1)
            return keras.ops.exp(-keras.ops.exp(self.widths) * squares)

    own, start = (
        [layers.Dense(hidden, "sigmoid") if kind == "dnn" else Gaussians()],
        [first, second],
    )
    if kind == "lstm":  # Keras has the forget gate second, and recurrent weights
        own = [layers.Reshape((1, features)), layers.LSTM(hidden)]
        recurrent = np.random.default_rng(0).standard_normal((hidden, 4 * hidden))
        start = [np.insert(first, 1, 0.3, 1).reshape(features, -1), recurrent]
        start.append(np.insert(second, 1, 1, 0).ravel())
    model = keras.Sequential([keras.Input((features,)), *own, layers.Dense(2, "softmax")])
    model.set_weights([*start, kernel, bias])
    model.compile(keras.optimizers.Adam(rate), "sparse_categorical_crossentropy")
    return model


def recurrent_twin(features, units):
    _, keras = tensorflow()
    frames, layer = keras.Input((None, features)), keras.layers.LSTM(units)
    layer.supports_masking = True  # it obeys a mask, but some versions of Keras warn that it won't
    state = layer(keras.layers.Masking()(frames))
    return keras.Model(frames, keras.layers.Dense(1)(state))
