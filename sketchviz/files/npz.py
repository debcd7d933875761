"""Several NumPy arrays, or a SciPy sparse matrix."""

import io
import zipfile

import numpy as np
from scipy import sparse

from sketchviz.files.compression import open_part
from sketchviz.files.named_arrays import table_from_arrays, unnamed_table
from sketchviz.files.npy import read_array, read_header
from sketchviz.files.options import ReadOptions
from sketchviz.files.table import Table


def read(archive: zipfile.ZipFile, options: ReadOptions) -> Table:
    limits = options.limits
    parts = {part.filename.removesuffix(".npy"): part for part in archive.infolist()}
    is_sparse = {"format", "shape", "data"} <= parts.keys()
    entries = size = 0
    for part in parts.values():  # every header is checked before any array is loaded
        header = read_header(open_part(archive, part), limits)
        entries, size = entries + header.entries, size + header.size
        # A sparse matrix has up to two indices beside each entry.
        limits.check_total(entries // 3 - 10 if is_sparse else entries)
        limits.check_bytes(size, " as declared")
    arrays = {name: read_array(open_part(archive, part), limits) for name, part in parts.items()}
    if not is_sparse:
        return table_from_arrays(arrays, options)
    rows, columns = [*map(int, arrays["shape"]), 1][:2]
    limits.check_shape(rows, columns, arrays["data"].size)
    checked = io.BytesIO()  # SciPy loads only from a file
    np.savez(checked, allow_pickle=False, **arrays)
    checked.seek(0)
    return unnamed_table(sparse.load_npz(checked))
