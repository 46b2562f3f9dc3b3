"""A notebook's own features and pipeline are the paper's, and an edit of them is a variant."""

import linecache
import re
from dataclasses import replace

import jupytext
import numpy as np
import pytest
from sklearn.dummy import DummyClassifier
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import coughbook
from coughbook import CoughbookError, chapter, papers, report, studies
from coughbook.chapter import Run, read_results
from coughbook.chapter.variant import same_features, same_pipeline
from coughbook.evaluation import KFold, Protocol
from coughbook.papers.tessema2025 import Tessema2025
from tests.helpers import ROOT, auc_within, command, status_of, value

SMALL = {"dataset": "synthetic", "dataset_options": "people=12,recordings=2,signal=1", "n_jobs": 1}
LIGHT = SMALL | {"experiments": "headline", "protocols": "published,strict", "trials": 1}


def method(paper, edit=("", "")):
    """What the visible cells of a chapter's section "The method" define."""
    text = (ROOT / "notebooks" / f"{paper.name}.py").read_text("utf-8")
    assert edit[0] in text
    cells = jupytext.reads(text.replace(*edit), "py").cells
    start, end = (
        next(at for at, cell in enumerate(cells) if title in cell.source)
        for title in ("## The method", "## Claim and result")
    )
    code = [
        cell.source for cell in cells[start:end] if cell.cell_type == "code" and not cell.metadata
    ]
    source = "\n".join([*re.findall(r"(?m)^from coughbook.papers.*", text)[:1], *code, ""])
    name = f"<{paper.name} {hash(source)}>"
    linecache.cache[name] = None, None, source.splitlines(keepends=True), name
    scope = {"__name__": "__main__", "paper": paper, "given": paper.given}
    exec(compile(source, name, "exec"), scope)
    return scope["features"], scope["pipeline"]


@pytest.mark.parametrize("name", papers.CHAPTERS)
def test_a_notebook_builds_what_train_and_the_studies_use(name):
    full = papers.get(name, profile="full")
    (features, pipeline), system = method(full), studies.systems()[name]
    assert same_pipeline(pipeline, system.estimator)
    sound = np.random.default_rng(0).normal(size=8000) * np.hanning(8000), 16_000
    np.testing.assert_equal(features(*sound), system.extractor(*sound))
    for paper in (full, papers.get(name), *(full.changed(**r.change) for r in full.readings())):
        features, pipeline = method(paper)
        assert same_features(features, paper)
        assert same_pipeline(pipeline, paper.headline())


@pytest.mark.parametrize(
    ("edit", "same"),
    [
        (("if given.denoise:", "if False:"), (False, True)),
        (("2**15 - 1)", "2**15 - 2)"), (False, True)),
        (("def measure(", "spectrum_features = dict\ndef measure("), (False, True)),
        (
            ("def prepare(", "given = paper.changed(denoise=False).given\ndef prepare("),
            (False, True),
        ),
        (("prepare(signal: Signal, rate: int)", "prepare(rate, signal)"), (False, True)),
        (("if given.denoise:", "if given.denoise:  # a remark"), (True, True)),
        (("IntDistribution(1, 50", "IntDistribution(1, 51"), (True, False)),
        (("max_features=0.5", "max_features=0.6"), (True, False)),
        (("StandardScaler())", "StandardScaler(with_std=False))"), (True, False)),
    ],
)
def test_every_edit_is_noticed_and_a_comment_is_not(edit, same):
    paper = papers.get("tessema2025")
    features, pipeline = method(paper, edit)
    assert (same_features(features, paper), same_pipeline(pipeline, paper.headline())) == same


def loudness(signal, rate):
    return {"rms": signal.std()}


def test_a_variant_is_scored_beside_our_reading_under_its_own_name(tmp_path):
    plain = Run(papers.get("tessema2025", **LIGHT))
    plain.headline(*method(plain.paper))
    assert "variant" not in plain.results
    run = Run(papers.get("tessema2025", **LIGHT, out_dir=tmp_path))
    model = make_pipeline(StandardScaler(), LogisticRegression())
    run.headline(loudness, model)
    run.finish()
    saved = read_results(tmp_path)
    assert saved.scores.query("experiment == 'headline'")["value"].tolist() == pytest.approx(
        plain.scores()["value"].tolist(), nan_ok=True
    )
    own = saved.scores.query("model == 'variant'")
    assert set(own["experiment"]) == {"variant"}
    assert own["claimed"].isna().all()
    X = coughbook.extract(run.sample, loudness, n_jobs=1)
    direct = coughbook.evaluate(model, X, run.sample, "strict", repeats=1, n_jobs=1).scores
    assert value(own, "strict") == pytest.approx(value(direct, "strict"))
    gap = value(direct, "strict") - value(plain.scores(), "strict")
    assert value(own, "strict", "auc_difference") == pytest.approx(gap)
    assert saved.record["variant"]["features"] == "loudness"
    page = report.summary(run).text
    assert re.search(
        "the paper's claim +our reading +your variant +variant minus our reading", page
    )
    assert "Your variant gets none" in page
    assert "its test is stricter there" in page
    run.headline(*method(run.paper))
    assert "variant" not in {*run.results, *run.finish().record}


