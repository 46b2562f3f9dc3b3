"""The scores that printed gains imply, against arithmetic done by hand."""

from dataclasses import replace
from functools import cache, partial

import pytest

from coughbook.claims import Score, read_claims
from coughbook.claims.gains import Gain, Gains, check_gains, read_gains, unchecked_gains
from coughbook.report.pages.printed import gains_tables
from tests.helpers import ROOT

claims_for = cache(partial(read_claims, ROOT / "lib/coughbook/papers/awais2023.yml"))


def awais(source):
    (found,) = (each for each in check_gains(claims_for) if each.source == source)
    return found


def given_by_table(found):
    """How many of the gains the table's own score gives."""
    least, most = found.proposed.bounds
    ends = (gain.bounds(found.formula) for gain in found.gains)
    return sum(low <= most and least <= high for low, high in ends)


def invented(proposed, *pairs):
    gains = tuple(Gain("", gain, Score("accuracy", rival)) for rival, gain in pairs)
    score = Score("accuracy", proposed)
    return Gains(source="", about="", corpus="", formula="points", proposed=score, gains=gains)


@pytest.mark.parametrize(
    ("formula", "text", "implied"),
    [
        ("of proposed", "25", 0.8),
        ("of rival", "25", 0.75),
        ("points", "25", 0.85),
        ("multiple", "2", 0.2),
    ],
)
def test_each_formula(formula, text, implied):
    assert Gain("", text, Score("accuracy", "60")).implied(formula) == pytest.approx(implied)


def test_a_gain_may_be_rounded_or_cut_off():
    gain = Gain("", "2.5", Score("accuracy", "90.00"))
    assert gain.bounds("points") == pytest.approx((0.89995 + 0.0245, 0.90005 + 0.026))
    assert gain.bounds("multiple") == pytest.approx((0.89995 / 3.6, 0.90005 / 3.45))


def test_gains_can_agree_with_each_other_and_not_with_the_table():
    same = invented("95.00", ("90.00", "2.0"), ("80.00", "12.0"))
    differ = invented("92.00", ("90.00", "2.0"), ("80.00", "12.3"))
    assert (same.agree(), given_by_table(same)) == (True, 0)
    assert (differ.agree(), given_by_table(differ)) == (False, 1)


@pytest.mark.parametrize(
    ("source", "first", "agree", "from_table"),
    [
        ("Section 6.7", 9.02983 / 2.43, True, 0),
        ("Section 6.8", 91.67899 / 0.9524, False, 0),
        ("Section 6.9", 87.95181 / 0.9126, True, 0),
        ("Section 7", 88.25301 / 0.913, True, 0),
        ("Section 6.12", 86.1018 * 1.105, True, 3),
    ],
)
def test_the_papers_gains(source, first, agree, from_table):
    gains = awais(source)
    assert 100 * gains.implied()[0] == pytest.approx(first)
    assert (gains.agree(), given_by_table(gains)) == (agree, from_table)


def test_the_sensitivities_miss_each_other_by_two_hundredths_of_a_point():
    by_hand = 93.36169 / (1 - 0.03045), 91.67899 / (1 - 0.0477)
    assert [100 * end for end in awais("Section 6.8").common()] == pytest.approx(by_hand)


def test_our_readings_are_the_ones_that_fit():
    entries = {
        each["source"]: each | each.get("ours", {}) for each in claims_for(None).facts["gains"]
    }
    tried = [
        entries["Section 6.12"] | {"corpus": corpus, "metric": metric, "formula": formula}
        for corpus in ("coughvid", "kaggle-trial")
        for metric in claims_for(corpus).headline().index
        for formula in ("of proposed", "of rival", "points", "multiple")
    ]
    fitting = [
        each for each in tried if given_by_table(read_gains(each, claims_for(each["corpus"]))) == 3
    ]
    assert fitting == [entries["Section 6.12"]]
    second = read_gains(entries["Section 6.7"], claims_for("kaggle-trial"))
    assert second.agree()
    assert second.common() == pytest.approx((0.0372, 0.0372), abs=2e-4)
    for source in ("Section 6.7", "Section 6.8", "Section 6.9", "Section 7"):
        for formula in ("of rival", "points"):
            other = replace(awais(source), formula=formula)
            assert (other.agree(), given_by_table(other)) == (False, 0)


def test_only_the_figures_gains_are_unchecked():
    about = [each["about"] for each in unchecked_gains(claims_for(None))]
    assert about == ["Fig. 8b", "Fig. 11c", "Fig. 12a", "Fig. 15e"]


def test_the_table_has_the_scores_that_the_gains_imply():
    rows = gains_tables(check_gains(claims_for), {}).text.splitlines()
    assert next(row.split()[-3:] for row in rows if "Table 3" in row)[::2] == ["97.95", "no"]
