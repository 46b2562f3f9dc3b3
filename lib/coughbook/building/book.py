"""Building the book: stage, execute, render, and only then swap the result in."""

import shutil
import tempfile
import threading
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import papermill
import yaml
from joblib import effective_n_jobs

from coughbook import cluster, papers
from coughbook.building import launching
from coughbook.building.chapter_pages import place_chapters, readers_results, write_page
from coughbook.building.executing import (
    check_chapter,
    check_failure,
    execute_with,
    literal,
    placing_chapter,
)
from coughbook.building.kernels import Kernels, variable, with_kernels
from coughbook.building.page_cache import chapter_inputs, files_digest, surroundings, through_cache
from coughbook.building.rendering import render, site_in
from coughbook.building.shipped import shipped_reports
from coughbook.cache import digest
from coughbook.chapter import Parameters
from coughbook.errors import CoughbookError
from coughbook.files import book_sources, check_writable, data_root, writing_to
from coughbook.notebooks import read_notebook
from coughbook.outputs import FILES, Output


def build_book(
    out: Path,
    *,
    profile: str = "quick",
    data: Path | None = None,
    dataset: str = "auto",
    **options: Any,
) -> Path:
    """Write ``out/html`` and ``out/results/CHAPTER``, and return the front page.

    If anything fails, both stay as they were. The ``options`` are those of `_build`.
    """
    parameters = {"profile": profile, "dataset": dataset, "data_dir": str(data or "")}
    for chapter in papers.CHAPTERS:
        papers.get(chapter, **parameters)
    data_root(data)
    return _build(out, data, parameters, **options)


def read_book(out: Path, **options: Any) -> Path:
    """`build_book` from the shipped reports: it runs no chapter, and reads no recordings."""
    with tempfile.TemporaryDirectory() as empty, variable(cluster.VARIABLE, ""):
        return _build(out, Path(empty), None, **options)


def _build(
    out: Path,
    data: Path | None,
    parameters: dict[str, str] | None,
    *,
    sources: Path | None = None,
    repository: str = "",
    results: Path | None = None,
    n_jobs: int = -1,
) -> Path:
    """The chapters run with the ``parameters``, or not at all. Those in ``results`` never run.

    With the address of a GitHub ``repository``, pages get launch buttons, and ``out/launch`` the
    branch that those open.
    """
    sources, cores = sources or book_sources(), effective_n_jobs(Parameters(n_jobs=n_jobs).n_jobs)
    chapters = sorted(source.stem for source in sources.glob("notebooks/*.ipynb"))
    own = readers_results(results, chapters) if results else {}
    reports = shipped_reports(sources / "book/reference", chapters)
    repository, site, branch = launching.address(repository), site_in(out), launching.branch_in(out)
    for place in (site, branch) if repository else (site,):
        _check_whole_folder(place)
    running = [name for name in chapters if parameters and name not in own]
    for name in [*running, *(page.stem for page in sources.glob("book/*.ipynb"))]:
        check_failure(out, name)
    for chapter in running:
        check_chapter(out / "results" / chapter, chapter)
    check_writable(out)

    with tempfile.TemporaryDirectory(prefix="coughbook-") as name, ExitStack() as placing:
        scratch = Path(name)
        stage, made = scratch / "source", scratch / "results"
        with writing_to(scratch):
            _stage(sources, stage, repository)
        state = surroundings(sources, data)
        _execute_all(sources, scratch, data, parameters, state, running, cores, failures=out)
        by_name = parameters is not None and parameters["dataset"] != "auto"
        with writing_to(scratch):
            place_chapters(sources, stage, reports, made, by_name=by_name, readers=own)
        if repository:
            files = launching.branch_files(sources, stage, repository)
            placing.enter_context(branch.writing(files, {}))
        placing.enter_context(site.writing(*render(stage, site, state)))
        for each in running:
            placing.enter_context(placing_chapter(made / each, out / "results" / each, each))
    return site.folder / "index.html"


def _check_whole_folder(place: Output) -> None:
    """Its files are not known beforehand, so the folder must be empty or hold an earlier build."""
    if place.folder.is_file():
        raise CoughbookError(f"{place.folder} is a file, and will not be replaced. Move it.")
    if (place.folder / place.record).exists():
        place.claim(place.read().get(FILES, ()))
    else:
        files = (path for path in place.folder.rglob("*") if path.is_file())
        place.claim(str(path.relative_to(place.folder)) for path in files)


def _execute_all(
    sources: Path,
    scratch: Path,
    data: Path | None,
    parameters: dict[str, str] | None,
    state: str,
    running: list[str],
    cores: int,
    *,
    failures: Path,
) -> None:
    """Execute the chapters into ``results``, and the computed pages into the stage.

    Quick chapters spend much of their time in one process, so two run side by side, each on half
    of the cores. The pages follow, the longest first. All share two kernels, but a chapter in the
    full profile has its own. A page that takes ``results_dir`` waits for the chapters.
    """
    lanes = 2 if cores > 1 and (not parameters or parameters["profile"] == "quick") else 1
    chapters = [sources / "notebooks" / f"{name}.ipynb" for name in running]
    pages = sorted(sources.glob("book/*.ipynb"), key=lambda page: (-page.stat().st_size, page))
    declared = {
        source: set(papermill.inspect_notebook(literal(source))) for source in (*chapters, *pages)
    }
    # A page that takes a dataset fits models, and is the slowest.
    pages.sort(key=lambda page: ("results_dir" in declared[page], "dataset" not in declared[page]))
    inputs = chapter_inputs(data, parameters["dataset"]) if parameters else ""
    finished = {chapter: threading.Event() for chapter in chapters}

    def job(source: Path, kernels: Kernels) -> None:
        is_chapter = source in chapters
        folder = scratch / ("results" if is_chapter else "pages") / source.stem
        offered: dict[str, Any] = {
            "n_jobs": cores // lanes,
            "results_dir": str(scratch / "results"),
            "data_dir": str(data or ""),
        }
        if is_chapter and parameters:
            offered |= parameters | {"out_dir": str(folder)}
        given = {name: value for name, value in offered.items() if name in declared[source]}
        for chapter in finished.values() if "results_dir" in given else ():
            while not chapter.wait(0.2):
                if kernels.stopping.is_set():
                    return
        fresh = is_chapter and given.get("profile") == "full"
        fill = partial(execute_with, source, given, folder, failures, kernels, fresh=fresh)
        if is_chapter:
            key = digest(state, files_digest([source]), inputs, given.get("profile", ""))
            through_cache(key, folder, source.stem, fill)
            finished[source].set()
        else:  # a page may describe the chapters
            results = scratch.glob("results/*/*") if "results_dir" in given else ()
            key = digest(state, files_digest([source, *sources.glob("notebooks/*")]))
            key = digest(key, files_digest(results))
            through_cache(key, folder, source.stem, fill)
            write_page(read_notebook(folder / source.name), scratch / "source/book" / source.name)

    with_kernels([partial(job, source) for source in (*chapters, *pages)], at_once=lanes)


def _stage(sources: Path, stage: Path, repository: str) -> None:
    """Copy the pages, with a configuration that executes nothing."""
    (stage / "notebooks").mkdir(parents=True)
    shutil.copytree(sources / "book", stage / "book", copy_function=shutil.copyfile)
    shutil.copyfile(sources / "_toc.yml", stage / "_toc.yml")
    config = yaml.safe_load((sources / "_config.yml").read_bytes())
    config["execute"] = {"execute_notebooks": "off"}
    config |= launching.buttons(repository) if repository else {}
    (stage / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")
