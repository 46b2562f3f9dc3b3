"""What a paper's module supplies."""

import sys
from abc import ABC, abstractmethod
from copy import copy
from dataclasses import asdict, fields, replace
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Generic, Self, TypeVar

import pandas as pd

from coughbook.chapter.parameters import Parameters
from coughbook.chapter.stored import Illustrations
from coughbook.chapter.what_ifs import EFFORT, Effort, Reading
from coughbook.claims import Claims, read_claims
from coughbook.datasets import Recordings
from coughbook.errors import CoughbookError, unknown
from coughbook.evaluation import KFold, Protocol, Route, protocols_for, usual_routes
from coughbook.features import Extractor, extract_with
from coughbook.privacy import shown_parameters
from coughbook.settings import Settings, split_list

P = TypeVar("P", bound=Parameters)
S = TypeVar("S", bound=Settings)

QUICK_RECORDINGS = 2000
"""The most recordings that the quick profile uses."""


class Paper(ABC, Generic[P]):
    """A published system under one choice of parameters.

    Its claims file lies beside its module, under the same name with the suffix ``.yml``.
    """

    name: ClassVar[str]
    corpora: ClassVar[tuple[str, ...]]
    """The corpora that count as the paper's own."""
    headline_model: str
    """What the ``model`` column says of the proposed pipeline."""
    parameter_type: ClassVar[type[Parameters]]
    extra_metrics: ClassVar[tuple[str, ...]] = ()
    """What the paper reports beyond the usual metrics."""
    shuffles: ClassVar[tuple[int, int]] = (5, 10)
    """Permutations for ``shuffled``, in the quick and in the full profile."""
    cohort: ClassVar[str] = ""
    """The options that ``synthetic`` gets when none are given."""
    caps: ClassVar[tuple[str, ...]] = ()
    """The parameters that limit the size of the `sample`."""

    def __init__(self, parameters: P) -> None:
        self.parameters = parameters
        self.illustration = Illustrations()
        """``illustration(name, compute)`` keeps what a page fits outside any experiment."""

    @cached_property
    def claims(self) -> Claims:
        """The numbers that the paper prints. A `Run` narrows them to its sample's corpus."""
        return self.claims_for(None)

    def claims_for(self, corpus: str | None) -> Claims:
        """The numbers that stand beside ours on this corpus."""
        if not (path := next(filter(None, map(_claims_file, type(self).__mro__)), None)):
            raise CoughbookError(
                f"{type(self).__name__} has no claims file beside its module. To score a model "
                "that has no paper, use coughbook.assess."
            )
        return read_claims(path, corpus)

    def original(self) -> "Paper[Any]":
        """The paper itself, if this is a subclass of one and has no claims file of its own."""
        kind: Any = next(filter(_claims_file, type(self).__mro__), type(self))
        return self if kind is type(self) else kind(self.part(kind.parameter_type))

    @property
    def given(self) -> P:
        """The parameters, with the profile's numbers put in."""
        return self.parameters.resolved()

    def size_in_paper(self, sample: Recordings) -> int:
        """How many recordings the paper has, where we have ``sample``."""
        return self.claims.facts["sample"]["recordings"]

    def departure(self) -> str:
        """Why these parameters make the headline something other than the paper's, if they do."""
        return ""

    def limits(self, sample: Recordings, X: pd.DataFrame) -> str:
        """Sentences on how little of the paper a verdict on this sample covers, if that is so."""
        return ""

    def changed(self, **changes: Any) -> Self:
        """The same paper with other parameters."""
        other = copy(self)
        other.parameters = replace(self.parameters, **changes)
        return other

    def record(self) -> dict[str, Any]:
        """What run.json says was run."""
        return {"chapter": self.name, "parameters": shown_parameters(asdict(self.parameters))}

    def part(self, kind: type[S]) -> S:
        """Only the parameters that ``kind`` has, so that no other enters a cache key."""
        return kind(**{spec.name: getattr(self.parameters, spec.name) for spec in fields(kind)})

    def usable(self, recordings: Recordings) -> Recordings:
        """Every recording of the kind that the method is for."""
        return recordings.coughs()

    @abstractmethod
    def sample(self, recordings: Recordings) -> Recordings:
        """The recordings that the paper's sampling would use."""

    def uncapped(self) -> Self:
        """The same paper with all that is `usable` as its sample, for any use but a replication."""
        other = copy(self)
        other.sample = other.usable  # type: ignore[method-assign]
        return other

    @abstractmethod
    def extractor(self) -> Extractor:
        """The paper's preparation and features."""

    @abstractmethod
    def headline(self) -> Any:
        """The proposed pipeline, unfitted."""

    @abstractmethod
    def published(self) -> Protocol:
        """The paper's split and order of steps."""

    @staticmethod
    def notes(fitted: Any) -> dict[str, Any]:
        """What to keep of any fitted model. Experiments that keep the same share their fits."""
        return {}

    def extract(self, recordings: Recordings) -> pd.DataFrame:
        """``X``: the features, with a row per recording."""
        return extract_with(self.extractor(), recordings, n_jobs=self.parameters.n_jobs)

    def protocols(self) -> dict[str, Protocol]:
        """The six protocols, with the profile's repeats."""
        if self.parameters.quick:
            return protocols_for(self.published(), strict_repeats=1, shuffles=self.shuffles[0])
        return protocols_for(self.published(), shuffles=self.shuffles[1])

    def what_if(self, **changes: Any) -> list[Protocol]:
        """``published`` with some fields changed, on the real labels and on shuffled ones."""
        return [replace(self.protocols()[name], **changes) for name in ("published", "shuffled")]

    def table_protocols(self) -> tuple[Protocol, Protocol]:
        """``published`` and ``strict`` for the tables: one split each in the quick profile."""
        published, strict = self.published(), self.protocols()["strict"]
        if self.parameters.quick:
            return replace(published, repeats=1), replace(strict, split=KFold(5, first_only=True))
        return published, strict

    def effort(self) -> Effort:
        """The sizes of the experiments ``routes``, ``readings`` and ``learning-curve``."""
        given = self.parameters
        own = self.claims.facts.get("effort", {}).get(given.profile, {})
        effort = replace(EFFORT[given.profile], **own)
        if not (asked := given.route_sources):
            return effort
        most = effort.recordings and max(effort.recordings, asked)
        return replace(effort, sources=asked, recordings=most)

    def own_routes(self) -> list[Route]:
        """Routes that only this pipeline can take."""
        return []

    def routes(self, size: int = 0) -> list[Route]:
        """The routes that the parameters ask for. ``resampled`` draws at least ``size`` rows."""
        given, test = self.parameters, getattr(self.published().split, "test", 0.2)
        known = usual_routes(size=size, test=test, splits=self.effort().splits, seed=given.seed)
        known |= {route.name: route for route in self.own_routes()}
        asked = split_list(given.route_names)
        for name in asked:
            if name not in ("all", *known):
                raise unknown("route", name, ["all", *known])
        return [route for name, route in known.items() if {"all", name} & set(asked)]

    def readings(self) -> list[Reading]:
        """The claims file's other readings that can move the headline, less any taken already."""
        listed = [Reading(**each) for each in self.claims.facts.get("other_readings", ())]
        return [
            each for each in listed if replace(self.parameters, **each.change) != self.parameters
        ]

    def other_protocols(self) -> list[Reading]:
        """Those of the `readings` that change ``published`` itself."""
        ours = self.published()
        return [each for each in self.readings() if self.changed(**each.change).published() != ours]


def _claims_file(kind: type) -> Path | None:
    """That beside the module of a class, if there is one. A notebook's class has no module file."""
    if not (file := getattr(sys.modules.get(kind.__module__), "__file__", None)):
        return None
    return path if (path := Path(file).with_suffix(".yml")).is_file() else None
