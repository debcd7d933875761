"""What the lesson on non-smooth losses shows."""

from itertools import product

import numpy as np
import pytest
from scipy.spatial.distance import pdist
from sklearn.svm import SVC, LinearSVC

from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.nonsmooth import VIEWS
from sketchviz.lessons.nonsmooth.problem import CornerSettings, pose
from sketchviz.subspace import GAP_LIMIT, NONSMOOTH_LOSSES, nonsmooth
from sketchviz.subspace.nonsmooth_losses import DualSet
from tests.pages import chart, outcome


@pytest.mark.parametrize("loss", NONSMOOTH_LOSSES)
def test_duals_obey_theorem_8_where_an_arbitrary_subgradient_stalls(loss):
    sweep = outcome("nonsmooth", view="error", loss=loss, seed=1)
    readings, length = sweep.readings, sweep.facts["length"]
    assert (readings["gap"] <= GAP_LIMIT).all()
    assert (readings["restricted"] <= readings["bound"]).all()
    assert (readings["arbitrary"] <= readings["any bound"]).all()
    assert readings["restricted"] == pytest.approx(readings["plain"], abs=1e-4 * length)
    assert sweep.typical("restricted")[-1] < 1e-5 * length
    assert sweep.typical("arbitrary")[-1] > 0.3 * length


def test_the_reference_solution_is_that_of_liblinear():
    program = pose(CornerSettings(loss="hinge"))[0]
    peer = LinearSVC(C=100, loss="hinge", fit_intercept=False, tol=1e-9, max_iter=10**6)
    length = np.linalg.norm(peer.fit(program.A, program.loss.labels).coef_)
    sweep = outcome("nonsmooth", view="error", loss="hinge", trials=1)
    assert sweep.facts["length"] == pytest.approx(length, rel=1e-5)


def test_only_rows_with_no_residual_are_free():
    kinks = outcome("nonsmooth", view="kinks")
    fixed = ~kinks.on_kink
    assert np.abs(kinks.residuals[kinks.on_kink]).max() < 1e-5
    assert kinks.optimal[fixed] == pytest.approx(np.sign(kinks.residuals[fixed]))
    assert (kinks.on_kink.sum(axis=1) <= kinks.sizes).all()


def test_support_vectors_are_those_of_libsvm():
    program = pose(CornerSettings(loss="hinge"))[0]
    # Adding each row's mirror image makes the intercept zero, and doubles the loss.
    A, labels = np.r_[program.A, -program.A], np.r_[program.loss.labels, -program.loss.labels]
    peer = SVC(C=50, kernel="linear", tol=1e-6).fit(A, labels)
    supporting = outcome("nonsmooth", view="kinks", loss="hinge").supporting[-1]
    assert set(np.flatnonzero(supporting)) == set(peer.support_ % 128)


@pytest.mark.parametrize("loss", NONSMOOTH_LOSSES)
def test_every_slope_offered_fits_the_corner_and_the_duals_is_best(loss):
    corner = outcome("nonsmooth", loss=loss)
    tangents = np.outer(corner.slopes, np.linspace(-1, 1, len(corner.losses)))
    assert (tangents <= corner.losses + 1e-6).all()
    assert corner.errors.min() == corner.dual_error < 0.01 < 0.1 < corner.errors.max()


@pytest.mark.parametrize("unit_l1", [False, True])
def test_the_spread_bounds_the_diameter(unit_l1):
    A = np.random.default_rng(0).standard_normal((6, 9))
    corners = np.r_[np.eye(6), -np.eye(6)] if unit_l1 else [*product([-1, 1], repeat=6)]
    diameter = pdist(corners @ A).max()
    assert diameter <= DualSet(-np.ones(6), np.ones(6), unit_l1).spread(A) <= 2 * diameter


def test_the_smallest_penalty_leaves_nothing_out():
    sweep = outcome("nonsmooth", view="error", lam=1e-8, decay=0.5, trials=1)
    assert np.isfinite(sweep.readings["restricted"]).all()


def test_a_restricted_dual_that_stops_early_is_named_and_the_plain_one_kept(monkeypatch):
    solve = nonsmooth.minimize_dual

    def stopping_early(B, labels, lam, allowed):
        y, status = solve(B, labels, lam, allowed)
        return (y, status) if allowed.free.all() else (allowed.pull_inside(y / 2), "AlmostSolved")

    monkeypatch.setattr(nonsmooth, "minimize_dual", stopping_early)
    drawn = chart("nonsmooth", view="error", n=64, trials=1)
    assert "Clarabel, stopped short of its tolerance (AlmostSolved)" in drawn.notes[0]
    assert "** for the plain dual and left out for the restricted" in drawn.sentence


@pytest.mark.parametrize("view", VIEWS)
def test_a_problem_that_cannot_be_certified_is_refused_in_words(view):
    with pytest.raises(SettingsError, match="Raise ν"):
        outcome("nonsmooth", view=view, lam=1e-30, decay=0.5, n=64)
