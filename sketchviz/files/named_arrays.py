"""From arrays to a table. The NumPy and MATLAB readers share this."""

from typing import Any

import numpy as np
from scipy import sparse

from sketchviz.files.options import ReadOptions
from sketchviz.files.table import FileError, Table, numbered_names, quoted, some

_TARGET_NAMES = ("y", "b", "target", "label", "labels")


def real_columns(array: Any) -> Any:
    """A dense or CSR matrix of doubles."""
    if array.dtype.kind not in "biuf":
        raise FileError(
            f"The array holds {array.dtype.name} values; only real numbers can be fitted."
        )
    if array.ndim not in (1, 2):
        raise FileError(f"The array has shape {array.shape}; a matrix or a vector is needed.")
    if sparse.issparse(array):
        if hasattr(array, "check_format"):  # compiled code trusts the indices
            array.check_format(full_check=True)
            if (np.diff(array.indptr) < 0).any():  # which SciPy skips if there are no entries
                raise FileError("The file is damaged: the sparse matrix’s indices are in disorder.")
        return sparse.csr_array(array.reshape(-1, 1) if array.ndim == 1 else array, dtype=float)
    return np.asarray(array[:, None] if array.ndim == 1 else array, dtype=float)


def unnamed_table(array: Any) -> Table:
    values = real_columns(array)
    return Table(numbered_names(values.shape[1]), values)


def table_from_arrays(arrays: dict[str, Any], options: ReadOptions) -> Table:
    """One matrix with any vectors as long, or vectors alone."""
    usable = {
        name: array
        for name, array in arrays.items()
        if array.ndim in (1, 2) and array.dtype.kind in "biufc" and 0 not in array.shape
    }
    matrices = [name for name, array in usable.items() if array.shape[1:] > (1,)]
    listing = some([f"{quoted(name)} {array.shape}" for name, array in arrays.items()])
    if options.sheet is not None:
        if options.sheet not in usable:
            raise FileError(f"--sheet {quoted(options.sheet)} is not a matrix among {listing}.")
        matrices = [options.sheet]
    if not usable:
        raise FileError(f"The file holds {listing or 'nothing'}, and no matrix of numbers.")
    if len(matrices) > 1:
        raise FileError(f"The file holds {listing}; choose the matrix with --sheet.")
    rows = usable[(matrices or [*usable])[0]].shape[0]
    vectors = [
        name
        for name, array in usable.items()
        if array.shape in ((rows,), (rows, 1)) and name not in matrices
    ]
    parts = [real_columns(usable[name]) for name in (*matrices, *vectors)]
    names = [*(numbered_names(parts[0].shape[1]) if matrices else []), *vectors]
    options.limits.check_shape(1, len(names))
    if any(map(sparse.issparse, parts)):
        table = Table(names, sparse.hstack(list(map(sparse.csr_array, parts)), format="csr"))
    else:
        table = Table(names, np.hstack(parts))
    marked = vectors
    if not matrices or len(vectors) > 1:
        marked = [name for name in vectors if name.lower().split(".")[-1] in _TARGET_NAMES]
    table.target = names.index(marked[0]) if len(marked) == 1 else None
    used = {*matrices, *vectors}
    if unused := [quoted(name) for name in arrays if name not in used]:
        table.notes.append(f"Not used: the array {some(unused)}.")
    return table
