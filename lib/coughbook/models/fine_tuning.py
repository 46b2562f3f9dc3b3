"""An ImageNet network, trained further on the labels, as a source of features."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import joblib
import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from coughbook.backend import tensorflow
from coughbook.cache import cached, digest
from coughbook.features import imagenet, stack
from coughbook.features.weights import Weights
from coughbook.files import cache_root
from coughbook.loaded_code import code_digest
from coughbook.models.training import batches, mean_loss


@dataclass(eq=False, repr=False)
class FineTuned(TransformerMixin, BaseEstimator):
    """From a column of images in [0, 1] to the 1,000 logits of a fine-tuned network.

    A two-class layer is put on the centred logits, and every weight is trained by gradient
    descent with momentum 0.9 on the cross-entropy. Batch normalisation keeps ImageNet's statistics.

    Several classifiers use the same features, so outputs are cached by the training rows and
    the settings. `fit` only notes the rows; `transform` trains when the cache has no answer,
    and then leaves each epoch's mean loss in ``losses_``.
    """

    weights: Weights
    _: KW_ONLY
    colours: str = "jet"
    epochs: int = 30
    batch_size: int = 10
    learning_rate: float = 1e-4
    random_state: int | None = None

    def fit(self, X: Any, y: Any) -> Self:
        """Note the training rows. ``X`` is a data frame with one column, of 2-D arrays."""
        self.images_, self.labels_ = stack(X.iloc[:, 0]), np.unique(y, return_inverse=True)[1]
        self.seed_ = self.random_state or 0
        self.network_: Any = None
        return self

    def transform(self, X: Any) -> Any:
        """The logits, of shape (rows, 1000)."""
        check_is_fitted(self)
        images = stack(X.iloc[:, 0])

        def compute() -> dict[str, Any]:
            if self.network_ is None:
                self.network_ = self._train()
            return {"logits": self._logits(self.network_, images)}

        code = code_digest(type(self), libraries=imagenet.LIBRARIES)
        inputs = joblib.hash((self.get_params(), self.images_, self.labels_, images))
        entry = cached(cache_root() / "fine-tuned", code and digest(code, inputs), compute)
        return entry["logits"].astype(float)

    def _pictures(self, images: Any) -> Any:
        return np.stack([imagenet.picture(image, colours=self.colours) for image in images])

    def _logits(self, network: Any, images: Any) -> Any:
        parts = np.split(images, range(self.batch_size, len(images), self.batch_size))
        return np.concatenate([network(self._pictures(b), training=False).numpy() for b in parts])

    def _train(self) -> Any:
        tf, keras = tensorflow()
        network = imagenet.build_network(self.weights.network, self.weights.path)
        # ResNet50's logits all lie near −8. Uncentred, they make the paper's rate overshoot.
        centre = self._logits(network, self.images_).mean(axis=0)
        head = keras.layers.Dense(
            2, kernel_initializer=keras.initializers.GlorotUniform(self.seed_)
        )
        head.build((None, 1000))
        variables = [*network.trainable_variables, *head.trainable_variables]
        optimiser = keras.optimizers.SGD(self.learning_rate, momentum=0.9)
        optimiser.build(variables)

        def step(pictures: Any, labels: Any) -> Any:
            with tf.GradientTape() as tape:
                output = head(network(pictures, training=False) - centre)
                loss = tf.reduce_mean(
                    tf.nn.sparse_softmax_cross_entropy_with_logits(labels, output)
                )
            optimiser.apply(tape.gradient(loss, variables), variables)
            return loss

        shapes = [tf.TensorSpec(network.input_shape), tf.TensorSpec([None], tf.int64)]
        compiled = tf.function(step, input_signature=shapes, autograph=False)
        rng, self.losses_ = np.random.default_rng(self.seed_), []
        for _ in range(self.epochs):
            parts = batches(len(self.images_), self.batch_size, rng)
            losses = [compiled(self._pictures(self.images_[at]), self.labels_[at]) for at in parts]
            self.losses_.append(mean_loss(losses, parts))
        return network
