"""Output folders, in which coughbook replaces and deletes only the files that it wrote.

Each output has a record, such as run.json. Its entry ``files`` holds the SHA-256 of every other
file, so a file that is not listed, or has been changed since, is the user's. While the files are
swapped there is no record, and a journal vouches for both the old and the new ones.
"""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from coughbook.cache import file_digest
from coughbook.errors import CoughbookError
from coughbook.files import DRAFTS, check_writable, drafted, write_whole, writing_to

FILES = "files"


@dataclass(frozen=True)
class Output:
    """The files that one piece of work writes to ``folder``.

    Attributes:
        record: the name of the file that vouches for the others.
        what: words for the output, such as ``the results of tessema2025``.
        is_ours: tells from the record's JSON, or else its bytes, whether this work wrote it.
        usual: patterns of the files that a record with no list vouches for.
    """

    folder: Path
    record: str
    what: str
    is_ours: Callable[[Any], bool]
    usual: tuple[str, ...] = ()

    def check(self, names: Iterable[str] = ()) -> None:
        """Stop unless the record and these files can be written, and replace nothing foreign."""
        self.claim(names)
        check_writable(self.folder)

    def read(self) -> dict[str, Any]:
        """The record's entries; none if it is missing or has none."""
        found = self._content(self.record)
        return found if isinstance(found, dict) else {}

    def write(self, files: Mapping[str, bytes], record: Mapping[str, Any]) -> None:
        """Put ``files`` and their record in place of the earlier output, all or none."""
        with self.writing(files, record):
            pass

    @contextmanager
    def writing(
        self, files: Mapping[str, bytes], record: Mapping[str, Any], *, listed: bool = True
    ) -> Iterator[None]:
        """`write`, which replaces nothing until the block has ended well."""
        old = self.claim(files)
        digests = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
        entries = {**record, FILES: digests} if listed else record
        with drafted(self.folder, {**files, self.record: json_bytes(entries)}):
            yield
            old &= self.claim(files)  # the user may have edited one while the block ran
            with writing_to(self.folder):
                before = [(name, file_digest(self.folder / name)) for name in old]
            journal = {"what": self.what, FILES: [*before, *digests.items()]}
            write_whole(self.folder, {self._journal: json_bytes(journal)})
        for name in old - set(files):
            with writing_to(self.folder):
                (self.folder / name).unlink(missing_ok=True)
            with suppress(OSError):  # it stops at the first folder that holds something
                os.removedirs((self.folder / name).parent)
        with writing_to(self.folder):
            (self.folder / self._journal).unlink()

    def claim(self, names: Iterable[str] = ()) -> set[str]:
        """The files that the record vouches for. Any other among ``names`` is an error."""
        with writing_to(self.folder):
            own = self._vouched() | self._left_by_a_kill()
        for name in (self.record, *names):
            if name not in own and os.path.lexists(self.folder / name):
                raise CoughbookError(
                    f"{self.folder / name} exists, and coughbook did not write it as {self.what}, "
                    "or it has been changed since. It will not be replaced: move it, or choose "
                    "another output folder."
                )
        return own - {self.record, self._journal}

    @property
    def _journal(self) -> str:
        return f".{self.record}.swap"

    def _left_by_a_kill(self) -> set[str]:
        own = {path.name for path in self.folder.glob(DRAFTS)}
        journal = self._content(self._journal)
        if isinstance(journal, dict) and journal.get("what") == self.what:
            own |= {self._journal, *self._unchanged(journal[FILES])}
        return own

    def _unchanged(self, digests: Iterable[tuple[str, str]]) -> set[str]:
        """The names of the files that still have these digests."""
        paths = [(name, self.folder / name, value) for name, value in digests if _inside(name)]
        return {
            name for name, path, value in paths if path.is_file() and file_digest(path) == value
        }

    def _vouched(self) -> set[str]:
        try:
            if not self.is_ours(self._content(self.record)):
                return set()
        except (LookupError, TypeError):  # it is absent, or has another shape
            return set()
        if isinstance(listed := self.read().get(FILES), dict):
            return {self.record, *self._unchanged(listed.items())}
        paths = [p for pattern in self.usual for p in self.folder.glob(pattern) if p.is_file()]
        return {self.record, *(path.relative_to(self.folder).as_posix() for path in paths)}

    def _content(self, name: str) -> Any:
        if not (path := self.folder / name).is_file():
            return None
        try:
            return json.loads(path.read_bytes())
        except ValueError:
            return path.read_bytes()


def json_bytes(record: Mapping[str, Any]) -> bytes:
    """A record as its file holds it."""
    return (json.dumps(record, indent=2, ensure_ascii=False) + "\n").encode(errors="replace")


def files_in(folder: Path) -> dict[str, bytes]:
    """Every file under a folder, as `Output.write` takes them."""
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _inside(name: str) -> bool:
    return not Path(name).anchor and ".." not in Path(name).parts
