"""The set-up of the paper's Figure 1, against one draw made by independent code."""

import numpy as np
import pytest

from sketchviz.subspace import (
    draw_subspace,
    minimize,
    recover_nested,
    relative_error,
    smooth_program,
)

SIZES = (32, 128, 256, 512)
RANKS = np.arange(1, 1001)
SPECTRA = {"exponential": np.exp(-0.05 * RANKS), "polynomial": 1 / RANKS}
REFERENCE = {
    "exponential": {
        "adaptive": {
            "first_order": (11, 1.1e-2, 2.7e-8, 5e-14),
            "zero_order": (1.0, 0.19, 3.7e-4, 2.5e-9),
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
                    # Draws spread more as the error falls: fivefold at 1e-8, under twofold at 1.
                    spread = 10 if expected < 1e-6 else 3
                    assert 1 / spread < error / expected < spread, (kind, order, expected)
