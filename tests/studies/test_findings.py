"""What the written findings say in words holds in the reference results.

If a test here fails after the results were computed again, rewrite the sentence that it names.
"""

import pandas as pd
import pytest

from coughbook import papers, report
from coughbook.chapter import read_results
from coughbook.evaluation import paired_differences
from coughbook.studies import read_reference
from coughbook.studies.reference import reference_folder

REFERENCE = read_reference()
FIVE = list(papers.CHAPTERS)


def scores(study, experiment, score, dataset=None, **where):
    rows = report.choose(REFERENCE.of(study, dataset), experiment, score=score, **where)
    assert len(rows)
    return rows


def one(*given, **where):
    return scores(*given, **where)["value"].item()


def predictions(chapter):
    return read_results(reference_folder() / chapter / REFERENCE.home(chapter)).predictions


@pytest.mark.parametrize("chapter", FIVE)
def test_a_report_shows_the_findings_that_were_written_for_its_data(chapter):
    home = REFERENCE.home(chapter)
    digest = REFERENCE.records[chapter, home]["data"]["digest"]
    assert digest.startswith(papers.get(chapter).claims.facts["written_for"])
    text = (reference_folder() / chapter / home / f"{chapter}.ipynb").read_text("utf-8")
    assert "This is a plain summary" not in text


def test_the_verdicts_are_those_of_the_front_page_and_the_readme():
    verdicts = [REFERENCE.records[name, REFERENCE.home(name)]["verdict"] for name in FIVE]
    assert verdicts == ["not reproduced", *["inconclusive"] * 4]


def test_albadrs_swarm_gives_a_plain_elms_answers_and_validation_gives_chance():
    rows = predictions("albadr2022").query("protocol == 'published'")
    swarm, plain = rows.query("experiment == 'table9'"), rows.query("model == 'elm'")
    assert swarm["predicted"].tolist() == plain["predicted"].tolist()
    assert scores("albadr2022", "sizes", "published accuracy", hidden="validation")["low"][0] < 0.5
    assert scores("albadr2022", "readings", "published accuracy")["high"].max() < 0.85


def test_awaiss_number_is_within_reach_and_the_search_shows_no_gain():
    accuracy = "published accuracy"
    assert one("awais2023", "readings", accuracy, score_all="true") > 0.95
    assert one("awais2023", "shortcuts", accuracy, model="sampling-rate") == 1
    tuned = one("awais2023", "headline", accuracy)
    assert tuned < one("awais2023", "table4", accuracy, model="ensemble")
    assert abs(tuned - one("awais2023", "table3", accuracy, model="random-odec")) < 0.02
    rows = predictions("awais2023")
    rows = rows[rows["variant"].str.startswith("weighting=printed")]
    assert rows.groupby(["repeat", "recording"])["predicted"].nunique().max() == 1


def test_erdogans_pipeline_scores_as_much_on_shuffled_labels_and_less_by_person():
    real, shuffled, by_person, strict = (
        one("erdogan2021", experiment, f"{protocol} balanced_accuracy", variant=variant)
        for experiment, protocol, variant in [
            ("headline", "published", ""),
            ("headline", "shuffled", ""),
            ("people", "published", "split=person"),
            ("headline", "strict", ""),
        ]
    )
    assert abs(real - shuffled) < 0.03
    assert real - 0.1 > by_person > strict


def test_hussains_network_may_rest_on_the_spectrogram_and_does_not_transfer():
    rows = predictions("hussain2024").query("protocol == 'strict'")

    def lead(query):
        gaps = paired_differences(rows.query("variant == 'without=none'"), rows.query(query))
        return gaps.set_index("metric").loc["auc_difference"]

    mfcc, picture, chroma = (
        lead(f"variant == 'without={name}'") for name in ("mfcc", "spectrogram", "chroma")
    )
    linear = lead("experiment == 'models' and model == 'logistic-regression'")
    assert 0 < picture["low"] < 0.01
    assert all(each["low"] < 0 < each["high"] for each in (mfcc, chroma, linear))
    silent = scores("hussain2024", "headline", "metadata auc").iloc[0]
    assert silent["low"] < one("hussain2024", "headline", "strict auc") < silent["value"]
    across = scores("hussain2024", "leave-one-corpus-out", "transfer auc")
    assert (sum(across["value"] < 0.5), sum(across["high"] < 0.5)) == (3, 2)


def test_on_an_uneven_sample_hussains_network_is_as_accurate_as_the_larger_class():
    rows = predictions("hussain2024").query("variant == 'smote=inside' and model == 'ensemble'")
    ours = (rows["predicted"] == rows["label"]).mean()
    assert ours == pytest.approx(1 - rows["label"].mean(), abs=0.02)
    assert ours > one("hussain2024", "headline", "published accuracy") + 0.1


def test_two_of_hussains_three_best_features_are_in_our_top_three():
    fits = read_results(reference_folder() / "hussain2024/coswara-cough-heavy").fits
    merits = pd.concat(list(fits["experiments"]["ranker"]["merit"]), axis=1)
    places = merits.mean(axis=1).rank(ascending=False)
    assert list(places[["spectrogram", "mfcc"]]) == [1, 3]
    assert sorted(places.filter(like="chroma")) == [4, 5, 9]
    assert places["chroma_stft"] == 9


def test_tessemas_tuning_helps_on_its_own_folds_and_is_a_tie_under_strict():
    def gain(protocol):
        before, after = (
            one("tessema2025", figure, f"{protocol} accuracy", model="subspace-knn")
            for figure in ("fig3", "fig5")
        )
        return after - before

    assert gain("published") > 0
    rows = predictions("tessema2025").query("protocol == 'strict' and model == 'subspace-knn'")
    gaps = paired_differences(*(rows[rows["experiment"] == name] for name in ("fig5", "fig3")))
    assert ((gaps["low"] < 0) & (gaps["high"] > 0)).tolist() == [True, True]
    assert 0.5 < scores("tessema2025", "headline", "strict auc")["low"][0] < 0.55


def test_on_the_largest_dataset_the_baseline_and_the_background_do_as_well_as_the_pipelines():
    where = {"dataset": "covid19-cough", "study": "same-data", "experiment": "same-data"}
    best = scores(**where, score="strict auc", model=FIVE)["value"].max()
    assert one(**where, score="strict auc", model="mfcc-regression") > best - 0.02
    assert one(**where, score="background auc") > best - 0.03
    gaps = report.choose(REFERENCE, "same-data", model=FIVE, variant="against=mfcc-regression")
    assert gaps.query("score == 'strict auc_difference'")["low"].max() <= 0


def test_all_find_12_db_and_most_miss_sex():
    where = {"dataset": "coswara-cough-heavy", "model": FIVE, "score": "strict auc"}
    boosted, sex = (
        scores("planted-signal", "planted-signal", variant=variant, **where)["low"] > 0.5
        for variant in ("boost=12", "label=sex")
    )
    assert boosted.sum() == 5
    assert sex.sum() == 1
