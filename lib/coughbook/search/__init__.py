"""Searches over a model's settings, and optimisers for any cost."""

from coughbook.search.bayes import BayesSearchCV
from coughbook.search.box_constraint import BoxSearchCV
from coughbook.search.metaheuristics import cat_and_mouse, modified_factor
from coughbook.search.optimise import METHODS, Minimum, minimize
from coughbook.search.swarms import move_particles, particle_swarm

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
