"""Finding the file that a row of a manifest names."""

import os
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path

from coughbook.datasets.corpus import AUDIO_SUFFIXES, is_visible
from coughbook.datasets.tables import GUESSED_ENCODING
from coughbook.decoding.findings import sentences

_CODE_PAGES = ("mac_roman", "cp1250", "cp1251", "cp850", "cp932", "gbk")
_SUFFIXES = sorted(
    AUDIO_SUFFIXES
    | {".aac", ".aif", ".aiff", ".amr", ".caf", ".mp4", ".oga", ".sph", ".w64", ".wma", ".3gp"}
)
_COMPLETED = "A name without its extension was matched to the one sound file that fits"
_DEEPER = "A name without its folder was matched to the one file that fits"


def portable(name: str) -> str:
    """A path with forward slashes."""
    return Path(name.replace("\\", "/")).as_posix()


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


class Finder:
    """Finds the files that ``names`` mean, also if they were written on another system.

    A name may lack its extension. Folders further down are searched only if no name is the path
    of a file: among paths that hold, one that does not is a lost file, and a namesake is another.
    ``guessed`` says that the names were decoded from a code page that may be the wrong one.
    """

    def __init__(self, folder: Path, names: Iterable[str], *, guessed: bool) -> None:
        self._folder, self._guessed = folder, guessed
        self._entries = cache(self._list)
        self._has_paths = any(_is_file(self._follow(name)) for name in names if "\0" not in name)
        self._guesses: list[tuple[str, list[str]]] = []

    def find(self, name: str) -> str | None:
        """The file, or None. A ValueError is as in `Table.parse`."""
        if "\n" in name or "\0" in name:
            raise ValueError("is not a file name. Look for a stray quotation mark.")
        stated = self._follow(name)
        if not name or _is_file(stated):
            return stated
        beside = self._completed(name)
        fitting = self._deeper(name) | beside
        if len(fitting) > 1:
            shown = ", ".join(sorted(fitting.values())[:5]) + ", ..." * (len(fitting) > 5)
            raise ValueError(f"fits {len(fitting):,} files: {shown}. Write the path of one.")
        if fitting:
            self._guesses.append((name, [_COMPLETED if beside else _DEEPER]))
        elif stated is None:
            self._check_code_page(name)
        return next(iter(fitting), stated)

    def notes(self) -> list[str]:
        """Sentences on what `find` has had to guess."""
        return sentences(self._guesses, most=3)

    def _check_code_page(self, name: str) -> None:
        for page in _CODE_PAGES if self._guessed and not name.isascii() else ():
            with suppress(UnicodeError):
                other = name.encode(GUESSED_ENCODING).decode(page)
                if self._follow(other) or self._completed(other) or self._deeper(other):
                    raise ValueError(
                        f"names a file only if the table is in {page}. Save it as UTF-8, or "
                        f"set the option encoding={page}."
                    )

    def _follow(self, name: str) -> str | None:
        """Windows and macOS ignore letter case, and macOS stores accents apart from letters."""
        place = self._folder
        for part in Path(os.path.expanduser(portable(name))).parts:  # noqa: PTH111
            if not os.path.lexists(place / part):
                matches = self._entries(place).get(_folded(part), [])
                if len(matches) != 1:
                    return None
                part = matches[0]
            place /= part
        return os.path.realpath(place) if name else None

    def _completed(self, name: str) -> dict[str, str]:
        """The sound files that are ``name`` with an extension: each one's real path and name."""
        path = Path(portable(name))
        if not (folder := self._follow(path.parent.as_posix())):
            return {}
        entries = self._entries(Path(folder))
        files = [file for end in _SUFFIXES for file in entries.get(_folded(path.name) + end, ())]
        exact = [file for file in files if file.startswith(path.name)]
        real = {os.path.realpath(Path(folder, file)): file for file in exact or files}
        return {
            each: (path.parent / file).as_posix() for each, file in real.items() if _is_file(each)
        }

    def _deeper(self, name: str) -> dict[str, str]:
        """The files at any depth whose path ends in ``name``, with or without an extension."""
        wanted = Path(portable(name))
        if self._has_paths or wanted.is_absolute():
            return {}
        above = _folded(f"/{wanted.parent.as_posix()}") if wanted.parent.parts else ""
        files = [
            path
            for path in self._tree.get(_folded(wanted.name), ())
            if _folded(f"/{path.parent.as_posix()}").endswith(above)
        ]
        exact = [path for path in files if path.name.startswith(wanted.name)]
        return {os.path.realpath(self._folder / path): path.as_posix() for path in exact or files}

    @cached_property
    def _tree(self) -> dict[str, list[Path]]:
        """The visible files under the folder, by name, and sound files by their stem too."""
        found: dict[str, list[Path]] = {}
        seen = set()
        for place, folders, files in os.walk(self._folder, followlinks=True):
            if (real := os.path.realpath(place)) in seen:
                folders.clear()
                continue
            seen.add(real)
            folders[:] = sorted(filter(is_visible, folders))
            inside = Path(place).relative_to(self._folder)
            for path in (inside / name for name in files if is_visible(name)):
                for name in (path.name, path.stem)[: 1 + (path.suffix.lower() in _SUFFIXES)]:
                    found.setdefault(_folded(name), []).append(path)
        return found

    @staticmethod
    def _list(folder: Path) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        with suppress(OSError):
            for path in folder.iterdir():
                found.setdefault(_folded(path.name), []).append(path.name)
        return found


def _is_file(path: str | None) -> bool:
    return path is not None and os.path.isfile(path)  # noqa: PTH113 - Path raises for a long name
