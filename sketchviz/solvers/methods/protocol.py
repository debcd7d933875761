"""What a method is: a generator of steps, which the driver times, stops and records."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sketchviz.arrays import Array
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace


class Iterate(NamedTuple):
    """A proposed point. Its arrays are never changed afterwards."""

    w: Array
    gradient: Array
    decrement: float | None = None  # δ̃, under the workspace's current preconditioner
    accepted: bool = True
    threshold: float | None = None
    fresh: bool = False  # the gradient was computed from w, not carried along by a recurrence


Steps = Callable[[State, Workspace], Iterator[Iterate]]


@dataclass(frozen=True)
class Method:
    label: str
    steps: Steps
    # How it uses sketches. Without x0, a "fixed" method starts from sketch-and-solve.
    sketching: Literal["none", "once", "fixed", "adaptive", "refreshed"]
    max_iter: int = 1000
