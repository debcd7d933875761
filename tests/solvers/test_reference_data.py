"""Public problems with known answers."""

import re

import numpy as np
import pytest
from scipy import io
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import Ridge

from sketchviz import solve
from tests.truth import qr_solution


def nist_problem(path):
    text = path.read_text()
    certified = np.array([float(v) for v in re.findall(r"^\s*B\d+\s+(\S+)", text, re.MULTILINE)])
    table = np.loadtxt(text[text.rindex("Data:") :].splitlines()[1:])
    y, x = table[:, 0], table[:, 1:]
    if x.shape[1] == 1:
        return np.vander(x[:, 0], certified.size, increasing=True), y, certified
    return np.column_stack([np.ones(len(x)), x]), y, certified


def digits(x, certified):
    return -np.log10(max(np.abs(x / certified - 1).max(), 1e-15))


@pytest.mark.parametrize("name", ["Norris", "Longley", "Filip", "Wampler1", "Wampler4"])
@pytest.mark.parametrize("options", [{}, {"tol": 0}, {"method": "direct"}], ids=str)
def test_nist(reference_data, name, options):
    A, y, certified = nist_problem(reference_data / "nist" / f"{name}.dat")
    result = solve(A, y, **options)
    assert result.converged
    assert digits(result.x, certified) >= digits(qr_solution(A, y), certified) - 1


@pytest.mark.parametrize("name", ["illc1033", "well1850"])
@pytest.mark.parametrize("method", ["auto", "pcg"])
def test_harwell_boeing(reference_data, name, method):
    A, y = (
        io.mmread(reference_data / "matrix_market" / f"{name}{part}.mtx.gz", spmatrix=False)
        for part in ("", "_rhs1")
    )
    size = {"sketch_size": 2 * A.shape[1]} if method == "pcg" else {}
    result = solve(A, y[:, 0], method=method, tol=0, rng=0, **size)
    truth = qr_solution(A.toarray(), y[:, 0])
    assert result.converged
    assert method == "auto" or result.steps[-1].sketch_size < A.shape[0]
    assert np.linalg.norm(result.x - truth) <= 1e-10 * np.linalg.norm(truth)


@pytest.mark.parametrize("method", ["auto", "pcg", "adaptive_pcg", "ihs"])
def test_heart_scale(reference_data, method):
    A, y = load_svmlight_file(str(reference_data / "libsvm" / "heart_scale"))
    peer = Ridge(alpha=4.0, fit_intercept=False, solver="svd").fit(A.toarray(), y)
    np.testing.assert_allclose(
        solve(A, y, 2.0, method=method, tol=0, rng=0).x, peer.coef_, atol=1e-12
    )
