"""Copies of an estimator in which nothing is left to chance."""

from collections.abc import Iterator, Mapping
from typing import Any

from sklearn.base import clone
from sklearn.frozen import FrozenEstimator


def seeded(estimator: Any, seed: int) -> Any:
    """An unfitted copy, with ``seed`` for each ``random_state`` that is None, however deep."""
    copy = clone(estimator)
    for part in parts(copy):
        if isinstance(part, dict):  # a grid of candidates
            for name, values in part.items():
                if is_named(name, "random_state") and isinstance(values, list | tuple):
                    part[name] = [seed if each is None else each for each in values]
        elif _is_estimator(part):
            if part.get_params(deep=False).get("random_state", seed) is None:
                part.set_params(random_state=seed)
        elif getattr(part, "random_state", seed) is None and getattr(part, "shuffle", True):
            part.random_state = seed  # a splitter
    return copy


def parts(value: Any) -> Iterator[Any]:
    """``value`` and all that it is made of: steps, splitters, grids and their candidates."""
    if isinstance(value, FrozenEstimator):  # it is never copied, and never fitted again
        return
    yield value
    inner = value.get_params(deep=False) if _is_estimator(value) else value
    if isinstance(inner, Mapping | list | tuple):
        for each in inner.values() if isinstance(inner, Mapping) else inner:
            yield from parts(each)


def is_named(path: Any, parameter: str) -> bool:
    """Whether a path such as ``model__cv`` ends in this parameter."""
    return str(path).rpartition("__")[2] == parameter


def _is_estimator(value: Any) -> bool:
    return hasattr(value, "get_params") and not isinstance(value, type)
