"""The gains in the prose of Awais et al., beside the scores in their tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

import pandas as pd

from coughbook import papers
from coughbook.claims.gains import Gains, check_gains, unchecked_gains
from coughbook.report.html import Html, folded, listed, say, table
from coughbook.report.wording import words

_DATASETS = {"coughvid": "Dataset 1", "kaggle-trial": "Dataset 2"}
_FORMULAS = {
    "of proposed": "100 × (proposed − rival) / proposed",
    "of rival": "100 × (proposed − rival) / rival",
    "multiple": "(rival − proposed) / proposed",
}


def gains_section() -> Html:
    """The scores that the gains imply for the proposed model, and where they disagree."""
    claims_for = cache(papers.get("awais2023").claims_for)
    claims, sets = claims_for(None), check_gains(claims_for)
    figures = unchecked_gains(claims)
    summary = [
        (
            f"{each.about}, {_DATASETS[each.corpus]}\n{each.proposed.metric.label}",
            _shown(each, float(each.proposed.text) / each.proposed.metric.scale),
            _span(each),
            "yes" if each.agree() else "no",
        )
        for each in sets
    ]
    return (
        say(*_findings(sets))
        + table(
            pd.DataFrame(summary, columns=["score", "table", "implied", "gains agree"]),
            "The proposed model's score in each table, and the range that the gains over its "
            "rivals imply. All but the MCC are in percent. Gains agree if one score gives them "
            "all, with each last digit rounded or cut off.",
        )
        + say(
            f"The other {sum(len(each['printed']) for each in figures)} gains, for "
            f"{listed(each['about'] for each in figures)}, cannot be checked: the scores behind "
            "them are only in figures that our copy lacks. None of this shows how the gains were "
            "computed."
        )
        + folded("Every gain, and what it implies", _every_gain(sets, claims.words))
    )


def _findings(sets: Sequence[Gains]) -> list[str]:
    """The sentences fit the formulas of the claims file, and a test holds them to the numbers."""
    main, (errors,), (other,) = (
        [each for each in sets if each.formula == formula]
        for formula in ("of proposed", "multiple", "of rival")
    )
    implied = (
        f"{_mean(each):.1%} {each.proposed.metric.label} on {_DATASETS[each.corpus]}"
        for each in main
    )
    in_tables = dict.fromkeys(f"{float(each.proposed.text):.1f}%" for each in main)
    otherwise = [replace(each, formula=name) for each in main for name in ("of rival", "points")]
    first = main[-1].gains[0]
    return [
        "As we read them, these gains imply lower scores for "
        f"the proposed model: {listed(implied)}, where the tables have {listed(in_tables)}. The "
        f"tables' scores give {sum(each.from_table() for each in main)} of these "
        f"{sum(len(each.gains) for each in main)} gains.",
        "The paper does not define a gain, and we read it as a share of the proposed model's "
        f"score. For example, a rival's {main[-1].proposed.metric.label} of "
        f"{float(first.score.text):.2f}% and a gain of {first.text}% imply "
        f"{float(first.score.text):.2f} / (1 − {float(first.text) / 100:g}) = "
        f"{first.implied(main[-1].formula):.1%}. Read so, the gains agree with one another in "
        f"{sum(each.agree() for each in main)} of the {len(main)} sets. "
        + "".join(_disagreement(each) for each in main if not each.agree())
        + "Read as shares of the rival's score, or as percentage points, they agree in "
        f"{sum(each.agree() for each in otherwise) or 'none'}.",
        "Two more sets need other formulas, which we chose because they fit. Those for "
        f"{errors.about} name no dataset, and agree as {_FORMULAS[errors.formula]}, with no factor "
        f"of 100. On {_DATASETS[errors.corpus]} they then imply a false positive rate (FPR) of "
        f"{_mean(errors):.1%}, where the table has {float(errors.proposed.text):.1f}%. "
        f"Those for {other.about} name neither "
        f"dataset nor score. As shares of the rival's {other.proposed.metric.label} on "
        f"{_DATASETS[other.corpus]}, {other.from_table()} of {len(other.gains)} follow from that "
        "table as printed.",
    ]


def _disagreement(gains: Gains) -> str:
    low, high = gains.common()
    return f"Those for {gains.about} miss a common score by {100 * (low - high):.2f} points. "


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


def _mean(gains: Gains) -> float:
    return sum(gains.implied()) / len(gains.gains)


def _span(gains: Gains) -> str:
    ends = (_shown(gains, end(gains.implied())) for end in (min, max))
    return "–".join(dict.fromkeys(ends))


def _shown(gains: Gains, value: float) -> str:
    """A fraction on the scale that the paper prints it in."""
    return f"{100 * value:.2f}" if gains.proposed.metric.scale == 100 else f"{value:.3f}"
