"""Near copies: recordings that hold the same acoustic event, in samples that differ."""

from coughbook.datasets.copies.notes import sentences
from coughbook.datasets.copies.pairs import find, joined_groups, landmark_cache

__all__ = ["find", "joined_groups", "landmark_cache", "sentences"]
