"""The common look of figures. They are made without pyplot, so no global state is touched."""

import io
import warnings
from collections.abc import Iterable
from typing import Any

import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from coughbook.report.html import SYNTHETIC, Source, source_of

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED, PURPLE = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7"
GREY = "#888"
SERIES = [ORANGE, GREEN, PURPLE, RED, BLUE, GREY]
LABELS = {"negative": BLUE, "positive": RED}
PROTOCOL_STYLES: dict[str, dict[str, Any]] = {
    "published": {"c": ORANGE, "marker": "o"},
    "fit-inside": {"c": ORANGE, "marker": "<", "mfc": "white"},
    "choose-inside": {"c": ORANGE, "marker": ">", "mfc": "white"},
    "strict": {"c": BLUE, "marker": "s"},
    "matched": {"c": RED, "marker": "D"},
    "shuffled": {"c": PURPLE, "marker": "v"},
    "metadata": {"c": GREEN, "marker": "^"},
    "background": {"c": "#444", "marker": "X"},
}
_TALLEST, _MARGIN = 100, 0.03  # inches


class Picture(Figure):
    """A Matplotlib figure that shows itself as the last value of a notebook cell.

    Its image grows to hold any text that the layout has no room for, such as a user's long names.
    """

    def get_tightbbox(self, *given: Any, **options: Any) -> Bbox:
        """The whole figure and all that sticks out of it, in inches."""
        drawn = super().get_tightbbox(*given, **options)
        return Bbox.union([self.bbox_inches, drawn.padded(_MARGIN)])

    def savefig(self, fname: Any, **options: Any) -> None:
        """As Matplotlib's, but nothing is cut off."""
        if "bbox_inches" not in options:
            options |= {"bbox_inches": "tight", "pad_inches": 0}
        super().savefig(fname, **options)

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        with warnings.catch_warnings():  # a dataset may be named in a script that the font lacks
            warnings.filterwarnings(
                "ignore", "Glyph .* missing|Matplotlib currently does not support"
            )
            self.savefig(buffer, format="png", dpi=130)
        return buffer.getvalue()


def canvas(
    source: Source, rows: int = 1, columns: int = 1, *, height: float = 3.6, **shared: Any
) -> tuple[Picture, Any]:
    """A page-wide figure, signed with its data, and its axes as a (rows, columns) array."""
    figure = Picture(figsize=(8, min(height, _TALLEST)), layout="constrained")
    axes = figure.subplots(rows, columns, squeeze=False, **shared)
    sns.despine(figure)
    signature = source_of(source)
    colour = "#A03000" if SYNTHETIC in signature else "#555"
    figure.supxlabel(signature, x=0.99, ha="right", size=9, c=colour, parse_math=False)
    return figure, axes


def facets(
    source: Source, titles: Iterable[str], *, wrap: int = 4, height: float, **shared: Any
) -> tuple[Picture, dict[str, Any]]:
    """A `canvas` with a panel for each title, ``wrap`` to a row that is ``height`` inches high."""
    names = list(dict.fromkeys(titles))
    rows = -(-len(names) // wrap)
    figure, grid = canvas(source, rows, min(wrap, len(names)), height=0.7 + height * rows, **shared)
    for axes, title in zip(grid.flat, names, strict=False):
        axes.set_title(title, size=10, parse_math=False)
    for spare in range(len(names), grid.size):
        grid.flat[spare].remove()
        grid.flat[spare - wrap].tick_params(labelbottom=True)
    return figure, dict(zip(names, grid.flat, strict=False))


def heatmap(axes: Any, values: pd.DataFrame, texts: Any, *, size: int = 9, **style: Any) -> None:
    """A grid of colours with a text in each cell, and no colour bar unless one is asked for."""
    every = {"xticklabels": True, "yticklabels": True, "cbar": False}
    sns.heatmap(values, annot=texts, fmt="", annot_kws={"size": size}, ax=axes, **every | style)
    axes.tick_params(rotation=0, length=0, labelsize=9)


def shared_legend(figure: Picture) -> None:
    """One legend above all the panels, in place of their own."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        if own := axes.get_legend():
            labels = [text.get_text() for text in own.texts]
            entries.update(zip(labels, own.legend_handles, strict=True))
            own.remove()
        else:
            handles, labels = axes.get_legend_handles_labels()
            entries.update(zip(labels, handles, strict=True))
    columns = len(entries) if len(entries) <= 4 else -(-len(entries) // 2)
    figure.legend(entries.values(), entries.keys(), loc="outside upper center", ncols=columns)
    figure.get_layout_engine().set(h_pad=0.07)  # type: ignore[union-attr, call-arg]
