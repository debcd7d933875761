"""What the lesson on non-smooth losses shows."""

import numpy as np
import pytest
from sklearn.svm import LinearSVC

from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.nonsmooth import VIEWS
from sketchviz.lessons.nonsmooth.problem import Settings, pose
from sketchviz.subspace import GAP_LIMIT, NONSMOOTH_LOSSES
from tests.pages import outcome


@pytest.mark.parametrize("loss", NONSMOOTH_LOSSES)
def test_duals_obey_theorem_8_where_an_arbitrary_subgradient_stalls(loss):
    sweep = outcome("nonsmooth", loss=loss, trials=2, seed=1)
    readings, length = sweep.readings, sweep.facts["length"]
    assert (readings["gap"] <= GAP_LIMIT).all()
    assert (readings["restricted"] <= readings["bound"]).all()
    assert readings["restricted"] == pytest.approx(readings["plain"], abs=1e-4 * length)
    assert sweep.typical("restricted")[-1] < 1e-5 * length
    assert sweep.typical("arbitrary")[-1] > 0.3 * length


def test_the_reference_solution_is_that_of_liblinear():
    program = pose(Settings(loss="hinge"))
    peer = LinearSVC(C=100, loss="hinge", fit_intercept=False, tol=1e-9, max_iter=10**6)
    length = np.linalg.norm(peer.fit(program.A, program.loss.labels).coef_)
    sweep = outcome("nonsmooth", loss="hinge", trials=2)
    assert sweep.facts["length"] == pytest.approx(length, rel=1e-5)


def test_only_rows_with_no_residual_are_free():
    kinks = outcome("nonsmooth", view="kinks")
    fixed = ~kinks.on_kink
    assert np.abs(kinks.residuals[kinks.on_kink]).max() < 1e-5
    assert kinks.optimal[fixed] == pytest.approx(np.sign(kinks.residuals[fixed]))
    assert (kinks.on_kink.sum(axis=1) <= kinks.sizes).all()


@pytest.mark.parametrize("view", VIEWS)
def test_an_open_gap_in_a_small_solve_is_explained(view):
    chart = VIEWS[view].draw(outcome("nonsmooth", view=view, lam=1e-8, decay=0.5, trials=2))
    assert "duality gap stayed above" in chart.notes[0]


@pytest.mark.parametrize("view", VIEWS)
def test_a_problem_that_cannot_be_certified_is_refused_in_words(view):
    with pytest.raises(SettingsError, match="raise λ"):
        outcome("nonsmooth", view=view, lam=1e-30, decay=0.5)
