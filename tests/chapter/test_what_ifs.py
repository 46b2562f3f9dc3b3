"""Readings and learning curves in a run, and what the verdict says of them."""

from dataclasses import fields

import numpy as np
import pandas as pd
import pytest
from sklearn.dummy import DummyClassifier

from coughbook import papers, report, studies
from coughbook.chapter import Run, read_results
from coughbook.chapter.judging import judge_reading, on_protocols, on_readings, on_size
from coughbook.chapter.what_ifs import OURS, Reading, for_sample
from coughbook.evaluation import KFold, Protocol, Result, score
from tests.helpers import cohort, predictions, value, write_manifest, write_noise

CHEAP = {"trials": 1, "learners": 3, "n_jobs": 1}
# Parameters that no reading changes: the paper gives them, the headline does not use them, or they
# only bound the work.
SETTLED = {
    "tessema2025": "sample_rate per_class n_selected test_share folds fig5_best_trial neighbours "
    "learners trials",
    "erdogan2021": "wavelet max_sifts radius largest_scale positives negatives networks colours "
    "fine_tune epochs batch_size learning_rate c_values max_iterations",
    "albadr2022": "lstm_seconds scenarios cap_sample test_share hidden_sizes fitness_error "
    "particles iterations nn_iterations trees lstm_units lstm_epochs",
    "awais2023": "most_recordings test_share population iterations epoch_share",
    "hussain2024": "cap_sample criteria trees smote epochs",
}


@pytest.mark.parametrize("chapter", SETTLED)
def test_every_parameter_is_either_varied_by_a_reading_or_settled(chapter):
    paper = papers.get(chapter)
    varied = {name for each in paper.readings() for name in each.change} - {"seed"}
    own = {spec.name for spec in paper.parameters.own_fields()}
    assert own - varied == set(SETTLED[chapter].split())
    assert len(paper.readings()) == len(paper.claims.facts["other_readings"])
    assert varied <= {spec.name for spec in fields(paper.parameters)}


@pytest.mark.parametrize("repeats", [1, 10])  # readings of one fit each run side by side
def test_a_reading_scores_as_a_run_with_that_parameter_does(tmp_path, repeats):
    given = CHEAP | {"dataset": write_manifest(tmp_path, [0, 1] * 8, corpus="coughvid")}
    given |= {"profile": "full", "protocols": "published", "folds": 2}
    run = Run(papers.get("tessema2025", out_dir=tmp_path / "out", **given | {"n_jobs": 2}))
    run.paper.claims.facts["effort"] = {"full": {"reading_repeats": repeats}}
    run.paper.claims.facts["other_readings"] = [
        {"change": {"equations": "printed"}, "words": "as printed"},
        {"change": {"seed": 1}, "words": "other splits"},
    ]
    run.headline()
    run.readings()
    answers = run.results["readings"].predictions.groupby("variant")["score"].agg(list)
    assert len({tuple(each) for each in answers}) == 3
    changes = {
        "reading=ours": {},
        "equations=printed": {"equations": "printed"},
        "seed=1": {"seed": 1},
    }
    for variant, change in changes.items():
        other = Run(papers.get("tessema2025", **given, **change))
        other.headline()
        rows = other.results["headline"].predictions
        assert answers[variant] == rows.loc[rows["repeat"] < repeats, "score"].tolist()
    run.finish()
    record = read_results(tmp_path / "out").record
    assert [each["variant"] for each in record["readings"]] == list(changes)
    assert "Under 2 other readings" in record["verdict_sentence"]
    assert "too small for any of them to change the verdict" in report.readings_section(run).text


def test_the_verdict_names_the_reading_and_the_claim_that_would_change_it():
    paper = papers.get("awais2023", profile="full")
    paper.claims = paper.claims_for("kaggle-trial")
    sample, label = cohort(2000, 1, corpus="kaggle-trial"), np.arange(2000) % 2

    def judged(reading, right):
        rows = predictions(label, np.where(np.arange(2000) < right, label, 1 - label), "published")
        return judge_reading(paper, sample, reading, Result(score(rows), rows))

    inverse, every, *_ = paper.readings()
    found = [judged(OURS, 1600), judged(inverse, 1864), judged(every, 1960)]  # marks: 94.9%, 93%
    assert [each["verdict"] for each in found] == ["not reproduced"] * 2 + ["reproduced"]
    assert on_readings(found) == (
        "Under 2 other readings of the paper, the accuracy is 93.2% to 98.0%. On the splits of "
        "that comparison (1 × 75/25), our own reading gives 80.0%. The verdict would be "
        "“reproduced” with every file scored by cross-validation (98.0%). Against the 96% of the "
        "abstract, the verdict would be “reproduced” with a search that minimises 1 / accuracy "
        "(93.2%), or every file scored by cross-validation (98.0%)."
    )
    assert "None of them changes the verdict. Against the 96%" in on_readings(found[:2])
    assert on_readings(found[::2]).endswith("The same holds against the 96% of the abstract.")
    assert on_readings([each | {"verdict": "not tested"} for each in found]) == ""
    assert "it is “reproduced” with every file scored by" in on_protocols(paper, found)
    assert on_protocols(paper, [found[0], judged(inverse, 1960)]) == ""  # the same protocol


