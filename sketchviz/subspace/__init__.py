"""Minimise f(Ax) + ½λ‖x‖² inside a random subspace, then recover the full solution."""

from sketchviz.subspace.bases import (
    ADAPTIVE_SUBSPACES,
    SUBSPACES,
    Subspace,
    draw_subspace,
    residual_norm,
)
from sketchviz.subspace.estimators import (
    Estimates,
    lift,
    recover,
    recover_nested,
    refinement_steps,
    relative_error,
    restrict,
)
from sketchviz.subspace.kernel_form import (
    gaussian_kernel,
    kernel_norm,
    kernel_recover,
    kernel_root,
    kernel_solution,
)
from sketchviz.subspace.losses import SMOOTH_LOSSES
from sketchviz.subspace.newton import minimize
from sketchviz.subspace.nonsmooth import (
    GAP_LIMIT,
    DualityGapError,
    NonsmoothEstimates,
    NonsmoothProgram,
    nonsmooth_program,
    recover_nonsmooth,
    solve_nonsmooth,
)
from sketchviz.subspace.nonsmooth_losses import NONSMOOTH_LOSSES
from sketchviz.subspace.optimizers import OPTIMIZERS, lbfgs, optimizer_steps
from sketchviz.subspace.program import Program, smooth_program
from sketchviz.subspace.risk import Risk, least_squares_estimate, worst_case_risk

__all__ = [
    "ADAPTIVE_SUBSPACES",
    "GAP_LIMIT",
    "NONSMOOTH_LOSSES",
    "OPTIMIZERS",
    "SMOOTH_LOSSES",
    "SUBSPACES",
    "DualityGapError",
    "Estimates",
    "NonsmoothEstimates",
    "NonsmoothProgram",
    "Program",
    "Risk",
    "Subspace",
    "draw_subspace",
    "gaussian_kernel",
    "kernel_norm",
    "kernel_recover",
    "kernel_root",
    "kernel_solution",
    "lbfgs",
    "least_squares_estimate",
    "lift",
    "minimize",
    "nonsmooth_program",
    "optimizer_steps",
    "recover",
    "recover_nested",
    "recover_nonsmooth",
    "refinement_steps",
    "relative_error",
    "residual_norm",
    "restrict",
    "smooth_program",
    "solve_nonsmooth",
    "worst_case_risk",
]
