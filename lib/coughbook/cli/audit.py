"""``coughbook audit``."""

from pathlib import Path
from typing import Annotated

import typer

from coughbook.cli.data import Data, Options


def audit(
    dataset: Annotated[str, typer.Argument(help="A dataset's name, or a manifest's path.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Gets audit.html and two more files.")],
    data: Data = None,
    options: Options = None,
    match_on: Annotated[
        str, typer.Option(metavar="LIST", help="Fields of a stratum. Default: site, sex, age.")
    ] = "",
    jobs: Annotated[int, typer.Option(min=-1, max=1024, help="Processes; -1 for all cores.")] = -1,
) -> None:
    """Ask whether a score on a dataset could be trusted, before building a model."""
    from coughbook import audit as auditing
    from coughbook.audit.page import FILES, audit_in
    from coughbook.datasets import load_with
    from coughbook.progress import notify
    from coughbook.settings import parse_options

    audit_in(out).check(FILES)
    own = parse_options(",".join(options or ()))
    recordings = load_with(dataset, own, data_dir=data, n_jobs=jobs)
    for note in recordings.notes:
        notify(note)
    found = auditing.audit(recordings, match_on=match_on, n_jobs=jobs)
    page = auditing.write_audit(found, out)
    notify(auditing.answer(found))
    print(page)
