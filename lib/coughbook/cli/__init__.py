"""The ``coughbook`` command. Exit status: 0 done, 2 a mistake of the user's, 1 otherwise."""

import gc
import io
import os
import sys
from contextlib import suppress
from typing import NoReturn, TextIO

from coughbook.backend import RARE_COLLECTION
from coughbook.cli.app import app
from coughbook.errors import CoughbookError, StepFailedError


def main(arguments: list[str] | None = None) -> None:
    """Run a command and exit."""
    os.environ.setdefault("COUGHBOOK_PROGRESS", "stderr")
    gc.set_threshold(*RARE_COLLECTION)
    _escape_what_cannot_be_encoded()
    try:
        try:
            app(arguments, prog_name="coughbook")
        finally:
            _flush(sys.stdout)
    except (CoughbookError, StepFailedError) as error:
        _stop(str(error), 2 if isinstance(error, CoughbookError) else 1)
    except OSError as error:  # a full disk and the like, wherever it is met
        place = f"use {error.filename}" if error.filename else "write the output"
        _stop(f"Cannot {place}: {error.strerror or error}.", 2)


def _stop(message: str, status: int) -> NoReturn:
    with suppress(OSError):
        print(f"coughbook: {message}", file=sys.stderr)
    with suppress(OSError):
        _flush(sys.stderr)
    sys.exit(status)


def _flush(stream: TextIO | None) -> None:
    """A reader that has had enough, such as ``head``, is no error."""
    if stream is None:  # it was closed before the start
        return
    try:
        stream.flush()
    except OSError as error:
        # Python flushes once more as it exits, and would report the same failure then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if not isinstance(error, BrokenPipeError):
            raise


def _escape_what_cannot_be_encoded() -> None:
    """Keep each stream's encoding, which its reader expects, but never fail on a character."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # The renderer is another Python, and prints the book's path.
    encoding = os.environ.get("PYTHONIOENCODING", "").partition(":")[0]
    os.environ["PYTHONIOENCODING"] = f"{encoding}:backslashreplace"
