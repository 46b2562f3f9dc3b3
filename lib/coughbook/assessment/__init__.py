"""A study of the user's own: any features, model or predictions, and one page on the result."""

from coughbook.assessment.predictions import folds
from coughbook.assessment.running import assess

__all__ = ["assess", "folds"]
