"""The insides of models: a network's layers, a search's course, a ranking of features."""
