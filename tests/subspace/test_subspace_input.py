import numpy as np
import pytest

from sketchviz import subspace as sub
from sketchviz.theory import recovery

A, y = np.arange(12.0).reshape(3, 4), np.array([1.0, -1.0, 1.0])
PROGRAM = sub.smooth_program(A, y, 1.0)
UNBIASED = sub.draw_subspace("unbiased", A, 2, 0)


@pytest.mark.parametrize(
    ("argument", "call"),
    [
        ("A", lambda: sub.smooth_program(A * np.nan, y, 1.0)),
        ("A", lambda: sub.smooth_program(A + 1j, y, 1.0)),
        ("A", lambda: sub.draw_subspace("adaptive", y, 1)),
        ("labels", lambda: sub.smooth_program(A, y[:2], 1.0)),
        ("labels", lambda: sub.smooth_program(A, y + 1, 1.0)),
        ("labels", lambda: sub.nonsmooth_program(A, y + 1, 1.0, "hinge")),
        ("lam", lambda: sub.smooth_program(A, y, 0.0)),
        ("lam", lambda: sub.nonsmooth_program(A, y, "1")),
        ("loss", lambda: sub.smooth_program(A, y, 1.0, "hinge")),
        ("kind", lambda: sub.draw_subspace("fourier", A, 2)),
        ("m", lambda: sub.draw_subspace("adaptive", A, 4)),
        ("m", lambda: sub.draw_subspace("oblivious", A, 2.5)),
        ("m", lambda: UNBIASED.leading(3)),
        ("power", lambda: sub.draw_subspace("oblivious", A, 2, power=1)),
        ("subspace", lambda: sub.residual_norm(A, UNBIASED)),
        ("subspace", lambda: next(sub.refinement_steps(PROGRAM, UNBIASED))),
        ("subspace", lambda: sub.recover(PROGRAM, sub.draw_subspace("adaptive", A.T, 2, 0))),
        ("start", lambda: sub.minimize(PROGRAM, y)),
        ("method", lambda: sub.optimizer_steps("adam", PROGRAM)),
        ("solution", lambda: sub.relative_error(y, 0 * y)),
        ("gamma", lambda: sub.gaussian_kernel(A, -1.0)),
        ("K", lambda: sub.kernel_root(A)),
        ("K", lambda: sub.kernel_root(np.diag(y))),
        ("noise", lambda: sub.worst_case_risk(A, UNBIASED, np.inf)),
        ("k", lambda: recovery.spectral_residual(np.ones(3), 0)),
        ("singular_values", lambda: recovery.spectral_residual(y, 1)),
        ("residual", lambda: recovery.first_order_bound(np.nan, 1.0, 1.0)),
    ],
)
def test_bad_input_names_the_argument(argument, call):
    with pytest.raises((ValueError, TypeError), match=f"^{argument} "):
        call()
