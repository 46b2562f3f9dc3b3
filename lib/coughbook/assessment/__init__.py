"""A study of the user's own: any features, model or predictions, and one page on the result."""

from coughbook.assessment.running import assess
from coughbook.assessment.user_tables import folds

__all__ = ["assess", "folds"]
