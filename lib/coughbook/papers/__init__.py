"""The papers. Each is a module with a ``PAPER``, and a claims file of the same name."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from coughbook.errors import CoughbookError, unknown

if TYPE_CHECKING:
    import pandas as pd

    from coughbook.chapter import Paper
    from coughbook.datasets import Recordings
    from coughbook.features.user_function import FeatureFunction

CHAPTERS = tuple(sorted(claims.stem for claims in Path(__file__).parent.glob("*.yml")))


def get(chapter: str, /, **parameters: Any) -> "Paper[Any]":
    """A chapter's paper, with its parameters checked."""
    if chapter not in CHAPTERS:
        raise unknown("chapter", chapter, CHAPTERS)
    paper = import_module(f"coughbook.papers.{chapter}").PAPER
    return paper(paper.parameter_type.parse(parameters))


def extract(
    recordings: "Recordings", chapter: "str | FeatureFunction", **parameters: Any
) -> "pd.DataFrame":
    """A chapter's features or your own, with a row per recording, computed in parallel.

    Args:
        recordings: what `load` gives.
        chapter: a chapter's name, ``whisper-tiny`` for that pretrained encoder's embedding, or
            ``function(signal, rate)``. That gets a mono signal at the recording's own rate in Hz,
            and gives a dict, a number or a 1-D array. Your own features are never cached.
        parameters: the chapter's, such as ``denoise``. Otherwise only ``n_jobs``.
    """
    from coughbook.chapter import Parameters
    from coughbook.features import Extractor, extract_with, find_weights
    from coughbook.features.user_function import apply_function
    from coughbook.features.whisper import Embedding

    check_features(chapter)
    if isinstance(chapter, str) and chapter in CHAPTERS:
        return get(chapter, **parameters).extract(recordings)
    if others := sorted(parameters.keys() - {"n_jobs"}):
        raise CoughbookError(
            f"With these features, extract takes only n_jobs, not {others[0]}. Bind a "
            "function's own settings with functools.partial."
        )
    n_jobs = Parameters.parse(parameters).n_jobs
    if isinstance(chapter, str):
        chapter = Embedding(find_weights(chapter))
    if isinstance(chapter, Extractor):
        return extract_with(chapter, recordings, n_jobs=n_jobs)
    return apply_function(chapter, recordings, n_jobs=n_jobs)


def check_features(features: object) -> None:
    """Stop unless this is a chapter's name, the pretrained encoder's, or a function."""
    from coughbook.features.weights import WHISPER

    if isinstance(features, str):
        if features not in (names := (*CHAPTERS, WHISPER)):
            raise unknown("chapter", features, names)
    elif not callable(features):
        raise CoughbookError(
            "Features are a chapter's name or a function(signal, rate), not a "
            f"{type(features).__name__}. Give a table of features to evaluate or assess."
        )


def corpora_used() -> dict[str, tuple[str, ...]]:
    """The corpora of each of the book's papers, by the name of its chapter."""
    return {chapter: get(chapter).corpora for chapter in CHAPTERS}


def title(chapter: str) -> str:
    """How a page cites a chapter's paper: ``Tessema 2025``."""
    return f"{chapter[:-4].title().replace('Erdogan', 'Erdoğan')} {chapter[-4:]}"
