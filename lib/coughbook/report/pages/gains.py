"""The gains in the prose of Awais et al., beside the scores in their tables."""

from collections.abc import Mapping, Sequence

import pandas as pd

from coughbook.claims.gains import Gains
from coughbook.report.html import Html, folded, table
from coughbook.report.wording import words

_DATASETS = {"coughvid": "Dataset 1", "kaggle-trial": "Dataset 2"}
_FORMULAS = {
    "of proposed": "100 × (proposed − rival) / proposed",
    "of rival": "100 × (proposed − rival) / rival",
    "multiple": "(rival − proposed) / proposed",
}


def gains_tables(sets: Sequence[Gains], own: Mapping[str, str]) -> Html:
    """The scores that the gains imply for the proposed model, and every gain behind them."""
    summary = [
        (
            f"{each.about}, {_DATASETS[each.corpus]}\n{each.proposed.metric.label}",
            _shown(each, float(each.proposed.text) / each.proposed.metric.scale),
            _span(each),
            "yes" if each.agree() else "no",
        )
        for each in sets
    ]
    return table(
        pd.DataFrame(summary, columns=["score", "table", "implied", "gains agree"]),
        "The proposed model's score in each table, and the range that the gains over its rivals "
        "imply. All but the MCC are in percent. Gains agree if one score gives them all, with "
        "each last digit rounded or cut off.",
    ) + folded("Every gain, and what it implies", _every_gain(sets, own))


def _every_gain(sets: Sequence[Gains], own: Mapping[str, str]) -> Html:
    page = Html()
    for each in sets:
        rows = [
            (words(gain.rival, own), gain.score.text, f"{gain.text}%", _shown(each, implied))
            for gain, implied in zip(each.gains, each.implied(), strict=True)
        ]
        page += table(
            pd.DataFrame(rows, columns=["rival", "its score", "gain", "implied"]),
            f"{each.source}, beside the {each.proposed.metric.label} in {each.about}, "
            f"{_DATASETS[each.corpus]}. A gain is read as {_FORMULAS[each.formula]}.",
        )
    return page


def _span(gains: Gains) -> str:
    ends = (_shown(gains, end(gains.implied())) for end in (min, max))
    return "–".join(dict.fromkeys(ends))


def _shown(gains: Gains, value: float) -> str:
    """A fraction on the scale that the paper prints it in."""
    return f"{100 * value:.2f}" if gains.proposed.metric.scale == 100 else f"{value:.3f}"
