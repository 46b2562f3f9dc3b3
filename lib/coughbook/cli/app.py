"""The commands and their options. Heavy imports wait until a command runs."""

import os
import sys
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer

from coughbook.cli.assess import assess, audit, folds
from coughbook.cli.cache import app as cache_commands
from coughbook.cli.claims import claims
from coughbook.cli.data import Data, Jobs, Mirror
from coughbook.cli.data import app as data_commands
from coughbook.errors import CoughbookError

app = typer.Typer(
    help="Replications of published COVID-19 cough detectors. Not a medical device.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.add_typer(data_commands, name="data")
app.add_typer(cache_commands, name="cache")
app.command()(audit)
app.command()(assess)
app.command()(folds)
app.command()(claims)

Scheduler = Annotated[
    str, typer.Option(metavar="ADDRESS", help="A Dask scheduler, such as tcp://HOST:8786.")
]
_chapter_command = app.command(  # its words go to _parse_run
    options_metavar="CHAPTER [-p NAME VALUE]... [-f PARAMS.yml] [OPTIONS]",
    context_settings={"allow_extra_args": True, "ignore_unknown_options": True},
)


def _use(scheduler: str) -> None:
    """Pass the scheduler on to the kernels, and stop now if it cannot be reached."""
    from coughbook import cluster

    if scheduler:
        os.environ[cluster.VARIABLE] = scheduler
    if address := cluster.scheduler():
        cluster.connect(address)


@app.command()
def exercises(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Gets a notebook per exercise.")],
    chapter: Annotated[
        str | None, typer.Argument(metavar="CHAPTER", help="primer or a chapter. Default: all.")
    ] = None,
    solutions: Annotated[
        bool, typer.Option("--solutions", help="Write the instructor's copies, with solutions.")
    ] = False,
) -> None:
    """Write the exercises as notebooks that check an answer.

    A file that exists is never overwritten: delete it to get a fresh copy.
    """
    from coughbook.course import write_notebooks

    for path, is_new in write_notebooks(out, chapter, solutions=solutions).items():
        if is_new:
            print(path)
        else:
            print(f"Kept {path}, which exists. Delete it to get a fresh copy.", file=sys.stderr)


@app.command()
def build(
    profile: Annotated[
        str, typer.Option(help="quick, or full for the papers' settings.")
    ] = "quick",
    data: Data = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Gets html/ and results/.")] = Path(
        "_build"
    ),
    scheduler: Scheduler = "",
    dataset: Annotated[
        str, typer.Option(metavar="NAME", help="Run every chapter on this dataset or manifest.")
    ] = "auto",
    no_run: Annotated[
        bool, typer.Option("--no-run", help="Run no chapter: render the shipped reports.")
    ] = False,
    repository: Annotated[
        str,
        typer.Option(
            metavar="URL", help="The book's GitHub address, for Binder and Colab buttons."
        ),
    ] = "",
    results: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Show your results, as replicate wrote them.")
    ] = None,
    jobs: Jobs = -1,
) -> None:
    """Run every chapter and render the book."""
    if no_run and (dataset != "auto" or profile != "quick"):
        raise CoughbookError("--no-run runs no chapter, so it takes no --dataset or --profile.")
    from coughbook.building.book import build_book, read_book

    given: dict[str, Any] = {"repository": repository, "results": results, "n_jobs": jobs}
    if no_run:
        if data or scheduler:
            typer.echo("With --no-run, no recordings are read and no scheduler is used.", err=True)
        print(read_book(out, **given))
    else:
        _use(scheduler)
        print(build_book(out, profile=profile, data=data, dataset=dataset, **given))


@_chapter_command
def run(
    context: typer.Context,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Gets the notebook and result files.")],
    data: Data = None,
    scheduler: Scheduler = "",
) -> None:
    """Run one chapter, or an edited copy of its notebook, with parameters of your own.

    CHAPTER is a name, or the path of a .ipynb or .py file. -p sets one parameter. -f reads
    parameters from a YAML file, and -p overrides it.
    """
    _use(scheduler)
    from coughbook.building.executing import run_chapter
    from coughbook.chapter import read_results

    chapter, parameters = _parse_run(context.args)
    if data is not None:
        parameters["data_dir"] = data
    run_chapter(chapter, parameters, out)
    print(read_results(out).record["verdict_sentence"])


@app.command()
def replicate(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Gets a folder for each chapter.")],
    chapters: Annotated[list[str] | None, typer.Argument(metavar="[CHAPTER]...")] = None,
    data: Data = None,
    mirror: Mirror = "",
    whole: Annotated[bool, typer.Option("--all", help="Run all of each chapter.")] = False,
    jobs: Jobs = -1,
    scheduler: Scheduler = "",
) -> None:
    """Judge each paper on its own corpus, which is fetched if you lack it. Run again to resume."""
    _use(scheduler)
    from coughbook.building import replicating
    from coughbook.report.pages.front import replications_table

    given: dict[str, Any] = {"data": data, "mirror": mirror, "whole": whole, "n_jobs": jobs}
    outcomes = replicating.replicate(chapters or [], out, **given)
    failed = {name: error for name, error in outcomes.items() if error}
    verdicts = replications_table(out / name for name in outcomes if name not in failed)
    print(verdicts.text.replace("\xa0", " ").replace("\u2060", ""))
    for error in list(failed.values())[:1]:
        raise type(error)(f"Not run: {', '.join(failed)}. {error}")


