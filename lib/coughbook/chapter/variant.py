"""Telling a notebook's features and pipeline from the paper's, and scoring them if they differ."""

import ast
import inspect
import re
import textwrap
from dataclasses import replace
from itertools import takewhile
from types import FunctionType
from typing import Any

import pandas as pd
from sklearn.base import clone, is_regressor
from sklearn.pipeline import Pipeline

from coughbook.chapter.paper import Paper
from coughbook.errors import CoughbookError
from coughbook.evaluation import Protocol, paired_differences
from coughbook.evaluation.fitting import is_search
from coughbook.features.user_function import apply_function, function_name
from coughbook.loaded_code import code_digest

VARIANT = "variant"
"""The ``experiment`` and the ``model`` of an edited pipeline."""


def score_variant(run: Any, own: Paper[Any], features: Any, pipeline: Any) -> dict[str, str]:
    """Add to a `Run` the scores of what differs from the paper, and say what that is.

    ``own`` is the run's paper, or a subclass of it. The ``features`` and the ``pipeline`` of a
    notebook come before those of a subclass.
    """
    paper, X, edits = run.paper, None, {}
    run.results.pop(VARIANT, None)
    ours = model = paper.headline()
    for each in (own.headline() if own is not paper else None, pipeline):
        if each is not None:
            check_classifier(each)
            if not same_pipeline(each, ours):
                model, edits["estimator"] = each, described(each)
    if features is not None and not same_features(features, paper):
        X = apply_function(features, run.sample, n_jobs=run.parameters.n_jobs)
        edits["features"] = function_name(features)
    elif own is not paper and not (found := own.extract(run.sample)).equals(run.X):
        X, edits["features"] = found, type(own).__name__
    if not edits:
        return edits
    both = [run.protocols[name] for name in ("published", "strict")]
    protocols = [each for each in both if run.parameters.selects(each.name)] or both
    suited = [_as_far_as_possible(each, model) for each in protocols]
    run.experiment(VARIANT, {paper.headline_model: ours}, protocols)
    run.experiment(VARIANT, {VARIANT: model}, suited, X=X, inspect=Paper.notes)
    result = run.results[VARIANT]
    sides = dict(iter(result.predictions.groupby("model")))
    gaps = paired_differences(sides[VARIANT], sides[paper.headline_model])
    scores = pd.concat([result.scores, gaps.assign(variant="against=our-reading")])
    run.results[VARIANT] = replace(result, scores=scores)
    run.remarks[VARIANT] = [
        "Our reading of the paper's test lets a step or a search see the test recordings. Your "
        "pipeline lacks it, so its test is stricter there."
    ] * (suited != protocols)
    return edits


def on_variant(run: Any) -> str:
    """The scores of a `Run`'s variant, if it has one, to open the sentence of its verdict."""
    if VARIANT not in run.results:
        return ""
    values = run.results[VARIANT].scores.set_index(["protocol", "metric"])
    own, ours = (
        values.loc[values["model"] == model, "value"].to_dict()
        for model in (VARIANT, run.paper.headline_model)
    )
    said = [
        f"Under {name}, your variant has an accuracy of {own[name, 'accuracy']:.1%} and an AUC of "
        f"{own[name, 'auc']:.2f} (our reading: {ours[name, 'accuracy']:.1%} and "
        f"{ours[name, 'auc']:.2f})."
        for name in values.index.unique("protocol")
    ]
    rest = "Your variant gets no verdict, so all that follows is about our reading."
    return " ".join([*said, *run.remarks[VARIANT], rest])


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


def _as_far_as_possible(protocol: Protocol, estimator: Any) -> Protocol:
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
