"""A run that fits nothing: it takes each experiment from the result files of an earlier run."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from coughbook.chapter.results import read_results
from coughbook.errors import CoughbookError, TooFewError
from coughbook.evaluation import Protocol, Result, score
from coughbook.evaluation.controls import control_name

T = TypeVar("T")

VARIABLE = "COUGHBOOK_STORED"
"""Names the folder that a notebook's run takes its results from."""

_REMEDY = "Delete its folder, and compute it again with: coughbook reference"


class Illustrations:
    """What a page fits only to show it. It is stored with the run, so a redraw fits nothing."""

    def __init__(self, stored: Mapping[str, Any] | None = None) -> None:
        self.values, self._is_stored = dict(stored or {}), stored is not None

    def __call__(self, name: str, compute: Callable[[], T]) -> T:
        """What ``compute`` gives: numbers, arrays or tables."""
        if not self._is_stored:
            self.values[name] = compute()
        elif name not in self.values:
            raise CoughbookError(f"The illustration {name!r} is not stored. {_REMEDY}")
        return self.values[name]


class Stored:
    """The results in ``folder``, for a run with the same ``parameters`` and data ``digest``."""

    def __init__(self, folder: Path, parameters: Mapping[str, Any], digest: str) -> None:
        self.saved = saved = read_results(folder)
        if not saved.fits:
            raise CoughbookError(f"{folder} keeps no notes on its fits. {_REMEDY}")
        if saved.record["data"]["digest"] != digest:
            raise CoughbookError(f"{folder} was computed on other recordings than those at hand.")
        if changed := changed_parameters(saved.record["parameters"], parameters):
            raise CoughbookError(f"{folder} has another value of {changed[0]}. {_REMEDY}")

    def result(
        self,
        experiment: str,
        variant: str,
        models: Iterable[str],
        protocols: Sequence[Protocol],
        extra_metrics: Sequence[str],
    ) -> Result:
        """What `evaluate` gave. The scores are worked out afresh from the predictions."""
        if [experiment, variant] in self.saved.fits["too_few"]:
            raise TooFewError("There are too few recordings for it.")
        stored_under = [experiment, "waterfall"] if experiment == "headline" else [experiment]
        parts = []
        for protocol in protocols:
            for model in [control_name(protocol)] if control_name(protocol) else models:
                keys = {"model": model, "variant": variant, "protocol": protocol.name}
                found = (self._rows(name, keys) for name in stored_under)
                rows, fits = next((each for each in found if len(each[0])), (None, None))
                if rows is None or rows["repeat"].nunique() != protocol.repeats:
                    raise CoughbookError(
                        f"The experiment {experiment} is not stored for {model} under "
                        f"{protocol.repeats} × {protocol.name} {variant}".strip()
                        + f". {_REMEDY}"
                    )
                options: Any = {"protocols": {protocol.name: protocol}}
                parts.append(
                    Result(score(rows, extra_metrics=extra_metrics, **options), rows, fits)
                )
        return Result.joined(parts)

    def _rows(self, experiment: str, keys: Mapping[str, str]) -> tuple[pd.DataFrame, pd.DataFrame]:
        def own(table: pd.DataFrame) -> pd.DataFrame:
            return table[table.reindex(columns=list(keys)).eq(pd.Series(keys)).all(axis="columns")]

        rows = self.saved.predictions
        rows = own(rows[rows["experiment"] == experiment])
        fits = own(self.saved.fits["experiments"].get(experiment, pd.DataFrame()))
        return rows.sort_values(["repeat", "fold"]), fits.dropna(axis="columns", how="all")


def changed_parameters(then: Mapping[str, Any], now: Mapping[str, Any]) -> list[str]:
    """The names of those that differ, and could change a score."""
    return [
        name for name in {**now, **then} if now.get(name) != then.get(name) and name != "n_jobs"
    ]
