"""What is the same twice: near copies of a sound, spellings of a name, and the groups they tie."""

from coughbook.datasets.duplicates.groups import joined_groups, linked_groups
from coughbook.datasets.duplicates.pairs import find, sentences

__all__ = ["find", "joined_groups", "linked_groups", "sentences"]
