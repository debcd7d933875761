"""Random subspaces of the feature space, drawn with or without a look at the data.

From Lacotte and Pilanci, "Adaptive and Oblivious Randomized Subspace Methods for
High-Dimensional Optimization". The paper whitens S by an SVD. The estimators depend on its range
alone, so QR serves, costs less, and nests: the first columns of Q belong to the first columns of
S. Where S lacks full rank, QR fills the basis up with further directions.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigvalsh

from sketchviz.arrays import Array, Seed
from sketchviz.checks import choice
from sketchviz.sketches import apply_sketch
from sketchviz.subspace.checks import finite_array, whole_number

ADAPTIVE_SUBSPACES = ("adaptive", "adaptive_srht", "nystrom")
SUBSPACES = (*ADAPTIVE_SUBSPACES, "oblivious", "oblivious_srht", "unbiased")
_NEARLY_ORTHONORMAL = 0.01


@dataclass(frozen=True, eq=False)
class Subspace:
    """A basis Q (d×m) and its image AQ (n×m). Q is orthonormal if whitened, else E[QQᵀ] = I."""

    basis: Array
    image: Array
    whitened: bool

    @property
    def size(self) -> int:
        return self.basis.shape[1]

    def leading(self, m: int) -> "Subspace":
        """The first m directions, which have the law of a fresh draw of size m."""
        m = whole_number("m", m, 1, self.size)
        scale = 1.0 if self.whitened else np.sqrt(self.size / m)
        return Subspace(scale * self.basis[:, :m], scale * self.image[:, :m], self.whitened)

    def require_fit(self, A: Array, *, whitened: bool = False) -> None:
        drawn_for = (len(self.image), len(self.basis))
        if drawn_for != A.shape:
            raise ValueError(f"subspace was drawn for shape {drawn_for}, but A has {A.shape}")
        if whitened and not self.whitened:
            raise ValueError("subspace must be orthonormal here: use any kind but 'unbiased'")


def draw_subspace(kind: str, A: Array, m: int, rng: Seed = None, *, power: int = 0) -> Subspace:
    """Draw an m-dimensional subspace for A (n×d).

    Adaptive kinds span (AᵀA)^power AᵀS̃, with S̃ Gaussian, an SRHT or a choice of rows, and need
    m ≤ min(n, d). Oblivious kinds span a Gaussian or SRHT matrix and need m ≤ d. "unbiased" is
    the Gaussian one left unwhitened. Unlike the paper's, the power method orthonormalises after
    each product, or rounding would erase the small singular directions.
    """
    choice("kind", kind, SUBSPACES)
    A = finite_array("A", A, 2)
    n, d = A.shape
    adaptive = kind in ADAPTIVE_SUBSPACES
    m = whole_number("m", m, 1, min(n, d) if adaptive else d)
    if whole_number("power", power, 0) and not adaptive:
        raise ValueError(f"power must be 0 for the {kind} subspace, which never looks at A")
    rng = np.random.default_rng(rng)

    if adaptive:
        basis = mix_rows(kind, A, m, rng).T
    elif kind == "oblivious_srht":
        basis = _shuffled_srht(np.eye(d), m, rng).T
    else:
        basis = rng.standard_normal((m, d)).T / np.sqrt(m)
    return Subspace(basis, A @ basis, False) if kind == "unbiased" else span(basis, A, power)


def span(directions: Array, A: Array, power: int = 0) -> Subspace:
    """The range of (AᵀA)^power·directions. Only products with A are used, so it may be sparse."""
    basis = _orthonormalise(directions)
    for _ in range(power):
        basis = _orthonormalise(A.T @ _orthonormalise(A @ basis))
    return Subspace(basis, A @ basis, True)


def mix_rows(kind: str, A: Array, m: int, rng: np.random.Generator) -> Array:
    """S̃ᵀA (m×d) for an adaptive kind, up to a scale, which no range depends on."""
    if kind == "nystrom":
        return A[rng.choice(len(A), m, replace=False)]
    if kind == "adaptive_srht":
        return _shuffled_srht(A, m, rng)
    return apply_sketch("gaussian", A, m, rng)


def residual_norm(A: Array, subspace: Subspace) -> float:
    """‖A − AQQᵀ‖₂, the part of A that the subspace misses.

    It is the paper's Z_f for the squared and logistic losses, and bounds Z_f for the others.
    """
    A = finite_array("A", A, 2)
    subspace.require_fit(A, whitened=True)
    return _spectral_norm(A - subspace.image @ subspace.basis.T)


def _spectral_norm(matrix: Array) -> float:
    # Squaring harms only the small singular values, and is several times cheaper than an SVD.
    gram = matrix @ matrix.T if matrix.shape[0] < matrix.shape[1] else matrix.T @ matrix
    return float(np.sqrt(max(eigvalsh(gram, driver="ev", check_finite=False)[-1], 0.0)))


def _shuffled_srht(A: Array, m: int, rng: np.random.Generator) -> Array:
    # In random order, any leading rows are an SRHT too.
    return rng.permutation(apply_sketch("srht", A, m, rng))


def _orthonormalise(columns: Array) -> Array:
    """Q of a QR. Two Cholesky passes beat Householder's, if the first comes near enough.

    All in NumPy: SciPy has its own BLAS threads, and the two pools would spin against each other.
    """
    with suppress(np.linalg.LinAlgError), np.errstate(all="ignore"):
        rough = columns @ np.linalg.inv(np.linalg.cholesky(columns.T @ columns).T)
        gram = rough.T @ rough
        if np.linalg.norm(gram - np.eye(len(gram))) < _NEARLY_ORTHONORMAL:
            return rough @ np.linalg.inv(np.linalg.cholesky(gram).T)
    return np.linalg.qr(columns)[0]
