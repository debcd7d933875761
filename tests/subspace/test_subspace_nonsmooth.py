import numpy as np
import pytest
from scipy import optimize
from sklearn.svm import LinearSVC, LinearSVR

from sketchviz.subspace import (
    NONSMOOTH_LOSSES,
    draw_subspace,
    nonsmooth_program,
    recover_nonsmooth,
    relative_error,
    residual_norm,
    solve_nonsmooth,
)
from sketchviz.theory.recovery import nonsmooth_bound

every_loss = pytest.mark.parametrize("loss", NONSMOOTH_LOSSES)
TARGETS = np.random.default_rng(1).standard_normal(64)


def pose(data, loss, lam=0.01):
    A, signs = data
    return nonsmooth_program(A, signs if loss == "hinge" else TARGETS, lam, loss)


@pytest.mark.parametrize("columns", [10, 128])
@pytest.mark.parametrize(("loss", "model"), [("l1", LinearSVR), ("hinge", LinearSVC)])
def test_solution_matches_liblinear(wide, loss, model, columns):
    program = pose((wide[0][:, :columns], wide[1]), loss, 0.5)
    name = "hinge" if loss == "hinge" else "epsilon_insensitive"
    fit = model(loss=name, C=2, fit_intercept=False, tol=1e-11, max_iter=10**6, random_state=0)
    expected = fit.fit(program.A, program.loss.labels).coef_.ravel()
    assert relative_error(solve_nonsmooth(program).x, expected) < 1e-7


@pytest.mark.parametrize("columns", [10, 40])
def test_max_loss_solution_matches_slsqp(wide, columns):
    A = wide[0][:, :columns]
    below_level = optimize.LinearConstraint(
        np.c_[np.r_[A, -A], -np.ones(128)], ub=np.r_[TARGETS, -TARGETS]
    )
    expected = optimize.minimize(
        lambda v: v[-1] + 0.01 * v[:-1] @ v[:-1] / 2,
        np.r_[np.zeros(columns), 5.0],
        jac=lambda v: np.r_[0.01 * v[:-1], 1.0],
        constraints=below_level,
        method="SLSQP",
        tol=1e-14,
    ).x[:-1]
    solution = solve_nonsmooth(nonsmooth_program(A, TARGETS, 0.01, "linf"))
    assert relative_error(solution.x, expected) < 1e-5


@every_loss
@pytest.mark.parametrize("m", [1, 8, 24, 48])
def test_both_duals_agree_and_obey_theorem_8(wide, loss, m):
    program, subspace = pose(wide, loss), draw_subspace("adaptive", wide[0], m, 0)
    solution, estimates = solve_nonsmooth(program), recover_nonsmooth(program, subspace)
    assert max(abs(solution.gap), abs(estimates.gap)) < 1e-8
    assert estimates.subgradients.free.sum() <= m + (loss == "linf")
    assert relative_error(estimates.restricted_dual, estimates.plain_dual) < 1e-5
    bound = nonsmooth_bound(residual_norm(program.A, subspace), program.loss.lipschitz, 0.01)
    assert np.linalg.norm(estimates.plain_dual - solution.x) <= bound


@every_loss
def test_an_arbitrary_subgradient_fails_where_the_dual_succeeds(wide, loss):
    program = pose(wide, loss)
    solution = solve_nonsmooth(program).x
    estimates = recover_nonsmooth(program, draw_subspace("adaptive", program.A, 48, 0))
    assert relative_error(estimates.restricted_dual, solution) < 1e-3
    assert relative_error(estimates.arbitrary_subgradient, solution) > 0.5


@every_loss
def test_easiest_subgradient_is_a_subgradient_at_a_kink(wide, loss):
    f, rng = pose(wide, loss).loss, np.random.default_rng(2)
    w = f.labels + rng.choice([-1.0, 0.0, 1.0], 64)
    slope = f.easiest_subgradient(w, 1e-9)
    assert np.linalg.norm(slope) <= f.lipschitz
    for move in [*rng.standard_normal((50, 64)), *np.eye(64), *-np.eye(64), f.labels - w]:
        assert f.value(w + move) >= f.value(w) + slope @ move - 1e-12


@every_loss
def test_data_that_can_be_interpolated(loss):
    labels = np.array([1.0, -1.0, 1.0])
    program = nonsmooth_program(np.eye(3), labels, 0.01, loss)
    estimates = recover_nonsmooth(program, draw_subspace("adaptive", program.A, 3, 0))
    assert estimates.subgradients.free.sum() == 3
    assert relative_error(estimates.restricted_dual, labels) < 1e-8


def test_no_kinks_leaves_nothing_to_choose(wide):
    program = pose(wide, "hinge", lam=1e4)
    estimates = recover_nonsmooth(program, draw_subspace("adaptive", program.A, 8, 0))
    assert estimates.subgradients.free.sum() == 0
    assert relative_error(estimates.arbitrary_subgradient, wide[0].T @ wide[1] / 1e4) < 1e-14


@every_loss
@pytest.mark.parametrize("seed", range(4))
def test_low_rank_data_with_small_lam(loss, seed):
    rng = np.random.default_rng(seed)
    A = rng.standard_normal((30, 6)) @ rng.standard_normal((6, 40))
    program = nonsmooth_program(A, rng.choice([-1.0, 1.0], 30), 1e-3, loss)
    solution = solve_nonsmooth(program)
    estimates = recover_nonsmooth(program, draw_subspace("adaptive", A, 20, rng))
    assert program.value(estimates.restricted_dual) == pytest.approx(program.value(solution.x))


def test_an_uncertified_answer_is_refused(wide):
    with pytest.raises(ValueError, match="duality gap"):
        # Too few columns to interpolate, so x = −Aᵀy/λ magnifies the rounding in y by 1/λ.
        solve_nonsmooth(nonsmooth_program(wide[0][:, :10], TARGETS, 1e-18))
