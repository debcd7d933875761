"""Random problems built from their SVD."""

import math

import numpy as np
from scipy import linalg

from sketchviz import checks
from sketchviz.arrays import Array, norm
from sketchviz.problems.problem import Problem
from sketchviz.sketches.orthogonal import random_frame

ROWS = {"even": "Even", "uneven": "Very uneven"}


def singular_vectors(n: int, d: int, rows: str, seed: int) -> tuple[Array, Array]:
    """U and V for an n×d matrix. `rows` sets the leverage along its longer side."""
    rng = np.random.default_rng([seed, 0])
    long, short = max(n, d), min(n, d)
    if checks.choice("rows", rows, ROWS) == "even":
        tall = random_frame(long, short, rng)
    else:
        # Scales this heavy-tailed leave about `short` rows holding nearly all the leverage.
        scales = rng.uniform(1e-4, 1.0, (long, 1)) ** -2.0
        scaled = rng.standard_normal((long, short)) * scales
        tall = np.ascontiguousarray(
            linalg.qr(scaled, mode="economic", overwrite_a=True, check_finite=False)[0]
        )
    square = random_frame(short, short, rng)
    return (tall, square) if n >= d else (square, tall)


def assemble(U: Array, sigma: Array, V: Array, *, nu: float, noise: float, seed: int) -> Problem:
    """y = Ax for a Gaussian x, plus Gaussian noise whose norm is about `noise` times ‖Ax‖."""
    rng = np.random.default_rng([seed, 1])
    # Singular values beyond all notice become zero: subnormal numbers slow products to a crawl.
    sigma = np.where(sigma > 1e-100 * sigma[0], sigma, 0.0)
    A = U @ (V * sigma).T if len(U) >= len(V) else (U * sigma) @ V.T
    signal = A @ rng.standard_normal(len(V))
    y = signal + noise * norm(signal) / math.sqrt(len(U)) * rng.standard_normal(len(U))
    return Problem(A, y, nu, U, sigma, V)


def generate(
    n: int,
    d: int,
    sigma: Array,
    *,
    nu: float = 0.0,
    rows: str = "even",
    noise: float = 0.1,
    seed: int = 0,
) -> Problem:
    """An n×d problem, tall or wide, with the min(n, d) singular values `sigma`."""
    if sigma.shape != (min(n, d),):
        raise ValueError(f"sigma must hold min(n, d) = {min(n, d)} values; got {sigma.size}.")
    U, V = singular_vectors(n, d, rows, seed)
    return assemble(U, sigma, V, nu=nu, noise=noise, seed=seed)
