"""Computing the reference results, one finished folder at a time."""

import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook import datasets, papers, studies
from coughbook.audit import AUDIT, audit
from coughbook.building.executing import check_failure, run_chapter
from coughbook.building.kernels import variable
from coughbook.chapter import Run
from coughbook.chapter.results import (
    Stopwatch,
    data_record,
    read_scores,
    reference_in,
    write_scores,
)
from coughbook.chapter.what_ifs import CURVE
from coughbook.datasets import Recordings
from coughbook.datasets.catalogue import FEWEST_PEOPLE, present
from coughbook.errors import CoughbookError, TooFewError, unknown
from coughbook.evaluation.scoring import TRANSFER
from coughbook.files import book_sources, check_writable, data_root, write_whole
from coughbook.notebooks import Notebook, as_bytes, read_notebook
from coughbook.outputs import Output
from coughbook.progress import notify
from coughbook.report.pages.front import findings_png
from coughbook.report.recordings.examples import VARIABLE
from coughbook.settings import split_list
from coughbook.studies.freshness import changes, code_record, has_report
from coughbook.studies.reference import read_reference, reference_folder
from coughbook.studies.reports import Report, read_report, shipped_reports
from coughbook.studies.same_data import SAME_DATA

STUDIES = (*papers.CHAPTERS, SAME_DATA, TRANSFER, AUDIT)
FIGURE = "findings.png"
_DRAWN = b"| --- | --- |"  # the table of findings, which is the figure's description
Outcome = tuple[pd.DataFrame, dict[str, Any], Notebook | None]
"""The scores, run.json, and the executed notebook if there is one."""


@dataclass(frozen=True)
class Job:
    """One folder. It is finished if it has this data, these ``parameters`` and today's code."""

    study: str
    recordings: Recordings
    parameters: dict[str, Any]
    compute: Callable[[], Outcome]

    @property
    def name(self) -> str:
        """``STUDY/DATASET``."""
        return f"{self.study}/{self.recordings.name}"

    @property
    def has_report(self) -> bool:
        """Whether its notebook is kept."""
        return has_report({"parameters": self.parameters})

    @property
    def files(self) -> list[str]:
        """What it writes besides run.json."""
        return ["scores.csv", *[f"{self.study}.ipynb"] * self.has_report]

    def is_finished(self, folder: Path) -> bool:
        """Whether ``folder`` holds this job's results, whole."""
        try:
            record = read_scores(folder)[1]
            if self.has_report:
                read_report(folder, record)
        except CoughbookError:
            return False
        same_data = record["data"]["digest"] == self.recordings.digest()
        same_job = self.parameters.items() <= record["parameters"].items()
        return same_data and same_job and not changes(record)

    def write(self, folder: Path) -> None:
        """Compute the results and put them in ``folder``."""
        code = code_record(self.study, report=self.has_report)  # before an edit can come between
        scores, record, executed = self.compute()
        record |= {"code": code}
        if executed is None:
            write_scores(folder, scores, record)
        else:
            report = Report.from_run(executed, record)
            write_scores(folder, scores, report.record, _report_file(report))


def run_reference(
    out: Path | None, *, data: Path | None = None, profile: str = "full", only: str = ""
) -> Iterator[Path]:
    """Write each folder that is not finished, and yield it. A finished report gets today's prose.

    ``only`` lists `STUDIES`, or single folders as ``STUDY/DATASET``. The runs that the verdicts
    rest on come first. Without ``out`` they replace the book's own, and must have the same data.
    """
    wanted = _wanted(only)
    studies.systems(profile)  # checks the profile
    root = data_root(data)
    jobs = list(_jobs(_real_datasets(root), root, profile))
    _check_folders(wanted, [job.name for job in jobs])
    jobs = [job for job in jobs if {job.study, job.name} & set(wanted)]
    if out is None:
        _check_same_data(jobs, out := reference_folder())
    for job in jobs:
        reference_in(out / job.name, job.study).claim(job.files)
        if job.has_report:
            check_failure(Path(), job.study)
            Output(out, FIGURE, "its figure", lambda old: _DRAWN in old).claim()
    check_writable(out)
    for job in sorted(jobs, key=lambda job: not job.has_report):
        folder = out / job.name
        finished = job.is_finished(folder)
        notify(f"{job.name} is finished." if finished else f"Computing {job.name}")
        if not finished:
            job.write(folder)
        elif job.has_report:
            write_whole(folder, _report_file(read_report(folder, read_scores(folder)[1])))
        if job.has_report:
            write_whole(out, {FIGURE: findings_png(read_reference(out))})
        if not finished:
            yield folder


def check_reference(out: Path | None = None, *, only: str = "") -> dict[str, list[str]]:
    """What has changed since, for each folder that is out of date. Nothing is computed.

    ``out`` stands in for the book's own results, of which no report may be missing.
    """
    wanted, folder = _wanted(only), out or reference_folder()
    records = {"/".join(run): record for run, record in read_reference(folder).records.items()}
    if not records:
        raise CoughbookError(f"There are no reference results in {folder}.")
    _check_folders(wanted, list(records))
    if out is None:
        shipped_reports(folder, [name for name in papers.CHAPTERS if name in wanted])
    found = {}
    for name, record in records.items():
        if {record["chapter"], name} & set(wanted):
            if changed := changes(record):
                found[name] = changed
            elif has_report(record):
                read_report(folder / name, record)
    return found


