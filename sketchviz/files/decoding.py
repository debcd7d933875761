"""From a file's bytes to its content: decompression and text encodings."""

import bz2
import codecs
import gzip
import io
import lzma
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import charset_normalizer

from sketchviz.files.table import FileError, Limits, quoted

_COMPRESSED: dict[bytes, Callable[[io.BytesIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    **{b"BZh%d" % level: bz2.open for level in range(1, 10)},
    b"\xfd7zXZ": lzma.open,
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp932",
    "cp949",
    "cp950",
    "gb18030",
]


def decompressed(content: bytes, limits: Limits) -> bytes:
    limits.check_bytes(len(content))
    for magic, opener in _COMPRESSED.items():
        if content.startswith(magic):
            with opener(io.BytesIO(content)) as stream:
                content = stream.read((limits.megabytes << 20) + 1)
            limits.check_bytes(len(content), " once decompressed")
            break
    return content


def decoded(content: bytes, encoding: str | None, known_word: str | None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be guessed."""
    notes = []
    if encoding is None:
        encoding = _marked_encoding(content)
    if encoding is None:
        encoding = _code_page(content, known_word or "")
        notes.append(f"The text is not UTF-8 and was read as {encoding}; --encoding changes that.")
    try:
        text = content.decode(encoding)
    except LookupError:
        raise FileError(f"--encoding {quoted(encoding)} is not known; try cp1252.") from None
    except UnicodeError:
        raise FileError(f"The file is not valid {encoding} text; set --encoding.") from None
    # A mark can be doubled, and DOS tools end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise FileError("This is not a text, xlsx, npy or npz file; if it is text, set --encoding.")
    return text, notes


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4096]
    if start.count(0) > len(start) / 4:  # digits in UTF-16 have a zero in every other byte
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeError:
        return None
    return "utf-8"


def _code_page(content: bytes, known_word: str) -> str:
    """Only names depend on this guess, since digits are the same in every code page."""
    for page in ["cp1252", *_CODE_PAGES] * (not known_word.isascii()):
        with suppress(UnicodeError):
            if known_word.casefold() in content.decode(page)[:200_000].casefold():
                return page
    words = b" ".join(re.findall(rb"[^\s\d,;]*[\x80-\xff][^\s\d,;]*", content[:200_000])[:2000])
    # Western text has an accent here and there, too little for a detector to go by.
    if re.search(rb"[\x80-\xff]{3}", words):
        best = charset_normalizer.from_bytes(words, cp_isolation=_CODE_PAGES).best()
        if best:
            return best.encoding
    return "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", content) else "cp1252"
