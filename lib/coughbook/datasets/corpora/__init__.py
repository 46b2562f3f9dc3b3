"""A module per published corpus, each with a ``CORPUS``."""

from coughbook.datasets.corpora import (
    compare,
    coronahack,
    coswara,
    coughvid,
    covid19_cough,
    kaggle_trial,
    virufy,
)
from coughbook.datasets.synthetic import cohort

_MODULES = (coughvid, coswara, coronahack, virufy, kaggle_trial, compare, covid19_cough, cohort)
CORPORA = {module.CORPUS.name: module.CORPUS for module in _MODULES}
"""The named corpora."""
