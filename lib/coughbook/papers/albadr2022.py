"""Albadr et al. (2022): 13 MFCCs and a swarm-tuned extreme learning machine, in 13 scenarios."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from sklearn.ensemble import RandomForestClassifier
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import MinMaxScaler

from coughbook import audio
from coughbook.backend import xgboost, xgboost_problem
from coughbook.chapter import (
    QUICK_RECORDINGS,
    Paper,
    Parameters,
    experiments_setting,
    profile_setting,
)
from coughbook.datasets import SOUNDS, Recordings
from coughbook.errors import CoughbookError
from coughbook.evaluation import COUNTS, Holdout, InnerFolds, Protocol, Route, check_size
from coughbook.features import Extractor, cepstral_coefficients, extract_with, log_mel_frames
from coughbook.models import ELM, PSOELM, BoundedMLP, FrameLSTM, SwarmSearchCV, classifier_of, elm
from coughbook.settings import Settings, setting, split_list

RATE = 44_100
SCENARIOS = {
    "breathing-deep": ("breathing-deep",),
    "breathing-shallow": ("breathing-shallow",),
    "all-breaths": ("breathing-deep", "breathing-shallow"),
    "cough-heavy": ("cough-heavy",),
    "cough-shallow": ("cough-shallow",),
    "all-coughs": ("cough-heavy", "cough-shallow"),
    "counting-fast": ("counting-fast",),
    "counting-normal": ("counting-normal",),
    "all-counts": ("counting-fast", "counting-normal"),
    "vowel-a": ("vowel-a",),
    "vowel-e": ("vowel-e",),
    "vowel-o": ("vowel-o",),
    "all-vowels": ("vowel-a", "vowel-e", "vowel-o"),
}
TABLES = {"table9": ("pso-elm",), "table10": ("elm", "nn", "rf"), "table11": ("lstm", "xgboost")}
_FITNESSES = ("training", "validation", "test")


@dataclass(frozen=True, kw_only=True)
class Cepstrum(Settings):
    """Table 3's MFCCs: 13 for each frame of 25 ms, every 10 ms, at 44.1 kHz."""

    pre_emphasis: float = setting(0.97, "Share of the previous sample taken off.", low=0, high=1)
    mel_bands: int = setting(26, "Filters in the mel bank.", low=14, high=128)
    first_coefficient: int = setting(0, "0 keeps the loudness term; 1 drops it.", low=0, high=1)

    def log_mel(self, signal: audio.Signal, rate: int) -> Any:
        """The log energies, as (frames, bands)."""
        signal = audio.resample(signal, rate, RATE)
        return log_mel_frames(signal, RATE, pre_emphasis=self.pre_emphasis, bands=self.mel_bands)


@dataclass(frozen=True, kw_only=True)
class Features(Cepstrum, Extractor):
    """One vector for a recording."""

    libraries: ClassVar[tuple[str, ...]] = ("librosa",)

    summary: str = setting(
        "mean", "How frames become a vector.", choices=("mean", "median", "sd"), many=True
    )

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, float]:
        first = self.first_coefficient
        frames = cepstral_coefficients(self.log_mel(signal, rate), first + 13)
        summaries = {
            "mean": np.mean(frames, axis=0),
            "median": np.median(frames, axis=0),
            "sd": np.std(frames, axis=0),
        }
        return {
            f"mfcc{number}_{name}": summaries[name][number]
            for name in split_list(self.summary)
            for number in range(first, first + 13)
        }


@dataclass(frozen=True, kw_only=True)
class Frames(Cepstrum, Extractor):
    """The LSTM's input, as the column ``frames``."""

    libraries: ClassVar[tuple[str, ...]] = ("librosa",)

    lstm_seconds: float = setting(3.0, "The LSTM hears the loudest stretch.", low=0.2, high=600)

    def __call__(self, signal: audio.Signal, rate: int) -> dict[str, Any]:
        signal = audio.loudest(signal, round(self.lstm_seconds * rate))
        first = self.first_coefficient
        frames = cepstral_coefficients(self.log_mel(signal, rate), first + 13)
        return {"frames": frames[:, first:].astype(np.float32)}


