"""Reading many output folders into one table of scores."""

import glob
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook.chapter.results import read_scores
from coughbook.errors import CoughbookError
from coughbook.evaluation.scoring import SCORE_COLUMNS
from coughbook.files import PathLike

_ADDED = ("folder", "chapter", "data", "synthetic", "edit")


@dataclass(frozen=True, eq=False)
class Runs:
    """Finished runs, side by side.

    Attributes:
        scores: the rows of every scores.csv, after ``folder``, ``synthetic`` and the `varying`.
        varying: the columns that tell the runs apart, with ``seed`` last.
        left_out: for each folder that could not be used, the reason.
        datasets: how many different sets of recordings the runs used.
        edits: for each folder of an edited notebook, the features or the estimator of its variant.
    """

    scores: pd.DataFrame
    varying: list[str]
    left_out: dict[str, str]
    datasets: int
    edits: dict[str, str]


def read_runs(places: Iterable[PathLike]) -> Runs:
    """Read output folders. A place is one of them, a folder that holds them, or a pattern."""
    given = list(places)
    found = {folder.resolve(): folder for place in given for folder in _folders(place)}
    records, tables, left_out = {}, {}, {}
    for folder in found.values():
        name = str(folder)
        if not (folder / "run.json").exists():
            left_out[name] = "It has no run.json: its run failed or has not finished."
            continue
        try:
            records[name], tables[name] = _read(folder)
        except CoughbookError as error:
            left_out[name] = str(error)
    if not records:
        why = "".join(f" {name}: {reason}" for name, reason in list(left_out.items())[:3])
        where = ", ".join(map(str, given)) or "an empty list of folders"
        raise CoughbookError(f"There is no finished run in {where}.{why}")
    runs = pd.DataFrame(list(records.values()), index=list(records), dtype=object)
    varying = _varying(runs)
    runs = runs.assign(folder=runs.index).infer_objects()
    order = runs.sort_values(varying, key=_sortable, kind="stable").index if varying else runs.index
    front = [name for name in dict.fromkeys(["folder", "synthetic", *varying]) if name != "dataset"]
    scores = pd.concat([tables[name].assign(folder=name) for name in order])
    scores = runs.loc[order, front].merge(scores, on="folder")
    edits = {name: records[name]["edit"] for name in order if records[name]["edit"]}
    return Runs(scores, varying, left_out, runs["data"].nunique(), edits)


def _folders(place: PathLike) -> list[Path]:
    path = Path(place).expanduser()
    matches = [path] if path.exists() else map(Path, sorted(glob.glob(str(path))))  # noqa: PTH207
    folders = [match for match in matches if match.is_dir()]
    if not folders:
        raise CoughbookError(f"There is no folder {os.fspath(place)}.")
    return [run for folder in folders for run in _below(folder)]


def _below(folder: Path) -> list[Path]:
    """The folder if it is a run's, and those further down. One with no subfolders is a run's."""
    inside = sorted(each for each in folder.glob("[!.]*") if each.is_dir())
    below = [run for each in inside for run in ([each] if each.is_symlink() else _below(each))]
    if (folder / "run.json").exists():
        return [folder, *(run for run in below if (run / "run.json").exists())]
    return below or [folder]


def _read(folder: Path) -> tuple[dict[str, Any], pd.DataFrame]:
    """What may differ between runs, and the scores."""
    scores, record = read_scores(folder)
    try:
        data, scores = record["data"], scores[SCORE_COLUMNS]
        about = {"chapter": record["chapter"], "dataset": data["name"]}
        for name, value in record["parameters"].items():
            if name != "dataset":  # it may say auto, or be a path
                column = f"parameter_{name}" if name in (*SCORE_COLUMNS, *_ADDED) else name
                about[column] = value if isinstance(value, str | int | float) else str(value)
        about["edit"] = " and ".join(
            f"the {part} {what}" for part, what in record.get("variant", {}).items()
        )
        return about | {"data": data["digest"][:8], "synthetic": data["synthetic"]}, scores
    except (KeyError, TypeError, AttributeError) as error:
        raise CoughbookError(f"The results in {folder} are incomplete: {error}.") from error


def _varying(runs: pd.DataFrame) -> list[str]:
    """The parameters that differ, and as much more as it takes to tell the runs apart."""
    shown = runs.drop(columns=["data", "synthetic", "edit"])
    differ = [name for name in shown if runs[name].nunique() > 1]
    named = [name for name in ("chapter", "dataset", "dataset_options") if name in runs]
    if runs.groupby(named, dropna=False)["data"].nunique().max() > 1:
        differ.append("data")  # one name, other recordings
    differ.sort(key=lambda name: name == "seed")
    alike = runs.duplicated(differ).any() if differ else len(runs) > 1
    # An edit is too long for a column, so its folder stands for it.
    return [*differ, "folder"] if alike or runs["edit"].nunique() > 1 else differ


def _sortable(column: pd.Series) -> pd.Series:
    return column.map(str) if column.dtype == object else column
