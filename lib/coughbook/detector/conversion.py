"""From a fitted scikit-learn estimator to steps. It reads public attributes only."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from sklearn.feature_selection import SelectKBest, SelectPercentile, VarianceThreshold
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, RandomizedSearchCV
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import MinMaxScaler, StandardScaler

from coughbook.detector.steps import Step, apply
from coughbook.errors import CoughbookError
from coughbook.models import (
    ELM,
    PSOELM,
    BranchedNetwork,
    DeepEnsemble,
    NearestNeighbours,
    OptimisedEnsemble,
    PolynomialSVM,
    SubspaceKNN,
    SwarmSearchCV,
)
from coughbook.models.branched import Layer
from coughbook.search import BayesSearchCV, BoxSearchCV
from coughbook.selection import CoughFeatureRanker, ReliefFRanking

SEARCHES = (
    *(BayesSearchCV, BoxSearchCV, SwarmSearchCV, OptimisedEnsemble),
    *(GridSearchCV, RandomizedSearchCV),
)
"""What answers through its ``best_estimator_``."""


@dataclass(frozen=True)
class Seen:
    """What a part was fitted on: its input ``x``, the labels, and the shapes of the features."""

    x: Any
    y: Any
    inputs: dict[str, tuple[int, ...]]


def check(estimator: Any) -> None:
    """Stop unless `convert` will be able to take this estimator once it is fitted."""
    for part in _parts(estimator, "estimator"):
        _converter(part)


def convert(fitted: Any, seen: Seen) -> tuple[list[Step], float]:
    """The steps that give the score, and the score above which a row is called positive."""
    *front, last = _parts(fitted, "best_estimator_")
    steps: list[Step] = []
    for part in front:
        steps += (own := _converter(part)(part, seen))
        seen = replace(seen, x=apply(own, seen.x))
    steps += _converter(last)(last, seen)
    return _as_stored(steps), 0.5 if hasattr(last, "predict_proba") else 0.0


def _as_stored(value: Any) -> Any:
    """With every array in row-major order, as in a file. A product's rounding depends on that."""
    if isinstance(value, dict):
        return {name: _as_stored(each) for name, each in value.items()}
    if isinstance(value, list):
        return list(map(_as_stored, value))
    return value.copy(order="C") if isinstance(value, np.ndarray) else value


def _parts(estimator: Any, inner: str) -> Iterator[Any]:
    if type(estimator) is Pipeline:
        for _, part in estimator.steps:
            yield from _parts(part, inner)
    elif type(estimator) in SEARCHES:
        yield from _parts(getattr(estimator, inner), inner)
    elif estimator not in (None, "passthrough"):
        yield estimator


def _converter(part: Any) -> Callable[[Any, Seen], list[Step]]:
    """By exact type, because a subclass may answer in another way."""
    name, needs = type(part).__name__, _NEEDS.get(type(part), {})
    if odd := [key for key, values in needs.items() if part.get_params()[key] not in values]:
        name += f" with {odd[0]}={part.get_params()[odd[0]]!r}"
    elif type(part) in CONVERTERS:
        return CONVERTERS[type(part)]
    raise CoughbookError(
        f"A model file cannot hold a {name}. The manual's page on detectors lists what it can "
        "hold, and shows how to add to that."
    )


def _dense(kernel: Any, bias: Any, activation: str = "linear") -> Step:
    """A 1-D ``kernel`` makes one output."""
    kernel, bias = np.reshape(kernel, (len(kernel), -1)), np.reshape(bias, -1)
    return {"kind": "dense", "kernel": kernel, "bias": bias, "activation": activation}


def _scale(centre: Any, spread: Any) -> Step:
    return {"kind": "scale", "centre": np.asarray(centre), "spread": np.asarray(spread)}


def _selector(part: Any, seen: Seen) -> list[Step]:
    return [{"kind": "columns", "indices": part.get_support(indices=True)}]


def _ranking(part: ReliefFRanking, seen: Seen) -> list[Step]:
    return [{"kind": "columns", "indices": part.order_}]


def _z_scores(part: StandardScaler, seen: Seen) -> list[Step]:
    return [_scale(part.mean_ if part.with_mean else 0.0, part.scale_ if part.with_std else 1.0)]


def _range(part: MinMaxScaler, seen: Seen) -> list[Step]:
    return [_scale(-part.min_ / part.scale_, 1 / part.scale_)]


def _logistic(part: LogisticRegression, seen: Seen) -> list[Step]:
    return [_dense(part.coef_[0], part.intercept_, "sigmoid")]


def _vote(part: NearestNeighbours | SubspaceKNN, seen: Seen) -> list[Step]:
    subspaces = getattr(part, "subspaces_", [np.arange(seen.x.shape[1])])
    training = {"rows": seen.x, "labels": seen.y, "k": min(int(part.k), len(seen.x))}
    return [{"kind": "neighbours", "subspaces": np.array(subspaces), **training}]


