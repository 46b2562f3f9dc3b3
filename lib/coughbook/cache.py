"""A disposable store of results, addressed by audio content, settings and code."""

import hashlib
import io
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from coughbook.files import write_whole

HINT = "Set COUGHBOOK_CACHE to a folder that you can write to."
PACKAGE = Path(__file__).parent


def digest(*parts: str | bytes) -> str:
    """SHA-256 of a sequence; moving a border between two parts changes it."""
    total = hashlib.sha256()
    for part in parts:
        total.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return total.hexdigest()


def file_digest(path: Path) -> str:
    """SHA-256 of a file's bytes."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def package_digest() -> str:
    """Changes with any of coughbook's code or claims, and not with where it is installed."""
    files = [path for suffix in ("py", "yml") for path in PACKAGE.rglob(f"*.{suffix}")]
    own = [path for path in files if not path.is_relative_to(PACKAGE / "_book")]
    return digest(*sorted(map(file_digest, own)))


def cached_file(path: Path, produce: Callable[[], bytes]) -> None:
    """Make sure that ``path`` holds what ``produce`` gives. A checksum beside it shows damage."""
    checksum = path.with_name(f".{path.name}.sha256")
    with suppress(OSError):
        if checksum.read_bytes() == file_digest(path).encode():
            return
    content = produce()
    write_whole(path.parent, {path.name: content}, HINT)
    write_whole(path.parent, {checksum.name: hashlib.sha256(content).hexdigest().encode()}, HINT)


def cached(folder: Path, key: str, compute: Callable[[], Mapping[str, Any]]) -> dict[str, Any]:
    """The arrays stored under ``key``; a missing or damaged entry is computed and stored.

    With an empty key, they are computed and not stored.
    """
    if not key:
        return {name: np.asarray(value) for name, value in compute().items()}
    return recall(folder, key) or store(folder, key, compute())


def recall(folder: Path, key: str) -> dict[str, Any] | None:
    """The arrays stored under ``key``, or None if the entry is missing or damaged."""
    with suppress(OSError):
        seal, _, content = _path(folder, key).read_bytes().partition(b"\n")
        if seal == digest(key, content).encode():
            return dict(np.load(io.BytesIO(content)))
    return None


def store(folder: Path, key: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """Keep ``values`` as arrays under ``key``, behind a line that seals both, and return those."""
    arrays = {name: np.asarray(value) for name, value in values.items()}
    np.savez(buffer := io.BytesIO(), allow_pickle=False, **arrays)
    path, content = _path(folder, key), buffer.getvalue()
    write_whole(path.parent, {path.name: f"{digest(key, content)}\n".encode() + content}, HINT)
    return arrays


def _path(folder: Path, key: str) -> Path:
    return folder / key[:2] / f"{key}.npz"
