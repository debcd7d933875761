"""The paths and ellipses in the plane, against the formulas written out."""

import json
import math

import numpy as np
import pytest
from scipy import linalg

from sketchviz.charts.spec import to_spec
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.preconditioning import plane
from sketchviz.lessons.preconditioning.objective import ROWS, SIZES
from tests.pages import chart, outcome


def sketched(objective, m):
    S = trial_rng(0).standard_normal((SIZES[-1], ROWS))[:m] / math.sqrt(m)
    return S @ objective.A, S @ objective.y


def named(panel, name):
    series = next(series for series in panel.series if series.name == name)
    return np.stack(np.broadcast_arrays(series.x, series.y), axis=-1)


def test_paths_and_counts_are_those_of_descent_with_the_best_step():
    result = outcome("preconditioning", start_x=1.0, start_y=-1.5)
    objective, frame = result.sketches[0].objective, SIZES.index(8)
    A, y, SA = objective.A, objective.y, sketched(objective, 8)[0]
    for H_S, path, steps in [
        (np.eye(2), result.plain_paths[0], result.plain_steps),
        (SA.T @ SA, result.ihs_paths[frame, 0], result.ihs_steps[8]),
    ]:
        low, high = linalg.eigvalsh(A.T @ A, H_S)
        x = np.array([1.0, -1.5])
        for point in path:
            np.testing.assert_allclose(point, x, atol=1e-10)
            x = x - 2 / (low + high) * np.linalg.solve(H_S, A.T @ (A @ x - y))
        assert steps == math.ceil(math.log(0.01) / math.log((high - low) / (high + low)))


def test_the_arrows_tie_both_ellipses_to_the_eigenvalues():
    objective, frame = outcome("preconditioning").sketches[0].objective, SIZES.index(6)
    SA, (left, middle, _) = sketched(objective, 6)[0], chart("preconditioning").panels
    tips = named(middle, "Half-axes, ∝ √λ")[frame, [1, 4]]
    eigenvalues = linalg.eigvalsh(SA.T @ SA, objective.A.T @ objective.A)
    np.testing.assert_allclose(np.square(tips / plane.LEVEL).sum(axis=1), eigenvalues)
    back = np.linalg.inv(linalg.sqrtm(SA.T @ SA))
    for points, matrix in [
        (named(left, "Level set of f"), objective.A),
        (named(left, plane.SKETCHED)[frame], SA),
        (named(middle, "Level set of f")[frame] @ back, objective.A),
        (tips @ back, objective.A),
    ]:
        np.testing.assert_allclose(np.linalg.norm(points @ matrix.T, axis=1), plane.LEVEL)


def test_sketch_and_solve_is_least_squares_on_the_sketch():
    result = outcome("preconditioning", view="once")
    once = np.linalg.lstsq(*sketched(result.sketches[0].objective, 12))[0]
    np.testing.assert_allclose(result.paths[SIZES.index(12), 0], once)


@pytest.mark.parametrize(
    "values", [{}, {"view": "overshoot"}, {"view": "overshoot", "method": "pcg"}]
)
def test_a_drag_shows_the_path_that_letting_go_computes(values):
    before = chart("preconditioning", **values)
    after = chart("preconditioning", **values, start_x=0.0, start_y=2.0)
    for dragged, dropped in zip(before.panels[0].series, after.panels[0].series, strict=True):
        if dragged.kind == "path":
            upwards = np.shape(dragged.fan.y)[-2] // 4
            np.testing.assert_allclose(2 * dragged.fan.y[..., upwards, :], dropped.y, atol=2e-3)
    assert len(json.dumps(to_spec(before))) < 1e6
