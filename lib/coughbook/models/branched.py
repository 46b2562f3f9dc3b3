"""A network with a branch for each of its inputs, and SMOTE for rows that hold such inputs."""

from dataclasses import KW_ONLY, dataclass
from time import perf_counter
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.model_selection import check_cv

from coughbook.backend import tensorflow
from coughbook.errors import CoughbookError
from coughbook.features import stack
from coughbook.models.kernels.pooling import max_pooling
from coughbook.models.training import NetworkClassifier, Trainer, trainer

Layer = tuple[str, dict[str, Any], list[Any]]
"""The name of a Keras layer's class, its settings and its weights."""


def flatten(X: pd.DataFrame) -> Any:
    """The arrays of each row of ``X``, end to end."""
    return np.hstack([stack(X[name]).reshape(len(X), -1) for name in X])


def oversample(X: pd.DataFrame, y: Any, *, seed: int = 0) -> tuple[pd.DataFrame, Any]:
    """``X`` and ``y``, followed by new rows of the rarer label until the two are level.

    SMOTE (Chawla et al. 2002) puts a new row on the line from a row to one of its five nearest
    of the same label. All the arrays of a new row come from the same two rows, and from the same
    point between them. In the distance, each column of ``X`` has the same total variance. The
    new rows are named ``smote-0`` and so on. A label with one row is left as it is.
    """
    from imblearn.over_sampling import SMOTE

    y = np.asarray(y)
    counts = np.unique(y, return_counts=True)[1]
    if counts.min() == counts.max() or counts.min() < 2:
        return X, y
    blocks = [stack(X[name]) for name in X]
    sizes = [block[0].size for block in blocks]
    spreads = np.repeat([np.sqrt(block.var(axis=0).sum()) or 1 for block in blocks], sizes)
    smote = SMOTE(k_neighbors=min(5, int(counts.min()) - 1), random_state=seed)
    rows, labels = smote.fit_resample(flatten(X) / spreads, y)
    parts = np.split(rows[len(X) :] * spreads, np.cumsum(sizes)[:-1], axis=1)
    new = {
        name: list(part.reshape(-1, *block.shape[1:]).astype(block.dtype))
        for name, part, block in zip(X, parts, blocks, strict=True)
    }
    names = pd.Index([f"smote-{n}" for n in range(len(rows) - len(X))], name=X.index.name)
    return pd.concat([X, pd.DataFrame(new, index=names)]), labels


@dataclass(frozen=True)
class Branch:
    """What happens to one column of ``X``: convolutions of so many ``filters``, then ``dense``.

    Each convolution is 3 × 3 and keeps the size. ReLU, 2 × 2 max pooling and batch normalisation
    follow it. Each dense layer is followed by ReLU and dropout.
    """

    column: str
    dense: tuple[int, ...]
    filters: tuple[int, ...] = ()


def build_branched(
    branches: tuple[Branch, ...],
    shapes: tuple[Any, ...],
    head: tuple[int, ...],
    dropout: float,
) -> Any:
    """The Keras model, for inputs of these ``shapes``. It gives a logit."""
    _, keras = tensorflow()
    layers = keras.layers

    def dense(x: Any, sizes: tuple[int, ...]) -> Any:
        for size in sizes:
            x = layers.Dense(size, activation="relu")(x)
            x = layers.Dropout(dropout)(x)
        return x

    inputs, ends = [keras.Input(shape) for shape in shapes], []
    for branch, x in zip(branches, inputs, strict=True):
        if branch.filters:
            x = layers.Reshape((*x.shape[1:], 1))(x)
            for filters in branch.filters:
                x = layers.Conv2D(filters, 3, padding="same", activation="relu")(x)
                x = layers.BatchNormalization(momentum=0.0)(max_pooling()(x))
            x = layers.Flatten()(x)
        ends.append(dense(x, branch.dense))
    joined = layers.Concatenate()(ends) if len(ends) > 1 else ends[0]
    output = layers.Dense(1)(dense(joined, head))
    return keras.Model(inputs if len(inputs) > 1 else inputs[0], output)


