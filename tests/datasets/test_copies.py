"""Near copies are found and kept on one side, and sounds that are merely alike are not."""

import cProfile
import re
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import coughbook
from coughbook import audio
from coughbook.datasets import duplicates, single_coughs
from coughbook.datasets.duplicates.landmarks import candidates
from coughbook.datasets.synthetic.sounds import RATE, Voice, utter
from coughbook.features import extract_with
from coughbook.features.cepstrum import CepstrumSummary
from coughbook.studies.transfer import separate
from tests.alterations import ALTERATIONS, ESCAPING, augmented, coded, saved
from tests.helpers import cohort, tone, value


def cough(person, take=0):
    voice = Voice.draw(np.random.default_rng(person), female=person % 2, illness=0.5)
    return utter(voice, "cough-heavy", np.random.default_rng([person, take, 1]))


def copy_of(signal, rate=RATE, seed=0):
    return augmented(signal, rate, np.random.default_rng(seed))


def manifest(folder, signals, labels, rate=RATE):
    """A dataset whose recordings are 0.wav, 1.wav and so on."""
    folder.mkdir(exist_ok=True)
    names = [f"{number}.wav" for number in saved(folder, [(y, rate) for y in signals]).index]
    pd.DataFrame({"path": names, "label": labels}).to_csv(folder / "manifest.csv", index=False)
    return folder


def named(pairs):
    return list(zip(pairs["recording"], pairs["other"], strict=True))


def linked(folder, sounds):
    return named(duplicates.find(saved(folder, sounds), n_jobs=1))


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """3 is a near copy of 0 under the other label, and 4 is one of 1."""
    signals = [cough(0), cough(1), cough(2), copy_of(cough(0)), copy_of(cough(1))]
    return manifest(tmp_path_factory.mktemp("copies") / "study", signals, [0, 1, 0, 1, 1])


@pytest.mark.parametrize("name", [name for name in ALTERATIONS if name not in ESCAPING])
def test_an_altered_copy_is_found_and_another_cough_of_that_person_is_not(tmp_path, name):
    sides = ALTERATIONS[name](cough(0), RATE, np.random.default_rng(0))
    assert linked(tmp_path, [(cough(0, take=1), RATE), *sides]) == [(1, 2)]


def test_cuts_of_a_long_recording_are_linked_where_they_overlap(tmp_path):
    whole = np.concatenate([cough(0, take) for take in range(20)])
    cuts = [whole[start * RATE : (start + 3) * RATE] for start in (0, 1, 25)]
    assert linked(tmp_path, [(y, RATE) for y in cuts]) == [(0, 1)]
    assert linked(tmp_path, [(whole, RATE), (cuts[2], RATE)]) == [(0, 1)]


def test_different_people_through_one_codec_are_not_copies(tmp_path):
    sounds = [coded(cough(person), RATE, "ogg", "libopus", 8000, 8000) for person in range(8)]
    assert linked(tmp_path, sounds) == []


@pytest.mark.parametrize("opening", [tone(1000, 2), cough(9)], ids=["beep", "prompt"])
def test_a_shared_opening_does_not_make_copies(tmp_path, opening):
    assert linked(tmp_path, [(np.append(opening, cough(each)), RATE) for each in range(3)]) == []


