"""Every chapter's detector, from one generated cohort to another."""

import json
import subprocess
import sys
import zipfile
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from sklearn.ensemble import RandomForestClassifier
from sklearn.metrics import roc_auc_score

import coughbook
from coughbook import CoughbookError, detector, papers
from coughbook.chapter import Run
from coughbook.datasets.segments import single_coughs
from coughbook.detector import training
from coughbook.evaluation.fitting import fit_whole
from tests.helpers import cohort, value, write_manifest, write_rooms

pytestmark = pytest.mark.slow

COHORT = {"dataset_options": "people=20,recordings=1,signal=1,confound=0", "n_jobs": 1}
SMALL = {
    "albadr2022": {"hidden_sizes": "50,100"},
    "awais2023": {"population": 2, "iterations": 1, "epoch_share": 0.5},
    "erdogan2021": {"sample_rate": 8000},
    "hussain2024": {"segment": True, "epochs": 2},
    "tessema2025": {"trials": 1, "learners": 10, "gate_reduction_db": 6},
}


@pytest.fixture(scope="module")
def others():
    options = {"people": 16, "recordings": 1, "signal": 1, "confound": 0, "seed": 1}
    return coughbook.load("synthetic", n_jobs=1, **options)


@pytest.fixture(scope="module")
def trained(others, tmp_path_factory):
    """By chapter: the detector, its file, its answers, and the estimator that it came from."""
    folder, found, fitted = tmp_path_factory.mktemp("models"), {}, []

    def keep(*arguments, **options):
        fitted.append(fit_whole(*arguments, **options))
        return fitted[-1]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(training, "fit_whole", keep)
        for chapter in papers.CHAPTERS:
            small, path = SMALL.get(chapter, {}), folder / chapter
            model = detector.train(chapter, "synthetic", out=path, **COHORT, **small)
            found[chapter] = model, path, model.predict(others.table["path"]), fitted[-1]
    return found


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_it_finds_the_planted_signal_in_another_cohort(chapter, trained, others):
    answers = trained[chapter][2]
    assert roc_auc_score(others.labels, answers["score"]) >= 0.85
    assert np.mean(answers["predicted"] == others.labels) >= 0.7


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_it_answers_as_the_chapters_own_preparation_and_pipeline(chapter, trained, others):
    model, _, answers, fitted = trained[chapter]
    small, few = SMALL.get(chapter, {}), others.subset(range(6))
    rows = single_coughs(few, n_jobs=1) if small.get("segment") else few
    X = coughbook.extract(rows, chapter, n_jobs=1, **small)
    scores = fitted.predict_proba(X)[:, 1] if model.threshold else fitted.decision_function(X)
    expected = rows.table.assign(score=scores).groupby("subject")["score"].mean()
    assert answers["score"][:6].tolist() == pytest.approx(expected.tolist(), abs=1e-5)
    assert (len(rows) > len(few)) == (chapter == "hussain2024")


def test_a_new_process_gives_the_same_scores_without_tensorflow(trained, others):
    code = (
        "import json, sys; from coughbook import detector; models, files = json.load(sys.stdin)\n"
        "scores = [detector.load(path).predict(files)['score'].tolist() for path in models]\n"
        "print(json.dumps([scores, 'tensorflow' in sys.modules]))"
    )
    asked = [[str(path) for _, path, *_ in trained.values()], list(others.table["path"][:4])]
    printed = subprocess.check_output(
        [sys.executable, "-c", code], input=json.dumps(asked).encode()
    )
    before = [answers["score"][:4].tolist() for _, _, answers, _ in trained.values()]
    assert json.loads(printed) == [before, False]


def test_it_records_the_chapters_strict_scores_settings_and_data(trained):
    given = COHORT | SMALL["albadr2022"] | {"experiments": "headline", "protocols": "strict"}
    run = Run(papers.get("albadr2022", dataset="synthetic", **given))
    run.headline()
    model, columns = detector.load(trained["albadr2022"][1]), ["metric", "value", "low", "high"]
    assert model.scores.query("protocol == 'strict'")[columns].equals(
        run.results["headline"].scores[columns]
    )
    assert model.about["data"]["digest"] == run.recordings.digest()
    assert model.about["parameters"]["hidden_sizes"] == "50,100"
    assert "trained on synthetic data" in model.notice()


