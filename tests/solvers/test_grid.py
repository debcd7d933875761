"""Every method with every sketch, against the SVD."""

import numpy as np
import pytest
from scipy import sparse

from sketchviz import solve
from sketchviz.sketches import SKETCHES
from sketchviz.solvers.methods import METHODS
from tests.truth import random_problem, relative_error, svd_solution

ITERATIVE = [name for name, method in METHODS.items() if method.sketching != "once"]
PAIRS = [
    (name, sketch)
    for name in ITERATIVE
    for sketch in ([None] if METHODS[name].sketching == "none" else SKETCHES)
]


@pytest.mark.parametrize(("method", "sketch"), PAIRS)
@pytest.mark.parametrize("shape", [(300, 12), (12, 300)], ids=["tall", "wide"])
@pytest.mark.parametrize("nu", [0.0, 0.3])
def test_agrees_with_the_svd(method, sketch, shape, nu):
    A, y = random_problem(*shape, condition=10)
    size = None if METHODS[method].sketching == "adaptive" else 120
    result = solve(A, y, nu, method=method, sketch=sketch, sketch_size=size, rng=1)
    assert result.converged, result.message
    assert result.method == method
    assert relative_error(A, nu, result.x, svd_solution(A, y, nu)) <= result.error_bound <= 1e-12


@pytest.mark.parametrize("sketch", SKETCHES)
def test_sketch_and_solve_minimises_the_sketched_problem(sketch):
    from sketchviz.matrices import DenseMatrix
    from sketchviz.sketches.protocol import SketchOptions

    A, y = random_problem(300, 12)
    result = solve(A, y, 0.1, method="sketch_and_solve", sketch=sketch, sketch_size=60, rng=5)
    draw = SKETCHES[sketch].prepare(DenseMatrix(A), SketchOptions(0.1), np.random.default_rng(5))
    S = draw(60).apply(np.eye(300))
    np.testing.assert_allclose(result.x, svd_solution(S @ A, S @ y, 0.1), rtol=1e-9)
    assert result.status == "approximate"
    assert not result.converged
    assert relative_error(A, 0.1, result.x, svd_solution(A, y, 0.1)) <= result.error_bound


@pytest.mark.parametrize("sketch", SKETCHES)
@pytest.mark.parametrize("shape", [(600, 15), (15, 600)], ids=["tall", "wide"])
def test_sparse_input_gives_the_dense_answer(sketch, shape):
    A = sparse.random_array(shape, density=0.2, rng=0)
    y = np.random.default_rng(0).standard_normal(shape[0])
    result = solve(A, y, 0.1, method="pcg", sketch=sketch, tol=0, rng=0)
    np.testing.assert_allclose(result.x, svd_solution(A.toarray(), y, 0.1), atol=1e-12)


@pytest.mark.parametrize("sketch", SKETCHES)
def test_float32_input_gives_the_float64_answer(sketch):
    A, y = random_problem(300, 12)
    A = A.astype(np.float32)
    result = solve(A, y, 0.1, method="pcg", sketch=sketch, tol=0, rng=0)
    np.testing.assert_allclose(result.x, svd_solution(A.astype(float), y, 0.1), atol=1e-12)
