"""The whole book, built once, and what happens when a build fails."""

import html
import os
import re
import shutil
from pathlib import Path

import nbformat
import pandas as pd
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from sklearn.metrics import accuracy_score

from coughbook import CoughbookError, load, papers
from coughbook.building.book import build_book
from coughbook.chapter import read_results
from coughbook.errors import StepFailedError
from coughbook.evaluation import score
from coughbook.studies import read_reference
from tests.building import tiny_sources
from tests.helpers import ROOT, auc_within, command, write_manifest, write_noise

NEED_WEIGHTS = {"mobilenet-v2": "data fetch mobilenet-v2", "resnet50": "hf download timm"}
# How the captions begin of the tables that hold nothing measured on recordings.
NO_DATA = (
    *("The paper&#x27;s s", "The chapter&#x27;s own parameters", "The ranker&#x27;s candidates"),
    *("The swarm.", "What each search may change", "Columns of Tables 2 to 4", "15 dimensions"),
)


def test_an_installed_wheel_builds_the_whole_book_outside_the_checkout(built, book):
    assert built["output"] == f"{book / 'html' / 'index.html'}\n"
    assert "Fitting headline" in built["errors"]
    sources = [
        *ROOT.glob("notebooks/*.ipynb"),
        *ROOT.glob("book/*.ipynb"),
        *ROOT.glob("book/**/*.md"),
    ]
    for source in sources:
        assert (book / "html" / source.relative_to(ROOT)).with_suffix(".html").exists()


def test_only_a_changed_notebook_or_dataset_is_run_again(tmp_path):
    sources, data = (
        tiny_sources(tmp_path / "sources", "import os; os.urandom(9)"),
        tmp_path / "data",
    )
    write_manifest(data / "mine", [0, 1])

    def page():
        build_book(tmp_path / "out", sources=sources, data=data)
        return (tmp_path / "out/results/one/one.ipynb").read_bytes()

    first = page()
    assert page() == first
    write_noise(data / "mine/0.wav", 99)
    second = page()
    assert second != first
    notebook = sources / "notebooks/one.ipynb"
    notebook.write_text(notebook.read_text().replace("(9)", "(8)"))
    assert b"urandom(8)" in page()


def test_the_pages_are_rendered_again_only_if_they_or_their_sources_changed(tmp_path, capsys):
    sources = tiny_sources(tmp_path / "sources")

    def renders():
        build_book(tmp_path / "out", sources=sources)
        assert (tmp_path / "out/html/notebooks/one.html").exists()
        return "Rendering" in capsys.readouterr().err

    assert [renders(), renders()] == [True, False]
    (tmp_path / "out/html/notebooks/one.html").unlink()
    assert renders()
    (sources / "book/index.md").write_text("# Another front")
    assert renders()
    assert "Another front" in (tmp_path / "out/html/book/index.html").read_text("utf-8")


def test_pages_share_kernels_but_no_names_and_leave_none_running(tmp_path):
    sources = tiny_sources(tmp_path / "sources")
    code = "import os\nprint(os.getpid(), 'secret' in dir(), len(In))\nsecret = 1"
    [chapter] = sources.glob("notebooks/*.ipynb")
    page = nbformat.read(chapter, 4)
    for name in "abc":
        page.cells = [new_markdown_cell(f"# {name}"), new_code_cell(code)]
        nbformat.write(page, sources / f"book/{name}.ipynb")
        with (sources / "_toc.yml").open("a") as toc:
            toc.write(f"\n- file: book/{name}")
    build_book(tmp_path / "out", sources=sources)
    pages = [(tmp_path / f"out/html/book/{name}.html").read_text("utf-8") for name in "abc"]
    printed = [re.search(r"(\d+) (True|False) (\d+)\n", page).groups() for page in pages]
    assert {each[1:] for each in printed} == {("False", "2")}
    kernels = {int(each[0]) for each in printed}
    assert len(kernels) < 3
    assert not any(map(psutil.pid_exists, kernels))


