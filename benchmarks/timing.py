"""Timing and reporting."""

import os
import platform
import statistics
import time
import tracemalloc
from collections.abc import Callable, Iterable, Sequence
from importlib.metadata import version
from typing import TypeVar

import psutil
from threadpoolctl import threadpool_info

Answer = TypeVar("Answer")


def timed(work: Callable[[], Answer]) -> tuple[float, Answer]:
    time.sleep(0.15)  # BLAS threads spin for a while after a call, and would slow the next
    began, answer = time.perf_counter(), work()
    return time.perf_counter() - began, answer


def seconds(work: Callable[[], object]) -> float:
    return timed(work)[0]


def with_peak(work: Callable[[], Answer]) -> tuple[Answer, int]:
    """The answer and the most bytes allocated at once, after one run to warm up."""
    work()
    tracemalloc.start()
    answer, peak = work(), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return answer, peak


def quickest(work: Callable[[], object], repeats: int = 3) -> float:
    """The best of several runs, and of more if they are brief."""
    best = min(seconds(work) for _ in range(repeats))
    for _ in range(min(2000, int(0.3 / best))):
        began = time.perf_counter()
        work()
        best = min(best, time.perf_counter() - began)
    return best


def in_turns(*works: Callable[[], object]) -> list[float]:
    """The median of five timings for each. They take turns, as the machine's speed drifts."""
    rounds = [[quickest(work, 1) for work in works] for _ in range(5)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def ratio(work: Callable[[], object], unit: Callable[[], object]) -> float:
    ours, theirs = in_turns(work, unit)
    return ours / theirs


def heading(title: str, columns: Sequence[str]) -> None:
    print(f"\n## {title}\n")
    row(columns)
    row(["---"] * len(columns))


def row(cells: Iterable[object]) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def machine() -> str:
    import scipy.linalg  # noqa: F401  (loads the BLAS that is being described)

    blas = {
        f"{pool['internal_api']} with its {pool.get('architecture', 'default')} kernel on "
        f"{pool['num_threads']} threads"
        for pool in threadpool_info()
        if pool["user_api"] == "blas"
    }
    if "OPENBLAS_CORETYPE" in os.environ:
        blas.add("NOT NATIVE: OPENBLAS_CORETYPE is set, which slows the peers more than sketchviz")
    packages = ", ".join(
        f"{name} {version(name)}"
        for name in ("numpy", "scipy", "numba", "scikit-learn", "streamlit")
    )
    return (
        f"{platform.machine()}, {os.cpu_count()} cores, {psutil.virtual_memory().total >> 30} GB; "
        f"{'; '.join(sorted(blas))}; {packages}"
    )


def withheld_seconds() -> float:
    """Processor time that the host of a virtual machine has given to others, where it says."""
    return getattr(psutil.cpu_times(), "steal", 0.0)
