"""Small seeded runs, against the values that were last accepted."""

import json
from dataclasses import replace

import pytest

from coughbook import datasets, papers
from coughbook.datasets.alterations import Augmentation
from coughbook.evaluation import PROTOCOLS, KFold, usual_routes
from coughbook.studies.marks import marks_file, marks_of
from tests.golden import accepted, cases, sounds
from tests.golden.cases import CASES

VALUES = accepted.read()


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    return datasets.load(sounds.write(tmp_path_factory.mktemp("golden")), n_jobs=1)


@pytest.mark.parametrize("name", CASES)
def test_the_numbers_are_the_accepted_ones(name, data):
    found = CASES[name](data)
    assert accepted.agree(name, found, VALUES.get(name, [])), (
        f"{name} has moved to {found}. If that is meant, run `make golden`, which marks the "
        "reference results that rest on it as out of date."
    )


def test_the_marks_stand_for_the_accepted_values_and_some_result_rests_on_each():
    assert list(VALUES) == list(CASES)
    assert json.loads(marks_file().read_bytes()) == accepted.marks(VALUES)
    studies = [*papers.CHAPTERS, "audit", "transfer", "planted-signal"]
    assert {name for each in studies for name in marks_of(each, report=True)} == set(CASES)


def test_a_slight_change_to_an_augmentation_a_feature_or_a_split_is_noticed(data):
    louder = replace(usual_routes()["augmented"], sounds=Augmentation(noise_db=-39))
    strict = replace(PROTOCOLS["strict"], repeats=2, split=KFold(4))
    changed = {
        "reports/route-augmented": cases.route(louder, data),
        "tessema2025/features": cases.features(papers.get("tessema2025", entropy_bins=250), data),
        "all/protocol-strict": cases.protocol(strict, data),
    }
    assert not any(accepted.agree(name, found, VALUES[name]) for name, found in changed.items())


def test_accepting_changes_the_marks_of_what_moved_and_no_others(tmp_path):
    files = tmp_path / "values.json", tmp_path / "marks.json"
    files[0].write_text("{}")
    accepted.accept({"all/a": [1.0, float("nan")], "all/b": [2.0]}, *files)
    before = json.loads(files[1].read_bytes())
    assert accepted.accept({"all/a": [1.0001, float("nan")], "all/b": [2.1]}, *files) == ["all/b"]
    after = json.loads(files[1].read_bytes())
    assert [name for name in before if before[name] != after[name]] == ["all/b"]
