"""Awais et al. (2023): mean-curve features and an ensemble tuned by a cat-and-mouse optimiser."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from sklearn.dummy import DummyClassifier
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.tree import DecisionTreeClassifier

from coughbook import audio
from coughbook.backend import librosa, xgboost_problem
from coughbook.chapter import QUICK_RECORDINGS, Paper, Parameters, experiments_setting
from coughbook.datasets import Recordings
from coughbook.evaluation import (
    MARGIN,
    Holdout,
    InnerFolds,
    KFold,
    Protocol,
    Route,
    ScoredOnTraining,
)
from coughbook.features import (
    Descriptors,
    Extractor,
    cepstral_coefficients,
    descriptors,
    extract_with,
    log_mel_frames,
)
from coughbook.features import mean_curves as curves
from coughbook.models import (
    GMMUBM,
    MCDM,
    MEMBERS,
    DeepEnsemble,
    HiddenMarkov,
    OptimisedEnsemble,
    VectorCNN,
)
from coughbook.models.ensemble import ORDERS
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
Case = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Features(Settings, Extractor):
    """The three groups of features of each component, named ``group:component:measure``."""

    libraries: ClassVar[tuple[str, ...]] = ("librosa",)

    components: int = setting(4, "Components of the decomposition.", low=2, high=8)
    spline_degree: int = setting(3, "Of the envelopes' B-splines.", low=1, high=5)

    def decompose(self, signal: audio.Signal, rate: int) -> dict[str, audio.Signal]:
        """The components ``c1``, ``c2`` and so on, at 22,050 Hz."""
        signal = audio.resample(signal, rate, RATE)
        found = curves.mean_curve_components(
            signal, count=self.components, degree=self.spline_degree
        )
        return {f"c{number}": part for number, part in enumerate(found, 1)}

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, float]:
        parts = self.decompose(signal, rate)
        groups: dict[str, dict[Any, float]] = {}
        for name, part in parts.items():
            means = cepstral_coefficients(log_mel_frames(part, RATE)).mean(axis=0)
            groups[f"mfcc:{name}"] = dict(enumerate(means))
        spectra = {name: curves.Spectra(part, RATE) for name, part in parts.items()}
        groups |= {f"spectral:{name}": each.summaries() for name, each in spectra.items()}
        for a, b in pairwise(parts):
            groups[f"spectral:{a}-{b}"] = spectra[a].against(spectra[b])
        groups |= {f"statistical:{name}": curves.statistics(part) for name, part in parts.items()}
        return {f"{key}:{k}": v for key, group in groups.items() for k, v in group.items()}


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
        "listed", "The order in which genes count features.", choices=ORDERS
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
    population: int = setting(0, "0 for 10 (full) or 4 (quick).", low=0, high=1000)
    iterations: int = setting(0, "0 for 25 (full) or 2 (quick).", low=0, high=10_000)
    epoch_share: float = setting(
        0.0, "Of all epochs; 0 for 1 (full) or 0.2 (quick).", low=0, high=10
    )
    learning_rate: float = setting(0.01, "Of Adam, in the ensemble.", low=0, high=1)
    dnn_epochs: int = setting(75, "The chromosome has no gene for these.", low=1, high=10_000)
    rbf_hidden: int = setting(20, "Centres of the RBF network.", low=1, high=4096)


class Awais2023(Paper[AwaisParameters]):
    """The paper's features, models, optimisers and protocols."""

    name = "awais2023"
    corpora = ("coughvid", "kaggle-trial")
    headline_model = "mcmbo-odec"
    parameter_type = AwaisParameters
    shuffles = (3, 5)  # each fit is a whole search
    extra_metrics = ("fpr", "fnr", "fdr")

    @property
    def budget(self) -> dict[str, int]:
        """The ``population`` and ``iterations`` of a search."""
        given = self.parameters
        return {
            "population": max(2, given.population or (4 if given.quick else 10)),
            "iterations": given.iterations or (2 if given.quick else 25),
        }

    @property
    def epoch_share(self) -> float:
        """How much of its epochs a network gets."""
        return self.parameters.epoch_share or (0.2 if self.parameters.quick else 1.0)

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
            epoch_share=self.epoch_share,
            learning_rate=given.learning_rate,
        ).set_params(**changes)

    def pipeline(self, model: str, **changes: Any) -> Pipeline:
        """z-scores, then one of `CLASSIFIERS`, ``mcdm``, or ``METHOD-odec`` for an optimiser."""
        given, method = self.parameters, model.removesuffix("-odec")
        validation = InnerFolds(given.validation_folds, first_only=True)
        if method in OPTIMISERS:
            last: Any = OptimisedEnsemble(
                self.ensemble(),
                method=method,
                options={"renew": given.renew_n} if method == "mcmbo" else None,
                cost=given.cost,
                order=given.feature_order,
                cv=validation,
            ).set_params(**self.budget)
        elif model == "cnn":
            last = VectorCNN(int(np.ceil(75 * self.epoch_share)))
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

    def finding(self, scores: pd.DataFrame) -> tuple[str, str]:
        """The search beside no search and beside a shortcut, and what cross-validation gives."""
        rows = scores.query("protocol == 'published' and metric == 'accuracy'")
        same = rows[rows["experiment"].isin(["table3", "table4", "shortcuts"])]
        models = [self.headline_model, "random-odec", "ensemble", "sampling-rate"]
        tuned, random, untuned, rate = found = (
            same.groupby("model")["value"].first().reindex(models)
        )
        if self.parameters.quick or found.isna().any():
            return "", ""
        lead = "The optimiser shows no gain, and the" if tuned <= untuned else "The"
        text = (
            f"On the same splits, the accuracy is {tuned:.1%} with the paper's optimiser, "
            f"{random:.1%} with random search and {untuned:.1%} with no tuning."
        )
        rows = rows[(rows["model"] == models[0]) & rows["variant"].str.startswith("folds=")]
        if len(folds := rows["value"]):
            mark = self.claims.headline().loc["accuracy", "claimed"] - MARGIN
            text += " The claimed number is within reach." * bool(folds.min() >= mark)
            text += (
                f" In {len(folds)} cross-validations the paper's pipeline scores {folds.min():.1%} "
                f"to {folds.max():.1%}."
            )
        return f"{lead} sampling rate alone scores {rate:.0%}.", text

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

    def _case(self, names: Any, **more: Any) -> Case:
        models = {name: self.pipeline(name) for name in names}
        return {"models": models, "protocols": self.table_protocols()} | more

    def table2(self, X: pd.DataFrame) -> Iterator[Case]:
        """The arguments of `Run.experiment` for the untuned ensemble on each group, and so on."""
        for group in GROUPS:
            own = X.loc[:, X.columns.str.startswith(group)]
            yield self._case(["ensemble"], X=own, variant=f"features={group}")
        yield self._case(["ensemble"], variant="features=fused")
        yield self._case([self.headline_model], variant="features=optimal")

    def table3(self) -> Case:
        """The same for the five optimisers and random search."""
        return self._case(f"{method}-odec" for method in OPTIMISERS)

    def table4(self) -> Case:
        """The same for the single networks and the two ensembles."""
        return self._case(CLASSIFIERS)

    def table7(self, sample: Recordings) -> Iterator[Case]:
        """The same, with times, for three other published systems and the headline."""
        if self.parameters.wants("table7"):
            X = extract_with(RivalInputs(), sample, n_jobs=self.parameters.n_jobs)
            if not xgboost_problem():  # MCDM with nine of its ten classifiers is another system
                means = pd.DataFrame(np.stack(X["means"]), X.index)
                yield self._case(["mcdm"], X=means, timed=True)
            rounds = 5 if self.parameters.quick else 20
            models = {"gmm-ubm": GMMUBM(rounds=rounds), "hmm": HiddenMarkov(rounds=rounds)}
            yield self._case([], models=models, X=X[["frames"]], timed=True)
            yield self._case([self.headline_model], timed=True)

    def sweeps(self) -> dict[str, dict[int, Holdout | KFold]]:
        """The splits of Figs. 8 to 15, by number of ``folds`` and percent of ``training`` rows."""
        quick = self.parameters.quick
        folds, shares = ((2, 3), (35, 85)) if quick else ((2, 3, 4, 5), (35, 55, 75, 85))
        return {
            "folds": {k: KFold(k, first_only=quick) for k in folds},
            "training": {share: Holdout(round(1 - share / 100, 2)) for share in shares},
        }

    def sweep_cases(self) -> Iterator[Case]:
        """The arguments of `Run.experiment` for every model at each point of the sweeps."""
        names = [*(f"{method}-odec" for method in OPTIMISERS), *CLASSIFIERS]
        for kind, splits in self.sweeps().items():
            for point, split in splits.items():
                protocols = [Protocol("published", split)]
                yield self._case(names, protocols=protocols, variant=f"{kind}={point}")

    def search_cases(self) -> Iterator[Case]:
        """The same for three optimisers, and for MCMBO with the other cost, on several splits."""
        protocols = [self.published()]
        for cost, methods in (("error", ("mcmbo", "cmbo", "random")), ("inverse", ("mcmbo",))):
            models = {f"{m}-odec": self.pipeline(f"{m}-odec", cost=cost) for m in methods}
            yield self._case([], models=models, protocols=protocols, variant=f"cost={cost}")

    def weight_cases(self) -> Iterator[Case]:
        """The same for the untuned ensemble with the least and the greatest weight."""
        for weighting in ("printed", "scaled"):
            for weight in (0.01, 0.99):
                models = {"ensemble": self.pipeline("ensemble", weighting=weighting, weight=weight)}
                variant = f"weighting={weighting};weight={weight}"
                yield self._case(
                    [], models=models, protocols=self.table_protocols()[:1], variant=variant
                )

    def shortcuts(self, sample: Recordings) -> Case:
        """The same for a tree that knows only the sampling rate, and for one fixed answer."""
        models = {
            "sampling-rate": DecisionTreeClassifier(),
            "always-negative": DummyClassifier(strategy="constant", constant=0),
        }
        protocols = [self.published(), self.protocols()["strict"]]
        return {"models": models, "protocols": protocols, "X": sample.table[["sample_rate"]]}

    def patterns(self) -> pd.DataFrame:
        """For both datasets, how many columns of Tables 2 to 4 show each of three regularities."""
        rows = {}
        for corpus, (positives, negatives) in self.claims.facts["one_hot"]["counts"].items():
            scores = self.claims_for(corpus).scores.query(
                "experiment in ('table2', 'table3', 'table4')"
            )
            columns = scores.pivot(
                index=["experiment", "model", "variant"], columns="metric", values="claimed"
            )
            proposed = columns.index.get_level_values("model") == self.headline_model
            counts = columns[["sensitivity", "specificity"]] * [positives, negatives]
            whole = (counts - counts.round()).abs().max(axis=1) < 0.01
            rows[corpus] = {
                "NPV equals specificity": _of(columns["npv"] == columns["specificity"]),
                "whole counts, rivals": _of(whole[~proposed]),
                "whole counts, proposed model": _of(whole[proposed][:1]),  # one column, thrice
                "out of (positive, negative)": f"{positives:,}, {negatives:,}",
            }
        return pd.DataFrame(rows).rename_axis("pattern")


def _of(holds: pd.Series) -> str:
    return f"{holds.sum()} of {len(holds)}"


PAPER = Awais2023
