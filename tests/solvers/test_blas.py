"""BLAS called without the GIL, against NumPy."""

import numpy as np
import pytest

from sketchviz.matrices import blas
from sketchviz.matrices.blas import add_gram, cholesky


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("shape", [(7, 3), (400, 300), (300, 400), (70_000, 1), (1, 300)])
@pytest.mark.parametrize("layout", ["C", "F", "strided"])
def test_a_gram_matrix_is_added(dtype, shape, layout):
    A = np.random.default_rng(0).standard_normal(shape).astype(dtype)
    A = np.repeat(A, 2, axis=1)[:, ::2] if layout == "strided" else np.asarray(A, order=layout)
    gram = np.ones((shape[1], shape[1]), dtype, order="F")
    add_gram(gram, A)
    expected = 1 + np.triu(A.T.astype(float) @ A)
    np.testing.assert_allclose(gram, expected, atol=100 * np.finfo(dtype).eps * len(A))


@pytest.mark.parametrize("d", [5, 300])
def test_cholesky_factors_or_refuses(d):
    A = np.random.default_rng(0).standard_normal((2 * d, d))
    R = cholesky(np.asfortranarray(np.triu(A.T @ A)))
    np.testing.assert_allclose(R, np.linalg.cholesky(A.T @ A).T, atol=1e-10)
    assert cholesky(-np.eye(d, order="F")) is None


@pytest.mark.parametrize("integer", [b"int", b"int64_t", b"__pyx_t_5scipy_blas_int"])
def test_routines_are_called_by_address_only_if_they_take_32_bit_integers(integer, monkeypatch):
    assert blas._takes_32_bit_integers.__wrapped__()
    if integer != b"int":
        signature = blas._capsule_name
        monkeypatch.setattr(blas, "_capsule_name", lambda c: signature(c).replace(b"int", integer))
        monkeypatch.setattr(blas, "_takes_32_bit_integers", blas._takes_32_bit_integers.__wrapped__)
        monkeypatch.setattr(blas, "_call", None)
    A = np.random.default_rng(0).standard_normal((600, 300))
    expected, gram = np.linalg.qr(A, "r"), np.zeros((300, 300), order="F")
    add_gram(gram, A)
    for R in (blas.householder(A.copy(), 32)[:300], cholesky(gram)):
        np.testing.assert_allclose(np.abs(np.triu(R)), np.abs(expected), atol=1e-10)
    blas.divide(A, expected)
    np.testing.assert_allclose(A.T @ A, np.eye(300), atol=1e-10)
