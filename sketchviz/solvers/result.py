"""What a solver returns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array


class Status(StrEnum):
    """Why a run ended, from best to worst."""

    CONVERGED = "converged"
    ROUNDING_LEVEL = "rounding_level"
    APPROXIMATE = "approximate"
    MAX_ITER = "max_iter"
    STALLED = "stalled"
    DIVERGED = "diverged"

    @property
    def converged(self) -> bool:
        return self in (Status.CONVERGED, Status.ROUNDING_LEVEL)


_ORDER = list(Status)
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


@dataclass(frozen=True)
class Step:
    """One attempted update. A rejected step is tried again under the same `iteration`."""

    iteration: int
    sketch_size: int | None
    accepted: bool
    seconds: float  # since the run began, set-up included
    decrement: float | None = None  # δ̃ at the proposed point
    threshold: float | None = None  # the most an adaptive method would accept for δ̃


@dataclass(frozen=True, eq=False, repr=False)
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
        return self.status.converged

    def __repr__(self) -> str:
        work = f"{len(self.steps):,} step" + "s" * (len(self.steps) != 1)
        if self.steps:
            last = self.steps[-1]
            work += f" in {last.seconds:.2g} s"
            work += f", sketch of {last.sketch_size:,} rows" if last.sketch_size else ""
        values = np.array2string(self.x.ravel(), 10**6, precision=4, threshold=6, edgeitems=2)
        return (
            f"Result: {self.status} by {self.method}, {work}\n"
            f"  x ({'×'.join(map(str, self.x.shape))}): {values}\n"
            f"  {self.message}"
        )


class Answer(NamedTuple):
    """For one right-hand side."""

    x: Array
    status: Status
    bound: float


def summed_up(
    answers: Sequence[Answer],
    shape: tuple[int, ...],
    method: str,
    steps: list[Step],
    notes: Sequence[str],
) -> Result:
    """The worst status and bound speak for all."""
    columns, statuses, bounds = zip(*answers, strict=True)
    status, bound = max(statuses, key=_ORDER.index), float(max(bounds))
    message = " ".join([_ADVICE[status].format(bound=bound), *notes])
    return Result(np.array(columns).T.reshape(shape), status, message, method, bound, steps)


def joined(results: Sequence[Result], note: str = "") -> Result:
    """Results for one right-hand side each, as the columns of one. The worst speaks for all."""
    worst = max(results, key=lambda result: (_ORDER.index(result.status), result.error_bound))
    return replace(
        worst,
        x=np.column_stack([result.x for result in results]),
        message=f"{worst.message} {note}".strip(),
        error_bound=max(result.error_bound for result in results),
        steps=list(worst.steps),
    )
