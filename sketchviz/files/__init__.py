"""The one reader behind the upload page and `sketchviz solve`. Content decides the format."""

import io
import re
import zipfile
from pathlib import Path

from sketchviz.files import matrix_formats
from sketchviz.files.decoding import decoded, decompressed
from sketchviz.files.delimited import read_delimited
from sketchviz.files.numbers import is_number
from sketchviz.files.table import FileError, ReadOptions, Table, quoted
from sketchviz.files.workbook import read_workbook

_LIBSVM_PAIR = re.compile(r"(\d+|qid):[-+.\w]*")
_REFUSED = {
    b"\xd0\xcf\x11\xe0": "This is an old .xls or a locked workbook; save it as xlsx or CSV.",
    b"\x80\x04\x95": "This is a pickle, which is never loaded; save it as npy, npz or CSV.",
    b"\x80\x05\x95": "This is a pickle, which is never loaded; save it as npy, npz or CSV.",
}


def read_path(path: Path, options: ReadOptions, target: str | None = None) -> Table:
    try:
        with path.open("rb") as file:
            options.limits.check_bytes(path.stat().st_size)
            content = file.read((options.limits.megabytes << 20) + 1)
    except OSError as error:
        raise FileError(f"Cannot read {str(path)!r}: {error.strerror}.") from error
    return read_table(content, options, target)


def read_table(content: bytes, options: ReadOptions, target: str | None = None) -> Table:
    """`target`, if known, helps to tell a header from a title, and one code page from another."""
    try:
        table = _read(decompressed(content, options.limits), options, target)
    except FileError:
        raise
    except Exception as error:  # each parser has exceptions of its own for a damaged file
        reason = " ".join(str(error).split())[:120] or type(error).__name__
        raise FileError(f"The file is damaged or cut short: {reason!r}.") from error
    if 0 in table.values.shape:
        raise FileError("The file has no rows of data.")
    return table


def _read(content: bytes, options: ReadOptions, target: str | None) -> Table:
    for magic, reason in _REFUSED.items():
        if content.startswith(magic):
            raise FileError(reason)
    if content.startswith(b"\x93NUMPY"):
        return matrix_formats.read_npy(content, options.limits)
    if content.startswith(b"PK\x03\x04"):
        return _read_archive(content, options, target)
    text, notes = decoded(content, options.encoding, target)
    start = text[:100_000].lstrip()
    if start.lower().startswith("%%matrixmarket"):
        return matrix_formats.read_matrix_market(text, options.limits)
    if options.delimiter is None and _is_libsvm(start):
        return matrix_formats.read_libsvm(text, options.limits)
    table = read_delimited(text, options, target)
    table.notes[:0] = notes
    return table


def _is_libsvm(start: str) -> bool:
    lines = [line.split("#")[0].split()[:20] for line in start.splitlines()[:20]]
    pairs = [word for words in lines for word in words[1:]]
    labelled = all(is_number(words[0]) for words in lines if words)
    return labelled and bool(pairs) and all(map(_LIBSVM_PAIR.fullmatch, pairs))


def _read_archive(content: bytes, options: ReadOptions, target: str | None) -> Table:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        options.limits.check_bytes(
            sum(part.file_size for part in archive.infolist()), " once decompressed"
        )
        names = archive.namelist()
        if all(name.endswith(".npy") for name in names):
            return matrix_formats.read_npz(archive, options)
    if "[Content_Types].xml" not in names:
        raise FileError(
            f"This archive holds {quoted(names[0])}; unpack it, or save it as xlsx or CSV."
        )
    return read_workbook(content, options, target)
