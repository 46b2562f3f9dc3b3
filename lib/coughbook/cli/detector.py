"""``coughbook train`` and ``coughbook predict``."""

import os
import sys
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook import detector
from coughbook.chapter.results import to_csv
from coughbook.progress import notify


def train_model(chapter: str, parameters: Mapping[str, Any], out: Path) -> None:
    """Train, save, and print what the model is worth."""
    trained = detector.train_with(chapter, parameters, out=out)
    notify(f"Saved {out}")
    _write(f"{trained.notice()}\n")


def predict_files(model: Path, paths: Sequence[str], *, n_jobs: int) -> None:
    """CSV on standard output, and the model's notice on standard error."""
    loaded = detector.load(model)
    notify(loaded.notice())
    with warnings.catch_warnings(action="ignore", category=detector.DriftWarning):  # in the notice
        answers = loaded.predict(paths, n_jobs=n_jobs)
    _write(_csv(answers))
    if unusable := answers["score"].isna().sum():
        notify(f"No score for {unusable:,} of {len(answers):,} files: see the column reason.")


def _csv(answers: pd.DataFrame) -> str:
    """Stray bytes in paths are escaped."""
    names = [os.fsencode(path).decode(errors="backslashreplace") for path in answers["path"]]
    names = [name.replace("\r", r"\r") for name in names]  # csv may leave it unquoted: a new row
    return to_csv(answers.assign(path=names))


def _write(text: str) -> None:
    """UTF-8 whatever the locale. A reader that has had enough, such as ``head``, is no error."""
    with suppress(BrokenPipeError):
        sys.stdout.buffer.write(text.encode())