def test_the_sentence_opens_with_protocols_that_disagree_and_has_the_papers_own_words():
    run = Run(papers.get("albadr2022", profile="full"), cohort(90, 1, corpus="coswara"))
    run.paper.limits, label = lambda *given: "", np.arange(2000) % 2

    def result(right):
        rows = predictions(label, np.where(np.arange(2000) < right, label, 1 - label), "published")
        return Result(score(rows), rows)

    run.X, run.results["headline"] = None, result(1200)
    assert run.verdict().outcome == "not reproduced"
    assert run.verdict().sentence.startswith("Not replicated on other recordings: our 95%")
    [other] = (each for each in run.paper.readings() if "choose_on_test" in each.change)
    cases = (OURS, result(1200)), (other, result(1960))
    run.judged = [judge_reading(run.paper, run.sample, *each) for each in cases]
    assert run.verdict().sentence.startswith("The verdict depends on the protocol")


def test_the_curve_informs_the_sentence_and_is_no_score(tmp_path):
    given = CHEAP | {"dataset": write_manifest(tmp_path, [0, 1] * 20, corpus="coughvid")}
    run = Run(papers.get("tessema2025", profile="full", protocols="published,strict", **given))
    run.headline()
    run.learning_curve()
    saved = run.finish()
    curve = saved.scores.query("experiment == 'learning-curve'")
    assert curve["variant"].unique().tolist() == [f"recordings={n}" for n in (16, 19, 23, 27, 32)]
    whole = curve[curve["variant"] == "recordings=32"]
    assert value(whole, "strict") == value(run.results["headline"].scores, "strict")
    end = saved.record["learning_curve"]["extended"][-1]
    assert end["recordings"] == 2660 * 4 // 5
    assert f"balanced accuracy of {end['value']:.0%}" in saved.record["verdict_sentence"]
    assert "an extrapolation, not a measurement" in saved.record["verdict_sentence"]
    assert saved.record["verdict"] == "inconclusive"
    assert "does not include" in on_size(saved.record["learning_curve"], end["high"] + 0.04)
    assert "includes scores" in on_size(saved.record["learning_curve"], end["high"] + 0.02)


def test_a_route_that_changes_only_the_scoring_has_the_headlines_strict_score(tmp_path):
    given = CHEAP | {"dataset": write_manifest(tmp_path, [0, 1] * 8), "protocols": "strict"}
    run = Run(papers.get("tessema2025", profile="full", route_names="none,training-rows", **given))
    run.headline()
    run.routes()
    areas = run.results["routes"].scores.query("metric == 'auc'")["value"]
    assert areas.tolist() == [value(run.results["headline"].scores, "strict")] * 2
    assert "strict, balanced" in report.routes_section(run).text


def test_a_what_if_that_the_data_is_too_small_for_says_so_and_the_run_goes_on(tmp_path):
    given = CHEAP | {"dataset": write_manifest(tmp_path, [0, 1] * 5), "route_names": "none,windows"}
    run = Run(papers.get("tessema2025", route_sources=2, **given))
    run.routes()
    run.learning_curve()
    assert set(run.results["routes"].scores["variant"]) == {"route=none"}
    assert "Not run: the route windows. The strict" in report.routes_section(run).text
    assert "10 recordings are too few" in report.curve_figure(run).text
    assert run.finish().record["learning_curve"] == {}


@pytest.mark.parametrize(("change", "is_still"), [({}, True), ({"hidden_sizes": "3,100"}, False)])
def test_albadrs_verdict_gives_its_limits(tmp_path, change, is_still):
    manifest = write_manifest(tmp_path / "cut", [0, 1] * 8, corpus="coswara")
    run = Run(papers.get("albadr2022", dataset=manifest, protocols="published", n_jobs=1, **change))
    run.headline()
    sentence = run.verdict().sentence
    assert "1 of the paper's 13 scenarios" in sentence
    assert "from the excerpt cut and are not the paper's sample" in sentence
    assert ("The swarm never moves" in sentence) == is_still


