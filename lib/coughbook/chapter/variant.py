"""Telling a notebook's features and pipeline from the paper's, and scoring them if they differ."""

import ast
import inspect
import re
import textwrap
from dataclasses import replace
from itertools import takewhile
from types import FunctionType
from typing import Any

from sklearn.base import clone, is_regressor
from sklearn.pipeline import Pipeline

from coughbook.chapter.paper import Paper
from coughbook.errors import CoughbookError
from coughbook.evaluation import Protocol
from coughbook.evaluation.fitting import is_search
from coughbook.loaded_code import code_digest

VARIANT = "variant"
"""The ``experiment`` and the ``model`` of an edited pipeline."""


def same_pipeline(one: Any, other: Any) -> bool:
    """Whether two estimators have the same code and the same settings, however deep."""
    first, second = (code_digest(clone(each), users=True) for each in (one, other))
    return first == second != ""


def same_features(features: Any, paper: Paper[Any], method: str = "__call__") -> bool:
    """Whether a notebook's function is the paper's extractor, statement for statement.

    There ``given`` stands for ``self``, and a function for the method of the same name. The
    extractor then does the work, since its results are cached.
    """
    extractor = paper.extractor()
    if not isinstance(features, FunctionType):
        return bool(features == extractor)
    ours = getattr(type(extractor), method, None)
    try:
        (arguments, body), (own_arguments, own_body) = _read(features), _read(ours)
    except (OSError, TypeError, SyntaxError, AttributeError):  # no source, or not a plain function
        return False
    scope, text = features.__globals__, ast.unparse(own_body).replace("self.", "given.")
    names = [node for node in ast.walk(body) if isinstance(node, ast.Name)]
    local = {*arguments, *(node.id for node in names if isinstance(node.ctx, ast.Store))}
    for name in {node.id for node in names} - local:
        if f"given.{name}(" in text and same_features(scope.get(name), paper, name):
            text = text.replace(f"given.{name}(", f"{name}(")
        elif name == "given":
            if scope.get(name) != paper.given:
                return False
        elif scope.get(name) is not vars(inspect.getmodule(ours)).get(name):
            return False
    return (arguments, ast.unparse(body)) == (own_arguments[1:], text) and not features.__closure__


def _read(function: Any) -> tuple[list[str], ast.Module]:
    """A function's arguments, and its statements without the docstring and annotations."""
    node: Any = ast.parse(textwrap.dedent(inspect.getsource(function.__code__))).body[0]
    statements = [
        ast.Assign([each.target], each.value, lineno=0)
        if isinstance(each, ast.AnnAssign) and each.value
        else each
        for each in node.body[bool(ast.get_docstring(node)) :]
    ]
    return [each.arg for each in node.args.args], ast.Module(statements, [])


def as_far_as_possible(protocol: Protocol, estimator: Any) -> Protocol:
    """The protocol, less any leak that needs a step which this estimator lacks."""
    steps = estimator.steps if isinstance(estimator, Pipeline) else [("", estimator)]
    leading = takewhile(protocol.fit_before_split.__contains__, (name for name, _ in steps[:-1]))
    chooses = protocol.choose_on_test and is_search(steps[-1][1])
    return replace(protocol, fit_before_split=tuple(leading), choose_on_test=chooses)


def described(estimator: Any) -> str:
    """An estimator in one line, for run.json."""
    return re.sub(r" at 0x\w+", "", " ".join(repr(estimator).split()))


def check_classifier(estimator: Any) -> None:
    """Stop unless this is one scikit-learn classifier."""
    if isinstance(estimator, type):
        name = estimator.__name__
        raise CoughbookError(f"Give an estimator, {name}(), and not the class {name}.")
    if isinstance(estimator, dict):
        raise CoughbookError("Give one estimator. To compare several, use evaluate.")
    needs = ("get_params", "fit", "predict")
    if lacks := [method for method in needs if not hasattr(estimator, method)]:
        raise CoughbookError(
            f"The estimator must be a scikit-learn classifier, but this "
            f"{type(estimator).__name__} has no {lacks[0]} method."
        )
    if hasattr(estimator, "__sklearn_tags__") and is_regressor(estimator):
        raise CoughbookError(f"This {type(estimator).__name__} is a regressor, not a classifier.")
