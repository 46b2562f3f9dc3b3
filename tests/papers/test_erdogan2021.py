from types import SimpleNamespace

import numpy as np
import pytest

from coughbook import CoughbookError, papers, report
from coughbook.chapter import Run
from coughbook.features.weights import MOBILENET_FILE
from coughbook.models import FineTuned
from coughbook.papers.erdogan2021 import DeepSets
from tests.helpers import cohort, tone, value, write_manifest


def paper(**parameters):
    return papers.get("erdogan2021", **parameters)


NOISE = np.random.default_rng(0).standard_normal(4000)


@pytest.mark.parametrize(
    "signal",
    [
        NOISE,
        np.linspace(-1, 1, 4000),
        np.pad([0.5], 2000),
        np.pad(NOISE[:300], 1500),
        np.sign(tone(100, 0.5, 8000)),
        np.full(4000, 0.3),
    ],
    ids=["noise", "ramp", "click", "digital silence", "square", "flat"],
)
@pytest.mark.parametrize("parameters", [{"sample_rate": 8000}, {"denoise": True}], ids=str)
def test_any_signal_gives_45_and_54_finite_features(signal, parameters):
    found = paper(**parameters).extractor()(signal, 8000)
    assert [sum(name.startswith(part) for name in found) for part in ("imf", ("d", "a"))] == [
        45,
        54,
    ]
    assert np.isfinite(list(found.values())).all()


def test_the_loudest_stretch_is_kept_and_the_gain_does_not_matter():
    features = paper().extractor()
    long = np.concatenate([0.01 * np.tile(NOISE, 9), tone(500, 1.6, 8000), np.zeros(999)])
    prepared = features.prepare(long, 8000)
    assert prepared.size == 76_800
    assert np.abs(np.fft.rfft(prepared)).argmax() / 1.6 == 500
    assert features(NOISE / 4, 8000) == pytest.approx(features(NOISE, 8000))


def test_the_sample_is_capped_and_not_balanced():
    assert np.bincount(paper().sample(cohort(1300, 1)).labels).tolist() == [592, 595]
    assert np.bincount(paper(positives=6).sample(cohort(20, 1)).labels).tolist() == [10, 6]


def test_the_values_of_c():
    full = paper(profile="full").box_constraints()
    assert full == pytest.approx([0.01 + step / 10 for step in range(500)])
    assert paper(search_c=False).box_constraints() == [1]
    for count in (1, 4, 50, 499):
        some = paper(c_values=count).box_constraints()
        assert len(set(some) & set(full)) == count


@pytest.mark.parametrize("percent", ["0", "10,101", "half", "12.5"])
def test_a_bad_number_of_features_is_refused(percent):
    with pytest.raises(CoughbookError, match="percent_kept holds whole numbers"):
        paper(percent_kept=percent)


def test_the_claims_are_whole():
    counts = paper().claims.scores["experiment"].value_counts().to_dict()
    assert counts == {"table4": 9 * 10, "table5": 6 * 10, "headline": 5}


def test_damaged_weights_leave_their_rows_out(tmp_path):
    (tmp_path / "weights").mkdir()
    (tmp_path / "weights" / MOBILENET_FILE).write_text("no weights")
    given = {"networks": "mobilenet-v2", "data_dir": tmp_path, "n_jobs": 1}
    run = Run(paper(dataset=write_manifest(tmp_path, [0, 1] * 6), **given))
    deep = run.paper.deep_sets(run.sample)
    assert not deep.features
    assert "cannot be read as MobileNetV2's weights" in deep.missing["mobilenet-v2"]
    assert "leaves out ResNet50" in deep.missing["resnet50"]
    rows = report.choose(run, "table5", selection="relieff")
    assert not report.paper_table(rows, ["features", "model"], "")


def test_fine_tuning_never_sees_a_test_row_under_strict(tmp_path, monkeypatch):
    trained = []

    def train(self):
        trained.append(len(self.labels_))
        return lambda pictures, training: SimpleNamespace(numpy=lambda: pictures[:, 0, :8, 0])

    monkeypatch.setattr(FineTuned, "_train", train)
    given = {"n_jobs": 1, "fine_tune": True}
    run = Run(paper(dataset=write_manifest(tmp_path, [0, 1] * 5), **given))
    deep = DeepSets({"mobilenet-v2": None}, {"mobilenet-v2": None}, {})
    *_, case = run.paper.table5(deep, run.sample)
    run.experiment("table5", **case | {"models": {"svm": case["models"]["linear-svm"]}})
    assert trained == [10, 8, 8, 8, 8, 8]  # once for published, and once for each strict fold


@pytest.mark.slow
def test_sixteen_people_with_random_labels_are_recognised_by_segment_only():
    options = "people=16,recordings=6,signal=0,confound=0"
    run = Run(paper(dataset="synthetic", dataset_options=options, sample_rate=16_000, n_jobs=1))
    model = {"svm": run.paper.headline()}
    inside = {"by_subject": True, "fit_before_split": (), "choose_on_test": False}
    for variant, changes in (("a", {}), ("b", inside)):
        run.experiment("people", model, run.paper.what_if(**changes), variant=variant)
    scores = run.results["people"].scores
    a, b = (value(scores[scores["variant"] == v], "shuffled", "accuracy") for v in "ab")
    assert a > 0.8
    assert b < 0.65
