"""The split into a training and a test part that a dataset may come with."""

import re
from collections.abc import Iterable
from pathlib import PurePosixPath

import pandas as pd

_PARTS = {
    "train": "train|training",
    "validation": "val|valid|validation|dev|devel|development",
    "test": "test|testing|eval|evaluation|hold.?out",
}


def part_named(name: str) -> str | None:
    """The part that a usual name such as ``Test_set`` means: train, validation or test."""
    forms = {part: rf"(?i)({words})[-_ ]?(set|data)?" for part, words in _PARTS.items()}
    return next((part for part, form in forms.items() if re.fullmatch(form, name)), None)


def read_part(text: str) -> str | None:
    """A cell of the column ``split``, which may say more, as ``test-north`` or ``train2`` do."""
    found = set(map(part_named, [text, *re.split(r"[\W\d_]+", text)])) - {None}
    if text and len(found) != 1:
        raise ValueError("is not train, validation or test. Write one, or rename the column.")
    return next(iter(found), None)


def parts_in(paths: Iterable[str]) -> list[str | None]:
    """For each path, the part that the last of its folders with such a name means."""
    folders = (PurePosixPath(path).parts[-2::-1] for path in paths)
    return [next(filter(None, map(part_named, each)), None) for each in folders]


def with_split(listing: pd.DataFrame, parts: Iterable[str | None]) -> pd.DataFrame:
    """The listing with the column ``split``, if its labelled rows lie in more than one part.

    The test side is the test part or, if that has no labels, the validation part. The rest trains.
    """
    named = pd.Series(list(parts), listing.index, object)
    labelled = set(named[listing["label"].notna()].fillna(""))
    tested = "test" if "test" in labelled else "validation"
    if tested not in labelled or len(labelled) < 2:
        return listing
    return listing.assign(split=(named == tested).map({True: "test", False: "train"}))
