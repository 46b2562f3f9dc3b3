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
from coughbook.building.shipped import Report, check_unedited, read_report, shipped_reports
from coughbook.chapter import Run, stored
from coughbook.chapter.results import (
    FITS,
    PACKED,
    SavedRun,
    Stopwatch,
    csv_bytes,
    data_record,
    read_results,
    reference_in,
    write_reference,
)
from coughbook.chapter.what_ifs import CURVE
from coughbook.datasets import Recordings
from coughbook.datasets.catalogue import FEWEST_PEOPLE, present
from coughbook.errors import CoughbookError, TooFewError, unknown
from coughbook.evaluation import Result
from coughbook.evaluation.protocols import TRANSFER
from coughbook.files import check_writable, data_root, write_whole
from coughbook.notebooks import Notebook, read_notebook
from coughbook.outputs import Output, json_bytes
from coughbook.progress import notify
from coughbook.report.pages.front import findings_png
from coughbook.report.recordings.examples import VARIABLE, is_open
from coughbook.settings import split_list
from coughbook.studies.marks import GIVEN, changes, marks_of
from coughbook.studies.planted import MOST_RECORDINGS, PLANTED
from coughbook.studies.reference import has_report, read_reference, reference_folder
from coughbook.studies.same_data import SAME_DATA
from coughbook.studies.systems import ENCODER
from coughbook.studies.transfer import in_words

STUDIES = (*papers.CHAPTERS, SAME_DATA, TRANSFER, PLANTED, AUDIT)
FIGURE = "findings.png"
_DRAWN = b"| --- | --- |"  # the table of findings, which is the figure's description
Outcome = tuple[SavedRun, Notebook | None]
"""The results, and the executed notebook if there is one."""


@dataclass(frozen=True)
class Job:
    """One folder. It is finished if it has this data, these ``parameters`` and today's marks."""

    study: str
    recordings: Recordings
    parameters: dict[str, Any]
    compute: Callable[[], Outcome]
    targets: tuple[Recordings, ...] = ()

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
        return ["scores.csv", PACKED, FITS, *[f"{self.study}.ipynb"] * self.has_report]

    def is_finished(self, folder: Path) -> bool:
        """Whether ``folder`` holds this job's results, with all that can be run today."""
        try:
            record = read_results(folder).record
            if self.has_report:
                read_report(folder, record)
        except CoughbookError:
            return False
        same_data = record["data"]["digest"] == self.recordings.digest()
        same_job = self.parameters.items() <= record["parameters"].items()
        can_add = record.get("not_run") and studies.pretrained()
        return same_data and same_job and not (changes(record) or can_add)

    def check_report(self, folder: Path) -> None:
        """Stop if the job would replace a report that someone has edited."""
        try:
            read_notebook(path := folder / f"{self.study}.ipynb")
        except CoughbookError:
            return  # it is missing or damaged, which computing it again mends
        if not self.is_finished(folder):
            check_unedited(path)

    def write(self, folder: Path) -> None:
        """Compute the results and put them in ``folder``."""
        marks = marks_of(self.study, report=self.has_report)  # before an edit can come between
        run, executed = self.compute()
        run.record["marks"] = marks
        report = Report(executed, run.record).as_file() if executed else {}
        self.check_report(folder)  # again, as hours may have passed
        named = all(map(is_open, (self.recordings, *self.targets)))
        write_reference(folder, run, report, named=named)


def run_reference(
    out: Path | None, *, data: Path | None = None, profile: str = "full", only: str = ""
) -> Iterator[Path]:
    """Write each folder that is not finished, and yield it.

    ``only`` lists `STUDIES`, or single folders as ``STUDY/DATASET``. The runs that the verdicts
    rest on come first. Without ``out`` they replace the book's own, and must have the same data.
    """
    wanted = _wanted(only)
    studies.systems(profile)  # checks the profile
    root = data_root(data)
    by_name = {job.name: job for job in _jobs(_real_datasets(root), root, profile)}
    jobs = list(_chosen(by_name, wanted).values())
    if out is None:
        _check_same_data(jobs, out := reference_folder())
    for job in jobs:
        reference_in(out / job.name, job.study).claim(job.files)
        if job.has_report:
            job.check_report(out / job.name)
            check_failure(Path(), job.study)
            Output(out, FIGURE, "its figure", lambda old: _DRAWN in old).claim()
    check_writable(out)
    for job in sorted(jobs, key=lambda job: not job.has_report):
        folder = out / job.name
        finished = job.is_finished(folder)
        notify(f"{job.name} is finished." if finished else f"Computing {job.name}")
        if not finished:
            job.write(folder)
        if job.has_report:
            write_whole(out, {FIGURE: findings_png(read_reference(out))})
        if not finished:
            yield folder


