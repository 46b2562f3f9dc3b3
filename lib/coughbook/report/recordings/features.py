"""The features of many recordings, by label."""

import warnings

import numpy as np
import pandas as pd
import seaborn as sns
from numpy.typing import ArrayLike
from sklearn.decomposition import PCA

from coughbook.datasets import Recordings
from coughbook.report.canvas import GREY, LABELS, Picture, canvas, shared_legend
from coughbook.report.wording import words


def by_label(recordings: Recordings) -> dict[str, object]:
    """The arguments that make seaborn colour each recording by its label."""
    names = np.array(list(LABELS))[recordings.labels]
    return {"hue": names, "hue_order": list(LABELS), "palette": LABELS}


def feature_figure(X: pd.DataFrame, recordings: Recordings) -> Picture:
    """A box plot of the z-scores of each column of ``X`` by label, without the outliers."""
    X = (X - X.mean()) / X.std().replace(0, 1)
    figure, [[axes]] = canvas(recordings, height=1.4 + 0.3 * X.shape[1])
    long = X.rename(columns=lambda name: words(str(name))).melt(var_name="name")
    colours = by_label(recordings.subset(np.tile(np.arange(len(X)), X.shape[1])))
    style = {"showfliers": False, "saturation": 1, "gap": 0.15, "medianprops": {"color": "white"}}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "vert: bool")  # seaborn's own call to Matplotlib
        sns.boxplot(long, x="value", y="name", ax=axes, **colours, **style)
    axes.set(xlabel="z-score", ylabel="")
    shared_legend(figure)
    return figure


def people_figure(X: ArrayLike, recordings: Recordings) -> Picture:
    """The rows of ``X`` on its first two principal components, with each person's joined up."""
    points = PCA(2, svd_solver="full").fit_transform(np.asarray(X))
    figure, [[axes]] = canvas(recordings, height=4.6)
    centres = pd.DataFrame(points).groupby(recordings.table["group"].to_numpy()).transform("mean")
    spokes = axes.plot(*np.stack([points.T, centres.T], axis=1), c=GREY, lw=0.8, zorder=0)
    spokes[0].set_label("same person")
    colours = by_label(recordings)
    marks = {"style": colours["hue"], "markers": dict(zip(LABELS, "o^", strict=True))}
    sns.scatterplot(x=points[:, 0], y=points[:, 1], ax=axes, **colours, **marks)
    axes.set(xlabel="first principal component", ylabel="second principal component")
    shared_legend(figure)
    return figure
