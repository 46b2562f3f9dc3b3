"""Extending a learning curve beyond the sizes that were measured.

The balanced accuracy is taken to rise from chance toward a ceiling along

    0.5 + (ceiling − 0.5) / (1 + (half / n) ** rate)

for n training recordings. Beyond ``half`` the error falls as a power of n, which is the usual
model. A few noisy points do not fix three numbers, so every curve on a grid is tried. The value is
their median, weighted by how well they fit. The interval spans all that the points do not rule out
(a profile likelihood), so with little data it is wide, however few such curves the grid has.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from coughbook.errors import CoughbookError
from coughbook.evaluation.jackknife import Answers, plain_estimates
from coughbook.evaluation.metrics import Floats
from coughbook.evaluation.units import counted

METRIC = "balanced_accuracy"
FEWEST_SIZES = 4
_RULED_OUT = 3.84  # the 95% point of chi-squared with one degree of freedom
_CEILINGS = np.linspace(0.5, 1, 101)[:, None, None, None]
_HALVES = np.geomspace(1, 10**5, 61)[:, None, None]
_RATES = np.linspace(0.3, 1.2, 10)[:, None]


@dataclass(frozen=True, eq=False)
class LearningCurve:
    """Balanced accuracies at ascending training ``sizes``, and the covariance of their errors."""

    sizes: Floats
    values: Floats
    covariance: Floats

    @classmethod
    def of(cls, predictions: pd.DataFrame) -> Self:
        """From predictions for the same test rows, with a ``variant`` of ``recordings=N``.

        The same people test every size, so the errors go together; the jackknife says how far. As
        for any cross-validated score the variance is doubled for the choice of training people.
        Half of that addition is taken to be shared between sizes.
        """
        sizes = predictions["variant"].str.removeprefix("recordings=").astype(int)
        answers = {n: Answers.of(counted(rows)) for n, rows in predictions.groupby(sizes)}
        found = {n: plain_estimates(each)[METRIC] for n, each in answers.items()}
        if len(found) < 2:
            raise CoughbookError(f"A learning curve needs at least 2 sizes, not {len(found)}.")
        left = pd.DataFrame({size: each.without for size, each in found.items()})
        left = left.sort_values(list(left))  # so that no digit depends on people's names
        without = (left - left.mean()).fillna(0).to_numpy().T  # a lone person cannot be left out
        testing = without @ without.T
        doubt = np.array([1 / each.people**2 for each in found.values()])
        covariance = 1.5 * testing + np.diag(0.5 * testing.diagonal() + doubt)
        values = np.array([each.value for each in found.values()])
        return cls(np.array(list(found), float), values, covariance)

    def extended(self, sizes: Any) -> pd.DataFrame:
        """The ``value``, ``low`` and ``high`` expected for these numbers of ``recordings``."""
        misses = _curves(self.sizes) - self.values
        misfit = np.einsum("ij,jk,ik->i", misses, np.linalg.inv(self.covariance), misses)
        excess, sizes = misfit - misfit.min(), np.atleast_1d(sizes)
        curves, weights = _curves(sizes), np.exp(-excess / 2)
        low, high = (end(curves[excess <= _RULED_OUT], axis=0) for end in (np.min, np.max))
        value = np.quantile(curves, 0.5, axis=0, weights=weights, method="inverted_cdf")
        columns = {"value": value.clip(low, high), "low": low, "high": high}
        return pd.DataFrame({"recordings": sizes.round().astype(int), **columns})

    def checked(self) -> pd.DataFrame:
        """The two largest sizes as `extended` from the others, beside what was ``measured``."""
        if len(self.sizes) < FEWEST_SIZES:
            raise CoughbookError(f"The check needs {FEWEST_SIZES} sizes, not {len(self.sizes)}.")
        smaller = LearningCurve(self.sizes[:-2], self.values[:-2], self.covariance[:-2, :-2])
        return smaller.extended(self.sizes[-2:]).assign(measured=self.values[-2:])


def _curves(sizes: Floats) -> Floats:
    """Every curve of the grid, as (curves, sizes)."""
    return (0.5 + (_CEILINGS - 0.5) / (1 + (_HALVES / sizes) ** _RATES)).reshape(-1, len(sizes))
