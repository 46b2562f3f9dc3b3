"""The named corpora: the facts in corpus.yml, each with the reader of its layout."""

from pathlib import Path
from typing import Any

from coughbook.datasets.corpora import coswara, readers
from coughbook.datasets.corpus import FACTS, Corpus, Item, Release
from coughbook.datasets.synthetic import cohort


def _corpus(name: str, **code: Any) -> Corpus:
    releases = {
        tag: Release(**entry | {"items": _items(entry["items"])})
        for tag, entry in FACTS[name].get("releases", {}).items()
    }
    return Corpus(name=name, **FACTS[name] | {"releases": releases}, **code)


def _items(listed: list[dict[str, Any]] | str) -> tuple[Item, ...]:
    """As listed, or Coswara's tables and each day's archive from a file of git blob hashes."""
    if not isinstance(listed, str):
        return tuple(Item(**each) for each in listed)
    groups: dict[str, dict[str, str]] = {}
    for line in Path(__file__).with_name(listed).read_text(encoding="ascii").splitlines():
        sha1, path = line.split()
        groups.setdefault(path.partition(".gz.")[0], {})[path] = f"git:{sha1}"
    return tuple(
        Item(parts, into=coswara.UNPACKED) if name.endswith(".tar") else Item(parts, archive=False)
        for name, parts in groups.items()
    )


_ALL = (
    _corpus("coughvid", read=readers.coughvid, options=readers.CoughvidOptions),
    _corpus("coswara", read=coswara.read, options=coswara.Options),
    _corpus("coronahack", read=coswara.read_coronahack, options=coswara.SoundOptions),
    _corpus("virufy", read=readers.virufy, options=readers.VirufyOptions),
    _corpus("kaggle-trial", read=readers.kaggle_trial),
    _corpus("compare", read=readers.compare),
    _corpus("covid19-cough", read=readers.covid19_cough),
    _corpus("synthetic", read=cohort.generate, options=cohort.Cohort),
)
CORPORA = {corpus.name: corpus for corpus in _ALL}
"""The named corpora."""
