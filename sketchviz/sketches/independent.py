"""Dense sketches with independent entries: Gaussian and Rademacher."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array
from sketchviz.matrices import blocks
from sketchviz.sketches.protocol import Family, oblivious, random_signs

Entries = Callable[[np.random.Generator, tuple[int, int]], Array]


class IndependentSketch:
    """Keeps a seed instead of S, which can be larger than A, and regenerates it in blocks."""

    def __init__(self, entries: Entries, n: int, m: int, rng: np.random.Generator) -> None:
        self._entries, self._n, self._m = entries, n, m
        self._seed = int(rng.integers(2**63))
        # For Gaussian entries this fails with probability e⁻¹⁸; signs concentrate more tightly.
        self.squared_norm_bound = (1 + math.sqrt(n / m) + 6 / math.sqrt(m)) ** 2

    def apply(self, A: Array | sparse.sparray) -> Array:
        rng = np.random.default_rng(self._seed)
        product = np.zeros((self._m, A.shape[1]))
        for rows in blocks(self._n, self._m):
            product += self._entries(rng, (rows.stop - rows.start, self._m)).T @ A[rows]
        product /= math.sqrt(self._m)
        return product


GAUSSIAN = Family(
    "Gaussian",
    oblivious(partial(IndependentSketch, lambda rng, shape: rng.standard_normal(shape))),
    description="Each row of SA combines all the rows of A, with random weights.",
    flops=lambda n, d, m, nonzeros: 2.0 * m * n * d,
    law="marchenko_pastur",
)
RADEMACHER = Family(
    "Rademacher",
    oblivious(partial(IndependentSketch, random_signs)),
    description="Each row of SA adds up all the rows of A, with random signs.",
    flops=GAUSSIAN.flops,
    law="marchenko_pastur",
)
