"""Reading files: how cost grows, a large CSV against pandas, and how cheap a refusal is."""

import bz2
import gzip
import io
import lzma
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil
import pyarrow as pa
from pyarrow import csv as arrow_csv
from scipy import io as scipy_io
from scipy import sparse
from sklearn.datasets import dump_svmlight_file

from benchmarks.timing import heading, row
from sketchviz.files.formats import read_table
from sketchviz.files.options import ReadOptions

Writer = Callable[[pd.DataFrame, Any], object]
WRITERS: dict[str, Writer] = {
    "CSV": lambda frame, file: frame.to_csv(file, index=False),
    "CSV, decimal commas": lambda frame, file: frame.to_csv(file, sep=";", decimal=","),
    "CSV, currency signs": lambda frame, file: frame.to_csv(file, float_format="$%.4f"),
    "Spaces": lambda frame, file: np.savetxt(file, frame, "%10.4f"),
    "xlsx": lambda frame, file: frame.to_excel(file, index=False),
    "Parquet": lambda frame, file: frame.to_parquet(file),
    "Feather": lambda frame, file: frame.to_feather(file),
    "Stata": lambda frame, file: frame.to_stata(file),
    "MATLAB": lambda frame, file: scipy_io.savemat(file, {"A": frame.values}, do_compression=True),
    "npy": lambda frame, file: np.save(file, frame),
    "npz of columns": lambda frame, file: np.savez_compressed(file, **frame),
    "Sparse npz": lambda frame, file: sparse.save_npz(file, sparse.csr_array(frame.values)),
    "Matrix Market": lambda frame, file: scipy_io.mmwrite(file, sparse.coo_array(frame.values)),
    "LIBSVM": lambda frame, file: dump_svmlight_file(frame.values, np.ones(len(frame)), file),
}
PATIENCE_SECONDS = 60
_COSTS = ["s", "Processor s", "MB", "Status"]
_COMMAND = (sys.executable, "-m", "sketchviz.cli", "solve", "--target", "last")
_PANDAS = """import sys, numpy, pandas
table = pandas.read_csv(sys.argv[1], sep=sys.argv[2], decimal=sys.argv[3]).to_numpy()
numpy.linalg.lstsq(numpy.column_stack([table[:, :-1], numpy.ones(len(table))]), table[:, -1])"""


def _frame(rows: int, columns: int) -> pd.DataFrame:
    values = np.random.default_rng(0).standard_normal((rows, columns)).round(6)
    return pd.DataFrame(values, columns=[f"x{k}" for k in range(columns)])


def _saved(write: Callable[[Any], object]) -> bytes:
    write(file := io.BytesIO())
    return file.getvalue()


def _reading_seconds(write: Writer, rows: int, columns: int) -> float:
    content, times = _saved(partial(write, _frame(rows, columns))), []
    for _ in range(2):
        began = time.perf_counter()
        read_table(content, ReadOptions())
        times.append(time.perf_counter() - began)
    return min(times)


def growth() -> None:
    heading(
        "Reading time, and its growth at ten times the size",
        ["Format", "1,000 × 10, ms", "10 × the rows", "10 × 1,000, ms", "10 × the columns"],
    )
    for name, write in WRITERS.items():
        shapes = (1000, 10), (10_000, 10), (10, 1000), (10, 10_000)
        tall, taller, wide, wider = (_reading_seconds(write, *shape) for shape in shapes)
        ratios = f"{taller / tall:.1f}", f"{wider / wide:.1f}"
        row([name, f"{1e3 * tall:.1f}", ratios[0], f"{1e3 * wide:.1f}", ratios[1]])


def _cost(*command: str | Path) -> list[str]:
    """Seconds by the clock and of the processor, peak memory, and exit status, with children."""
    began, peak, used_before = time.perf_counter(), 0, sum(os.times()[2:4])
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    children: list[psutil.Process] = []
    while process.poll() is None:
        with suppress(psutil.Error):
            if not children and time.perf_counter() - began < 1:  # looking for them is slow
                children = process.children()
            alive = [process, *filter(psutil.Process.is_running, children)]
            peak = max(peak, sum(member.memory_info().rss for member in alive))
        if time.perf_counter() - began > PATIENCE_SECONDS:
            process.kill()
        time.sleep(0.02)
    seconds = time.perf_counter() - began, sum(os.times()[2:4]) - used_before
    return [*map("{:.2f}".format, seconds), str(peak >> 20), str(process.returncode)]


def whole_command(file: Path) -> None:
    heading("From the start of Python to the answer", ["File", "Program", *_COSTS])
    for rows, columns, marks in (3, 20_000, ",."), (300_000, 50, ",."), (200_000, 40, ";,"):
        content = _saved(partial(arrow_csv.write_csv, pa.table(_frame(rows, columns))))
        file.write_bytes(content.translate(bytes.maketrans(b",.", marks.encode())))
        name = f"CSV, {rows:,} × {columns:,}, as in 1{marks[1]}5{marks[0]}2"
        _cost(*_COMMAND, file)  # compiles the kernels, if they are not cached
        row([name, "sketchviz solve", *_cost(*_COMMAND, file)])
        row([name, "pandas and lstsq", *_cost(sys.executable, "-c", _PANDAS, file, *marks)])
    entries = "1000000 2000 3\n1 1 1\n2 2 2\n3 2000 3\n"
    file.write_text("%%MatrixMarket matrix coordinate real general\n" + entries)
    row(["Sparse, 1,000,000 × 2,000, 3 entries", "sketchviz solve", *_cost(*_COMMAND, file)])


def _zipped(method: int, parts: int, shape: tuple[int, int], file: Any) -> None:
    with zipfile.ZipFile(file, "w", method, compresslevel=1) as archive:
        for k in range(parts):
            with archive.open(f"a{k}.npy", "w") as part:
                np.save(part, np.zeros(shape, np.int8))


def refusals(file: Path) -> None:
    heading("Refusing a file that is past a limit", ["File", "kB", *_COSTS])
    digits, zeros = b"0,0\n" * (1 << 20), pd.DataFrame(np.zeros((4_000_000, 8), np.int8))
    files: dict[str, Callable[[], bytes]] = {
        "gzip of 1 GB": lambda: gzip.compress(digits) * 256,
        "bzip2 of 1 GB": lambda: bz2.compress(digits) * 256,
        "xz of 1 GB": lambda: lzma.compress(digits) * 256,
        "gzip of a CSV with too many cells": lambda: gzip.compress(digits) * 60,
        "CSV with too many cells": lambda: digits * 60,
        "npz with bzip2": lambda: _saved(partial(_zipped, zipfile.ZIP_BZIP2, 1, (6000, 6000))),
        "npz of many arrays": lambda: _saved(
            partial(_zipped, zipfile.ZIP_DEFLATED, 40, (10**6, 1))
        ),
        "Parquet": lambda: _saved(zeros.rename(columns=str).to_parquet),
        "Feather": lambda: _saved(zeros.rename(columns=str).to_feather),
        "MATLAB": lambda: _saved(partial(WRITERS["MATLAB"], zeros.astype(float))),
    }
    for name, content in files.items():
        row([name, f"{file.write_bytes(content()) >> 10:,}", *_cost(*_COMMAND, file)])


def run() -> None:
    growth()
    with tempfile.TemporaryDirectory() as folder:
        whole_command(Path(folder) / "table")
        refusals(Path(folder) / "table")
