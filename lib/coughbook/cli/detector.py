"""``coughbook predict``."""

import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import pandas as pd

from coughbook import detector
from coughbook.chapter.results import to_csv
from coughbook.progress import notify


def predict_files(model: Path, paths: Sequence[str], *, n_jobs: int) -> None:
    """CSV on standard output, and the model's notice on standard error."""
    loaded = detector.load(model)
    notify(loaded.notice())
    with warnings.catch_warnings(action="ignore", category=detector.DriftWarning):  # in the notice
        answers = loaded.predict(paths, n_jobs=n_jobs)
    with suppress(BrokenPipeError):  # a reader such as head has had enough
        sys.stdout.buffer.write(_csv(answers).encode())  # UTF-8 whatever the locale
    if unusable := answers["score"].isna().sum():
        notify(f"No score for {unusable:,} of {len(answers):,} files: see the column reason.")


def _csv(answers: pd.DataFrame) -> str:
    """Stray bytes in paths are escaped."""
    names = [os.fsencode(path).decode(errors="backslashreplace") for path in answers["path"]]
    names = [name.replace("\r", r"\r") for name in names]  # csv may leave it unquoted: a new row
    return to_csv(answers.assign(path=names))
