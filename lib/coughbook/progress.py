"""Progress bars that reach the person waiting and never stay in a page."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import Any

from tqdm import tqdm

_TICK = 20  # seconds


class _NotebookLine:
    """A file-like object that redraws one line of a notebook; closing the bar blanks it."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self._handle: Any = None

    def write(self, text: str) -> None:
        line = {"text/plain": text.strip()} if text.strip() else {"text/html": ""}
        if self._handle is not None:
            self._handle.update(line, raw=True)
        elif text.strip():
            self._handle = sys.modules["IPython.display"].display(line, raw=True, display_id=True)

    def flush(self) -> None:
        """Nothing is buffered."""


def _stream() -> Any:
    """Standard error, or None in a notebook, where that would stay in the page.

    ``COUGHBOOK_PROGRESS=stderr`` asks for the process's own stream even there.
    """
    if os.environ.get("COUGHBOOK_PROGRESS") == "stderr":
        return sys.__stderr__
    return None if type(sys.stderr).__module__.startswith("ipykernel") else sys.stderr


def notify(message: str) -> None:
    """Tell the person at the terminal something."""
    if stream := _stream():
        print(message, file=stream, flush=True)


def progress_bar(label: str, total: int | None, **style: Any) -> Any:
    """A tqdm bar that appears after a second, unless ``COUGHBOOK_PROGRESS`` is ``off``.

    In a notebook it is a line that is blanked afterwards.
    """
    stream = _stream()
    to_log = stream is not None and not stream.isatty()
    return tqdm(
        desc=label,
        total=total,
        file=stream or _NotebookLine(),
        disable=os.environ.get("COUGHBOOK_PROGRESS") == "off",
        leave=to_log,
        delay=1,
        mininterval=10 if to_log else 0.3,
        **style,
    )


@contextmanager
def ticking(bar: Any) -> Iterator[Any]:
    """The bar, whose clock goes on at a terminal or in a log while one step takes minutes."""
    done = threading.Event()

    def tick() -> None:
        while not done.wait(_TICK):
            with suppress(OSError), bar.get_lock():  # its own locking would not survive an error
                bar.refresh(nolock=True)

    thread = threading.Thread(target=tick, daemon=True)
    with bar:
        if bar.disable or _stream() is None:
            yield bar
            return
        thread.start()
        try:
            yield bar
        finally:
            done.set()
            thread.join()
            bar.mininterval = bar.miniters = 0  # or a log would lack every bar of under 10 s
            bar.update(0)


def counter(label: str, total: int) -> Callable[[int], None]:
    """A function to call with the number of each step as it begins. Now and then it says so.

    It is for steps that have bars of their own, which a second bar would overwrite.
    """
    said = monotonic()

    def begin(step: int) -> None:
        nonlocal said
        if monotonic() - said >= _TICK and os.environ.get("COUGHBOOK_PROGRESS") != "off":
            said = monotonic()
            notify(f"{label} {step} of {total}")

    return begin
