"""Getting one file over HTTP, through broken connections and busy hosts."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import metadata
from math import ceil
from pathlib import Path
from time import sleep
from urllib.parse import urlsplit

import requests
from filelock import FileLock, Timeout
from urllib3.exceptions import InvalidHeader
from urllib3.util import Retry

from coughbook.errors import CoughbookError, StepFailedError
from coughbook.files import check_writable, writing_to
from coughbook.progress import notify, progress_bar

ATTEMPTS = 6
_TIMEOUT = 60
_LONGEST_WAIT = 300
_FIRST_WAIT_AT_A_LIMIT = 60
_REMAINING = "X-RateLimit-Remaining"


def download(url: str, target: Path, checksum: str, *, limit: int, resume: bool = True) -> None:
    """Fetch ``url`` to ``target``, which appears only when it is whole and verified.

    Bytes gather in ``target.part``, from where this call or a later one can ``resume``. It gives up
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
            _append(url, part, part.stat().st_size if resume else 0, limit)
            break
        except requests.RequestException as error:
            failures = 1 if part.stat().st_size > most else failures + 1
            most = max(most, part.stat().st_size)
            wait = _wait(url, error, failures)
            notify(f"{target.name}: {_reason(error)}; trying again in {wait:.0f} s.")
            sleep(wait)
    if not _matches(part, checksum):
        part.unlink()
        raise StepFailedError(mismatch(url))
    part.replace(target)


@contextmanager
def alone_in(folder: Path, doing: str) -> Iterator[None]:
    """Write to ``folder``, unless another process is ``doing`` the same there."""
    check_writable(folder)
    try:
        lock = FileLock(folder / ".lock").acquire(timeout=0)
    except Timeout:
        raise CoughbookError(f"Another process is {doing}.") from None
    with lock, writing_to(folder):
        yield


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


def _wait(url: str, error: requests.RequestException, failures: int) -> float:
    """The seconds before the next attempt, or an error if there is to be none."""
    reply, asked, is_limit = error.response, 0.0, False
    if reply is not None:
        status = reply.status_code
        with suppress(InvalidHeader):
            asked = Retry().parse_retry_after(reply.headers.get("Retry-After", ""))
        # GitHub may report its rate limits as a 403.
        used_up = "Retry-After" in reply.headers or reply.headers.get(_REMAINING) == "0"
        is_limit = status == 429 or (status == 403 and used_up)
        if status < 500 and not is_limit:
            raise CoughbookError(_refusal(url, status)) from error
    if failures == ATTEMPTS:
        pause = f"{ceil(asked / 60)} min" if asked else "about an hour"
        limit = f"The host is limiting requests from your address: wait {pause}, then run"
        raise StepFailedError(
            f"Could not fetch {url} in {ATTEMPTS} attempts ({_reason(error)}). "
            f"{limit if is_limit else 'Run'} the command again."
        ) from error
    first = _FIRST_WAIT_AT_A_LIMIT if is_limit and not asked else 1
    return min(max(first * 2 ** (failures - 1), asked), _LONGEST_WAIT)


def _reason(error: requests.RequestException) -> str:
    return type(error).__name__ if error.response is None else f"HTTP {error.response.status_code}"


def _refusal(url: str, status: int) -> str:
    answered = f"{url} answered HTTP {status}."
    if status in (404, 410):
        return f"{answered} The release may have moved."
    return (
        f"{answered} The host, or a proxy on the way, refused the request. Run the command again "
        "later or from another network, or get the data with a browser and put it in the data "
        "folder."
    )


def _append(url: str, part: Path, have: int, limit: int) -> None:
    agent = f"coughbook/{metadata.version('coughbook')}"  # Zenodo refuses requests' own
    headers = {"User-Agent": agent, "Accept-Encoding": "identity"}
    headers |= {"Range": f"bytes={have}-"} if have else {}
    with requests.get(url, headers=headers, stream=True, timeout=_TIMEOUT) as reply:
        status, span = reply.status_code, reply.headers.get("Content-Range", "")
        if status == 416 and span == f"bytes */{have}":
            return
        if status == 416 or (status == 206 and not span.startswith(f"bytes {have}-")):
            part.write_bytes(b"")
            raise requests.ConnectionError  # it cannot resume there
        if status not in (200, 206):
            raise requests.HTTPError(response=reply)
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
            raise requests.ConnectionError  # it ended early


def _matches(path: Path, checksum: str) -> bool:
    if not checksum:
        return True
    kind, expected = checksum.split(":")
    prefix = f"blob {path.stat().st_size}\0".encode() if kind == "git" else b""
    start = hashlib.new("sha1" if kind == "git" else kind, prefix, usedforsecurity=False)
    with path.open("rb") as file:
        return hashlib.file_digest(file, lambda: start).hexdigest() == expected
