"""A frame in each format, written by the library that people use for it."""

import gzip
import io

import numpy as np
import pandas as pd
from scipy import io as scipy_io
from scipy import sparse
from sklearn.datasets import dump_svmlight_file

FRAME = pd.DataFrame(np.random.default_rng(0).normal(size=(6, 3)).round(4), columns=[*"aby"])


def assert_fits(outcome, frame=FRAME):
    """The command's answer is that of an SVD of `frame`, whose last column is the target."""
    status, report, notes = outcome
    assert status == 0, notes
    values = frame.to_numpy(float)
    truth = np.linalg.lstsq(np.column_stack([values[:, :-1], np.ones(len(frame))]), values[:, -1])[
        0
    ]
    np.testing.assert_allclose([*report["coefficients"].values(), report["intercept"]], truth, 1e-9)
    return notes


def saved(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def _matlab(kind=np.asarray, **options):
    def write(frame, file):
        A, b = frame.to_numpy()[:, :-1], frame.to_numpy()[:, -1]
        scipy_io.savemat(file, {"A": kind(A), "b": b}, **options)

    return write


def _libsvm(frame, file):
    dump_svmlight_file(frame.to_numpy()[:, :-1], frame.to_numpy()[:, -1], file, zero_based=False)


WRITERS = {
    "csv": lambda frame, file: frame.to_csv(file),
    "csv with decimal commas": lambda frame, file: frame.to_csv(file, sep=";", decimal=","),
    "gzip": lambda frame, file: file.write(gzip.compress(frame.to_csv().encode("utf-16"), mtime=0)),
    "xlsx": lambda frame, file: frame.to_excel(file),
    "parquet": lambda frame, file: frame.to_parquet(file),
    "feather": lambda frame, file: frame.to_feather(file),
    "plain feather": lambda frame, file: frame.to_feather(file, compression="uncompressed"),
    "stata 114": lambda frame, file: frame.to_stata(file),
    "stata 118": lambda frame, file: frame.to_stata(file, version=118, byteorder="big"),
    "matlab": _matlab(),
    "packed matlab": _matlab(do_compression=True),
    "sparse matlab": _matlab(sparse.csc_array),
    "matlab 4": _matlab(format="4"),
    "sparse matlab 4": _matlab(sparse.csc_array, format="4"),
    "npy": lambda frame, file: np.save(file, frame.to_numpy()),
    "npz": lambda frame, file: np.savez_compressed(file, **frame),
    "sparse npz": lambda frame, file: sparse.save_npz(file, sparse.csc_array(frame.to_numpy())),
    "mtx": lambda frame, file: scipy_io.mmwrite(file, frame.to_numpy()),
    "sparse mtx": lambda frame, file: scipy_io.mmwrite(file, sparse.coo_array(frame.to_numpy())),
    "libsvm": _libsvm,
}


def written(form, frame):
    return saved(lambda file: WRITERS[form](frame, file))
