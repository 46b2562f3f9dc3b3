"""How a selector weighs and ranks the features."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from coughbook.chapter import Run
from coughbook.report.canvas import BLUE, GREY, Picture, canvas, heatmap, shared_legend
from coughbook.report.html import Html, Source, not_run
from coughbook.report.wording import words


def fold_ranks(run: Run, experiment: str) -> pd.DataFrame:
    """Each feature's rank (rows, best mean merit first) in each fit (columns); 1 is best."""
    merits = pd.concat(list(run.results[experiment].fits["merit"]), axis=1)
    order = merits.mean(axis=1).sort_values(ascending=False, kind="stable").index
    return merits.rank(ascending=False).loc[order]


def ranking_figure(run: Run, experiment: str, groups: Mapping[str, str]) -> Picture | Html:
    """A heat map of each feature's scores, as means over the fits, beside its rank in each."""
    if experiment not in run.results:
        return not_run(f"the experiment {experiment}")
    ranks, each = fold_ranks(run, experiment), run.results[experiment].fits["scores"]
    scores = pd.concat(list(each)).groupby(level=0).mean().loc[ranks.index]
    figure, [[heat, spread]] = canvas(run.sample, 1, 2, height=6, sharey=True, width_ratios=(3, 1))
    scores.index = [f"{words(name)} ({groups[name]})" for name in ranks.index]
    scores.columns = [f"{model.upper()} {words(metric)}" for model, metric in scores.columns]
    heatmap(
        heat, scores, (100 * scores).map("{:.0f}".format), size=8, cmap="Blues", vmin=0.4, vmax=1
    )
    heat.tick_params("x", rotation=90)
    heat.set_xlabel("validation score, in percent")
    rows = np.arange(len(ranks)) + 0.5
    spread.hlines(rows, ranks.min(axis=1), ranks.max(axis=1), color=GREY, lw=1)
    spread.plot(ranks, rows, "o", c=BLUE, ms=4, alpha=0.5, label=["one fold"] * ranks.shape[1])
    spread.set(xlabel="rank", xticks=[1, 5, 10, 15])
    shared_legend(figure)
    return figure


def weights_figure(weights: pd.Series, label: str, recordings: Source) -> Picture:
    """Weights of features named ``part_measure``, as a grid with the three largest outlined."""
    names = weights.index.str.split("_", n=1, expand=True)
    grid = weights.set_axis(names).unstack(0).loc[names.unique(1), names.unique(0)]
    figure, [[axes]] = canvas(recordings, height=4.2)
    limit, texts = np.abs(weights).max() or 1, grid.map(lambda w: f"{w:.3f}".replace("-", "−"))
    shades = {"cmap": "RdBu_r", "vmin": -limit, "vmax": limit, "cbar_kws": {"label": label}}
    heatmap(axes, grid.rename(index=words, columns=str.upper), texts, size=7, cbar=True, **shades)
    for text, weight in zip(axes.texts, grid.stack().dropna(), strict=True):
        if weight >= weights.nlargest(3).iloc[-1]:
            text.set_bbox({"fill": False, "ec": text.get_color(), "pad": 3})
    return figure
