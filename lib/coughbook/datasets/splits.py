"""The split into train and test that a shared dataset comes with, and that no protocol uses."""

from collections.abc import Iterable

_NAMES = {
    *("train", "training"),
    *("val", "valid", "validation", "dev", "devel", "development"),
    *("test", "testing", "eval", "evaluation", "holdout"),
}


def is_split(name: str) -> bool:
    """Whether this is a usual name for a part of a split, as ``train`` or ``Test_set``."""
    return name.lower().removesuffix("set").removesuffix("data").rstrip("_- ") in _NAMES


def split_notes(names: Iterable[str]) -> list[str]:
    """A sentence on those of ``names`` that are parts of a split, if any are."""
    parts = ", ".join(sorted(filter(is_split, set(names))))
    why = "its parts are pooled, and each protocol splits them afresh"
    return [f"The given split ({parts}) is not used: {why}."] if parts else []