@dataclass(frozen=True, kw_only=True)
class AlbadrParameters(Frames, Features, Parameters):
    """The common parameters, those of `Features` and `Frames`, and these."""

    experiments: str = experiments_setting(*TABLES, "swarm", "sizes", "fitness", "pooled")
    scenarios: str = setting(
        "all", "Scenarios of the tables.", choices=("all", *SCENARIOS), many=True
    )
    cap_sample: bool = setting(True, "Draw no more recordings than Table 2 has.")
    test_share: float = setting(0.3, "Share held out under published.", low=0.05, high=0.5)
    scale_inputs: bool = setting(True, "Scale each feature to [−1, 1] by the training set.")
    hidden_sizes: str = setting(
        "100,150,200,250,300,350,400,450,500,550,600", "Hidden units to try.", many=True
    )
    choose_on_test: bool = setting(True, "Under published, report the size that tests best.")
    fitness: str = setting(
        "training", "The recordings whose error guides the swarm.", choices=_FITNESSES
    )
    fitness_error: str = setting(
        "rmse", "The error on validation or test recordings.", choices=("rmse", "rate")
    )
    fitness_floor: float = setting(1e-8, "A smaller fitness counts as zero.", low=0, high=1)
    particles: int = profile_setting("Of the swarm.", quick=20, full=50, high=1000)
    iterations: int = profile_setting("Of the swarm.", quick=10, full=100, high=10**4)
    nn_iterations: int = profile_setting("Of L-BFGS.", quick=20, full=200, high=10**5)
    trees: int = setting(100, "Of the forest and of XGBoost.", low=1, high=10_000)
    lstm_units: int = setting(64, "Size of the LSTM's state.", low=1, high=1024)
    lstm_epochs: int = profile_setting("Of the LSTM.", quick=3, full=30, high=1000)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.whole_numbers("hidden_sizes", 1, 10_000)
        if self.particles == 1:
            raise CoughbookError("particles must be at least 2, or 0 for the profile's number.")


@dataclass(frozen=True, eq=False)
class Scenarios:
    """By scenario: its sample, or else why it is not run."""

    samples: dict[str, Recordings]
    missing: dict[str, str]


