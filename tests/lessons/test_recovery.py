"""What the recovery lesson shows, against closed forms and scikit-learn."""

from functools import cache

import numpy as np
import pytest
from sklearn.linear_model import LogisticRegression

from sketchviz.lessons.common.recovery import recovered_ridge
from sketchviz.lessons.recovery import VIEWS
from sketchviz.lessons.recovery.classify import feature_problem
from sketchviz.lessons.recovery.smooth import SmoothSettings, solved
from sketchviz.subspace import recover, smooth_program
from sketchviz.subspace.bases import span
from tests.pages import chart, outcome
from tests.truth import svd_solution


@cache
def run(**values):
    return outcome("recovery", **{"view": "error", "trials": 2, "seed": 1} | values)


def assert_bound_holds(sweep):
    bound = sweep.readings["bound"]
    drawn = bound > sweep.facts["rounding"]
    assert drawn.any()
    assert (sweep.readings["adaptive first"][drawn] <= bound[drawn]).all()


def test_the_reference_solution_and_spectrum_match_an_svd():
    problem = solved(SmoothSettings(loss="squared"))
    A, y = problem.program.A, problem.program.loss.labels
    assert problem.error(svd_solution(A, y, np.sqrt(128 * 1e-4))) < 1e-9
    assert np.linalg.svd(A, compute_uv=False)[:49] == pytest.approx(
        128**0.5 * 0.8 ** np.arange(1, 50)
    )


@pytest.mark.parametrize(
    ("loss", "sketch"), [("squared", "gaussian"), ("logistic", "srht"), ("relu", "gaussian")]
)
def test_adaptive_beats_oblivious_within_theorems_1_and_4(loss, sketch):
    sweep = run(loss=loss, sketch=sketch)
    assert_bound_holds(sweep)
    assert np.isnan(sweep.readings["bound"][:, 0]).all()
    assert sweep.typical("adaptive first")[-1] < 1e-6
    assert 0.1 < sweep.typical("unbiased first")[-1] < sweep.typical("oblivious first")[-1]
    assert sweep.typical("adaptive first")[0] > 5 * sweep.typical("adaptive zero")[0]
    assert sweep.theory["zero"] ** 2 == pytest.approx(1 - np.array(sweep.steps) / 256)
    assert (sweep.typical("oblivious zero") >= sweep.theory["zero"]).all()


def test_theorem_5_is_drawn_only_for_its_hard_labels():
    sweep = run(loss="squared", labels="aligned", lam=0.01)
    assert (sweep.typical("oblivious first") >= sweep.theory["first"]).all()
    assert "first" not in run(loss="squared", sketch="gaussian").theory


def test_residuals_lie_between_the_svd_and_theorem_2():
    sweep = run(view="bases")
    residuals = sweep.readings["adaptive residual"][:, :-1]
    assert (residuals >= 128**0.5 * 0.7 ** (np.array(sweep.steps[:-1]) + 1)).all()
    assert (residuals <= 26 * sweep.theory["scale"][:-1]).all()
    drawn = np.isfinite(sweep.theory["bound"])
    assert drawn.any()
    assert (sweep.typical("adaptive first")[drawn] <= sweep.theory["bound"][drawn]).all()


def test_power_iterations_approach_the_best_subspace():
    plain, powered = (run(view="bases", data="polynomial", q=q) for q in (0, 2))
    best = plain.theory["best"][-1]
    assert powered.typical("adaptive residual")[-1] < 1.4 * best
    assert plain.typical("adaptive residual")[-1] > 1.8 * best


def test_nystrom_misses_rows_of_high_leverage():
    sweep = run(view="bases", n=512, d=128, rows="uneven", decay=0.9)
    assert sweep.typical("nystrom residual")[-1] > 10 * sweep.typical("adaptive residual")[-1]


def test_rounds_converge_within_theorem_7_or_are_explained():
    sweep = run(view="iterate")
    assert_bound_holds(sweep)
    assert sweep.typical("adaptive first")[-1] < 1e-10
    drawn = VIEWS["iterate"].draw(run(view="iterate", loss="squared", m=8))
    assert "Raise m or ν" in drawn.player.sentences[0]
    assert "diverged" in drawn.sentence


