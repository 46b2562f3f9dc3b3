"""Erdoğan and Narin (2021): EMD, wavelet and deep features, ReliefF, and polynomial SVMs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler

from coughbook import audio
from coughbook.chapter import (
    QUICK_RECORDINGS,
    Paper,
    Parameters,
    experiments_setting,
    profile_setting,
)
from coughbook.datasets import Recordings
from coughbook.evaluation import KFold, Protocol
from coughbook.features import (
    Extractor,
    Weights,
    component_measures,
    empirical_modes,
    extract_with,
    find_weights,
    imagenet,
    scalogram,
    wavelet_bands,
)
from coughbook.models import FineTuned, PolynomialSVM, classifier_of
from coughbook.search import BoxSearchCV
from coughbook.selection import ReliefFRanking
from coughbook.settings import Settings, setting, split_list

_WAVELETS = ("db2", "db4", "db6", "db8", "db10", "sym4", "sym6", "sym8", "coif3")
DEGREES = {"linear-svm": 1, "quadratic-svm": 2, "cubic-svm": 3}
SELECTIONS = ("none", "relieff")
C_GRID = np.round(np.arange(0.01, 50, 0.1), 2)


@dataclass(frozen=True, kw_only=True)
class Preparation(Settings):
    """From a recording to the signal that every feature is taken from."""

    sample_rate: int = setting(48_000, "Sampling rate in Hz.", low=4000, high=192_000)
    seconds: float = setting(1.6, "Length of the loudest stretch, which is kept.", low=0.2, high=30)
    denoise: bool = setting(False, "Apply a spectral gate first.")
    wavelet: str = setting("db6", "Of the bands and the scalogram.", choices=_WAVELETS)

    def prepare(self, signal: audio.Signal, rate: int) -> audio.Signal:
        """The loudest stretch, z-normalised (Eq. 1). A shorter recording is not padded."""
        signal = audio.resample(signal, rate, self.sample_rate)
        if self.denoise:
            signal = audio.gate(signal, self.sample_rate)
        signal = audio.loudest(signal, round(self.seconds * self.sample_rate))
        return audio.z_normalise(signal)


@dataclass(frozen=True, kw_only=True)
class Features(Preparation, Extractor):
    """Nine measures of each of five modes and six wavelet bands: 45 + 54 features."""

    libraries: ClassVar[tuple[str, ...]] = ("EMD-signal", "PyWavelets")

    sift_tolerance: float = setting(0.2, "Relative change that ends sifting.", low=1e-6, high=1)
    max_sifts: int = setting(100, "Most sifts for one mode.", low=1, high=10_000)
    envelope: str = setting("cubic", "The envelopes' splines.", choices=("cubic", "pchip"))
    entropy_threshold: float = setting(0.2, "p of the threshold entropy.", low=0, high=100)
    sure_threshold: float = setting(3.0, "p of the SURE entropy.", low=0, high=100)
    norm_power: float = setting(1.1, "p of the norm entropy.", low=1, high=4)
    radius: float = setting(0.2, "Approximate entropy's radius, as a share.", low=0, high=10)
    radius_of: str = setting("sd", "What that is a share of.", choices=("sd", "variance"))

    def modes(self, signal: audio.Signal) -> dict[str, audio.Signal]:
        """``imf1`` to ``imf5`` of a prepared signal."""
        found, _ = empirical_modes(
            signal, tolerance=self.sift_tolerance, max_sifts=self.max_sifts, envelope=self.envelope
        )
        return {f"imf{number}": mode for number, mode in enumerate(found, 1)}

    def bands(self, signal: audio.Signal) -> dict[str, audio.Signal]:
        """``d1`` to ``d5`` and ``a5`` of a prepared signal."""
        return wavelet_bands(signal, wavelet=self.wavelet)

    def measure(self, component: audio.Signal) -> dict[str, float]:
        """The nine measures of a mode or a band."""
        return component_measures(
            component,
            threshold=self.entropy_threshold,
            sure_threshold=self.sure_threshold,
            norm_power=self.norm_power,
            radius=self.radius,
            radius_of=self.radius_of,
        )

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, float]:
        signal = self.prepare(signal, rate)
        parts = self.modes(signal) | self.bands(signal)
        return {
            f"{part}_{name}": value
            for part, component in parts.items()
            for name, value in self.measure(component).items()
        }


@dataclass(frozen=True, kw_only=True)
class Scalogram(Preparation, Extractor):
    """The scalogram, as the column ``scalogram``."""

    libraries: ClassVar[tuple[str, ...]] = ("PyWavelets",)

    largest_scale: float = setting(512.0, "The 64 scales run from 2 to this.", low=4, high=4096)

    @property
    def scales(self) -> list[float]:
        """The scale of each row, in samples."""
        return np.geomspace(2, self.largest_scale, 64).tolist()

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, Any]:
        return {
            "scalogram": scalogram(self.prepare(signal, rate), self.scales, wavelet=self.wavelet)
        }


@dataclass(frozen=True, kw_only=True)
class DeepFeatures(Extractor):
    """A frozen network's 1,000 logits for the scalogram, as one array."""

    libraries: ClassVar[tuple[str, ...]] = ("PyWavelets", *imagenet.LIBRARIES)

    source: Scalogram
    weights: Weights
    colours: str

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, Any]:
        picture = imagenet.picture(self.source(signal, rate)["scalogram"], colours=self.colours)
        weights = self.weights
        return {"logits": imagenet.logits(weights.network, weights.path, weights.digest, picture)}


