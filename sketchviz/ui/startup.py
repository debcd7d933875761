"""What a server does once."""

import gc
import sys
from functools import cache
from threading import Thread

from threadpoolctl import threadpool_limits


@cache
def limit_threads() -> None:
    """At classroom size one BLAS thread is the faster, and it leaves cores to other visitors."""
    import scipy.linalg  # noqa: F401  (its own BLAS must be loaded to be limited)

    threadpool_limits(1, "blas")
    # A run asks for the GIL after every array operation, and would wait 5 ms for each busy page.
    sys.setswitchinterval(0.001)


@cache
def warm_up() -> None:
    """Compile the kernels, or load them from disk, once the first page has been sent."""
    Thread(target=_warm, name="sketchviz-warm-up", daemon=True).start()


def _warm() -> None:
    from sketchviz.kernels.warm import warm_kernels
    from sketchviz.lessons.common.picture import LARGE, SMALL, directions, exact_answer
    from sketchviz.problems.digits import digits

    warm_kernels()
    digits()
    # The first visit to a machine's picture lessons would otherwise wait seconds for these.
    directions(SMALL)
    exact_answer(LARGE)
    gc.freeze()  # later collections then skip all that the libraries hold