def test_digits_reach_the_test_error_of_scikit_learn():
    program, _, test = feature_problem("digits", 256, 1e-4, 1)
    peer = LogisticRegression(C=1 / (1000 * 1e-4), fit_intercept=False, tol=1e-10, max_iter=999)
    wrong = 100 * (1 - peer.fit(program.A, program.loss.labels).score(test.inputs, test.labels))
    sweep = run(view="digits")
    assert sweep.facts["full"] == pytest.approx(wrong)
    assert sweep.typical("adaptive test")[-1] == pytest.approx(wrong, abs=0.5)
    assert sweep.typical("unbiased test")[-1] > wrong + 1


def test_the_kernel_form_obeys_theorem_3():
    assert_bound_holds(run(view="digits", form="kernel"))


def test_figure_2_rounds_and_powers_lower_the_error():
    rounds, power = (run(view="digits", compare=name, trials=1) for name in ("rounds", "power"))
    first, second, third = (rounds.typical(f"round {t} first")[-3] for t in (1, 2, 3))
    assert third < second / 3 < first / 9
    assert power.typical("power 2 first")[-3] < power.typical("power 0 first")[-3] / 2


def test_svrg_ends_where_newton_does_and_every_race_has_the_plain_rivals():
    newton, svrg = (
        run(view="speed", task="digits", features=256, optimiser=name, lam=1e-2)
        for name in ("newton", "svrg")
    )
    assert svrg.target == pytest.approx(newton.target, rel=0.01)
    assert [*svrg.costs] == ["Subspace", "Full L-BFGS", "Full Newton", "Full SVRG"]
    assert None not in newton.costs.values()


@pytest.mark.parametrize("adaptive", [True, False])
def test_the_pictures_shortcut_is_algorithm_1(adaptive):
    rng, nu, sizes = np.random.default_rng(0), 0.01, [3, 10, 20]
    A, y = rng.standard_normal((60, 40)) * 0.8 ** np.arange(40), rng.standard_normal(60)
    _, sigma, Vt = np.linalg.svd(A)
    drawn = A.T @ rng.standard_normal((60, 20)) if adaptive else rng.standard_normal((40, 20))
    solution = Vt @ svd_solution(A, y, nu)
    mixes = recovered_ridge(Vt @ drawn, sigma, nu, solution, sizes, graded=adaptive) @ Vt
    program = smooth_program(A, y, nu**2 / 60, "squared")
    for m, mix in zip(sizes, mixes, strict=True):
        assert mix == pytest.approx(recover(program, span(drawn[:, :m], A)).zero_order)
    channels = np.outer([1, 1, -2], solution)
    together = recovered_ridge(Vt @ drawn, sigma, nu, channels, sizes, graded=adaptive) @ Vt
    np.testing.assert_allclose(together, np.stack([mixes, mixes, -2 * mixes], axis=1), atol=1e-9)


def test_both_estimates_share_one_scale_that_holds_every_point():
    before, after = chart("recovery", view="error").panels
    assert before.y == after.y
    assert all(after.y.low < y < after.y.high for s in after.series for y in s.y[s.y > 0])


def test_risk_is_bias_plus_variance_and_obeys_corollary_2():
    sweep = run(view="risk", sigma=0.03)  # The corollary asks for little noise.
    sizes, risk = np.array(sweep.steps), sweep.typical("risk")
    assert risk == pytest.approx(sweep.typical("bias") + 0.03**2 * sizes / 128, rel=0.1)
    assert np.interp(4 * sweep.facts["dimension"], sizes, risk) <= 5 * sweep.facts["rate"]
    assert np.nanmax(sweep.readings["floor"]) <= risk.min()
    assert 1 <= sizes[risk.argmin()] / sweep.facts["dimension"] <= 3


def test_risk_copes_with_equal_singular_values():
    sweep = run(view="risk", data="flat")
    assert sweep.typical("bias") == pytest.approx(1)