@dataclass(frozen=True, kw_only=True)
class ErdoganParameters(Scalogram, Features, Parameters):
    """The common parameters, those of `Features` and `Scalogram`, and these."""

    experiments: str = experiments_setting("table4", "table5", "people", "selection")
    positives: int = setting(595, "Most positive recordings.", low=5)
    negatives: int = setting(592, "Most negative recordings.", low=5)
    networks: str = setting(
        "mobilenet-v2,resnet50", "Networks to run.", choices=tuple(imagenet.NETWORKS), many=True
    )
    colours: str = setting("jet", "The scalogram's colours.", choices=("jet", "viridis", "gray"))
    fine_tune: bool = setting(False, "Train the networks on the labels for Table 5.")
    epochs: int = profile_setting("Of fine-tuning.", quick=1, full=30, high=1000)
    batch_size: int = setting(10, "Of fine-tuning.", low=1, high=1024)
    learning_rate: float = setting(0.0001, "Of fine-tuning.", low=0, high=1)
    neighbours: int = setting(10, "ReliefF's neighbours of each label.", low=1, high=1000)
    percent_kept: str = setting("10,25,50", "Numbers of features to try, in percent.", many=True)
    select_before_split: bool = setting(True, "Run ReliefF before the published folds.")
    kernel: str = setting("plain", "Table 3's kernel.", choices=("plain", "normalised"))
    search_c: bool = setting(True, "Search for C; false fixes it at 1.")
    c_values: int = profile_setting("Values of C.", quick=4, full=500, high=500)
    choose_on_test: bool = setting(True, "Under published, report the best candidate's folds.")
    max_iterations: int = profile_setting("Of the SVM.", quick=10**5, full=10**6, high=10**9)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.whole_numbers("percent_kept", 1, 100)


@dataclass(frozen=True, eq=False)
class DeepSets:
    """By network: its frozen features and its weights, or else why it was not run."""

    features: dict[str, pd.DataFrame]
    weights: dict[str, Weights]
    missing: dict[str, str]


