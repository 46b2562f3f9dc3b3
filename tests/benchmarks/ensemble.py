"""One fitness beside the same three networks through `keras.fit`, and one whole search."""

import sys

import numpy as np
from sklearn.preprocessing import StandardScaler

import coughbook
from coughbook import papers
from coughbook.evaluation import Holdout
from coughbook.models import DeepEnsemble, small_networks
from coughbook.models.ensemble import MEMBERS
from tests.benchmarks import dataset, timed
from tests.keras_twins import twin


def main(root):
    recordings = dataset(root)
    X = StandardScaler().fit_transform(coughbook.extract(recordings, "awais2023"))
    y = recordings.labels
    [(part, _)] = Holdout(0.25).divide(y, np.arange(len(y)), 0)
    X, y = X[part], y[part]
    [(train, held)] = Holdout(0.25).divide(y, np.arange(len(y)), 0)

    def ours(F, seed):
        return DeepEnsemble(random_state=seed).fit(F[train], y[train]).score(F[held], y[held])

    def plainly(F, seed):
        rng, answers = np.random.default_rng(seed), []
        for kind in MEMBERS:
            start = small_networks.initial_weights(
                kind, F[train], 20 if kind == "rbf" else 130, rng
            )
            model = twin(kind, start, 0.01)
            model.fit(F[train], y[train], batch_size=32, epochs=75, verbose=0)
            answers.append(model(F[held]).numpy()[:, 1])
        return np.mean((np.mean(answers, axis=0) > 0.5) == y[held])

    search = papers.get("awais2023", profile="full").headline()[-1]
    seconds = timed(search.fit, X, y)[1]  # unseeded, so not cached
    print(f"A whole search: {seconds:.0f} s for {search.trained_} ensembles")
    cases = [(X[:, np.random.default_rng(n).choice(X.shape[1], 10)], n) for n in range(3)]
    (mine, fast), (theirs, slow) = (
        np.mean([timed(function, *case) for case in cases], axis=0) for function in (ours, plainly)
    )
    print(
        f"One fitness, mean of 3: {fast:.3f} s, accuracy {mine:.3f}; keras.fit {slow:.1f} s, "
        f"accuracy {theirs:.3f}; {slow / fast:.0f} times faster"
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
