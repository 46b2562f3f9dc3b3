"""From a list of files to `Recordings`: every row is either usable or excluded with a reason."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from coughbook import audio
from coughbook.cache import cached, digest, file_digest
from coughbook.datasets import duplicates
from coughbook.datasets.corpus import FACTS
from coughbook.datasets.duplicates import spellings
from coughbook.datasets.duplicates.pairs import fingerprinter
from coughbook.datasets.manifests.reader import RAW
from coughbook.datasets.manifests.study import covariates_in
from coughbook.datasets.recordings import SYMPTOM, Recordings, about_labels
from coughbook.datasets.segments import spans_of
from coughbook.decoding.problems import sentences
from coughbook.errors import CoughbookError
from coughbook.files import cache_root
from coughbook.loaded_code import code_digest
from coughbook.parallel import parallel_map

_TYPES = {
    "recording": "str",
    "path": "str",
    "label": "float64",
    "subject": "str",
    "sound": "str",
    "site": "str",
    "date": "datetime64[s]",
    "age": "float64",
    "sex": "str",
    "corpus": "str",
}
_MEASURED = {"sample_rate": "int64", "duration": "float64", "audio": "str"}


def screen(
    name: str, listing: pd.DataFrame, *, near_copies: bool = True, n_jobs: int = -1
) -> Recordings:
    """Decode each listed file once and sort the rows into usable and excluded.

    ``listing`` has the columns ``recording`` (an id), ``path`` (missing if there is no file)
    and ``label`` (1, 0 or NaN); optionally the descriptive columns of `Recordings`; and
    optionally ``filtered``, true for rows that an option of the dataset leaves out. With ``start``
    and ``end``, a row is that part of its file, and the parts of a file form one group, as do
    rows with the same ``sitting``. Columns that begin with `RAW` become ``listed``. Its
    ``attrs["notes"]`` are passed on, with more on spellings and on repaired or damaged files.
    With ``near_copies``, those are sought among the usable rows and put into one group.
    """
    listing = listing.reset_index(drop=True)
    notes = tuple(listing.attrs.pop("notes", ()))
    types = _TYPES | {column: "float64" for column in listing if column.startswith(SYMPTOM)}
    covariates, names = listing.attrs.pop("covariates", ()), listing.attrs.pop("label_names", {})
    notes = (about_labels(names), *notes) if names else notes
    further = [name for name in covariates if name not in (*types, *_MEASURED)]
    table = listing.reindex(columns=[*types, *further]).astype(types)
    notes += tuple(spellings.notes(table))
    table[["site", "subject"]] = table[["site", "subject"]].apply(spellings.unified)
    reason = pd.Series("", index=table.index, dtype="str")

    def exclude(rows: Any, why: Any) -> None:
        reason.mask((reason == "") & rows, why, inplace=True)

    file = table["path"].fillna(table["recording"])
    spans = listing.reindex(columns=["start", "end"]).astype(float)
    sound = spans.assign(file=file).groupby(["file", "start", "end"], dropna=False).ngroup()
    if "split" in listing:  # a sound that is listed on both sides must not be learnt
        is_test = (listing["split"] == "test").groupby(sound).transform("any")
        table["split"] = is_test.map({True: "test", False: "train"})
    exclude(table.assign(once=sound).duplicated(["once", "label"]), "repeated_row")
    exclude(table["label"].isna(), "unlabelled")
    exclude(listing.reindex(columns=["filtered"])["filtered"].eq(True), "filtered")
    exclude(table["path"].isna(), "missing")
    if (is_part := (reason == "") & spans.notna().any(axis="columns")).any():
        table["file"] = table["path"]
        table.loc[is_part, "path"] = spans_of(table.join(spans)[is_part], n_jobs)
        exclude(table["path"].isna(), "outside_file")

    paths = table.loc[reason == "", "path"]
    also = fingerprinter() if near_copies else None
    probe = partial(_probe, cache_root() / "screening", code_digest(_probe), also)
    probes = parallel_map(
        probe, list(paths), n_jobs=n_jobs, label="Checking audio", batch=64, local=True
    )
    findings = (probe.get("findings", "").splitlines() for probe in probes)
    notes += tuple(sentences(zip(table["recording"][paths.index], findings, strict=True)))
    table = table.join(pd.DataFrame(probes, index=paths.index, columns=["reason", *_MEASURED]))
    exclude(table["reason"].notna(), table.pop("reason").astype("str"))
    exclude(table.groupby("audio")["label"].transform("nunique") > 1, "conflicting_label")

    twin = table.groupby("audio")["subject"].transform("first")  # a nameless copy is that person's
    person = spellings.unified(listing.get("own_id", table["subject"]).astype("str"))
    table["subject"] = table["subject"].fillna(twin).fillna(table["recording"])
    table["group"] = duplicates.linked_groups(
        person.fillna(table["subject"]),
        table["subject"],
        table["audio"].astype("str").fillna(file),
        file,
        listing.reindex(columns=["sitting"])["sitting"].astype("str").fillna(file),
    )
    usable = table[reason == ""].astype({"label": "int64", **_MEASURED}).set_index("recording")
    pairs = duplicates.find(usable if near_copies else usable[:0], n_jobs=n_jobs)
    usable["group"] = pd.factorize(duplicates.joined_groups(usable, pairs))[0]
    notes += tuple(duplicates.sentences(pairs))
    excluded = pd.DataFrame({"recording": table["recording"], "reason": reason})[reason != ""]
    found = Recordings(name, usable, excluded.reset_index(drop=True), notes, near_copies=pairs)
    listed = listing.loc[reason == ""].filter(regex=f"^{RAW}").set_axis(usable.index)
    listed = listed.rename(columns=lambda column: column.removeprefix(RAW))
    found = replace(found, covariates=covariates, label_names=names, listed=listed)
    found = replace(found, ids_lost=_only_numbered(table))
    return replace(found, notes=(*notes, found.about_split())) if found.is_test.any() else found


def _only_numbered(table: pd.DataFrame) -> bool:
    """No public corpus has the subjects p1, p2 and so on, one to a row. A user's study may."""
    numbers = table["subject"].str.extract(r"^\D*(\d+)$")[0].astype(float)
    is_public = table["corpus"].isin(FACTS.keys() - {"synthetic"}).all()
    return bool(is_public and len(table) > 1 and (numbers.diff()[1:] == 1).all())


