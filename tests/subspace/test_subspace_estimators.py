from itertools import islice

import numpy as np
import pytest

from sketchviz.subspace import (
    SMOOTH_LOSSES,
    SUBSPACES,
    draw_subspace,
    minimize,
    recover,
    recover_nested,
    refinement_steps,
    relative_error,
    residual_norm,
    smooth_program,
)
from sketchviz.theory import recovery

every_loss = pytest.mark.parametrize("loss", SMOOTH_LOSSES)
ROUNDING = 1e-11


def test_whitening_changes_neither_estimate(wide):
    A, y = wide
    subspace = draw_subspace("adaptive", A, 10, 0)
    S = subspace.basis @ np.random.default_rng(1).standard_normal((10, 10))
    x = S @ np.linalg.solve(S.T @ (A.T @ A / 64 + 0.01 * np.eye(128)) @ S, S.T @ A.T @ y / 64)
    estimates = recover(smooth_program(A, y, 0.01, "squared"), subspace)
    assert relative_error(estimates.zero_order, x) < 1e-9
    assert relative_error(estimates.first_order, A.T @ (y - A @ x) / (64 * 0.01)) < 1e-9


@pytest.mark.parametrize("kind", SUBSPACES)
def test_warm_starts_change_no_estimate(wide, kind):
    program, subspace = smooth_program(*wide, 1e-3), draw_subspace(kind, wide[0], 40, 0)
    sizes = [1, 10, 40, 5]
    for m, warm in zip(sizes, recover_nested(program, subspace, sizes), strict=True):
        cold = recover(program, subspace.leading(m))
        assert relative_error(warm.first_order, cold.first_order) < ROUNDING


@every_loss
@pytest.mark.parametrize("kind", ["adaptive", "adaptive_srht", "nystrom"])
def test_theorem_1_holds_wherever_its_condition_does(wide, loss, kind):
    program = smooth_program(*wide, 1e-3, loss)
    solution, mu, checked = minimize(program), program.loss.smoothness, 0
    for m in range(4, 65, 6):
        subspace = draw_subspace(kind, program.A, m, m)
        estimates, residual = recover(program, subspace), residual_norm(program.A, subspace)
        zero_order_error = relative_error(estimates.zero_order, solution)
        bound = recovery.first_order_bound(residual, mu, 1e-3, zero_order_error)
        assert (bound is None) == (2 * mu * residual**2 > 1e-3)
        if bound is not None:
            assert relative_error(estimates.first_order, solution) <= bound + ROUNDING
            checked += 1
    assert checked >= 5


@pytest.mark.parametrize("kind", ["oblivious", "oblivious_srht"])
@pytest.mark.parametrize("m", [16, 64, 96])
def test_theorem_4_floor_holds_and_is_tight_for_large_lam(wide, kind, m):
    def mean_squared_error(lam):
        program = smooth_program(*wide, lam, "squared")
        solution = minimize(program)
        draws = (recover(program, draw_subspace(kind, wide[0], m, seed)) for seed in range(30))
        return np.mean([relative_error(draw.zero_order, solution) ** 2 for draw in draws])

    floor = recovery.oblivious_zero_order_floor(m, 128)
    assert mean_squared_error(1e-3) >= floor
    # One draw has a standard deviation of at most 0.063, so the mean has 0.012.
    assert mean_squared_error(1e3) == pytest.approx(floor, abs=0.04)


@pytest.mark.parametrize("lam", [1e-2, 1.0, 100.0])
@pytest.mark.parametrize("m", [8, 64])
def test_theorem_5_floor_holds_for_labels_along_the_top_direction(wide, spectrum, lam, m):
    A, _ = wide
    program = smooth_program(A, np.linalg.svd(A)[0][:, 0], lam, "squared")
    solution = minimize(program)
    draws = (recover(program, draw_subspace("oblivious", A, m, seed)) for seed in range(20))
    error = np.mean([relative_error(draw.first_order, solution) ** 2 for draw in draws])
    assert error >= recovery.oblivious_first_order_floor(m, 128, spectrum[0], 1 / 64, lam) > 0


@every_loss
def test_theorem_7_rate_holds_down_to_rounding(wide, loss):
    program, subspace = smooth_program(*wide, 1e-3, loss), draw_subspace("adaptive", wide[0], 28, 0)
    solution, residual = minimize(program), residual_norm(program.A, subspace)
    iterates = [found.first_order for found in islice(refinement_steps(program, subspace), 20)]
    assert relative_error(iterates[0], recover(program, subspace).first_order) < ROUNDING
    for rounds, x in enumerate(iterates, 1):
        bound = recovery.refinement_bound(residual, program.loss.smoothness, 1e-3, rounds)
        assert relative_error(x, solution) <= bound + ROUNDING
    assert relative_error(iterates[-1], solution) < ROUNDING


@pytest.mark.parametrize("loss", ["squared", "relu"])
def test_diverging_refinement_ends_before_it_overflows(wide, loss):
    program, subspace = smooth_program(*wide, 1e-5, loss), draw_subspace("adaptive", wide[0], 4, 0)
    iterates = [found.first_order for found in islice(refinement_steps(program, subspace), 100)]
    assert len(iterates) < 100
    assert 1e3 < relative_error(iterates[-1], minimize(program)) < np.inf


def test_whitened_problem_is_no_worse_conditioned(wide):
    A, _ = wide
    small = draw_subspace("adaptive", A, 16, 0).image
    full, restricted = (
        np.linalg.cond(M.T @ M / 64 + 1e-4 * np.eye(M.shape[1])) for M in (A, small)
    )
    assert restricted <= full
