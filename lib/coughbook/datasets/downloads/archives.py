"""Unpacking zip and tar archives. Only plain files are written, and only inside the folder."""

import shutil
import stat
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path, PureWindowsPath
from typing import IO

from coughbook.datasets.folders import is_visible
from coughbook.errors import CoughbookError, StepFailedError
from coughbook.files import readable_size


class BadArchiveError(StepFailedError):
    """An archive that is damaged, or that is not safe to unpack."""


def require_room(folder: Path, size: int) -> None:
    """Stop unless the disk of ``folder`` has ``size`` bytes free."""
    free = shutil.disk_usage(folder).free
    if free < size:
        raise CoughbookError(
            f"Not enough disk space in {folder}: about {readable_size(size)} more is needed and "
            f"{readable_size(free)} is free. Make room, or choose another folder with --data."
        )


def unpack(parts: Sequence[Path], folder: Path, keep: Sequence[str] = ()) -> None:
    """Join ``parts`` and unpack them into ``folder``; ``keep`` is as in `Item`."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with _joined(parts) as archive:
            for name, size, content in _members(archive):
                steps = _inside(name)
                steps = steps[1:] if keep else steps
                if steps and all(map(is_visible, steps)) and (not keep or steps[0] in keep):
                    require_room(folder, size)
                    target = folder.joinpath(*steps)
                    target.parent.mkdir(parents=True, exist_ok=True)
                    with target.open("wb") as file:
                        shutil.copyfileobj(content, file)
    except (tarfile.TarError, zipfile.BadZipFile, zlib.error, EOFError) as error:
        raise BadArchiveError(
            f"{parts[0].name} is not a whole zip or tar archive. The download may be damaged, or "
            "the release may have changed."
        ) from error


def _joined(parts: Sequence[Path]) -> IO[bytes]:
    if len(parts) == 1:
        return parts[0].open("rb")
    whole = tempfile.TemporaryFile(dir=parts[0].parent)  # noqa: SIM115
    for part in parts:
        with part.open("rb") as file:
            shutil.copyfileobj(file, whole)
    whole.seek(0)
    return whole


def _members(archive: IO[bytes]) -> Iterator[tuple[str, int, IO[bytes]]]:
    is_zip = archive.read(2) == b"PK"
    archive.seek(0)
    if is_zip:
        with zipfile.ZipFile(archive) as zipped:
            for entry in zipped.infolist():
                if stat.S_ISLNK(entry.external_attr >> 16):
                    raise _refused(entry.filename)
                if not entry.is_dir():
                    with zipped.open(entry) as content:
                        yield entry.filename, entry.file_size, content
        return
    with tarfile.open(fileobj=archive, mode="r|*") as tar:
        for member in tar:
            if member.isfile() and (stream := tar.extractfile(member)):
                yield member.name, member.size, stream
            elif not member.isdir():
                raise _refused(member.name)


def _inside(name: str) -> tuple[str, ...]:
    path = PureWindowsPath(name)  # splits at either slash, and knows drive letters
    if path.anchor or ".." in path.parts or any(PureWindowsPath(p).drive for p in path.parts):
        raise _refused(name)
    return path.parts


def _refused(name: str) -> BadArchiveError:
    return BadArchiveError(
        f"Refusing the archive: its member {name!r} is a link or would land outside the folder."
    )
