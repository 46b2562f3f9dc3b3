"""A model of the user's own, through `assess`."""

import pytest
from sklearn.feature_selection import SelectKBest
from sklearn.linear_model import LinearRegression, LogisticRegression
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import StandardScaler

import coughbook
from coughbook import CoughbookError, report
from coughbook.chapter import Parameters, read_results
from coughbook.evaluation import Holdout, Protocol
from coughbook.features import waveform_features
from tests.helpers import value, write_manifest

CHEAP = {"experiments": "headline", "protocols": "strict", "n_jobs": 1}


def statistics(signal, rate):
    return waveform_features(signal)


@pytest.fixture(scope="module")
def noise(tmp_path_factory):
    return coughbook.load(write_manifest(tmp_path_factory.mktemp("noise"), [0, 1] * 20), n_jobs=1)


def test_it_has_a_chapters_protocols_files_and_figures_and_no_claim(tmp_path):
    model = make_pipeline(StandardScaler(), KNeighborsClassifier(1))
    cohort = {"dataset": "synthetic", "dataset_options": "people=20,signal=0,confound=0"}
    given = {"protocols": "published,strict,matched", "n_jobs": 1, "out_dir": tmp_path}
    run = coughbook.assess(model, statistics, **cohort, **given)
    saved = read_results(tmp_path)
    headline = saved.scores.query("experiment == 'headline'")
    assert set(headline["protocol"]) == {"published", "strict", "matched"}
    assert value(headline, "published") > value(headline, "strict") + 0.2
    direct = coughbook.evaluate(model, run.X, run.sample, repeats=1, unit="person", n_jobs=1)
    assert value(headline, "strict") == value(direct.scores, "strict")
    assert saved.scores["claimed"].isna().all()
    assert (saved.record["chapter"], saved.record["verdict"]) == ("own-model", "not applicable")
    assert "KNeighborsClassifier(n_neighbors=1)" in saved.record["estimator"]

    parts = ("verdict", "claims_table", "data_section", "waterfall_table", "controls", "closing")
    text = " ".join(getattr(report, part)(run).text for part in parts)
    assert "Synthetic data" in text
    assert "the paper" not in text
    for figure in (report.waterfall_figure(run), report.roc_figure(run)):
        assert figure.get_supxlabel().startswith("Synthetic data")


def test_a_plain_classifier_takes_a_chapters_features_or_arrays(noise):
    given = {"recordings": noise.subset(range(10)), **CHEAP}
    run = coughbook.assess(GaussianNB(), "tessema2025", **given)
    assert run.X.equals(coughbook.extract(run.sample, "tessema2025", n_jobs=1))
    run = coughbook.assess(GaussianNB(), lambda y, _: {"image": y[:6].reshape(2, 3)}, **given)
    assert run.X.shape == (10, 6)
    assert len(run.results["headline"].predictions) == 10


def test_the_waterfall_exposes_a_leak_in_the_users_protocol(noise):
    model = Pipeline([("select", SelectKBest(k=20)), ("model", LogisticRegression())])
    leaky = Protocol("mine", Holdout(0.3), repeats=3, fit_before_split=("select",))
    given = {"recordings": noise, "published": leaky, "protocols": "published", "n_jobs": 1}
    scores = coughbook.assess(model, lambda y, _: y[:1000], **given).results["waterfall"].scores
    assert value(scores, "published") > 0.9
    assert value(scores, "fit-inside") < 0.7


def test_recordings_without_coughs_are_used_as_they_are(tmp_path):
    manifest = write_manifest(tmp_path, [0, 1] * 5, sound="vowel-a")
    assert len(coughbook.assess(GaussianNB(), statistics, dataset=manifest, **CHEAP).sample) == 10


@pytest.mark.parametrize(
    ("estimator", "features", "more", "message"),
    [
        (GaussianNB, statistics, {}, r"GaussianNB\(\), and not the class"),
        (StandardScaler(), statistics, {}, "no predict method"),
        (LinearRegression(), statistics, {}, "regressor"),
        ({"a": GaussianNB()}, statistics, {}, "one estimator"),
        (GaussianNB(), "tesema", {}, "nearest is 'tessema2025'"),
        (GaussianNB(), [1, 2], {}, "table of features"),
        (GaussianNB(), None, {}, "or else predictions"),
        (GaussianNB(), statistics, {"sede": 1}, "nearest is 'seed'"),
        (GaussianNB(), statistics, {"published": "strict"}, "must be a Protocol"),
        (GaussianNB(), statistics, {"recordings": "synthetic"}, "what load gives"),
    ],
)
def test_a_mistake_is_named(estimator, features, more, message):
    with pytest.raises(CoughbookError, match=message):
        coughbook.assess(estimator, features, **more)


def test_a_notebooks_own_parameters_are_recorded_and_a_mistyped_one_is_refused(noise):
    cells = ["seed = 0\ntrees = 5\nmodel = Forest()", "# Parameters\ntrees = 9", "(", "other = 1"]
    notebook = {"seed": 2, "trees": 9, "model": GaussianNB(), "other": 1, "In": cells}
    run = coughbook.assess(GaussianNB(), statistics, notebook=notebook, recordings=noise, **CHEAP)
    recorded = run.finish().record["parameters"]
    assert (recorded["seed"], recorded["trees"]) == (2, 9)
    assert not {"model", "other"} & set(recorded)
    with pytest.raises(CoughbookError, match="nearest is 'trees'"):
        Parameters.with_extras(notebook | {"In": [cells[0], "# Parameters\ntres = 9"]}, {})
    headed = notebook | {"In": [f"# Parameters\n{cells[0]}"]}
    assert Parameters.with_extras(headed, {})[1] == {"trees": 9}