def _svm(part: PolynomialSVM, seen: Seen) -> list[Step]:
    used = max(1, round(part.share * seen.x.shape[1]))
    vectors, first = part.vectors_[:, :used], {"kind": "span", "start": 0, "stop": used}
    if part.degree == 1 and not part.normalised:  # a plane, so no training row need be kept
        return [first, _dense(part.dual_ @ vectors, part.dual_.sum() + part.intercept_)]
    kernel = {"vectors": vectors, "degree": int(part.degree), "normalised": bool(part.normalised)}
    return [first, {"kind": "polynomial", **kernel}, _dense(part.dual_, part.intercept_)]


def _elm(part: ELM, seen: Seen) -> list[Step]:
    layer = part.layer_.reshape(-1, part.hidden)
    return [_dense(layer[:-1], layer[-1], "sigmoid"), _dense(part.output_weights_, 0.0)]


def _ensemble(part: DeepEnsemble, seen: Seen) -> list[Step]:
    steps: list[Step] = []
    if part.features is not None:
        steps.append({"kind": "columns", "indices": np.array(part.features)})
    if part.weighting == "scaled":
        steps.append(_scale(0.0, 1 / part.weight))
    members = [_member(kind, *weights) for kind, weights in part.weights_.items()]
    mean = _dense(np.full(len(members), 1 / len(members)), 0.0)
    return [*steps, {"kind": "branches", "branches": members}, mean]


def _member(kind: str, first: Any, second: Any, kernel: Any, bias: Any) -> list[Step]:
    if kind == "rbf":
        hidden = {"kind": "radial", "centres": first.T, "sharpness": np.exp(second)}
    elif kind == "lstm":
        hidden = {"kind": "gated", "kernel": first, "bias": second}
    else:
        hidden = _dense(first, second, "sigmoid")
    # A softmax over two classes is the sigmoid of their difference.
    return [hidden, _dense(kernel[:, 1] - kernel[:, 0], bias[1] - bias[0], "sigmoid")]


def _branched(part: BranchedNetwork, seen: Seen) -> list[Step]:
    spans, stop = {}, 0
    for name, shape in seen.inputs.items():
        start, stop = stop, stop + int(np.prod(shape))
        spans[name] = {"kind": "span", "start": start, "stop": stop}
    own, joined = part.fitted_layers()
    branches = []
    for branch, layers in zip(part.branches, own, strict=True):
        scaling = [_scale(*part.scales_[branch.column])] if branch.column in part.scales_ else []
        branches.append([spans[branch.column], *scaling, *_layers(layers)])
    return [
        {"kind": "branches", "branches": branches},
        *_layers(joined),
        _dense([1.0], 0.0, "sigmoid"),
    ]


def _layers(layers: list[Layer]) -> Iterator[Step]:
    for kind, settings, weights in layers:
        match kind:
            case "Dense":
                yield _dense(weights[0], weights[1], settings["activation"])
            case "Conv2D":
                filters = {"kernel": weights[0], "bias": weights[1]}
                yield {"kind": "convolution", **filters, "activation": settings["activation"]}
            case "BatchNormalization":
                gain, shift, mean, variance = (each.astype(float) for each in weights)
                spread = np.sqrt(variance + settings["epsilon"]) / gain
                yield _scale(mean - shift * spread, spread)
            case "MaxPooling2D":
                yield {"kind": "pool"}
            case "Reshape":
                yield {"kind": "reshape", "shape": list(settings["target_shape"])}
            case "Flatten":
                yield {"kind": "reshape", "shape": [-1]}
            case _ if kind != "Dropout":
                raise CoughbookError(f"A model file cannot hold a {kind} layer.")


CONVERTERS: dict[type, Callable[[Any, Seen], list[Step]]] = {
    SelectKBest: _selector,
    SelectPercentile: _selector,
    VarianceThreshold: _selector,
    CoughFeatureRanker: _selector,
    ReliefFRanking: _ranking,
    StandardScaler: _z_scores,
    MinMaxScaler: _range,
    LogisticRegression: _logistic,
    NearestNeighbours: _vote,
    SubspaceKNN: _vote,
    PolynomialSVM: _svm,
    ELM: _elm,
    PSOELM: _elm,
    DeepEnsemble: _ensemble,
    BranchedNetwork: _branched,
}
"""For each class, what turns a fitted one into steps. A classifier's steps end in one column."""

_NEEDS: dict[type, dict[str, tuple[Any, ...]]] = {  # the only values that a converter covers
    MinMaxScaler: {"clip": (False,)},
    NearestNeighbours: {"metric": ("euclidean",), "weighted": (False,)},
}
