"""Threads must not import libraries side by side, so both processes load theirs first."""

import ast
import subprocess
import sys
from pathlib import Path

import sketchviz

PREPARED_SERVER = """
import runpy, sys
from sketchviz.ui import course, server, startup
startup.prepare_server()
loaded = set(sys.modules)
for name in course.page_names():
    runpy.run_path(f"pages/{name}.py")
print(*(name for name in set(sys.modules) - loaded if not name.startswith("sketchviz")))
"""
PREPARED_WORKER = """
import sys
from sketchviz.ui import startup
startup._warm = lambda: None
startup.prepare_worker()
print(*sys.modules)
"""
PACKAGE = Path(sketchviz.__file__).parent


def printed(code):
    command = [sys.executable, "-c", code]
    return set(subprocess.check_output(command, cwd=PACKAGE.parent, text=True).split())


def imported_inside_functions(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.col_offset:
            yield node.module
        elif isinstance(node, ast.Import) and node.col_offset:
            yield from (alias.name for alias in node.names)


def test_no_page_brings_a_library_of_its_own():
    assert printed(PREPARED_SERVER) == set()


def test_the_worker_holds_every_library_that_a_run_imports_late():
    # Files are read in a process of their own.
    sources = [path for path in PACKAGE.rglob("*.py") if path.parent.name != "files"]
    late = {name for path in sources for name in imported_inside_functions(path)}
    libraries = {name for name in late if not name.startswith("sketchviz")}
    libraries.remove("plotly.subplots")  # for `to_plotly`, which no page calls
    assert "scipy.sparse.linalg" in libraries
    assert libraries | {"numba"} <= printed(PREPARED_WORKER)
