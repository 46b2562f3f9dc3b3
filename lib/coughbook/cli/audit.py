"""``coughbook audit``."""

from pathlib import Path
from typing import Annotated

import typer

from coughbook.cli.data import Data, Dataset, Jobs, MatchOn, Options, loaded


def audit(
    dataset: Dataset,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Gets audit.html and two more files.")],
    data: Data = None,
    options: Options = None,
    match_on: MatchOn = "",
    jobs: Jobs = -1,
) -> None:
    """Ask whether a score on a dataset could be trusted, before building a model."""
    from coughbook import audit as auditing
    from coughbook.audit.page import FILES, audit_in
    from coughbook.progress import notify

    audit_in(out).check(FILES)
    found = auditing.audit(loaded(dataset, options, data, jobs), match_on=match_on, n_jobs=jobs)
    page = auditing.write_audit(found, out)
    notify(auditing.answer(found))
    print(page)
