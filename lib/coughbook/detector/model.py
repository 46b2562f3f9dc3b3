"""`Detector`: what a model file holds, and applying it to recordings."""

import math
import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from coughbook import papers
from coughbook.audio import UnusableAudioError, decode_with_repairs
from coughbook.datasets.folders import recording_files
from coughbook.decoding.problems import sentences
from coughbook.detector import storage
from coughbook.detector.preparation import Preparation
from coughbook.detector.steps import Step, UnknownKindError, apply
from coughbook.errors import CoughbookError
from coughbook.files import PathLike
from coughbook.parallel import parallel_map
from coughbook.progress import notify

UNMEASURABLE = "unmeasurable"
"""The reason for a sound whose features or score are not finite numbers."""

SCORE_FIELDS = ["protocol", "metric", "value", "low", "high", "n"]
_MOST_INPUTS = 10**7


class DriftWarning(UserWarning):
    """This installation computes a model's features differently from the one that trained it."""


@dataclass(frozen=True, eq=False, repr=False)
class Detector:
    """A chapter's fitted headline pipeline. `train` and `load` make one.

    Attributes:
        preparation: how a file becomes features.
        steps: how features become a score.
        threshold: a score above it is called positive: 0.5 for a probability and 0 for a margin,
            unless the training labels were uneven.
        fingerprint: the features of a fixed sound, as they were in training.
        about: the ``model``'s name, the ``parameters``, the ``data`` with its digest, the
            ``scores``, and the ``versions`` of the packages that trained it.
    """

    preparation: Preparation
    steps: list[Step]
    threshold: float
    fingerprint: Any
    about: dict[str, Any]

    def __repr__(self) -> str:
        return f"<Detector {self.preparation.chapter}, trained on {self.about['data']['name']!r}>"

    @property
    def scores(self) -> pd.DataFrame:
        """The pipeline's ``strict`` and ``matched`` scores on its data, with 95% intervals."""
        table = pd.DataFrame(self.about["scores"], columns=SCORE_FIELDS)
        return table.astype(dict.fromkeys(["value", "low", "high"], float))

    def predict(self, paths: PathLike | Iterable[PathLike], *, n_jobs: int = -1) -> pd.DataFrame:
        """Score a sound file, the recordings under a folder, or a list of either.

        Returns a row per file, with its ``path``, ``score``, ``predicted`` (1 positive, 0
        negative) and ``reason``. An unusable file has a reason, and no score or prediction. A
        file's score depends neither on the other files nor on ``n_jobs``, the number of processes.
        Files that were repaired or found damaged are named on standard error.
        """
        files = _files(paths)
        if self._drift:
            warnings.warn(self._drift, DriftWarning, stacklevel=2)
        answers = parallel_map(self._answer, files, n_jobs=n_jobs, label="Scoring", batch=32)
        values, reasons, findings = zip(*answers, strict=True)
        for sentence in sentences(zip(files, findings, strict=True), whole_paths=True):
            notify(sentence)
        scores = pd.Series(values)
        return pd.DataFrame(
            {
                "path": pd.Series(files, dtype=object),  # a name need not be valid Unicode
                "score": scores,
                "predicted": (scores > self.threshold).astype("Int64").mask(scores.isna()),
                "reason": list(reasons),
            }
        )

    def save(self, path: PathLike) -> None:
        """Write the model file, whole or not at all. It replaces a model, but no other file."""
        given = self.preparation
        content = {
            "chapter": given.chapter,
            "settings": given.settings,
            "segment": given.segment,
            "inputs": list(given.inputs.items()),
            "steps": self.steps,
            "threshold": self.threshold,
            "fingerprint": self.fingerprint,
            "about": self.about,
        }
        storage.write(path, content)

    def notice(self) -> str:
        """What to read beside any prediction: the strict score, and the warnings that apply."""
        return "\n".join(filter(None, [*self._description(), self._drift]))

    def _description(self) -> list[str]:
        about, data = self.about, self.about["data"]
        scores = self.scores.set_index(["protocol", "metric"]).to_dict("index")

        def shown(protocol: str, metric: str) -> str:
            row = scores[protocol, metric]
            if math.isnan(row["value"]):
                return "undefined"
            return f"{row['value']:.2f} (95% interval {row['low']:.2f} to {row['high']:.2f})"

        lines = [
            f"{self.preparation.chapter} ({about['model']}, {about['parameters']['profile']} "
            f"profile), trained on {data['positive']:,} positive and {data['negative']:,} negative "
            f"recordings of {data['name']}.",
            f"Strict AUC {shown('strict', 'auc')}, "
            f"balanced accuracy {shown('strict', 'balanced_accuracy')}.",
        ]
        if fields := ", ".join(about["matched_on"]):
            lines.append(f"Matched on {fields}: AUC {shown('matched', 'auc')}.")
        if self.threshold not in (0, 0.5):
            lines.append(
                f"The labels were uneven, so a score above {self.threshold:.3g} is positive."
            )
        if split := data.get("split"):
            lines.append(split)
        if data["without_subject"]:
            lines.append(
                f"{data['without_subject']:,} training recordings name no subject. If anyone "
                "recorded twice, these scores may be too high."
            )
        lines.append("This is research software, not a diagnosis. Other data may score far lower.")
        if data["synthetic"]:
            lines.append(
                "Warning: this model was trained on synthetic data. Its answers say nothing "
                "about COVID-19."
            )
        return ["".join(c if c.isprintable() else "?" for c in line) for line in lines]

    @cached_property
    def _drift(self) -> str:
        """A warning if the features are no longer what they were, and else nothing."""
        same = np.isclose(self.preparation.fingerprint(), self.fingerprint, rtol=1e-3, atol=1e-5)
        if same.all():
            return ""
        return (
            f"Warning: {np.sum(~same)} of {same.size} features, the first being "
            f"{list(self.preparation.inputs)[same.argmin()]!r}, come out differently here than in "
            "training, so scores may differ too. Install the versions that the model records, or "
            "train it again."
        )

    def _answer(self, path: str) -> tuple[float, str, tuple[str, ...]]:
        """A file's score or else its reason, and what was found in decoding it."""
        repairs: tuple[str, ...] = ()
        try:
            with np.errstate(all="ignore"):
                signal, rate, repairs = decode_with_repairs(path)
                rows = self.preparation.rows_of(signal, rate)
                score = float(np.mean([apply(self.steps, row[None]) for row in rows]))
        except UnusableAudioError as error:
            return math.nan, error.reason, (error.finding,) if error.finding else ()
        except (ValueError, ArithmeticError):
            return math.nan, UNMEASURABLE, repairs
        finite = np.isfinite(rows).all() and math.isfinite(score)
        return (score, "", repairs) if finite else (math.nan, UNMEASURABLE, repairs)


