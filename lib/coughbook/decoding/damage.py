"""Damage that FFmpeg skips without a word, found in the structure of Ogg and WebM files.

Gaps between timestamps would not do: a browser leaves those in files that are whole.
"""

import re
import struct
import zlib
from collections.abc import Iterator
from mmap import mmap

from coughbook.decoding import problems

_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
_PADDING = re.compile(rb"\0*\Z")
_STRAY_BYTES = 128  # such as an ID3v1 tag
_SEGMENT, _CLUSTER = 0x18538067, 0x1F43B675
_BLOCKS = (0xA3, 0xA0)
_ELEMENTS = {
    *(0x1A45DFA3, 0xEC, 0xBF),  # a file's header, a void and a checksum
    *(0x114D9B74, 0x1549A966, 0x1654AE6B, 0x1C53BB6B, 0x1941A469, 0x1043A770, 0x1254C367),
    *(*_BLOCKS, 0xE7, 0xA7, 0xAB, 0xAF, 0x5854),  # inside a cluster
}


def check(data: mmap, start: int, found: set[str]) -> None:
    """Refuse a file that has lost a stretch inside. One that is cut short adds to ``found``."""
    walk = {b"OggS": _ogg, b"\x1aE\xdf\xa3": _matroska}.get(data[start : start + 4])
    finding = walk(data, start) if walk else ""
    if finding == problems.DAMAGED:
        raise problems.RefusedError(finding=finding)
    if finding:
        found.add(finding)


def _ogg(data: mmap, start: int) -> str:
    """Pages are numbered within each stream, and the last one says that it is."""
    following: dict[int, int] = {}
    end, closed = start, False
    for at, after in _pages(data, start):
        flags, time, stream, number = struct.unpack_from("<BqII", data, at + 5)
        is_first = flags & 2
        if not is_first and number > following.get(stream, number):
            return problems.DAMAGED
        if at > end and not is_first and stream not in following:
            return problems.DAMAGED
        if time > 0:  # a capture of a live stream jumps from its headers to its first sound
            following[stream] = number + 1
        end, closed = after, bool(flags & 4)
    if closed or _PADDING.match(data, end):
        return ""
    if data[end : end + 4] == b"OggS" and data.find(b"OggS", end + 4) < 0:
        stated = _page_end(data, end)
        if stated > len(data) or _PADDING.match(data, min(stated, len(data) - 8)):
            return problems.CUT_SHORT
    return problems.DAMAGED if len(data) - end > _STRAY_BYTES else problems.CUT_SHORT


def _pages(data: mmap, at: int) -> Iterator[tuple[int, int]]:
    """The start and end of each page whose checksum holds."""
    while (at := data.find(b"OggS", at)) >= 0:
        end = _page_end(data, at)
        page = data[at:end]
        # Ogg's CRC is zlib's with the bits in the other order, and neither end inverted.
        bits = (page[:22] + bytes(4) + page[26:]).translate(_MIRRORED)
        crc = zlib.crc32(bits, 0xFFFFFFFF) ^ 0xFFFFFFFF
        if end <= len(data) and crc.to_bytes(4, "big").translate(_MIRRORED) == page[22:26]:
            yield at, end
            at = end
        else:
            at += 4


def _page_end(data: mmap, at: int) -> int:
    table = at + 27 + sum(data[at + 26 : at + 27])
    return table + sum(data[at + 27 : table])


def _matroska(data: mmap, at: int) -> str:
    """Each element must begin where the last one ends. Live recordings leave sizes open."""
    segment_end, cluster_end, begun = len(data), None, False
    while at < min(segment_end, len(data)):
        name, size_at = _number(data, at)
        size, body = _number(data, size_at)
        marker = 1 << 7 * (body - size_at)
        end = None if size == 2 * marker - 1 else body + size - marker
        if name == _SEGMENT:
            segment_end = end if end and end > body else len(data)
        elif name == _CLUSTER:
            cluster_end, begun = end, True
        elif name not in _ELEMENTS or end is None or body - size_at > 8:
            if begun:
                is_end = len(data) - at <= _STRAY_BYTES or _PADDING.match(data, min(body, at + 4))
                return problems.CUT_SHORT if is_end else problems.DAMAGED
            if end is None or body - size_at > 8:
                return ""  # no sound is lost yet, and FFmpeg judges the header
            body = end
        elif name in _BLOCKS and cluster_end and at < cluster_end < end:
            return problems.DAMAGED
        elif end > len(data):
            return problems.CUT_SHORT if name in _BLOCKS else ""
        else:
            body = end
        at = body
    return ""


def _number(data: mmap, at: int) -> tuple[int, int]:
    """An EBML number, with the bit that marks its length, and where it ends."""
    end = at + 9 - sum(data[at : at + 1]).bit_length()
    return int.from_bytes(data[at:end]), end
