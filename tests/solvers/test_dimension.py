import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

from sketchviz import dimension, effective_dimension, estimate_dimension
from sketchviz.problems.generate import singular_vectors
from tests.truth import random_problem

J = np.arange(1.0, 401)
SPECTRA = {"fast": 0.8**J, "slow": 0.98**J, "power": 1 / J, "flat": J**0, "rank 3": 1.0 * (J < 4)}


@pytest.fixture(scope="module", params=["even", "uneven"])
def vectors(request):
    return singular_vectors(2000, 400, request.param, seed=0)


@pytest.mark.parametrize("spectrum", SPECTRA)
def test_within_a_tenth(vectors, spectrum, monkeypatch):
    monkeypatch.setattr(dimension, "_MOST_ROWS", 256)  # the smallest sketch, as for a large A
    A = vectors[0] * SPECTRA[spectrum] @ vectors[1].T
    for seed, nu in enumerate([1e-4, 1e-2, 0.3, 1e3]):
        truth = effective_dimension(SPECTRA[spectrum], nu)
        found = estimate_dimension(A.T if seed % 2 else A, nu, rng=seed)
        assert found == pytest.approx(truth, rel=0.1)


@pytest.mark.parametrize("store", [np.asarray, sparse.csr_array, aslinearoperator])
@pytest.mark.parametrize("nu", [0.0, 0.2])
def test_any_input_that_solve_takes(store, nu):
    A = random_problem(80, 30, condition=10)[0]
    truth = effective_dimension(np.linalg.svd(np.c_[A, A], compute_uv=False)[:30], nu)
    assert estimate_dimension(store(np.c_[A, A]), nu, rng=0) == pytest.approx(truth, rel=0.1)


def test_a_sparse_matrix_too_large_to_sketch():
    sigma = np.arange(1, 200_001) ** -0.5
    found = estimate_dimension(sparse.diags_array(sigma), 0.05, rng=0)
    assert found == pytest.approx(effective_dimension(sigma, 0.05), rel=0.1)


def test_zero_and_bad_input():
    assert estimate_dimension(np.zeros((5, 3)), 1.0) == 0
    for name, A, nu in (("A", [[np.nan]], 1), ("A", [1, 2], 1), ("nu", [[1]], -1)):
        with pytest.raises(ValueError, match=f"^{name} "):
            estimate_dimension(A, nu)
