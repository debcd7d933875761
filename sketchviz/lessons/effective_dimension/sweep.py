"""The directions’ weights as ν sweeps."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Player
from sketchviz.charts.text import number
from sketchviz.lessons.common.problem import ProblemSettings, build
from sketchviz.theory import dimension

NU = Axis("Regularisation ν", "log")


@dataclass(frozen=True)
class SpectrumSettings(ProblemSettings):
    decay: float = 0.9


@dataclass(frozen=True)
class Sweep:
    """`smallest` is NaN until measured, and where no sketch of up to n rows worked."""

    sigma: Array
    nus: Array  # ascending
    chosen: int  # the place of the visitor's ν
    weights: Array  # [ν, j]
    effective: Array
    condition: Array
    smallest: Array
    sketch: str = ""


def spectrum_of(settings: SpectrumSettings) -> tuple[Array, Array]:
    """Singular values, and the singular vectors that a sketch acts on."""
    problem = build(settings)
    return problem.sigma, problem.long_basis


def sweep_of(sigma: Array, nu: float, per_decade: int) -> Sweep:
    nus = np.unique([nu, *(float(f"{v:.1g}") for v in np.logspace(-5, 0, 5 * per_decade + 1))])
    return Sweep(
        sigma,
        nus,
        int(np.searchsorted(nus, nu)),
        np.array([dimension.weights(sigma, value) for value in nus]),
        np.array([dimension.effective_dimension(sigma, value) for value in nus]),
        np.array([dimension.condition_number(sigma, value) for value in nus]),
        np.full(nus.size, np.nan),
    )


def player_of(sweep: Sweep) -> Player:
    captions = [
        f"ν = {number(nu)}: dₑ = {number(d_e, 3)}, Σw = {number(w.sum(), 3)}, "
        f"condition number {number(kappa)}"
        for nu, d_e, w, kappa in zip(
            sweep.nus, sweep.effective, sweep.weights, sweep.condition, strict=True
        )
    ]
    return Player("Regularisation ν", list(sweep.nus), captions, sweep.chosen)