def union(
    datasets: Sequence[tuple[str, pd.DataFrame]], *, near_copies: bool = True, n_jobs: int = -1
) -> Recordings:
    """`screen` for several (name, listing) as one dataset, whose ids begin ``name/``.

    Each dataset is a site, or has its sites to itself. Equal subject ids in two of them may be one
    person, and so share a group, as identical audio and near copies do.
    """
    names, parts, notes = tuple(name for name, _ in datasets), [], []
    if len(set(names)) < len(names):
        raise CoughbookError(f"Datasets in a list need different names; got {', '.join(names)}.")
    for name, listing in datasets:
        notes += [f"{name}: {note}" for note in listing.attrs.get("notes", ())]
        text = listing.reindex(columns=["recording", "subject", "site", "corpus"]).astype("str")
        own = {
            "recording": f"{name}/" + text["recording"],
            "subject": text["corpus"].fillna(name) + "/" + text["subject"],
            "own_id": text["subject"],
            "site": (f"{name}/" + text["site"]).fillna(name),
        }
        parts.append(listing.assign(**own))
    joined = pd.concat(parts, ignore_index=True)
    joined.attrs["covariates"] = covariates_in(parts)
    joined.attrs["notes"] = [
        *notes,
        "This is a union. Each dataset counts as a site. Equal subject ids in two of them, and "
        "copies of a recording, stay on one side of every split.",
    ]
    whole = screen(",".join(names), joined, near_copies=near_copies, n_jobs=n_jobs)
    return replace(whole, members=names)


def _probe(folder: Path, code: str, fingerprint: Any, path: str) -> dict[str, Any]:
    def measure() -> dict[str, Any]:
        try:
            signal, rate, repairs = audio.decode_with_repairs(path)
        except audio.UnusableAudioError as error:
            return {"reason": error.reason, "findings": error.finding}
        content = digest(str(rate), signal.tobytes())
        if fingerprint:
            fingerprint((content, path), (signal, rate))
        return {
            "sample_rate": rate,
            "duration": signal.size / rate,
            "audio": content,
            "findings": "\n".join(repairs),
        }

    try:
        if not Path(path).is_file():
            return {"reason": "missing"}
        key = code and digest(code, file_digest(Path(path)))
    except OSError:
        return {"reason": "undecodable"}
    return {name: value.item() for name, value in cached(folder, key, measure).items()}
