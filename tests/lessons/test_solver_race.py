from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from sketchviz.lessons.common.problem import build, trial_rng
from sketchviz.lessons.common.tracing import TARGET, trace
from sketchviz.lessons.solver_race import VIEWS, picture, race, racers
from sketchviz.matrices import DenseMatrix
from sketchviz.problems.picture import Photo
from sketchviz.sketches import SKETCHES
from sketchviz.sketches.protocol import SketchOptions

SMALL = {"n": 512, "d": 48, "decay": 0.8, "nu": 1e-2, "m": 128}


def raced(**changes):
    return VIEWS["race"].result(SMALL | changes)


def test_direct_and_cg_always_race_and_may_win():
    result = raced(methods=())
    assert [t.method for t in result.traces] == ["direct", "cg"]
    assert "**Direct**" in race.draw(result).sentence


def test_the_limit_on_steps_does_not_stop_a_rival_that_still_has_time():
    problem = build(race.Settings(**SMALL))
    assert not trace(problem, "cg", max_iter=5).reached()
    assert trace(problem, "cg", max_iter=5, at_least=10.0).reached()
    assert len(trace(problem, "cg", max_iter=5, at_least=1e-9).steps) == 5


def test_one_sketch_has_one_set_up_time():
    result = raced(methods=("ihs", "polyak_ihs", "pcg", "refreshed_ihs"))
    first = [t.steps[0].seconds for t in result.traces]
    assert first[0] == first[1] == first[2] != first[3]
    assert all((np.diff(t.accepted()[1]) > 0).all() for t in result.traces)


@pytest.mark.parametrize("m", [16, 128])
def test_pcg_finds_the_lowest_point_that_its_gradients_span(m):
    settings = race.Settings(**SMALL | {"m": m})
    problem, errors = build(settings), raced(m=m, methods=("pcg",))["pcg"].errors
    A, ridge = problem.A, problem.nu**2 * np.eye(settings.d)
    draw = SKETCHES["countsketch"].prepare(DenseMatrix(A), SketchOptions(), trial_rng(0))
    SA, H, b = draw(m).apply(A), A.T @ A + ridge, problem.y @ A
    basis, gradient = np.empty((settings.d, 0)), b
    for error in errors[:8]:
        corrected = np.linalg.solve(SA.T @ SA + ridge, gradient)
        basis = np.linalg.qr(np.column_stack([basis, corrected]))[0]
        lowest = basis @ np.linalg.solve(basis.T @ H @ basis, b @ basis)
        gradient = b - H @ lowest
        assert error == pytest.approx(problem.relative_error(lowest), rel=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_no_run_exceeds_the_bound_drawn_for_it(seed):
    result = raced(methods=("gd", "ihs", "pcg"), m=256, bounds=True, seed=seed)
    bounds = dict(result.bounds)
    for method in ("gd", "cg", "ihs", "pcg"):
        steps, _, errors = result[method].accepted()
        assert (errors <= bounds[method].constant * bounds[method].rate ** steps).all()


def test_divergence_is_put_down_to_the_step_and_not_to_m():
    result = raced(methods=("ihs",), m=16, nu=1e-3)
    assert result["ihs"].diverged
    assert "IHS needs a step below" in result.notes[0] and "capped at 0.9" in result.notes[1]
    problem = build(result.settings)
    short = 1.9 * race._edges(problem, result.settings)[0]
    options = {"sketch": "countsketch", "sketch_size": 16, "rng": trial_rng(0)}
    assert (np.diff(trace(problem, "ihs", max_iter=50, step=short, **options).errors) < 0).all()


def test_only_one_size_wins_the_challenge():
    results = [raced(methods=("pcg",), m=m, iterations=100) for m in race.SIZES[:9]]
    able = [result["pcg"].reached().iteration <= race.STEP_LIMIT for result in results]
    won = [k for k, result in enumerate(results) if race.judge_size(result, 0)[0]]
    assert won == [able.index(True)] != [0]


def test_the_doubling_takes_its_patience_and_first_size_from_the_page():
    strict, lenient = (
        raced(methods=("adaptive_pcg",), rho=rho, first_m=8)["adaptive_pcg"] for rho in (0.05, 0.9)
    )
    assert strict.steps[0].sketch_size == 8
    assert strict.steps[-1].sketch_size > lenient.steps[-1].sketch_size


def test_visitors_who_ask_at_once_share_one_run():
    shared, alone = racers.Racer("cg"), racers.Racer("cg")
    with ThreadPoolExecutor(3) as visitors:
        list(visitors.map(shared.run_to, [0.05, 0.1, 0.15]))
    alone.run_to(0.1)
    assert all(a.error == b.error for a, b in zip(shared.laps, alone.laps, strict=False))
    assert shared.laps[-2].seconds < 0.15 <= shared.laps[-1].seconds


def test_the_picture_race_draws_at_once_and_shows_nothing_before_its_time():
    settings = picture.Settings()
    first, *_, last = (progress.result for progress in picture.run(settings))
    assert "setting up" in picture.draw(first).sentence
    for record in last.records.values():
        blank = np.isnan(record.frames).all(axis=1)
        np.testing.assert_array_equal(blank, np.array(last.moments) < record.seconds[0])
    direct, sketched = last.records["direct"], last.records["pcg"]
    assert direct.errors[-1] < 1e-6 * TARGET  # so the answer that judges the race is exact
    assert np.abs(direct.frames[-1] - sketched.frames[-1]).mean() < 0.01
    chart = picture.draw(last)
    assert "**PCG** wins" in chart.sentence and "CG had not reached" in chart.notes[-1]

    again = VIEWS["picture"].result(vars(replace(settings, seed=1))).records
    np.testing.assert_array_equal(again["cg"].seconds, last.records["cg"].seconds)
    assert again["pcg"].errors[0] != sketched.errors[0]

    photo = Photo(bytes([200, 100, 50]) * 64**2)  # 124 of 255 in grey
    own = (
        racers.rivals(photo)[0],
        racers.Racer("pcg", photo, sketch="countsketch", sketch_size=1536),
    )
    for racer in own:
        racer.run_to(np.inf)
        assert racer.laps[-1].error <= TARGET
        assert racer.laps[-1].pixels.mean(dtype=float) == pytest.approx(124 / 255, abs=0.002)
    assert own[0].laps[-1].seconds == direct.finish
