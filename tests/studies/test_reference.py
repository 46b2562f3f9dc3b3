"""The committed reference results are whole, private and current, and the command resumes."""

import json
import re
from dataclasses import asdict, replace
from itertools import product

import pandas as pd
import pytest

import coughbook
from coughbook import CoughbookError, papers, studies
from coughbook.building import reference as command
from coughbook.chapter import Run, read_results
from coughbook.chapter.results import FITS, PACKED
from coughbook.evaluation import score
from coughbook.report.pages import front, same_data
from coughbook.report.wording import words
from coughbook.studies import BASELINE, read_reference
from coughbook.studies.marks import changes
from coughbook.studies.reference import reference_folder
from tests.helpers import ROOT, write_manifest

REFERENCE = read_reference()
RUNS = [run for run in REFERENCE.records if run[0] in papers.CHAPTERS]
KEYS = ["dataset", "experiment", "model", "variant", "protocol", "metric"]
AT_HAND = ("coughvid", "coswara-cough-heavy", "covid19-cough")  # among the test recordings


def stored(study, dataset):
    rows = REFERENCE.scores.query("study == @study and dataset == @dataset")
    return rows.drop(columns="study").reset_index(drop=True)


def assert_still_true(fresh, study):
    old = fresh[KEYS].merge(REFERENCE.scores.query("study == @study"), on=KEYS)
    assert len(old) == len(fresh) > 0
    columns = ["value", "low", "high", "n"]
    pd.testing.assert_frame_equal(fresh[columns].reset_index(drop=True), old[columns], atol=1e-6)


def test_only_results_and_reports_of_the_full_profile_on_real_data_are_kept():
    everything = {path for path in reference_folder().rglob("*") if path.is_file()}
    files = [path for path in everything if path.name in ("scores.csv", "run.json")]
    assert len(files) == 2 * len(REFERENCE.records) > 0
    reports = [f"{name}/{REFERENCE.home(name)}/{name}.ipynb" for name in papers.CHAPTERS]
    kept = {path for path in everything if path.name in (PACKED, FITS)}
    others = (*reports, command.FIGURE, "marks.json")
    assert everything - {*files, *kept} == {reference_folder() / at for at in others}
    for file in files:
        assert not re.search(r"""(^|[\s",])(/|~|[A-Z]:\\)\w|\.(wav|mp3|flac)""", file.read_text())
    for record in REFERENCE.records.values():
        assert record["parameters"]["profile"] == "full"
        assert (record["data"]["synthetic"], record["modified"]) == (False, False)
        assert re.fullmatch("[0-9a-f]{40}", record["commit"])


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_the_stored_predictions_give_the_stored_scores_and_intervals(chapter):
    rows = read_results(reference_folder() / chapter / REFERENCE.home(chapter)).predictions
    headline = rows[rows["experiment"] == "headline"]
    protocols = papers.get(chapter, profile="full").protocols()
    assert_still_true(score(headline, protocols=protocols), chapter)


def test_every_study_ran_on_every_dataset_and_every_chapter_in_full_on_its_own_corpus():
    names = (*AT_HAND, "kaggle-trial", "virufy")
    everywhere = set(product(set(command.STUDIES) - {"planted-signal"}, names))
    assert set(REFERENCE.records) == everywhere | {("planted-signal", "coswara-cough-heavy")}
    for chapter, corpora in papers.corpora_used().items():
        assert REFERENCE.records[chapter, REFERENCE.home(chapter)]["data"]["corpus"] in corpora
    for study, name in product(("same-data", "transfer"), names):
        assert {*papers.CHAPTERS, BASELINE} <= set(stored(study, name)["model"])


@pytest.mark.parametrize(("chapter", "dataset"), RUNS)
def test_a_run_has_todays_defaults_and_claims(chapter, dataset):
    record = REFERENCE.records[chapter, dataset]
    given = {name: record["parameters"][name] for name in ("dataset", "profile", "experiments")}
    paper = papers.get(chapter, **given)
    assert record["parameters"].items() <= asdict(paper.parameters).items()
    scores = stored(chapter, dataset)
    pd.testing.assert_frame_equal(paper.claims_for(record["data"]["corpus"]).attach(scores), scores)


def test_the_pages_count_only_paired_intervals_that_exclude_zero():
    gaps = REFERENCE.scores.query(
        "study == 'same-data' and variant == 'against=metadata-forest' and "
        "metric == 'auc_difference' and model in @papers.CHAPTERS"
    )
    above, below = sum(gaps["low"] > 0), sum(gaps["high"] < 0)
    row = f"no sound</td><td>{above}</td><td>{below}</td><td>{25 - above - below}</td>"
    assert row in same_data.outcomes_table(REFERENCE).markup


def test_a_score_has_two_values_only_where_a_folder_is_out_of_date():
    rows = REFERENCE.scores.query(
        "experiment in ('headline', 'same-data', 'audit') and metric == 'auc' and variant == '' "
        "and protocol in ('strict', 'metadata', 'background')"
    )
    records = [REFERENCE.records[run] for run in zip(rows["study"], rows["dataset"], strict=True)]
    is_own = (rows["experiment"] == "headline") & (rows["protocol"] == "strict")
    rows = rows.assign(model=rows["model"].mask(is_own, rows["study"]))
    whole = [r["data"]["sampled"] == r["data"]["usable"] and not changes(r) for r in records]
    values = rows[whole].groupby(["dataset", "model"])["value"]
    assert (values.max() - values.min()).max() < 1e-9


