"""Choosing features, as scikit-learn selectors."""

from coughbook.selection.ranker import CRITERIA, CoughFeatureRanker
from coughbook.selection.relieff import ReliefFRanking
from coughbook.selection.ttest import t_scores

__all__ = ["CRITERIA", "CoughFeatureRanker", "ReliefFRanking", "t_scores"]
