"""Read a file in a child process, so that a parser's crash, hang or hunger ends only that.

The child is a fresh interpreter, which works alike on Linux, macOS and Windows. Only Linux enforces
a memory limit reliably, so the parent watches the child's size and the clock.
"""

import json
import os
import pickle
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from threading import BoundedSemaphore
from typing import IO

import psutil

from sketchviz.files.options import Limits, ReadOptions
from sketchviz.files.table import FileError, Table

_CHILD = (sys.executable, "-P", "-m", "sketchviz.files.child")
_POLL_SECONDS = 0.02
_readers = BoundedSemaphore(4)  # bounds the memory that a whole class's uploads take at once


def read_path(path: Path, options: ReadOptions, target: str | None = None) -> Table:
    try:
        with path.open("rb") as file:
            options.limits.check_bytes(path.stat().st_size)
            return _read_in_child(file, options, target)
    except OSError as error:
        raise FileError(f"Cannot read {str(path)!r}: {error.strerror}.") from error


def read_upload(content: bytes, options: ReadOptions) -> Table:
    options.limits.check_bytes(len(content))
    try:
        with _readers:
            return _read_in_child(content, options, None)
    except OSError as error:
        raise FileError(f"The reader could not be started: {error.strerror}.") from error


def _read_in_child(source: bytes | IO[bytes], options: ReadOptions, target: str | None) -> Table:
    child = subprocess.Popen(
        [*_CHILD, json.dumps([asdict(options), target])],
        stdin=subprocess.PIPE if isinstance(source, bytes) else source,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
    )
    with child, ThreadPoolExecutor(1) as pool:
        try:
            exchange, began = pool.submit(_exchange, child, source), time.monotonic()
            while not wait([exchange], _POLL_SECONDS).done:
                _check(child.pid, time.monotonic() - began, options.limits)
        finally:
            child.kill()
    outcome = exchange.result()
    if isinstance(outcome, str):
        raise FileError(outcome)
    return outcome


def _exchange(child: subprocess.Popen[bytes], source: bytes | IO[bytes]) -> Table | str:
    assert child.stdout
    if isinstance(source, bytes) and child.stdin:
        with suppress(OSError), child.stdin:
            child.stdin.write(source)
    try:
        return pickle.load(child.stdout)
    except (EOFError, pickle.UnpicklingError):
        return "The reader crashed on this file, which is probably damaged; save it again as CSV."


def _check(pid: int, seconds: float, limits: Limits) -> None:
    if seconds > limits.seconds:
        raise FileError(
            f"Reading the file took longer than the limit of {limits.seconds:g} seconds; save it "
            "as plain CSV, Parquet or npy, which are quick."
        )
    with suppress(psutil.Error):  # it has just ended
        process = psutil.Process(pid)
        # On Windows a virtual environment's python.exe only launches the real one.
        family = [process, *(process.children() if psutil.WINDOWS else [])]
        if sum(member.memory_info().rss for member in family) > limits.memory_megabytes << 20:
            raise FileError(
                f"Reading the file took more memory than the limit of {limits.memory_megabytes:,} "
                "MB; save it as plain CSV, Parquet or npy, which take little."
            )