def redraw_reports(
    out: Path | None = None, *, data: Path | None = None, only: str = ""
) -> Iterator[Path]:
    """Execute each report's notebook against its stored results, and yield its folder.

    Nothing is fitted. The predictions stay as they are, and so do the date, commit and marks.
    """
    wanted, out, root = _wanted(only), out or reference_folder(), data_root(data)
    records = read_reference(out).records.items()
    reports = {"/".join(run): record for run, record in records if has_report(record)}
    if not (reports := _chosen(reports, wanted)):
        raise CoughbookError(f"There is no report to redraw in {out}.")
    Output(out, FIGURE, "its figure", lambda old: _DRAWN in old).check()
    without = [name for name in reports if not (out / name / PACKED).exists()]
    notebooks = {
        name: out / name / f"{record['chapter']}.ipynb"
        for name, record in reports.items()
        if name not in without
    }
    for path in notebooks.values():
        check_unedited(path)
    for name, path in notebooks.items():
        folder, then = (out / name).absolute(), reports[name]
        given = {key: then["parameters"][key] for key in GIVEN}
        with variable(stored.VARIABLE, str(folder)):
            run, executed = _report(then["chapter"], given | {"data_dir": root})
        record = then | run.record
        files = {"scores.csv": csv_bytes(run.scores), **Report(executed, record).as_file()}
        check_unedited(path)
        # One by one, so that a kill never leaves the stored results without their run.json.
        for file, content in (files | {"run.json": json_bytes(record)}).items():
            write_whole(folder, {file: content})
        write_whole(out, {FIGURE: findings_png(read_reference(out))})
        yield folder
    if without:
        raise CoughbookError(
            f"Not redrawn, because their predictions are not stored: {', '.join(without)}. "
            "Compute them with: coughbook reference"
        )


def check_reference(out: Path | None = None, *, only: str = "") -> dict[str, list[str]]:
    """What has changed since, for each folder that is out of date. Nothing is computed.

    ``out`` stands in for the book's own results, of which no report may be missing.
    """
    wanted, folder = _wanted(only), out or reference_folder()
    records = {"/".join(run): record for run, record in read_reference(folder).records.items()}
    if not records:
        raise CoughbookError(f"There are no reference results in {folder}.")
    records = _chosen(records, wanted)
    if out is None:
        shipped_reports(folder, [name for name in papers.CHAPTERS if name in wanted])
    found = {}
    for name, record in records.items():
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


def _chosen(folders: dict[str, Any], wanted: list[str]) -> dict[str, Any]:
    """The ``folders`` that are wanted, by their study or by ``STUDY/DATASET``, which must exist."""
    for name in wanted:
        if "/" in name and name not in folders:
            study = name.partition("/")[0]
            raise unknown("result", name, [each for each in folders if each.startswith(study)])
    return {name: each for name, each in folders.items() if {name, name.split("/")[0]} & {*wanted}}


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

    The largest dataset also gets its learning curve. The signal is planted in the one that gives
    the sex of most people.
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
    each = max(found, key=lambda each: each.table.dropna(subset="sex")["group"].nunique())
    given = {"profile": profile}
    yield Job(PLANTED, each, given, partial(_planted, each, given))
    for each in found if len(found) > 1 else ():
        targets = [other for other in found if other is not each]
        across = {"profile": profile, "targets": {other.name: other.digest() for other in targets}}
        compute = partial(_transfer, each, targets, across)
        yield Job(TRANSFER, each, across, compute, tuple(targets))


def _report(chapter: str, parameters: dict[str, Any]) -> tuple[SavedRun, Notebook]:
    with tempfile.TemporaryDirectory() as scratch, variable(VARIABLE, "public"):
        executed = run_chapter(chapter, parameters, Path(scratch), failures=Path())
        return read_results(scratch), read_notebook(executed)


def _chapter(chapter: str, parameters: dict[str, Any]) -> Outcome:
    if has_report({"parameters": parameters}):
        return _report(chapter, parameters)
    run = Run(papers.get(chapter, **parameters))  # the notebook would add only its illustrations
    run.headline()
    run.learning_curve()
    return run.finish(), None


def _audit(recordings: Recordings, parameters: dict[str, Any]) -> Outcome:
    watch, found = Stopwatch(), audit(recordings, unit="recording")  # as the chapters count
    result = Result(found.scores, found.predictions)
    return _saved(AUDIT, recordings, parameters, result, {AUDIT: found.facts} | watch.record())


def _systems(profile: str, *, background: bool = False) -> tuple[dict[str, Any], dict[str, Any]]:
    """The systems that can be run, and what run.json says of the others."""
    found = studies.systems(profile) | studies.pretrained(background=background)
    return found, {} if ENCODER in found else {"not_run": [ENCODER]}


def _same_data(recordings: Recordings, parameters: dict[str, Any]) -> Outcome:
    watch, (systems, entries) = Stopwatch(), _systems(parameters["profile"], background=True)
    result = studies.same_data(systems, recordings)
    return _saved(SAME_DATA, recordings, parameters, result, entries | watch.record())


def _planted(recordings: Recordings, parameters: dict[str, Any]) -> Outcome:
    watch, (systems, entries) = Stopwatch(), _systems(parameters["profile"])
    sample = recordings.coughs().thinned(MOST_RECORDINGS)
    result = studies.planted_signal(systems, sample)
    entries["data"] = data_record(recordings, sample)
    return _saved(PLANTED, recordings, parameters, result, entries | watch.record())


def _transfer(source: Recordings, targets: list[Recordings], parameters: dict[str, Any]) -> Outcome:
    watch, (systems, entries) = Stopwatch(), _systems(parameters["profile"])
    result, overlaps = studies.transfer(systems, source, targets)
    left_out = {name: in_words(overlap) for name, overlap in overlaps.items()}
    entries |= {"overlaps": overlaps, "left_out": left_out} | watch.record()
    return _saved(TRANSFER, source, parameters, result, entries)


def _saved(
    study: str,
    recordings: Recordings,
    parameters: dict[str, Any],
    result: Result,
    entries: dict[str, Any],
) -> Outcome:
    data = data_record(recordings, recordings.coughs())
    record = {"chapter": study, "parameters": parameters, "verdict": "not tested", "data": data}
    return SavedRun(result.scores, result.predictions, pd.DataFrame(), record | entries), None
