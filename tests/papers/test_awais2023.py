import numpy as np
import pytest

from coughbook import papers
from coughbook.chapter import Run
from coughbook.papers.awais2023 import GROUPS, RivalInputs
from tests.helpers import cohort, write_manifest

NOISE = np.random.default_rng(0).standard_normal(4000)


def paper(**parameters):
    return papers.get("awais2023", **parameters)


@pytest.mark.parametrize(
    "signal",
    [NOISE[:1600], np.linspace(-1, 1, 4000), np.pad([0.5], 2000), np.pad(NOISE[:300], 1500)],
    ids=["0.2 s", "ramp", "click", "digital silence"],
)
def test_any_signal_gives_finite_features_in_three_groups(signal):
    found, rivals = paper().extractor()(signal, 8000), RivalInputs()(signal, 8000)
    sizes = [sum(name.startswith(group) for name in found) for group in GROUPS]
    assert sizes == [4 * 13, 4 * 13 + 3 * 4, 4 * 6]
    assert (rivals["means"].shape, rivals["frames"].shape[1]) == ((193,), 13)
    assert all(np.isfinite(each).all() for each in (found | rivals).values())


@pytest.mark.parametrize(
    ("corpus", "claim", "size"),
    [("coughvid", 0.979292, 25_000), ("kaggle-trial", 0.9793761, 166), ("other", 0.979292, 25_000)],
)
def test_the_claims_are_those_of_the_corpus_at_hand(tmp_path, corpus, claim, size):
    run = Run(paper(dataset=write_manifest(tmp_path, [0, 1] * 6, corpus=corpus), n_jobs=1))
    assert run.paper.claims.headline().loc["accuracy", "claimed"] == claim
    assert len(run.paper.claims.scores) == 10 * (1 + 5 + 5 + 6 + 4) + 4
    assert run.paper.size_in_paper(run.sample) == size


def test_the_full_profile_has_the_papers_budget_and_a_sample_keeps_its_shares():
    search = paper(profile="full").headline()[-1]
    assert (search.population, search.iterations, search.estimator.epoch_share) == (10, 25, 1)
    uneven = cohort(4000, 1, label=(np.arange(4000) < 400).astype(int))
    assert np.bincount(paper().sample(uneven).labels).tolist() == [1800, 200]
    assert len(paper(profile="full").sample(uneven)) == 4000


def test_the_full_profile_has_twenty_splits():
    full = paper(profile="full")
    assert full.published().repeats == full.effort().reading_repeats == 20
