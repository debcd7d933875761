"""The child process, and the command as a whole."""

import io
import json
import subprocess
import sys
from threading import Event

import numpy as np
import pandas as pd
import psutil
import pytest

from sketchviz.cli import progress
from sketchviz.files import isolation
from sketchviz.files.options import Limits, ReadOptions
from sketchviz.files.table import FileError
from tests.files.writers import FRAME, assert_fits, written


def test_a_table_or_its_fault_comes_back():
    table = isolation.read_upload(written("parquet", FRAME), ReadOptions(ignore_rows=((2, 3),)))
    np.testing.assert_array_equal(table.values, FRAME.drop([1, 2]))
    with pytest.raises(FileError, match="no rows"):
        isolation.read_upload(b"", ReadOptions())


@pytest.mark.parametrize(
    ("parser", "limits", "cause"),
    [
        ("import os; os._exit(139)", Limits(), "crashed"),
        ("while True: pass", Limits(seconds=0.3), "0.3 seconds"),
        ("import time; held = b'x' * 10**8; time.sleep(99)", Limits(memory_megabytes=60), "60 MB"),
    ],
)
def test_a_parser_that_misbehaves_is_ended_and_named(monkeypatch, parser, limits, cause):
    monkeypatch.setattr(isolation, "_CHILD", (sys.executable, "-c", parser))
    before = set(psutil.Process().children())
    with pytest.raises(FileError, match=cause):  # the content is more than a pipe holds
        isolation.read_upload(bytes(1 << 20), ReadOptions(limits=limits))
    assert set(psutil.Process().children()) <= before


def test_the_command_beside_a_users_own_modules(tmp_path):
    (tmp_path / "csv.py").write_text("raise SystemExit")
    (tmp_path / "größe.csv").write_bytes(written("csv", FRAME))
    command = [sys.executable, "-P", "-m", "sketchviz.cli", "solve", "größe.csv", "--json"]
    done = subprocess.run([*command, "--target", "y"], cwd=tmp_path, capture_output=True)
    assert b"\r" not in assert_fits(
        (done.returncode, json.loads(done.stdout), done.stderr)
    ).replace(b"\r\n", b"")


def test_a_long_table_of_few_columns_is_fitted_without_loading_numba(command, monkeypatch):
    for name in [name for name in sys.modules if name.startswith("sketchviz.kernels.")]:
        if name != "sketchviz.kernels.pool":
            monkeypatch.setitem(sys.modules, name, None)  # importing it then fails
    monkeypatch.setitem(sys.modules, "numba", None)
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(30_000, 8))).add_prefix("x")
    assert_fits(command(written("npy", frame), "--target", "last"), frame)


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_on_a_terminal_and_is_erased(monkeypatch, terminal):
    shown = Event()

    class Stream(io.StringIO):
        def isatty(self):
            return terminal

        def flush(self):
            if "Solving" in self.getvalue():
                shown.set()

    monkeypatch.setattr(sys, "stderr", stream := Stream())
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0.01)
    with progress.progress() as announce:
        announce("Solving")
        assert shown.wait(60 if terminal else 0.1) == terminal
    assert stream.getvalue().endswith(" \r") if terminal else not stream.getvalue()