def test_single_coughs_are_scored_by_recording(trained):
    scores = trained["hussain2024"][0].scores
    assert set(scores.query("protocol == 'strict'")["n"]) == {20}
    assert value(scores, "strict") >= 0.85


def test_the_file_names_no_recording_person_or_folder_and_repeats_itself(tmp_path):
    people = [f"somebody{n}" for n in range(12)]
    manifest = write_manifest(tmp_path / "private" / "study", [0, 1] * 6, subject=people)
    given = {"data_dir": tmp_path / "private", "hidden_sizes": "5", "iterations": 1, "n_jobs": 1}
    model = detector.train("albadr2022", manifest, out=tmp_path / "a", **given)
    with zipfile.ZipFile(tmp_path / "a") as archive:
        content = b"".join(map(archive.read, archive.namelist())).decode("latin-1")
    assert not [text for text in ("somebody", ".wav", "private", tmp_path.name) if text in content]
    assert "recordings of study." in model.notice()
    assert "synthetic" not in model.notice()
    detector.train("albadr2022", "study", out=tmp_path / "b", **given)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


@pytest.mark.parametrize(
    ("method", "other", "message"),
    [
        ("headline", lambda _: RandomForestClassifier(), "cannot hold a RandomForestClassifier"),
        (
            "sample",
            lambda _, recordings: single_coughs(recordings, n_jobs=1),
            "changes the audio",
        ),
        (
            "extractor",
            lambda self: replace(
                self.part(papers.tessema2025.Features), entropy_bins=self.parameters.per_class
            ),
            "each setting of its extractor",
        ),
    ],
)
def test_a_paper_that_cannot_be_saved_stops_before_the_work(method, other, message, monkeypatch):
    monkeypatch.setattr(type(papers.get("tessema2025")), method, other)
    monkeypatch.setattr(Run, "X", property(lambda _: pytest.fail("features were extracted")))
    with pytest.raises(CoughbookError, match=message):
        detector.train("tessema2025", "synthetic", per_class=9, **COHORT)


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_no_paper_caps_or_balances_what_is_not_a_replication(chapter):
    labels = (np.arange(6000) % 4 == 0).astype(int)
    sounds = np.where(np.arange(6000) < 100, "breathing-deep", "cough-heavy")
    recordings = cohort(6000, 1, label=labels, sound=sounds, corpus="coughvid")
    paper = papers.get(chapter)
    assert len(paper.uncapped().sample(recordings)) == 5900 > len(paper.sample(recordings))
    assert all(hasattr(paper.parameters, name) for name in paper.caps)


def stored_labels(model):
    return model.steps[-1]["labels"].tolist()


def test_it_trains_on_every_recording_and_finds_the_smaller_label(tmp_path):
    manifest = write_rooms(tmp_path, cough=True, people=160)
    table = pd.read_csv(manifest)
    table[(table["label"] == 0) | (table.index < 30)].to_csv(manifest, index=False)
    given = {"trials": 1, "learners": 5, "neighbours": 40, "denoise": False, "n_jobs": 1}
    model = detector.train("tessema2025", manifest, **given)
    assert "15 positive and 80 negative" in model.notice()
    assert f"above {model.threshold:.3g} is positive" in model.notice()
    unseen = table[(table["label"] == 1) & (table.index >= 30)]
    assert model.predict([tmp_path / name for name in unseen["path"]])["predicted"].mean() > 0.8
    assert value(model.scores, "strict", "balanced_accuracy") > 0.8
    assert stored_labels(model) != [0, 1] * 15 + [0] * 65
    assert sorted(stored_labels(model)) == [0] * 80 + [1] * 15
    capped = detector.train("tessema2025", manifest, per_class=12, **given | {"neighbours": 3})
    assert "12 positive and 12 negative" in capped.notice()
    assert capped.threshold == 0.5
