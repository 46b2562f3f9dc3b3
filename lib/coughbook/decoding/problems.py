"""What can be wrong with a sound file, and the sentences that tell of it."""

import re
from collections.abc import Iterable

LENGTH = "The header misstates the length, so the sound that is there was read"
TAG = "An ID3 tag in front was skipped"
APPENDED = "A second file is joined to the end, and was not read"
CUT_SHORT = "The file is cut short, so the part that is there was read"
JOINED = "The rate or the channels change midway, so the rest was converted to those of the start"
SCALED = "Float samples far over 1 were taken for {bits}-bit integers, and scaled to ±1"
LOUD = "Float samples reach over twice full scale, and were not scaled"
DEAD_CHANNEL = "A channel 40 dB under the loudest was dropped"
OPPOSED_CHANNEL = "A channel in opposite phase was turned over"
DAMAGED = "Undecodable, because a stretch inside the file is damaged"
LFS_POINTER = (
    "Undecodable, because the file is only a Git LFS pointer; install Git LFS and run "
    "`git lfs pull` in the clone"
)
UNKNOWN_SCALE = (
    "Undecodable, because float samples far over 1 may be very loud floats or quiet integers; "
    "save them within ±1"
)

_ABSOLUTE = re.compile(r"(^|/)([/~]|[A-Za-z]:/)")  # also behind the name of a dataset in a union


class RefusedError(Exception):
    """A file gives no samples. ``reason`` is as in excluded.csv, and ``finding`` may say why."""

    def __init__(self, reason: str = "undecodable", finding: str = "") -> None:
        super().__init__(reason, finding)
        self.reason, self.finding = reason, finding


def sentences(
    files: Iterable[tuple[str, Iterable[str]]], *, most: int = 20, whole_paths: bool = False
) -> list[str]:
    """From (name, findings), a sentence for each finding that names ``most`` of its files.

    They may be published, so without ``whole_paths`` an absolute path is cut to the file's name.
    """
    names: dict[str, list[str]] = {}
    for name, findings in files:
        for finding in findings:
            path = name.replace("\\", "/")
            shown = path.rpartition("/")[2] if _ABSOLUTE.search(path) and not whole_paths else name
            names.setdefault(finding, []).append(repr(shown))
    return [
        f"{finding}: {', '.join(each[:most])}"
        + (f" and {len(each) - most:,} more." if len(each) > most else ".")
        for finding, each in names.items()
    ]
