"""What papers print: reading a claims file, and checking that its scores can be true together.

This needs no recordings, and imports little, so that ``coughbook claims`` starts fast.
"""

from coughbook.claims.files import Claims, read_claims
from coughbook.claims.matrices import as_ratios, matches, matching_matrices
from coughbook.claims.row_checks import Check, Finding, Outcome, Reading
from coughbook.claims.scores import Score, read_scores
from coughbook.claims.table_checks import Tables, check_paper

__all__ = [
    "Check",
    "Claims",
    "Finding",
    "Outcome",
    "Reading",
    "Score",
    "Tables",
    "as_ratios",
    "check_paper",
    "matches",
    "matching_matrices",
    "read_claims",
    "read_scores",
]
