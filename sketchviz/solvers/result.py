"""What a solver returns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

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
_FINDINGS = {
    Status.CONVERGED: "The relative error is at most {bound:.1e}, within tol.",
    Status.ROUNDING_LEVEL: "Rounding stopped further progress; the relative error is at most "
    "{bound:.1e}.",
    Status.APPROXIMATE: "One sketched solve cannot reach tol; the relative error is at most "
    "{bound:.1e}.",
    Status.MAX_ITER: "Stopped at max_iter with a relative error of at most {bound:.1e}.",
    Status.STALLED: "Progress stopped with a relative error of at most {bound:.1e}.",
    Status.DIVERGED: "The iteration diverged, so x is the best point seen.",
}
# What to try, and the method to try instead.
_REMEDIES = {
    Status.APPROXIMATE: ([], "pcg"),
    Status.MAX_ITER: (["raise max_iter"], "auto"),
    Status.STALLED: (["raise nu", "scale the columns of A to like lengths"], "auto"),
    Status.DIVERGED: (["lower step"], "pcg"),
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
        work = "1 step" if len(self.steps) == 1 else f"{len(self.steps):,} steps"
        if self.steps:
            last = self.steps[-1]
            work += f" in {last.seconds:.2g} s"
            if m := last.sketch_size:
                work += ", sketch of 1 row" if m == 1 else f", sketch of {m:,} rows"
        values = np.array2string(self.x.ravel(), 10**6, precision=4, threshold=6, edgeitems=2)
        return (
            f"Result: {self.status} by {self.method}, {work}\n"
            f"  x ({'×'.join(map(str, self.x.shape))}): {values}\n"
            f"  {self.message}"
        )


def worst(statuses: Iterable[Status]) -> Status:
    return max(statuses, key=_ORDER.index)


def message(status: Status, bound: float, asked: str, sketched: bool) -> str:
    """What happened, and what could help the method that was `asked` for."""
    finding = _FINDINGS[status].format(bound=bound)
    if status.converged:
        return finding
    changes, other = _REMEDIES[status]
    changes = ["raise sketch_size", *changes] if sketched else [*changes]
    if asked not in (other, "auto", "direct"):
        changes.append(f"use method={other!r}")
    advice = ", or ".join(changes)
    return f"{finding} {advice[0].upper()}{advice[1:]}."


def joined(results: Sequence[Result], notes: Sequence[str] = ()) -> Result:
    """Results for one right-hand side each, as the columns of one with the worst's status."""
    last = max(results, key=lambda result: (_ORDER.index(result.status), result.error_bound))
    return replace(
        last,
        x=np.column_stack([result.x for result in results]),
        message=" ".join([last.message, *(note for note in notes if note not in last.message)]),
        error_bound=max(result.error_bound for result in results),
        steps=list(last.steps),
    )