@pytest.mark.parametrize("order", ["reversed", "shuffled"])
def test_another_order_of_awaiss_features_is_a_search_on_reordered_columns(order):
    rng = np.random.default_rng(0)
    X, y = rng.normal(size=(40, 30)), np.arange(40) % 2
    columns = (
        np.arange(30)[::-1] if order == "reversed" else np.random.default_rng(0).permutation(30)
    )
    ours, plain = (
        papers.get("awais2023", feature_order=each).headline()[-1].set_params(random_state=0, cv=2)
        for each in (order, "listed")
    )
    expected = plain.fit(X[:, columns], y).predict_proba(X[:, columns])
    np.testing.assert_allclose(ours.fit(X, y).predict_proba(X), expected, atol=1e-6)
    assert ours.best_estimator_.features != plain.best_estimator_.features


@pytest.mark.parametrize(
    ("recordings", "holdouts", "folds", "reading"),
    [(1100, 20, 3, 20), (1311, 12, 1, 1), (16_791, 2, 1, 1)],
)
def test_a_large_sample_gets_fewer_repeats(recordings, holdouts, folds, reading):
    paper = papers.get("awais2023", profile="full")
    found = {name: for_sample(each, recordings).repeats for name, each in paper.protocols().items()}
    assert (found["published"], found["strict"], found["metadata"]) == (holdouts, folds, folds)
    assert paper.effort().for_reading(paper.published(), recordings).repeats == reading


@pytest.mark.parametrize(("experiments", "count"), [("headline,readings", 2), ("all", 8)])
def test_a_very_large_sample_gets_the_readings_that_a_verdict_rests_on(
    experiments, count, monkeypatch
):
    monkeypatch.setattr("coughbook.chapter.run.LARGE", 4)
    given = {"dataset": "synthetic", "dataset_options": "people=12,recordings=2", "trials": 1}
    run = Run(papers.get("tessema2025", experiments=experiments, n_jobs=1, **given))
    run.readings()
    variants = [each["variant"] for each in run.judged]
    assert len(variants) == count
    assert (variants[0], variants[-1]) == ("reading=ours", "select_before_split=false")


@pytest.mark.parametrize("experiments", ["headline,readings", "all"])
def test_a_reading_that_multiplies_the_rows_keeps_all_the_coughs_of_fewer_recordings(
    experiments, monkeypatch
):
    monkeypatch.setattr("coughbook.chapter.run.LARGE", 4)
    given = {"dataset": "synthetic", "dataset_options": "people=24,recordings=1", "n_jobs": 1}
    paper = papers.get("hussain2024", experiments=experiments, profile="full", **given)
    run, cut = Run(paper), paper.changed(segment=True)
    monkeypatch.setattr(type(paper), "headline", lambda _: DummyClassifier())
    monkeypatch.setattr(type(paper), "extract", lambda _, rows: rows.table[["duration"]])
    monkeypatch.setattr(type(paper), "published", lambda _: Protocol("published", KFold(2)))
    monkeypatch.setattr(type(paper), "readings", lambda _: [Reading({"segment": True}, "coughs")])
    monkeypatch.setattr(type(paper), "other_protocols", type(paper).readings)
    run.readings()
    tested = run.results["readings"].predictions.query("variant == 'segment=true'")["recording"]
    coughs = cut.sample(run.recordings)
    used = set(coughs.sources[coughs.table.index.isin(tested)])
    assert set(tested) == set(coughs.table.index[coughs.sources.isin(used)])
    if experiments == "all":
        assert (len(used), run.remarks) == (24, {})
    else:
        assert len(tested) == pytest.approx(24, abs=8)
        assert len(coughs) > 40
        assert f"uses {len(used)} of the 24 recordings" in run.remarks["readings"][0]


def test_each_corpus_at_hand_is_left_out_in_turn_and_shares_no_sound_with_the_rest(tmp_path):
    sizes = {"coughvid": 7, "coswara": 8, "virufy": 9, "covid19-cough": 10}
    for at, (corpus, size) in enumerate(sizes.items()):
        write_manifest(tmp_path / f"my-{corpus}", [0, 1] * size, corpus=corpus)
        for number in range(at > 0, 2 * size):  # all have the same first recording
            write_noise(tmp_path / f"my-{corpus}/{number}.wav", number and 100 * at + number)
    paper = papers.get("hussain2024", dataset="my-coughvid", data_dir=tmp_path, n_jobs=1)
    paper.headline, paper.extract = DummyClassifier, lambda rows: rows.table[["duration"]]
    studies.leave_one_corpus_out(run := Run(paper))
    result = run.results["leave-one-corpus-out"]
    tested = result.predictions.groupby("variant", sort=False).size().to_dict()
    assert tested == {"test=my-coughvid": 13, "test=my-coswara": 15, "test=my-virufy": 17}
    assert "trained on 34 of my-coswara and my-virufy" in " ".join(*run.remarks.values())
    pd.testing.assert_frame_equal(
        score(result.predictions)[["value", "low", "high"]], result.scores[["value", "low", "high"]]
    )
