import pickle
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.linear_model import Ridge
from sklearn.utils.estimator_checks import parametrize_with_checks

from sketchviz import SketchedRidge
from sketchviz.problems.centring import centred


@parametrize_with_checks([SketchedRidge()])
def test_scikit_learn_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize("method", ["auto", "pcg", "cg"])
@pytest.mark.parametrize("shape", [(400, 20), (20, 400)], ids=["tall", "wide"])
@pytest.mark.parametrize("store", [np.asarray, sparse.csc_array])
@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize(("targets", "weighted"), [((), False), ((1,), False), ((3,), True)])
def test_agrees_with_ridge(method, shape, store, intercept, targets, weighted):
    rng = np.random.default_rng(0)
    X = sparse.random_array(shape, density=0.2, rng=rng).toarray()
    X[:, 3] += 5
    y = 10 + rng.standard_normal((shape[0], *targets))
    weights = rng.uniform(0, 2, shape[0]) if weighted else None
    ours = SketchedRidge(0.5, intercept, 0, method=method).fit(store(X), y, weights)
    peer = Ridge(0.5, fit_intercept=intercept, solver="svd").fit(X, y, weights)
    np.testing.assert_allclose(ours.coef_, peer.coef_, atol=1e-8, strict=True)
    np.testing.assert_allclose(ours.intercept_, peer.intercept_, atol=1e-7)
    np.testing.assert_allclose(ours.predict(store(X)), peer.predict(X), atol=1e-7, strict=True)


@pytest.mark.parametrize("store", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("method", ["auto", "gd", "pcg"])
def test_timestamps(store, method):
    elapsed = np.arange(300.0)
    model = SketchedRidge(0.0, method=method).fit(store(4e9 + elapsed[:, None]), 7 + elapsed / 4)
    assert model.coef_[0] == pytest.approx(0.25, rel=1e-10)


@pytest.mark.parametrize("shape", [(100_000, 500), (40_000, 20_000)])
def test_sparse_input_is_never_made_dense(shape):
    X = sparse.random_array(shape, density=4 / shape[1], rng=0, format="csr")
    y = 3 + X @ np.ones(shape[1])
    tracemalloc.start()
    model = SketchedRidge(random_state=0).fit(X, y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    residual = y - model.predict(X)
    assert peak < 60e6
    np.testing.assert_allclose(X.T @ residual, model.coef_, atol=1e-6)
    assert abs(residual.mean()) < 1e-10


@pytest.mark.parametrize("alphas", [[0.5, 2.0, 0.5], [1e-3, 1.0, 30.0], [0.0, 1.0, 2.0], [3.0]])
@pytest.mark.parametrize("method", ["auto", "pcg"])
def test_one_alpha_a_target(alphas, method):
    X, Y = np.random.default_rng(0).random((2, 200, 3))
    ours, peer = SketchedRidge(alphas, method=method).fit(X, Y), Ridge(np.array(alphas)).fit(X, Y)
    np.testing.assert_allclose(ours.coef_, peer.coef_, atol=1e-9, strict=True)
    np.testing.assert_allclose(ours.intercept_, peer.intercept_, atol=1e-9)


@pytest.mark.parametrize("shape", [(9000, 300), (300, 9000)], ids=["tall", "wide"])
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_a_large_matrix_is_centred_without_a_copy(shape, dtype):
    rng = np.random.default_rng(0)
    X, y = rng.random(shape).astype(dtype), rng.random(shape[0])
    assert centred(X, y, spare_memory=True).A.array is X
    peer = Ridge().fit(X.astype(float), y)
    np.testing.assert_allclose(SketchedRidge().fit(X, y).coef_, peer.coef_, atol=1e-9)


MASKED = np.ma.masked_greater(np.eye(4, 2), 0.5)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("X", MASKED),
        ("X", list(MASKED)),
        ("X", np.full((4, 2), np.inf)),
        ("y", MASKED[:, 0]),
        ("sample_weight", MASKED[:, 0] + 1),
        *(("fit_intercept", bad) for bad in ("False", "", None, 2, [False])),
        *(("alpha", bad) for bad in ("1", True, -1, [1, 2], [], [np.nan])),
        ("tol", "1e-3"),
    ],
)
def test_bad_input_names_the_argument(name, value):
    given = {"X": np.eye(4, 2), "y": np.arange(4.0), "sample_weight": None}
    model = SketchedRidge(**({} if name in given else {name: value}))
    with pytest.raises((ValueError, TypeError), match=f"^{name} "):
        model.fit(**given | ({name: value} if name in given else {}))


def test_a_masked_array_is_not_predicted():
    with pytest.raises(ValueError, match=r"^X has masked"):
        SketchedRidge().fit(np.eye(4, 2), np.arange(4.0)).predict(MASKED)


@pytest.mark.parametrize("name", ["plain", "targets", "frame"])
def test_a_model_pickled_by_the_first_release(name):
    stored = pickle.loads((Path(__file__).parents[1] / "fixtures/ridge_models.pickle").read_bytes())
    model, X = stored["models"][name], stored["X"]
    y = stored["Y"][:, {"plain": 0, "targets": slice(2), "frame": 1}[name]]
    expected = Ridge(model.alpha, fit_intercept=bool(model.fit_intercept)).fit(X, y).predict(X)
    X = pd.DataFrame(X, columns=list("abcd")) if name == "frame" else X
    assert model.result_.converged
    assert model.result_.message in repr(model.result_)
    np.testing.assert_allclose(model.predict(X), expected, atol=1e-7)
    np.testing.assert_allclose(model.fit(X, -y).predict(X), -expected, atol=1e-7)
