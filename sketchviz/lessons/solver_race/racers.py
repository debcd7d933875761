"""Solvers at work on the large picture, each with its own stopwatch."""

from dataclasses import dataclass, replace
from functools import cached_property
from threading import Condition, Lock
from typing import Any, NamedTuple

import numpy as np
from cachetools import LRUCache, cached

from sketchviz.arrays import Array
from sketchviz.lessons.common.clock import BusyRun
from sketchviz.lessons.common.picture import LARGE, SHARP_NU, blur, exact_answer, ridge_answer
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.matrices import DenseMatrix
from sketchviz.problems.picture import Blur, Photo, photograph

_PHOTOS_KEPT = 8


class Lap(NamedTuple):
    seconds: float  # since the start
    error: float  # δ/δ(0)
    pixels: np.ndarray


@dataclass(frozen=True)
class Task:
    """A photograph in grey, and the exact answer by which the racers are judged."""

    data: Blur
    answer: Array

    def lap(self, seconds: float, x: Array) -> Lap:
        return Lap(seconds, self._size(x - self.answer) / self._initial, x.astype(np.float16))

    @cached_property
    def _initial(self) -> float:
        return self._size(self.answer)

    def _size(self, v: Array) -> float:
        return float(np.sum(self.data.times(v) ** 2) + SHARP_NU**2 * (v @ v))


class Racer:
    """Runs only as far as anyone has asked. Any number of visitors may ask at once."""

    def __init__(self, method: str, photo: Photo | None = None, **options: Any) -> None:
        self.laps: tuple[Lap, ...] = ()
        self.ended = False
        self._photo = photo
        self._options = {"method": method, "tol": 0, **options}
        self._run: BusyRun | None = None
        self._turn = Lock()

    def run_to(self, seconds: float) -> None:
        """Until the stopwatch has passed `seconds`, or the target is reached."""
        if not self._short_of(seconds):
            return
        with self._turn:
            while self._short_of(seconds):
                # Taken out, so that a step that fails leaves a fresh start and not a dead run.
                run, self._run = self._run, None
                if run is None:
                    self.laps = ()
                    run = BusyRun(matrix(), task(self._photo).data.y, SHARP_NU, **self._options)
                if step := next(run, None):
                    self.laps += (task(self._photo).lap(step.seconds, run.x),)
                self.ended = not step or self.laps[-1].error <= TARGET
                self._run = None if self.ended else run

    def _short_of(self, seconds: float) -> bool:
        laps = self.laps
        return not (self.ended or (laps and laps[-1].seconds >= seconds))


class _ReusedDirect(Racer):
    """Direct's work does not depend on y, and it ends at x*, so no photograph needs a run of it."""

    def run_to(self, seconds: float) -> None:
        _DIRECT.run_to(seconds)
        own = task(self._photo)
        self.laps = tuple(own.lap(lap.seconds, own.answer) for lap in _DIRECT.laps)
        self.ended = _DIRECT.ended


@cached({}, condition=Condition())
def matrix() -> DenseMatrix:
    from sketchviz.kernels.warm import warm_kernels

    warm_kernels()
    return DenseMatrix(blur(LARGE).matrix())


@cached(LRUCache(_PHOTOS_KEPT), condition=Condition())
def task(photo: Photo | None) -> Task:
    if photo is None:
        return Task(blur(LARGE), exact_answer(LARGE))
    data = replace(blur(LARGE), truth=photograph(LARGE, photo)[0])
    return Task(data, ridge_answer(data))


def rivals(photo: Photo | None) -> tuple[Racer, Racer]:
    """Direct and CG draw nothing at random, so one run of each serves every seed and every m."""
    return _own_rivals(photo) if photo else (_DIRECT, _CG)


@cached(LRUCache(_PHOTOS_KEPT), condition=Condition())
def _own_rivals(photo: Photo) -> tuple[Racer, Racer]:
    return _ReusedDirect("direct", photo), Racer("cg", photo)


_DIRECT, _CG = Racer("direct"), Racer("cg")
