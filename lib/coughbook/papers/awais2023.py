"""Awais et al. (2023): mean-curve features and an ensemble tuned by a cat-and-mouse optimiser."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler

from coughbook import audio
from coughbook.backend import librosa, xgboost_problem
from coughbook.chapter import (
    QUICK_RECORDINGS,
    Paper,
    Parameters,
    experiments_setting,
    profile_setting,
)
from coughbook.datasets import Recordings
from coughbook.evaluation import Holdout, InnerFolds, KFold, Protocol, Route, ScoredOnTraining
from coughbook.features import (
    Descriptors,
    Extractor,
    Spectra,
    cepstral_coefficients,
    descriptors,
    extract_with,
    log_mel_frames,
    mean_curve_components,
    statistics,
)
from coughbook.models import (
    GMMUBM,
    MCDM,
    MEMBERS,
    DeepEnsemble,
    HiddenMarkov,
    OptimisedEnsemble,
    VectorCNN,
    ensemble,
)
from coughbook.search import modified_factor
from coughbook.settings import Settings, setting

RATE = descriptors.RATE
GROUPS = ("mfcc", "spectral", "statistical")
OPTIMISERS = ("dhoa", "choa", "slno", "cmbo", "mcmbo", "random")
CLASSIFIERS = ("cnn", *MEMBERS, "ensemble", "mcmbo-odec")
TEN_METRICS = (
    *("accuracy", "sensitivity", "specificity", "precision", "fpr"),
    *("fnr", "npv", "fdr", "f1", "mcc"),
)


@dataclass(frozen=True, kw_only=True)
class Features(Settings, Extractor):
    """The three groups of features of each component, named ``group:component:measure``."""

    libraries: ClassVar[tuple[str, ...]] = ("librosa",)

    components: int = setting(4, "Components of the decomposition.", low=2, high=8)
    spline_degree: int = setting(3, "Of the envelopes' B-splines.", low=1, high=5)

    def decompose(self, signal: audio.Signal, rate: int) -> dict[str, audio.Signal]:
        """The components ``c1``, ``c2`` and so on, at 22,050 Hz."""
        signal = audio.resample(signal, rate, RATE)
        found = mean_curve_components(signal, count=self.components, degree=self.spline_degree)
        return {f"c{number}": part for number, part in enumerate(found, 1)}

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, float]:
        parts = self.decompose(signal, rate)
        spectra = {name: Spectra(part, RATE) for name, part in parts.items()}
        groups: dict[str, dict[Any, float]] = {}
        for name, part in parts.items():
            frames = cepstral_coefficients(log_mel_frames(part, RATE))
            groups[f"mfcc:{name}"] = dict(enumerate(frames.mean(axis=0)))
        for name in parts:
            groups[f"spectral:{name}"] = spectra[name].summaries()
        for a, b in pairwise(parts):
            groups[f"spectral:{a}-{b}"] = spectra[a].against(spectra[b])
        for name, part in parts.items():
            groups[f"statistical:{name}"] = statistics(part)
        return {
            f"{group}:{name}": value
            for group, found in groups.items()
            for name, value in found.items()
        }


@dataclass(frozen=True)
class RivalInputs(Extractor):
    """For Table 7: the 193 ``means`` of MCDM, and MFCC ``frames`` of the loudest 3 s."""

    libraries: ClassVar[tuple[str, ...]] = ("librosa",)

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, Any]:
        signal = audio.resample(signal, rate, RATE)
        each = Descriptors(signal)
        rows = [
            each["mel_cepstrum"][:40],
            each["spectrogram"],
            each["chroma_stft"],
            each["contrast"],
        ]
        rows.append(librosa().feature.tonnetz(chroma=rows[2]))
        loudest = log_mel_frames(audio.loudest(signal, 3 * RATE), RATE, shift_ms=20)
        return {"means": np.vstack(rows).mean(axis=1), "frames": cepstral_coefficients(loudest)}


@dataclass(frozen=True, kw_only=True)
class AwaisParameters(Features, Parameters):
    """The common parameters, those of `Features`, and these."""

    experiments: str = experiments_setting(
        "table2", "table3", "table4", "table7", "sweeps", "search", "weight", "shortcuts"
    )
    feature_order: str = setting(
        "listed", "The order in which genes count features.", choices=ensemble.ORDERS
    )
    most_recordings: int = setting(0, "Size of a random sample; 0 takes all.", low=0)
    test_share: float = setting(0.25, "Share held out under published.", low=0.05, high=0.5)
    score_all: bool = setting(False, "Cross-validate under published, so that all are scored.")
    validation_folds: int = setting(
        4, "One in so many of the training set validates.", low=2, high=50
    )
    weighting: str = setting("printed", "Eq. 27, or w F.", choices=("printed", "scaled"))
    cost: str = setting("error", "The error rate, or 1 / accuracy.", choices=("error", "inverse"))
    renew_n: bool = setting(False, "Work out Eq. 22's N in each iteration.")
    population: int = profile_setting("Chromosomes of a search.", quick=4, full=10, high=1000)
    iterations: int = profile_setting("Of a search.", quick=2, full=25, high=10_000)
    epoch_share: float = profile_setting("Of a network's epochs.", quick=0.2, full=1.0, high=10)
    learning_rate: float = setting(0.01, "Of Adam, in the ensemble.", low=0, high=1)
    dnn_epochs: int = setting(75, "The chromosome has no gene for these.", low=1, high=10_000)
    rbf_hidden: int = setting(20, "Centres of the RBF network.", low=1, high=4096)


class Awais2023(Paper[AwaisParameters]):
    """The paper's features, models, optimisers and protocols."""

    name = "awais2023"
    corpora = ("coughvid", "kaggle-trial")
    headline_model = "mcmbo-odec"
    parameter_type = AwaisParameters
    caps = ("most_recordings",)
    shuffles = (3, 5)  # each fit is a whole search
    extra_metrics = ("fpr", "fnr", "fdr")

    def usable(self, recordings: Recordings) -> Recordings:
        """Every cough."""
        coughs = recordings.coughs()
        coughs.require(6, "Training on 35% with a validation part")
        return coughs

    def sample(self, recordings: Recordings) -> Recordings:
        """Every cough, or a sample with the same share of positives."""
        given, coughs = self.parameters, recordings.coughs()
        most = min(
            given.most_recordings or len(coughs), QUICK_RECORDINGS if given.quick else np.inf
        )
        sample = coughs.thinned(int(most), seed=given.seed)
        sample.require(6, "Training on 35% with a validation part")
        return sample

    def size_in_paper(self, sample: Recordings) -> int:
        """That of Dataset 2 for its corpus, and else that of Dataset 1."""
        return self.claims.facts["sizes"].get(sample.corpus) or super().size_in_paper(sample)

    def extractor(self) -> Features:
        """The fused features."""
        return self.part(Features)

    def ensemble(self, **changes: Any) -> DeepEnsemble:
        """The untuned ensemble, with each gene in the middle of its range."""
        given = self.parameters
        return DeepEnsemble(
            weighting=given.weighting,
            dnn_epochs=given.dnn_epochs,
            rbf_hidden=given.rbf_hidden,
            epoch_share=self.given.epoch_share,
            learning_rate=given.learning_rate,
        ).set_params(**changes)

    def pipeline(self, model: str, **changes: Any) -> Pipeline:
        """z-scores, then one of `CLASSIFIERS`, ``mcdm``, or ``METHOD-odec`` for an optimiser."""
        given, method = self.given, model.removesuffix("-odec")
        validation = InnerFolds(given.validation_folds, first_only=True)
        if method in OPTIMISERS:
            last: Any = OptimisedEnsemble(
                self.ensemble(),
                method=method,
                options={"renew": given.renew_n} if method == "mcmbo" else None,
                cost=given.cost,
                order=given.feature_order,
                cv=validation,
                population=max(2, given.population),
                iterations=given.iterations,
            )
        elif model == "cnn":
            last = VectorCNN(int(np.ceil(75 * given.epoch_share)))
        elif model == "mcdm":
            last = MCDM(5 if given.quick else 100, cv=validation)
        else:
            last = self.ensemble(members=MEMBERS if model == "ensemble" else (model,))
        return Pipeline([("scale", StandardScaler()), ("model", last.set_params(**changes))])

    def headline(self) -> Pipeline:
        """MCMBO-ODEC."""
        return self.pipeline(self.headline_model)

    def published(self) -> Protocol:
        """75/25 by recording, or as many folds as give that share."""
        given = self.parameters
        if given.score_all:
            return Protocol("published", KFold(round(1 / given.test_share)))
        return Protocol("published", Holdout(given.test_share), repeats=2 if given.quick else 20)

    @staticmethod
    def notes(fitted: Any) -> dict[str, Any]:
        """A search's course, and its time, which a cached search would otherwise lose."""
        last = fitted[-1] if isinstance(fitted, Pipeline) else fitted
        if not isinstance(last, OptimisedEnsemble):
            return {}
        notes = {"history": last.history_, "trained": last.trained_, "seconds": last.seconds_}
        return notes | {"N": modified_factor(last.costs_[: last.population])}

    def own_routes(self) -> list[Route]:
        """Scoring as many files as the printed denominators count, after one hold-out."""
        split = ScoredOnTraining(self.parameters.test_share, with_test=True)
        about = "The model is scored on all the recordings, those that it was trained on included."
        return [Route("all-rows", about, changes={"split": split})]

    def pipelines(self, *models: str, **changes: Any) -> dict[str, Pipeline]:
        """`pipeline` for each of these, by name."""
        return {model: self.pipeline(model, **changes) for model in models}

    def rivals(self, sample: Recordings) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
        """The three other systems of Table 7: models by name, and their features."""
        X = extract_with(RivalInputs(), sample, n_jobs=self.parameters.n_jobs)
        if not xgboost_problem():  # MCDM with nine of its ten classifiers is another system
            yield self.pipelines("mcdm"), pd.DataFrame(np.stack(X["means"]), X.index)
        rounds = 5 if self.parameters.quick else 20
        yield {"gmm-ubm": GMMUBM(rounds=rounds), "hmm": HiddenMarkov(rounds=rounds)}, X[["frames"]]

    def sweeps(self) -> dict[str, Protocol]:
        """The splits of Figs. 8 to 15, by number of ``folds`` and percent of ``training`` rows."""
        quick = self.parameters.quick
        folds, shares = ((2, 3), (35, 85)) if quick else ((2, 3, 4, 5), (35, 55, 75, 85))
        splits: dict[str, Any] = {f"folds={k}": KFold(k, first_only=quick) for k in folds}
        splits |= {f"training={share}": Holdout(round(1 - share / 100, 2)) for share in shares}
        return {variant: Protocol("published", split) for variant, split in splits.items()}


PAPER = Awais2023
