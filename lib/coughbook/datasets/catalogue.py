"""Turning a dataset's name or path into `Recordings`."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook.cache import digest
from coughbook.datasets.corpora import CORPORA, coswara
from coughbook.datasets.corpus import Corpus
from coughbook.datasets.folders import ARCHIVE_SUFFIXES, subfolders
from coughbook.datasets.manifests import layouts
from coughbook.datasets.manifests.columns import ALIASES, ManifestOptions, read_manifest
from coughbook.datasets.manifests.reader import RAW, Table
from coughbook.datasets.manifests.study import StudyOptions, studied
from coughbook.datasets.recordings import REASONS, Recordings
from coughbook.datasets.screening import screen, union
from coughbook.errors import CoughbookError, TooFewError, unknown
from coughbook.files import PathLike, cache_root, data_root
from coughbook.progress import notify
from coughbook.settings import Settings, setting, split_list

FEWEST_PEOPLE = 6
"""`choose` passes over a dataset with fewer people in a class."""

NOT_SOUGHT = "Near copies were not sought, so a recording and its copy may lie on both sides."


@dataclass(frozen=True, kw_only=True)
class CommonOptions(Settings):
    """The options that every dataset has."""

    near_copies: bool = setting(True, "Seek near copies, and keep them on one side of a split.")


def load(
    dataset: PathLike, *, data_dir: PathLike | None = None, n_jobs: int = -1, **options: Any
) -> Recordings:
    """Load a dataset by name, or from the path of a manifest or a folder.

    A name is a folder under the data root (``data_dir``, else ``COUGHBOOK_DATA``, else the
    user's data folder), ``synthetic``, or ``auto`` for the largest dataset there. ``options``
    are the dataset's own, and ``near_copies=False`` to leave near copies unsought. Several
    datasets, with commas between them, load as their union. Unusable recordings are listed in
    ``.excluded``, and it is an error if none is usable.
    """
    return load_with(dataset, options, data_dir=data_dir, n_jobs=n_jobs)


def load_with(
    dataset: PathLike,
    options: Mapping[str, Any],
    *,
    data_dir: PathLike | None = None,
    n_jobs: int = -1,
) -> Recordings:
    """`load`, for options that a user typed and that may have any name."""
    if dataset == "auto":
        if options:
            raise CoughbookError("Options belong to one dataset: name it in place of 'auto'.")
        return choose(data_dir=data_dir, n_jobs=n_jobs)[0]
    own = dict(options)
    seek = CommonOptions(near_copies=own.pop("near_copies", True)).near_copies
    members = split_list(str(dataset))
    if (
        len(members) < 2
        or Path(dataset).expanduser().exists()
        or dataset in present(data_root(data_dir))
    ):
        may_hold = dataset != "synthetic"  # each of its recordings is drawn afresh
        found = screen(*_read(dataset, own, data_dir), near_copies=seek and may_hold, n_jobs=n_jobs)
    elif own:
        raise CoughbookError("Options belong to one dataset, and cannot go with a list of them.")
    else:
        listings = [_read(member, {}, data_dir) for member in members]
        found = union(listings, near_copies=seek, n_jobs=n_jobs)
    if not len(found):
        raise TooFewError(_why_empty(found))
    found = replace(found, options=dict(options))
    return found if seek else replace(found, notes=(*found.notes, NOT_SOUGHT))


def _why_empty(found: Recordings) -> str:
    """The commonest reason among the rows that have a label, if any have."""
    rows = found.excluded
    labelled = rows[~rows["reason"].isin(["unlabelled", "repeated_row"])]
    text = f"{found.name} has no usable recording."
    for why in (labelled if len(labelled) else rows)["reason"].mode()[:1]:
        names = rows.loc[rows["reason"] == why, "recording"]
        text += f" Of its {len(rows):,} rows, {len(names):,} are left out as {why}"
        text += f" ({REASONS[why]}), the first being {names.iloc[0]!r}."
    return " ".join([text, *found.notes])


def _read(
    dataset: PathLike, options: Mapping[str, Any], data_dir: PathLike | None
) -> tuple[str, pd.DataFrame]:
    """A dataset's name and its rows."""
    if dataset == "synthetic":
        return "synthetic", _read_corpus(CORPORA["synthetic"], cache_root() / "synthetic", options)
    name, place = _locate(dataset, data_root(data_dir), bool(options))
    listing = _listing(place, options)
    return listing.attrs.pop("name", name), listing


def _locate(dataset: PathLike, root: Path, has_options: bool) -> tuple[str, Path]:
    names = present(root)
    if dataset in names:
        if Path(dataset).is_dir() and not Path(dataset).samefile(root / dataset):
            notify(f"Reading {root / dataset}. For the folder of that name here, write ./{dataset}")
        return str(dataset), root / dataset
    path = Path(dataset).expanduser().absolute()
    if path.is_file():
        return (path.parent.resolve().name if path.stem.lower() == "manifest" else path.stem), path
    for folder in filter(Path.is_dir, [path] if dataset in CORPORA else [path, root / dataset]):
        if _holds_dataset(folder) or _recognised(folder):
            return folder.name, folder
    if corpus := CORPORA.get(str(dataset)):
        way = f"Get it with: coughbook data fetch {dataset}" if corpus.releases else corpus.access
        way = way.format(folder=root / dataset)
        for folder in subfolders(root) if root.is_dir() else ():
            if _fits(corpus, folder):
                way = f"The folder {folder.name} there looks like it: give that as the dataset."
        way = _packed(root / dataset) or way
        raise CoughbookError(
            f"The dataset {dataset} is not in {root}: found no {corpus.markers[0]} under "
            f"{dataset}/. {way}"
        )
    for folder in filter(Path.is_dir, (path, root / dataset)):
        if has_options:  # they may say where its labels are
            return folder.name, folder
        inside = [each.name for each in subfolders(folder)]
        raise CoughbookError(
            f"{layouts.unknown_classes(str(dataset), inside)} {_packed(folder)}".strip()
        )
    if path.suffix or len(Path(dataset).parts) > 1:
        raise CoughbookError(f"There is no manifest at {dataset}.")
    raise unknown("dataset", dataset, sorted({*names, *CORPORA, "auto"}))


def _listing(place: Path, options: Mapping[str, Any]) -> pd.DataFrame:
    """The rows of a manifest, of a corpus, or of a folder of the user's own.

    For a corpus that is known by its files alone, ``attrs["name"]`` is its name.
    """
    what = f"option of {place.name}"
    if place.is_file():
        return read_manifest(place, ManifestOptions.parse(options, what=what))
    if _homes(place):
        return _corpus_listing(CORPORA[place.name], place, options)
    own = layouts.unwrapped(place)
    is_own = layouts.find_manifest(own) or layouts.label_folders(own)
    found = [] if is_own else _recognised(place)
    if len(found) > 1:
        raise CoughbookError(
            f"{place} holds several corpora: {', '.join(each.name for each in found)}. Give the "
            "folder of one, or give this folder as the data root."
        )
    if not found:
        return layouts.read_own(own, options, what)
    listing = _corpus_listing(found[0], place, options)
    listing.attrs["name"] = found[0].name
    listing.attrs["notes"].insert(
        0, f"The folder was read as {found[0].name}, whose layout it has."
    )
    return listing


def _corpus_listing(corpus: Corpus, place: Path, options: Mapping[str, Any]) -> pd.DataFrame:
    homes = corpus.homes(place)
    home = max(homes, key=lambda each: len(list(each.iterdir())))
    listing = _read_corpus(corpus, home, options)
    notes = listing.attrs.setdefault("notes", [])
    if len(homes) > 1:
        notes.append(f"Of {len(homes)} copies, the largest was read: {home.name!r}.")
    return listing


def _read_corpus(corpus: Corpus, home: Path, options: Mapping[str, Any]) -> pd.DataFrame:
    """The reader's listing, with the labels and covariates asked for."""
    shared = [spec.name for spec in fields(StudyOptions)]
    study = StudyOptions(**{name: options[name] for name in shared if name in options})
    own = corpus.options.parse(options, what=f"option of {corpus.name}", spare=shared)
    listing = corpus.read(home, own).assign(corpus=corpus.name)
    if study == StudyOptions():
        return listing
    raw = {name.removeprefix(RAW): listing[name] for name in listing if RAW in name}
    texts = {name: column.astype("str").fillna("").tolist() for name, column in raw.items()}
    aliases = {name: [*others, *corpus.aliases.get(name, ())] for name, others in ALIASES.items()}
    return studied(listing, Table(home, texts, list(listing["recording"])), aliases, study)


def _homes(place: Path) -> list[Path]:
    return CORPORA[place.name].homes(place) if place.name in CORPORA else []


def _recognised(folder: Path) -> list[Corpus]:
    """The corpora that a folder of another name holds."""
    return [corpus for corpus in CORPORA.values() if _fits(corpus, folder)]


def _fits(corpus: Corpus, folder: Path) -> bool:
    """Anyone may have a labels.csv, so the corpus's reader must find its labels there too.

    A folder that can also be read as the user's own must itself be the corpus, with its files.
    """
    try:
        homes, is_own = corpus.homes(folder), layouts.holds_own(own := layouts.unwrapped(folder))
        if not homes or (is_own and homes != [own]):
            return False
        rows = _corpus_listing(corpus, folder, {}).reindex(columns=["path", "label"])
        has_files = not is_own or any(map(os.path.isfile, rows["path"].dropna()))
    except coswara.PackedError:
        return True
    except (CoughbookError, PermissionError):
        return False
    return has_files and rows["label"].notna().any()


def _packed(folder: Path) -> str:
    """A sentence on an archive in the folder, if it has one."""
    files = sorted(folder.iterdir()) if folder.is_dir() else []
    archive = next((path for path in files if path.suffix.lower() in ARCHIVE_SUFFIXES), None)
    return f"It holds the archive {archive.name}: unpack that." if archive else ""


def _holds_dataset(folder: Path) -> bool:
    try:
        return bool(_homes(folder)) or layouts.holds_own(layouts.unwrapped(folder))
    except PermissionError:  # such as lost+found
        return False


def present(root: Path) -> list[str]:
    """The names of the datasets under a data root."""
    folders = subfolders(root) if root.is_dir() else []
    return [each.name for each in folders if each.name != "synthetic" and _holds_dataset(each)]


def fingerprint(root: Path) -> str:
    """Changes with the rows of any dataset under ``root``, or the size or time of their files."""
    parts = []
    for name in present(root):
        try:
            listing = _listing(root / name, {})
        except CoughbookError as error:
            parts += [name, str(error)]
            continue
        parts += [name, listing.to_csv(), repr(listing.attrs)]
        for path in listing["path"].dropna():
            with suppress(OSError, ValueError):
                status = Path(path).stat()
                parts.append(f"{path} {status.st_size} {status.st_mtime_ns}")
    return digest(*(part.encode(errors="backslashreplace") for part in parts))


def _copies(root: Path) -> Iterator[tuple[str, pd.DataFrame, set[str]]]:
    """Each dataset that can be read: its name, its rows, and the corpora that they come from."""
    for name in present(root):
        try:
            listing = _listing(root / name, {})
        except CoughbookError as error:
            notify(str(error))
        else:
            yield name, listing, set(listing.reindex(columns=["corpus"])["corpus"].dropna())


def corpora_in(root: Path) -> set[str]:
    """The corpora that a data root has some of. Nothing is decoded."""
    return {corpus for *_, corpora in _copies(root) for corpus in corpora}


def largest_copies(
    corpora: Sequence[str], *, data_dir: PathLike | None = None, n_jobs: int = -1
) -> list[Recordings]:
    """The largest dataset of each of these corpora that the data root has enough people of."""
    best = dict[str | None, Recordings]()
    for name, listing, own in _copies(data_root(data_dir)):
        if own & set(corpora):
            found = screen(name, listing, n_jobs=n_jobs)
            is_enough = min(found.groups(0), found.groups(1)) >= FEWEST_PEOPLE
            if is_enough and len(found) > len(best.get(found.corpus, ())):
                best[found.corpus] = found
    return [best[name] for name in corpora if name in best]


def choose(
    corpora: Sequence[str] = (),
    *,
    data_dir: PathLike | None = None,
    n_jobs: int = -1,
    cohort: Mapping[str, Any] | None = None,
) -> tuple[Recordings, str]:
    """The dataset that ``auto`` means, and sentences that say why.

    It is the largest copy of one of ``corpora``, else the largest other real dataset, else
    ``synthetic`` with the options ``cohort``. One that is too small or cannot be read is passed
    over.
    """
    root, listings, passed = data_root(data_dir), {}, ""
    for name in present(root):
        try:
            listings[name] = _listing(root / name, {})
        except CoughbookError as error:
            notify(str(error))
            passed += f" Passed over {name}: it cannot be read (see coughbook data check)."

    def at_best(name: str) -> tuple[bool, int]:
        """The rank that a dataset would have if all its files were usable."""
        rows = listings[name].reindex(columns=["path", "label", "corpus"])
        return rows["corpus"].isin(corpora).any(), len(rows.dropna(subset=["path", "label"]))

    best, rank = None, (False, 0)
    for name in sorted(listings, key=at_best, reverse=True):
        if at_best(name) <= rank and best:
            break  # no need to decode a corpus that cannot win
        found = screen(name, listings[name], n_jobs=n_jobs)
        if min(found.groups(0), found.groups(1)) < FEWEST_PEOPLE:
            passed += f" Passed over {name}: under {FEWEST_PEOPLE} people in a class."
        elif not found.is_synthetic and (found.corpus in corpora, len(found)) > rank:
            best, rank = found, (found.corpus in corpora, len(found))
    if best is None:
        best = load_with("synthetic", cohort or {}, n_jobs=n_jobs)
        why = "the data folder has no usable real dataset"
    else:
        why = f"the largest {'copy of the paper’s corpus' if rank[0] else 'real dataset'} at hand"
    notify(sentence := f"Chose {best.name}: {why}.{passed}")
    return best, sentence