def _check_same_data(jobs: list[Job], folder: Path) -> None:
    """A job's parameters rest on the other datasets at hand, such as the targets of a transfer."""
    records = read_reference(folder).records.values()
    stored = {f"{each['chapter']}/{each['data']['name']}": each for each in records}
    known = {(each["data"]["name"], each["data"]["digest"]) for each in records}
    for job in jobs:
        then = stored[job.name]["parameters"] if job.name in stored else job.parameters
        data = job.recordings.name, job.recordings.digest()
        if data not in known or not job.parameters.items() <= then.items():
            raise CoughbookError(
                f"The book's reference results come from other data than {job.name} would have, "
                "so they are left as they are. Give --out, or choose with --only."
            )


def _wanted(only: str) -> list[str]:
    wanted = list(split_list(only) or STUDIES)
    for study in (name.partition("/")[0] for name in wanted):
        if study not in STUDIES:
            raise unknown("study", study, STUDIES)
    return wanted


def _check_folders(wanted: list[str], folders: list[str]) -> None:
    for name in wanted:
        if "/" in name and name not in folders:
            study = name.partition("/")[0]
            raise unknown("result", name, [each for each in folders if each.startswith(study)])


def _report_file(report: Report) -> dict[str, bytes]:
    name = f"{report.record['chapter']}.ipynb"
    source = read_notebook(book_sources() / "notebooks" / name)
    return {name: as_bytes(report.with_prose(source).as_shipped())}


def _real_datasets(root: Path) -> list[Recordings]:
    """Those that are large enough, the smallest first."""
    found = []
    for name in present(root):
        try:
            recordings = datasets.load(name, data_dir=root)
            recordings.require(FEWEST_PEOPLE, "A reference result")
        except TooFewError as error:
            notify(f"Passed over {name}. {error}")
        else:
            found += [recordings] * (not recordings.is_synthetic)
    if not found:
        raise CoughbookError(
            f"Reference results need real recordings, and {root} has no dataset with "
            f"{FEWEST_PEOPLE} people in each class. See: coughbook data list"
        )
    return sorted(found, key=len)


def _jobs(found: list[Recordings], root: Path, profile: str) -> Iterator[Job]:
    """A chapter's experiments all run on the dataset that ``auto`` would choose for it.

    The largest dataset also gets its learning curve.
    """
    for chapter, corpora in papers.corpora_used().items():
        home = max(found, key=lambda each: (each.corpus in corpora, len(each)))
        for each in found:
            others = "headline,waterfall" + f",{CURVE}" * (each is found[-1])
            experiments = "all" if each is home else others
            given = {"dataset": each.name, "profile": profile, "experiments": experiments}
            yield Job(chapter, each, given, partial(_chapter, chapter, given | {"data_dir": root}))
    for each in found:
        given = {"profile": profile}
        yield Job(AUDIT, each, given, partial(_audit, each, given))
        yield Job(SAME_DATA, each, given, partial(_same_data, each, given))
    for each in found if len(found) > 1 else ():
        targets = [other for other in found if other is not each]
        across = {"profile": profile, "targets": {other.name: other.digest() for other in targets}}
        yield Job(TRANSFER, each, across, partial(_transfer, each, targets, across))


def _chapter(chapter: str, parameters: dict[str, Any]) -> Outcome:
    if has_report({"parameters": parameters}):
        with tempfile.TemporaryDirectory() as scratch, variable(VARIABLE, "public"):
            executed = run_chapter(chapter, parameters, Path(scratch), failures=Path())
            return *read_scores(scratch), read_notebook(executed)
    run = Run(papers.get(chapter, **parameters))  # the notebook would add only its illustrations
    run.headline()
    run.learning_curve()
    saved = run.finish()
    return saved.scores, saved.record, None


def _audit(recordings: Recordings, parameters: dict[str, Any]) -> Outcome:
    watch = Stopwatch()
    found = audit(recordings)
    record = _record(AUDIT, recordings, parameters) | {AUDIT: found.facts}
    return found.scores, record | watch.record(), None


def _same_data(recordings: Recordings, parameters: dict[str, Any]) -> Outcome:
    watch = Stopwatch()
    scores = studies.same_data(studies.systems(parameters["profile"]), recordings)
    return scores, _record(SAME_DATA, recordings, parameters) | watch.record(), None


def _transfer(source: Recordings, targets: list[Recordings], parameters: dict[str, Any]) -> Outcome:
    watch = Stopwatch()
    scores, left_out = studies.transfer(studies.systems(parameters["profile"]), source, targets)
    record = _record(TRANSFER, source, parameters) | {"left_out": left_out}
    return scores, record | watch.record(), None


def _record(study: str, recordings: Recordings, parameters: dict[str, Any]) -> dict[str, Any]:
    data = data_record(recordings, recordings.coughs())
    return {"chapter": study, "parameters": parameters, "verdict": "not tested", "data": data}
