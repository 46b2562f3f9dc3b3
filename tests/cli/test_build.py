"""The whole book, built once, and what happens when a build fails."""

import html
import os
import re
import shutil

import nbformat
import pandas as pd
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from sklearn.metrics import accuracy_score

from coughbook import CoughbookError, papers
from coughbook.building.book import build_book
from coughbook.building.executing import execute
from coughbook.chapter import read_results
from coughbook.errors import StepFailedError
from coughbook.evaluation import score
from coughbook.notebooks import has_tag
from coughbook.outputs import files_in
from coughbook.studies import read_reference
from tests.building import tiny_sources
from tests.canaries import assert_private, write_canaries
from tests.helpers import ROOT, auc_within, command, touches_edge, write_manifest, write_noise

pytestmark = pytest.mark.slow
NEED_WEIGHTS = {"mobilenet-v2": "data fetch mobilenet-v2", "resnet50": "hf download timm"}
# How the captions begin of the tables that hold nothing measured on recordings.
NO_DATA = (
    *("The paper&#x27;s samples", "The chapter&#x27;s own parameters"),
    *("What each search may change", "15 dimensions"),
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


def test_only_what_has_changed_is_run_or_rendered_again(tmp_path, capsys):
    sources = tiny_sources(tmp_path / "sources", "print(dataset[-12:])")
    data, page = tmp_path / "data", tmp_path / "out/html/notebooks/one.html"
    manifest = write_manifest(tmp_path / "elsewhere", [0, 1])
    write_manifest(data / "mine", [0, 1])

    def work():
        build_book(tmp_path / "out", sources=sources, data=data, dataset=str(manifest))
        return re.findall("Running|Rendering", capsys.readouterr().err)

    assert work() == ["Running", "Rendering"]
    assert "manifest.csv\n" in page.read_text("utf-8")
    assert work() == []
    page.unlink()
    assert work() == ["Rendering"]
    for recording in (data / "mine/0.wav", manifest.with_name("0.wav")):
        write_noise(recording, 99)
        assert "Running" in work()
    notebook = sources / "notebooks/one.ipynb"
    notebook.write_text(notebook.read_text().replace("-12:", "-3:"))
    assert work() == ["Running", "Rendering"]
    assert "manifest.csv" not in page.read_text("utf-8")
    with pytest.raises(CoughbookError, match="coughvid is not in"):
        build_book(tmp_path / "out", sources=sources, dataset="coughvid")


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


def assert_clean(site, private):
    for page in [*site.rglob("*.html"), *site.rglob("*.ipynb")]:
        text = page.read_text(encoding="utf-8")
        assert not re.search(r'output stderr|"stderr"|\d%\||Warning:', text), page
        assert not [path for path in (ROOT, private) if f"{path}/" in text], page


def test_no_figure_of_the_book_is_cut_off(book):
    pictures = list(book.glob("html/_images/*.png"))
    assert len(pictures) > 100
    assert [path.name for path in pictures if touches_edge(path.read_bytes())] == []


def test_pages_hold_no_warnings_progress_bars_or_local_paths(book):
    assert_clean(book / "html", book.parents[1])
    assert sorted(path.name for path in book.iterdir()) == ["html", "results"]


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_a_synthetic_page_is_marked_and_every_figure_has_alt_text(book, chapter):
    page = (book / "html/checks" / f"{chapter}.html").read_text(encoding="utf-8")
    assert "We do not say or suggest that any author used one" in page
    assert 'class="admonition important"' in page
    assert "<audio" not in page
    headings = re.findall(r"<h2>(\w[^<]*)<", page)
    assert headings[:4] == ["The paper", "The data", "The method", "Claim and result"]
    assert headings[5:8] == ["What we found", "Exercises", "Appendix"]
    assert "your variant" not in page.replace("your variant is scored", "")
    assert len(re.findall(r'href="[^"]*_downloads/[^"]*(scores.csv|predictions.csv.gz)', page)) == 2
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
    assert text.count("Verdict on") == 1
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
def test_a_chapter_comes_out_the_same_from_its_stored_results_with_no_fit(
    built, book, chapter, tmp_path, monkeypatch
):
    def pages(path):
        cells = [cell for cell in nbformat.read(path, 4).cells if not has_tag(cell, "about-run")]
        outputs = [output for cell in cells for output in cell.get("outputs", ())]
        return [output.data for output in outputs if "data" in output]

    results = book / "results" / chapter
    monkeypatch.setenv("COUGHBOOK_STORED", str(results))
    for name in ("data", "cache"):
        monkeypatch.setenv(f"COUGHBOOK_{name.upper()}", str(built["home"] / name))
    notebook = nbformat.read(ROOT / "notebooks" / f"{chapter}.ipynb", 4)
    notebook.cells.insert(
        0, new_code_cell("import coughbook.evaluation.engine as e; del e.remembered")
    )
    nbformat.write(notebook, source := tmp_path / f"{chapter}.ipynb")
    again = execute(source, {"out_dir": str(tmp_path / "out")}, tmp_path / "run", failures=tmp_path)
    assert pages(again) == pages(results / source.name)
    assert (tmp_path / "out/scores.csv").read_text() == (results / "scores.csv").read_text()


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_every_claim_stands_beside_a_score_and_the_run_is_recorded(book, chapter):
    saved = read_results(book / "results" / chapter)
    claims = papers.get(chapter).claims.scores
    page = (book / "html/checks" / f"{chapter}.html").read_text(encoding="utf-8")
    for variant, reason in NEED_WEIGHTS.items():
        if reason in page:
            assert not os.environ.get("CI")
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
    saved, paper = read_results(book / "results" / chapter), papers.get(chapter)
    ran = saved.scores.groupby("experiment")[["variant", "protocol"]]
    ran = {name: set(map(tuple, rows.to_numpy())) for name, rows in ran}
    protocols = "published", "shuffled", "strict"
    assert ran["routes"] == {(f"route={r.name}", p) for r in paper.routes() for p in protocols}
    variants = "reading=ours", *(each.variant for each in paper.readings())
    assert ran["readings"] == {(variant, "published") for variant in variants}
    assert len(ran["learning-curve"]) == 4
    assert len(saved.record["learning_curve"]["check"]) == 2
    if chapter == "hussain2024":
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


def test_plain_jupyter_book_follows_the_data(tmp_path):
    sources, data = tmp_path / "sources", tmp_path / "data.txt"
    tiny_sources(sources, code=f"print(open({str(data)!r}).read())")
    for content in ("first recordings", "other recordings"):
        data.write_text(content)
        done = command("jupyter-book", "build", sources)
        assert done.returncode == 0, done.stdout + done.stderr
        assert content in (sources / "_build/html/notebooks/one.html").read_text("utf-8")


def test_plain_jupyter_book_runs_every_chapter_offline_on_private_data(tmp_path, tmp_path_factory):
    data = write_canaries(tmp_path_factory.mktemp("small")).parents[1]
    arguments = ["build", ".", "--warningiserror", "--path-output", tmp_path]
    offline = {"HF_HUB_OFFLINE": "1", "HF_HUB_CACHE": str(tmp_path / "no weights")}
    done = command(
        "jupyter-book",
        *arguments,
        cwd=ROOT,
        COUGHBOOK_PROGRESS="",
        LOKY_MAX_CPU_COUNT="1",  # starting workers costs more than this work
        COUGHBOOK_DATA=str(data),
        **offline,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    for chapter in papers.CHAPTERS:
        assert "recordings of clinic: not tested" in (
            tmp_path / f"_build/html/notebooks/{chapter}.html"
        ).read_text("utf-8")
    page = (tmp_path / "_build/html/notebooks/erdogan2021.html").read_text("utf-8")
    assert all(reason in page for reason in NEED_WEIGHTS.values())
    assert_clean(tmp_path / "_build/html", tmp_path_factory.getbasetemp())
    # The primer plays a generated cough. The manual and the library's source hold no data.
    for name, content in files_in(tmp_path / "_build/html").items():
        if name.endswith((".html", ".ipynb")) and not re.search("primer|manual|^_modules", name):
            assert_private(content.decode(errors="replace"), data)