def test_reading_works_in_a_process_that_sphinx_cannot_work_in(tmp_path):
    """An extension stumbles over a dead weak proxy. Sphinx then gets a process of its own."""
    sources = tiny_sources(tmp_path / "sources")
    (sources / "notebooks/one.ipynb").rename(sources / "book/one.ipynb")
    (sources / "_toc.yml").write_text(
        "format: jb-book\nroot: book/index\nchapters:\n- glob: book/o*"
    )
    script = (
        "import pathlib, sys, weakref\n"
        "from coughbook.building.book import read_book\n"
        "dead = weakref.proxy(set())\n"
        "read_book(pathlib.Path('out'), sources=pathlib.Path('sources'))\n"
        "assert 'sphinx.application' in sys.modules"
    )
    done = command("python", "-c", script, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "fine" in (tmp_path / "out/html/book/one.html").read_text("utf-8")


def assert_clean(site, private):
    for page in [*site.rglob("*.html"), *site.rglob("*.ipynb")]:
        text = page.read_text(encoding="utf-8")
        assert not re.search(r'output stderr|"stderr"|\d%\||Warning:', text), page
        assert not [path for path in (ROOT, private) if f"{path}/" in text], page


def test_pages_hold_no_warnings_progress_bars_or_local_paths(book):
    assert_clean(book / "html", book.parents[1])
    assert sorted(path.name for path in book.iterdir()) == ["html", "results"]


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_a_synthetic_page_is_marked_and_every_figure_has_alt_text(book, chapter):
    page = (book / "html/checks" / f"{chapter}.html").read_text(encoding="utf-8")
    assert "Not tested: the data is synthetic" in page
    assert "We do not say or suggest that any author used one" in page
    assert "This page is a check of the method" in page
    assert "<audio" not in page
    headings = re.findall(r"<h2>(\w[^<]*)<", page)
    assert headings[0] == "Summary"
    assert headings.index("What we found") + 1 == headings.index("Our readings")
    assert "These lines only show what the scores above would mean" in page
    captions = re.findall(r"<caption>(.*?)</caption>", page)
    own = [each for each in captions if not each.startswith(NO_DATA)]
    assert len(own) >= 6
    assert [each for each in own if "Synthetic data" not in each] == []
    descriptions = re.findall(r'<img alt="([^"]*)"[^>]*_images', page)
    assert len(descriptions) >= 5
    assert all(" " in each for each in descriptions)


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_tables_spell_variants_in_words_and_the_files_keep_their_codes(book, chapter):
    variants = read_results(book / "results" / chapter).scores["variant"]
    codes = {part for each in variants for part in each.split(";") if "=" in part}
    assert codes or chapter == "tessema2025"
    for folder in ("checks", "notebooks"):
        page = (book / "html" / folder / f"{chapter}.html").read_text(encoding="utf-8")
        cells = " ".join(re.findall(r"<t[dh][^>]*>([^<]*)</t[dh]>", page))
        assert [code for code in codes if code in cells] == []


def assert_shipped(page, chapter):
    reference = read_reference()
    record = reference.records[chapter, reference.home(chapter)]
    text = html.unescape(page.read_text(encoding="utf-8"))
    outcome = record["verdict_sentence"].partition(" The paper claims")[0]
    assert text.count("Verdict on") == text.count(outcome) == 1
    assert text.count(record["started"][:10]) == text.count(record["commit"][:7]) == 1
    assert "Synthetic data" not in text
    assert "<audio" not in text
    assert len(re.findall(r'<img alt="[^"]* [^"]*"[^>]*_images', text)) >= 7


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_with_no_data_a_chapter_is_its_shipped_report(book, chapter):
    page = book / "html/notebooks" / f"{chapter}.html"
    assert_shipped(page, chapter)
    assert f'href="../checks/{chapter}.html"' in page.read_text(encoding="utf-8")


def test_no_run_renders_the_book_without_data_network_or_tensorflow(built, book, tmp_path):
    """Every Python process that it starts notes any such use, and is refused."""
    (tmp_path / "sitecustomize.py").write_text(
        "import pathlib, sys\n"
        "def guard(event, args):\n"
        "    heavy = event == 'import' and args[0] in ('tensorflow', 'keras')\n"
        "    data = event == 'open' and 'private-coughs' in str(args[0])\n"
        "    if heavy or data or event == 'socket.getaddrinfo':\n"
        "        pathlib.Path(__file__).with_name('used').write_text(f'{event} {args[0]}')\n"
        "        raise RuntimeError(event)\n"
        "sys.addaudithook(guard)\n"
        "pathlib.Path(__file__).with_name('guarded').touch()\n"
    )
    out = tmp_path / "out"
    (out / "results").mkdir(parents=True)
    (out / "results/earlier").touch()
    done = command(
        built["home"] / "env/bin/coughbook",
        *("build", "--no-run", "--out", out),
        cwd=tmp_path,
        PYTHONPATH=str(tmp_path),
        COUGHBOOK_CACHE=str(tmp_path / "cache"),
        COUGHBOOK_DATA=str(write_manifest(tmp_path / "data/private-coughs", [0, 1] * 6).parents[1]),
        HF_HUB_CACHE=str(tmp_path / "no weights"),
    )
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "guarded").exists()
    assert not (tmp_path / "used").exists(), (tmp_path / "used").read_text()
    assert [file.name for file in (out / "results").iterdir()] == ["earlier"]

    def pages(folder):
        return {page.relative_to(folder) for page in folder.glob("html/**/*.html")}

    assert pages(out) == {page for page in pages(book) if "checks" not in page.parts}
    for chapter in papers.CHAPTERS:
        assert_shipped(out / "html/notebooks" / f"{chapter}.html", chapter)
    assert "This build ran no chapter" in (out / "html/book/status.html").read_text("utf-8")
    assert_clean(out / "html", tmp_path)


