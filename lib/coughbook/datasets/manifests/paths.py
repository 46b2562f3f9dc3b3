"""The names of files: what they say, and which file a row of a manifest means."""

import os
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from functools import cache, cached_property
from os.path import realpath
from pathlib import Path, PurePosixPath

from coughbook.datasets.folders import AUDIO_SUFFIXES, visible_files
from coughbook.errors import CoughbookError


def portable(name: str) -> str:
    """A path with forward slashes."""
    return Path(name.replace("\\", "/")).as_posix()


def compiled(pattern: str) -> re.Pattern[str]:
    """The option ``pattern``. An empty one fits every name."""
    try:
        found = re.compile(pattern)
    except re.error as error:
        raise CoughbookError(f"The option pattern is no regular expression: {error}.") from None
    if pattern and not found.groupindex:
        raise CoughbookError(r"The option pattern needs a named group, such as (?P<subject>\d+).")
    return found


def groups_in(name: str, pattern: re.Pattern[str]) -> dict[str, str] | None:
    """The named groups of a file's name without its extension; None if it does not fit."""
    path = PurePosixPath(portable(name))
    stem = path.stem if path.suffix.lower() in AUDIO_SUFFIXES else path.name
    found = pattern.fullmatch(stem) or pattern.search(stem)
    return found.groupdict("") if found else None


def id_under(folder: Path, path: Path) -> str:
    """A file's path from ``folder``, as text that can be written."""
    return os.fsencode(path.relative_to(folder).as_posix()).decode(errors="backslashreplace")


def _folded(name: str) -> str:
    """Windows and macOS ignore letter case, and macOS stores accents apart from letters."""
    return unicodedata.normalize("NFC", name).casefold()


def _is_file(path: str | Path | None) -> bool:
    return os.path.isfile(path or "")  # noqa: PTH113 - Path raises for a long name


def _by_name(files: Iterable[Path]) -> dict[str, list[Path]]:
    """Files by their name, and sound files by their stem too."""
    found: dict[str, list[Path]] = {}
    for path in files:
        for name in (path.name, path.stem)[: 1 + (path.suffix.lower() in AUDIO_SUFFIXES)]:
            found.setdefault(_folded(name), []).append(path)
    return found


class Finder:
    """Finds the files that ``names`` mean, also if they were written on another system.

    A name may lack its extension. Only if no name is the path of a file may it have another
    extension, or lie further down: among paths that hold, one that does not is a lost file.
    ``guessed`` lists the names that were not whole paths.
    """

    def __init__(self, folder: Path, names: Iterable[str]) -> None:
        self._folder, self._entries = folder, cache(self._list)
        self._has_paths = any(_is_file(self._follow(name)) for name in names)
        self.guessed: list[str] = []

    def find(self, name: str) -> str | None:
        """The file, or None. A ValueError is as in `Table.parse`."""
        stated = self._follow(name)
        if not name or _is_file(stated):
            return stated
        wanted = Path(portable(name))
        fitting = self._fitting(wanted)
        if not (fitting or self._has_paths) and wanted.suffix.lower() in AUDIO_SUFFIXES:
            fitting = self._fitting(wanted.with_suffix(""))
        if len(fitting) > 1:
            shown = sorted(os.path.relpath(path, realpath(self._folder)) for path in fitting)
            listed = ", ".join(shown[:5]) + ", ..." * (len(shown) > 5)
            raise ValueError(f"fits {len(shown):,} files: {listed}. Write the path of one.")
        self.guessed += [name] * len(fitting)
        return min(fitting, default=stated)

    def _follow(self, name: str) -> str | None:
        place = self._folder
        for part in Path(os.path.expanduser(portable(name))).parts:  # noqa: PTH111
            if not os.path.lexists(place / part):
                entries = self._entries(place).get(_folded(part), [])
                matches = [path for path in entries if _folded(path.name) == _folded(part)]
                if len(matches) != 1:
                    return None
                part = matches[0].name
            place /= part
        return realpath(place) if name else None

    def _fitting(self, wanted: Path) -> set[str]:
        """The files whose path ends in ``wanted``, with or without an extension."""
        name, above = _folded(wanted.name), wanted.parent.as_posix()
        files = self._entries(Path(folder)).get(name, []) if (folder := self._follow(above)) else []
        if not (self._has_paths or wanted.is_absolute()):
            end = _folded(f"/{above}") if wanted.parent.parts else ""
            deeper = self._tree.get(name, ())
            files = files + [at for at in deeper if _folded(at.parent.as_posix()).endswith(end)]
        files = [path for path in files if _is_file(path)]
        return set(map(realpath, [at for at in files if at.name.startswith(wanted.name)] or files))

    @cached_property
    def _tree(self) -> dict[str, list[Path]]:
        return _by_name(visible_files(self._folder))

    @staticmethod
    def _list(folder: Path) -> dict[str, list[Path]]:
        with suppress(OSError):
            return _by_name(folder.iterdir())
        return {}
