"""Algorithm 4, for F(x) = Σ ψ_i(a_iᵀx) with ψ_i(t) = log(1 + exp(−y_i·t)) + ½δt²."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from sketchviz import checks
from sketchviz.arrays import Array, Indices
from sketchviz.solvers.leverage.constants import PRACTICAL, Constants
from sketchviz.solvers.leverage.inner import InnerSolver, Losses
from sketchviz.solvers.leverage.rows import Rows


@dataclass(frozen=True)
class LogisticRisk:
    """Takes the margins Ax. As the paper needs, δ penalises those, not x."""

    labels: Array
    delta: float

    def __post_init__(self) -> None:
        checks.number("delta", self.delta, positive=True)
        if not np.all(np.abs(self.labels) == 1):
            raise ValueError("labels must all be −1 or +1.")

    @property
    def peak_curvature(self) -> float:
        return 0.25 + self.delta

    @property
    def spread(self) -> float:
        """The paper's M: after rescaling, 1/M ≤ ψ″ ≤ M."""
        return math.sqrt(self.peak_curvature / self.delta)

    def terms(self, margins: Array) -> Array:
        return np.logaddexp(0, -self.labels * margins) + 0.5 * self.delta * margins**2

    def slopes(self, margins: Array) -> Array:
        return self.delta * margins - self.labels * expit(-self.labels * margins)


def draw_terms(
    rows: Rows, scores: Array, m: int, rng: np.random.Generator
) -> tuple[Indices, Array]:
    """m draws with p_i ∝ min(1, score): the distinct rows, and their weights in F_m."""
    probabilities = np.minimum(scores, 1.0)
    probabilities /= probabilities.sum()
    allowed = 10 * m * np.sqrt(probabilities) @ rows.lengths
    while True:
        counts = rng.multinomial(m, probabilities)
        kept = np.flatnonzero(counts)
        if not counts[kept] @ (rows.lengths[kept] / np.sqrt(probabilities[kept])) > allowed:
            return kept, counts[kept] / (m * probabilities[kept])


def erm_steps(
    rows: Rows,
    risk: LogisticRisk,
    least_eigenvalue: float,
    sampling: tuple[Array, int] | None,
    rng: np.random.Generator,
    constants: Constants = PRACTICAL,
) -> Iterator[Array | None]:
    """From x = 0, yield x after each call of Algorithm 4. A call that raises F is undone.

    `sampling` holds the scores and m; None keeps every row, which is Theorem 15's method.
    `least_eigenvalue` is that of AᵀA. None is yielded where the inner solver pauses.
    """
    if risk.labels.shape != (rows.n,):
        raise ValueError(f"labels must have one entry for each of A's {rows.n} rows.")
    x, margins = np.zeros(rows.d), np.zeros(rows.n)
    gradient = rows.transposed_times(risk.slopes(margins))
    # The Hessian's least eigenvalue lies between δ and ¼ + δ times that of AᵀA.
    curvature = least_eigenvalue * risk.delta * risk.spread
    everything = np.arange(rows.n), np.ones(rows.n)
    while True:
        kept, weights = draw_terms(rows, *sampling, rng) if sampling else everything
        scales = np.sqrt(risk.peak_curvature * weights)
        losses = Losses(scales, margins[kept], float(risk.delta))
        B = rows.taken(kept, scales)
        inner = InnerSolver(B, 0.0, curvature, rows.tally, losses=losses, constants=constants)
        proposal = x + (yield from inner.solve(gradient, rng))
        proposed_margins = rows.times(proposal)
        if np.sum(risk.terms(proposed_margins) - risk.terms(margins)) < 0:
            x, margins = proposal, proposed_margins
            gradient = rows.transposed_times(risk.slopes(margins))
        yield x
