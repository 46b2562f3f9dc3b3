"""Getting one file over HTTP, through broken connections and busy hosts."""

import hashlib
from email.utils import parsedate_to_datetime
from importlib import metadata
from math import ceil
from pathlib import Path
from time import sleep, time
from urllib.parse import urlsplit

import requests

from coughbook.errors import CoughbookError, StepFailedError
from coughbook.progress import notify, progress_bar

ATTEMPTS = 6
_TIMEOUT = 60
_LONGEST_WAIT = 300
_FIRST_WAIT_AT_A_LIMIT = 60


class _TryAgainError(Exception):
    def __init__(self, reason: str, wait: float = 0) -> None:
        super().__init__(reason)
        self.wait = wait


class _RateLimitError(_TryAgainError):
    """The host wants fewer requests. If it names no wait, seconds will not be enough."""


def download(url: str, target: Path, checksum: str, *, limit: int) -> None:
    """Fetch ``url`` to ``target``, which appears only when it is whole and verified.

    Bytes gather in ``target.part``, from where this call or a later one resumes. It gives up
    after `ATTEMPTS` failures in a row that bring nothing new, or beyond ``limit`` bytes.
    """
    if target.exists() and _matches(target, checksum):
        return
    part = target.with_name(f"{target.name}.part")
    part.parent.mkdir(parents=True, exist_ok=True)
    part.touch()
    failures, most = 0, part.stat().st_size
    while True:
        try:
            _append(url, part, limit)
            break
        except (_TryAgainError, requests.RequestException) as error:
            failures = 1 if part.stat().st_size > most else failures + 1
            most = max(most, part.stat().st_size)
            reason = str(error) if isinstance(error, _TryAgainError) else type(error).__name__
            if failures == ATTEMPTS:
                raise StepFailedError(
                    f"Could not fetch {url} in {ATTEMPTS} attempts ({reason}). {_advice(error)}"
                ) from error
            wait = _wait(error, failures)
            notify(f"{target.name}: {reason}; trying again in {wait:.0f} s.")
            sleep(wait)
    if not _matches(part, checksum):
        part.unlink()
        raise StepFailedError(mismatch(url))
    part.replace(target)


def check_mirror(mirror: str) -> None:
    """Stop unless ``mirror`` is empty or a web address."""
    if mirror and not (urlsplit(mirror).scheme in ("http", "https") and urlsplit(mirror).netloc):
        raise CoughbookError(f"The mirror must be an http:// or https:// address, not {mirror!r}.")


def mismatch(what: str) -> str:
    """The message for a download that is not what was expected."""
    return (
        f"{what} does not match its checksum, and was deleted. The download may be damaged, or "
        "the release may have changed. If it happens again, get the corpus from its host and "
        "unpack it into the data folder."
    )


def user_agent() -> str:
    """Our name and version. Zenodo refuses the name that requests gives by default."""
    try:
        return f"coughbook/{metadata.version('coughbook')}"
    except metadata.PackageNotFoundError:  # imported from a checkout that is not installed
        return "coughbook"


def _wait(error: Exception, failures: int) -> float:
    asked = error.wait if isinstance(error, _TryAgainError) else 0
    first = _FIRST_WAIT_AT_A_LIMIT if isinstance(error, _RateLimitError) and asked <= 0 else 1
    return min(max(first * 2 ** (failures - 1), asked), _LONGEST_WAIT)


def _advice(error: Exception) -> str:
    if not isinstance(error, _RateLimitError):
        return "What arrived is kept: run the command again to resume."
    pause = f"{ceil(error.wait / 60)} min" if error.wait > 0 else "about an hour"
    return (
        "The host is limiting requests from your address. What arrived is kept: wait "
        f"{pause}, then run the command again to resume."
    )


def _refusal(url: str, status: int) -> str:
    answered = f"{url} answered HTTP {status}."
    if status in (404, 410):
        return f"{answered} The release may have moved."
    return (
        f"{answered} The host, or a proxy on the way, refused the request. Run the command again "
        "later or from another network, or get the data with a browser and put it in the data "
        "folder."
    )


def _append(url: str, part: Path, limit: int) -> None:
    have = part.stat().st_size
    headers = {"User-Agent": user_agent(), "Accept-Encoding": "identity"}
    headers |= {"Range": f"bytes={have}-"} if have else {}
    with requests.get(url, headers=headers, stream=True, timeout=_TIMEOUT) as reply:
        status, span = reply.status_code, reply.headers.get("Content-Range", "")
        # GitHub may report its rate limit as a 403.
        used_up = status == 403 and reply.headers.get("X-RateLimit-Remaining") == "0"
        if status == 429 or used_up or status >= 500:
            kind = _TryAgainError if status >= 500 else _RateLimitError
            raise kind(f"HTTP {status}", _seconds(reply.headers.get("Retry-After", "")))
        if status == 416 and span == f"bytes */{have}":
            return
        if status == 416 or (status == 206 and not span.startswith(f"bytes {have}-")):
            part.write_bytes(b"")
            raise _TryAgainError("the host cannot resume there")
        if status not in (200, 206):
            raise CoughbookError(_refusal(url, status))
        have = have if status == 206 else 0
        length = (
            span.rpartition("/")[2] if status == 206 else reply.headers.get("Content-Length", "")
        )
        total = int(length) if length.isdigit() else None
        bar = progress_bar(part.stem, total, initial=have, unit="B", unit_scale=True)
        with bar, part.open("ab" if have else "wb") as file:
            for chunk in reply.iter_content(2**16):
                have += file.write(chunk)
                bar.update(len(chunk))
                if have > limit:
                    file.truncate(0)
                    raise StepFailedError(
                        f"{url} is far larger than the release. It may have changed."
                    )
        if total is not None and have < total:
            raise _TryAgainError("the reply ended early")


def _seconds(retry_after: str) -> float:
    try:
        if retry_after.isdigit():
            return int(retry_after)
        return parsedate_to_datetime(retry_after).timestamp() - time()
    except ValueError:
        return 0


def _matches(path: Path, checksum: str) -> bool:
    if not checksum:
        return True
    kind, expected = checksum.split(":")
    prefix = f"blob {path.stat().st_size}\0".encode() if kind == "git" else b""
    start = hashlib.new("sha1" if kind == "git" else kind, prefix, usedforsecurity=False)
    with path.open("rb") as file:
        return hashlib.file_digest(file, lambda: start).hexdigest() == expected