@dataclass(eq=False, repr=False)
class BranchedNetwork(NetworkClassifier):
    """Its ``branches``, the dense layers of ``head`` and a sigmoid, trained by Adam.

    ``X`` is a data frame with an array in each cell. The first fold of ``cv`` sets validation
    rows aside. Only the other rows fit the z-scores of vector inputs (``standardise``), feed
    SMOTE (``smote``) and train. Training ends ``patience`` epochs after the least validation
    loss, and keeps the weights that had it. Epochs before number ``min_epochs`` do not compete.

    Fitted: ``weights_``; ``history_``, with each epoch's ``training`` and ``validation`` loss
    and its ``seconds``; ``seconds_per_prediction_``, in batches; ``parameters_``.
    """

    branches: tuple[Branch, ...]
    head: tuple[int, ...] = ()
    _: KW_ONLY
    dropout: float = 0.3
    epochs: int = 50
    min_epochs: int = 1
    patience: int = 10
    batch_size: int = 32
    learning_rate: float = 0.001
    standardise: bool = True
    smote: bool = True
    cv: Any = 9
    random_state: int | None = None

    def fit(self, X: pd.DataFrame, y: Any) -> Self:
        """Train from fresh weights."""
        if self.epochs < 1:
            raise CoughbookError(f"epochs must be at least 1, not {self.epochs}.")
        X, y, rng = self._own(X), self._encode(y), np.random.default_rng(self.random_state)
        train, validation = next(iter(check_cv(self.cv, y, classifier=True).split(X, y)))
        rows, labels = X.iloc[train], y[train]
        self.shapes_, self.scales_ = tuple(np.shape(cell) for cell in X.iloc[0]), {}
        for name in X if self.standardise else ():
            if (values := stack(rows[name])).ndim == 2:
                spread = values.std(axis=0)
                self.scales_[name] = values.mean(axis=0), np.where(spread > 1e-12, spread, 1)
        if self.smote:
            rows, labels = oversample(rows, labels, seed=int(rng.integers(2**31)))
        self._train(
            self._inputs(rows), labels, self._inputs(X.iloc[validation]), y[validation], rng
        )
        return self

    def fitted_layers(self) -> tuple[list[list[Layer]], list[Layer]]:
        """The layers of each branch, and those after the branches join, from input to logit.

        ``weights_`` is in Keras's order, which interleaves the branches. A lone branch runs to
        the end.
        """
        model = self._trainer().model
        model.set_weights(self.weights_)
        kinds = {layer: type(layer).__name__ for layer in model.layers}
        joins = [layer for layer, kind in kinds.items() if kind == "Concatenate"]
        reader = {id(layer.input): layer for layer, kind in kinds.items() if kind != "InputLayer"}

        def after(tensor: Any) -> list[Layer]:
            if (layer := reader.get(id(tensor))) is None:
                return []
            return [(kinds[layer], layer.get_config(), layer.get_weights()), *after(layer.output)]

        return list(map(after, model.inputs)), after(joins[0].output) if joins else []

    def _train(self, inputs: Any, y: Any, held: Any, truth: Any, rng: np.random.Generator) -> None:
        network, epochs, answers = self._trainer(), [], []
        network.reset(rng, self.learning_rate)
        least, best = np.inf, 0
        for epoch in range(self.epochs):
            began = perf_counter()
            loss = network.epoch(inputs, y, rng, self.batch_size)
            trained = perf_counter()
            checked = np.logaddexp(0, (1 - 2 * truth) * network.logits(held)).mean()
            answers.append((perf_counter() - trained) / len(truth))
            epochs.append({"training": loss, "validation": checked, "seconds": trained - began})
            if checked < least or epoch < self.min_epochs:
                least, best, self.weights_ = checked, epoch, network.model.get_weights()
            elif epoch - best >= self.patience:
                break
        self.history_, self.seconds_per_prediction_ = pd.DataFrame(epochs), min(answers)
        self.parameters_ = network.model.count_params()

    def _own(self, X: pd.DataFrame) -> pd.DataFrame:
        columns = [branch.column for branch in self.branches]
        if not (isinstance(X, pd.DataFrame) and set(columns) <= set(X.columns)):
            raise CoughbookError(f"X must be a data frame with the columns {', '.join(columns)}.")
        return X[columns]

    def _inputs(self, X: pd.DataFrame) -> list[Any]:
        inputs = []
        for (name, column), shape in zip(self._own(X).items(), self.shapes_, strict=True):
            values, (centre, spread) = stack(column), self.scales_.get(name, (0, 1))
            if values.shape[1:] != shape:
                raise CoughbookError(f"{name} must have shape {shape}, not {values.shape[1:]}.")
            inputs.append(((values - centre) / spread).astype(np.float32))
        return inputs

    def _trainer(self) -> Trainer:
        layout = tuple(self.branches), self.shapes_, tuple(self.head)
        return trainer(build_branched, *layout, self.dropout)
