"""`solve_in_subspace` against scikit-learn's full solutions."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator
from sklearn.linear_model import LogisticRegression, Ridge
from sklearn.svm import LinearSVC, LinearSVR

from sketchviz import solve_in_subspace
from sketchviz import subspace as sub
from sketchviz.sketches import SKETCHES

LAM = 0.01
_C = {"C": 1 / (64 * LAM), "fit_intercept": False, "tol": 1e-10, "max_iter": 10**6}
PEERS = {
    "squared": Ridge(64 * LAM, fit_intercept=False),
    "logistic": LogisticRegression(solver="newton-cholesky", **_C | {"tol": 1e-14}),
    "hinge": LinearSVC(loss="hinge", random_state=0, **_C),
    "l1": LinearSVR(random_state=0, **_C),
}


def exact(data, loss):
    if loss == "relu":
        return sub.minimize(sub.smooth_program(*data, LAM, loss))
    if loss == "linf":
        return sub.solve_nonsmooth(sub.nonsmooth_program(*data, LAM, loss)).x
    return PEERS[loss].fit(*data).coef_.ravel()


@pytest.mark.parametrize("loss", [*PEERS, "relu", "linf"])
def test_it_finds_the_full_solution_and_its_bound_holds_at_every_size(wide, loss):
    solution = exact(wide, loss)
    for m in (1, 4, 16, 32, 62):
        for adaptive in (False, True):
            fit = solve_in_subspace(*wide, LAM, m, loss=loss, adaptive=adaptive, rng=m)
            assert np.linalg.norm(fit.x - solution) <= fit.error_bound
    assert sub.relative_error(fit.x, solution) < 1e-3
    assert sub.relative_error(fit.zero_order, solution) < 1e-2
    assert fit.error_bound < 0.01 * np.linalg.norm(solution)


@pytest.mark.parametrize("lam", [1e-10, 1e-5, 1.0, 1e8])
@pytest.mark.parametrize("rounds", [1, 30])
def test_the_bound_holds_at_rounding_level_and_when_rounds_diverge(wide, lam, rounds):
    U, sigma, Vt = np.linalg.svd(wide[0], full_matrices=False)
    solution = sigma / (sigma**2 + 64 * lam) * (wide[1] @ U) @ Vt
    for m in (2, 24, 64):
        fit = solve_in_subspace(*wide, lam, m, rounds=rounds, rng=0)
        assert np.linalg.norm(fit.x - solution) <= fit.error_bound


def test_rounds_and_power_help_and_divergence_is_told(wide):
    solution = exact(wide, "squared")
    plain, powered, repeated = (
        solve_in_subspace(*wide, LAM, 22, rng=0, **more)
        for more in ({}, {"power": 2}, {"rounds": 9})
    )
    errors = [np.linalg.norm(fit.x - solution) for fit in (plain, powered, repeated)]
    assert errors[2] < 1e-4 * errors[1] < 0.5e-4 * errors[0]
    assert plain.error_bound < 3 * errors[0]
    assert "worse" not in repeated.message
    message = solve_in_subspace(*wide, 1e-6, 4, rounds=5, rng=0).message
    assert "Raise m or lam" in message and "made it worse" in message


def test_it_is_what_the_lessons_run(wide):
    found = sub.recover(
        sub.smooth_program(*wide, LAM), sub.draw_subspace("adaptive", wide[0], 9, 3)
    )
    fit = solve_in_subspace(*wide, LAM, 9, loss="logistic", rng=3)
    assert np.array_equal(fit.x, found.first_order)
    assert np.array_equal(fit.zero_order, found.zero_order)


@pytest.mark.parametrize("sketch", [k for k in SKETCHES if not SKETCHES[k].reads_data])
@pytest.mark.parametrize(("adaptive", "loss"), [(True, "logistic"), (False, "l1")])
def test_every_form_of_a_matrix_gives_the_same(wide, sketch, adaptive, loss):
    A, y = wide
    options = {"loss": loss, "adaptive": adaptive, "sketch": sketch, "rng": 0}
    expected = solve_in_subspace(A, y, LAM, 4, **options).x
    for form in (sparse.coo_matrix, aslinearoperator, pd.DataFrame, np.asfortranarray):
        fit = solve_in_subspace(form(A), y[:, None], LAM, 4, **options)
        assert sub.relative_error(fit.x, expected) < 1e-6


def test_an_adaptive_subspace_takes_twice_the_products(wide):
    def products(m, adaptive):
        seen = []
        counting = [lambda v, B=B: seen.append(1) or B @ v for B in (wide[0], wide[0].T)]
        operator = LinearOperator(wide[0].shape, *counting, dtype=float)
        solve_in_subspace(operator, wide[1], 1.0, m, adaptive=adaptive, rng=0)
        return len(seen)

    assert [products(30, kind) - products(10, kind) for kind in (True, False)] == [40, 20]


@pytest.mark.parametrize("loss", ["squared", "l1"])
def test_nothing_to_fit_and_too_many_directions(loss):
    assert not solve_in_subspace(np.zeros((3, 5)), [1, 2, 3], 1, 2, loss=loss).x.any()
    fit = solve_in_subspace([[1, 2, 2]], [9], 9, 50, loss=loss)
    assert fit.x == pytest.approx(np.array([1, 2, 2]) / (2 if loss == "squared" else 9))
    assert "m was cut to 1" in fit.message
    assert len(str(fit).splitlines()) == 3


@pytest.mark.parametrize(
    ("words", "changes"),
    [
        ("A holds NaN", {"A": [[np.nan], [1]]}),
        ("A is complex", {"A": [[1j], [1]]}),
        ("A holds text", {"A": pd.DataFrame({"a": ["x", "y"]})}),
        ("rmatvec", {"A": LinearOperator((2, 2), lambda v: v)}),
        ("rescale", {"A": [[1e200], [1]]}),
        ("y must have one entry", {"y": [1]}),
        ("y must be one target", {"y": np.eye(2)}),
        ("y holds NaN", {"y": [np.inf, 1]}),
        ("y must hold only -1", {"y": [0, 1], "loss": "logistic"}),
        ("lam must be above 0", {"lam": 0}),
        ("m must be an integer", {"m": 1.5}),
        ("loss must be one of", {"loss": "huber"}),
        ("sketch must be one of", {"sketch": "leverage"}),
        ("adaptive must be", {"adaptive": "no"}),
        ("power must be 0", {"power": 1, "adaptive": False}),
        ("rounds must be 1", {"rounds": 2, "loss": "hinge"}),
        ("rng must be", {"rng": -1}),
    ],
)
def test_bad_input_is_named(words, changes):
    with pytest.raises((ValueError, TypeError), match=words):
        solve_in_subspace(**{"A": np.eye(2), "y": [1, -1], "lam": 1, "m": 1} | changes)
