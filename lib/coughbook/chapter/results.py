"""The files in a run's output folder."""

import csv
import gzip
import json
import platform
import re
import subprocess
import time
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from coughbook.datasets import Recordings
from coughbook.errors import CoughbookError
from coughbook.evaluation.confounders import match_fields
from coughbook.evaluation.notes import as_json, from_json
from coughbook.evaluation.scoring import KEYS
from coughbook.files import PathLike, book_sources
from coughbook.outputs import FILES, Output

FORMAT = 1
FITS, PACKED = "fits.json", "predictions.csv.gz"
RESULT_FILES = ("scores.csv", "predictions.csv", "excluded.csv", FITS)
_TEXT = [*KEYS, "metric", "recording", "subject", "stratum", "reason", "group", "unit", "scoring"]
_WHOLE = ["n", "repeat", "fold", "label", "predicted"]
_FORMULA = re.compile(r"'|\s*[=+\-@]|[\t\r\n]")


@dataclass(frozen=True, eq=False)
class SavedRun:
    """scores.csv, predictions.csv, excluded.csv, run.json and, but in older folders, fits.json."""

    scores: pd.DataFrame
    predictions: pd.DataFrame
    excluded: pd.DataFrame
    record: dict[str, Any]
    fits: dict[str, Any] = field(default_factory=dict)


class Stopwatch:
    """Notes the time, and the code that is about to run."""

    def __init__(self) -> None:
        self._started, self._clock = datetime.now(UTC), time.monotonic()
        self._provenance = provenance()

    def record(self) -> dict[str, Any]:
        """The entries that end run.json."""
        return {
            **self._provenance,
            "started": self._started.isoformat(timespec="seconds"),
            "seconds": round(time.monotonic() - self._clock, 1),
        }


def data_record(recordings: Recordings, sample: Recordings, match_on: str = "") -> dict[str, Any]:
    """The ``data`` of run.json."""
    return {
        "name": sample.name,
        "corpus": sample.corpus,
        "synthetic": sample.is_synthetic,
        "digest": recordings.digest(),
        **recordings.summary(),
        "sampled": len(sample),
        "without_subject": sample.without_subject,
        "matched_on": match_fields(sample, match_on),
        **({"labels": dict(sample.label_names)} if sample.label_names else {}),
    }


def results_in(folder: Path, chapter: str, usual: Iterable[str] = RESULT_FILES) -> Output:
    """A chapter's or a study's place in ``folder``, where it may replace only its own results."""

    def is_ours(record: Any) -> bool:
        return record["chapter"] == chapter and record["format"] <= FORMAT

    return Output(folder, "run.json", f"the results of {chapter}", is_ours, tuple(usual))


def write_results(folder: Path, run: SavedRun, beside: Mapping[str, bytes] | None = None) -> None:
    """Write the five files. run.json comes last, so a folder that has it is whole."""
    contents = *map(csv_bytes, (run.scores, run.predictions, run.excluded)), _fits_file(run)
    files = {**dict(zip(RESULT_FILES, contents, strict=True)), **(beside or {})}
    results_in(folder, run.record["chapter"]).write(files, {"format": FORMAT, **run.record})


def write_reference(
    folder: Path, run: SavedRun, beside: Mapping[str, bytes] | None = None, *, named: bool = False
) -> None:
    """Write a reference result. It lists no digests, since git may change its line endings."""
    files = shareable_files(run, named=named)
    files |= {FITS: _fits_file(run)} if run.fits else {}
    place, record = reference_in(folder, run.record["chapter"]), {"format": FORMAT, **run.record}
    with place.writing({**files, **(beside or {})}, record, listed=False):
        pass


def shareable_files(run: SavedRun, *, named: bool = False) -> dict[str, bytes]:
    """scores.csv, and the predictions sorted by recording, which packs them best.

    Unless they may be ``named``, recordings, people and strata are numbered in a random order,
    which is not kept. The order of their names would tell who is who.
    """
    rows = run.predictions.copy()
    for names in () if named else (["recording"], ["subject", "group"], ["stratum"]):
        columns = rows.filter(names)  # a group goes by the name of one of its people
        known = sorted(set(columns.stack().dropna()) - {""})
        order = np.random.default_rng().permutation(len(known))
        numbers = {name: f"{number:06d}" for name, number in zip(known, order, strict=True)}
        rows[columns.columns] = columns.map(lambda name, n=numbers: n.get(name, ""))
    rows = rows.sort_values("recording", kind="stable")
    return {"scores.csv": csv_bytes(run.scores), PACKED: gzip.compress(csv_bytes(rows), mtime=0)}


