"""The samples of a sound file, block by block, through libsndfile or FFmpeg."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, groupby
from mmap import ACCESS_READ, mmap
from pathlib import Path
from typing import Any

import av
import numpy as np
import soundfile
import soxr
from numpy.typing import NDArray

from coughbook.decoding import damage, headers, problems
from coughbook.files import PathLike

# libsndfile gets these. It would skip damage in FLAC, Ogg and MP3 without a word.
_PLAIN = (b"RIFF", b"RIFX", b"RF64", b"riff", b"FORM", b"NIST", b".snd", b"dns.", b"caff")
# Sound containers only: FFmpeg would also follow a playlist to other files and hosts.
_CONTAINERS = "wav,w64,flac,mp3,ogg,matroska,webm,mov,aac,aiff,caf,amr,asf,nistsphere,au"
_BLOCK = 2**16  # samples of each channel
# Tags need not be UTF-8. PyAV 19 accepts any, and no longer takes this argument.
_ANY_TAGS: dict[str, Any] = (
    {"metadata_errors": "ignore"} if int(av.__version__.partition(".")[0]) < 19 else {}
)


def blocks(path: PathLike, found: set[str]) -> Iterator[tuple[NDArray[np.float32], int]]:
    """Blocks of shape (channels, n) with their rate, all in the layout and rate of the first.

    Repairs are added to ``found``. Damage may be raised after the last block.
    """
    with _opened(path, found) as source:
        if isinstance(source, soundfile.SoundFile):
            while len(block := source.read(_BLOCK, "float32", always_2d=True)):
                yield block.T, source.samplerate
            return
        first = None
        for (_, channels, own_rate), alike in groupby(_frames(source, found), _kind):
            count, rate = first = first or (channels, own_rate)
            for block in _samples(alike, channels):
                if (channels, own_rate) != first:  # two recordings, end to end
                    found.add(problems.JOINED)
                    block = np.tile(soxr.resample(block.mean(axis=0), own_rate, rate), (count, 1))
                yield block, rate


def codec(path: PathLike) -> str:
    """The codec of a usable recording, told from its content."""
    with _opened(path, set()) as source:
        if not isinstance(source, soundfile.SoundFile):
            return str(source.codec_context.codec.canonical_name)
        name = {"FLOAT": "PCM_32", "DOUBLE": "PCM_64"}.get(source.subtype, source.subtype)
        return re.sub(r"pcm_[su]?(\d+)", r"\1-bit PCM", name.lower())


@contextmanager
def _opened(path: PathLike, found: set[str]) -> Iterator[Any]:
    """libsndfile's file, or else FFmpeg's default track."""
    with Path(path).open("rb") as file, mmap(file.fileno(), 0, access=ACCESS_READ) as data:
        if data[:64].startswith(b"version https://git-lfs.github.com/spec/"):
            raise problems.RefusedError(finding=problems.LFS_POINTER)
        view: Any = headers.mended(data, found)
        magic = data[view.start : view.start + 4]
        try:
            plain = soundfile.SoundFile(view) if magic in _PLAIN else None
        except soundfile.LibsndfileError:  # perhaps a codec that only FFmpeg has
            if magic == b"RIFX":  # FFmpeg reads its samples as little-endian, which gives noise
                raise
            plain = None
        if plain is not None:
            with plain:
                yield plain
            return
        view.seek(0)
        options = {"format_whitelist": _CONTAINERS}
        with av.open(view, "r", container_options=options, **_ANY_TAGS) as source:
            tracks, default = source.streams.audio, av.stream.Disposition.default
            track = max(tracks, key=lambda each: default in each.disposition, default=None)
            if track is None or track.codec_context is None:
                raise problems.RefusedError
            yield track
        damage.check(data, view.start, found)


def _frames(stream: Any, found: set[str]) -> Iterator[av.AudioFrame]:
    """Decoded frames. A bad last packet is a file cut short; one earlier on is damage."""
    source, failed, position = stream.container, False, None
    is_flac = source.format.name == "flac"
    if is_flac:  # a frame that fails its checksum is then dropped, which leaves a gap
        stream.codec_context.options = {"err_detect": "crccheck+explode"}
    elif (source.format.name, stream.codec_context.name) == ("caf", "alac"):
        stream.codec_context.options = {"flags2": "+skip_manual"}  # or its end is trimmed twice
    for packet in source.demux(stream):
        if is_flac and position is None and bytes(packet)[4:5] == b"\0":
            position = 0  # it begins with frame 0, and is not an excerpt of a longer stream
        gap = is_flac and None not in (position, packet.pts) and packet.pts > position
        if packet.size and (failed or gap):
            raise problems.RefusedError(finding=problems.DAMAGED)
        try:
            frames = packet.decode()
        except av.InvalidDataError:
            frames, failed = [], b"ID3" not in bytes(packet)  # a tag between joined MP3s
        except av.FFmpegError as error:
            raise problems.RefusedError(finding=problems.DAMAGED if position else "") from error
        if packet.pts is not None:
            position = packet.pts + sum(frame.samples for frame in frames)
        yield from frames
    if failed:
        found.add(problems.CUT_SHORT)


def _kind(frame: Any) -> tuple[str, int, int]:
    return frame.format.name, frame.layout.nb_channels, frame.sample_rate


def _samples(frames: Iterator[av.AudioFrame], channels: int) -> Iterator[NDArray[np.float32]]:
    """Frames of one `_kind` as blocks of shape (channels, n), scaled to ±1."""
    waiting, to_floats = av.AudioFifo(), av.AudioResampler("flt")
    try:
        for frame in chain(frames, [None]):
            if frame:
                frame.pts = None  # gaps between timestamps are not sound
                waiting.write(frame)
            if waiting.samples >= (_BLOCK if frame else 1):
                for block in to_floats.resample(waiting.read()):
                    yield np.asarray(block.to_ndarray(), np.float32).reshape(-1, channels).T
    finally:  # its filter graph holds threads, and refers to itself
        del to_floats
        gc.collect(1)