def test_sounds_with_nothing_to_compare_are_not_copies(tmp_path):
    click, ramp = np.eye(1, RATE, 900)[0], np.linspace(-0.5, 0.5, RATE // 5)
    signals = [tone(), tone(seconds=0.2), tone(6000), click, np.roll(click, 640), ramp]
    assert linked(tmp_path, [(y, RATE) for y in signals]) == []


def test_the_synthetic_cohort_which_is_not_searched_holds_no_copies():
    recordings = coughbook.load("synthetic", people=4, recordings=2, sounds="all", n_jobs=1)
    assert duplicates.find(recordings.table, n_jobs=1).empty


def test_copies_share_a_group_and_are_reported_without_names(study):
    found = coughbook.load(study)
    assert found.table["group"].tolist() == [0, 1, 2, 0, 1]
    assert named(found.near_copies) == [("0.wav", "3.wav"), ("1.wav", "4.wav")]
    assert found.near_copies["same_label"].tolist() == [False, True]
    assert found.near_copies["similarity"].between(0.5, 1).all()
    assert (found.summary()["near_copies"], found.summary()["excluded"]) == (2, {})
    (note,) = found.notes
    assert re.findall(r"\d+", note) == ["2", "1"]  # pairs, and those whose labels differ
    assert "wav" not in note


def test_the_search_can_be_turned_off(study):
    found = coughbook.load(study, near_copies="false")
    assert found.table["group"].tolist() == [0, 1, 2, 3, 4]
    assert found.near_copies.dtypes.equals(cohort().near_copies.dtypes)
    assert found.summary()["near_copies"] == 0
    assert "not sought" in found.notes[-1]
    assert len(coughbook.load("synthetic", people=2, recordings=1, near_copies=False)) == 2
    with pytest.raises(coughbook.CoughbookError, match="near_copies must be true or false"):
        coughbook.load(study, near_copies="maybe")


def test_copies_within_one_subject_leave_the_digest_as_it_is(study, tmp_path):
    rows = {"path": [study / f"{n}.wav" for n in range(5)], "label": 1, "subject": list("cbacb")}
    pd.DataFrame(rows).to_csv(path := tmp_path / "people.csv", index=False)
    sought, unsought = coughbook.load(path), coughbook.load(path, near_copies=False)
    assert len(sought.near_copies) == 2
    assert sought.digest() == unsought.digest()


def test_identical_audio_is_no_pair_but_each_twin_pairs_with_a_near_copy(tmp_path):
    found = coughbook.load(manifest(tmp_path, [cough(0), cough(0), copy_of(cough(0))], 1))
    assert named(found.near_copies) == [("0.wav", "2.wav"), ("1.wav", "2.wav")]


def test_a_family_of_many_copies_is_one_group(tmp_path):
    signals = [copy_of(cough(0), seed=seed) for seed in range(16)]
    assert coughbook.load(manifest(tmp_path, signals, 1)).people(1) == 1


def test_a_subset_keeps_the_pairs_that_it_holds(study):
    assert named(coughbook.load(study).subset([0, 1, 4]).near_copies) == [("1.wav", "4.wav")]


def test_a_union_has_pairs_across_its_parts_and_a_part_only_its_own(study, tmp_path):
    both = f"{study},{manifest(tmp_path / 'more', [copy_of(cough(2)), cough(5)], [0, 1])}"
    found = coughbook.load(both)
    assert found.table["group"].tolist() == [0, 1, 2, 0, 1, 2, 3]
    assert ("study/2.wav", "more/0.wav") in named(found.near_copies)
    assert [len(part.near_copies) for part in found.parts().values()] == [2, 0]
    assert coughbook.load(both, near_copies=False).table["group"].nunique() == 7


def test_single_coughs_pair_with_their_own_copies(tmp_path):
    whole = np.concatenate([cough(0, take)[: RATE * 6 // 10] for take in range(2)])
    recordings = coughbook.load(manifest(tmp_path, [cough(1), whole, np.pad(whole, 99) / 2], 1))
    found = single_coughs(recordings, n_jobs=1)
    assert named(found.near_copies) == [("1.wav#1", "2.wav#1"), ("1.wav#2", "2.wav#2")]
    assert found.people(1) == 2


def test_a_second_load_decodes_nothing(study):
    first = coughbook.load(study)
    with cProfile.Profile() as profile:
        again = coughbook.load(study, n_jobs=1)
        backwards = duplicates.find(first.table[::-1], n_jobs=1)
    assert audio.decode_with_repairs.__code__ not in {each.code for each in profile.getstats()}
    pd.testing.assert_frame_equal(again.near_copies, first.near_copies)
    assert named(backwards) == [("4.wav", "1.wav"), ("3.wav", "0.wav")]


def test_a_sound_is_compared_with_few_of_its_chance_partners():
    count, rng = 60, np.random.default_rng(0)
    shared = {pair: 4 * n + np.arange(4) for n, pair in enumerate(combinations(range(count), 2))}
    numbers = [np.concatenate([shared[p] for p in shared if own in p]) for own in range(count)]
    found = candidates([np.array([each, 0 * each + rng.integers(99)]) for each in numbers])
    assert len(found) <= count
    assert {*found["first"], *found["second"]} == set(range(count))


def test_transfer_drops_near_copies_across_datasets_and_not_those_within(tmp_path):
    ours = [*map(cough, range(8)), copy_of(cough(1))]
    theirs = [copy_of(cough(0)), *map(cough, range(10, 17)), copy_of(cough(10))]
    train, test = (
        coughbook.load(manifest(tmp_path / name, signals, [0, 1] * 4 + [1]))
        for name, signals in (("ours", ours), ("theirs", theirs))
    )
    kept_train, kept_test = separate(train, test, n_jobs=1).sides
    assert len(kept_train) == len(train)
    assert test.table.index.difference(kept_test.table.index).tolist() == ["0.wav"]


def test_sixty_real_coughs_saved_four_times_score_near_chance(real_data, tmp_path):
    paths = coughbook.load("coswara-cough-heavy", data_dir=real_data).table["path"][::4][:60]
    coughs = [audio.loudest(audio.resample(*audio.decode(path), RATE), 3 * RATE) for path in paths]
    rng = np.random.default_rng(0)
    labels = np.repeat(rng.permutation(60) % 2, 4)
    manifest(tmp_path, [augmented(y, RATE, rng) for y in coughs for _ in range(4)], labels)
    sought, unsought = (coughbook.load(tmp_path, near_copies=on, n_jobs=1) for on in (True, False))
    origins = pd.crosstab(sought.table["group"].to_numpy(), np.repeat(range(60), 4))
    assert ((origins > 0).sum(axis=1) == 1).all()  # no group holds two coughs
    assert (origins.max() == 4).sum() >= 57
    X = extract_with(CepstrumSummary(rate=8000), sought, n_jobs=1)
    model = make_pipeline(StandardScaler(), KNeighborsClassifier(1))
    kept_together, leaked = (
        value(coughbook.evaluate(model, X, each, n_jobs=1).scores, "strict", "accuracy")
        for each in (sought, unsought)
    )
    assert 0.35 <= kept_together <= 0.65
    assert leaked >= 0.85
