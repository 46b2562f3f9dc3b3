"""What the gains in a paper's prose imply for its proposed model, given the rivals' scores.

An entry of a claims file's ``gains`` has its ``source``, the table or figure that it is ``about``,
a ``corpus``, a ``metric``, perhaps a ``setting``, and the gain ``printed`` for each rival, by model
or variant. ``ours`` supplies what the paper leaves open. With an ``experiment`` and a ``formula``
there, the rivals' scores are looked up. Without them the entry cannot be checked.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from coughbook.claims.files import Claims
from coughbook.claims.scores import Score

FORMULAS: dict[str, Callable[[float, float], float]] = {
    "of proposed": lambda rival, gain: rival / (1 - gain / 100),
    "of rival": lambda rival, gain: rival * (1 + gain / 100),
    "points": lambda rival, gain: rival + gain / 100,
    "multiple": lambda rival, gain: rival / (1 + gain),
}
"""The proposed score, from a rival's and the number printed as a gain. Scores are fractions.

The first three take the gain for proposed − rival: in percent of either, or in percentage points.
``multiple`` is for an error rate: (rival − proposed) / proposed, not multiplied by 100.
"""


@dataclass(frozen=True)
class Gain:
    """One printed gain, and the rival's printed score."""

    rival: str
    text: str
    score: Score

    def implied(self, formula: str) -> float:
        """The proposed model's score, as a fraction."""
        return FORMULAS[formula](float(self.score.text) / self.score.metric.scale, float(self.text))

    def bounds(self, formula: str) -> tuple[float, float]:
        """The least and the greatest implied score, if each number was rounded or cut off."""
        gain = Decimal(self.text)
        unit = Decimal(1).scaleb(-len(self.text.partition(".")[2]))
        ends = [
            FORMULAS[formula](score, float(each))
            for score in self.score.bounds
            for each in (gain - unit / 2, gain + unit)
        ]
        return min(ends), max(ends)


@dataclass(frozen=True, kw_only=True)
class Gains:
    """The gains of one sentence, beside the table that they are about."""

    source: str
    about: str
    corpus: str
    formula: str
    proposed: Score
    """What that table prints for the proposed model."""
    gains: tuple[Gain, ...]

    def implied(self) -> list[float]:
        """The proposed model's score by each gain."""
        return [gain.implied(self.formula) for gain in self.gains]

    def common(self) -> tuple[float, float]:
        """The scores that give every gain. There are none if the first end is the greater."""
        lows, highs = zip(*(gain.bounds(self.formula) for gain in self.gains), strict=True)
        return max(lows), min(highs)

    def agree(self) -> bool:
        """Whether some one score gives every gain."""
        low, high = self.common()
        return low <= high


def check_gains(claims_for: Callable[[str | None], Claims]) -> list[Gains]:
    """The sets of gains whose rivals have printed scores, given a paper's claims by corpus."""
    entries = [entry | entry.get("ours", {}) for entry in claims_for(None).facts.get("gains", ())]
    return [
        read_gains(each, claims_for(each["corpus"])) for each in entries if "experiment" in each
    ]


def unchecked_gains(claims: Claims) -> list[dict[str, Any]]:
    """The entries whose rivals have no printed scores."""
    entries = claims.facts.get("gains", ())
    return [entry for entry in entries if "experiment" not in entry | entry.get("ours", {})]


def read_gains(entry: Mapping[str, Any], claims: Claims) -> Gains:
    """One entry, with ``ours`` merged in, beside the scores of its corpus."""
    metric, scores = entry["metric"], claims.scores
    rows = scores[(scores["experiment"] == entry["experiment"]) & (scores["metric"] == metric)]
    printed = {
        row.variant or row.model: Score(metric, row.printed, "cut") for row in rows.itertuples()
    }
    (proposed,) = rows.loc[rows["model"].isin(claims.headline()["model"]), "printed"]
    return Gains(
        source=entry["source"],
        about=entry["about"],
        corpus=entry["corpus"],
        formula=entry["formula"],
        proposed=Score(metric, proposed, "cut"),
        gains=tuple(Gain(rival, text, printed[rival]) for rival, text in entry["printed"].items()),
    )
