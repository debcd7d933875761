import subprocess
import sys
from dataclasses import replace
from itertools import islice, pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize
from sklearn.linear_model import LogisticRegression

from sketchviz.subspace import (
    SMOOTH_LOSSES,
    draw_subspace,
    lift,
    minimize,
    optimizer_steps,
    recover,
    relative_error,
    restrict,
    smooth_program,
)

every_loss = pytest.mark.parametrize("loss", SMOOTH_LOSSES)


@every_loss
def test_derivatives_match_finite_differences(wide, loss):
    f = SMOOTH_LOSSES[loss](wide[1])
    w = np.random.default_rng(0).standard_normal(64)
    assert_allclose(f.gradient(w), optimize.approx_fprime(w, f.value), atol=1e-7)
    assert_allclose(np.diag(f.curvature(w)), optimize.approx_fprime(w, f.gradient), atol=1e-7)
    assert f.curvature(w).max() <= f.smoothness == f.curvature(np.zeros(64)).max()


@pytest.mark.parametrize("shape", [(64, 128), (128, 64)])
@pytest.mark.parametrize("lam", [1e-2, 1e-6, 1e-10])
def test_newton_matches_ridge_by_svd(with_spectrum, spectrum, shape, lam):
    A, y = with_spectrum(spectrum, *shape)
    U, s, Vt = np.linalg.svd(A, full_matrices=False)
    exact = Vt.T @ (s / (s**2 + len(A) * lam) * (U.T @ y))
    rounding = 100 * np.finfo(float).eps * s[0] / np.sqrt(len(A) * lam)
    assert relative_error(minimize(smooth_program(A, y, lam, "squared")), exact) < rounding


def test_newton_matches_scikit_learn(wide):
    A, y = wide
    model = LogisticRegression(
        C=1 / (64 * 1e-4), fit_intercept=False, solver="newton-cholesky", tol=1e-14
    )
    assert relative_error(minimize(smooth_program(A, y, 1e-4)), model.fit(A, y).coef_[0]) < 1e-10


def test_newton_matches_bfgs_on_the_relu_loss(wide):
    A, y = wide

    def objective(x):
        return np.sum(np.maximum(A @ x, 0) ** 2 - 2 * (A @ x) * y) / 128 + 0.01 * x @ x / 2

    reference = optimize.minimize(objective, np.zeros(128), method="L-BFGS-B", tol=1e-14).x
    assert relative_error(minimize(smooth_program(A, y, 0.01, "relu")), reference) < 1e-4


@every_loss
@pytest.mark.parametrize("lam", [1e-2, 1e-8])
def test_newton_descends_to_rounding_level(wide, loss, lam):
    program = smooth_program(*wide, lam, loss)
    iterates = list(optimizer_steps("newton", program))
    values = [program.value(x) for x in iterates]
    assert all(after <= before + 1e-12 * abs(before) for before, after in pairwise(values))
    x = iterates[-1]
    assert np.linalg.norm(program.gradient(x)) < 1e-15 * max(1, np.linalg.norm(x))


@every_loss
@pytest.mark.parametrize("offset", [0.0, np.linspace(-1, 1, 64)])
def test_svrg_converges_where_sgd_stalls(wide, loss, offset):
    program = replace(smooth_program(*wide, 0.05, loss), offset=offset)
    solution = minimize(program)
    sgd, svrg = (
        [relative_error(x, solution) for x in list(islice(optimizer_steps(name, program, 0), 200))]
        for name in ("sgd", "svrg")
    )
    assert sgd[0] == svrg[0] == 1
    assert svrg[-1] < 1e-10
    assert 1e-4 < sgd[-1] < 0.2


def test_svrg_on_the_small_problem_reaches_the_same_estimate(wide):
    program = smooth_program(*wide, 0.02)
    subspace = draw_subspace("adaptive", program.A, 16, 0)
    last = next(islice(optimizer_steps("svrg", restrict(program, subspace), 0), 200, None))
    expected = recover(program, subspace).first_order
    assert relative_error(lift(program, subspace, last).first_order, expected) < 1e-10


def test_zero_data_gives_the_zero_solution():
    assert not minimize(smooth_program(np.zeros((3, 5)), np.ones(3), 1.0)).any()


def test_importing_does_not_load_numba():
    code = "import sys, sketchviz.subspace; print('numba' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
