"""The randomized range finder as a sketch: S = Uᵀ, for an orthonormal basis U of AΩ.

Then (SA)ᵀSA is a Nyström approximation of AᵀA. It costs a full product with A, but where the
singular values fall quickly it is far closer than an oblivious sketch of the same size.
"""

import numpy as np

from sketchviz.arrays import Array
from sketchviz.matrices import DenseMatrix, Matrix, blas
from sketchviz.matrices.base import blocks
from sketchviz.sketches.hashing import dealt_countsketch

_SHIFT = 1e-12  # of ‖AΩ‖², which keeps Cholesky's rounding below a tenth of every pivot
_LAST = 4  # pivots, whose mean is steadier than the very last


class RangeFinder:
    """S is m×n, for a dense, non-zero A. Ωᵀ is a CountSketch that keeps large `scales` apart.

    `shortfall` estimates a typical eigenvalue of AᵀA − (SA)ᵀSA; the largest can be far above it.
    """

    squared_norm_bound = 1.1  # 1, but for the rounding in U

    def __init__(self, A: Matrix, scales: Array, m: int, rng: np.random.Generator) -> None:
        self._U = A.transposed().sketched(dealt_countsketch(scales, m, rng)).T
        gram = DenseMatrix(self._U).gram()
        R = blas.cholesky(gram + _SHIFT * np.trace(gram) * np.eye(m))
        assert R is not None
        blas.divide(self._U, R)
        # A squared pivot is what one more column of AΩ adds to those before it.
        self.shortfall = float(np.square(np.diag(R)[-_LAST:]).mean())

    def apply(self, A: Array) -> Array:
        """SA, from products in float32."""
        product = np.zeros((A.shape[1], self._U.shape[1]), order="F")
        for part in blocks(*A.shape):
            product += blas.product(A[part].astype(np.float32).T, self._U[part].astype(np.float32))
        return product.T