def _fits_file(run: SavedRun) -> bytes:
    return f"{as_json(run.fits, lenient=True)}\n".encode()


def reference_in(folder: Path, study: str) -> Output:
    """`results_in`, for a reference result, which may have a report."""
    return results_in(folder, study, ["scores.csv", PACKED, FITS, f"{study}.ipynb"])


def read_results(folder: PathLike) -> SavedRun:
    """Open a run's output folder, with text exactly as it was before it was written.

    A reference result opens too, if it keeps its predictions. It lists no excluded recordings.
    """
    scores, record = read_scores(folder)
    packed, fits = Path(folder, PACKED), Path(folder, FITS)
    with _reading(folder):
        notes = from_json(fits.read_bytes()) if fits.exists() else {}
        if packed.exists():
            excluded = pd.DataFrame(columns=["recording", "reason"])
            return SavedRun(scores, _from_csv(packed), excluded, record, notes)
        predictions, excluded = (_from_csv(Path(folder, name)) for name in RESULT_FILES[1:3])
    return SavedRun(scores, predictions, excluded, record, notes)


def read_scores(folder: PathLike) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Only scores.csv and run.json, which every result has."""
    with _reading(folder):
        record = json.loads(Path(folder, "run.json").read_bytes())
        if record["format"] > FORMAT:
            raise CoughbookError(f"its format is {record['format']}; upgrade coughbook")
        record.pop(FILES, None)
        return _from_csv(Path(folder, "scores.csv")), record


@contextmanager
def _reading(folder: PathLike) -> Iterator[None]:
    try:
        yield
    except (OSError, EOFError, zlib.error, ValueError, KeyError, TypeError) as error:
        raise CoughbookError(f"Cannot read the results in {folder}: {error}.") from error


def to_csv(table: pd.DataFrame) -> str:
    """CSV in which text that a spreadsheet would run as a formula has a ``'`` before it."""
    safe, returns = table.rename(columns=_guarded), False
    for name, column in safe.select_dtypes(exclude=["number", "bool"]).items():
        texts = [value for value in column.unique() if isinstance(value, str)]
        if any(map(_FORMULA.match, texts)):
            safe[name] = column.astype(object).map(_guarded)
        # Python's csv leaves a lone carriage return unquoted, and a reader would start a row there.
        returns |= any("\r" in text for text in texts)
    return safe.to_csv(index=False, lineterminator="\n", quoting=csv.QUOTE_ALL if returns else None)


def csv_bytes(table: pd.DataFrame) -> bytes:
    """`to_csv`, as a file holds it."""
    return to_csv(table).encode(errors="replace")


def _guarded(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def _from_csv(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    for name, column in table.items():
        if name in _TEXT:
            table[name] = column.str.removeprefix("'")
        elif name == "predicted" and (column == "").any():  # no threshold was known
            table[name] = column.replace("", "nan").astype(float).astype("Int64")
        else:
            table[name] = column.replace("", "nan").astype(int if name in _WHOLE else float)
    return table


def provenance() -> Mapping[str, Any]:
    """Package versions, and the commit of coughbook's source where that is known."""
    needs = [need for need in metadata.requires("coughbook") or () if "extra ==" not in need]
    versions = {"python": platform.python_version()}
    for name in ["coughbook", *(re.split(r"[^\w.-]", need)[0] for need in needs)]:
        with suppress(metadata.PackageNotFoundError):  # needed on other platforms only
            versions[name] = metadata.version(name)
    origin = json.loads(metadata.distribution("coughbook").read_text("direct_url.json") or "{}")
    commit, modified = origin.get("vcs_info", {}).get("commit_id"), False
    if (book_sources() / ".git").exists():
        with suppress(OSError, subprocess.CalledProcessError):
            changes = _git("status", "--porcelain", "--", ":!book/reference")  # no input of a run
            commit, modified = _git("rev-parse", "HEAD"), bool(changes)
    return {"versions": versions, "commit": commit, "modified": modified}


def commit_of(record: Mapping[str, Any]) -> str:
    """The commit in a run.json, as a page gives it."""
    return (record["commit"] or "unknown")[:7] + " (modified)" * record["modified"]


def _git(*arguments: str) -> str:
    command = ["git", "-C", str(book_sources()), *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
