import numpy as np
import pandas as pd
import pytest

from coughbook.features import imagenet
from coughbook.features.weights import find_weights
from coughbook.models import FineTuned


@pytest.mark.slow
@pytest.mark.parametrize("network", imagenet.NETWORKS)
def test_training_starts_from_imagenet_and_lowers_the_loss(network, real_data, monkeypatch):
    weights, y = find_weights(network, real_data), np.arange(10) % 2
    images = np.random.default_rng(0).uniform(0, 0.3, (10, 16, 16)).astype("f4")
    images[y == 1, 6:10] += 0.1
    X = pd.DataFrame({"image": list(images[:6])}), pd.DataFrame({"image": list(images[6:])})
    frozen = np.array(
        [
            imagenet.logits(network, weights.path, weights.digest, imagenet.picture(i))
            for i in images
        ]
    )

    unmoved = FineTuned(weights, epochs=1, learning_rate=0.0).fit(X[0], y[:6])
    np.testing.assert_allclose(unmoved.transform(X[1]), frozen[6:], atol=1e-3)

    model = FineTuned(weights, epochs=4).fit(X[0], y[:6])
    tuned = model.transform(X[1])
    assert model.losses_[-1] < 0.9 * model.losses_[0]
    assert np.abs(tuned - frozen[6:]).max() > 0.05

    again = FineTuned(weights, epochs=4).fit(X[0], y[:6])
    assert np.array_equal(again.transform(X[1]), tuned)
    assert again.network_ is None  # the answer came from the cache

    monkeypatch.setattr(FineTuned, "_train", lambda self: 1 / 0)
    with pytest.raises(ZeroDivisionError):  # other code never meets the cached answer
        again.transform(X[1])
