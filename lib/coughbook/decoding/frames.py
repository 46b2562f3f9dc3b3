"""The samples of a sound file, block by block, through FFmpeg."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby, islice
from mmap import ACCESS_READ, mmap
from pathlib import Path
from typing import Any

import av
import numpy as np
import soxr
from numpy.typing import NDArray

from coughbook.decoding import damage, findings, headers
from coughbook.files import PathLike

# Sound containers only: FFmpeg would also follow a playlist to other files and hosts.
_CONTAINERS = "wav,w64,flac,mp3,ogg,matroska,webm,mov,aac,aiff,caf,amr,asf,nistsphere"
# FFmpeg looks for a compressed stream in any 16-bit WAV, which takes longer than decoding it.
_PROBING = {"max_probe_packets": "4"}
_AT_ONCE = 64  # frames in a block
# Tags need not be UTF-8. PyAV 19 accepts any, and no longer takes this argument.
_ANY_TAGS: dict[str, Any] = (
    {"metadata_errors": "ignore"} if int(av.__version__.partition(".")[0]) < 19 else {}
)


def blocks(path: PathLike, found: set[str]) -> Iterator[tuple[NDArray[np.float32], int]]:
    """Blocks of shape (channels, n) with their rate, all in the layout and rate of the first.

    Repairs are added to ``found``. Damage may be raised after the last block.
    """
    with opened(path, found) as (source, view):
        first = None
        for (_, channels, own_rate), alike in groupby(_frames(source, found), _kind):
            count, rate = first = first or (channels, own_rate)
            if (channels, own_rate) == first:
                while some := list(islice(alike, _AT_ONCE)):
                    yield _samples(some), rate
                continue
            found.add(findings.JOINED)  # two recordings, end to end
            for frame in alike:
                mixed = soxr.resample(_samples([frame]).mean(axis=0), own_rate, rate)
                yield np.tile(mixed, (count, 1)), rate
        damage.check(view.data, view.start, found)


@contextmanager
def opened(path: PathLike, found: set[str]) -> Iterator[tuple[Any, headers.View]]:
    """A file with sound in it, as FFmpeg's container and as the view that FFmpeg reads."""
    with Path(path).open("rb") as file, mmap(file.fileno(), 0, access=ACCESS_READ) as data:
        view: Any = headers.mended(data, found)
        options = {"format_whitelist": view.format or _CONTAINERS, **_PROBING, **view.options}
        with av.open(view, "r", view.format, container_options=options, **_ANY_TAGS) as source:
            if not source.streams.audio or source.streams.audio[0].codec_context is None:
                raise findings.RefusedError
            yield source, view


def _frames(source: Any, found: set[str]) -> Iterator[av.AudioFrame]:
    """Decoded frames. A bad last packet is a file cut short; one earlier on is damage."""
    stream, failed, position = source.streams.audio[0], False, None
    is_flac = source.format.name == "flac"
    if is_flac:  # a frame that fails its checksum is then dropped, which leaves a gap
        stream.codec_context.options = {"err_detect": "crccheck+explode"}
    for packet in source.demux(stream):
        if is_flac and position is None and bytes(packet)[4:5] == b"\0":
            position = 0  # it begins with frame 0, and is not an excerpt of a longer stream
        gap = is_flac and None not in (position, packet.pts) and packet.pts > position
        if packet.size and (failed or gap):
            raise findings.RefusedError(finding=findings.DAMAGED)
        try:
            frames = packet.decode()
        except av.InvalidDataError:
            frames, failed = [], b"ID3" not in bytes(packet)  # a tag between joined MP3s
        except av.FFmpegError as error:
            raise findings.RefusedError(finding=findings.DAMAGED if position else "") from error
        if packet.pts is not None:
            position = packet.pts + sum(frame.samples for frame in frames)
        yield from frames
    if failed:
        found.add(findings.CUT_SHORT)


def _kind(frame: Any) -> tuple[str, int, int]:
    return frame.format.name, frame.layout.nb_channels, frame.sample_rate


def _samples(some: list[Any]) -> NDArray[np.float32]:
    """Frames of one `_kind` as (channels, n), scaled to ±1."""
    frame = some[0]
    kind = frame.format.packed.name
    dtype = np.dtype(
        {"u8": "u1", "s16": "i2", "s32": "i4", "s64": "i8", "flt": "f4"}.get(kind, "f8")
    )
    count = frame.layout.nb_channels

    def plane(number: int, channels: int) -> Any:
        parts = (
            np.frombuffer(each.planes[number], dtype, each.samples * channels) for each in some
        )
        return np.concatenate(list(parts))

    if frame.format.is_planar:
        raw = np.stack([plane(number, 1) for number in range(count)])
    else:
        raw = plane(0, count).reshape(-1, count).T
    with np.errstate(over="ignore", invalid="ignore"):  # decode() refuses what is not finite
        block = raw.astype(np.float32)
    if dtype.kind == "f":
        return block
    return (block - (128 if dtype.kind == "u" else 0)) / np.float32(2 ** (8 * dtype.itemsize - 1))
