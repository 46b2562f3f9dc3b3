"""Coursework. One file per exercise feeds its chapter's page, its notebook and its tests."""

from coughbook.course.checking import Feedback, check, expect, number
from coughbook.course.handouts import write_notebooks
from coughbook.course.page import section
from coughbook.course.recordings import cough
from coughbook.course.score_summary import scores
from coughbook.course.sources import Exercise, exercises

__all__ = [
    "Exercise",
    "Feedback",
    "check",
    "cough",
    "exercises",
    "expect",
    "number",
    "scores",
    "section",
    "write_notebooks",
]
