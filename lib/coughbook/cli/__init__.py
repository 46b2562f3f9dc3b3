"""The ``coughbook`` command. Exit status: 0 done, 2 a mistake of the user's, 1 otherwise."""

import codecs
import gc
import io
import os
import sys

from coughbook.backend import RARE_COLLECTION
from coughbook.cli.app import app
from coughbook.errors import CoughbookError, StepFailedError

_BYTE_OR_ESCAPE = "coughbook.byte_or_escape"


def main(arguments: list[str] | None = None) -> None:
    """Run a command and exit."""
    os.environ.setdefault("COUGHBOOK_PROGRESS", "stderr")
    gc.set_threshold(*RARE_COLLECTION)
    _escape_what_cannot_be_encoded()
    try:
        app(arguments, prog_name="coughbook")
    except (CoughbookError, StepFailedError) as error:
        print(f"coughbook: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, CoughbookError) else 1)


def _escape_what_cannot_be_encoded() -> None:
    """Keep each stream's encoding, which its reader expects, but never fail on a character."""
    codecs.register_error(_BYTE_OR_ESCAPE, _byte_or_escape)
    lenient = {"strict": "backslashreplace", "surrogateescape": _BYTE_OR_ESCAPE}
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and stream.errors in lenient:
            stream.reconfigure(errors=lenient[stream.errors])
    # The renderer is another Python, and prints the book's path.
    encoding = os.environ.get("PYTHONIOENCODING", "").partition(":")[0]
    os.environ["PYTHONIOENCODING"] = f"{encoding}:backslashreplace"


def _byte_or_escape(error: UnicodeError) -> tuple[str | bytes, int]:
    """Where a path's undecodable bytes were printed as they came, they still are."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    how = "surrogateescape" if "\udc80" <= character <= "\udcff" else "backslashreplace"
    return character.encode("ascii", how), error.start + 1
