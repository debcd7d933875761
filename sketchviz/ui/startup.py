"""What the server and the worker do once, before they have a second thread at work.

Two threads that import a library at once can each find it half loaded, and leave it broken.
"""

import gc
import os
import pkgutil
import sys
from contextlib import suppress
from importlib import import_module
from threading import Thread

from threadpoolctl import threadpool_limits

from sketchviz import lessons

# What runs import only where they use it, so that the library and the command start quickly.
_LATE_IMPORTS = ("numba", "sketchviz.problems.photo", "scipy.sparse.csgraph", "scipy.sparse.linalg")


def _load(*modules: str) -> None:
    every_lesson = pkgutil.iter_modules(lessons.__path__, f"{lessons.__name__}.")
    for name in (*(lesson.name for lesson in every_lesson), *modules):
        import_module(name)


def prepare_server() -> None:
    _load("sketchviz.ui.guide")
    # A job's thread needs the GIL for each message, and would wait 5 ms for a busy page.
    sys.setswitchinterval(0.001)
    gc.freeze()  # later collections then skip all that the libraries hold


def prepare_worker() -> None:
    _load(*_LATE_IMPORTS, "sketchviz.ui.runner")
    if sys.platform != "win32":
        with suppress(OSError):
            os.nice(4)  # pages come before runs
    # At classroom size one BLAS thread is the faster, and it leaves cores to other visitors.
    threadpool_limits(1, "blas")
    # A run asks for the GIL after every array operation, and would wait 5 ms for a busy neighbour.
    sys.setswitchinterval(0.0005)
    Thread(target=_warm, name="sketchviz-warm-up", daemon=True).start()


def _warm() -> None:
    """All that a first visitor would wait seconds for, in the order of the course."""
    from sketchviz.lessons.common.picture import LARGE, SMALL, exact_answer, leading, singular_pairs

    leading(LARGE)
    singular_pairs(SMALL)
    exact_answer(LARGE)

    from sketchviz.kernels.warm import warm_kernels

    warm_kernels()
    gc.freeze()
