"""Names that an earlier release had. They keep working, and the API reference leaves them out.

`MODULES` and `NAMES` say where each has gone. `old_names.report` has the functions that the views
in `coughbook.report` replaced.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MODULES = {
    "consistency": ["claims"],
    **{
        f"consistency.{name}": [f"claims.{name}"]
        for name in ("folds", "matrices", "readings", "scores", "second_opinion", "tables")
    },
    "course.witness": ["course.memorising_search"],
    "datasets.voices": ["datasets.synthetic_sounds"],
    "evaluation.claims": ["claims"],
    "own": ["papers.user_model"],
    "own_features": ["features.user_function"],
    "papers.printed": ["claims"],
    "report.across": ["report.pages.same_data", "report.pages.transfer"],
    "report.components": ["report"],
    "report.data": ["report.recordings.datasets"],
    "report.figures": ["report"],
    "report.findings": ["report.pages.front", "old_names.report"],
    "report.gathered": ["report"],
    "report.leaks": ["report.pages.waterfalls"],
    "report.networks": ["report"],
    "report.parameters": ["report.pages.parameters"],
    "report.printed": ["report.pages.printed"],
    "report.ranking": ["report"],
    "report.reference": ["report.pages.status", "old_names.report"],
    "report.rows": ["report"],
    "report.sections": ["report"],
    "report.signals": ["report"],
    "report.sounds": ["report"],
    "report.swarms": ["report"],
    "report.sweeps": ["report"],
    "report.variants": ["report"],
    "search.chases": ["search.metaheuristics"],
}
"""For each module that is gone, the modules that now hold its names."""

NAMES = {
    "course.witness.WitnessSearch": "course.memorising_search.MemorisingSearch",
    "evaluation.Claims": "claims.Claims",
    "evaluation.matching_matrices": "claims.matching_matrices",
    "evaluation.read_claims": "claims.read_claims",
    **{
        f"report.{name}": f"old_names.report.{name}"
        for name in (
            *("beside_figure", "beside_table", "candidates_figure", "comparison_figure"),
            *("comparison_table", "reference_section", "roc_panels", "rows_figure", "rows_table"),
            *("sweep_figure", "what_if_figure", "what_if_table"),
        )
    },
}
"""Single names that were changed, or that left a module which is still there."""

_TOP = "coughbook."


def lookup(module: str) -> Callable[[str], Any]:
    """The ``__getattr__`` that gives a module its old names."""
    own = f"{module}.".removeprefix(_TOP)

    def find(name: str) -> Any:
        if own + name in MODULES:
            return import_module(_TOP + own + name)
        home, _, new = NAMES.get(own + name, f".{name}").rpartition(".")
        for each in [home] if home else MODULES.get(own[:-1], ()):
            if not name.startswith("__") and hasattr(found := import_module(_TOP + each), new):
                return getattr(found, new)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find


class _OldModules(MetaPathFinder, Loader):
    """Lets ``import`` find `MODULES`."""

    def find_spec(self, name: str, *more: Any, **named: Any) -> ModuleSpec | None:
        is_old = name.startswith(_TOP) and name.removeprefix(_TOP) in MODULES
        return ModuleSpec(name, self, is_package=True) if is_old else None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = lookup(module.__name__)


sys.meta_path.append(_OldModules())
