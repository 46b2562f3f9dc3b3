"""Hussain et al. (2024), Cough2COVID-19: a feature ranker and a three-branch network."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler

from coughbook import audio
from coughbook.chapter import (
    QUICK_RECORDINGS,
    Paper,
    Parameters,
    experiments_setting,
    profile_setting,
)
from coughbook.datasets import Recordings, single_coughs
from coughbook.evaluation import Holdout, InnerFolds, Protocol, Route
from coughbook.features import DESCRIPTORS, Descriptors, Extractor, descriptors, extract_with, stack
from coughbook.models import Branch, BranchedNetwork, flatten, oversample
from coughbook.selection import CRITERIA, CoughFeatureRanker
from coughbook.settings import Settings, setting, split_list

RATE = descriptors.RATE
_IMAGE = Branch("spectrogram", (256,), filters=(32, 64, 64))
_MLP = (1024, 2048, 512, 512)
NETWORKS = {
    "mfcc-mlp": ((Branch("mfcc", _MLP),), ()),
    "chroma-mlp": ((Branch("chroma", _MLP),), ()),
    "spectrogram-cnn": ((_IMAGE,), (64, 64)),
    "ensemble": ((Branch("mfcc", (512, 256)), _IMAGE, Branch("chroma", (512, 256))), (64, 64)),
}
"""Each network's branches, and its dense layers after they join."""
BASELINE = "logistic-regression"


@dataclass(frozen=True, kw_only=True)
class Preparation(Settings):
    """From a recording to the signal that every feature is taken from."""

    denoise: bool = setting(True, "Apply a spectral gate.")
    trim_db: float = setting(30.0, "Ends this far under the peak are cut off.", low=1, high=200)

    def prepare(self, signal: audio.Signal, rate: int) -> audio.Signal:
        """The signal at 22,050 Hz, gated, trimmed and scaled to a peak of 1."""
        signal = audio.resample(signal, rate, RATE)
        if self.denoise:
            signal = audio.gate(signal, RATE)
        signal = signal / (np.abs(signal).max() or 1)
        signal = descriptors.trim(signal, under_db=self.trim_db)
        return signal / (np.abs(signal).max() or 1)


@dataclass(frozen=True, kw_only=True)
class Inputs(Preparation, Extractor):
    """The networks' inputs: 39 mean MFCCs, a 128 × 40 spectrogram and 12 mean chroma values."""

    libraries: ClassVar[tuple[str, ...]] = ("librosa",)

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, Any]:
        frames = Descriptors(self.prepare(signal, rate))
        return {
            "mfcc": frames["mfcc"].mean(axis=1),
            "spectrogram": descriptors.as_image(frames["spectrogram"]),
            "chroma": frames["chroma_stft"].mean(axis=1),
        }


@dataclass(frozen=True, kw_only=True)
class Summaries(Preparation, Extractor):
    """The ranker's input: each of the fifteen features as an array of (values, 7 statistics)."""

    libraries: ClassVar[tuple[str, ...]] = ("librosa",)

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, Any]:
        frames = Descriptors(self.prepare(signal, rate))
        return {name: descriptors.summarise(frames[name]) for name in DESCRIPTORS}


@dataclass(frozen=True, kw_only=True)
class HussainParameters(Preparation, Parameters):
    """The common parameters, those of `Preparation`, and these."""

    experiments: str = experiments_setting(
        "ranker", "models", "ablation", "smote", "datasets", "leave-one-corpus-out"
    )
    cap_sample: bool = setting(True, "Draw no more of a corpus than the paper has.")
    segment: bool = setting(False, "Cut each recording into single coughs.")
    criteria: str = setting(
        "auc,precision,recall", "What the ranker averages.", choices=CRITERIA, many=True
    )
    trees: int = profile_setting("Of the ranker.", quick=15, full=100, high=10_000)
    test_share: float = setting(0.1, "Share held out under published.", low=0.05, high=0.5)
    validation_folds: int = setting(
        9, "One in so many of the training set validates.", low=2, high=50
    )
    smote: bool = setting(True, "Oversample the rarer label in the training part.")
    standardise: bool = setting(True, "Turn the MFCC and chroma inputs into z-scores.")
    dropout: float = setting(0.3, "After each dense layer.", low=0, high=0.95)
    learning_rate: float = setting(0.001, "Of Adam.", low=0, high=1)
    batch_size: int = setting(32, "Recordings in one step.", low=1, high=4096)
    epochs: int = profile_setting("The most epochs.", quick=3, full=50, high=10_000)
    min_epochs: int = setting(10, "The first epoch whose weights may be kept.", low=1, high=10_000)
    patience: int = setting(10, "Epochs to wait for a lower validation loss.", low=1, high=10_000)


