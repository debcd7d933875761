import time
from threading import get_ident

import numpy as np
import scipy
from threadpoolctl import threadpool_info, threadpool_limits

from sketchviz.kernels.pool import in_parts
from sketchviz.lessons.common import clock
from sketchviz.matrices import DenseMatrix


def test_all_of_a_timed_run_stays_on_the_thread_that_is_timed():
    blas, threads = set(), set()

    def part(*_):
        threads.add(get_ident())
        np.sort(np.arange(100_000.0))  # lets a pool's threads take a part

    class Watched(DenseMatrix):
        def normal_product(self, *vectors):
            blas.update(i["num_threads"] for i in threadpool_info() if i["user_api"] == "blas")
            in_parts(part, 12, 1 << 30)
            return super().normal_product(*vectors)

    with threadpool_limits(2, "blas"):
        next(clock.BusyRun(Watched(np.diag([1.0, 2, 3])), np.ones(3), 0.1, method="cg"))
    assert (blas, threads) == ({1}, {get_ident()})


def test_a_cold_first_timing_is_not_the_one_kept(monkeypatch):
    readings = iter([0, 0.1, 1, 1.01, 2, 3])
    monkeypatch.setattr(clock, "busy_seconds", lambda: next(readings))
    assert round(clock.quickest(lambda: None), 6) == 0.01
    assert clock.quickest(lambda: None) == 1  # a long run is not repeated


def test_races_are_timed_by_the_wall_where_blas_threads_cannot_be_limited(monkeypatch):
    monkeypatch.setattr(clock, "_tick", lambda: 1e-6)
    for name, expected in {"openblas": time.thread_time, "Accelerate": time.perf_counter}.items():
        build = {"Build Dependencies": {"blas": {"name": name}}}
        for library in (np, scipy):
            monkeypatch.setattr(library, "show_config", lambda _, build=build: build)
        limited = threadpool_info() or name == "Accelerate"
        assert clock._choose_clock() is (expected if limited else time.perf_counter)
