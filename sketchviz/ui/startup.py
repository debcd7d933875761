"""What the worker does once."""

import gc
import pkgutil
import sys
from importlib import import_module
from threading import Thread

from threadpoolctl import threadpool_limits

from sketchviz import lessons


def prepare_worker() -> None:
    # Now, since two threads that import SciPy at once can each find it half loaded.
    for lesson in pkgutil.iter_modules(lessons.__path__, f"{lessons.__name__}."):
        import_module(lesson.name)
    # At classroom size one BLAS thread is the faster, and it leaves cores to other visitors.
    threadpool_limits(1, "blas")
    # A run asks for the GIL after every array operation, and would wait 5 ms for a busy neighbour.
    sys.setswitchinterval(0.0005)
    Thread(target=_warm, name="sketchviz-warm-up", daemon=True).start()


def _warm() -> None:
    """All that a first visitor would wait seconds for, in the order of the course."""
    from sketchviz.lessons.common.picture import LARGE, SMALL, directions, exact_answer

    exact_answer(LARGE)
    directions(SMALL)

    from sketchviz.kernels.warm import warm_kernels
    from sketchviz.problems.digits import digits

    warm_kernels()
    digits()
    gc.freeze()  # later collections then skip all that the libraries hold
