import numpy as np
import pytest

from coughbook import CoughbookError, evaluate, papers, report
from coughbook.chapter import Run
from coughbook.datasets.recordings import SOUNDS
from coughbook.evaluation import Holdout
from coughbook.papers.albadr2022 import SCENARIOS
from tests.helpers import cohort, value, write_manifest


def paper(**parameters):
    return papers.get("albadr2022", **parameters)


def nine_sounds(people):
    return cohort(people, 9, sound=np.tile(SOUNDS, people))


def test_the_thirteen_samples_and_their_splits_have_the_papers_sizes():
    samples = paper().scenarios(nine_sounds(200)).samples
    sizes, claims = paper().claims.facts["per_class"]["values"], paper().claims.scores
    assert list(samples) == list(sizes)
    for name, sample in samples.items():
        assert np.bincount(sample.labels).tolist() == [sizes[name]] * 2
        assert set(sample.table["sound"]) == set(SCENARIOS[name])
        [(_, test)] = Holdout().divide(sample.labels, np.arange(len(sample)), 0)
        printed = claims.query(f"variant == 'scenario={name}' and metric in ('tp','tn','fp','fn')")
        assert set(printed.groupby("model")["claimed"].sum()) == {len(test)}
    assert samples["all-vowels"].summary()["subjects"] == 86
    assert len(paper(cap_sample=False).scenario(nine_sounds(200), "all-counts")) == 400


def test_every_printed_score_follows_from_its_counts():
    claims = paper().claims.scores.query("experiment != 'headline'")
    rows = claims.pivot(index=["model", "variant"], columns="metric", values="claimed")
    assert rows.shape == (13 * 6, 11)
    formulas = {
        "accuracy": "(tp + tn) / (tp + tn + fp + fn)",
        "precision": "tp / (tp + fp)",
        "sensitivity": "tp / (tp + fn)",
        "specificity": "tn / (tn + fp)",
        "f1": "2 * tp / (2 * tp + fp + fn)",
        "g_mean": "tp / ((tp + fp) * (tp + fn)) ** 0.5",
    }
    for metric, formula in formulas.items():
        assert rows[metric].to_numpy() == pytest.approx(rows.eval(formula), abs=1e-4)


def test_unnamed_sounds_are_heavy_coughs_from_as_many_people_as_there_are():
    drawn = paper().scenarios(cohort(60, 4))
    assert list(drawn.samples) == ["cough-heavy"]
    counts = drawn.samples["cough-heavy"].table["subject"].value_counts()
    assert (counts.sum(), len(counts), counts.max()) == (90, 60, 2)
    assert "0 positive and 0 negative recordings of cough-shallow" in drawn.missing["all-coughs"]


def test_a_scenario_that_cannot_run_says_why():
    assert "at least 5 subjects" in paper().scenarios(nine_sounds(8)).missing["vowel-a"]
    assert "leaves it out" in paper(scenarios="vowel-e").scenarios(cohort()).missing["cough-heavy"]
    with pytest.raises(CoughbookError, match="of cough-heavy"):
        paper().sample(cohort(sound="vowel-a"))


def test_a_table_shows_the_scenario_that_ran_and_counts_the_other_twelve(tmp_path):
    given = {"experiments": "table9", "hidden_sizes": "100", "n_jobs": 1}
    run = Run(paper(dataset=write_manifest(tmp_path, [0, 1] * 6), **given))
    for case in run.paper.tables(run.paper.scenarios(run.recordings)):
        run.experiment(**case)
    shown = report.paper_table(report.choose(run, "table9"), "scenario", "").markup
    assert shown.count("<tr><td>") == 1
    assert "has 12 more, which did not run here" in shown
    assert "<td>heavy cough</td>" in shown
    assert "not\xa0run" not in shown
    assert not report.paper_table(report.choose(run, "table10"), "scenario", "")


def test_the_full_profile_has_table_4s_settings():
    settings = paper(profile="full").swarm().get_params()
    table4 = {"particles": 50, "iterations": 100, "inertia": 0.7289, "max_velocity": 2}
    assert settings == settings | table4 | {"cognitive": 1.496, "social": 1.496}
    assert paper().sizes == list(range(100, 601, 50))


@pytest.mark.parametrize("given", [{"hidden_sizes": "100,0"}, {"particles": 1}], ids=str)
def test_bad_parameters_are_refused(given):
    with pytest.raises(CoughbookError, match=next(iter(given))):
        paper(**given)


def test_the_what_if_gets_no_verdict(tmp_path):
    manifest = write_manifest(tmp_path, [0, 1] * 6, corpus="coswara")
    given = {"fitness": "test", "hidden_sizes": 20, "iterations": 1, "n_jobs": 1}
    run = Run(paper(dataset=manifest, profile="full", protocols="published", **given))
    run.headline()
    assert run.verdict().outcome == "not tested"
    assert run.paper.departure() in run.verdict().sentence
    assert run.paper.departure() != paper().departure() == ""


def test_only_the_test_error_as_fitness_finds_a_signal_in_noise():
    X, found = np.random.default_rng(0).standard_normal((90, 13)), {}
    for fitness in ("training", "validation", "test"):
        system = paper(fitness=fitness, hidden_sizes=100, particles=50, iterations=50)
        protocols = [system.published(), system.protocols()["strict"]]
        scores = evaluate(system.headline(), X, cohort(90, 1), protocols, n_jobs=1).scores
        found[fitness] = value(scores, "published", "accuracy")
        assert value(scores, "strict") < 0.65
    assert max(found["training"], found["validation"]) < 0.65
    assert found["test"] > 0.85
