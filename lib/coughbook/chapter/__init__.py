"""What every chapter shares: its parameters, the run that it reports, and the files it writes."""

from coughbook.chapter.paper import QUICK_RECORDINGS, Paper
from coughbook.chapter.parameters import Parameters, experiments_setting, profile_setting
from coughbook.chapter.results import SavedRun, read_results
from coughbook.chapter.run import Run, start

__all__ = [
    "QUICK_RECORDINGS",
    "Paper",
    "Parameters",
    "Run",
    "SavedRun",
    "experiments_setting",
    "profile_setting",
    "read_results",
    "start",
]
