"""Reaching into an estimator, to seed every part and to make each ``cv`` keep subjects together."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import sklearn
from sklearn.base import clone
from sklearn.frozen import FrozenEstimator
from sklearn.model_selection import LeaveOneGroupOut, LeaveOneOut, check_cv
from sklearn.utils.metadata_routing import MetadataRequest, get_routing_for_object

from coughbook.errors import CoughbookError
from coughbook.evaluation.splits import InnerFolds, Rows


def seeded(estimator: Any, seed: int) -> Any:
    """An unfitted copy, with ``seed`` for each ``random_state`` that is None, however deep."""
    copy = clone(estimator)
    for part in _parts(copy):
        if isinstance(part, dict):  # a grid of candidates
            for name, values in part.items():
                if _is_named(name, "random_state") and isinstance(values, list | tuple):
                    part[name] = [seed if each is None else each for each in values]
        elif _is_estimator(part):
            if part.get_params(deep=False).get("random_state", seed) is None:
                part.set_params(random_state=seed)
        elif getattr(part, "random_state", seed) is None and getattr(part, "shuffle", True):
            part.random_state = seed  # a splitter
    return copy


def _parts(value: Any) -> Iterator[Any]:
    """``value`` and all that it is made of: steps, splitters, grids and their candidates."""
    if isinstance(value, FrozenEstimator):  # it is never copied, and never fitted again
        return
    yield value
    inner = value.get_params(deep=False) if _is_estimator(value) else value
    if isinstance(inner, Mapping | list | tuple):
        for each in inner.values() if isinstance(inner, Mapping) else inner:
            yield from _parts(each)


def _is_named(path: Any, parameter: str) -> bool:
    """Whether a path such as ``model__cv`` ends in this parameter."""
    return str(path).rpartition("__")[2] == parameter


def _is_estimator(value: Any) -> bool:
    return hasattr(value, "get_params") and not isinstance(value, type)


def fit_grouped(
    model: Any, X: Any, y: Rows, groups: Rows | None, *, folds: int | None, seed: int
) -> Any:
    """Fit ``model``, with each ``cv`` replaced by `InnerFolds` of as many splits, or ``folds``."""
    settings = model.get_params()
    splits = {k: cv for k, cv in settings.items() if _is_named(k, "cv") and cv != "prefit"}
    if not splits:
        return model.fit(X, y)
    model.set_params(
        **{name: _inner(cv, len(y), groups, folds, seed) for name, cv in splits.items()},
        # Ridge can store only the results of leaving out single rows.
        **{name: False for name in settings if _is_named(name, "store_cv_results")},
    )
    for search in filter(_has_splitting_candidates, [model, *settings.values()]):
        fit = partial(fit_grouped, folds=folds, seed=seed)
        search.estimator = _fitted_by(search.estimator, fit, groups)
    with sklearn.config_context(enable_metadata_routing=True):
        if groups is not None and _routes_groups(model):
            try:
                return model.fit(X, y, groups=groups)
            except TypeError as error:
                if "'groups'" not in str(error):
                    raise
                raise CoughbookError(
                    f"scikit-learn cannot carry the subjects to every inner split of this "
                    f"{type(model).__name__} ({error}). Put the search around it, not inside it."
                ) from error
    with sklearn.config_context(enable_metadata_routing=False):
        return model.fit(X, y)


def _inner(cv: Any, rows: int, groups: Rows | None, folds: int | None, seed: int) -> InnerFolds:
    """``cv`` as folds that respect ``groups``."""
    first_only, repeats = False, getattr(cv, "n_repeats", 1)
    if isinstance(cv, InnerFolds):
        own, first_only = cv.folds, cv.first_only
    elif isinstance(cv, LeaveOneOut | LeaveOneGroupOut):
        own = rows
    elif isinstance(cv, float):  # the share of one validation part
        own = 1
    else:
        own = check_cv(cv).get_n_splits(range(rows), None, groups) // repeats
    if own == 1:
        own, first_only = 5, True
    return InnerFolds(
        folds or own, first_only=first_only, n_repeats=repeats, seed=seed, fallback=groups
    )


def _has_splitting_candidates(search: Any) -> bool:
    grid = getattr(search, "param_grid", getattr(search, "param_distributions", None))
    return grid is not None and any(
        any(_is_named(name, "cv") for name in part) if type(part) is dict else hasattr(part, "cv")
        for part in _parts([search.estimator, grid])
    )


def _fitted_by(estimator: Any, fit: Callable[..., Any], known: Rows | None) -> Any:
    """A copy that asks its search for the groups, and has ``fit`` fit it.

    A search sets a candidate's parameters just before fitting it, so only then is every ``cv``
    known. From then on the candidate is of its own class again.
    """
    kind = getattr(estimator, "_own_class", type(estimator))

    class Candidate(kind):  # type: ignore[misc, valid-type]
        _own_class = kind

        def fit(self, X: Any, y: Rows, groups: Rows | None = None) -> Any:
            self.__class__ = kind
            return fit(self, X, y, known if groups is None else groups)

        def get_metadata_routing(self) -> Any:
            request = MetadataRequest(owner=kind.__name__)
            request.fit.add_request(param="groups", alias=True)
            return request

    copy = clone(estimator)
    copy.__class__ = Candidate
    return copy


def _routes_groups(model: Any) -> bool:
    try:
        return bool(get_routing_for_object(model).consumes("fit", ["groups"]))
    except NotImplementedError:  # some part, AdaBoost for one, refuses all routing
        return False
