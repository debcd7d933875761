"""Files that are damaged, past a limit or in another format get one line that names the cause."""

import bz2
import gzip
import io
import lzma
import pickle
import struct
import tarfile
import tracemalloc
import zipfile

import numpy as np
import pandas as pd
import pytest
from scipy import io as scipy_io
from scipy import sparse

from sketchviz.files.formats import read_table
from sketchviz.files.options import Limits, ReadOptions
from sketchviz.files.table import FileError
from tests.files.writers import FRAME, WRITERS, saved, written

VALUES = FRAME.to_numpy()


def mtx(kinds, body):
    return f"%%MatrixMarket matrix {kinds}\n% a comment\n{body}\n"


def npy_declaring(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return saved(lambda file: np.lib.format.write_array_header_1_0(file, header))


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def tarred(file):
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("table.csv"))


def wrong_matlab_tag():
    content = bytearray(written("matlab", FRAME))
    content[176] = 200  # the type of the first matrix's numbers
    return bytes(content)


REFUSED = {
    "empty": ("", "no rows"),
    "header only": ("a,b,y", "No rows of numbers"),
    "one column": ("y\n1\n2\n", "no feature"),
    "binary": (bytes(range(256)), "not a text"),
    "object npy": (saved(lambda f: np.save(f, VALUES.astype(object))), "pickled"),
    "complex npy": (saved(lambda f: np.save(f, VALUES + 1j)), "complex"),
    "complex mat": (saved(lambda f: scipy_io.savemat(f, {"A": VALUES + 1j})), "complex"),
    "mat of text": (saved(lambda f: scipy_io.savemat(f, {"A": "text"})), "no matrix"),
    "mat with a wrong tag": (wrong_matlab_tag(), "damaged"),
    **{
        f"cut {form}": (written(form, FRAME)[:200], "cut short")
        for form in ("npy", "xlsx", "parquet", "feather", "stata 114", "stata 118", "matlab")
    },
    "huge npy": (npy_declaring((10**6, 10**6)), "limit"),
    "huge libsvm": ("1 2000000000:1\n", "limit"),
    "libsvm out of order": ("1 1:1 2:1\n2 2:1 1:1\n", "Line 2"),
    "huge mtx": (mtx("coordinate real general", "9999999999 2 1\n1 1 1"), "limit"),
    "cut mtx": (mtx("coordinate real general", "3 3 2\n1 1 1"), "cut short"),
    "long mtx": (mtx("coordinate real general", "3 3 1\n1 1 1\n2 2 2"), "Line 5"),
    "mtx of no rows": (mtx("array real general", "0 5"), "no rows"),
    "mtx of negative size": (mtx("array real general", "-1 5"), "Line 3"),
    "oblong symmetric mtx": (mtx("array real symmetric", "2 400" + "\n1" * 800), "square"),
    "decimal comma": (mtx("array real general", "1 2\n1\n2,5"), "Line 5 has '2,5'"),
    "fraction as integer": (mtx("array integer general", "1 2\n1\n2.5"), "Line 5"),
    "fraction as index": (mtx("coordinate real general", "2 2 1\n1.5 1 1"), "Line 4"),
    "index out of range": (mtx("coordinate real general", "2 2 1\n1 3 1"), "Line 4"),
    "number too many": (mtx("coordinate real general", "2 2 1\n1 1 2 500"), "Line 4"),
    "both triangles": (mtx("coordinate real symmetric", "2 2 2\n2 1 1\n1 2 1"), "Line 5"),
    **{f"pickle {k}": (pickle.dumps(VALUES, protocol=k), "pickle") for k in (2, 3, 4, 5)},
    "xls": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), ".xls or a locked workbook; save"),
    "hdf5": (b"\x89HDF\r\n\x1a\n" + bytes(99), "HDF5 file; read"),
    "mat 7.3": (b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF\r\n\x1a\n", "'-v7'"),
    "rds": (gzip.compress(b"X\n\0\0\0\3\0\4\3\1"), "readRDS"),
    "rdata": (lzma.compress(b"RDX3\nX\n\0\0\0\3"), "write.csv"),
    "zip of files": (zipped({"a.csv": "1", "b.csv": "2"}), "'a.csv', 'b.csv'; unpack"),
    "ods": (zipped({"mimetype": "", "content.xml": ""}), "OpenDocument"),
    "tar": (saved(tarred), "tar archive"),
    "json": (FRAME.to_json(), "read_json"),
    "html": (FRAME.to_html(), "web page"),
    "harwell-boeing": (
        "Title\n 3 1 1 1\nRUA 2 2 2 0\n(40I2) (40I2) (3E25.16)\n 1 2 3\n",
        "hb_read",
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_refusals(refusal, case):
    content, reason = REFUSED[case]
    assert reason in refusal(content, "--target", "last")


@pytest.mark.parametrize("form", WRITERS)
def test_every_format_keeps_the_limit_on_cells(form):
    content = written(form, pd.DataFrame(np.full((40, 5), 0.5)).add_prefix("x"))
    with pytest.raises(FileError, match="limit of 150"):
        read_table(content, ReadOptions(limits=Limits(entries=150)))


def understated(content):
    """A zip archive whose parts each claim to unpack to 200 bytes."""
    head, *records = content.split(b"PK\x01\x02")
    return b"PK\x01\x02".join([head, *(r[:20] + struct.pack("<I", 200) + r[24:] for r in records)])


ZEROS = bytes(32 << 20)
TEXTS = pd.DataFrame({"x": [1.0], "y": [2.0], "text": ["a" * (8 << 20)]})
BOMBS = {
    "gzip": lambda: gzip.compress(ZEROS, 1),
    "bzip2": lambda: bz2.compress(ZEROS[: 4 << 20]) * 8,
    "xz": lambda: lzma.compress(ZEROS, preset=0),
    "zip": lambda: zipped({"A.npy": ZEROS}),
    "bzip2 npz that lies": lambda: understated(
        zipped({"A.npy": npy_declaring((2, 2)) + ZEROS}, zipfile.ZIP_BZIP2)
    ),
    "xlsx that lies": lambda: understated(zipped({"[Content_Types].xml": ZEROS})),
    "many arrays": lambda: saved(lambda f: np.savez_compressed(f, *np.zeros((200, 9000), bool))),
    "matlab": lambda: saved(
        lambda f: scipy_io.savemat(f, {"s": {"A": np.zeros((2000, 2000))}}, do_compression=True)
    ),
    "sparse shape": lambda: saved(lambda f: sparse.save_npz(f, sparse.coo_array((10**9, 2)))),
    "parquet": lambda: written("parquet", TEXTS),
    "feather": lambda: written("feather", TEXTS),
}


@pytest.fixture(scope="module")
def libraries_loaded():
    """Their memory does not count."""
    for form in ("xlsx", "feather"):
        read_table(written(form, FRAME), ReadOptions())


@pytest.mark.parametrize("case", BOMBS)
def test_a_small_file_cannot_unpack_past_the_limit(case, libraries_loaded):
    content, options = BOMBS[case](), ReadOptions(limits=Limits(2, 10_000))
    tracemalloc.start()
    try:
        with pytest.raises(FileError, match=r"limit|larger than it declares|goes on after"):
            read_table(content, options)
        assert tracemalloc.get_traced_memory()[1] < 16 << 20
    finally:
        tracemalloc.stop()