@app.command()
def reference(
    data: Data = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="In place of the book's book/reference.")
    ] = None,
    only: Annotated[
        str,
        typer.Option(
            metavar="LIST",
            help="Chapters, same-data, transfer, planted-signal, audit, or STUDY/DATASET.",
        ),
    ] = "",
    profile: Annotated[str, typer.Option(help="full, or quick for a trial.")] = "full",
    scheduler: Scheduler = "",
    check: Annotated[
        bool, typer.Option("--check", help="Only list what is out of date, and exit 1 if any is.")
    ] = False,
    redraw: Annotated[
        bool, typer.Option("--redraw", help="Make the reports from stored results; fit nothing.")
    ] = False,
) -> None:
    """Compute the reference results and the shipped reports.

    It takes hours, and goes on where it stopped. Delete a folder to have it computed again.
    """
    from coughbook.building.reference import check_reference, redraw_reports, run_reference

    if check and redraw:
        raise CoughbookError("Give --check or --redraw, not both.")
    if check:
        outdated = check_reference(out, only=only)
        for name, changed in outdated.items():
            print(f"{name}: {', '.join(changed)}")
        if outdated:
            raise typer.Exit(1)
        typer.echo("The reference results are up to date.", err=True)
        return
    if redraw:
        for folder in redraw_reports(out, data=data, only=only):
            print(folder, flush=True)
        return
    _use(scheduler)
    if out is None and profile != "full":
        raise CoughbookError("The book's reference results use the full profile. Give --out.")
    for folder in run_reference(out, data=data, profile=profile, only=only):
        print(folder, flush=True)


@_chapter_command
def train(
    context: typer.Context,
    dataset: Annotated[str, typer.Option(help="A dataset's name, or a manifest's path.")],
    out: Annotated[Path, typer.Option(metavar="MODEL", help="The file to write.")],
    profile: Annotated[str | None, typer.Option(help="quick (the default) or full.")] = None,
    data: Data = None,
) -> None:
    """Fit a chapter's headline pipeline and save it as a model.

    -p and -f set the chapter's parameters, as for run.
    """
    from coughbook.detector import train_with

    chapter, parameters = _parse_run(context.args)
    options = {"dataset": dataset, "profile": profile, "data_dir": data}
    parameters |= {name: value for name, value in options.items() if value is not None}
    trained = train_with(chapter, parameters, out=out)
    typer.echo(f"Saved {out}", err=True)
    print(trained.notice())


@app.command()
def predict(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="A file from coughbook train.")],
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="Sound files or folders.")],
    jobs: Jobs = -1,
) -> None:
    """Score recordings with a saved model, as CSV. Not a diagnosis."""
    from coughbook import detector
    from coughbook.chapter.results import to_csv
    from coughbook.progress import notify

    loaded = detector.load(model)
    notify(loaded.notice())
    with warnings.catch_warnings(action="ignore", category=detector.DriftWarning):  # in the notice
        answers = loaded.predict(files, n_jobs=jobs)
    names = [os.fsencode(path).decode(errors="backslashreplace") for path in answers["path"]]
    names = [name.replace("\r", r"\r") for name in names]  # csv may leave it unquoted: a new row
    with suppress(BrokenPipeError):  # a reader such as head has had enough
        sys.stdout.buffer.write(to_csv(answers.assign(path=names)).encode())  # UTF-8 in any locale
    if unusable := answers["score"].isna().sum():
        notify(f"No score for {unusable:,} of {len(answers):,} files: see the column reason.")


def _parse_run(words: list[str]) -> tuple[str, dict[str, Any]]:
    """Typer has no repeatable option with two values, so papermill's ``-p`` is read here."""
    chapters: list[str] = []
    from_files: dict[str, Any] = {}
    typed: dict[str, Any] = {}
    while words:
        match words:
            case ["-p", name, value, *words] if value not in ("-p", "-f"):
                typed[name] = value
            case ["-f", path, *words]:
                from_files |= _read_parameters(Path(path))
            case ["-p" | "-f", *_]:
                raise CoughbookError("-p takes a name and a value, and -f takes a file.")
            case [word, *words]:
                if word.startswith("-"):
                    raise CoughbookError(f"Unknown option {word}. See --help.")
                chapters.append(word)
    if len(chapters) != 1:
        from coughbook.papers import CHAPTERS

        raise CoughbookError(f"Name one chapter of {', '.join(CHAPTERS)}; got {chapters}.")
    return chapters[0], from_files | typed


def _read_parameters(path: Path) -> dict[str, Any]:
    import yaml

    try:  # BaseLoader leaves every value as text, to be read by its parameter's own type
        content = yaml.load(path.read_bytes(), yaml.BaseLoader) or {}
    except (OSError, yaml.YAMLError) as error:
        raise CoughbookError(f"Cannot read parameters from {path}: {error}") from error
    if not isinstance(content, dict):
        raise CoughbookError(f"{path} must hold lines of the form 'name: value'.")
    return {name: None if value in ("null", "~") else value for name, value in content.items()}
