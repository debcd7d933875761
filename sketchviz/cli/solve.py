"""Fit least squares to a table or matrix, to rounding level."""

import argparse
import atexit
import gc
import json
import math
import os
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from sketchviz.cli.progress import progress
from sketchviz.files.compression import unpacker
from sketchviz.files.isolation import read_path
from sketchviz.files.options import DECIMALS, DELIMITERS, ReadOptions, row_ranges
from sketchviz.files.selection import Selection, find_column, find_columns, select
from sketchviz.files.table import FileError, Table

if TYPE_CHECKING:
    from sketchviz.arrays import Array
    from sketchviz.solvers.result import Result

_INTERRUPTED = 130
_LARGE_BYTES = 20 << 20
_FEW_COLUMNS = 100  # with no more, NumPy ends the dozen passes over A before numba has loaded


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file",
        type=Path,
        metavar="FILE",
        help="CSV, TSV, text, xlsx, Parquet, Feather, Stata, MATLAB, npy, npz, Matrix Market "
        "or LIBSVM",
    )
    add("--target", metavar="COLUMN", help="a name, a number from 1, 'last', or a second file")
    add("--nu", type=float, default=0.0, metavar="X", help="regularisation (default 0)")
    add("--no-intercept", action="store_true", help="fit through the origin")
    add("--standardise", action="store_true", help="scale the columns before --nu applies")
    add("--json", action="store_true", help="print one JSON object")
    add = parser.add_argument_group("reading the file").add_argument
    add("--columns", action="append", default=[], metavar="A,B,N-M", help="use only these features")
    add("--drop", action="append", default=[], metavar="COLUMN", help="leave out; may be repeated")
    add("--drop-incomplete", action="store_true", help="leave out rows with missing cells")
    add("--ignore-rows", default="", metavar="N,N-M", help="leave out these rows, counted from 1")
    add("--header", type=int, metavar="N", help="the row of column names, or 0 for none")
    add("--delimiter", help=f"one character, or {', '.join(DELIMITERS)}")
    add("--decimal", choices=DECIMALS, help="the decimal mark")
    add("--encoding", help="such as cp1252")
    add("--sheet", metavar="NAME", help="a workbook's sheet, or an npz or MATLAB file's matrix")


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    """Returns 0, or 1 if the solver did not converge."""
    _add_arguments(parser)
    given = parser.parse_args(arguments)
    if not 0 <= given.nu < math.inf:
        parser.error(f"--nu must be a finite number, at least 0; got {given.nu:g}.")
    atexit.register(gc.freeze)  # collecting numba's objects at exit takes a third of a second
    try:
        with progress() as announce:
            announce(f"Reading {_printable(given.file.name)}")
            with _solver_loading(given.file):
                data = _read(given)
            announce("Solving {:,} rows by {:,} columns".format(*data.A.shape))
            result, slopes, intercept = _fit(data, given)
    except ValueError as error:
        parser.error(str(error))
    except MemoryError:
        parser.error("There is not enough memory for this table; keep fewer --columns.")
    except KeyboardInterrupt:
        return _INTERRUPTED
    notes = data.notes
    coefficients = dict(zip(data.names, slopes.tolist(), strict=True))

    if given.json:
        report = {
            "coefficients": coefficients,
            "intercept": float(intercept),
            "rows": len(data.y),
            "method": result.method,
            "converged": result.converged,
            "error_bound": result.error_bound if math.isfinite(result.error_bound) else None,
        }
        print(json.dumps(report))
        not_unique = "minimum-norm" in result.message or "equally well" in result.message
        if not_unique or not result.converged:
            notes.append(result.message)
    else:
        lines = [] if given.no_intercept else [("(intercept)", float(intercept))]
        lines += [(_printable(name), value) for name, value in coefficients.items()]
        width = max(len(name) for name, _ in lines)
        print(*(f"{name:<{width}}  {value: .15g}" for name, value in lines), sep="\n")
        print(f"\n{len(data.y):,} rows, method {result.method}. {result.message}")
    for note in notes:
        print(f"note: {note}", file=sys.stderr)
    return 0 if result.converged else 1


@contextmanager
def _solver_loading(file: Path) -> Iterator[None]:
    """The solver takes most of a second to load, which the wait for a large file can hide."""

    def load() -> None:
        from sketchviz.solvers import solve

        solve([[1.0], [2.0]], [1.0, 1.0], tol=0)

    with ThreadPoolExecutor(1) as meanwhile:
        with suppress(OSError):  # reading reports it
            if file.stat().st_size > _LARGE_BYTES:
                with file.open("rb") as start:
                    if not unpacker(start.read(8)):  # unpacking needs the memory
                        meanwhile.submit(load)
        yield


def _read(given: argparse.Namespace) -> Selection:
    rows = row_ranges(given.ignore_rows)
    options = ReadOptions(
        given.encoding, given.delimiter, given.decimal, given.header, rows, given.sheet
    )
    table = read_path(given.file, options, given.target)
    return select(
        table,
        _target(table, given.target, options),
        kept=find_columns(table, given.columns),
        dropped={find_column(table, name, "--drop") for name in given.drop},
        drop_incomplete=given.drop_incomplete,
    )


def _fit(data: Selection, given: argparse.Namespace) -> tuple["Result", "Array", "Array"]:
    # Loaded late, so that a refusal is quick.
    from sketchviz.matrices import DenseMatrix
    from sketchviz.problems.centring import centred
    from sketchviz.solvers import solve

    problem = centred(
        data.A, data.y, intercept=not given.no_intercept, standardise=given.standardise
    )
    if isinstance(problem.A, DenseMatrix) and len(data.names) <= _FEW_COLUMNS:
        problem.A.kernel_entries = sys.maxsize
    result = solve(problem.A, problem.y, given.nu, tol=0, rng=0)
    return result, *problem.coefficients(result.x)


def _target(table: Table, wanted: str | None, options: ReadOptions) -> int | Table:
    if wanted is None:
        if table.target is None:
            raise FileError("Say what to predict with --target: a column, or a second file.")
        return table.target
    try:
        return find_column(table, wanted, "--target")
    except FileError:
        if not os.path.isfile(wanted):  # noqa: PTH113  (Path.is_file raises on a name too long)
            raise
    return read_path(Path(wanted), options.for_target_file())


def _printable(name: str) -> str:
    """A name must not steer the terminal, nor fail to encode on it."""
    encoding = sys.stdout.encoding or "utf-8"
    shown = name if name.isprintable() else repr(name)
    return shown.encode(encoding, "backslashreplace").decode(encoding)
