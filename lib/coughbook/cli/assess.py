"""The commands for a study of one's own: ``audit``, ``assess`` and ``folds``."""

from pathlib import Path
from typing import Annotated

import typer

from coughbook.cli.data import Data, Dataset, Jobs, MatchOn, Options, loaded
from coughbook.errors import CoughbookError

Unit = Annotated[
    str,
    typer.Option(metavar="person|recording", help="What scores count. Default: people, if named."),
]


def audit(
    dataset: Dataset,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Gets audit.html and two more files.")],
    data: Data = None,
    options: Options = None,
    match_on: MatchOn = "",
    unit: Unit = "",
    jobs: Jobs = -1,
) -> None:
    """Ask whether a score on a dataset could be trusted, before building a model."""
    from coughbook import audit as auditing
    from coughbook.audit.page import FILES, audit_in
    from coughbook.progress import notify

    audit_in(out).check(FILES)
    recordings = loaded(dataset, options, data, jobs)
    found = auditing.audit(recordings, match_on=match_on, unit=unit, n_jobs=jobs)
    page = auditing.write_audit(found, out)
    notify(auditing.answer(found))
    print(page)


def assess(
    dataset: Dataset,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Gets assess.html and result files.")],
    features: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A row of numbers for each recording.")
    ] = None,
    predictions: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="recording,score, perhaps with the folds."),
    ] = None,
    papers: Annotated[bool, typer.Option("--papers", help="Add the papers' pipelines.")] = False,
    data: Data = None,
    options: Options = None,
    match_on: MatchOn = "",
    unit: Unit = "",
    jobs: Jobs = -1,
) -> None:
    """Ask whether your features or predictions tell the labels apart beyond what is known."""
    if (features is None) == (predictions is None):
        raise CoughbookError("Give either --features or --predictions.")
    if not (table := features or predictions or Path()).exists():
        raise CoughbookError(f"There is no table at {table}.")
    from coughbook.assessment import running
    from coughbook.progress import notify

    running.check_folder(out)
    run = running.assess(
        features=features,
        predictions=predictions,
        papers=papers,
        recordings=loaded(dataset, options, data, jobs),
        experiments="headline",
        match_on=match_on,
        unit=unit,
        n_jobs=jobs,
        out_dir=out,
    )
    notify(run.recorded["answer_text"])
    print(out / running.PAGE)


def folds(
    dataset: Dataset,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The CSV file to write.")],
    data: Data = None,
    options: Options = None,
    jobs: Jobs = -1,
) -> None:
    """Write the strict folds, to train a model with any tool. assess scores its predictions."""
    if out.suffix.lower() not in (".csv", ".txt", ""):
        raise CoughbookError(f"The folds are written as CSV, so name a .csv file, not {out.name}.")
    from coughbook import assessment
    from coughbook.chapter.results import csv_bytes
    from coughbook.files import write_whole

    content = csv_bytes(assessment.folds(loaded(dataset, options, data, jobs)))
    if out.is_symlink() or (out.exists() and not (out.is_file() and out.read_bytes() == content)):
        raise CoughbookError(f"{out} exists, and will not be replaced. Move it, or name another.")
    write_whole(out.parent, {out.name: content})
    print(out)
