"""The real solvers against Sections 3 to 5 of "Faster Least Squares Optimization"."""

from dataclasses import replace

import numpy as np
import pytest

from sketchviz import apply_sketch, solve
from sketchviz.lessons.common.progress import final
from sketchviz.lessons.refreshed import VIEWS
from sketchviz.lessons.refreshed.step import one_step_rate
from sketchviz.lessons.refreshed.trials import KINDS, TrialSettings, repeat, runnable
from sketchviz.solvers.driver import Run
from sketchviz.theory.refreshed import exact_moments
from tests.pages import outcome
from tests.truth import random_problem, svd_solution

SMALL = TrialSettings(n=128, d=16, m=64)


def runs_of(settings, iterations, **solver):
    return final(repeat(settings, [solver], iterations, lambda runs: runs[0]))


def assert_mean_is(samples, expected):
    error = samples.std(axis=0) / np.sqrt(len(samples))
    assert np.all(abs(samples.mean(axis=0) - expected) <= 4 * error)
    assert np.all(error < 0.1 * np.asarray(expected))


@pytest.mark.parametrize("sketch", KINDS)
def test_theorem_4_1_mean_error_at_the_solvers_own_step(sketch):
    settings = replace(SMALL, sketch=sketch, trials=150, power=2.0)
    errors = runs_of(settings, 3, method="refreshed_ihs").errors
    assert_mean_is(errors[:, 1:], settings.moments.best_rate ** np.arange(1, 4))


def test_theorem_4_1_at_every_step_size():
    result = outcome("refreshed", view="step")
    measured = [one_step_rate(runs) for runs in result.runs]
    assert measured == pytest.approx(result.settings.moments.rate(result.steps), rel=0.15)
    assert np.argmin(measured) == result.best


@pytest.mark.parametrize("sketch", ["haar", "srht"])
def test_refreshed_ihs_converges_with_barely_enough_orthogonal_rows(sketch):
    settings = replace(SMALL, sketch=sketch, m=20, trials=1)
    assert runs_of(settings, 300, method="refreshed_ihs").mean[-1] < 1e-6


def test_theorem_4_3_mean_error_follows_the_recurrence():
    settings, beta = replace(SMALL, trials=150), 0.3
    first, second = exact_moments(None, 128, 16, 64)
    mu = first / second
    now = cross = before = 1.0  # means of ‖Δ_t‖², ⟨Δ_t, Δ_(t−1)⟩ and ‖Δ_(t−1)‖²
    for _ in range(5):
        gain = 1 + beta - mu * first
        square = (1 + beta) ** 2 - 2 * mu * first * (1 + beta) + mu**2 * second
        after = square * now - 2 * beta * gain * cross + beta**2 * before
        now, cross, before = after, gain * now - beta * cross, now
    errors = runs_of(settings, 5, method="refreshed_polyak_ihs", momentum=beta).errors
    assert_mean_is(errors[:, -1], now)
    assert now > settings.moments.best_rate**5


@pytest.mark.parametrize("sketch", KINDS)
def test_corollary_4_2_flexible_methods_are_within_the_rate_of_ihs(sketch):
    settings = replace(SMALL, sketch=sketch, trials=30)
    for solver in ({"method": "fcg"}, {"method": "fcg", "directions": 3}, {"method": "gcc"}):
        assert runs_of(settings, 6, **solver).mean[-1] < settings.moments.best_rate**6


@pytest.mark.parametrize(("method", "kept"), [("fcg", 1), ("fcg", 3), ("gcc", 8)])
def test_each_flexible_step_is_the_best_over_its_directions(method, kept):
    A, y = random_problem(200, 20)
    truth, x, moves = svd_solution(A, y), np.zeros(20), []
    options = {"sketch": "gaussian", "sketch_size": 40, "directions": kept, "max_iter": 8, "tol": 0}
    run, twin = Run(A, y, method=method, x0=x, rng=0, **options), np.random.default_rng(0)
    for _ in run:
        SA = apply_sketch("gaussian", A, 40, twin)
        span = np.column_stack([np.linalg.solve(SA.T @ SA, A.T @ (A @ x - y)), *moves[-kept:]])
        moves.append(span @ np.linalg.lstsq(A @ span, A @ (truth - x))[0])
        x = x + moves[-1]
        assert run.x == pytest.approx(x, rel=1e-6, abs=1e-9)
    assert len(moves) == 8


