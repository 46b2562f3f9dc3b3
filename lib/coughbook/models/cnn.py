"""A convolutional network that slides along a vector of features."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
from sklearn.utils.validation import validate_data

from coughbook.backend import tensorflow
from coughbook.models.training import NetworkClassifier, Trainer, trainer


def _network(features: int) -> Any:
    _, keras = tensorflow()
    layers, vector = keras.layers, keras.Input((features,))
    x = layers.Conv1D(16, 3, padding="same", activation="relu")(layers.Reshape((-1, 1))(vector))
    x = layers.Flatten()(layers.MaxPooling1D(2, padding="same")(x))
    return keras.Model(vector, layers.Dense(1)(layers.Dense(64, activation="relu")(x)))


@dataclass(eq=False, repr=False)
class VectorCNN(NetworkClassifier):
    """16 filters of width 3, pooling by 2 and 64 dense units. Adam at 0.001, batches of 32."""

    epochs: int = 75
    _: KW_ONLY
    random_state: int | None = None

    def fit(self, X: Any, y: Any) -> Self:
        """Train from fresh weights."""
        X, y = validate_data(self, X, y, dtype=np.float32)
        y, network, rng = self._encode(y), self._trainer(), np.random.default_rng(self.random_state)
        network.reset(rng, 0.001)
        self.losses_ = [network.epoch([X], y, rng, 32) for _ in range(self.epochs)]
        self.weights_ = network.model.get_weights()
        return self

    def _trainer(self) -> Trainer:
        return trainer(_network, self.n_features_in_)

    def _inputs(self, X: Any) -> list[Any]:
        return [validate_data(self, X, dtype=np.float32, reset=False)]
