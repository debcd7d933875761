"""Formats that hold a matrix with no names: NumPy, Matrix Market and LIBSVM."""

import io
import math
import zipfile
from typing import IO

import numpy as np
from numpy.lib import format as npy
from scipy import io as scipy_io
from scipy import sparse

from sketchviz.files.table import (
    FileError,
    Limits,
    ReadOptions,
    Table,
    numbered_names,
    quoted,
    some,
)

_TARGET_KEYS = ("y", "b", "target", "label", "labels")


def read_npy(content: bytes, limits: Limits) -> Table:
    array = _load(io.BytesIO(content), limits)
    if array.dtype.names:
        columns = [_real(array[name]) for name in array.dtype.names]
        return Table(list(array.dtype.names), _columns(np.stack(columns, axis=-1)))
    return _unnamed(_columns(_real(array)))


def read_npz(archive: zipfile.ZipFile, options: ReadOptions) -> Table:
    """One matrix with an optional target, several named columns, or a SciPy sparse matrix."""
    arrays = {
        name.removesuffix(".npy"): _load(archive.open(name), options.limits)
        for name in archive.namelist()
    }
    if {"format", "shape", "data"} <= arrays.keys():
        height, width = map(int, arrays["shape"])
        options.limits.check_shape(height, width, arrays["data"].size)
        assert archive.fp
        archive.fp.seek(0)
        matrix = sparse.load_npz(archive.fp)
        if hasattr(matrix, "check_format"):  # compiled code trusts the indices
            matrix.check_format(full_check=True)
        return _unnamed(matrix)

    columns = {
        name: _columns(_real(array))
        for name, array in arrays.items()
        if array.ndim in (1, 2) and array.dtype.kind not in "SU"
    }
    matrices = [name for name, array in columns.items() if array.shape[1] > 1]
    listing = some([f"{quoted(name)} {arrays[name].shape}" for name in arrays])
    if options.sheet is not None:
        if options.sheet not in columns:
            raise FileError(f"--sheet {quoted(options.sheet)} is not one of {listing}.")
        matrices = [options.sheet]
    if len(matrices) > 1 or not columns:
        raise FileError(f"The file holds {listing}; choose the matrix with --sheet.")
    rows = len(columns[(matrices or [*columns])[0]])
    vectors = [
        name for name, array in columns.items() if array.shape == (rows, 1) and name not in matrices
    ]
    names = [*(numbered_names(columns[matrices[0]].shape[1]) if matrices else []), *vectors]
    table = Table(names, np.hstack([columns[name] for name in (*matrices, *vectors)]))
    marked = (
        vectors
        if matrices and len(vectors) == 1
        else [v for v in vectors if v.lower() in _TARGET_KEYS]
    )
    table.target = names.index(marked[0]) if len(marked) == 1 else None
    if unused := [quoted(name) for name in arrays if name not in (*matrices, *vectors)]:
        table.notes.append(f"Not used: the array {some(unused)}.")
    return table


def read_matrix_market(text: str, limits: Limits) -> Table:
    content = text.lstrip().encode("ascii", "replace") + b"\n"
    rows, columns, entries, layout, *_ = scipy_io.mminfo(io.BytesIO(content))
    limits.check_shape(rows, columns, entries if layout == "coordinate" else None)
    return _unnamed(scipy_io.mmread(io.BytesIO(content), spmatrix=False))


def read_libsvm(text: str, limits: Limits) -> Table:
    from sklearn.datasets import load_svmlight_file

    limits.check_shape(text.count("\n"), 1, text.count(":"))
    content = "\n".join(text.splitlines()).encode("ascii", "replace")
    features, labels = load_svmlight_file(io.BytesIO(content), zero_based=True)
    limits.check_shape(features.shape[0], features.shape[1], features.nnz)
    first = 0 if (features.indices == 0).any() else 1
    names = [*map(str, range(first, features.shape[1])), "label"]
    values = sparse.csr_array(sparse.hstack([features[:, first:], labels[:, None]]))
    return Table(names, values, target=len(names) - 1)


def _load(stream: IO[bytes], limits: Limits) -> np.ndarray:
    """Looks at the declared shape and type before allocating anything."""
    version = npy.read_magic(stream)
    read_header = npy.read_array_header_1_0 if version == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise FileError(
            "The array holds pickled objects, which are never loaded; save plain numbers."
        )
    limits.check_shape(math.prod(shape[:1]), math.prod(shape[1:]))
    limits.check_bytes(math.prod(shape) * dtype.itemsize, " as declared")
    stream.seek(0)
    return npy.read_array(stream, allow_pickle=False)


def _real(array: np.ndarray) -> np.ndarray:
    if array.dtype.kind not in "biuf":
        raise FileError(
            f"The array holds {array.dtype.name} values; only real numbers can be fitted."
        )
    return array.astype(np.float64)


def _columns(array: np.ndarray) -> np.ndarray:
    if array.ndim not in (1, 2):
        raise FileError(f"The array has shape {array.shape}; a matrix or a vector is needed.")
    return array[:, None] if array.ndim == 1 else array


def _unnamed(matrix: np.ndarray | sparse.sparray) -> Table:
    values = sparse.csr_array(_real(matrix)) if sparse.issparse(matrix) else _real(matrix)
    return Table(numbered_names(values.shape[1]), values)
