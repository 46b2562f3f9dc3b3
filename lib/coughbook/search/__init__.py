"""Searches over a model's settings, and optimisers for any cost."""

from coughbook.search.bayes import BayesSearchCV
from coughbook.search.box_constraint import BoxSearchCV
from coughbook.search.metaheuristics import modified_factor
from coughbook.search.optimise import METHODS, Minimum, minimize

__all__ = ["METHODS", "BayesSearchCV", "BoxSearchCV", "Minimum", "minimize", "modified_factor"]
