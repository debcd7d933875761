"""Kernels against plain NumPy, on shapes that leave remainders and shapes that use the pool."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import linalg, sparse

from sketchviz.kernels.block import block_normal_product, block_product
from sketchviz.kernels.hadamard import hadamard_rows
from sketchviz.kernels.products import normal_product, product
from sketchviz.kernels.quantized import quantized
from sketchviz.kernels.small_systems import cholesky_solves, shifted_solves
from sketchviz.kernels.sparse_products import sparse_normal_product
from sketchviz.kernels.sparse_sketch import sparse_product
from sketchviz.kernels.survey import survey

SHAPES = [(1, 1), (5, 1), (1, 7), (37, 11), (130, 67), (2003, 1101)]


@pytest.fixture(params=[(shape, order) for shape in SHAPES for order in "CF"], ids=str)
def A(request):
    shape, order = request.param
    return np.asarray(np.random.default_rng(0).standard_normal(shape), order=order)


def close(actual, expected):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=1e-12 * np.abs(expected).max())


def test_normal_product(A):
    rng = np.random.default_rng(1)
    v, y = rng.standard_normal(A.shape[1]), rng.standard_normal(A.shape[0])
    close(product(A, v), A @ v)
    close(normal_product(A, v), A.T @ (A @ v))
    close(normal_product(A, v, y), A.T @ (A @ v - y))


@pytest.mark.parametrize("k", [1, 3, 11])
def test_block_products(A, k):
    rng = np.random.default_rng(1)
    V, Y = rng.standard_normal((A.shape[1], k)), rng.standard_normal((A.shape[0], k))
    close(block_product(A, V), A @ V)
    product, residual = block_normal_product(np.ascontiguousarray(A), V, Y)
    close(residual, A @ V - Y)
    close(product, A.T @ (A @ V - Y))


def test_shifted_solves():
    rng, shifts = np.random.default_rng(0), np.array([0.0, 0.3, 40.0])
    root, B = rng.standard_normal((37, 20)), rng.standard_normal((3, 37))
    for x, shift, b in zip(shifted_solves(root @ root.T, shifts, B), shifts, B, strict=True):
        close(x, np.linalg.solve(np.eye(37) + shift * root @ root.T, b))


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_cholesky_solves_lose_no_digits_to_the_factors_type(dtype):
    rng = np.random.default_rng(0)
    L, X = (np.tril(rng.standard_normal((37, 37))) + 9 * np.eye(37)).astype(dtype), np.eye(3, 37)
    expected = np.linalg.solve(L.astype(float) @ L.T.astype(float), X.T).T
    cholesky_solves(L, X)
    close(X, expected)


def test_sparse_normal_product(A):
    A[np.abs(A) < 0.5] = 0
    v, y = np.arange(1.0, A.shape[1] + 1), np.ones(len(A))
    product, residual = sparse_normal_product(sparse.csr_array(A), v, y)
    close(residual, A @ v - y)
    close(product, A.T @ (A @ v - y))


@pytest.mark.parametrize("scale", [1e-30, 1.0, 1e30])
def test_rounded_copy(A, scale):
    A *= scale
    A[1::3] = 0.0
    levels, steps = copy = quantized(A)
    np.testing.assert_allclose(steps, np.abs(A).max(axis=1) / 32767, atol=1e-299)
    B = steps[:, None] * levels
    assert (np.abs(B - A) <= 0.500001 * steps[:, None]).all()
    rng = np.random.default_rng(1)
    for columns in [(), (7,)]:
        v = rng.standard_normal((A.shape[1], *columns)) / scale
        for y in (None, rng.standard_normal((len(A), *columns))):
            residual = B @ v if y is None else B @ v - y
            pairs = zip(copy.normal_product(v, y), (B.T @ residual, residual), strict=True)
            for actual, expected in pairs:
                assert np.abs(actual - expected).max() <= 1e-5 * np.abs(expected).max()


def test_survey(A):
    y = np.random.default_rng(1).standard_normal(A.shape[0])
    expected = (A**2).sum(axis=1), (A**2).sum(axis=0), A.T @ y
    for actual, truth in zip(survey(A, y), expected, strict=True):
        close(actual, truth)


@pytest.mark.parametrize("store", [np.asarray, sparse.csr_array])
def test_sparse_product(A, store):
    S = sparse.random_array((9, A.shape[0]), density=0.6, rng=1)
    targets, sources = (index.astype(np.intp) for index in S.coords)
    close(sparse_product(targets, sources, S.data, 9, store(A)), S.toarray() @ A)


@pytest.mark.parametrize("share", [0.01, 0.3, 1.0])
def test_hadamard_rows(A, share):
    rng, n = np.random.default_rng(1), A.shape[0]
    order = 1 << (n - 1).bit_length()
    chosen = rng.choice(order, max(1, int(share * order)), replace=False)
    weights = rng.standard_normal(n)
    close(hadamard_rows(A, weights, chosen), linalg.hadamard(order)[chosen, :n] * weights @ A)


def test_kernels_are_safe_from_many_threads():
    A = np.random.default_rng(0).standard_normal((2048, 1024))

    def work(seed):
        rng = np.random.default_rng(seed)
        rows, weights = rng.permutation(2048), rng.standard_normal(2048)
        return (
            normal_product(A, rng.standard_normal(1024)),
            hadamard_rows(A, weights, rows[:64]),
            sparse_product(rows % 32, rows, weights, 32, A),
        )

    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(work, range(16)))
    for seed, results in enumerate(together):
        for actual, alone in zip(results, work(seed), strict=True):
            np.testing.assert_array_equal(actual, alone)
