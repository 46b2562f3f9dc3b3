"""scikit-learn classifiers."""

from coughbook.models.base import classifier_of
from coughbook.models.branched import Branch, BranchedNetwork, build_branched, flatten, oversample
from coughbook.models.classical import BoundedMLP, BoundedSVC, NearestNeighbours
from coughbook.models.cnn import VectorCNN
from coughbook.models.elm import ELM, PSOELM, SwarmSearchCV, hidden_outputs
from coughbook.models.ensemble import MEMBERS, DeepEnsemble, OptimisedEnsemble
from coughbook.models.fine_tuning import FineTuned
from coughbook.models.generative import GMMUBM, HiddenMarkov
from coughbook.models.lstm import FrameLSTM
from coughbook.models.mcdm import MCDM
from coughbook.models.polynomial import PolynomialSVM
from coughbook.models.presets import Preset, learner_presets
from coughbook.models.subspace import SubspaceKNN

__all__ = [
    "ELM",
    "GMMUBM",
    "MCDM",
    "MEMBERS",
    "PSOELM",
    "BoundedMLP",
    "BoundedSVC",
    "Branch",
    "BranchedNetwork",
    "DeepEnsemble",
    "FineTuned",
    "FrameLSTM",
    "HiddenMarkov",
    "NearestNeighbours",
    "OptimisedEnsemble",
    "PolynomialSVM",
    "Preset",
    "SubspaceKNN",
    "SwarmSearchCV",
    "VectorCNN",
    "build_branched",
    "classifier_of",
    "flatten",
    "hidden_outputs",
    "learner_presets",
    "oversample",
]
