"""What a sketch does to an orthonormal basis, and sweeps over its size m."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import linalg

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Player, Rule
from sketchviz.charts.palette import SIZE
from sketchviz.matrices import DenseMatrix
from sketchviz.sketches import SKETCHES, family_of
from sketchviz.sketches.protocol import Family, SketchOptions
from sketchviz.sketches.sampling import sampler

SIZE_AXIS = Axis("Sketch size m", "sizes")


def sketched_basis(
    kind: str | Family,
    U: Array,
    m: int,
    rng: np.random.Generator,
    *,
    weights: Array | None = None,
    nonzeros: int = SketchOptions.nonzeros,
) -> Array:
    """One draw of SU for an n×d orthonormal U, by an exact shortcut where there is one.

    Rotation-invariant sketches give SU the same distribution for every U, so they need not touch
    its n rows; leverage scores are read off U. `weights` are the w_j, all 1 by default.
    """
    (n, d), family = U.shape, family_of(kind)
    kind = next((name for name, known in SKETCHES.items() if known is family), "")
    if kind == "gaussian":
        return rng.standard_normal((m, d)) / math.sqrt(m)
    if kind == "haar":
        return math.sqrt(n / m) * _top_of_frame(n, d, m, rng)
    if kind in ("leverage", "ridge_leverage"):
        w = np.ones(d) if weights is None else weights
        scores = np.square(U) @ (w if kind == "ridge_leverage" else np.sign(w))
        return sampler(scores, rng)(m).apply(U)
    return family.prepare(DenseMatrix(U), SketchOptions(nonzeros=nonzeros), rng)(m).apply(U)


def _top_of_frame(n: int, d: int, m: int, rng: np.random.Generator) -> Array:
    """The first m rows of a random n×d frame. The other rows matter only by their Gram matrix."""
    top = rng.standard_normal((m, d))
    if n - m < d:
        rest = rng.standard_normal((n - m, d))
    else:  # Bartlett's triangular factor of a Wishart matrix
        rest = np.triu(rng.standard_normal((d, d)), 1)
        np.fill_diagonal(rest, np.sqrt(rng.chisquare(n - m - np.arange(d))))
    triangle = linalg.cholesky(top.T @ top + rest.T @ rest, check_finite=False)
    return linalg.solve_triangular(triangle, top.T, trans="T", check_finite=False).T


def eigenvalues(SU: Array, weights: Array | None = None) -> Array:
    """Of C_S = I + D((SU)ᵀSU − I)D with D² = diag(weights), ascending."""
    m, d = SU.shape
    if weights is None and m < d:
        return np.concatenate([np.zeros(d - m), eigenvalues(SU.T)])
    C = from_gram(SU.T @ SU, np.ones(d) if weights is None else weights)
    return np.maximum(np.linalg.eigvalsh(C), 0.0)


def from_gram(gram: Array, weights: Array) -> Array:
    """C_S in the basis of A's singular vectors, given (SU)ᵀSU."""
    roots = np.sqrt(weights)
    return roots[:, None] * gram * roots + np.diag(1 - weights)


def size_ladder(smallest: float, largest: float, count: int) -> list[int]:
    """About `count` sketch sizes, evenly spaced on a logarithmic scale."""
    return sorted({round(size) for size in np.geomspace(max(smallest, 1), max(largest, 1), count)})


def size_handle(sizes: Sequence[int]) -> Rule:
    return Rule("m", "x", sizes, style=SIZE, handle=True)


def size_player(
    sizes: Sequence[int], sentences: Sequence[str], start: int = -1, label: str = "Sketch size"
) -> Player:
    return Player(label, sizes, [f"m = {m:,}" for m in sizes], start, sentences=sentences)
