"""What a solver returns."""

from dataclasses import dataclass
from enum import StrEnum

from sketchviz.arrays import Array


class Status(StrEnum):
    """Why a run ended, from best to worst."""

    CONVERGED = "converged"
    ROUNDING_LEVEL = "rounding_level"
    APPROXIMATE = "approximate"
    MAX_ITER = "max_iter"
    STALLED = "stalled"
    DIVERGED = "diverged"


_ADVICE = {
    Status.CONVERGED: "The relative error is at most {bound:.1e}, within tol.",
    Status.ROUNDING_LEVEL: "Rounding stopped further progress; the relative error is at most "
    "{bound:.1e}.",
    Status.APPROXIMATE: "One sketched solve cannot reach tol; the relative error is at most "
    "{bound:.1e}. Raise sketch_size, or iterate with method='pcg'.",
    Status.MAX_ITER: "Stopped at max_iter with a relative error of at most {bound:.1e}. Raise "
    "max_iter or sketch_size, or use method='auto'.",
    Status.STALLED: "Progress stopped with a relative error of at most {bound:.1e}. Raise "
    "sketch_size or nu, or use method='direct'.",
    Status.DIVERGED: "The iteration diverged, so x is the best point seen. Raise sketch_size, "
    "lower step, or use method='pcg', which needs no step size.",
}


def advice(status: Status, bound: float) -> str:
    return _ADVICE[status].format(bound=bound)


@dataclass(frozen=True)
class Step:
    """One attempted update. A rejected step is tried again under the same `iteration`."""

    iteration: int
    sketch_size: int | None
    accepted: bool
    seconds: float  # since the run began, set-up included
    decrement: float | None = None  # δ̃ at the proposed point
    threshold: float | None = None  # the most an adaptive method would accept for δ̃


@dataclass(frozen=True, eq=False)
class Result:
    x: Array
    status: Status
    message: str
    method: str
    error_bound: float  # on δ(x)/δ(0)
    steps: list[Step]

    @property
    def converged(self) -> bool:
        """Whether the error is known to be within `tol`, or at rounding level."""
        return self.status in (Status.CONVERGED, Status.ROUNDING_LEVEL)
