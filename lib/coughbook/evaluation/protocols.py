"""Protocols are data: a split, and which safeguards are on."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

from coughbook.errors import CoughbookError
from coughbook.evaluation.splits import Across, Given, Holdout, KFold, Split


@dataclass(frozen=True)
class Protocol:
    """How `evaluate` splits, fits and scores.

    Attributes:
        name: what the ``protocol`` column says.
        split: the division into training and test rows.
        repeats: how often the split is drawn afresh.
        inner_folds: folds of every ``cv`` inside the estimator; None keeps its own number.
        fit_before_split: leading steps of a pipeline that are fitted on all rows. A leak.
        choose_on_test: the final search picks its settings by their test score. A leak.
        by_subject: a subject, and copies of a recording, never lie on both sides of a drawn split.
        match: score within strata.
        shuffle: permute the labels among subjects in each repeat.
        metadata: replace the estimator and its features with a forest that hears no sound.
        background: replace them with MFCC regression on each recording's quietest fifth.
    """

    name: str
    split: Split
    _: KW_ONLY
    repeats: int = 1
    inner_folds: int | None = None
    fit_before_split: tuple[str, ...] = ()
    choose_on_test: bool = False
    by_subject: bool = False
    match: bool = False
    shuffle: bool = False
    metadata: bool = False
    background: bool = False

    def __post_init__(self) -> None:
        if self.repeats < 1:
            raise CoughbookError(f"repeats must be at least 1, not {self.repeats}.")
        if self.metadata and self.background:
            raise CoughbookError("A protocol is either metadata or background, not both.")
        object.__setattr__(self, "fit_before_split", tuple(self.fit_before_split))

    def fitting(self) -> "Protocol":
        """The part that decides the predictions. Protocols that share it share their fits."""
        return replace(self, name="", match=False)


def protocols_for(
    published: Protocol, *, strict_repeats: int = 3, shuffles: int = 10
) -> dict[str, Protocol]:
    """The six protocols that go with a paper's own."""
    strict = Protocol("strict", KFold(5), repeats=strict_repeats, by_subject=True)
    return {
        "published": published,
        "strict": strict,
        "matched": replace(strict, name="matched", match=True),
        "shuffled": replace(published, name="shuffled", shuffle=True, repeats=shuffles),
        "metadata": replace(strict, name="metadata", metadata=True),
        "background": replace(strict, name="background", background=True),
    }


PROTOCOLS = protocols_for(Protocol("published", Holdout(0.3), repeats=10))
"""What the six names mean for an estimator of your own."""

GIVEN = Protocol("given", Given(), by_subject=True)
"""For a dataset that has a split of its own. Inner splits still keep subjects together."""

NAMED = PROTOCOLS | {GIVEN.name: GIVEN}

TRANSFER = "transfer"
"""The protocol of a test on another dataset."""

EXTERNAL = Protocol("external", Across(0), by_subject=True)
"""For the scores of a model that was trained elsewhere."""

_BY_NAME = NAMED | {EXTERNAL.name: EXTERNAL, TRANSFER: replace(EXTERNAL, name=TRANSFER)}
_RULES = ("by_subject", "match", "shuffle", "metadata", "background")
_FIXED, _PLAIN = "fixed", "plain"


def scoring_of(protocol: Protocol) -> str:
    """The ``scoring`` of its predictions: how to score them, unless its name says so."""

    def rules(each: Protocol) -> str:
        names = [name for name in _RULES if getattr(each, name)]
        if isinstance(each.split, Across):
            names.append(_FIXED)
        return ";".join(names) or _PLAIN

    return "" if rules(protocol) == rules(scored_as(protocol.name, "")) else rules(protocol)


def scored_as(name: str, scoring: str) -> Protocol:
    """A protocol that is scored as predictions with this ``protocol`` and ``scoring`` are."""
    if not scoring:
        return _BY_NAME.get(name, Protocol(name, Holdout()))
    rules = scoring.split(";")
    flags: dict[str, Any] = {rule: rule in rules for rule in _RULES}
    return Protocol(name, Across(0) if _FIXED in rules else Holdout(), **flags)


def waterfall(protocols: dict[str, Protocol] = PROTOCOLS) -> list[Protocol]:
    """From ``published`` to ``matched``, turning on one safeguard at a time."""
    fit_inside = replace(protocols["published"], name="fit-inside", fit_before_split=())
    choose_inside = replace(fit_inside, name="choose-inside", choose_on_test=False)
    return [
        protocols["published"],
        fit_inside,
        choose_inside,
        protocols["strict"],
        protocols["matched"],
    ]