@pytest.mark.parametrize("sketch", KINDS)
@pytest.mark.parametrize(("n", "d", "m"), [(3, 1, 2), (9, 3, 4), (40, 2, 39)])
def test_refreshed_ihs_solves_tiny_problems(sketch, n, d, m):
    A, y = random_problem(n, d, condition=2.0)
    result = solve(A, y, 1.0, method="refreshed_ihs", sketch=sketch, sketch_size=m, rng=0)
    assert result.x == pytest.approx(svd_solution(A, y, 1.0), rel=1e-4)


@pytest.mark.parametrize("sketch", ["gaussian", "haar"])
def test_theorem_3_3_mean_error_with_a_fixed_sketch(sketch):
    settings, rng = replace(SMALL, sketch=sketch, trials=200), np.random.default_rng(5)
    columns = rng.standard_normal((2000, 128, 16))
    if sketch == "gaussian":
        SU = columns[:, :64] / 8
    else:
        SU = np.sqrt(2) * np.linalg.qr(columns)[0][:, :64]
    spectra = np.linalg.svd(SU, compute_uv=False) ** 2
    errors = runs_of(settings, 3, method="ihs", step=0.35).errors
    assert_mean_is(errors[:, 1:], [np.mean((1 - 0.35 / spectra) ** (2 * t)) for t in (1, 2, 3)])


def test_fixed_view_follows_the_spectra_of_its_sketches():
    swept, from_spectra = outcome("refreshed", view="fixed_step")
    ratios = np.array([runs.mean for runs in swept.runs]) / from_spectra
    assert abs(np.log(ratios)).max() < np.log(2)


def test_errors_by_eigenvalue_add_up_to_those_of_the_race():
    same = {"trials": 2, "iterations": 10}
    parts, race = (outcome("refreshed", view=view, **same) for view in ("maps", "race"))
    for method in ("pcg", "refreshed_ihs"):
        assert parts.total(method) == pytest.approx(race.runs[method].mean, rel=1e-5)


def test_default_race_is_won_by_one_sketch():
    runs = outcome("refreshed", view="race").runs
    order = sorted(runs, key=lambda method: runs[method].mean[-1])
    assert order == ["pcg", "gcc", "fcg", "refreshed_ihs", "refreshed_polyak_ihs"]


def test_momentum_helps_a_fixed_sketch_and_not_refreshed_ones():
    result = outcome("refreshed", view="momentum")
    fixed, refreshed = result.fixed, result.refreshed
    assert fixed.measured[fixed.best] < fixed.measured[0] / 2
    assert (np.diff(refreshed.measured) > 0).all()
    for ground in (fixed, refreshed):
        assert ground.measured == pytest.approx(ground.predicted, rel=0.15)
        assert ground.rates.min() >= ground.predicted[ground.best] - 1e-9


def test_too_much_momentum_diverges_and_says_so():
    result = outcome("refreshed", view="race", momentum=0.9, iterations=20, trials=5)
    assert result.runs["refreshed_polyak_ihs"].mean[-1] > 1
    assert any("lower it" in note for note in VIEWS["race"].draw(result).notes)


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.filterwarnings("error")
def test_every_partial_result_can_be_drawn(view):
    chosen = VIEWS[view]
    results = [r for _, r in chosen.run(chosen.settings(n=128, d=8, m=12, trials=2)) if r]
    assert all(chosen.draw(result).panels for result in results)
    assert len(results) >= 2


def test_sizes_are_raised_with_a_note():
    settings, notes = runnable(TrialSettings(n=200, d=128, m=16), 10)
    assert (settings.n, settings.d, settings.m, len(notes)) == (512, 128, 132, 2)
