"""Whether a score tells the labels apart beyond what is known about the same people.

This is the generalised covariance measure of Shah and Peters (2020). The label and the score are
each regressed on what is known. If the score knows nothing more, the two residuals are unrelated.
That holds only if the regression is right for at least one of them, so it starts with a curve for
each number and a term for each category, and then takes in whatever else either of them needs.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg, sparse, stats
from sklearn.preprocessing import SplineTransformer

from coughbook.evaluation.metrics import Floats, Ints

_FEW_VALUES = 4  # a number with no more is a category
_FINER_KNOTS = (4, 8, 16, 32)
_MOST_STEPS = 100
_WIDEST_PRODUCT = 300  # columns
_MOST_PRODUCTS = 15_000_000  # cells, for the memory
_MOST_ADDED = 15
_WORTH_ADDING = 1e-4  # the p-value of a further term; hundreds are tried
_RELATED = 0.05  # a p-value
_ENOUGH_TO_TELL = 50  # people; among fewer, even a strong relation to the label is often missed
_CHANGE_OF_NOISE = 0.2 / (0.8 + 0.2 / 3)  # two of three repeats share 80% of their training rows
_ROUND_OFF = 1e-7


@dataclass(frozen=True)
class _Field:
    """One known thing as blocks of columns, with a row for each person.

    ``main`` is always in the regression, and any of the ``finer`` may join it. ``straight`` and
    ``curved`` are its factors in a product with another field.
    """

    main: Floats
    straight: Floats
    curved: Floats
    finer: tuple[Floats, ...] = ()


def p_beyond(
    known: pd.DataFrame, scores: Floats, labels: Ints, groups: Ints, *, cross_validated: bool
) -> float:
    """The one-sided p-value for positives scoring higher than negatives who are alike in ``known``.

    Each argument has a row for each recording, and ``scores`` a column for each repeat. The rows of
    one group and label are averaged. If what is known leaves nothing of the label or of the score
    to explain, it is 1.
    """
    keys, mean, ranks = _by_person(scores, labels, groups)
    targets = np.c_[keys % 2, ranks.mean(axis=1)]
    fields = [_field(values, mean) for _, values in known.items() if values.nunique(False) > 1]
    basis = _basis(fields, targets)
    products = _left(targets, basis).prod(axis=1)
    # A residual shrinks with its person's leverage, as in a site of two.
    freedom = np.maximum(1 - (basis**2).sum(axis=1), _ROUND_OFF)
    variance = (np.bincount(keys // 2, products / np.sqrt(freedom)) ** 2).sum()
    if variance < _ROUND_OFF:
        return 1.0
    if cross_validated:
        variance *= _training_factor(_left(ranks, basis))
    return float(stats.norm.sf(products.sum() / np.sqrt(variance)))


def could_explain(values: pd.Series, scores: Floats, labels: Ints, groups: Ints) -> bool:
    """Whether this one field is related to the score, and to the label or perhaps so."""
    keys, mean, ranks = _by_person(scores, labels, groups)
    targets, main = np.c_[keys % 2, ranks.mean(axis=1)], _field(values, mean).main
    left = targets - targets.mean(axis=0)
    explained = _orthonormal(main - main.mean(axis=0)).T @ left
    [(with_label, with_score)] = _f_test([explained], left, len(keys) - 1)[1]
    return bool(with_score < _RELATED and (with_label < _RELATED or len(keys) < _ENOUGH_TO_TELL))


def _by_person(scores: Floats, labels: Ints, groups: Ints) -> tuple[Ints, Any, Floats]:
    """For each person: 2 × group + label, the weights that average their rows, and their ranks."""
    keys, person = np.unique(2 * groups + labels, return_inverse=True)
    shares = 1 / np.bincount(person)[person]
    means = pd.DataFrame(scores).groupby(person).mean().to_numpy()
    ranks = stats.rankdata(means).reshape(means.shape) / means.size
    return keys, sparse.csr_array((shares, (person, np.arange(len(person))))), ranks


def _training_factor(left: Floats) -> float:
    """By how much cross-validation widens the variance, from the score's residual in each repeat.

    Where a model has learnt noise, each person's label moves the others' scores as theirs move
    that person's, which doubles it. Such scores also change from repeat to repeat.
    """
    if left.shape[1] == 1:
        return 2
    change = left.var(axis=1, ddof=1).mean() / (left.mean(axis=1) ** 2).mean()
    return float(np.clip(2 * change / _CHANGE_OF_NOISE, 1, 2))


def _field(values: pd.Series, mean: Any) -> _Field:
    codes = pd.factorize(values, use_na_sentinel=False)[0]
    ones = sparse.csr_array((np.ones(len(codes)), (np.arange(len(codes)), codes)))
    if values.dtype.kind not in "iuf" or values.nunique() <= _FEW_VALUES:
        terms = (mean @ ones).toarray()
        return _Field(terms, terms[:, 1:], terms[:, 1:])
    is_known = values.notna().to_numpy()[:, None]
    ranks = values.rank(pct=True).fillna(0).to_numpy()[:, None]
    plain = values.fillna(values.mean()).to_numpy(float)[:, None]
    plain = (plain - plain.mean()) / plain.std()

    def curve(knots: int, degree: int = 3) -> Floats:
        spline = SplineTransformer(degree=degree, knots=np.linspace(0, 1, knots)[:, None])
        return mean @ (spline.fit_transform(ranks) * is_known)

    cuts = np.unique(np.quantile(ranks, np.linspace(0, 1, _MOST_STEPS), method="lower"))
    finer = [*map(curve, _FINER_KNOTS), *(mean @ (ranks > cuts[:-1])).T[:, :, None]]
    if 2 * ones.shape[1] <= mean.shape[0]:  # a value that many share, such as a day, may be a batch
        finer.append((mean @ ones).toarray())
    straight = mean @ np.c_[plain, ~is_known][:, : 1 + (not is_known.all())]
    return _Field(np.c_[straight, curve(2, 2)], straight, curve(3, 2), tuple(finer))


def _products(fields: list[_Field]) -> Iterator[Floats]:
    """The interactions of two fields, and of three, as far as there is room for them."""
    wanted = [[each.straight for each in pair] for pair in combinations(fields, 2)]
    for one, other in combinations(fields, 2):
        if one.finer or other.finer:
            wanted.append([one.curved, other.curved])
    wanted += [[each.straight for each in three] for three in combinations(fields, 3)]
    cells = 0
    for first, *others in wanted:
        width = np.prod([each.shape[1] for each in (first, *others)])
        if width <= min(_WIDEST_PRODUCT, len(first) // 3):
            cells += width * len(first)
            if cells > _MOST_PRODUCTS:
                return
            for factor in others:
                first = linalg.khatri_rao(first.T, factor.T).T
            yield first


def _basis(fields: list[_Field], targets: Floats) -> Floats:
    """Orthonormal columns: the main effects, then the terms that best explain either target."""
    basis = _orthonormal(np.hstack([np.ones((len(targets), 1)), *(each.main for each in fields)]))
    blocks = [*(block for each in fields for block in each.finer), *_products(fields)]
    if not blocks:
        return basis
    # Side by side, the blocks are projected in one product. Only their small Gram matrices change.
    edges = np.cumsum([each.shape[1] for each in blocks])[:-1]
    grams, pool, added = [each.T @ each for each in blocks], np.hstack(blocks), basis
    for _ in range(_MOST_ADDED):
        for gram, taken in zip(grams, np.split(pool.T @ added, edges), strict=True):
            gram -= taken @ taken.T
        left = _left(targets, basis)
        parts = zip(grams, np.split(pool.T @ left, edges), strict=True)
        explained = [_whitening(gram).T @ each for gram, each in parts]
        # A rank flattens where the effects add up to much, as the label's share does.
        fitted = targets[:, 1] - left[:, 1]
        bend = np.c_[fitted**2, fitted**3]
        explained.append(_orthonormal(_left(bend, basis)).T @ left)
        shares, chances = _f_test(explained, left, len(basis) - basis.shape[1])
        best = np.lexsort((-shares.max(axis=1), chances.min(axis=1)))[0]  # many round to zero
        if chances[best].min() > _WORTH_ADDING:
            break
        added = _orthonormal(_left([*blocks, bend][best], basis))
        basis = np.c_[basis, added]
    return basis


def _f_test(explained: list[Floats], left: Floats, freedom: int) -> tuple[Floats, Floats]:
    """The share of each of the residuals ``left`` that each block explains, and its p-value."""
    widths = np.array([[len(each)] for each in explained])
    shares = np.array([(each**2).sum(axis=0) for each in explained])
    shares /= (left**2).sum(axis=0) + _ROUND_OFF
    return shares, np.nan_to_num(stats.beta.sf(shares, widths / 2, (freedom - widths) / 2), nan=1)


def _left(block: Floats, basis: Floats) -> Floats:
    """The residuals of each column."""
    return block - basis @ (basis.T @ block)


def _orthonormal(block: Floats) -> Floats:
    return block @ _whitening(block.T @ block)


def _whitening(gram: Floats) -> Floats:
    """What makes a block with this Gram matrix orthonormal. It drops what is only round-off."""
    sizes, directions = np.linalg.eigh(gram)
    is_real = sizes > _ROUND_OFF
    return directions[:, is_real] / np.sqrt(sizes[is_real])
