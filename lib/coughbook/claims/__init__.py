"""What papers print: reading a claims file, and checking that its scores can be true together.

This needs no recordings, and imports little, so that ``coughbook claims`` starts fast.
"""

from coughbook.claims.files import Claims, read_claims
from coughbook.claims.matrices import (
    Matches,
    Matrix,
    any_size,
    as_ratios,
    matches,
    matching_matrices,
    nearest,
)
from coughbook.claims.row_checks import Check, Finding, Outcome, Reading, check
from coughbook.claims.scores import METRICS, Score, read_scores
from coughbook.claims.table_checks import Table, Tables, check_paper, check_tables

__all__ = [
    "METRICS",
    "Check",
    "Claims",
    "Finding",
    "Matches",
    "Matrix",
    "Outcome",
    "Reading",
    "Score",
    "Table",
    "Tables",
    "any_size",
    "as_ratios",
    "check",
    "check_paper",
    "check_tables",
    "matches",
    "matching_matrices",
    "nearest",
    "read_claims",
    "read_scores",
]
