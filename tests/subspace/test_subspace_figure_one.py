"""The set-up of the paper's Figure 1, against independent NumPy."""

import numpy as np
import pytest

from sketchviz.sketches import apply_sketch
from sketchviz.subspace import (
    draw_subspace,
    minimize,
    recover,
    recover_nested,
    relative_error,
    smooth_program,
)

SIZES = (32, 128, 256, 512)
RANKS = np.arange(1, 1001)
SPECTRA = {"exponential": np.exp(-0.05 * RANKS), "polynomial": 1 / RANKS}
# Single draws, but for the exponential adaptive errors at m = 256. Those spread the most (by a
# factor 1.5 a standard deviation), so they are medians of 240 draws of matrix, labels and sketch.
REFERENCE = {
    "exponential": {
        "adaptive": {
            "first_order": (11, 1.1e-2, 6.3e-8, 5e-14),
            "zero_order": (1.0, 0.19, 5.3e-4, 2.5e-9),
        },
        "unbiased": {"first_order": (19, 1.6, 0.87, 0.43)},
        "oblivious": {"zero_order": (1.1, 1.3, 1.2, 1.1)},
    },
    "polynomial": {
        "adaptive": {"first_order": (0.72, 0.18, 0.065, 0.015)},
        "unbiased": {"first_order": (1.2, 0.73, 0.45, 0.26)},
    },
}


@pytest.mark.parametrize("decay", SPECTRA)
def test_figure_one_errors(with_spectrum, decay):
    program = smooth_program(*with_spectrum(np.sqrt(1000) * SPECTRA[decay], 1000, 2000), 1e-4)
    solution = minimize(program)
    for kind, rows in REFERENCE[decay].items():
        sweep = list(recover_nested(program, draw_subspace(kind, program.A, 512, 1), SIZES))
        for order, expected_errors in rows.items():
            for estimates, expected in zip(sweep, expected_errors, strict=True):
                error = relative_error(getattr(estimates, order), solution)
                if expected < 1e-12:  # Rounding, which depends on the BLAS.
                    assert error < 1e-12
                else:
                    assert 1 / 3 < error / expected < 3, (kind, order, expected)


def plain_newton(B, y, lam):
    x = np.zeros(B.shape[1])
    for _ in range(12):
        p = 1 / (1 + np.exp(y * (B @ x)))
        hessian = (B.T * (p * (1 - p))) @ B / len(y) + lam * np.eye(len(x))
        x -= np.linalg.solve(hessian, lam * x - B.T @ (y * p) / len(y))
    return x


def test_the_same_draw_gives_the_same_errors_in_plain_numpy(with_spectrum):
    """With the randomness shared, no spread is left to allow for."""
    # Directions past the 400th are 10⁻⁹ of the first, and only slow the test down.
    A, y = with_spectrum(np.sqrt(1000) * SPECTRA["exponential"][:400], 1000, 400)
    Q = np.linalg.svd(apply_sketch("gaussian", A, 256, 1).T, full_matrices=False)[0]
    truth, zero_order = plain_newton(A, y, 1e-4), Q @ plain_newton(A @ Q, y, 1e-4)
    first_order = A.T @ (y / (1 + np.exp(y * (A @ zero_order)))) / (1000 * 1e-4)

    program = smooth_program(A, y, 1e-4)
    found, solution = recover(program, draw_subspace("adaptive", A, 256, 1)), minimize(program)
    for ours, theirs in ((found.zero_order, zero_order), (found.first_order, first_order)):
        expected = np.linalg.norm(theirs - truth) / np.linalg.norm(truth)
        assert relative_error(ours, solution) == pytest.approx(expected, rel=1e-4)
