"""Chapters through `coughbook run` and through plain papermill."""

import pytest

from coughbook import papers
from coughbook.chapter import Run, read_results
from coughbook.chapter.results import to_csv
from tests.helpers import ROOT, command, status_of, value

SMALL = ["-p", "dataset", "synthetic", "-p", "dataset_options", "people=12,recordings=2"]


@pytest.mark.slow
def test_papermill_and_the_command_give_the_same_scores(tmp_path, empty_cache):
    chapter = "tessema2025"
    given = [*SMALL, "-p", "seed", 3, "-p", "experiments", "headline", "-p", "protocols", "strict"]
    given += ["-p", "denoise", "false", "-p", "trials", 2]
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
    assert saved.record["parameters"]["denoise"] is False


@pytest.mark.slow
@pytest.mark.parametrize("chapter", sorted(set(papers.CHAPTERS) - {"tessema2025"}))
def test_the_other_chapters_scores_do_not_depend_on_n_jobs_either(chapter, empty_cache):
    def scores(n_jobs):
        empty_cache()
        given = {"dataset": "synthetic", "dataset_options": SMALL[-1], "protocols": "strict"}
        run = Run(papers.get(chapter, experiments="headline", n_jobs=n_jobs, **given))
        run.headline()
        return to_csv(run.finish().scores)

    assert scores(1) == scores(2)


@pytest.mark.slow
def test_plain_papermill_stops_at_a_mistyped_parameter(tmp_path):
    notebook = ROOT / "notebooks/tessema2025.ipynb"
    cache = tmp_path / "cache"
    done = command(
        "papermill", notebook, tmp_path / "o.ipynb", "-p", "sede", 1, COUGHBOOK_CACHE=str(cache)
    )
    assert done.returncode == 1
    assert "Unknown parameter 'sede'. The nearest is 'seed'" in done.stderr
    assert not cache.exists()


@pytest.mark.parametrize("option", [("--dataset", "synthetic"), ("--profile", "full")])
def test_no_run_refuses_the_settings_of_a_run(option, tmp_path, capsys):
    assert status_of("build", "--no-run", *option, "--out", tmp_path) == 2
    assert option[0] in capsys.readouterr().err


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
        pytest.param(
            ["tessema2025", "-p", "dataset", "coughvid"], "is not in", marks=pytest.mark.slow
        ),
    ],
)
def test_a_mistake_exits_with_2_and_one_message(words, message, tmp_path, capsys):
    (tmp_path / "notes.txt").write_text("earlier")
    assert status_of("run", *words, "--out", tmp_path) == 2
    printed = capsys.readouterr()
    assert message in printed.err.splitlines()[-1]
    assert printed.out == ""
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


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
