"""Section 6 of "Faster Least Squares Optimization". No assertion depends on a clock."""

import math
from functools import partial

import numpy as np
import pytest
from scipy import special
from scipy.sparse.linalg import cg

from sketchviz import apply_sketch
from sketchviz.lessons.best_size import VIEWS
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.theory import best_size as theory
from tests.pages import outcome
from tests.truth import relative_error, svd_solution


def frame(settings):
    return settings.frames.index(settings.digits)


@pytest.fixture(scope="module")
def timed():
    return outcome("best_size", view="timed", n=8192)


def test_theorem_6_2_balances_the_terms_but_does_not_minimise():
    n, d, eps = 10**5, 100, 1e-10
    cost = partial(theory.paper_cost, "gaussian", n, d, eps=eps)
    prescribed = theory.paper_size("gaussian", n, d, eps)
    cheapest = theory.cheapest_size(cost, range(d, n))
    assert cost(prescribed).factor == pytest.approx(cost(prescribed).iterate)
    assert (prescribed / d, cheapest / d) == pytest.approx((57.0, 23.3), abs=0.05)
    root = math.sqrt(n / d**2 * math.log(1 / eps))
    assert cheapest == pytest.approx(d * math.exp(2 * special.lambertw(root / 2).real), abs=1)


@pytest.mark.parametrize("kind", theory.KINDS)
@pytest.mark.parametrize("eps", [1e-4, 1e-10, 1e-16])
@pytest.mark.parametrize("height", [4, 100, 10**4, 10**8])
def test_theorems_6_1_and_6_2_give_the_order_of_the_cost(kind, eps, height):
    d, digits = 50, math.log(1 / eps)
    n, order = height * d * d, digits / math.log(height)
    if kind == "srht":
        order = math.log(d) + max(order, math.sqrt(digits))
    cost = theory.paper_cost(kind, n, d, theory.paper_size(kind, n, d, eps), eps).total
    assert 0.5 < cost / (n * d * order) < 3


def test_theorem_6_1_has_two_cases():
    d, eps = 50, math.exp(-16)
    assert theory.paper_size("srht", 10**7, d, eps) == pytest.approx(math.exp(4) * d * math.log(d))
    assert theory.paper_size("srht", 10**4, d, eps) == pytest.approx(200 * 16 / math.log(4))


@pytest.mark.parametrize(("sketch", "share"), [("srht", 0.79), ("gaussian", 0.32)])
def test_the_papers_example_saves_less_than_it_quotes(sketch, share):
    """It quotes 0.46 and 0.12, which are ratios of the orders of growth."""
    result = outcome("best_size", view="model", sketch=sketch, n=10**7, d=50, digits=5.3)
    assert result.paper.at_prescribed[frame(result.settings)] == pytest.approx(share, abs=0.005)


@pytest.mark.parametrize("sketch", theory.KINDS)
@pytest.mark.parametrize(("n", "d"), [(1024, 8), (1024, 256), (32768, 32), (10**8, 8)])
def test_the_marked_size_is_the_cheapest_on_the_curve(sketch, n, d):
    result = outcome("best_size", view="model", sketch=sketch, n=n, d=d)
    s = result.settings
    for model, cost in ((result.paper, theory.paper_cost), (result.flops, theory.flop_cost)):
        assert (model.at_cheapest <= model.parts.sum(axis=2).min(axis=1) + 1e-12).all()
        m = int(model.cheapest[frame(s)])
        around = [cost(sketch, s.n, d, min(m + k, s.n), s.eps).total for k in (0, -1, 1)]
        assert np.argmin(around) == 0


def test_default_beats_the_classical_size_and_grows_with_precision():
    result = outcome("best_size", view="model")
    paper, k = result.paper, frame(result.settings)
    assert paper.at_cheapest[k] < paper.at_prescribed[k] < 0.9
    assert (np.diff(paper.cheapest) > 0).all()
    assert (np.diff(result.flops.cheapest) > 0).all()


def test_no_prescription_unless_very_tall():
    chart = VIEWS["model"].draw(outcome("best_size", view="model", n=32768, d=256))
    assert [rule.name for rule in chart.panels[0].rules] == ["classical"]
    assert any("n > d²" in note for note in chart.notes)


def test_timed_iterations_are_scipys(timed):
    s, m = timed.settings, timed.settings.classical
    problem = build(ProblemSettings("polynomial", n=s.n, d=s.d, nu=0.0))
    A, truth, errors = problem.A, svd_solution(problem.A, problem.y), []
    SA = apply_sketch("srht", A, m, trial_rng(s.seed, m))

    def record(x):
        errors.append(relative_error(A, 0.0, x, truth))

    cg(A.T @ A, A.T @ problem.y, M=np.linalg.inv(SA.T @ SA), rtol=1e-12, callback=record)
    expected = [1 + np.argmax(np.array(errors) <= eps) for eps in s.precisions]
    assert list(timed.iterations[:, list(timed.sizes).index(m)]) == expected


def test_timed_iterations_fall_and_keep_within_the_gaussian_bound(timed):
    s = timed.settings
    bounds = [[theory.iterations(s.d, m, eps) for m in timed.sizes] for eps in s.precisions]
    assert (timed.iterations <= np.ceil(bounds)).all()
    assert timed.iterations[-1, -1] < timed.iterations[-1, 0] / 2
    assert {s.classical, s.prescribed(s.eps)} <= set(timed.sizes)
    assert np.isfinite(timed.seconds).all()


@pytest.mark.parametrize("charged", [False, True])
@pytest.mark.filterwarnings("error")
def test_gaussian_sketch_time_counts_only_when_asked(charged):
    view = VIEWS["timed"]
    progress = view.run(view.settings(sketch="gaussian", n=1024, charge_sketch=charged))
    first = next(result for _, result in progress if result)
    curves = {series.name: series.y[-1, 0] for series in view.draw(first).panels[0].series}
    assert ("Sketching" in curves) == charged
    assert curves["Total"] == pytest.approx(
        1000 * first.seconds[-1, 0, 0 if charged else 1 :].sum()
    )


def test_the_balance_prices_the_steps_that_were_taken():
    result = outcome("best_size", n=1024, d=32)
    m, steps = result.sizes[3], result.errors[3].size - 1
    assert result.errors[3][-1] <= 1e-10 < result.errors[3][-2]
    direct = 1024 * 32**2 + 32**3 / 3
    by_hand = 1024 * 32 * (1 + math.log2(m)) + m * 32**2 + 32**3 / 3 + steps * (4 * 1024 + 64) * 32
    assert result.total[3] == pytest.approx(by_hand / direct)
