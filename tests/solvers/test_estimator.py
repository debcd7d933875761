import tracemalloc

import numpy as np
import pytest
from scipy import sparse
from sklearn.linear_model import Ridge
from sklearn.utils.estimator_checks import parametrize_with_checks

from sketchviz import SketchedRidge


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
