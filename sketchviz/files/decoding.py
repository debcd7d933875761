"""From text in any encoding to UTF-8."""

import codecs
import io
import re
from contextlib import suppress

from sketchviz.files.compression import pieces_of
from sketchviz.files.table import FileError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [*(f"cp{k}" for k in (1250, 1251, 1253, 1255, 1256, 932, 949, 950)), "gb18030"]


def as_utf8(
    content: bytes, encoding: str | None, known_word: str | None
) -> tuple[bytes, list[str]]:
    """The text, and a note if its encoding had to be guessed. UTF-8 is not copied."""
    notes = []
    if encoding is None and not (encoding := _marked_encoding(content)):
        encoding = _code_page(content, known_word or "")
        notes.append(f"The text is not UTF-8 and was read as {encoding}; --encoding changes that.")
    try:
        if encoding != "utf-8" or not _is_utf8(content):
            content = content.decode(encoding).encode()
    except LookupError:
        raise FileError(f"--encoding {quoted(encoding)} is not known; try cp1252.") from None
    except UnicodeError:
        raise FileError(f"The file is not valid {encoding} text; set --encoding.") from None
    if b"\0" in content:
        raise FileError(
            "This is not a text file, nor another format that is read; save it as CSV, or if it "
            "is text, set --encoding."
        )
    # A mark can be doubled, and DOS tools end a file with Ctrl-Z.
    return content.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a"), notes


def with_newlines(text: bytes) -> bytes:
    """Every line, the last included, ends in a line feed alone."""
    if b"\r" in text:
        text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return text if text.endswith(b"\n") else text + b"\n"


def _is_utf8(content: bytes) -> bool:
    with suppress(UnicodeError):  # in pieces, since decoded text takes up to four times the room
        return content.isascii() or all(codecs.iterdecode(pieces_of(io.BytesIO(content)), "utf-8"))
    return False


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4096]
    if start.count(0) > len(start) / 4:  # digits in UTF-16 have a zero in every other byte
        odd, even = start[1::2].count(0), start[::2].count(0)
        if min(odd, even) < max(odd, even) / 4:
            return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8" if _is_utf8(content) else "latin-1" if b"\0" in content else None


def _code_page(content: bytes, known_word: str) -> str:
    """Only names depend on this guess, since digits are the same in every code page."""
    start = content[:200_000]
    for page in [] if known_word.isascii() else ["cp1252", *_CODE_PAGES]:
        with suppress(UnicodeError):
            text = codecs.getincrementaldecoder(page)().decode(start)
            if known_word.casefold() in text.casefold():
                return page
    words = b" ".join([w for w in re.split(rb"[\s\d,;]+", start) if not w.isascii()][:2000])
    # Western text has an accent here and there, too little for a detector to go by.
    if re.search(rb"[\x80-\xff]{3}", words):
        import charset_normalizer

        best = charset_normalizer.from_bytes(words, cp_isolation=_CODE_PAGES).best()
        if best:
            return best.encoding
    return "latin-1" if any(byte in content for byte in b"\x81\x8d\x8f\x90\x9d") else "cp1252"
