"""``coughbook replicate``: each chapter's verdict on its paper's own corpus, fetched if need be."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from coughbook import papers
from coughbook.building.executing import check_chapter, check_failure, run_chapter
from coughbook.chapter.results import provenance, read_results
from coughbook.datasets import CORPORA, fetch
from coughbook.datasets.catalogue import FEWEST_PEOPLE, corpora_in, largest_copies
from coughbook.datasets.downloads.archives import require_room
from coughbook.datasets.downloads.fetching import room_needed
from coughbook.datasets.downloads.http import check_mirror
from coughbook.errors import CoughbookError, StepFailedError
from coughbook.evaluation.verdict import too_few
from coughbook.files import check_writable, data_root, readable_size
from coughbook.privacy import shown_parameters
from coughbook.progress import notify
from coughbook.studies.reference import reference_folder

_FOR_A_VERDICT = "headline,readings"
Failure = CoughbookError | StepFailedError


def replicate(
    chapters: list[str],
    out: Path,
    *,
    data: Path | None = None,
    mirror: str = "",
    whole: bool = False,
    n_jobs: int = -1,
) -> dict[str, Failure | None]:
    """Run the chapters into ``out/CHAPTER``, and give what stopped each, if anything did.

    One that fails does not stop the others. A finished one is left alone, and one that was
    stopped goes on from its downloads and its cached folds.
    """
    chosen = {name: papers.get(name, n_jobs=n_jobs) for name in chapters or papers.CHAPTERS}
    check_mirror(mirror)
    for name in chosen:
        if (out / name).resolve().is_relative_to(reference_folder().resolve()):
            raise CoughbookError(f"{out} holds the book's own results. Choose another --out.")
        check_chapter(out / name, name)
        check_failure(out / name, name)
    root = data_root(data, must_exist=False)
    held = corpora_in(root)
    corpora = {name: _corpus(name, paper.corpora, held, root) for name, paper in chosen.items()}
    lacking = [each for each in dict.fromkeys(corpora.values()) if each in CORPORA.keys() - held]
    for name in lacking:
        corpus = CORPORA[name]
        size = readable_size(next(iter(corpus.releases.values())).size)
        notify(f"To download: {corpus.title}, about {size}. Licence: {corpus.licence}.")
    minutes = sum(paper.claims.facts.get("minutes", 0) for paper in chosen.values())
    room = sum(room_needed(name, root) for name in lacking)
    disk = f"{readable_size(room)} of disk in {root}" if lacking else "no download"
    more = ", and hours more with --all" * whole
    notify(f"This needs {disk}, and on full corpora {minutes} minutes or more on two cores{more}.")
    if lacking:
        require_room(next(at for at in (root, *root.parents) if at.exists()), room)
    check_writable(out)

    given = {"profile": "full", "experiments": "all" if whole else _FOR_A_VERDICT, "n_jobs": n_jobs}
    failures: dict[str, Failure] = {}
    outcomes: dict[str, Failure | None] = dict.fromkeys(chosen)
    for name, corpus_name in corpora.items():
        try:
            if corpus_name in failures:
                raise failures[corpus_name]
            if corpus_name not in corpora_in(root):
                try:
                    fetch(corpus_name, data_dir=root, mirror=mirror)
                except (CoughbookError, StepFailedError) as error:
                    raise failures.setdefault(corpus_name, error) from None
            _run(name, corpus_name, root, given, out / name)
        except (CoughbookError, StepFailedError) as error:
            notify(f"{name} was not run. {error}")
            outcomes[name] = error
    return outcomes


def _corpus(chapter: str, corpora: tuple[str, ...], held: set[str], root: Path) -> str:
    """The first of a paper's corpora that is at hand or can be fetched, or else its last."""
    for name in corpora:
        if name in held or CORPORA[name].releases:
            break
        how = CORPORA[name].access.format(folder=root / name)
        notify(f"{chapter} cannot have {CORPORA[name].title}, which is not here. {how}")
    notify(f"{chapter} will run on {CORPORA[name].title}.")
    return name


def _run(chapter: str, corpus: str, root: Path, given: dict[str, Any], out: Path) -> None:
    if not (copies := largest_copies([corpus], data_dir=root, n_jobs=given["n_jobs"])):
        raise CoughbookError(
            f"The copy of {corpus} in {root} has under {FEWEST_PEOPLE} people in a class. Move it "
            "away, and the whole corpus will be fetched."
        )
    given = given | {"dataset": copies[0].name, "data_dir": str(root)}
    if _is_finished(chapter, given, copies[0].digest(), out):
        notify(f"{chapter} is finished.")
    else:
        run_chapter(chapter, given, out)
    data = read_results(out).record["data"]
    if too_few(data["sampled"], data["in_paper"]):
        notify(
            f"{chapter} has {data['sampled']:,} recordings, and its paper {data['in_paper']:,}. If "
            f"{data['name']} is an excerpt, move it away, and the whole corpus will be fetched."
        )


def _is_finished(chapter: str, given: dict[str, Any], digest: str, out: Path) -> bool:
    """Whether ``out`` has this run, or the whole chapter, from this data and this code."""
    try:
        record = read_results(out).record
    except CoughbookError:
        return False
    then = record["parameters"]
    wanted = shown_parameters(asdict(papers.get(chapter, **given).parameters))
    wanted["n_jobs"] = then.get("n_jobs")
    if then.get("experiments") == "all":
        wanted["experiments"] = "all"
    is_same = then == wanted and record["data"]["digest"] == digest
    is_same &= provenance().items() <= record.items()
    return is_same and (out / f"{chapter}.ipynb").is_file()
