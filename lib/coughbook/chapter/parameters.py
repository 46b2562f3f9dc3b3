"""The parameters of every chapter, and reading them from a notebook."""

import ast
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import Field, dataclass, field, fields, replace
from typing import Any, Self, TypeVar, cast

from coughbook.errors import CoughbookError, unknown
from coughbook.evaluation.confounders import MATCHABLE
from coughbook.evaluation.protocols import NAMED
from coughbook.settings import Settings, parse_options, setting, split_list

T = TypeVar("T", int, float)

_PAPERMILLS = "# Parameters\n"  # how the cell that papermill injects begins


def experiments_setting(*own: str) -> str:
    """The ``experiments`` field of a chapter that adds ``own`` to those that all have."""
    choices = ("all", "headline", "waterfall", "routes", "readings", "learning-curve", *own)
    return setting("all", "Experiments to run.", choices=choices, many=True)


def profile_setting(about: str, *, quick: T, full: T, high: float) -> T:
    """A number that follows the profile while it is 0. `Parameters.resolved` puts it in."""
    rules = cast(Any, setting(type(full)(0), about, low=0, high=high)).metadata
    return field(default=type(full)(0), metadata={**rules, "quick": quick, "full": full})


@dataclass(frozen=True, kw_only=True)
class Parameters(Settings):
    """A chapter subclasses this and adds its own."""

    dataset: str = setting("auto", "A dataset's name, a manifest's path, or a list of them.")
    dataset_options: str = setting("", "The dataset's own options, as name=value,name=value.")
    data_dir: str = setting("", "The data root; empty for COUGHBOOK_DATA or the user's folder.")
    profile: str = setting("quick", "full is the paper's settings.", choices=("quick", "full"))
    experiments: str = experiments_setting()
    protocols: str = setting("all", "Protocols to run.", choices=("all", *NAMED), many=True)
    match_on: str = setting(
        "", f"Some of {', '.join(MATCHABLE)} and covariates; empty for the first three.", many=True
    )
    route_names: str = setting("all", "Routes that the experiment routes takes.", many=True)
    route_sources: int = setting(
        0, "Most recordings of each label that a route alters; 0 for the chapter's number.", low=0
    )
    seed: int = setting(0, "Seed of the sample, the splits and the models.", low=0)
    n_jobs: int = setting(-1, "Processes; -1 for all cores.", low=-1, high=1024)
    out_dir: str = setting("", "Where the result files go; empty writes none.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.n_jobs == 0:
            raise CoughbookError("n_jobs must not be 0. Use 1 for one process, -1 for all cores.")
        if parse_options(self.dataset_options) and self.dataset == "auto":
            raise CoughbookError("dataset_options belong to one dataset: name it in dataset.")
        runs_waterfall = any(self.selects(name) for name in ("published", "strict", "matched"))
        if self.experiments == "waterfall" and not runs_waterfall:
            raise CoughbookError("The waterfall needs the protocol published, strict or matched.")

    @property
    def quick(self) -> bool:
        """Whether this is the quick profile."""
        return self.profile == "quick"

    def resolved(self) -> Self:
        """With the profile's number in place of each 0 that stands for it."""
        specs = (spec for spec in fields(self) if self.profile in spec.metadata)
        found = {s.name: getattr(self, s.name) or s.metadata[self.profile] for s in specs}
        return replace(self, **found)

    def wants(self, experiment: str) -> bool:
        """Whether ``experiments`` includes this one. One that it could not name always runs."""
        is_asked = bool({"all", experiment} & set(split_list(self.experiments)))
        return is_asked or not self.knows(experiment)

    def knows(self, experiment: str) -> bool:
        """Whether it is one of the chapter's experiments."""
        return experiment in self.__dataclass_fields__["experiments"].metadata["choices"]

    def selects(self, protocol: str) -> bool:
        """Whether ``protocols`` includes this one. One that it could not name always runs."""
        return protocol not in NAMED or bool({"all", protocol} & set(split_list(self.protocols)))

    def own_fields(self) -> list[Field[Any]]:
        """The fields that this chapter adds."""
        common = {spec.name for spec in fields(Parameters)}
        return [spec for spec in fields(self) if spec.name not in common]

    @classmethod
    def from_notebook(cls, namespace: Mapping[str, Any]) -> Self:
        """Read a notebook's variables. A name that papermill injected must be a parameter."""
        names = [spec.name for spec in fields(cls)] + _injected(namespace.get("In", ()))
        return cls.parse({name: namespace[name] for name in names if name in namespace})

    @classmethod
    def with_extras(
        cls, namespace: Mapping[str, Any], overrides: Mapping[str, Any]
    ) -> tuple[Self, dict[str, Any]]:
        """`from_notebook` for a user's notebook, which may have parameters of its own.

        Those are the other numbers, texts and lists set in the cell that sets ours.
        """
        names, history = [spec.name for spec in fields(cls)], namespace.get("In", ())
        cells = [cell for cell in history if set(_assigned(cell)) & set(names)]
        # With no other such cell, one that begins as papermill's does is the user's own.
        cells = [cell for cell in cells if not cell.startswith(_PAPERMILLS)] or cells
        own = [name for cell in cells for name in _assigned(cell)]
        own = [name for name in own if name not in names and name in namespace]
        for name in _injected(history):
            if name not in names + own:
                raise unknown("parameter", name, dict.fromkeys(names + own))
        found = {name: namespace[name] for name in names if name in namespace}
        extras = {name: namespace[name] for name in own if _is_plain(namespace[name])}
        return cls.parse({**found, **overrides}), extras


def _is_plain(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return all(map(_is_plain, value))
    return isinstance(value, str | int | float | None)


def _assigned(source: str) -> list[str]:
    """The names that a cell sets, outside any loop or function."""
    with suppress(SyntaxError):  # IPython records a cell that it could not run, too
        return [
            target.id
            for line in ast.parse(source).body
            if isinstance(line, ast.Assign | ast.AnnAssign)
            for target in (line.targets if isinstance(line, ast.Assign) else [line.target])
            if isinstance(target, ast.Name)
        ]
    return []


def _injected(history: list[str]) -> list[str]:
    """The names set by papermill's cell, found in IPython's record of executed cells."""
    cells = [source for source in history if source.startswith(_PAPERMILLS)]
    return [
        node.id
        for source in cells[-1:]
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Name)
        and isinstance(node.ctx, ast.Store)
        and not node.id.startswith("PAPERMILL_")
    ]
