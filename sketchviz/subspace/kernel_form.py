"""The subspace method when only the kernel matrix K = AAᵀ is known.

§III-C of Lacotte and Pilanci, "Adaptive and Oblivious Randomized Subspace Methods for
High-Dimensional Optimization". A function h = Σ w_i k(·, p_i) is held as its n weights w.
"""

import numpy as np
from scipy.spatial.distance import cdist

from sketchviz.arrays import EPSILON, Array, Seed
from sketchviz.checks import choice
from sketchviz.subspace.bases import ADAPTIVE_SUBSPACES, mix_rows
from sketchviz.subspace.checks import finite_array, positive, vector, whole_number
from sketchviz.subspace.estimators import Estimates
from sketchviz.subspace.newton import minimize
from sketchviz.subspace.program import smooth_program


def gaussian_kernel(points: Array, gamma: float, centres: Array | None = None) -> Array:
    """exp(−γ‖p − c‖²) for each row p of `points` and c of `centres` (by default, `points`)."""
    points = finite_array("points", points, 2)
    centres = points if centres is None else finite_array("centres", centres, 2)
    if centres.shape[1] != points.shape[1]:
        raise ValueError(f"centres must have {points.shape[1]} columns, as points has")
    return np.exp(-positive("gamma", gamma) * cdist(points, centres, "sqeuclidean"))


def kernel_root(K: Array) -> Array:
    """A matrix A with AAᵀ = K. With it as the data, every feature-space tool applies to K."""
    values, vectors = _significant_eigenpairs(_symmetric(K))
    return vectors * np.sqrt(values)


def kernel_solution(K: Array, labels: Array, lam: float, loss: str = "logistic") -> Array:
    """Weights (n,) that minimise f(Kw) + ½λ wᵀKw."""
    program = smooth_program(kernel_root(K), labels, lam, loss)
    return program.loss.gradient(program.predictions(minimize(program))) / -lam


def kernel_recover(
    K: Array,
    labels: Array,
    lam: float,
    m: int,
    rng: Seed = None,
    *,
    loss: str = "logistic",
    kind: str = "adaptive",
) -> Estimates:
    """Minimise f(KS̃α) + ½λ αᵀS̃ᵀKS̃α in O(n²m), and return both estimates as weights (n,).

    Unlike (32), the problem is whitened first, and directions that S̃ᵀKS̃ holds only at rounding
    level are dropped. So there may be fewer than m coefficients.
    """
    choice("kind", kind, ADAPTIVE_SUBSPACES)
    K = _symmetric(K)
    m = whole_number("m", m, 1, len(K))
    embedding = mix_rows(kind, np.eye(len(K)), m, np.random.default_rng(rng)).T
    sketched = K @ embedding
    values, vectors = _significant_eigenpairs(embedding.T @ sketched)
    whitener = vectors / np.sqrt(values)
    small = smooth_program(sketched @ whitener, labels, lam, loss)
    coefficients = minimize(small)
    first_order = small.loss.gradient(small.predictions(coefficients)) / -lam
    return Estimates(coefficients, embedding @ (whitener @ coefficients), first_order)


def kernel_norm(K: Array, weights: Array) -> float:
    """√(wᵀKw), the norm of h in the kernel's Hilbert space."""
    weights = vector("weights", weights, len(K))
    return float(np.sqrt(max(float(weights @ K @ weights), 0.0)))


def _symmetric(K: Array) -> Array:
    K = finite_array("K", K, 2)
    if K.shape[0] != K.shape[1] or np.abs(K - K.T).max() > np.sqrt(EPSILON) * np.abs(K).max():
        raise ValueError("K must be a square symmetric matrix")
    return K


def _significant_eigenpairs(gram: Array) -> tuple[Array, Array]:
    values, vectors = np.linalg.eigh(gram)
    if values[-1] <= 0 or values[0] < -np.sqrt(EPSILON) * values[-1]:
        raise ValueError("K must be positive semidefinite and not zero")
    keep = values > 4 * EPSILON * values[-1]
    return values[keep], vectors[:, keep]