def test_a_run_without_the_background_protocol_gets_a_dash():
    older = REFERENCE.scores.query("study != 'albadr2022' or protocol != 'background'")
    findings = front.findings_text(replace(REFERENCE, scores=older))
    lines = front.as_markdown(REFERENCE, *findings).splitlines()
    assert [line.split()[1] for line in lines if "| – |" in line] == ["Albadr"]


def test_the_readme_has_the_reference_table():
    columns = {
        "paper": "Paper",
        "data": "Our recordings",
        "claimed accuracy": "Claimed accuracy",
        words("published accuracy"): "Our accuracy, the paper's test",
        "strict AUC": "Our AUC under the strict test",
        "metadata AUC": "AUC with no sound at all",
        "verdict": "Verdict",
    }
    caption = (
        "Brackets hold 95% intervals. The AUC is the area under the ROC curve: guessing gives "
        "0.5, and a perfect detector 1. The model with no sound knows only facts such as age, "
        "symptoms and a file's sampling rate."
    )
    frame, _ = front.findings_text(REFERENCE)
    table = front.as_markdown(REFERENCE, frame[list(columns)].rename(columns=columns), caption)
    assert table in (ROOT / "README.md").read_text(encoding="utf-8"), f"It should be:\n{table}"


def test_what_the_readme_says_of_resampling_is_in_the_reference_results():
    rows = REFERENCE.scores.query("variant == 'route=resampled' and metric == 'accuracy'")
    leaky = rows[rows["protocol"].isin(["published", "shuffled"])]
    assert leaky["study"].value_counts().to_dict() == dict.fromkeys(papers.CHAPTERS, 2)
    said = f"all five pipelines to {int(100 * leaky['value'].min())}% or more"
    assert said in (ROOT / "README.md").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("chapter", "dataset"),
    [run for run in RUNS if run[1] in AT_HAND],
)
def test_the_data_the_sample_and_the_folds_are_as_recorded(chapter, dataset, real_data):
    given = {"profile": "full", "experiments": "headline", "n_jobs": 1}
    run = Run(papers.get(chapter, dataset=dataset, data_dir=real_data, **given))
    assert run.recordings.digest() == REFERENCE.records[chapter, dataset]["data"]["digest"]
    assert len(run.sample) == REFERENCE.records[chapter, dataset]["data"]["sampled"]
    if dataset == REFERENCE.home(chapter):
        run.experiment("headline", {}, [run.protocols["metadata"]], X=run.sample.table)
        assert_still_true(run.results["headline"].scores, chapter)


@pytest.mark.slow
@pytest.mark.parametrize("chapter", ["albadr2022", "tessema2025"])
def test_the_cheap_headlines_come_out_as_recorded(chapter, real_data):
    given = {"profile": "full", "experiments": "headline", "protocols": "strict,matched"}
    run = Run(papers.get(chapter, dataset=REFERENCE.home(chapter), data_dir=real_data, **given))
    run.headline()
    assert_still_true(run.results["headline"].scores, chapter)


@pytest.mark.slow
def test_the_baseline_within_and_across_datasets_comes_out_as_recorded(real_data):
    plain = {BASELINE: studies.systems()[BASELINE]}
    source, target = (coughbook.load(name, data_dir=real_data) for name in AT_HAND[:2])
    assert_still_true(studies.same_data(plain, source).scores, "same-data")
    assert_still_true(studies.transfer(plain, source, [target])[0].scores, "transfer")


@pytest.mark.slow
def test_the_command_resumes_and_redoes_only_changed_data_or_marks(tmp_path, monkeypatch):
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")  # starting workers costs more than the work
    data, out = tmp_path / "data", tmp_path / "out"
    for name, size in (("a", 6), ("b", 7), ("tiny", 2)):
        write_manifest(data / name, [0, 1] * size)
    plain = {BASELINE: studies.systems()[BASELINE]}
    monkeypatch.setattr(studies, "systems", lambda profile: plain)
    monkeypatch.setattr(studies, "pretrained", lambda **options: {})

    def run():
        return command.run_reference(out, data=data, only="same-data,transfer")

    assert next(run()) == out / "same-data/a"  # and stopped
    assert list(run()) == [out / name for name in ("same-data/b", "transfer/a", "transfer/b")]
    assert list(run()) == []
    assert (
        "a label has fewer"
        in json.loads((out / "transfer/a/run.json").read_text())["left_out"]["b"]
    )
    write_manifest(data / "b", [1, 0] * 7)
    assert list(run()) == [out / name for name in ("same-data/b", "transfer/a", "transfer/b")]
    assert read_reference(out).datasets("same-data") == ["b", "a"]
    record = out / "same-data/a/run.json"
    record.write_text(record.read_text().replace('"all/loading": "', '"all/loading": "0'))
    assert list(run()) == [out / "same-data/a"]
    saved = read_results(out / "same-data/a")
    assert saved.record["not_run"] == ["whisper-tiny"]
    assert saved.predictions[["recording", "subject"]].map(str.isdecimal).all(axis=None)
    both = score(saved.predictions).merge(saved.scores, on=KEYS)
    assert len(both) > 20
    for name in ("value", "low", "high"):
        assert both[f"{name}_x"].tolist() == pytest.approx(both[f"{name}_y"].tolist(), nan_ok=True)
    monkeypatch.setattr(studies, "pretrained", lambda **options: {"whisper-tiny": plain[BASELINE]})
    assert next(run()) == out / "same-data/a"  # the weights can now be had
    assert "not_run" not in read_results(out / "same-data/a").record


def test_the_command_refuses_a_data_root_without_real_recordings(tmp_path):
    with pytest.raises(CoughbookError, match="need real recordings"):
        list(command.run_reference(tmp_path))
