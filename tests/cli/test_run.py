"""Chapters through `coughbook run` and through plain papermill."""

import sys

import nbformat
import pytest

from coughbook import papers
from coughbook.chapter import read_results
from coughbook.cli import main
from tests.helpers import ROOT, command, value, write_manifest

SMALL = ["-p", "dataset", "synthetic", "-p", "dataset_options", "people=12,recordings=2"]


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_papermill_and_the_command_give_the_same_scores_whatever_n_jobs(
    chapter, tmp_path, empty_cache
):
    given = [*SMALL, "-p", "seed", 3, "-p", "experiments", "headline", "-p", "protocols", "strict"]
    plain, ours = tmp_path / "plain", tmp_path / "ours {é}"
    notebook = ROOT / "notebooks" / f"{chapter}.ipynb"
    more = ["-p", "out_dir", plain, "-p", "n_jobs", 1]
    done = command("papermill", notebook, tmp_path / "out.ipynb", *given, *more)
    assert done.returncode == 0, done.stderr
    empty_cache()
    (tmp_path / "p.yml").write_text("seed: 9\nn_jobs: 2\nmatch_on:\n")
    done = command("coughbook", "run", chapter, "-f", tmp_path / "p.yml", *given, "--out", ours)
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith("Not tested")
    assert done.stderr == f"Running {chapter}\n"
    assert (ours / "scores.csv").read_text() == (plain / "scores.csv").read_text()
    assert (ours / f"{chapter}.ipynb").exists()
    saved = read_results(ours)
    assert set(saved.scores["protocol"]) == {"strict"}
    assert (saved.record["parameters"]["seed"], saved.record["parameters"]["n_jobs"]) == (3, 2)


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_plain_papermill_stops_at_a_mistyped_parameter(chapter, tmp_path):
    notebook = ROOT / "notebooks" / f"{chapter}.ipynb"
    cache = tmp_path / "cache"
    done = command(
        "papermill", notebook, tmp_path / "o.ipynb", "-p", "sede", 1, COUGHBOOK_CACHE=str(cache)
    )
    assert done.returncode == 1
    assert "Unknown parameter 'sede'. The nearest is 'seed'" in done.stderr
    assert not cache.exists()


def test_the_smallest_dataset_runs_every_experiment_and_false_means_false(tmp_path):
    manifest = write_manifest(tmp_path, [0, 1] * 6)
    given = {"dataset": manifest, "out_dir": tmp_path, "denoise": "false", "trials": 2}
    words = [word for pair in given.items() for word in ("-p", *pair)]
    done = command("papermill", ROOT / "notebooks/tessema2025.ipynb", tmp_path / "o.ipynb", *words)
    assert done.returncode == 0, done.stderr
    saved = read_results(tmp_path)
    assert saved.record["parameters"]["denoise"] is False
    what_ifs = {"routes", "readings", "learning-curve"}
    assert set(saved.scores["experiment"]) == {"headline", "waterfall", "fig3", "fig5", *what_ifs}
    outputs = [
        o for c in nbformat.read(tmp_path / "o.ipynb", 4).cells for o in c.get("outputs", ())
    ]
    assert not [output for output in outputs if output.get("name") == "stderr"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["tesema"], "nearest is 'tessema2025'"),
        ([], "Name one chapter"),
        (["tessema2025", "-p", "profil", "full"], "nearest is 'profile'"),
        (["tessema2025", "-p", "seed", "-4"], "at least 0"),
        (["tessema2025", "-p", "seed"], "a name and a value"),
        (["tessema2025", "-f", "absent.yml"], "Cannot read parameters"),
        (["tessema2025", "--fast"], "Unknown option --fast"),
        (["tessema2025", "--data", "absent"], "does not exist"),
        (["tessema2025", "-p", "dataset", "coughvid"], "coughvid is not in"),
    ],
)
def test_a_mistake_exits_with_2_and_one_message(words, message, tmp_path, capsys):
    (tmp_path / "notes.txt").write_text("earlier")
    with pytest.raises(SystemExit) as stopped:
        main(["run", *words, "--out", str(tmp_path)])
    printed = capsys.readouterr()
    assert stopped.value.code == 2
    assert message in printed.err.splitlines()[-1]
    assert printed.out == ""
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_the_command_line_starts_without_the_heavy_libraries():
    code = "import sys, coughbook.cli; print({'numpy', 'papermill'} & set(sys.modules))"
    assert command(sys.executable, "-c", code).stdout == "set()\n"


@pytest.mark.slow
def test_the_quick_chapter_on_covid19_cough(real_data, tmp_path):
    given = ["-p", "dataset", "covid19-cough", "--data", real_data, "--out", tmp_path]
    given += ["-p", "experiments", "headline,routes,learning-curve"]
    given += ["-p", "route_names", "augmented", "-p", "route_sources", "20"]
    done = command("coughbook", "run", "tessema2025", *given)
    assert done.returncode == 0, done.stderr
    saved = read_results(tmp_path)
    assert (saved.record["data"]["usable"], len(saved.excluded)) == (1092, 232)
    headline = saved.scores.query("experiment == 'headline'")
    assert value(headline, "strict") > value(headline, "matched") + 0.05
    assert value(headline, "metadata") > 0.7
    assert saved.record["learning_curve"]["extended"][-1]["recordings"] == 2128
    routes = saved.scores.query("experiment == 'routes' and variant == 'route=augmented'")
    assert value(routes, "shuffled", "accuracy") > 0.85
    assert value(routes, "strict", "accuracy") < 0.75
    assert value(headline, "shuffled") == pytest.approx(0.5, abs=0.06)
