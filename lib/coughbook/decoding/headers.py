"""Where the sound lies in a file whose header would mislead a decoder."""

import os
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from mmap import mmap
from typing import Literal

from coughbook.decoding import problems

Order = Literal["little", "big"]

_ORDERS: dict[bytes, Order] = {
    b"RIFFWAVE": "little",
    b"RF64WAVE": "little",
    b"RIFXWAVE": "big",
    b"FORMAIFF": "big",
    b"FORMAIFC": "big",
}
_ID3 = re.compile(rb"ID3[\2-\4]\0(.)([\0-\x7f]{4})", re.DOTALL)
_CONTAINER = re.compile(
    rb"\0*?(RIF[FX]|RF64|riff|FORM|OggS|NIST_1A|caff|#!AMR|\x1aE\xdf\xa3|....ftyp)", re.DOTALL
)
_CHUNK_NAME = re.compile(rb"(?=[A-Za-z_(][ -~]{3})")
_TRAILER_START = re.compile(rb"(?=[A-Za-z_(][ -~]{3}|ID3)")
_USUAL_CHUNK = re.compile(
    rb"LIST|(?i:id3 |junk)|PAD |FLLR|bext|iXML|axml|_PMX|cue |smpl|inst|acid|cart|fact|PEAK|DISP"
    rb"|fmt |RIFF|COMM|COMT|MARK|INST|APPL|NAME|AUTH|ANNO"
)
_TEXT_OR_PADDING = re.compile(rb"[\0\s -~]*+\Z")
_STRAY_BYTES = 64  # fewer than this behind the stated end are not taken for sound
_TRAILER_WITHIN = 2**24  # bytes from the end; a trailer may hold a picture


@dataclass
class View:
    """A file as a decoder should see it: nameless, ``start`` to ``end``, with ``patches``."""

    data: mmap
    start: int
    end: int
    patches: dict[int, bytes] = field(default_factory=dict)
    _position: int = 0

    def read(self, size: int) -> bytes:
        """As a file's."""
        first = self.start + self._position
        block = bytearray(self.data[first : min(first + size, self.end)])
        for at, patch in self.patches.items():
            for place in range(max(at, first), min(at + len(patch), first + len(block))):
                block[place - first] = patch[place - at]
        self._position += len(block)
        return bytes(block)

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        """As a file's, but FFmpeg is told of a place before the start by -1."""
        position = offset + (0, self._position, self.end - self.start)[whence]
        if position < 0:
            return -1
        self._position = position
        return position

    def tell(self) -> int:
        """As a file's."""
        return self._position


def mended(data: mmap, found: set[str]) -> View:
    """A view of the file that is read rightly. What that took is added to ``found``."""
    view = View(data, _behind_tags(data), len(data))
    if view.start:
        found.add(problems.TAG)
    magic = data[view.start : view.start + 4]
    if order := _ORDERS.get(magic + data[view.start + 8 : view.start + 12]):
        _mend_chunks(view, magic, order, found)
    return view


def _behind_tags(data: mmap) -> int:
    """Where the container begins. FFmpeg itself skips the tags of MP3, AAC and FLAC."""
    at = 0
    while tag := _ID3.match(data, at):
        at = _tag_end(tag)
    container = _CONTAINER.match(data, at) if at else None
    return container.start(1) if container else 0


def _tag_end(tag: re.Match[bytes]) -> int:
    size = sum(byte << 7 * place for place, byte in enumerate(reversed(tag[2])))
    return tag.end() + size + (10 if tag[1][0] & 0x10 else 0)


def _chunks(data: mmap, at: int, order: Order) -> Iterator[tuple[bytes, int, int]]:
    """The name, start and stated size of each chunk's body, for as long as one follows another."""
    while at + 8 <= len(data) and _CHUNK_NAME.match(data, at):
        size = int.from_bytes(data[at + 4 : at + 8], order)
        yield data[at : at + 4], at + 8, size
        at += 8 + size
        at += size % 2 and not _CHUNK_NAME.match(data, at)  # not every writer pads


def _mend_chunks(view: View, magic: bytes, order: Order, found: set[str]) -> None:
    """Give the sound of a WAV or AIFF its true size."""
    data, before = view.data, {}
    for name, start, _ in _chunks(data, view.start + 12, order):
        if name in (b"data", b"SSND"):
            break
        before[name] = start
    else:
        return
    field_at, width = (before[b"ds64"] + 8, 8) if b"ds64" in before else (start - 4, 4)
    size = int.from_bytes(data[field_at : field_at + width], order)
    whole = view.start + 8 + int.from_bytes(data[view.start + 4 : view.start + 8], order)
    end = _sound_end(data, start, size, whole, order)
    if end != start + size:
        found.add(problems.LENGTH)
        if b"fmt " in before:  # whole frames only, which also drops a byte of padding
            frame = int.from_bytes(data[before[b"fmt "] + 12 : before[b"fmt "] + 14], order)
            if frame == 1 and end > start and (end - start) % 2 == 0:
                end -= data[end - 1] == 0
            end -= (end - start) % frame if 1 < frame <= 256 else 0
        view.end = end
        view.patches[field_at] = min(end - start, 256**width - 1).to_bytes(width, order)
        if magic == b"FORM":
            view.patches[view.start + 4] = min(end - view.start - 8, 2**32 - 1).to_bytes(4, order)
    elif b"RIFF" in (data[end : end + 4], data[whole : whole + 4]):
        found.add(problems.APPENDED)
    if end == start:
        raise problems.RefusedError("empty")
    if b"fmt " in before:  # libsndfile would stumble over what follows
        view.end = end


def _sound_end(data: mmap, start: int, size: int, whole: int, order: Order) -> int:
    """Where the samples end. The header gives their ``size``, and ``whole`` as the file's end."""
    stated, end = start + size, _before_tags(data)
    if stated <= len(data):
        if end - stated < _STRAY_BYTES or (size and _TEXT_OR_PADDING.match(data, stated, end)):
            return stated
        for at in {stated, stated + size % 2}:
            if (
                _USUAL_CHUNK.match(data, at)
                or _ID3.match(data, at)
                or _is_trailer(data, at, end, order)
                or (whole <= end and _is_trailer(data, at, whole, order))
            ):
                return stated
    names = _TRAILER_START.finditer(data, max(start, end - _TRAILER_WITHIN), end)
    return next(
        (each.start() for each in names if _is_trailer(data, each.start(), end, order)), end
    )


def _before_tags(data: mmap) -> int:
    """The end of the file, less the ID3v1 and APE tags that a tagger appended."""
    end = len(data)
    if end >= 128 and data[end - 128 : end - 125] == b"TAG":
        end -= 128
    if end >= 32 and data[end - 32 : end - 24] == b"APETAGEX":
        size, _, flags = struct.unpack_from("<3I", data, end - 20)
        end -= size + (32 if flags >> 31 else 0)
    return max(end, 0)


def _is_trailer(data: mmap, at: int, end: int, order: Order) -> bool:
    """Whether chunks or a tag lead from ``at`` exactly to ``end``, as samples all but never do."""
    if tag := _ID3.match(data, at):
        return _tag_end(tag) == end
    for name, start, size in _chunks(data, at, order):
        if not (size or _USUAL_CHUNK.match(name)):
            break
        if end in (start + size, start + size + size % 2):
            return True
    return False
