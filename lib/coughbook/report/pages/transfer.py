"""The papers' pipelines, carried from one dataset to another."""

import pandas as pd

from coughbook.evaluation.protocols import TRANSFER
from coughbook.report.canvas import Picture
from coughbook.report.html import Html, say, table
from coughbook.report.pages.same_data import SYSTEMS, same_data_rows
from coughbook.report.pages.status import ABSENT
from coughbook.report.scores.choosing import choose, signature
from coughbook.report.scores.figures import score_matrix
from coughbook.report.scores.score_tables import or_not_run, score_table
from coughbook.studies import Reference
from coughbook.studies.systems import ENCODER

_MODELS = [*SYSTEMS, ENCODER]


def across(reference: Reference) -> pd.DataFrame:
    """The AUC of each system, for each pair of datasets."""
    names = reference.datasets(TRANSFER)
    return choose(reference, TRANSFER, train=names, dataset=names, model=_MODELS, metric="auc")


def within(reference: Reference) -> pd.DataFrame:
    """Its strict AUC within each dataset."""
    return same_data_rows(reference, model=_MODELS, score="strict auc")


def transfer_figure(reference: Reference) -> Picture | Html:
    """A matrix of AUCs for each system. The diagonal is the strict score within a dataset."""
    if (pairs := across(reference)).empty:
        return say(ABSENT)
    own = within(reference).assign(train=lambda rows: rows["dataset"], source=signature(pairs))
    rows = pd.concat([own, pairs], ignore_index=True)
    rows["trained on"], rows["tested on"] = rows["train"], rows["dataset"]
    return score_matrix(rows, "trained on", "tested on")


def transfer_table(reference: Reference) -> Html:
    """Every cell off the diagonal, with its interval."""
    rows, pair = across(reference), "trained → tested (recordings)"
    rows[pair] = [f"{row.train} →\n{row.dataset} ({row.n:,})" for row in rows.itertuples()]
    return score_table(or_not_run(rows, [pair], ENCODER), pair, "AUC.", across="model")


def overlaps_table(reference: Reference) -> Html:
    """The pairs from which people were removed, or which were left out, and why."""
    rows = [
        {"trained on": source, "tested on": target, "what was left out": note}
        for source in reference.datasets(TRANSFER)
        for target, note in reference.records[TRANSFER, source]["left_out"].items()
    ]
    return table(pd.DataFrame(rows), "", signature(across(reference))) if rows else Html()
