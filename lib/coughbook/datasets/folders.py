"""Walking through folders, and telling recordings from other files by their names."""

from pathlib import Path

from coughbook.progress import notify

AUDIO_SUFFIXES = {
    *(".wav", ".flac", ".mp3", ".ogg", ".opus", ".webm", ".m4a", ".aac", ".aif", ".aiff", ".amr"),
    *(".au", ".caf", ".mp4", ".oga", ".sph", ".w64", ".wma", ".3gp"),
}
ARCHIVE_SUFFIXES = {".zip", ".tar", ".gz", ".tgz", ".bz2", ".xz", ".zst", ".7z", ".rar"}
_NOT_RECORDINGS = {
    *(".txt", ".md", ".json", ".jsonl", ".ndjson", ".tsv", ".csv", ".xlsx"),
    *(".pdf", ".png", ".jpg", ".ini", ".db"),
}


def is_visible(name: str) -> bool:
    """False for hidden files and the ``._*`` and ``__MACOSX`` that macOS adds to archives."""
    return not name.startswith(".") and name != "__MACOSX"


def subfolders(folder: Path) -> list[Path]:
    """The visible folders in ``folder``, by name."""
    return sorted(path for path in folder.iterdir() if is_visible(path.name) and path.is_dir())


def visible_files(folder: Path, above: frozenset[Path] = frozenset()) -> list[Path]:
    """The files at any depth under ``folder``, by name, without hidden ones.

    Links to folders are followed, unless they lead back to one of the folders ``above``. A folder
    that cannot be read is named, and does not stop the rest.
    """
    if not folder.is_dir() or folder.resolve() in above:
        return []
    try:
        paths = sorted(path for path in folder.iterdir() if is_visible(path.name))
    except OSError as error:
        notify(f"Cannot read the folder {folder}: {error.strerror}.")
        return []
    found = []
    for path in paths:
        found += visible_files(path, above | {folder.resolve()}) if path.is_dir() else [path]
    return found


def audio_files(folder: Path) -> list[Path]:
    """The `visible_files` that are named like audio."""
    return [path for path in visible_files(folder) if path.suffix.lower() in AUDIO_SUFFIXES]


def recording_files(folder: Path) -> list[Path]:
    """The `visible_files`, less tables, pictures and the like."""
    return [path for path in visible_files(folder) if path.suffix.lower() not in _NOT_RECORDINGS]
