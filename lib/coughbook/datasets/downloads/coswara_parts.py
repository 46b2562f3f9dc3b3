"""Unpacking a clone of the Coswara-Data repository, where it lies."""

import shutil
from pathlib import Path

from coughbook.datasets.corpora import coswara
from coughbook.datasets.downloads.archives import BadArchiveError, unpack
from coughbook.datasets.downloads.http import alone_in
from coughbook.errors import CoughbookError
from coughbook.files import PathLike
from coughbook.progress import notify


def unpack_clone(folder: PathLike) -> Path:
    """Unpack each day that is still packed, keep its parts, and return the corpus's folder.

    A day appears only when it is whole, so a second call resumes.
    """
    homes = coswara.CORPUS.homes(Path(folder).expanduser())
    if len(homes) != 1:
        raise CoughbookError(
            f"{folder} is not one clone of Coswara-Data: found {len(homes)} combined_data.csv."
        )
    home = homes[0]
    if not (days := coswara.packed_days(home)):
        notify("Nothing there is still packed.")
        return home
    staging = home / ".unpacking"
    with alone_in(staging, f"unpacking {home}"):
        try:
            for number, (day, parts) in enumerate(days.items(), 1):
                notify(f"Unpacking {day} ({number} of {len(days)})")
                _unpack_day(parts, staging / "day", home / coswara.UNPACKED / day)
        finally:
            shutil.rmtree(staging, ignore_errors=True)
    return home


def _unpack_day(parts: list[Path], scratch: Path, target: Path) -> None:
    shutil.rmtree(scratch, ignore_errors=True)
    try:
        unpack(parts, scratch)
    except BadArchiveError as error:
        raise CoughbookError(
            f"Cannot unpack {', '.join(part.name for part in parts)}: a part is missing or "
            f"damaged. Restore the parts from the repository. {error}"
        ) from error
    unpacked = scratch / target.name if (scratch / target.name).is_dir() else scratch
    if target.exists():  # what another tool left of an attempt, with no sound in it
        shutil.copytree(unpacked, target, copy_function=_copy_if_new, dirs_exist_ok=True)
    else:
        target.parent.mkdir(exist_ok=True)
        unpacked.rename(target)


def _copy_if_new(source: str, target: str) -> None:
    if not Path(target).exists():
        shutil.copy2(source, target)
