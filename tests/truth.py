"""Answers computed without the package."""

import numpy as np
from scipy import linalg


def svd_solution(A, y, nu=0.0):
    U, sigma, Vt = np.linalg.svd(A, full_matrices=False)
    kept = sigma > 1e-13 * sigma[0]
    return Vt[kept].T @ (sigma[kept] / (sigma[kept] ** 2 + nu**2) * (y @ U[:, kept]))


def qr_solution(A, y):
    Q, R = linalg.qr(A, mode="economic")
    return linalg.solve_triangular(R, Q.T @ y)


def relative_error(A, nu, x, truth):
    """δ(x)/δ(0)."""

    def energy(v):
        return np.sum((A @ v) ** 2) + nu**2 * (v @ v)

    return energy(x - truth) / energy(truth)


def backward_error(A, y, x):
    """Karlson and Waldén's estimate of the least change to A and y that makes x the solution."""
    _, sigma, Vt = np.linalg.svd(A, full_matrices=False)
    residual = y - A.astype(np.longdouble) @ x
    gradient, length = (residual @ A).astype(float), float(np.sqrt(residual @ residual))
    reach = np.hypot(np.linalg.norm(y) / sigma[0], np.linalg.norm(x))
    return np.linalg.norm(Vt @ gradient / np.hypot(sigma, length / reach)) / reach


def random_problem(n, d, condition=100.0, seed=0, noise=0.1):
    rng = np.random.default_rng(seed)
    rank = min(n, d)
    U = np.linalg.qr(rng.standard_normal((n, rank)))[0]
    V = np.linalg.qr(rng.standard_normal((d, rank)))[0]
    A = U * np.geomspace(1, 1 / condition, rank) @ V.T
    signal = A @ rng.standard_normal(d)
    return A, signal + noise * signal.std() * rng.standard_normal(n)
