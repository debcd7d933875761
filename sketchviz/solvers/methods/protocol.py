"""What a method is: a generator of steps, which the engine runs and stops."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from sketchviz.arrays import Array
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace


class Iterate(NamedTuple):
    """A proposed point, or for a batch one in each column. Its arrays never change afterwards."""

    w: Array
    gradient: Array
    decrement: Any = None  # δ̃ if known, under the workspace's current preconditioner
    accepted: bool = True
    threshold: float | None = None
    fresh: bool = False  # the gradient was computed from w, not carried along by a recurrence

    def columns(self) -> list["Iterate"]:
        """One for each right-hand side."""
        if self.w.ndim == 1:
            return [self]
        decrements = [None] * self.w.shape[1] if self.decrement is None else self.decrement
        return list(map(Iterate, self.w.T, self.gradient.T, decrements))


Steps = Callable[[State, Workspace], Iterator[Iterate]]


@dataclass(frozen=True)
class Method:
    label: str
    steps: Steps
    # How it uses sketches. Without x0, a "fixed" method starts from sketch-and-solve.
    sketching: Literal["none", "once", "fixed", "adaptive", "refreshed"]
    max_iter: int = 1000