def _files(paths: PathLike | Iterable[PathLike]) -> list[str]:
    """Each path as it was given, with a folder replaced by the recordings under it."""
    files, empty = list[str](), list[str]()
    for each in [paths] if isinstance(paths, str | os.PathLike) else paths:
        path = os.fspath(each)
        is_folder = os.path.isdir(path)  # noqa: PTH112 - Path takes "" for "."
        files += (found := list(map(str, recording_files(Path(path)))) if is_folder else [path])
        empty += [path] * (not found)
    sentence = f"Found no recordings in {', '.join(empty)}."
    if not files:
        raise CoughbookError(sentence if empty else "Give at least one file or folder.")
    if empty:
        notify(sentence)
    return files


def load(path: PathLike) -> Detector:
    """Open a model file of this release or an earlier one. No code in it is run.

    Raises `CoughbookError` for a file that is damaged, is no model, or needs a newer release.
    """
    content = storage.read(path)
    try:
        inputs = {name: tuple(map(int, shape)) for name, shape in content["inputs"]}
        found = Detector(
            Preparation(content["chapter"], {**content["settings"]}, content["segment"], inputs),
            content["steps"],
            float(content["threshold"]),
            content["fingerprint"],
            content["about"],
        )
        _try_out(found)
    except UnknownKindError as error:
        raise storage.too_new(path, error) from error
    except (*storage.MALFORMED, MemoryError) as error:
        raise storage.damaged(path, error) from error
    if (chapter := found.preparation.chapter) not in papers.CHAPTERS:
        raise storage.too_new(path, f"this release has no chapter {chapter!r:.60}")
    try:
        found.preparation.extractor  # noqa: B018 - making it checks the settings
    except CoughbookError as error:
        raise CoughbookError(
            f"The model {path} is damaged or needs a newer coughbook. {error}"
        ) from error
    return found


def _try_out(found: Detector) -> None:
    """Use each part once, so that a fault shows now and not as some recording's."""
    given = found.preparation
    width = sum(map(math.prod, given.inputs.values()))
    if not 0 < width <= _MOST_INPUTS or found.fingerprint.shape != (len(given.inputs),):
        raise ValueError("its inputs do not add up")
    if not (isinstance(given.segment, bool) and math.isfinite(found.threshold)):
        raise ValueError("its segment or threshold is of the wrong type")
    with np.errstate(all="ignore"):
        score = apply(found.steps, np.zeros((1, width)))
    if score.shape != (1, 1) or not np.isfinite(score).all():
        raise ValueError("its steps do not end in a score")
    found._description()
