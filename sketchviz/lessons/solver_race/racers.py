"""Solvers at work on the large picture, each with its own stopwatch."""

from functools import cache
from threading import Condition, Lock
from typing import Any, NamedTuple

import numpy as np
from cachetools import cached

from sketchviz.arrays import Array
from sketchviz.lessons.common.clock import BusyRun
from sketchviz.lessons.common.picture import LARGE, SHARP_NU, blur, exact_answer
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.matrices import DenseMatrix


class Lap(NamedTuple):
    seconds: float  # since the start
    error: float  # δ/δ(0)
    pixels: np.ndarray


class Racer:
    """Runs only as far as anyone has asked. Any number of visitors may ask at once."""

    def __init__(self, method: str, **options: Any) -> None:
        self.laps: tuple[Lap, ...] = ()
        self.ended = False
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
                    run = BusyRun(matrix(), blur(LARGE).y, SHARP_NU, **self._options)
                if step := next(run, None):
                    lap = Lap(step.seconds, relative_error(run.x), run.x.astype(np.float16))
                    self.laps += (lap,)
                self.ended = not step or self.laps[-1].error <= TARGET
                self._run = None if self.ended else run

    def _short_of(self, seconds: float) -> bool:
        laps = self.laps
        return not (self.ended or (laps and laps[-1].seconds >= seconds))


@cached({}, condition=Condition())
def matrix() -> DenseMatrix:
    from sketchviz.kernels.warm import warm_kernels

    warm_kernels()
    return DenseMatrix(blur(LARGE).matrix())


def relative_error(x: Array) -> float:
    return _size(x - exact_answer(LARGE)) / _initial_error()


@cache
def _initial_error() -> float:
    return _size(exact_answer(LARGE))


def _size(v: Array) -> float:
    return float(np.sum(blur(LARGE).times(v) ** 2) + SHARP_NU**2 * (v @ v))


# Neither draws anything at random, so one run of each serves every visitor and every seed.
DIRECT, CG = Racer("direct"), Racer("cg")
