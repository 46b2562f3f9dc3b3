"""Executed notebooks in the cache, so that a build repeats only what has changed."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib.metadata import distributions
from pathlib import Path

import numpy as np

from coughbook import datasets, papers
from coughbook.cache import digest, file_digest, package_digest, recall, store
from coughbook.chapter.results import read_scores
from coughbook.datasets.catalogue import fingerprint
from coughbook.features.imagenet import NETWORKS, MissingWeightsError
from coughbook.features.weights import find_weights
from coughbook.files import cache_root, data_root, write_whole
from coughbook.progress import notify
from coughbook.report.recordings.examples import is_public


def files_digest(paths: Iterable[Path]) -> str:
    """Changes with the names or the bytes of the files among ``paths``."""
    return digest(
        *(f"{p.parent.name}/{p.name} {file_digest(p)}" for p in sorted(paths) if p.is_file())
    )


def surroundings(sources: Path, data: Path | None) -> str:
    """All that a page's output rests on, besides its own source and parameters."""
    return digest(
        package_digest(),
        str(is_public()),
        files_digest(sources.glob("book/reference/*/*/*")),
        files_digest(sources.glob("book/exercises/*/*")),
        fingerprint(data_root(data)),
        *sorted({f"{each.name} {each.version}" for each in distributions()}),
    )


def chapter_inputs(data: Path | None, dataset: str) -> str:
    """What a chapter rests on besides: weights, and a named dataset, which may lie anywhere."""
    parts = [dataset]
    if dataset not in ("auto", "synthetic"):
        named = datasets.load(dataset, data_dir=data)
        parts += [named.digest(), named.excluded.to_csv(), *named.notes]
    for network in NETWORKS:
        with suppress(MissingWeightsError):
            parts.append(find_weights(network, data).digest)
    return digest(*(part.encode(errors="backslashreplace") for part in parts))


def through_cache(key: str, folder: Path, name: str, fill: Callable[[], object]) -> None:
    """Put into ``folder`` the files that ``fill`` writes there, or wrote under this ``key``."""
    if entry := recall(cache_root() / "pages", key):
        notify(f"{name} has not changed")
        write_whole(folder, {file: content.tobytes() for file, content in entry.items()})
        return
    fill()
    if _has_own_experiment(folder):
        return
    files = {file.name: np.frombuffer(file.read_bytes(), np.uint8) for file in folder.iterdir()}
    store(cache_root() / "pages", key, files)


def _has_own_experiment(folder: Path) -> bool:
    """Whether a chapter scored a user's variant or model, whose code may rest on any file."""
    if not (folder / "run.json").exists():
        return False
    scores, record = read_scores(folder)
    parameters = papers.get(record["chapter"]).parameters
    return not all(map(parameters.knows, scores["experiment"].unique()))
