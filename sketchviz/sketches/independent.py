"""Dense sketches with independent entries: Gaussian and Rademacher."""

import math
from collections.abc import Callable

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array
from sketchviz.matrices import blocks
from sketchviz.sketches.protocol import Family, random_signs

Entries = Callable[[np.random.Generator, tuple[int, int]], Array]


class IndependentSketch:
    """Keeps a seed instead of S, which can be larger than A, and regenerates it in blocks."""

    def __init__(self, entries: Entries, n: int, m: int, rng: np.random.Generator) -> None:
        self._entries, self._n, self._m = entries, n, m
        self._seed = int(rng.integers(2**63))
        # For Gaussian entries this fails with probability e⁻¹⁸; signs concentrate more tightly.
        self.stretch = (1 + math.sqrt(n / m) + 6 / math.sqrt(m)) ** 2

    def apply(self, A: Array | sparse.sparray) -> Array:
        rng = np.random.default_rng(self._seed)
        product = np.zeros((self._m, A.shape[1]))
        for rows in blocks(self._n, self._m):
            product += self._entries(rng, (rows.stop - rows.start, self._m)).T @ A[rows]
        product /= math.sqrt(self._m)
        return product


def _family(label: str, entries: Entries) -> Family:
    return Family(
        label,
        lambda A, options, rng: lambda m: IndependentSketch(entries, A.shape[0], m, rng),
        law="marchenko_pastur",
    )


GAUSSIAN = _family("Gaussian", lambda rng, shape: rng.standard_normal(shape))
RADEMACHER = _family("Rademacher", random_signs)
