"""Where data and caches live, and writing so that no half-written file looks whole."""

import os
import tempfile
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs

from coughbook.errors import CoughbookError

PathLike = str | os.PathLike[str]
DRAFTS = f".{'[0-9a-f]' * 32}.tmp"
"""The pattern of the temporary files of `drafted`, which a kill leaves behind."""


def data_root(given: PathLike | None = None, *, must_exist: bool = True) -> Path:
    """``given``, else ``COUGHBOOK_DATA``, else the user's data folder, which may be absent."""
    named = given or os.environ.get("COUGHBOOK_DATA")
    if not named:
        return platformdirs.user_data_path("coughbook", appauthor=False)
    root = Path(named).expanduser().absolute()
    if must_exist and not root.is_dir():
        raise CoughbookError(f"The data folder {named} does not exist.")
    return root


def cache_root() -> Path:
    """``COUGHBOOK_CACHE``, else the user's cache folder."""
    named = os.environ.get("COUGHBOOK_CACHE")
    if named:
        return Path(named).expanduser().absolute()
    return platformdirs.user_cache_path("coughbook", appauthor=False)


@contextmanager
def writing_to(place: Path, hint: str = "") -> Iterator[None]:
    """Turn a full disk, a read-only folder and the like into a clear error."""
    try:
        yield
    except OSError as error:
        reason = error.strerror or error
        raise CoughbookError(f"Cannot write to {place}: {reason}. {hint}".strip()) from error


def write_whole(folder: Path, files: Mapping[str, bytes], hint: str = "") -> None:
    """Write files through temporary neighbours, so that readers see all of each or none.

    Nothing old is touched until every new file is on disk. The last file vouches for the set:
    it is absent while the others are being swapped.
    """
    with drafted(folder, files, hint):
        pass


@contextmanager
def drafted(folder: Path, files: Mapping[str, bytes], hint: str = "") -> Iterator[None]:
    """`write_whole` around a block: the files are on disk before it, and swapped in after it."""
    drafts = {name: folder / f".{uuid.uuid4().hex}.tmp" for name in files}
    try:
        with writing_to(folder, hint):
            for name, draft in drafts.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(files[name])
        yield
        with writing_to(folder, hint):
            if len(files) > 1:
                (folder / list(files)[-1]).unlink(missing_ok=True)
            for name, draft in drafts.items():
                draft.replace(folder / name)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def check_writable(folder: Path) -> None:
    """Create ``folder``, and stop now if writing there would fail after the work is done."""
    with writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()


def book_sources() -> Path:
    """The folder with _config.yml, book/ and notebooks/: inside the package, or the checkout."""
    package = Path(__file__).resolve().parent
    return package / "_book" if (package / "_book").is_dir() else package.parents[1]


def folder_size(folder: Path) -> int:
    """The bytes in all the files under a folder."""
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def readable_size(size: float) -> str:
    """Bytes as kB, MB or GB."""
    for unit, step in (("GB", 1e9), ("MB", 1e6)):
        if size >= step:
            return f"{size / step:.1f} {unit}"
    return f"{size / 1e3:.0f} kB"
