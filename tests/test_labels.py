"""pandas rows are paired by label, or refused, wherever a matrix meets a target."""

import sys
from types import ModuleType

import numpy as np
import pandas as pd
import pytest

from sketchviz import SketchedRidge, solve, solve_in_subspace, solve_path

X = pd.DataFrame(np.random.default_rng(0).random((6, 2)), list("uvwxyz"), ["a", "b"])
Y = 2 * X.a - X.b
FITS = {
    "solve": solve,
    "path": lambda A, y: solve_path(A, y, [0.0])[0],
    "subspace": lambda A, y: solve_in_subspace(A, y, 1e-9, 2, rng=0),
    "estimator": lambda A, y: SketchedRidge(0.0).fit(A, y).result_,
}


@pytest.mark.parametrize("fit", FITS.values(), ids=FITS)
@pytest.mark.parametrize(
    ("A", "y", "how"),
    [
        (X, Y.sort_values(), "by label"),
        (X, Y[::-1].to_frame(), "by label"),
        (X.reset_index(drop=True)[::-1], Y.reset_index(drop=True), "by label"),
        (X, Y.reset_index(drop=True), "by position"),
    ],
)
def test_paired_and_said_so(fit, A, y, how):
    result = fit(A, y)
    np.testing.assert_allclose(
        result.x.ravel(), [2, -1], rtol=1e-5 if fit is FITS["subspace"] else 1e-7
    )
    assert how in result.message


@pytest.mark.parametrize("fit", FITS.values(), ids=FITS)
@pytest.mark.parametrize(("ours", "theirs"), [("uvwxyz", "uvwxya"), ("uuwxyz", "wuuxyz")])
def test_other_or_repeated_labels_are_refused(fit, ours, theirs):
    with pytest.raises(ValueError, match=r"^y cannot be paired"):
        fit(X.set_axis(list(ours)), Y.set_axis(list(theirs)))


def test_weights_scores_and_starts():
    y, weights = Y + np.arange(6) % 2, pd.Series([1.0, 0, 1, 0, 1, 0], X.index)
    model = SketchedRidge(0.0).fit(X, y, weights[::-1])
    np.testing.assert_allclose(model.coef_, [2, -1])
    assert model.score(X, y[::-1], weights.sort_values()) == pytest.approx(1)
    assert solve(X, Y, x0=pd.Series({"b": -1, "a": 2}), max_iter=0).x.tolist() == [2, -1]


def test_a_solve_is_right_while_another_thread_is_loading_pandas(monkeypatch):
    A, y = X.to_numpy(), Y.to_numpy()
    monkeypatch.setitem(sys.modules, "pandas", ModuleType("pandas"))
    np.testing.assert_allclose(solve(A, y).x, [2, -1])
