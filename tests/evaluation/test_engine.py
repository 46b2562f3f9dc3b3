import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.neighbors import KNeighborsClassifier

from coughbook import CoughbookError, evaluate
from coughbook.evaluation import PROTOCOLS, Holdout, KFold, Protocol, TrainingFolds, waterfall
from coughbook.evaluation.confounders import metadata_features, strata
from coughbook.evaluation.protocols import protocols_for
from tests.helpers import cohort, value, write_noise

X = np.random.default_rng(0).standard_normal((120, 3))


def test_results_have_the_documented_columns_and_repeats(tmp_path):
    paths = [str(write_noise(tmp_path / f"{number}.wav", number)) for number in range(len(X))]
    result = evaluate(LogisticRegression(), X, cohort(path=paths), list(PROTOCOLS), n_jobs=1)
    assert ",".join(result.scores) == (
        "dataset,experiment,model,variant,protocol,metric,value,low,high,n,claimed,claimed_high"
    )
    assert ",".join(result.predictions) == (
        "dataset,experiment,model,variant,protocol,repeat,fold,recording,subject,stratum,"
        "label,score,predicted,group,unit,scoring"
    )
    by = result.predictions.groupby("protocol")
    assert by["repeat"].nunique().to_dict() == {
        "published": 10, "strict": 3, "matched": 3, "shuffled": 10, "metadata": 3,
        "background": 3,
    }  # fmt: skip
    split = ["repeat", "fold", "recording"]
    shared = {"matched": [*split, "score"], "metadata": split, "background": split}
    for name, columns in shared.items():
        assert (by.get_group(name)[columns].values == by.get_group("strict")[columns].values).all()
    assert (by.get_group("strict").groupby("recording").size() == 3).all()
    assert by.get_group("strict").groupby("recording")["fold"].nunique().max() > 1


def test_the_seed_decides_the_scores_and_n_jobs_does_not(empty_cache):
    def run(**more):
        empty_cache()
        model = RandomForestClassifier(5)
        return evaluate(model, X, cohort(), ["strict", "shuffled"], repeats=2, **more)

    one, two, other = run(n_jobs=1), run(n_jobs=2), run(n_jobs=1, seed=1)
    assert one.scores.equals(two.scores)
    assert one.predictions.equals(two.predictions)
    assert not one.scores.equals(other.scores)


def test_shuffling_moves_blocks_of_one_subject_and_label_afresh():
    labels = np.tile([0, 0, 1, 1], 30)  # every subject has both labels
    recordings = cohort(30, 4, label=labels)
    protocol = Protocol("shuffled", KFold(2), repeats=2, shuffle=True)
    rows = evaluate(LogisticRegression(), X, recordings, protocol, n_jobs=1).predictions
    dealt = rows.pivot(index="recording", columns="repeat", values="label").loc[
        recordings.table.index
    ]
    assert (dealt.to_numpy()[::2] == dealt.to_numpy()[1::2]).all()
    assert dealt.sum().tolist() == [60, 60]
    assert 0.25 < (dealt[0] == dealt[1]).mean() < 0.75
    assert 0.25 < (dealt[0] == labels).mean() < 0.75


@pytest.mark.parametrize(
    ("recordings", "arguments", "message"),
    [
        (cohort(label=1), {}, r"both labels.*120 positive.*and 0 negative"),
        (cohort(8, 15), {}, r"at least 5 subjects.*60 positive recordings \(subjects: 4\)"),
        (cohort(label=[1] + [0] * 119), {"protocol": "published"}, "at least 2 recordings"),
        (cohort(41), {}, "120 rows, but there are 123"),
        (cohort(), {"protocol": "strcit"}, "nearest is 'strict'"),
        (cohort(), {"match_on": "sight"}, "nearest is 'site'"),
        (cohort(), {"match_on": "site"}, "Cannot match on site"),
        (cohort(), {"repeats": 0}, "at least 1"),
    ],
)
def test_mistakes_are_named(recordings, arguments, message):
    with pytest.raises(CoughbookError, match=message):
        evaluate(LogisticRegression(), X, recordings, **arguments)


def test_strata_use_three_age_bands_and_keep_missing_values():
    recordings = cohort(5, 1, age=[29.9, 30, 49.9, 50, np.nan], sex=["male"] * 4 + [None])
    assert strata(recordings).tolist() == [
        "sex=male;age=under 30",
        "sex=male;age=30 to 49",
        "sex=male;age=30 to 49",
        "sex=male;age=50 and over",
        "sex=unknown;age=unknown",
    ]
    assert strata(recordings, "sex").nunique() == 2


@pytest.mark.parametrize(
    "field",
    [
        {"site": ["a", None]},
        {"sex": ["male", "female"]},
        {"age": [20, np.nan]},
        {"date": pd.to_datetime(["2020-04-01", "2021-05-01"])},
        {"sample_rate": [8000, 48_000]},
        {"duration": [1.0, 2.0]},
        {"symptom_fever": [0.0, 1.0]},
    ],
)
def test_the_metadata_forest_finds_the_label_in_each_field(field):
    recordings = cohort(40, 1, **{name: list(pair) * 20 for name, pair in field.items()})
    scores = evaluate(None, X[:40], recordings, "metadata", repeats=1, n_jobs=1).scores
    assert value(scores, "metadata") == 1


def test_the_metadata_forest_gets_no_other_field():
    assert list(metadata_features(cohort(test_result=1))) == ["sample_rate", "duration"]


def test_the_waterfall_turns_on_one_safeguard_at_a_time():
    published = Protocol("published", Holdout(), fit_before_split=("a",), choose_on_test=True)
    steps = waterfall(protocols_for(published))
    on = [[not s.fit_before_split, not s.choose_on_test, s.by_subject, s.match] for s in steps]
    assert on == [[True] * count + [False] * (4 - count) for count in range(5)]


@given(st.integers(0, 2**32 - 1), st.sampled_from([Holdout(), KFold(), TrainingFolds()]))
def test_no_split_cuts_a_group(seed, split):
    rng = np.random.default_rng(seed)
    groups = np.repeat(np.arange(30), rng.integers(1, 6, 30))
    y = (groups % 2) ^ (rng.random(groups.size) < 0.1)
    folds = split.divide(y, groups, seed)
    tested = np.concatenate([test for _, test in folds])
    assert 0 < tested.size == len(set(tested))
    for train, test in folds:
        assert not set(groups[train]) & set(groups[test])


def test_the_papers_split_sizes_and_training_folds_leave_the_test_part_alone():
    y, rows = np.arange(2660) % 2, np.arange(2660)
    [(train, test)] = Holdout(0.3).divide(y, rows, 0)
    assert (train.size, test.size, y[test].sum()) == (1862, 798, 399)
    folds = TrainingFolds(10, 0.3).divide(y, rows, 0)
    assert len(folds) == 10
    assert all(sorted([*a, *b]) == list(train) for a, b in folds)


def test_each_fit_is_timed_and_can_be_inspected():
    def inspect(model):
        return {"seen": model.n_samples_fit_}

    X, protocols = np.arange(120.0)[:, None], ["strict", "matched", "metadata"]
    result = evaluate(
        KNeighborsClassifier(), X, cohort(), protocols, repeats=2, n_jobs=1, inspect=inspect
    )
    assert result.fits.groupby("protocol")["seen"].sum().tolist() == [960, 0, 960]
    seconds = value(result.timed().scores, "strict", "seconds")
    assert seconds == pytest.approx(result.fits.query("protocol == 'strict'")["seconds"].sum() / 2)
    assert seconds > 0
