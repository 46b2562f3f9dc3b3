"""Describing datasets: what is in them, and which facts and features differ with the label."""

import warnings
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from numpy.typing import ArrayLike
from sklearn.decomposition import PCA
from sklearn.metrics import roc_auc_score

from coughbook import datasets, papers
from coughbook.audio import MIN_SECONDS
from coughbook.datasets import CORPORA, REASONS, Recordings
from coughbook.errors import CoughbookError
from coughbook.evaluation.confounders import AGE_BANDS, MISSING, levels
from coughbook.files import data_root
from coughbook.privacy import FEWEST_SHOWN
from coughbook.report.canvas import GREY, LABELS, Picture, canvas, shared_legend
from coughbook.report.html import SYNTHETIC, Html, Source, heading, listed, say, table
from coughbook.report.recordings.examples import shown_notes
from coughbook.report.wording import words

_MOST_LEVELS = 9
_FIELDS = {
    "site": "site",
    "sample_rate": "sampling rate",
    "sound": "sound",
    "sex": "sex",
    "age": "age",
}


def exclusions_table(recordings: Recordings) -> Html:
    """How many recordings were left out, and why."""
    return reasons_table(recordings.summary()["excluded"], recordings)


def reasons_table(counts: Mapping[str, int], source: Source) -> Html:
    """The same, from the count for each reason."""
    if not counts:
        return say("No recording was excluded.")
    rows = [
        {"reason": why, "meaning": REASONS[why], "recordings": f"{n:,}"}
        for why, n in counts.items()
    ]
    return table(pd.DataFrame(rows), "Excluded recordings.", source)


def confounder_table(recordings: Recordings, whose: str = "dataset") -> Html:
    """Negative and positive recordings by each known field. Rare values are pooled."""
    parts, persons = [], recordings.persons
    for field, name in _FIELDS.items():
        if recordings.table[field].notna().any():
            level = levels(recordings, field) + (" Hz" if field == "sample_rate" else "")
            is_common = persons.groupby(level).transform("nunique") >= FEWEST_SHOWN
            commonest = level[is_common].value_counts().index[:_MOST_LEVELS]
            level = level.where(level.isin(commonest), "others")
            counts = pd.crosstab(level, recordings.labels).reindex(columns=[0, 1], fill_value=0)
            if field == "age":
                counts = counts.loc[sorted(counts.index, key=[*AGE_BANDS, MISSING, "others"].index)]
            parts.append(counts.set_axis([f"{name}: {each}" for each in counts.index]))
    found = pd.concat(parts).set_axis(list(LABELS), axis="columns").rename_axis("recordings with")
    caption = f"The {whose}'s labels against what else is known of each recording."
    return table(found.astype(float), caption, recordings)


def _users(corpus: str | None) -> list[str]:
    """The papers that use a corpus, as ``Tessema 2025``."""
    chapters = (name for name, used in papers.corpora_used().items() if corpus in used)
    return sorted(papers.title(name) for name in chapters)


def usage_table(data_dir: str) -> Html:
    """Each published corpus, the papers that use it, and whether this build has it."""
    here = datasets.present(data_root(data_dir))
    rows = [
        {
            "corpus": name,
            "used by": ", ".join(_users(name)) or None,
            "licence": corpus.licence,
            "in this build": "yes" if name in here else "no",
        }
        for name, corpus in CORPORA.items()
        if name != "synthetic"
    ]
    return table(pd.DataFrame(rows), "The corpora that coughbook reads.")


def corpus_facts() -> Html:
    """What each corpus says of itself: its source, labels, subjects and confounders."""
    page = Html()
    for corpus in CORPORA.values():
        positive, negative = (
            ", ".join(word for word, label in corpus.labels.items() if label == side)
            for side in (1, 0)
        )
        facts = {
            "Source": corpus.citation,
            "Labels": f"Positive: {positive}. Negative: {negative}. {corpus.label_source}",
            "Subjects": corpus.subjects,
            "Watch for": corpus.confounders,
        }
        rows = pd.DataFrame(facts.items(), columns=[corpus.name, corpus.title])
        page += table(rows, "")
    return page


