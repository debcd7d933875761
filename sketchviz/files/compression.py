"""Decompression that stops at the limit, whatever size the file declares."""

import bz2
import copy
import gzip
import io
import lzma
import re
import zipfile
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import IO, Any

from sketchviz.files.options import Limits
from sketchviz.files.table import FileError

PIECE = 1 << 20
MOST_PARTS = 25_000
_KEPT_UNCHECKED = 160 << 20
_OPENERS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}


def unpacker(content: bytes) -> Callable[[io.BytesIO], Any] | None:
    return next((opener for magic, opener in _OPENERS.items() if re.match(magic, content)), None)


def join_within_limit(pieces: Callable[[], Iterator[bytes]], limits: Limits) -> bytes:
    """All the pieces. Many are measured first and unpacked again, so a refusal needs no room."""
    whole, size = io.BytesIO(), 0
    for piece in pieces():
        size += len(piece)
        limits.check_bytes(size, " once decompressed")
        if size <= _KEPT_UNCHECKED:
            whole.write(piece)
    if size > _KEPT_UNCHECKED:
        whole.seek(0)
        whole.writelines(pieces())
    return whole.getvalue()


def pieces_of(stream: IO[bytes]) -> Iterator[bytes]:
    while piece := stream.read(PIECE):
        yield piece


def open_archive(content: bytes, limits: Limits) -> zipfile.ZipFile:
    if content.count(b"PK\x01\x02") > MOST_PARTS:
        raise FileError(f"The archive is past the limit of {MOST_PARTS:,} parts.")
    archive = zipfile.ZipFile(io.BytesIO(content))
    if any(part.flag_bits & 1 for part in archive.infolist()):
        raise FileError("This zip archive has a password; unpack it and give the table inside.")
    limits.check_bytes(sum(part.file_size for part in archive.infolist()), " once decompressed")
    return archive


def open_part(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> IO[bytes]:
    """A stream that unpacks no more than is asked of it, which zipfile's do only for deflate."""
    if part.compress_type not in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
        return archive.open(part)
    packed = _unchecked(part, compress_type=zipfile.ZIP_STORED, file_size=part.compress_size)
    content = archive.read(packed)
    if part.compress_type == zipfile.ZIP_BZIP2:
        return bz2.open(io.BytesIO(content))
    # A .lzma file has the same five bytes of settings, and then a size, here left unknown.
    return lzma.open(io.BytesIO(content[4:9] + b"\xff" * 8 + content[9:]), format=lzma.FORMAT_ALONE)


def check_declared_sizes(archive: zipfile.ZipFile) -> None:
    """Refuses a part that is larger than it declares, before a library unpacks it whole."""
    for part in archive.infolist():
        stream = open_part(archive, _unchecked(part, file_size=part.file_size + 1))
        if any(size > part.file_size for size in accumulate(map(len, pieces_of(stream)))):
            raise FileError("The file is damaged: a part is larger than it declares.")


def _unchecked(part: zipfile.ZipInfo, **changes: int) -> zipfile.ZipInfo:
    part = copy.copy(part)
    for name, value in {**changes, "CRC": None}.items():
        setattr(part, name, value)
    return part
