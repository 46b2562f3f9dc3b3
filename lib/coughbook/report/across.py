"""The papers' pipelines on the same recordings, and carried from one dataset to another."""

import numpy as np
import pandas as pd

from coughbook.evaluation.confounders import METADATA_MODEL
from coughbook.report.canvas import GREY, Picture, canvas, point, shared_legend
from coughbook.report.findings import STYLES
from coughbook.report.html import Html, listed, say, table
from coughbook.report.lookup import metric_name, with_interval
from coughbook.report.reference import ABSENT, label, system_name, unmatched_note
from coughbook.studies import BASELINE, Reference
from coughbook.studies.freshness import changes
from coughbook.studies.same_data import SAME_DATA
from coughbook.studies.transfer import TRANSFER


def _label(reference: Reference, study: str) -> str:
    return label(reference.records[study, name] for name in reference.datasets(study))


def _systems(reference: Reference, study: str) -> list[str]:
    """The papers by year, then the baseline."""
    names = set(reference.scores.loc[reference.scores["study"] == study, "model"])
    return [*sorted(names - {BASELINE, METADATA_MODEL}, key=lambda name: name[-4:]), BASELINE]


def same_data_figure(reference: Reference) -> Picture | Html:
    """Strict and matched AUCs, a panel for each dataset."""
    if not (names := reference.datasets(SAME_DATA)):
        return say(ABSENT)
    systems, rows = _systems(reference, SAME_DATA), -(-len(names) // 2)
    signed = _label(reference, SAME_DATA)
    figure, panels = canvas(signed, rows, 2, height=0.8 + 2.3 * rows, sharey=True)
    for axes, name in zip(panels.flat, names, strict=False):
        for place, system in enumerate(systems):
            for protocol, shift in (("strict", -0.17), ("matched", 0.17)):
                row = reference.find(SAME_DATA, name, model=system, protocol=protocol, metric="auc")
                if row is not None:
                    point(axes, row, place + shift, ms=4, label=protocol, **STYLES[protocol])
        if (row := reference.find(SAME_DATA, name, protocol="metadata", metric="auc")) is not None:
            axes.axvline(row["value"], c=STYLES["metadata"]["c"], ls="--", label="metadata alone")
        axes.axvline(0.5, c=GREY, ls=":", label="chance")
        size = reference.records[SAME_DATA, name]["data"]["sampled"]
        axes.set_title(f"{name}, {size:,} recordings", size=10)
        axes.set(xlabel="AUC, 95% interval", xlim=(0, 1.02), ylim=(len(systems) - 0.5, -0.5))
        axes.set_yticks(range(len(systems)), map(system_name, systems))
    for axes in panels.flat[len(names) :]:
        axes.remove()
    shared_legend(figure)
    return figure


def same_data_table(reference: Reference, protocol: str, metric: str) -> Html:
    """A row for each system and a column for each dataset."""
    if not (names := reference.datasets(SAME_DATA)):
        return Html()
    is_difference = metric.endswith("_difference")
    models = dict.fromkeys(_systems(reference, SAME_DATA), protocol)
    if is_difference:
        del models[BASELINE]
    elif protocol == "strict":
        models[METADATA_MODEL] = "metadata"
    columns = {}
    for name in names:
        bare = (
            protocol == "matched" and not reference.records[SAME_DATA, name]["data"]["matched_on"]
        )
        rows = (
            reference.find(SAME_DATA, name, model=model, protocol=own, metric=metric)
            for model, own in models.items()
        )
        cells = map(_difference if is_difference else with_interval, rows)
        columns[name + "†" * bare] = [cell.replace("\xa0(", "\n(") for cell in cells]
    frame = pd.DataFrame(columns, pd.Index(map(system_name, models), name="pipeline"))
    what = f"The {protocol} {metric_name(metric.removesuffix('_difference'))}"
    what += " less that of MFCC regression" * is_difference
    note = unmatched_note(frame.columns.to_frame())
    return table(frame, f"{what}, with 95% intervals.{note} {_label(reference, SAME_DATA)}")


def _difference(row: pd.Series | None) -> str:
    if row is None:
        return "–"
    value, low, high = (f"{row[end]:+.2f}".replace("-", "−") for end in ("value", "low", "high"))
    return f"{value}\xa0({low}\xa0to\xa0{high})"


def same_data_summary(reference: Reference) -> Html:
    """How often a paper's pipeline is clearly above or below the baseline."""
    rows = reference.scores.query(
        "study == @SAME_DATA and protocol == 'strict' and metric == 'auc_difference'"
    )
    if rows.empty:
        return Html()
    above, below = rows[rows["low"] > 0], rows[rows["high"] < 0]
    which = [f"{system_name(row.model)} on {row.dataset}" for row in above.itertuples()]
    return say(
        f"Of {len(rows)} comparisons of the strict AUC, the interval puts the paper's pipeline "
        f"above MFCC regression in {f'{len(above)} ({listed(which)})' if which else 'none'} and "
        f"below it in {len(below)}. In the other {len(rows) - len(above) - len(below)} it includes "
        "zero. The intervals are not widened for the number of comparisons."
    )


def largest_summary(reference: Reference) -> Html:
    """What the pipelines keep after matching, on the dataset with the most recordings."""
    if not (names := reference.datasets(SAME_DATA)):
        return Html()
    name, data = names[0], reference.records[SAME_DATA, names[0]]["data"]
    scores = reference.scores
    rows = scores[(scores["study"] == SAME_DATA) & (scores["dataset"] == name)]
    rows = rows.query("protocol == 'matched' and model != @BASELINE")
    areas, gains = (rows[rows["metric"] == metric] for metric in ("auc", "auc_difference"))
    how = f"matched on {listed(data['matched_on'])}" if data["matched_on"] else "under strict folds"
    old = " This comparison is out of date: its code has changed since, as the status page lists."
    old *= bool(changes(reference.records[SAME_DATA, name]))
    return say(
        f"Our largest dataset is {name}, with {data['sampled']:,} recordings. There, {how}, the "
        f"AUCs run from {areas['value'].min():.2f} to {areas['value'].max():.2f}. The interval is "
        f"above chance for {(areas['low'] > 0.5).sum()} of the {len(areas)} pipelines, and above "
        f"plain logistic regression on MFCCs for {(gains['low'] > 0).sum() or 'none'}.{old}"
    )


def _cell(reference: Reference, system: str, source: str, target: str) -> pd.Series | None:
    if source == target:
        return reference.find(SAME_DATA, source, model=system, protocol="strict", metric="auc")
    return reference.find(TRANSFER, target, model=system, variant=f"train={source}", metric="auc")


def transfer_figure(reference: Reference) -> Picture | Html:
    """A matrix of AUCs for each system. The diagonal is the strict score within a dataset."""
    if not (names := reference.datasets(TRANSFER)):
        return say(ABSENT)
    systems = _systems(reference, TRANSFER)
    rows, signed = -(-len(systems) // 2), _label(reference, TRANSFER)
    figure, panels = canvas(signed, rows, 2, height=1.6 + 2.4 * rows, sharex=True, sharey=True)
    for axes, system in zip(panels.flat, systems, strict=False):
        areas = np.full((len(names), len(names)), np.nan)
        for down, across in np.ndindex(areas.shape):
            row, text, style = _cell(reference, system, names[down], names[across]), "–", {}
            if row is not None:
                areas[down, across] = row["value"]
                text = f"({row['value']:.2f})" if down == across else f"{row['value']:.2f}"
                style["weight"] = "bold" if row["low"] > 0.5 else "normal"
                style["c"] = "white" if abs(row["value"] - 0.5) > 0.3 else "black"
            axes.text(across, down, text, ha="center", va="center", size=9, **style)
        image = axes.imshow(areas, cmap="RdBu", vmin=0, vmax=1, aspect="auto")
        axes.set_title(system_name(system), size=10)
        axes.set_xticks(range(len(names)), names, rotation=35, ha="right", size=9)
        axes.set_yticks(range(len(names)), names, size=9)
        axes.set(xlabel="tested on", ylabel="trained on")
        axes.label_outer()
    for axes in panels.flat[len(systems) :]:
        axes.set_visible(False)
    figure.colorbar(image, ax=panels, label="AUC", shrink=0.4)
    return figure


def transfer_summary(reference: Reference) -> Html:
    """The AUC across datasets against that within them."""
    scores = reference.scores.query("metric == 'auc'")
    across = scores.query("study == @TRANSFER")
    if across.empty:
        return Html()
    text = (
        f"Of {len(across)} tests on another dataset, {(across['low'] > 0.5).sum()} have an "
        f"interval above chance and {(across['high'] < 0.5).sum()} an interval below it. Their "
        f"median AUC is {across['value'].median():.2f}."
    )
    within = scores.query("study == @SAME_DATA and protocol == 'strict'")["value"]
    if len(within):
        text += f" Within a dataset, under strict folds, the median is {within.median():.2f}."
    return say(text)


def transfer_table(reference: Reference) -> Html:
    """Every cell off the diagonal, with its interval."""
    if not (names := reference.datasets(TRANSFER)):
        return Html()
    rows = []
    for source in names:
        for target in (name for name in names if name != source):
            found = {s: _cell(reference, s, source, target) for s in _systems(reference, TRANSFER)}
            if (baseline := found[BASELINE]) is not None:
                pair = f"{source} →\n{target} ({baseline['n']:,})"
                cells = {system_name(s): with_interval(row) for s, row in found.items()}
                rows.append({"trained → tested (recordings)": pair} | cells)
    frame = pd.DataFrame(rows).replace(r"\xa0\(", "\n(", regex=True)
    return table(frame, f"AUC, with 95% intervals. {_label(reference, TRANSFER)}")


def overlaps_table(reference: Reference) -> Html:
    """The pairs from which people were removed, or which were left out, and why."""
    rows = [
        {"trained on": source, "tested on": target, "what was left out": note}
        for source in reference.datasets(TRANSFER)
        for target, note in reference.records[TRANSFER, source]["left_out"].items()
    ]
    return table(pd.DataFrame(rows), _label(reference, TRANSFER)) if rows else Html()
