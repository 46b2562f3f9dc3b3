"""Fitting a chapter's headline pipeline on a dataset, and scoring it under ``strict``."""

from collections.abc import Mapping
from dataclasses import asdict, fields, replace
from typing import Any

import numpy as np
import pandas as pd

from coughbook import papers
from coughbook.chapter import Paper, Run
from coughbook.chapter.results import provenance
from coughbook.detector import conversion, storage
from coughbook.detector.model import SCORE_FIELDS, Detector
from coughbook.detector.preparation import Preparation
from coughbook.errors import CoughbookError
from coughbook.evaluation import score
from coughbook.evaluation.fitting import fit_whole
from coughbook.files import PathLike
from coughbook.privacy import withhold
from coughbook.progress import notify

_FIXED = {"experiments": "headline", "protocols": "strict,matched", "out_dir": ""}
_MOST_EVEN = 0.6  # the larger label's share, up to which a classifier keeps its own threshold
_NOT_KEPT = (*_FIXED, "dataset", "data_dir", "n_jobs")  # private, or without effect on the model


def train(
    chapter: str, /, dataset: PathLike, *, out: PathLike | None = None, **parameters: Any
) -> Detector:
    """Fit a chapter's headline pipeline on all the coughs of ``dataset``.

    Only a limit that you give, such as ``per_class``, brings back the chapter's own sample.
    The test part of a dataset's own split is left out. The same pipeline is also evaluated under
    ``strict``, which gives the detector's `scores`.

    Args:
        chapter: such as ``tessema2025``.
        dataset: a dataset's name, or the path of a manifest or folder.
        out: a file to save the model to. It is checked before the work starts.
        parameters: the chapter's, such as ``profile``, ``seed``, ``data_dir`` or ``n_jobs``.
    """
    return train_with(chapter, {"dataset": dataset, **parameters}, out=out)


def train_with(
    chapter: str, parameters: Mapping[str, Any], *, out: PathLike | None = None
) -> Detector:
    """`train`, for parameters that a user typed and that may have any name."""
    if unused := [name for name in _FIXED if name in parameters]:
        raise CoughbookError(
            f"The parameter {unused[0]} has no use in training, which fits the headline, scores "
            "it under strict and writes one file. Leave it out."
        )
    paper = papers.get(chapter, **parameters, **_FIXED)
    if not any(getattr(paper.parameters, name) for name in paper.caps if name in parameters):
        paper = paper.uncapped()
    conversion.check(paper.headline())
    preparation = _preparation(paper)
    if out is not None:
        storage.check_target(out)

    run = Run(paper, without_test_part=True)
    whole = run.sample.table["path"].isin(run.recordings.table["path"]).all()
    if not (whole or preparation.segment):
        raise CoughbookError(
            f"The sample of {chapter} changes the audio in a way that a model cannot repeat. "
            "Move that step into the chapter's extractor."
        )
    notify(f"Training {chapter} on {run.sample.name}: {run.sample.describe()}.")
    # Some models keep their training rows. In the dataset's order, those would name people.
    order = np.argsort(run.sample.table["audio"].to_numpy(), kind="stable")
    X, sample = run.X.iloc[order], run.sample.subset(order)
    preparation = replace(preparation, inputs={name: np.shape(X[name].iloc[0]) for name in X})
    seen = conversion.Seen(
        preparation.flat(X.to_dict("records")), sample.labels, preparation.inputs
    )
    fitted = fit_whole(paper.headline(), X, sample, seed=paper.parameters.seed)
    steps, threshold = conversion.convert(fitted, seen)
    fingerprint = preparation.fingerprint()
    scores, threshold = _strict_scores(run, preparation.segment, threshold)
    detector = Detector(preparation, steps, threshold, fingerprint, _about(run, scores))
    if out is not None:
        detector.save(out)
    return detector


def _preparation(paper: Paper[Any]) -> Preparation:
    """The settings from which the paper's extractor can be made again."""
    extractor, given = paper.extractor(), asdict(paper.parameters)
    own = {spec.name for spec in fields(extractor)} - set(_NOT_KEPT)
    settings = {name: value for name, value in given.items() if name in own}
    preparation = Preparation(paper.name, settings, bool(given.get("segment")), {})
    if preparation.extractor != extractor:
        raise CoughbookError(
            f"A model cannot record the features of {paper.name}: each setting of its extractor "
            "must be a parameter of the chapter, under the same name."
        )
    return preparation


def _strict_scores(run: Run, segment: bool, threshold: float) -> tuple[pd.DataFrame, float]:
    """The headline's scores as `predict` would earn them, and the threshold for it to use.

    Trained on uneven labels, a classifier's own ``threshold`` gives nearly everyone the larger one.
    """
    run.headline()
    rows = run.results["headline"].predictions
    if segment:
        sources = dict(zip(run.sample.table.index, run.sample.sources, strict=True))
        coughs = rows.assign(recording=rows["recording"].map(sources))
        keys = [name for name in coughs if name not in ("score", "predicted")]
        rows = coughs.groupby(keys, sort=False, dropna=False, as_index=False)["score"].mean()
    limits = pd.Series(threshold, rows.index)
    if np.bincount(run.sample.labels).max() > _MOST_EVEN * len(run.sample):
        # Each fold is scored at the threshold that the other folds give.
        for _, repeat in rows.groupby(["protocol", "repeat"]):
            for _, fold in repeat.groupby("fold"):
                limits[fold.index] = _midway(repeat.drop(fold.index))
        threshold = _midway(rows[rows["protocol"] == "strict"])
    rows = rows.assign(predicted=(rows["score"] > limits).astype(int))
    return score(rows, extra_metrics=run.paper.extra_metrics), threshold


def _midway(predictions: pd.DataFrame) -> float:
    """Half-way between the two labels' median scores. It works for margins and probabilities."""
    return float(predictions.groupby("label")["score"].median().mean())


def _about(run: Run, scores: pd.DataFrame) -> dict[str, Any]:
    """What is worth knowing of a model. It names no recording, person or folder."""
    sample, scores = run.sample, scores[SCORE_FIELDS].astype(object)
    recordings = sample.subset(~sample.sources.duplicated())
    counts, given = recordings.summary(), asdict(run.parameters)
    return {
        "model": run.paper.headline_model,
        "parameters": withhold({k: v for k, v in given.items() if k not in _NOT_KEPT}),
        "data": {
            "name": sample.name,
            "corpus": sample.corpus,
            "synthetic": sample.is_synthetic,
            "digest": run.recordings.digest(),
            **{name: counts[name] for name in ("positive", "negative", "subjects")},
            "without_subject": recordings.without_subject,
            "split": run.left_out,
        },
        "scores": scores.where(scores.notna(), None).to_dict("records"),
        "matched_on": [name for name in run.match_fields if sample.table[name].notna().any()],
        **provenance(),
    }