class Erdogan2021(Paper[ErdoganParameters]):
    """The paper's sample, features, models and protocols."""

    name = "erdogan2021"
    corpora = ("virufy",)
    headline_model = "linear-svm"
    parameter_type = ErdoganParameters
    caps = ("positives", "negatives")

    def sample(self, recordings: Recordings) -> Recordings:
        """Up to the paper's number of coughs of each label."""
        given = self.parameters
        most = QUICK_RECORDINGS // 2 if given.quick else len(recordings)
        sizes = min(given.positives, most), min(given.negatives, most)
        sample = recordings.coughs().capped_sample(*sizes, seed=given.seed)
        if given.wants("people") or given.wants("selection"):
            sample.require(5, "Splitting by person, as the experiments people and selection do,")
        return sample

    def extractor(self) -> Features:
        """The 99 traditional features."""
        return self.part(Features)

    def scalograms(self) -> Scalogram:
        """The networks' input."""
        return self.part(Scalogram)

    @staticmethod
    def traditional_sets(X: pd.DataFrame) -> dict[str, pd.DataFrame]:
        """Table 4's three sets of features."""
        is_mode = X.columns.str.startswith("imf")
        return {"emd": X.loc[:, is_mode], "dwt": X.loc[:, ~is_mode], "emd+dwt": X}

    def deep_sets(self, sample: Recordings) -> DeepSets:
        """Each network's 1,000 features, if an experiment needs them and its weights can be had."""
        given, found = self.parameters, DeepSets({}, {}, {})
        for network, title in imagenet.NETWORKS.items():
            if network not in split_list(given.networks):
                found.missing[network] = f"The parameter networks leaves out {title}."
            elif given.wants("table5") or given.wants("selection"):
                try:
                    weights = find_weights(network, given.data_dir)
                    deep = DeepFeatures(
                        source=self.scalograms(), weights=weights, colours=given.colours
                    )
                    logits = extract_with(deep, sample, n_jobs=given.n_jobs)["logits"]
                except imagenet.MissingWeightsError as error:
                    found.missing[network] = str(error)
                    continue
                X = pd.DataFrame(np.stack(logits), logits.index, dtype=float)
                found.features[network], found.weights[network] = X.add_prefix("logit"), weights
        return found

    def box_constraints(self) -> list[float]:
        """The values of C. Fewer than the paper's 500 are taken from them, evenly in ratio."""
        given = self.parameters
        if not given.search_c:
            return [1.0]
        count = self.given.c_values
        steps = np.arange(count)
        places = np.maximum(np.geomspace(1, C_GRID.size, count).round().astype(int) - 1, steps)
        return C_GRID[places].tolist()

    def pipeline(self, model: str, selection: str = "relieff") -> Pipeline:
        """ReliefF's ranking if asked for, z-scores, and a search for one of the three SVMs."""
        given, selects = self.parameters, selection == "relieff"
        svm = PolynomialSVM(
            DEGREES[model],
            normalised=given.kernel == "normalised",
            max_iter=self.given.max_iterations,
        )
        shares = [each / 100 for each in given.whole_numbers("percent_kept")] if selects else [1.0]
        return Pipeline(
            [
                ("select", ReliefFRanking(given.neighbours) if selects else "passthrough"),
                ("scale", StandardScaler()),
                ("model", BoxSearchCV(svm, self.box_constraints(), shares=shares, cv=3)),
            ]
        )

    def headline(self) -> Pipeline:
        """ReliefF and the linear SVM."""
        return self.pipeline(self.headline_model)

    def published(self) -> Protocol:
        """5-fold by recording after ReliefF, reporting the best C and number of features."""
        given = self.parameters
        return Protocol(
            "published",
            KFold(5),
            repeats=1 if given.quick else 3,
            fit_before_split=("select",) if given.select_before_split else (),
            choose_on_test=given.choose_on_test,
        )

    @staticmethod
    def notes(fitted: Any) -> dict[str, Any]:
        """Whether an SVM's solver converged."""
        last = classifier_of(fitted)
        return {"converged": last.converged_} if isinstance(last, PolynomialSVM) else {}

    def comparison(
        self, selection: str, sample: Recordings
    ) -> tuple[dict[str, Pipeline], list[Protocol]]:
        """The three SVMs and the protocols for one half of Table 4 or 5."""
        # One fold of a small sample is a few people, too few to show.
        first_only = self.parameters.quick and len(sample) > 250
        strict = replace(self.protocols()["strict"], split=KFold(5, first_only))
        models = {name: self.pipeline(name, selection) for name in DEGREES}
        return models, [self.published(), strict]

    def table4(self, X: pd.DataFrame, sample: Recordings) -> Iterator[dict[str, Any]]:
        """The arguments of `Run.experiment` for each set of features, without and with ReliefF."""
        for name, columns in self.traditional_sets(X).items():
            for selection in SELECTIONS:
                yield _case(*self.comparison(selection, sample), columns, name, selection)

    def table5(self, deep: DeepSets, sample: Recordings) -> Iterator[dict[str, Any]]:
        """The same for each network. Fine-tuning is a first step, which `published` does once."""
        given = self.parameters
        for name, X in deep.features.items() if given.wants("table5") else ():
            if given.fine_tune:
                X = extract_with(self.scalograms(), sample, n_jobs=given.n_jobs)
            for selection in SELECTIONS:
                models, (published, strict) = self.comparison(selection, sample)
                if given.fine_tune:
                    first = ("network", self.fine_tuning(deep.weights[name]))
                    models = {key: Pipeline([first, *each.steps]) for key, each in models.items()}
                    before = ("network", *published.fit_before_split)
                    published = replace(published, fit_before_split=before)
                yield _case(models, [published, strict], X, name, selection)

    def fine_tuning(self, weights: Weights) -> FineTuned:
        """The paper's batch size, epochs and learning rate."""
        given = self.parameters
        return FineTuned(
            weights,
            colours=given.colours,
            epochs=self.given.epochs,
            batch_size=given.batch_size,
            learning_rate=given.learning_rate,
        )

    def ranking(self, X: pd.DataFrame, labels: Any) -> pd.DataFrame:
        """The columns of ``X``, best first, with ReliefF's ``weight``, ``rank`` and ``measure``."""
        name = f"ranking of {X.columns[0]} to {X.columns[-1]}"
        return self.illustration(name, partial(self._ranking, X, labels))

    def _ranking(self, X: pd.DataFrame, labels: Any) -> pd.DataFrame:
        fitted = ReliefFRanking(self.parameters.neighbours).fit(X, labels)
        names = pd.Index(fitted.get_feature_names_out(), name="feature")
        columns = {"weight": fitted.weights_[fitted.order_], "rank": np.arange(len(names)) + 1}
        return pd.DataFrame(columns | {"measure": [name.split("_", 1)[1] for name in names]}, names)


def _case(
    models: dict[str, Pipeline], protocols: list[Protocol], X: Any, features: str, selection: str
) -> dict[str, Any]:
    variant = f"features={features};selection={selection}"
    return {"models": models, "protocols": protocols, "X": X, "variant": variant}


PAPER = Erdogan2021
