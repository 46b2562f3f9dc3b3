"""Albadr et al. (2022): 13 MFCCs and a swarm-tuned extreme learning machine, in 13 scenarios."""

from coughbook.papers.albadr2022.features import RATE, Cepstrum, Features, Frames
from coughbook.papers.albadr2022.paper import Albadr2022, Scenarios
from coughbook.papers.albadr2022.parameters import FITNESSES, SCENARIOS, TABLES, AlbadrParameters

PAPER = Albadr2022

__all__ = [
    "FITNESSES",
    "PAPER",
    "RATE",
    "SCENARIOS",
    "TABLES",
    "Albadr2022",
    "AlbadrParameters",
    "Cepstrum",
    "Features",
    "Frames",
    "Scenarios",
]
