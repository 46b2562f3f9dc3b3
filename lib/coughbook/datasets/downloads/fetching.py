"""Putting a corpus in place, from its host or a clone. Nothing gets its name until it is whole."""

import shutil
from pathlib import Path

from coughbook.cache import digest, file_digest
from coughbook.datasets.corpora import CORPORA, coswara
from coughbook.datasets.corpus import Release
from coughbook.datasets.downloads.archives import BadArchiveError, require_room, unpack
from coughbook.datasets.downloads.http import alone_in, check_mirror, download, mismatch
from coughbook.datasets.folders import visible_files
from coughbook.errors import CoughbookError, unknown
from coughbook.files import PathLike, data_root, folder_size, readable_size
from coughbook.progress import notify


def fetch(
    name: str, *, data_dir: PathLike | None = None, release: str = "", mirror: str = ""
) -> Path:
    """Download, verify and unpack a corpus, and return its folder. A second call goes on.

    ``mirror`` is the address of a server that has the release's files under the same paths.
    """
    if name not in CORPORA:
        raise unknown("corpus", name, CORPORA)
    corpus, root = CORPORA[name], data_root(data_dir, must_exist=False)
    folder = root / name
    if corpus.homes(folder):
        notify(f"{name} is already there. To fetch it afresh, move its folder away.")
        return folder
    if not corpus.releases:
        raise CoughbookError(f"{name} cannot be downloaded. {corpus.access.format(folder=folder)}")
    release = release or next(iter(corpus.releases))
    if release not in corpus.releases:
        raise unknown(f"release of {name}", release, corpus.releases)
    check_mirror(mirror)
    if folder.is_file() or (folder.exists() and any(folder.iterdir())):
        raise CoughbookError(f"{folder} holds something else, which will not be replaced. Move it.")

    chosen = corpus.releases[release]
    notify(
        f"{corpus.title}, release {release}\nLicence: {corpus.licence}\nCite: {corpus.citation}\n"
        f"Size: about {readable_size(chosen.size)} to download, {readable_size(chosen.room)} of "
        "disk space while unpacking"
    )
    staging = root / f".{name}-{release}.partial"
    try:
        with alone_in(staging, f"fetching {name} into {root}"):
            require_room(root, chosen.room - folder_size(staging))
            _gather(chosen, staging, mirror)
            if not corpus.homes(staging / "corpus"):
                raise BadArchiveError(
                    f"The download is not laid out as {name}; the release may have changed."
                )
            if folder.exists():
                folder.rmdir()
            (staging / "corpus").rename(folder)
    except BadArchiveError:
        shutil.rmtree(staging)
        raise
    shutil.rmtree(staging)
    return folder


def room_needed(name: str, root: Path) -> int:
    """The bytes that fetching a corpus's usual release still needs."""
    release, chosen = next(iter(CORPORA[name].releases.items()))
    return max(chosen.room - folder_size(root / f".{name}-{release}.partial"), 0)


def _gather(release: Release, staging: Path, mirror: str) -> None:
    """Fill ``staging/corpus``, one item at a time so that their downloads never pile up."""
    unpacked = staging / "corpus"
    for number, item in enumerate(release.items):
        done = staging / f"{digest(repr(item))}.done"
        if done.exists():
            continue
        parts = [staging / "downloads" / path for path in item.parts]
        for part, (path, checksum) in zip(parts, item.parts.items(), strict=True):
            notify(f"Fetching {path} ({number + 1} of {len(release.items)})")
            url = f"{mirror.rstrip('/')}/{path}" if mirror else release.url.format(path)
            # An archive with no checksum is built on demand, and its bytes can change.
            download(url, part, checksum, limit=4 * release.size, resume=bool(checksum))
        if item.archive:
            unpack(parts, unpacked / item.into, item.keep)
        else:
            target = unpacked / next(iter(item.parts))
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(parts[0], target)
        done.touch()
        shutil.rmtree(staging / "downloads")
    if release.contents and contents_digest(unpacked) != release.contents:
        raise BadArchiveError(mismatch("What was unpacked"))


def contents_digest(folder: Path) -> str:
    """SHA-256 over the names and bytes of the files in a folder."""
    files = {path.relative_to(folder).as_posix(): path for path in visible_files(folder)}
    return digest(*(part for name in sorted(files) for part in (name, file_digest(files[name]))))


def unpack_clone(folder: PathLike) -> Path:
    """Unpack each day that is still packed in a clone of Coswara-Data, and return its folder.

    The parts are kept. A day appears only when it is whole, so a second call resumes.
    """
    homes = CORPORA["coswara"].homes(Path(folder).expanduser())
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