class Hussain2024(Paper[HussainParameters]):
    """The paper's samples, ranker, networks and protocols."""

    name = "hussain2024"
    corpora = ("coughvid", "coswara", "virufy", "compare")
    headline_model = "ensemble"
    parameter_type = HussainParameters
    caps = ("cap_sample",)
    shuffles = (3, 5)  # each fit is a deep network

    def usable(self, recordings: Recordings) -> Recordings:
        """The coughs, cut apart if ``segment`` is set."""
        given, coughs = self.parameters, recordings.coughs()
        return single_coughs(coughs, n_jobs=given.n_jobs) if given.segment else coughs

    def sample(self, recordings: Recordings) -> Recordings:
        """The coughs, with no more of each of the paper's four corpora than it has."""
        given, coughs = self.parameters, recordings.coughs()
        sizes = self.claims.facts["corpora"]["values"] if given.cap_sample else {}
        corpus = coughs.table["corpus"]
        kept = ~corpus.isin(sizes)
        for name, most in sizes.items():
            drawn = coughs.subset(corpus == name).capped_sample(*most, seed=given.seed)
            kept[drawn.table.index] = True
        sample = self._quick(coughs.subset(kept))
        return self._quick(self.usable(sample)) if given.segment else sample

    def _quick(self, sample: Recordings) -> Recordings:
        given = self.parameters
        return sample.thinned(QUICK_RECORDINGS, seed=given.seed) if given.quick else sample

    def size_in_paper(self, sample: Recordings) -> int:
        """The paper's recordings of the sample's corpora, or of all four if it has none of them."""
        sizes = self.claims.facts["corpora"]["values"]
        own = sum(sum(sizes.get(corpus, ())) for corpus in sample.table["corpus"].unique())
        return own or super().size_in_paper(sample)

    def extractor(self) -> Inputs:
        """The three inputs, as columns of arrays."""
        return self.part(Inputs)

    def summaries(self, sample: Recordings) -> pd.DataFrame:
        """The fifteen features, in float columns such as ``mfcc:3:median``."""
        X = extract_with(self.part(Summaries), sample, n_jobs=self.parameters.n_jobs)
        names = [
            f"{feature}:{row}:{statistic}"
            for feature in X
            for row in range(stack(X[feature]).shape[1])
            for statistic in descriptors.STATISTICS
        ]
        return pd.DataFrame(flatten(X), X.index, names)

    def ranker(self) -> Pipeline:
        """The ranker's best three features, then logistic regression."""
        given = self.parameters
        ranker = CoughFeatureRanker(
            criteria=tuple(split_list(given.criteria)),
            trees=self.given.trees,
            cv=InnerFolds(3, first_only=True),
        )
        return Pipeline([("rank", ranker), ("scale", StandardScaler()), ("model", _regression())])

    def network(self, name: str, *, without: str = "", **changes: Any) -> BranchedNetwork:
        """One of `NETWORKS`, less the branch ``without``."""
        given, (branches, head) = self.parameters, NETWORKS[name]
        return BranchedNetwork(
            tuple(branch for branch in branches if branch.column != without),
            head,
            dropout=given.dropout,
            epochs=self.given.epochs,
            min_epochs=given.min_epochs,
            patience=given.patience,
            batch_size=given.batch_size,
            learning_rate=given.learning_rate,
            standardise=given.standardise,
            smote=given.smote,
            cv=InnerFolds(given.validation_folds, first_only=True),
        ).set_params(**changes)

    def baseline(self, *, smote: bool) -> Pipeline:
        """Logistic regression on the three inputs, laid end to end."""
        from imblearn import FunctionSampler, pipeline

        seeded = {"seed": self.parameters.seed}
        sampler = FunctionSampler(func=oversample, kw_args=seeded, validate=False)
        return pipeline.Pipeline(
            [
                ("smote", sampler if smote else "passthrough"),
                ("flatten", FunctionTransformer(flatten)),
                ("scale", StandardScaler()),
                ("model", _regression()),
            ]
        )

    def models(self) -> dict[str, Any]:
        """The four networks and the baseline."""
        networks = {name: self.network(name) for name in NETWORKS}
        return networks | {BASELINE: self.baseline(smote=self.parameters.smote)}

    def headline(self) -> BranchedNetwork:
        """The ensemble."""
        return self.network(self.headline_model)

    def published(self) -> Protocol:
        """80/10/10 by recording: the network sets its validation part aside itself."""
        given = self.parameters
        return Protocol("published", Holdout(given.test_share), repeats=2 if given.quick else 5)

    @staticmethod
    def notes(fitted: Any) -> dict[str, Any]:
        """A network's learning curves, size and speed. The quickest epoch leaves out compiling."""
        if not isinstance(fitted, BranchedNetwork):
            return {}
        return {
            "training_loss": fitted.history_["training"].tolist(),
            "validation_loss": fitted.history_["validation"].tolist(),
            "parameters": fitted.parameters_,
            "seconds_per_epoch": fitted.history_["seconds"].min(),
            "seconds_per_prediction": fitted.seconds_per_prediction_,
        }

    def own_routes(self) -> list[Route]:
        """SMOTE before the split."""
        about = (
            "The rarer label is thinned to about one in seven, and SMOTE then levels the labels "
            "before the split."
        )
        return [Route("smote-before-split", about, draw=self._uneven, blend=self._blended)]

    def _uneven(self, sample: Recordings) -> Recordings:
        """With level labels SMOTE would do nothing, so the rarer one is thinned.

        It keeps its share in the paper's Coswara sample, or ten recordings.
        """
        counts = np.bincount(sample.labels)
        few, many = self.claims.facts["corpora"]["values"]["coswara"]
        most = np.full(2, counts.max())
        most[1 - counts.argmax()] = max(10, round(counts.max() * few / many))
        return sample.capped_sample(most[1], most[0], seed=self.parameters.seed)

    def _blended(self, X: pd.DataFrame, sample: Recordings) -> tuple[pd.DataFrame, Recordings]:
        """With SMOTE's rows, each as a subject of its own."""
        more, labels = oversample(X, sample.labels, seed=self.parameters.seed)
        made = more.index[len(X) :]
        table = sample.table.reindex(more.index).assign(label=labels)
        table.loc[made, "subject"] = made
        table.loc[made, "group"] = sample.table["group"].max() + 1 + np.arange(len(made))
        return more, replace(sample, table=table.astype({"group": "int64"}))

    def smote_cases(self, X: pd.DataFrame, sample: Recordings) -> Iterator[dict[str, Any]]:
        """The arguments of `Run.experiment` for SMOTE after the split, and before it."""
        thin = self._uneven(sample)
        rows = X.loc[thin.table.index]
        more, leaky = self._blended(rows, thin)
        for when, inputs, recordings in (("inside", rows, thin), ("before", more, leaky)):
            smote = when == "inside"
            ensemble = self.network(self.headline_model, smote=smote)
            yield {
                "models": {self.headline_model: ensemble, BASELINE: self.baseline(smote=smote)},
                "protocols": [self.published()],
                "variant": f"smote={when}",
                "X": inputs,
                "sample": recordings,
            }


def _regression() -> LogisticRegression:
    return LogisticRegression(max_iter=5000)


def ranker_notes(fitted: Pipeline) -> dict[str, Any]:
    """What the ranker found in one training part."""
    return {"merit": fitted["rank"].merit_, "scores": fitted["rank"].scores_}


PAPER = Hussain2024