@pytest.mark.parametrize("option", [("--dataset", "synthetic"), ("--profile", "full")])
def test_no_run_refuses_the_settings_of_a_run(option, tmp_path):
    done = command("coughbook", "build", "--no-run", *option, "--out", tmp_path)
    assert (done.returncode, "--no-run runs no chapter" in done.stderr) == (2, True)


def test_a_named_dataset_reaches_the_chapters_and_is_run_again_when_it_changes(tmp_path):
    sources = tiny_sources(tmp_path / "sources", "import os; print(dataset[-12:], os.urandom(9))")
    manifest = write_manifest(tmp_path / "elsewhere", [0, 1])

    def printed():
        build_book(tmp_path / "out", sources=sources, dataset=str(manifest))
        return nbformat.read(tmp_path / "out/results/one/one.ipynb", 4).cells[-1].outputs[0].text

    first = printed()
    assert first.startswith("manifest.csv")
    write_noise(tmp_path / "elsewhere/0.wav", 99)
    assert printed() != first
    with pytest.raises(CoughbookError, match="coughvid is not in"):
        build_book(tmp_path / "out", sources=sources, dataset="coughvid")


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_scores_can_be_recomputed_from_predictions(book, chapter):
    saved = read_results(book / "results" / chapter)
    paper = papers.get(chapter)
    again = paper.claims.attach(score(saved.predictions, extra_metrics=paper.extra_metrics))
    untimed = saved.scores[~saved.scores["metric"].str.startswith("seconds")].reset_index(drop=True)
    pd.testing.assert_frame_equal(again, untimed, check_exact=True)

    keys = ["experiment", "model", "variant", "protocol"]
    stored = saved.scores.set_index([*keys, "metric"])["value"].to_dict()
    for key, rows in saved.predictions.query("protocol != 'matched'").groupby(keys):
        repeats = [part for _, part in rows.groupby("repeat")]
        auc = sum(auc_within(part) for part in repeats)
        accuracy = sum(accuracy_score(part["label"], part["predicted"]) for part in repeats)
        assert stored[*key, "auc"] == pytest.approx(auc / len(repeats))
        assert stored[*key, "accuracy"] == pytest.approx(accuracy / len(repeats))


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_every_claim_stands_beside_a_score_and_the_run_is_recorded(book, chapter):
    saved = read_results(book / "results" / chapter)
    claims = papers.get(chapter).claims.scores
    page = (book / "html/checks" / f"{chapter}.html").read_text(encoding="utf-8")
    for variant, reason in NEED_WEIGHTS.items():
        if reason in page:
            assert variant == "mobilenet-v2" or not os.environ.get("CI")
            claims = claims[~claims["variant"].str.contains(variant)]
    assert sorted(saved.scores["claimed"].dropna()) == sorted(claims["claimed"])
    assert (
        not saved.scores.query("experiment == 'headline'").duplicated(["protocol", "metric"]).any()
    )
    record = saved.record
    assert (record["format"], record["chapter"], record["verdict"]) == (1, chapter, "not tested")
    assert record["versions"]["pandas"] == pd.__version__
    assert len(record["data"]["digest"]) == 64
    assert record["seconds"] > 0


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_the_quick_profile_runs_every_what_if(book, chapter):
    assert_every_what_if(book / "results" / chapter, chapter)


