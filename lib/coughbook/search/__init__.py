"""Searches over a model's settings, and optimisers for any cost."""

from coughbook.search.metaheuristics import (
    cat_and_mouse,
    modified_factor,
    move_particles,
    particle_swarm,
)
from coughbook.search.optimise import METHODS, Minimum, minimize
from coughbook.search.tuning import BayesSearchCV, BoxSearchCV

__all__ = [
    "METHODS",
    "BayesSearchCV",
    "BoxSearchCV",
    "Minimum",
    "cat_and_mouse",
    "minimize",
    "modified_factor",
    "move_particles",
    "particle_swarm",
]