def test_the_verdict_and_a_sweep_give_each_variants_own_scores(tmp_path):
    models = {"forest": RandomForestClassifier(3), "guess": DummyClassifier(), "plain": None}
    given = LIGHT | {"protocols": "strict,matched,metadata", "dataset_options": "people=20"}
    areas = []
    for name, model in models.items():
        run = Run(papers.get("tessema2025", **given, out_dir=tmp_path / name))
        run.headline(pipeline=model)
        sentence = run.finish().record["verdict_sentence"]
        alone = run.paper.headline() if model is None else model
        rows = coughbook.evaluate(alone, run.X, run.sample, repeats=1, n_jobs=1).predictions
        areas.append(auc_within(rows))
        said = rf"Under strict, your variant has .*? an AUC of {areas[-1]:.2f} \(our reading"
        assert bool(re.match(said, sentence)) == (model is not None)
    assert len(set(areas)) == 3
    sweep = report.gather(tmp_path)
    assert sweep.table["strict"].tolist() == pytest.approx(areas)
    assert sweep.table["model"].tolist() == ["variant", "variant", "subspace-knn"]
    assert sweep.table["matched"].isna().tolist() == [True, True, False]
    assert sweep.table["metadata"].notna().all()
    assert "The variant in guess has the estimator DummyClassifier()." in repr(sweep)
    both = report.gather(tmp_path / "guess", experiment="variant").table
    assert both["strict"].tolist() == pytest.approx([areas[2], 0.5])


def test_a_subclass_from_a_notebook_is_a_variant():
    def subclass(**members):
        return type("Mine", (Tessema2025,), {"__module__": "a notebook", **members})

    run = chapter.start(subclass(headline=lambda self: DummyClassifier()), LIGHT)
    run.headline()
    assert run.variant == {"estimator": "DummyClassifier()"}
    assert value(run.scores().query("model == 'variant'"), "strict") == 0.5
    assert type(run.paper) is Tessema2025
    with pytest.raises(CoughbookError, match="not its sample or its protocol"):
        chapter.start(subclass(published=lambda self: Protocol("published", KFold(3))), LIGHT)


def test_a_new_experiment_or_protocol_runs_whatever_the_parameters_choose():
    run, models = Run(papers.get("tessema2025", **LIGHT)), {"guess": DummyClassifier()}
    run.experiment("fig3", models, [run.protocols["strict"]])
    run.experiment("mine", models, [run.protocols["matched"]])
    run.experiment("headline", models, [replace(run.protocols["strict"], name="own")])
    assert {name: set(r.scores["protocol"]) for name, r in run.results.items()} == {
        "mine": {"matched"},
        "headline": {"own"},
    }


@pytest.mark.slow
def test_the_command_runs_an_edited_notebook(tmp_path):
    text = (ROOT / "notebooks/tessema2025.py").read_text("utf-8")
    text = text.replace("if given.denoise:", "if False:")
    jupytext.write(jupytext.reads(text, "py"), mine := tmp_path / "my copy.ipynb")
    given = [word for pair in (LIGHT | {"n_jobs": 2}).items() for word in ("-p", *pair)]
    done = command("coughbook", "run", mine, *given, "--out", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    assert "Your variant gets no verdict" in done.stdout
    ungated = Run(papers.get("tessema2025", **LIGHT, denoise=False))
    ungated.headline()
    own = read_results(tmp_path / "out").scores.query("model == 'variant'")
    assert value(own, "strict") == pytest.approx(value(ungated.scores(), "strict"))
    assert f"an AUC of {value(own, 'strict'):.2f} (our reading" in done.stdout
    executed = jupytext.read(tmp_path / "out/tessema2025.ipynb")
    assert "your variant" in executed.cells[1].outputs[0].data["text/html"]


@pytest.mark.parametrize(
    ("path", "message"),
    [("book/primer.py", "not a copy of one chapter"), ("no.ipynb", "Cannot read")],
)
def test_another_notebook_is_refused(path, message, tmp_path, capsys):
    assert status_of("run", ROOT / path, "--out", tmp_path) == 2
    assert message in capsys.readouterr().err