def assert_every_what_if(folder, chapter):
    saved, paper = read_results(folder), papers.get(chapter)
    ran = saved.scores.groupby("experiment")[["variant", "protocol"]]
    ran = {name: set(map(tuple, rows.to_numpy())) for name, rows in ran}
    protocols = "published", "shuffled", "strict"
    assert ran["routes"] == {(f"route={r.name}", p) for r in paper.routes() for p in protocols}
    variants = "reading=ours", *(each.variant for each in paper.readings())
    assert ran["readings"] == {(variant, "published") for variant in variants}
    assert len(ran["learning-curve"]) == 4
    assert len(saved.record["learning_curve"]["check"]) == 2
    if chapter == "hussain2024" and saved.record["data"]["synthetic"]:
        assert len(ran["leave-one-corpus-out"]) == 2


def test_the_ten_models_are_compared_before_and_after_tuning(book):
    scores = read_results(book / "results/tessema2025").scores
    scores = scores[scores["experiment"].isin(["fig3", "fig5"])]
    accuracy = scores.query("metric == 'accuracy' and protocol == 'published'")
    table = accuracy.pivot(index="model", columns="experiment", values="value")
    assert table[["fig3", "fig5"]].count().tolist() == [10, 10]
    assert (table["fig5"] >= table["fig3"]).all()
    assert (table["fig5"] > table["fig3"]).any()


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"code": "1 / 0"}, r"one failed in cell In \[3\]:\n    1 / 0\nZeroDivisionError"),
        ({"code": "import os; os._exit(1)"}, r"(?s)In \[3\]:\n    import os.*process died"),
        ({"front": "# Front\n[broken](nowhere.md)"}, "(?s)warnings count as errors.*nowhere"),
    ],
)
def test_a_failed_build_says_where_and_leaves_the_last_good_book(book, tmp_path, fault, message):
    out = shutil.copytree(book, tmp_path / "out")

    def snapshot():
        return {path: path.read_bytes() for path in out.glob("*/**/*") if path.is_file()}

    before = snapshot()
    with pytest.raises(StepFailedError, match=message):
        build_book(out, sources=tiny_sources(tmp_path / "sources", **fault))
    assert snapshot() == before


@pytest.mark.slow
def test_plain_jupyter_book_runs_every_chapter_offline_on_tiny_data(tmp_path, tmp_path_factory):
    data = write_manifest(tmp_path_factory.mktemp("small") / "noise", [0, 1] * 6).parents[1]
    arguments = ["build", ".", "--warningiserror", "--path-output", tmp_path]
    offline = {"HF_HUB_OFFLINE": "1", "HF_HUB_CACHE": str(tmp_path / "no weights")}
    done = command(
        "jupyter-book",
        *arguments,
        cwd=ROOT,
        COUGHBOOK_PROGRESS="",
        COUGHBOOK_DATA=str(data),
        **offline,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    for chapter in papers.CHAPTERS:
        assert "Verdict on 12 recordings of noise" in (
            tmp_path / f"_build/html/notebooks/{chapter}.html"
        ).read_text("utf-8")
    page = (tmp_path / "_build/html/notebooks/erdogan2021.html").read_text("utf-8")
    assert all(reason in page for reason in NEED_WEIGHTS.values())
    assert_clean(tmp_path / "_build/html", tmp_path_factory.getbasetemp())


@pytest.mark.slow
def test_the_book_on_real_recordings(real_data, tmp_path, tmp_path_factory):
    data = tmp_path_factory.mktemp("excerpts")  # auto would take the far larger covid19-cough
    for name in ("coswara", "weights"):
        (data / name).symlink_to(real_data / name)
    coughs = load("coughvid", data_dir=real_data).balanced_sample(20, seed=0)
    home = real_data / "coughvid/public_dataset"
    as_released = [path for path in home.iterdir() if path.suffix != ".flac"]  # the table too
    (data / "coughvid").mkdir()
    for path in {*as_released, *map(Path, coughs.table["path"])}:
        shutil.copyfile(path, data / "coughvid" / path.name)
    done = command("coughbook", "build", "--data", data, "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert read_results(tmp_path / "results/erdogan2021").scores["claimed"].count() == 155
    assert read_results(tmp_path / "results/tessema2025").record["data"]["name"] == "coughvid"
    for chapter in papers.CHAPTERS:
        page = (tmp_path / f"html/notebooks/{chapter}.html").read_text(encoding="utf-8")
        assert "recordings of coughvid, quick profile" in page
        assert_every_what_if(tmp_path / "results" / chapter, chapter)
        assert f'href="../reports/{chapter}.html"' in page
        assert "<audio" not in page
        assert_shipped(tmp_path / f"html/reports/{chapter}.html", chapter)
    for private in (tmp_path_factory.getbasetemp(), real_data):
        assert_clean(tmp_path / "html", private)
