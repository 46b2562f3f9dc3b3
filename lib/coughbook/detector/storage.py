"""The model file: a zip of ``model.json`` and raw arrays. Nothing in it is ever run."""

import io
import json
import lzma
import os
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from coughbook.errors import CoughbookError
from coughbook.files import PathLike, check_writable, readable_size, write_whole, writing_to

FORMAT = 1
TYPE = "coughbook-detector"
MALFORMED = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError)
"""What content of the wrong form can raise."""

_INDEX = "model.json"
_DTYPES = {"float32": "<f4", "float64": "<f8", "int64": "<i8"}
_LARGEST = 10**9  # bytes, unpacked
_BROKEN_ZIP = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError)


def damaged(path: PathLike, cause: object) -> CoughbookError:
    """The error for a model that cannot be used."""
    detail = f"{cause} is missing" if isinstance(cause, KeyError) else str(cause).rstrip(".")
    shown = detail if detail.isprintable() else ascii(detail)
    return CoughbookError(f"The model {path} is damaged: {shown:.200}. Copy or train it again.")


def too_new(path: PathLike, cause: object) -> CoughbookError:
    """The error for a model that needs more than this release has."""
    return CoughbookError(f"The model {path} needs a newer coughbook: {cause}. Upgrade coughbook.")


def write(path: PathLike, content: Mapping[str, Any]) -> None:
    """Store JSON values and arrays, whole or not at all."""
    arrays: dict[str, bytes] = {}

    def refer(array: Any) -> dict[str, Any]:
        dtype = "int64" if array.dtype.kind in "biu" else array.dtype.name
        arrays[name := f"arrays/{len(arrays)}"] = array.astype(_DTYPES[dtype]).tobytes()
        return {"array": name, "dtype": dtype, "shape": array.shape}

    whole = {"type": TYPE, "format": FORMAT, **content}
    index = json.dumps(whole, default=refer, allow_nan=False, indent=1)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in {_INDEX: index.encode(), **arrays}.items():
            entry = zipfile.ZipInfo(name)  # undated, so equal models are equal files
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    place = check_target(path)
    write_whole(place.parent, {place.name: buffer.getvalue()})


def check_target(path: PathLike) -> Path:
    """Where a model for ``path`` goes. Stops if it cannot, or would replace anything else."""
    place = Path(os.path.realpath(Path(path).expanduser()))
    with writing_to(Path(path)):
        if place.is_dir():
            raise CoughbookError(f"{path} is a folder. Give the name of the model's file.")
        if place.exists():
            try:
                _members(place)
            except CoughbookError as error:
                raise CoughbookError(
                    f"{path} exists and is not a readable coughbook model, so it is left as it "
                    "is. Choose another name, or delete it."
                ) from error
            if not os.access(place, os.W_OK):
                raise CoughbookError(f"Cannot write to {path}: it is read-only.")
    check_writable(place.parent)
    return place


def read(path: PathLike) -> dict[str, Any]:
    """What `write` stored."""
    version, members = _members(path)
    if type(version) is not int or version < 1:
        raise damaged(path, "it has no valid format number")
    if version > FORMAT:
        raise too_new(path, f"its format is {version}, and this release reads up to {FORMAT}")

    def resolve(value: dict[str, Any]) -> Any:
        if value.keys() != {"array", "dtype", "shape"}:
            return value
        array = np.frombuffer(members[value["array"]], _DTYPES[value["dtype"]])
        if not np.isfinite(array).all():
            raise ValueError(f"{value['array']} is not finite")
        return array.reshape(value["shape"])

    try:
        return json.loads(members[_INDEX], object_hook=resolve)
    except MALFORMED as error:
        raise damaged(path, error) from error


def _members(path: PathLike) -> tuple[Any, dict[str, bytes]]:
    """The format number and the files of a model of any format, with their checksums checked."""
    place = Path(path).expanduser()
    if not place.is_file():
        raise CoughbookError(f"There is no model at {path}. Make one with coughbook train.")
    try:
        with zipfile.ZipFile(place) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _LARGEST:
                raise ValueError(f"it would unpack to more than {readable_size(_LARGEST)}")
            index = json.loads(archive.read(_INDEX))
            if index["type"] != TYPE:
                raise ValueError("it is of another type")
            return index.get("format"), {name: archive.read(name) for name in archive.namelist()}
    except (*_BROKEN_ZIP, *MALFORMED) as error:
        raise CoughbookError(
            f"{path} is not a coughbook model, or is damaged or cut short: {str(error)!r:.200}."
        ) from error
