"""A model of the user's own, run as a chapter is but with no paper behind it."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.pipeline import Pipeline

from coughbook import papers
from coughbook.chapter import QUICK_RECORDINGS, Paper, Parameters
from coughbook.chapter.variant import check_classifier, described
from coughbook.claims import Claims
from coughbook.datasets import Recordings
from coughbook.errors import CoughbookError
from coughbook.evaluation import PROTOCOLS, Protocol
from coughbook.features import Extractor
from coughbook.features.user_function import function_name, spread_arrays

PREDICTIONS = "predictions"
"""The ``model`` of scores that were made with another tool."""
_CLAIM_COLUMNS = {
    **dict.fromkeys(["experiment", "model", "variant", "metric", "printed", "source"], "str"),
    **dict.fromkeys(["claimed", "claimed_high"], "float"),
}


def is_table(features: object) -> bool:
    """Whether these features are computed already: a frame, an array, or a file's path."""
    if isinstance(features, str):
        return bool(Path(features).suffix)
    return isinstance(features, pd.DataFrame | np.ndarray | PathLike)


class OwnModel(Paper[Parameters]):
    """What `Run` needs of a paper, made from an estimator and features. It claims nothing."""

    name = "own-model"
    corpora = ()
    parameter_type = Parameters
    table: pd.DataFrame | None = None
    """The features, if they came as a table."""

    def __init__(
        self,
        parameters: Parameters,
        estimator: Any,
        features: Any,
        published: Protocol | None,
        keep_arrays: bool,
        extra_parameters: Mapping[str, Any],
    ) -> None:
        check_classifier(estimator)
        if not is_table(features):
            papers.check_features(features)
        if not isinstance(published, Protocol | None):
            raise CoughbookError(f"published must be a Protocol, not {published!r}.")
        super().__init__(parameters)
        self._estimator, self._features, self._published = estimator, features, published
        self._keep_arrays, self._extra_parameters = keep_arrays, extra_parameters
        last = estimator[-1] if isinstance(estimator, Pipeline) else estimator
        self.headline_model = type(last).__name__

    def claims_for(self, corpus: str | None) -> Claims:
        """An empty table."""
        return Claims("", pd.DataFrame(columns=list(_CLAIM_COLUMNS)).astype(_CLAIM_COLUMNS), {})

    def sample(self, recordings: Recordings) -> Recordings:
        """The coughs if there are any, thinned in the quick profile."""
        sample = recordings.usual_sample()
        if self.parameters.quick:
            return sample.thinned(QUICK_RECORDINGS, seed=self.parameters.seed)
        return sample

    def extractor(self) -> Extractor:
        """That of the chapter whose features these are."""
        if isinstance(self._features, str) and self.table is None:
            return papers.get(self._features).extractor()
        if isinstance(self._features, Extractor):
            return self._features
        raise CoughbookError("These features come from a table or a plain function, no Extractor.")

    def extract(self, recordings: Recordings) -> pd.DataFrame:
        """``X``, as plain numbers unless the arrays are to be kept."""
        if self.table is not None:
            return self.table.loc[recordings.table.index]
        X = papers.extract(recordings, self._features, n_jobs=self.parameters.n_jobs)
        return X if self._keep_arrays else spread_arrays(X)

    def headline(self) -> Any:
        """The user's estimator."""
        return self._estimator

    def published(self) -> Protocol:
        """The user's protocol, else 70/30 by recording."""
        if self._published is not None:
            return replace(self._published, name="published")
        usual = PROTOCOLS["published"]
        return (
            replace(usual, repeats=3)
            if self.parameters.quick or is_table(self._features)
            else usual
        )

    def record(self) -> dict[str, Any]:
        """With the notebook's own parameters, and what was run."""
        record, features = super().record(), "table" if is_table(self._features) else self._features
        if self.headline_model == PREDICTIONS:
            return record
        return record | {
            "parameters": {**record["parameters"], **self._extra_parameters},
            "features": features if isinstance(features, str) else function_name(features),
            "estimator": described(self._estimator),
        }
