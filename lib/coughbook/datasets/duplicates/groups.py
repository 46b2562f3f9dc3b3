"""Groups of recordings that must stay on one side of a split."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components


def linked_groups(*ties: pd.Series) -> Any:
    """Number the sets of rows that are linked, directly or not, by equal values in any tie.

    Excluded rows take part: a file listed under two names shows that they are one person.
    """
    size = len(ties[0])
    rows = np.tile(np.arange(size), len(ties))
    values = np.concatenate([pd.factorize(tie)[0] + size * k for k, tie in enumerate(ties, 1)])
    nodes = size * (len(ties) + 1)
    links = coo_array((np.ones(len(rows)), (rows, values)), shape=(nodes, nodes))
    return connected_components(links, directed=False)[1][:size]


def joined_groups(table: pd.DataFrame, pairs: pd.DataFrame) -> Any:
    """The column ``group``, where groups that ``pairs`` link take the lowest of their numbers."""
    groups = table["group"]
    if pairs.empty:
        return groups.to_numpy()
    ends = tuple(groups.groupby(level=0).first()[pairs[end]] for end in ("recording", "other"))
    links = coo_array((np.ones(len(pairs)), ends), shape=(groups.max() + 1,) * 2)
    linked = connected_components(links, directed=False)[1]
    return groups.groupby(linked[groups]).transform("min").to_numpy()
