"""Reading a claims file: the numbers that a paper prints, each with its source."""

from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

if TYPE_CHECKING:
    import pandas as pd

_KEYS = ["experiment", "model", "variant", "metric"]
_LOADER = yaml.CSafeLoader if yaml.__with_libyaml__ else yaml.SafeLoader


@dataclass(frozen=True, eq=False)
class Claims:
    """The contents of a claims file.

    ``scores`` has a row per printed score: ``experiment, model, variant, metric``, the
    percentage as ``printed``, the fractions ``claimed`` and ``claimed_high``, and its
    ``source`` in the paper. ``facts`` holds the file's other entries, each with a source.
    ``words`` says what pages call a model, an experiment or a part of a variant. A key such as
    ``hidden=`` serves every value, which takes the place of ``{}``.
    """

    citation: str
    scores: "pd.DataFrame"
    facts: dict[str, Any]
    words: dict[str, str] = field(default_factory=dict)

    def attach(self, scores: "pd.DataFrame") -> "pd.DataFrame":
        """``scores`` with each claim beside its row of the ``published`` protocol."""
        columns = ["claimed", "claimed_high"]
        claims = self.scores[[*_KEYS, *columns]].assign(protocol="published")
        return scores.drop(columns=columns).merge(
            claims, on=[*_KEYS, "protocol"], how="left", validate="many_to_one"
        )

    def headline(self) -> "pd.DataFrame":
        """The claims for the proposed pipeline, indexed by metric."""
        return self.scores[self.scores["experiment"] == "headline"].set_index("metric")


def read_claims(path: Path, corpus: str | None = None) -> Claims:
    """Read a claims file. Percentages are quoted there, so that their digits are kept.

    An entry of ``scores`` is one number. An entry of ``tables`` names its ``metrics`` once, and
    each of its ``rows`` has what is ``printed`` for each of them: a percentage, unless the table
    lists the metric as ``plain``. An entry with a ``corpus`` is read only for that one, and those
    of the file's ``default_corpus`` for any that has none.
    """
    import pandas as pd  # slow, and checking scores that a user types in does without it

    content = yaml.load(path.read_bytes(), _LOADER)
    entries = content.pop("scores", []) + [
        table | row | {"metric": metric, "percent": printed}
        for table in content.pop("tables", [])
        for row in table["rows"]
        for metric, printed in zip(table["metrics"], row["printed"].split(), strict=True)
    ]
    if corpus not in {entry.get("corpus") for entry in entries}:
        corpus = content.get("default_corpus")
    rows = [
        {
            **{key: entry.get(key, "") for key in _KEYS},
            "printed": "–".join(filter(None, (entry["percent"], entry.get("percent_high")))),
            "claimed": float(
                Decimal(entry["percent"])
                / (1 if entry["metric"] in entry.get("plain", ()) else 100)
            ),
            "claimed_high": float(Decimal(entry.get("percent_high", "nan")) / 100),
            "source": entry["source"],
        }
        for entry in entries
        if entry.get("corpus", corpus) == corpus
    ]
    return Claims(
        content.pop("citation", ""), pd.DataFrame(rows), content, content.pop("words", {})
    )
