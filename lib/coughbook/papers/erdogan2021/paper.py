"""The paper's sample, models and experiments."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler

from coughbook.chapter import QUICK_RECORDINGS, Paper
from coughbook.datasets import Recordings
from coughbook.evaluation import KFold, Protocol
from coughbook.features import Weights, extract_with, find_weights, imagenet
from coughbook.models import FineTuned, PolynomialSVM, classifier_of
from coughbook.papers.erdogan2021.features import DeepFeatures, Features, Scalogram
from coughbook.papers.erdogan2021.parameters import ErdoganParameters
from coughbook.search import BoxSearchCV
from coughbook.selection import ReliefFRanking
from coughbook.settings import split_list

DEGREES = {"linear-svm": 1, "quadratic-svm": 2, "cubic-svm": 3}
SELECTIONS = ("none", "relieff")
C_GRID = np.round(np.arange(0.01, 50, 0.1), 2)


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
        return {name: self.pipeline(name, selection) for name in DEGREES}, [
            self.published(),
            strict,
        ]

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
