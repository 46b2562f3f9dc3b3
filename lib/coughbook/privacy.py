"""Keeping local paths and the names of recordings out of what may be shared."""

import os
import re
from collections.abc import Container, Mapping
from pathlib import Path
from typing import Any

from coughbook.settings import split_list

WITHHELD = "<withheld>"
FEWEST_SHOWN = 5
"""A value that fewer people have could tell who they are."""

_FOLDERS = ("data_dir", "out_dir", "results_dir")
_START = r"(?:~?/|[A-Za-z]:[\\/]|\\\\)"
_SOUND = r"\.(?:wav|flac|mp3|ogg|opus|webm|m4a|aac|aiff?|caf|amr|3gp)\b"
_PRIVATE = re.compile(
    rf"""(?<=['"]){_START}[^'"\n]+"""  # a path in quotes
    rf"""|(?:(?<![^\s=,(\[])|(?<=file://)){_START}[^\s,'"][^,:'"\n]*"""  # it may hold spaces
    rf"""|[^,='"\n]*{_SOUND}"""
    r"""|(?<=_dir=)[^,'"\n]+(?=,|$)"""
    r"""|(?<=people=)[^,'"\n]+\.[a-z]+(?=,|$)""",  # a table, and not a cohort's size
    re.IGNORECASE,
)
_QUOTED = re.compile(r"""(?<=(['"]))[^'"]+(?=\1)""")


def withhold(value: Any, names: Container[str] = ()) -> Any:
    """Text, or the text in lists and dicts, without absolute paths, sound files and ``names``.

    One of the ``names`` is found where it stands alone or in quotes.
    """
    if isinstance(value, Mapping):
        return {key: withhold(each, names) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [withhold(each, names) for each in value]
    if not isinstance(value, str):
        return value
    text = _QUOTED.sub(lambda found: WITHHELD if found[0] in names else found[0], value)
    return WITHHELD if text in names else _PRIVATE.sub(WITHHELD, text)


def shown_parameters(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Parameters as files and pages give them: no folder, and a dataset by its name."""
    shown = {name: value for name, value in parameters.items() if name not in _FOLDERS}
    if dataset := shown.get("dataset"):
        members = [dataset] if os.path.lexists(Path(dataset).expanduser()) else split_list(dataset)
        shown["dataset"] = ",".join(map(_dataset_name, members))
    return withhold(shown)


def _dataset_name(dataset: str) -> str:
    path = Path(os.path.normpath(Path(dataset).expanduser().absolute()))
    if not path.is_file():
        return path.name
    return path.parent.resolve().name if path.stem.lower() == "manifest" else path.stem