class Albadr2022(Paper[AlbadrParameters]):
    """The paper's scenarios, models and protocols."""

    name = "albadr2022"
    corpora = ("coronahack", "coswara")  # the first is an early copy of the second
    headline_model = "pso-elm"
    parameter_type = AlbadrParameters
    caps = ("cap_sample",)
    extra_metrics = ("g_mean", *COUNTS)
    cohort = "sounds=all,recordings=1"

    @property
    def sizes(self) -> list[int]:
        """The numbers of hidden units."""
        return sorted(self.parameters.whole_numbers("hidden_sizes"))

    def usable(self, recordings: Recordings) -> Recordings:
        """The heavy coughs."""
        heavy = recordings.subset(_is_heavy(recordings))
        heavy.require(5, "Choosing a size on a validation part of the heavy coughs")
        return heavy

    def sample(self, recordings: Recordings) -> Recordings:
        """The heavy-cough scenario."""
        sample = self.scenario(recordings, "cough-heavy")
        sample.require(5, "Choosing a size on a validation part")
        return sample

    def departure(self) -> str:
        """A search on the test set is no test of the paper."""
        on_test = self.parameters.fitness == "test"
        return "fitness=test is a what-if that the paper does not describe" * on_test

    def limits(self, sample: Recordings, X: pd.DataFrame) -> str:
        """One scenario, other recordings, and a swarm that may have nothing to do."""
        given, (inputs, y) = self.parameters, self.training_part(X, sample)
        is_excerpt = sample.corpus in self.corpora and sample.name != sample.corpus
        where = f"come from the excerpt {sample.name} and " * is_excerpt
        never_moves = (
            given.fitness == "training"
            and len(y) <= self.sizes[0]
            and self.first_swarms(inputs, y)[self.sizes].iloc[0].max() < given.fitness_floor
        )
        return (
            f"This covers 1 of the paper's {len(SCENARIOS)} scenarios, the heavy cough. Our "
            f"recordings {where}are not the paper's sample, which it does not list."
        ) + bool(never_moves) * (
            " The swarm never moves here, so the score is that of a plain ELM."
        )

    def scenario(self, recordings: Recordings, name: str) -> Recordings:
        """A balanced sample of each of a scenario's sounds, of Table 2's size at most.

        People come in one random order for all sounds, so a pooled scenario holds the same
        people as far as they made each sound. Nobody gives a second recording of a sound until
        everyone has given one.
        """
        given, table, drawn = self.parameters, recordings.table, []
        sounds = table["sound"].mask(_is_heavy(recordings), "cough-heavy").to_numpy()
        rng = np.random.default_rng(given.seed)
        people = pd.factorize(table["group"])[0]
        rows = pd.DataFrame({"person": rng.permutation(len(table))[people], "sound": sounds})
        rows = rows.assign(label=recordings.labels).iloc[rng.permutation(len(table))]
        rows["turn"] = rows.groupby(["person", "sound", "label"]).cumcount()
        for sound in SCENARIOS[name]:
            ordered = rows[rows["sound"] == sound].sort_values(["turn", "person"])
            counts = np.bincount(ordered["label"], minlength=2)
            if not counts.all():
                raise CoughbookError(
                    f"{recordings.name} has {counts[1]:,} positive and {counts[0]:,} negative "
                    f"recordings of {sound}, and a scenario needs both labels."
                )
            most = [*counts, *[self.claims.facts["per_class"]["values"][sound]] * given.cap_sample]
            most += [QUICK_RECORDINGS // 2 // len(SCENARIOS[name])] * given.quick
            drawn += ordered.groupby("label").head(min(most)).index.tolist()
        return recordings.subset(sorted(drawn))

    def scenarios(self, recordings: Recordings) -> Scenarios:
        """The scenarios that the parameters ask for and the data allows."""
        asked, found = split_list(self.parameters.scenarios), Scenarios({}, {})
        for name in SCENARIOS:
            if not {"all", name} & set(asked):
                found.missing[name] = "The parameter scenarios leaves it out."
                continue
            try:
                sample = replace(self.scenario(recordings, name), excluded=recordings.excluded[:0])
                check_size(sample, self.protocols()["strict"])
                found.samples[name] = sample
            except CoughbookError as error:
                found.missing[name] = str(error)
        return found

    def extractor(self) -> Features:
        """The 13 means."""
        return self.part(Features)

    def swarm(self, **changes: Any) -> PSOELM:
        """A PSO-ELM with Table 4's settings."""
        given = self.given
        settings = {"particles": given.particles, "iterations": given.iterations}
        return PSOELM(floor=given.fitness_floor).set_params(**settings | changes)

    def pipeline(self, model: str, *, fitness: str = "", hidden: int = 0) -> Pipeline:
        """One of the six classifiers. The first three try each size, or only ``hidden``."""
        given, sizes = self.given, [hidden] if hidden else self.sizes
        validation = InnerFolds(3, first_only=True)
        if model == "lstm":
            return Pipeline([("model", FrameLSTM(given.lstm_units, epochs=given.lstm_epochs))])
        if model == "rf":
            last = RandomForestClassifier(given.trees)
        elif model == "xgboost":
            last = xgboost().XGBClassifier(n_estimators=given.trees, n_jobs=1)
        elif model == "pso-elm" and (fitness or given.fitness) != "training":
            last = SwarmSearchCV(self.swarm(), sizes, error=given.fitness_error, cv=validation)
        else:
            network = BoundedMLP(activation="tanh", solver="lbfgs", max_iter=given.nn_iterations)
            sized = {"pso-elm": self.swarm(), "elm": ELM(), "nn": network}[model]
            grid = {"hidden_layer_sizes" if model == "nn" else "hidden": sizes}
            last = GridSearchCV(sized, grid, cv=validation, error_score="raise")
        scale = MinMaxScaler((-1, 1)) if given.scale_inputs else "passthrough"
        return Pipeline([("scale", scale), ("model", last)])

    def headline(self) -> Pipeline:
        """The PSO-ELM."""
        return self.pipeline(self.headline_model)

    def published(self) -> Protocol:
        """70/30 by recording, reporting the best of the hidden sizes."""
        given = self.parameters
        on_test = {"training": given.choose_on_test, "validation": False, "test": True}
        return Protocol(
            "published",
            Holdout(given.test_share),
            repeats=3 if given.quick else 10,
            choose_on_test=on_test[given.fitness],
        )

    @staticmethod
    def notes(fitted: Any) -> dict[str, Any]:
        """An ELM's number of hidden units."""
        last = classifier_of(fitted)
        return {"hidden": last.hidden} if isinstance(last, ELM) else {}

    def own_routes(self) -> list[Route]:
        """A swarm whose fitness is the test error."""
        return [
            Route(
                "test-guided-search",
                "The swarm minimises the error on the test recordings.",
                changes={"choose_on_test": True},
                estimator=self.pipeline(self.headline_model, fitness="test"),
                repeats=0 if self.parameters.quick else 5,
            )
        ]

    def tables(self, scenarios: Scenarios) -> Iterator[dict[str, Any]]:
        """The arguments of `Run.experiment` for Tables 9 to 11, scenario by scenario."""
        given, (published, strict) = self.parameters, self.table_protocols()
        groups = [
            ("table9", ["pso-elm"], published.choose_on_test),
            ("table10", ["elm", "nn"], given.choose_on_test),
            ("table10", ["rf"], False),
            ("table11", ["lstm"], False),
        ]
        if given.wants("table11") and not xgboost_problem():
            groups.append(("table11", ["xgboost"], False))
        for name, models, chooses in groups:
            for scenario, sample in scenarios.samples.items() if given.wants(name) else ():
                extractor = self.part(Frames) if models == ["lstm"] else self.extractor()
                yield {
                    "name": name,
                    "models": {model: self.pipeline(model) for model in models},
                    "protocols": [replace(published, choose_on_test=chooses), strict],
                    "variant": f"scenario={scenario}",
                    "X": extract_with(extractor, sample, n_jobs=given.n_jobs),
                    "sample": sample,
                    "timed": True,
                }

    def pooled(self, scenarios: Scenarios) -> Iterator[dict[str, Any]]:
        """The same for each pooled scenario, split by recording and by person."""
        for scenario, sample in scenarios.samples.items():
            if scenario not in SOUNDS and self.parameters.wants("pooled"):
                X = extract_with(self.extractor(), sample, n_jobs=self.parameters.n_jobs)
                for split in ("recording", "person"):
                    yield {
                        "models": {self.headline_model: self.headline()},
                        "protocols": self.searches(by_subject=split == "person"),
                        "variant": f"scenario={scenario};split={split}",
                        "X": X,
                        "sample": sample,
                    }

    def searches(self, **changes: Any) -> list[Protocol]:
        """`what_if`, with fewer repeats, for runs in which the swarm has work to do."""
        repeats = 2 if self.parameters.quick else 5
        return self.what_if(repeats=repeats, **changes)

    def training_part(self, X: pd.DataFrame, sample: Recordings) -> tuple[Any, Any]:
        """The inputs and labels that the ELM gets from one published split."""
        y, seed = sample.labels, self.parameters.seed
        [(rows, _)] = self.published().split.divide(y, np.arange(len(y)), seed)
        return np.asarray(self.headline()[:-1].fit_transform(X.iloc[rows])), y[rows]

    def first_swarms(self, X: Any, y: Any) -> pd.DataFrame:
        """Eq. 3 for each particle (rows) of a new swarm of each hidden size (columns)."""
        return self.illustration("first swarms", partial(self._first_swarms, X, y))

    def _first_swarms(self, X: Any, y: Any) -> pd.DataFrame:
        near = np.array([0.25, 0.5, 0.75, 0.9, 1.1]) * min(len(X), self.sizes[-1])
        rng, found = np.random.default_rng(self.parameters.seed), {}
        for hidden in sorted({*np.ceil(near).astype(int).tolist(), *self.sizes}):
            low, high = elm.layer_bounds(X.shape[1], hidden)
            layers = rng.uniform(low, high, (self.swarm().particles, low.size))
            found[hidden] = elm.fitness(layers, X, y)
        return pd.DataFrame(found)

    def convergence(self, X: Any, y: Any) -> pd.DataFrame:
        """The best fitness after each iteration, for two small sizes and the paper's smallest."""
        small = np.ceil(np.array([0.25, 0.6]) * min(len(X), self.sizes[0])).astype(int).tolist()
        settings = {"stop_at_zero": False, "random_state": self.parameters.seed}
        swarms = {size: self.swarm(hidden=size, **settings) for size in (*small, self.sizes[0])}
        return self.illustration(
            "convergence",
            lambda: pd.DataFrame({size: each.fit(X, y).history_ for size, each in swarms.items()}),
        )


def _is_heavy(recordings: Recordings) -> pd.Series:
    return recordings.is_cough & (recordings.table["sound"] != "cough-shallow")


PAPER = Albadr2022
