"""The doubling lesson against explicit matrices, and the paper's guarantees against real runs."""

import math

import numpy as np
import pytest
from scipy import linalg

from sketchviz import apply_sketch
from sketchviz.lessons.adaptive_size import guarantees, work
from sketchviz.lessons.adaptive_size.runs import with_uneven_penalty
from sketchviz.lessons.adaptive_size.sizes import BARE, SAFE
from sketchviz.lessons.common.embedding import eigenvalues
from sketchviz.lessons.common.problem import build, trial_rng
from sketchviz.lessons.common.tracing import trace
from sketchviz.problems.generate import generate
from sketchviz.theory import rates
from sketchviz.theory.embedding_sizes import doubling_limits
from tests.pages import chart, outcome

METHODS = ["adaptive_ihs", "adaptive_pcg", "adaptive_polyak_ihs"]


@pytest.mark.parametrize("sketch", ["countsketch", "gaussian", "srht", "ridge_leverage"])
@pytest.mark.parametrize("shape", [{"n": 512, "d": 48}, {"n": 64, "d": 512}])
def test_the_eigenvalues_are_those_of_the_solvers_own_sketches(sketch, shape):
    result = outcome("adaptive_size", sketch=sketch, first_m=4, **shape)
    problem = build(result.outline.settings)
    A, rng = problem.A.T if problem.wide else problem.A, trial_rng(0)
    ridge = problem.nu**2 * np.eye(A.shape[1])
    for m, first in zip(*np.unique(result.sizes, return_index=True), strict=True):
        SA = apply_sketch(sketch, A, int(m), rng, nu=problem.nu) if m < len(A) else A
        values = linalg.eigvalsh(SA.T @ SA + ridge, A.T @ A + ridge)
        drawn = result.lowest[first], result.highest[first]
        np.testing.assert_allclose(drawn, values[[0, -1]], rtol=1e-2)
        if first == 0 and not problem.wide:
            b = problem.y @ A
            decrement = b @ np.linalg.solve(SA.T @ SA + ridge, b) / 2
            limit = rates.progress_threshold(rates.pcg_guarantee(0.2), 0.2, 1)
            assert result.trace.steps[0].threshold == pytest.approx(limit * decrement)


@pytest.mark.parametrize("method", METHODS)
def test_the_estimate_is_within_lemmas_2_1_and_2_2(method):
    result = outcome("adaptive_size", view="guarantees", n=1024, method=method)
    ratios, (least, most) = guarantees.ratios(result), rates.estimate_bounds(result.distortion)
    known = np.isfinite(ratios)
    assert (least <= ratios)[known].all() and (ratios <= most)[known].all()
    assert known.sum() > 5
    # δ/δ̃ equals an eigenvalue along its eigenvector, so one of the two bounds is attained.
    assert (np.isclose(least, result.lowest) | np.isclose(most, result.highest)).all()


@pytest.mark.parametrize("method", METHODS)
def test_doubling_stays_within_theorem_4_1_at_the_measured_critical_size(method, monkeypatch):
    """The proven critical size is so large that a faulty test would stay within it too."""
    problem, rho, rng = generate(2048, 8, np.ones(8), nu=0.01), 0.24, np.random.default_rng(0)

    def share_good(m):
        draws = (eigenvalues(rng.standard_normal((m, 8)) / math.sqrt(m)) for _ in range(100))
        return np.mean([abs(values - 1).max() <= math.sqrt(rho) for values in draws])

    limits = doubling_limits(next(m for m in range(32, 1024, 32) if share_good(m) >= 0.95), 1)

    def within_limits(seed):
        steps = trace(
            problem, method, sketch="gaussian", deviation=rho, max_iter=60, rng=seed
        ).steps
        doublings = sum(not step.accepted for step in steps)
        return steps[-1].sketch_size <= limits.size and doublings <= limits.doublings

    assert all(map(within_limits, range(8)))
    threshold = rates.progress_threshold
    monkeypatch.setattr(rates, "progress_threshold", lambda g, r, k: threshold(g, r, 8 * k))
    assert not all(map(within_limits, range(8)))


@pytest.mark.parametrize("shape", [(60, 12), (12, 60)])
def test_an_uneven_penalty_is_a_column_scaling(shape):
    problem, weights = (
        generate(*shape, 0.7 ** np.arange(12), nu=0.1),
        np.geomspace(1, 50, shape[1]),
    )
    A, scaled = problem.A, with_uneven_penalty(problem, 50)
    x = np.linalg.solve(A.T @ A + 0.01 * np.diag(weights), problem.y @ A)
    np.testing.assert_allclose(scaled.solution / np.sqrt(weights), x)
    np.testing.assert_allclose(scaled.U * scaled.sigma @ scaled.V.T, scaled.A, atol=1e-12)


def test_table_2_only_the_blind_choice_pays_for_d_squared():
    def costs(d):
        result = outcome("adaptive_size", view="sizes", d=d, decay=0.5, n=2048)
        knowing, blind = (result.fixed[result.marked[name]] for name in (BARE, SAFE))
        return np.array([result.millions(t) for t in (knowing, result.rivals["Doubling"], blind)])

    knowing, doubling, blind = costs(384) / costs(96)
    assert max(knowing, doubling) < 5.5 < 8 < blind


def test_a_sketch_of_all_rows_is_not_raced_as_a_sketch():
    small = {"view": "work", "n": 128, "d": 64}
    assert list(outcome("adaptive_size", **small).traces) == [work.DOUBLING, "Direct", "CG"]
    assert any("left out" in note for note in chart("adaptive_size", **small).notes)


def test_a_rival_is_stopped_only_once_it_has_lost():
    result = outcome("adaptive_size", view="work", n=256, d=32, first_m=128, rho=0.2)
    best = min(seconds for seconds in result.seconds.values() if seconds)
    assert all(t.reached() or t.steps[-1].seconds > best for t in result.traces.values())
