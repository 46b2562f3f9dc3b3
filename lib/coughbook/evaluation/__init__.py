"""Protocols, the one `evaluate`, metrics with intervals, and verdicts."""

from coughbook.evaluation.engine import Result, check_size, evaluate
from coughbook.evaluation.learning import LearningCurve
from coughbook.evaluation.metrics import COUNTS
from coughbook.evaluation.protocols import PROTOCOLS, Protocol, protocols_for, waterfall
from coughbook.evaluation.routes import Route, evaluate_route, usual_routes
from coughbook.evaluation.scoring import against_controls, paired_differences, per_repeat, score
from coughbook.evaluation.splits import Holdout, InnerFolds, KFold, TrainingFolds
from coughbook.evaluation.trial_splits import BestHoldout, ScoredOnTraining
from coughbook.evaluation.verdict import MARGIN, Verdict, judge

__all__ = [
    "COUNTS",
    "MARGIN",
    "PROTOCOLS",
    "BestHoldout",
    "Holdout",
    "InnerFolds",
    "KFold",
    "LearningCurve",
    "Protocol",
    "Result",
    "Route",
    "ScoredOnTraining",
    "TrainingFolds",
    "Verdict",
    "against_controls",
    "check_size",
    "evaluate",
    "evaluate_route",
    "judge",
    "paired_differences",
    "per_repeat",
    "protocols_for",
    "score",
    "usual_routes",
    "waterfall",
]