def dataset_survey(data_dir: str, *, n_jobs: int = -1) -> Iterator[Html | Picture]:
    """A section on each dataset in the data root, and one on ``synthetic``."""
    for name in [*datasets.present(data_root(data_dir)), "synthetic"]:
        try:
            recordings = datasets.load(name, data_dir=data_dir, n_jobs=n_jobs)
        except CoughbookError:  # its message holds local paths, so it stays out of the page
            yield heading(name) + say(f"It cannot be read. To see why: coughbook data check {name}")
            continue
        yield heading(name) + _overview(recordings) + exclusions_table(recordings)
        yield _timing_figure(recordings)
        yield confounder_table(recordings)


def _overview(recordings: Recordings) -> Html:
    counts, rows = recordings.summary(), recordings.table
    text = (
        f"{counts['usable']:,} usable recordings: {counts['positive']:,} positive and "
        f"{counts['negative']:,} negative"
    )
    if recordings.without_subject:
        text += f". {recordings.without_subject:,} name no subject, so each counts as its own."
    else:
        text += f", from {counts['subjects']:,} subjects."
    low, median, high = rows["duration"].quantile([0, 0.5, 1])
    text += f" The median length is {median:.1f} s (shortest {low:.1f}, longest {high:.1f})."
    if users := _users(recordings.corpus):
        text += f" Their corpus, {recordings.corpus}, is used by {listed(users)}."
    alone = []
    for field in ("duration", "date", "age"):
        known = rows[rows[field].notna()]
        if known["label"].nunique() == 2:
            alone.append(f"{roc_auc_score(known['label'], known[field].rank()):.2f} by {field}")
    unknown = [field for field in ("site", "date", "age", "sex") if rows[field].isna().all()]
    return say(
        SYNTHETIC if recordings.is_synthetic else "",
        text,
        f"Ranking them with no model at all gives an AUC of {listed(alone)}." if alone else "",
        f"Not known: {listed(unknown)}." if unknown else "",
        *shown_notes(recordings),
    )


def _timing_figure(recordings: Recordings) -> Picture:
    """Histograms of duration and, where it is known, of date, by label."""
    rows = recordings.table
    figure, [panels] = canvas(recordings, 1, 1 + rows["date"].notna().any(), height=2.8)
    style = {"element": "step", "alpha": 0.15, **_by_label(recordings)}
    # On a log scale, one long recording does not squeeze the rest into a single bin.
    ends = MIN_SECONDS, max(10, 1.01 * rows["duration"].max())
    bins = {"bins": 40, "binrange": np.log10(ends), "log_scale": True}
    sns.histplot(rows, x="duration", ax=panels[0], **bins, **style).set(xlabel="duration (s)")
    ticks = [tick for tick in (0.2, 0.5, 1, 2, 5, 10, 30, 100, 300) if tick <= ends[1]]
    panels[0].set_xticks(ticks, map(str, ticks))
    for axes in panels[1:]:
        sns.histplot(rows, x="date", bins=30, ax=axes, **style)
        locator = AutoDateLocator(minticks=3, maxticks=7)
        axes.xaxis.set(major_locator=locator, major_formatter=ConciseDateFormatter(locator))
    for axes in panels:
        axes.set_ylabel("recordings")
        axes.locator_params("y", integer=True)
    shared_legend(figure)
    return figure


def _by_label(recordings: Recordings) -> dict[str, object]:
    """The arguments that make seaborn colour each recording by its label."""
    names = np.array(list(LABELS))[recordings.labels]
    return {"hue": names, "hue_order": list(LABELS), "palette": LABELS}


def feature_figure(X: pd.DataFrame, recordings: Recordings) -> Picture:
    """A box plot of the z-scores of each column of ``X`` by label, without the outliers."""
    X = (X - X.mean()) / X.std().replace(0, 1)
    figure, [[axes]] = canvas(recordings, height=1.4 + 0.3 * X.shape[1])
    long = X.rename(columns=lambda name: words(str(name))).melt(var_name="name")
    colours = _by_label(recordings.subset(np.tile(np.arange(len(X)), X.shape[1])))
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
    colours = _by_label(recordings)
    marks = {"style": colours["hue"], "markers": dict(zip(LABELS, "o^", strict=True))}
    sns.scatterplot(x=points[:, 0], y=points[:, 1], ax=axes, **colours, **marks)
    axes.set(xlabel="first principal component", ylabel="second principal component")
    shared_legend(figure)
    return figure
