"""The rule behind "yes": its statistic, its error rates, and what it allows for."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import coughbook
from coughbook.evaluation.independence import p_beyond
from tests.benchmarks import answers, studies
from tests.helpers import cohort, predictions, value


def answer_of(sample, X):
    given = {"protocols": "strict", "experiments": "headline", "n_jobs": 1}
    run = coughbook.assess(features=X, recordings=sample, **given)
    return run.finish().record, value(run.scores(), "strict")


def test_with_only_sites_known_the_statistic_is_that_of_residuals_within_sites():
    rng, site = np.random.default_rng(0), np.arange(90) // 3
    labels, scores = rng.integers(2, size=90), rng.normal(size=90)
    left = pd.DataFrame({"label": labels, "rank": stats.rankdata(scores)})
    products = (left - left.groupby(site).transform("mean")).prod(axis=1)
    z = products.sum() / np.sqrt((products**2).sum() / (1 - 1 / 3))
    given = pd.DataFrame({"site": site.astype(str)}), scores[:, None], labels, np.arange(90)
    assert p_beyond(*given, cross_validated=False) == pytest.approx(stats.norm.sf(z))
    assert p_beyond(*given, cross_validated=True) == pytest.approx(stats.norm.sf(z / 2**0.5))


def test_more_copies_of_each_recording_are_no_more_evidence():
    rng, labels = np.random.default_rng(0), np.arange(80) % 2
    scores = rng.normal(size=(80, 1)) + 0.3 * labels[:, None]
    known = pd.DataFrame({"sex": rng.choice(["f", "m"], 80)})
    once, often = (
        p_beyond(known.iloc[rows], scores[rows], labels[rows], rows, cross_validated=False)
        for rows in (np.arange(80), np.repeat(np.arange(80), 9))
    )
    assert once == pytest.approx(often)


@pytest.mark.parametrize("site", [np.arange(40) % 2, np.arange(40)])
def test_nothing_can_be_shown_where_the_site_gives_the_label(site):
    labels, known = np.arange(40) % 2, pd.DataFrame({"site": site.astype(str)})
    assert p_beyond(known, labels[:, None], labels, np.arange(40), cross_validated=False) == 1


def test_false_yeses_are_rare_and_a_real_signal_is_found():
    """A slice of `make bench ONLY=answers`."""
    few, more = range(12), range(40)
    wrong = [answers.yeses((case, 400, answers.by_ridge, few)) for case in studies.NOTHING_MORE]
    assert np.mean(wrong) <= 0.05 * len(few)
    assert max(wrong) <= 3
    found = [answers.yeses((case, 200, answers.by_ridge, more)) for case in studies.SIGNAL]
    assert np.mean(found) >= 0.8 * len(more)


def test_features_that_know_only_one_of_many_sites_are_not_shown_to_add():
    sample, X, _ = studies.study(studies.small_sites, 400, np.random.default_rng(0))
    record, area = answer_of(sample, X)
    assert (record["answer"], area > 0.7) == ("not shown", True)


def test_naming_a_covariate_does_not_remove_the_age():
    sample, X, _ = studies.study(studies.age, 400, np.random.default_rng(0))
    table = sample.table.assign(smoker=np.where(sample.table["group"] % 3, "no", "yes"))
    record, area = answer_of(replace(sample, table=table, covariates=("smoker",)), X)
    assert (record["answer"], area > 0.7) == ("not shown", True)
    assert {"age", "site", "smoker"} <= set(record["answer_test"]["known"])


def test_a_signal_is_found_although_the_age_scores_higher():
    sample, X, _ = studies.study(studies.real_beside_age, 400, np.random.default_rng(0))
    record, area = answer_of(sample, X)
    age = stats.mannwhitneyu(*(sample.table["age"][sample.labels == k] for k in (1, 0))).statistic
    assert (record["answer"], area < age / np.bincount(sample.labels).prod()) == ("yes", True)


@pytest.mark.parametrize(
    ("case", "outcome", "left_out"),
    [(studies.age, "not shown", {"age": 100}), (studies.real, "yes", {})],
)
def test_people_are_left_out_only_for_lacking_what_the_score_may_hear(case, outcome, left_out):
    sample, X, _ = studies.study(case, 400, np.random.default_rng(0))
    table = sample.table.assign(age=sample.table["age"].mask(np.arange(400) % 4 == 0))
    record, _ = answer_of(replace(sample, table=table), X)
    assert (record["answer"], record["answer_test"]["left_out"]) == (outcome, left_out)


def test_an_age_that_few_have_given_is_no_yes():
    rng, labels = np.random.default_rng(0), np.arange(80) % 2
    age = np.r_[rng.normal(50, 12, 8), rng.normal(40 + 20 * labels[8:], 9)]
    sample = cohort(80, 1, age=np.where(np.arange(80) < 8, age, np.nan))
    record, area = answer_of(sample, rng.normal(age, 0.5)[:, None])
    assert (record["answer"], area > 0.8) == ("not shown", True)
    assert record["answer_test"]["left_out"] == {"age": 72}


def test_the_kind_of_sound_is_known_too():
    rng = np.random.default_rng(0)
    is_heavy = rng.random(200) < np.where(np.arange(200) % 2, 0.8, 0.2)
    sample = cohort(200, 1, sound=np.where(is_heavy, "cough-heavy", "cough-shallow"))
    record, area = answer_of(sample, rng.normal(size=(200, 2)) + 5 * is_heavy[:, None])
    assert (record["answer"], area > 0.7) == ("not shown", True)


@pytest.mark.parametrize(("own", "outcome"), [(1.2, "not shown"), (3, "yes")])
def test_a_background_that_predicts_the_label_must_be_beaten(own, outcome):
    sample, rng = cohort(300, 1), np.random.default_rng(0)
    labels, ids = sample.labels, sample.table.index
    heard, quiet = (
        predictions(labels, labels, "given", recording=ids, score=rng.normal(d * labels))
        for d in (own, 1.2)
    )
    found = answers.answer_for(heard, quiet, sample, answers.known_of(sample))
    assert found.p_value < 0.001  # two noisy measures of one room each add to the other
    assert found.outcome == outcome
