"""Sketches with orthogonal rows: Haar and the subsampled randomized Hadamard transform."""

import math

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array
from sketchviz.matrices import blocks
from sketchviz.matrices.blas import divide
from sketchviz.sketches.protocol import Family, oblivious, random_signs


def random_frame(n: int, k: int, rng: np.random.Generator) -> Array:
    """An n×k matrix with orthonormal columns, uniformly distributed."""
    gaussian = rng.standard_normal((n, k))
    if n >= 2 * k + 20:  # so well conditioned that Cholesky is as accurate as QR, and quicker
        divide(gaussian, np.linalg.cholesky(gaussian.T @ gaussian).T)
        return gaussian
    frame, triangle = np.linalg.qr(gaussian)
    return np.ascontiguousarray(frame * np.sign(np.diag(triangle)))


def padded_rows(n: int) -> int:
    """The order of the Hadamard matrix that an SRHT uses for n rows."""
    return 1 << (n - 1).bit_length()


class HaarSketch:
    def __init__(self, n: int, m: int, rng: np.random.Generator) -> None:
        _require_room(m, n, "a Haar sketch")
        self.squared_norm_bound = n / m
        self._frame = random_frame(n, m, rng)

    def apply(self, A: Array | sparse.sparray) -> Array:
        return math.sqrt(self.squared_norm_bound) * (self._frame.T @ A)


class HadamardSketch:
    """Random signs, a Hadamard transform of the zero-padded rows, then m of its rows."""

    def __init__(self, n: int, m: int, rng: np.random.Generator) -> None:
        order = padded_rows(n)
        _require_room(m, order, "an SRHT")
        self.squared_norm_bound = order / m
        self._weights = random_signs(rng, n) / math.sqrt(m)
        self._chosen = rng.choice(order, m, replace=False)

    def apply(self, A: Array | sparse.sparray) -> Array:
        from sketchviz.kernels.hadamard import hadamard_rows

        if isinstance(A, np.ndarray):
            return hadamard_rows(A, self._weights, self._chosen)
        n, d = A.shape
        columns = A.tocsc()
        return np.hstack([self.apply(columns[:, part].toarray("C")) for part in blocks(d, n)])


def _require_room(m: int, rows: int, name: str) -> None:
    if m > rows:
        raise ValueError(f"m must be at most {rows} for {name} of this matrix; got {m}.")


HAAR = Family(
    "Haar",
    oblivious(HaarSketch),
    description="Each row of SA combines all the rows of A, and the rows of S are orthogonal.",
    flops=lambda n, d, m, nonzeros: 2.0 * m * n * (d + m),
    law="orthogonal",
)
SRHT = Family(
    "SRHT",
    oblivious(HadamardSketch),
    description="Each row of SA adds up all the rows of A, with signs that are quick to apply.",
    flops=lambda n, d, m, nonzeros: n * d * (1 + math.log2(m)),
    law="orthogonal",
)
