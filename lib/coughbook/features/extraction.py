"""Running a feature extractor over recordings, in parallel and through the cache.

The result, ``X``, is a data frame with a row per recording. A number is a float column. An
image or a sequence of frames is one column that holds an array in each cell, so rows are split
and selected in the same way whatever they hold; `stack` turns such a column into a batch.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from coughbook import audio
from coughbook.cache import cached, digest, file_digest
from coughbook.datasets import Recordings
from coughbook.errors import CoughbookError
from coughbook.files import cache_root
from coughbook.loaded_code import code_digest
from coughbook.parallel import parallel_map

_ARRAY = "array:"
_ALSO: ContextVar[tuple["Extractor", ...]] = ContextVar("also", default=())


@dataclass(frozen=True)
class Extractor(ABC):
    """Signal in, named numbers or arrays out. A subclass is a frozen dataclass of its settings.

    Those of coughbook are cached by the file's bytes, the fields, all code that the subclass uses,
    and the versions of the audio libraries and of ``libraries``. A user's never are: it may read
    a file or anything else that no key can see.
    """

    libraries: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def __call__(self, signal: audio.Signal, rate: int) -> Mapping[str, ArrayLike]:
        """The features of one mono signal, sampled at ``rate`` Hz."""


def extract_with(extractor: Extractor, recordings: Recordings, *, n_jobs: int = -1) -> pd.DataFrame:
    """``X`` for ``recordings``. An extractor with any code of a user's is not cached."""
    others = [(each, recipe) for each in _ALSO.get() if (recipe := _recipe(each))]
    recipes = [(extractor, _recipe(extractor)), *others]
    work = partial(_features, cache_root() / "features", recipes)
    paths = list(recordings.table["path"])
    rows = parallel_map(work, paths, n_jobs=n_jobs, label="Extracting features", batch=16)
    return pd.DataFrame(rows, index=recordings.table.index)


@contextmanager
def prefetching(*extractors: Extractor) -> Iterator[None]:
    """Meanwhile, a file that `extract_with` decodes also goes through these, into the cache.

    It saves decoding the file again for features that will be asked for next.
    """
    token = _ALSO.set(extractors)
    try:
        yield
    finally:
        _ALSO.reset(token)


def stack(column: Iterable[ArrayLike]) -> NDArray[Any]:
    """A column of arrays of one shape as a single array, with recordings on the first axis."""
    arrays = [np.asarray(cell) for cell in column]
    shapes = {array.shape for array in arrays}
    if len(shapes) != 1:
        raise CoughbookError(f"Only arrays of one shape stack; got {sorted(shapes)[:5]}.")
    return np.stack(arrays)


def _recipe(extractor: Extractor) -> str:
    return code_digest(extractor, _features, libraries=extractor.libraries)


def _features(folder: Path, recipes: list[tuple[Extractor, str]], path: str) -> dict[str, Any]:
    """Those of the first extractor."""
    try:
        content = file_digest(Path(path))
    except OSError as error:
        raise CoughbookError(f"{path} was loaded, but cannot be read now: {error}") from error
    sound = cache(partial(audio.decode, path))

    def entry_of(extractor: Extractor, recipe: str) -> dict[str, Any]:
        compute = partial(_measured, extractor, sound, path)
        return cached(folder, recipe and digest(recipe, content), compute)

    entry = entry_of(*recipes[0])
    for other in recipes[1:] if sound.cache_info().currsize else ():
        entry_of(*other)
    pairs = zip(entry["names"].tolist(), entry["numbers"].tolist(), strict=True)
    return {name: entry.get(_ARRAY + name, number) for name, number in pairs}


def _measured(
    extractor: Extractor, sound: Callable[[], tuple[audio.Signal, int]], path: str
) -> dict[str, Any]:
    signal, rate = sound()  # an extractor may change its input, so it gets a copy
    found = {name: np.asarray(v) for name, v in extractor(signal.copy(), rate).items()}
    for name, value in found.items():
        if not np.isfinite(value).all():
            raise CoughbookError(f"The feature {name!r} of {path} is not finite.")
    return {
        "names": np.array(list(found)),
        "numbers": np.array([0.0 if v.ndim else float(v) for v in found.values()]),
        **{_ARRAY + name: value for name, value in found.items() if value.ndim},
    }
