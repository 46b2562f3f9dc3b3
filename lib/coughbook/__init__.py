"""Replications of published systems for detecting COVID-19 from cough sounds.

Research software, not a medical device. The three steps of every chapter::

    recordings = coughbook.load("synthetic")
    X = coughbook.extract(recordings, "tessema2025")
    result = coughbook.evaluate(estimator, X, recordings, protocol="strict")

Names are imported on first use, so that the command line starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from coughbook.errors import CoughbookError

if TYPE_CHECKING:
    from coughbook.assessment import assess, folds
    from coughbook.datasets import load
    from coughbook.evaluation import evaluate
    from coughbook.papers import extract

__all__ = ["CoughbookError", "assess", "evaluate", "extract", "folds", "load"]

_FUNCTIONS = {
    "load": "datasets",
    "extract": "papers",
    "evaluate": "evaluation",
    "assess": "assessment",
    "folds": "assessment",
}
_PACKAGES = {
    *("audio", "audit", "chapter", "claims", "datasets", "detector", "evaluation"),
    *("features", "models", "papers", "report", "search", "selection"),
}


def __getattr__(name: str) -> Any:
    if name in _FUNCTIONS:
        return getattr(import_module(f"coughbook.{_FUNCTIONS[name]}"), name)
    if name in _PACKAGES:
        return import_module(f"coughbook.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
