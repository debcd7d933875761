"""The generated problem with a smooth loss, scaled as in Lacotte and Pilanci's Figure 1."""

import math
from dataclasses import dataclass

from sketchviz.arrays import EPSILON, Array
from sketchviz.lessons.common.subspace_trials import MatrixSettings, matrix, targets
from sketchviz.subspace import Program, minimize, relative_error, smooth_program


@dataclass(frozen=True)
class SmoothSettings(MatrixSettings):
    loss: str = "logistic"
    lam: float = 1e-4
    trials: int = 3


@dataclass(frozen=True, eq=False)
class Solved:
    program: Program
    solution: Array
    sigma: Array

    def error(self, estimate: Array) -> float:
        return relative_error(estimate, self.solution)

    @property
    def rounding(self) -> float:
        """Errors below this may be rounding, which the gradient step magnifies by βσ₁²/ν²."""
        gain = self.program.loss.smoothness * self.sigma[0] ** 2 / self.program.lam
        return float(100 * EPSILON * (1 + gain))


def solved(settings: SmoothSettings, *, rows: str = "even", aligned: bool = False) -> Solved:
    """Labels are signs, or lie along the top singular vector if `aligned`."""
    root = math.sqrt(settings.n)
    A, sigma, U = matrix(settings, root, rows)
    signs = targets(settings, signs=True)
    program = smooth_program(A, root * U[:, 0] if aligned else signs, settings.lam, settings.loss)
    return Solved(program, minimize(program), sigma)
