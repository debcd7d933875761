"""The smallest sketch measured to work."""

import bisect
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.sparse.linalg import eigsh

from sketchviz.arrays import Array
from sketchviz.charts import Series
from sketchviz.charts.palette import SKETCH_STYLES, THEORY
from sketchviz.charts.text import counted
from sketchviz.lessons.common.embedding import from_gram, size_ladder, sketched_basis
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.effective_dimension import sweep

WORST_CONDITION = (1 + 2**0.5) ** 4  # of C_S, at which PCG's long-run rate is ½
_LARGEST_FACTORED = 384


@dataclass(frozen=True)
class Settings(sweep.Settings):
    sketch: str = "gaussian"


class Search:
    """Bisects over sketch sizes about 6% apart, with one draw of S at each."""

    def __init__(self, settings: Settings, U: Array) -> None:
        self._settings, self._U = settings, U
        self._sizes = size_ladder(1, len(U), round(12 * np.log2(len(U))))
        self._oblivious_gram = lru_cache(maxsize=(1 << 23) // U.shape[1] ** 2)(self._gram)

    def smallest(self, weights: Array) -> float:
        """For the leading `weights.size` singular vectors. Infinite if n rows are too few."""
        place = bisect.bisect_left(self._sizes, True, key=lambda m: self._works(m, weights))
        return self._sizes[place] if place < len(self._sizes) else np.inf

    def _works(self, m: int, weights: Array) -> bool:
        if "leverage" in self._settings.sketch:
            gram = self._gram(m, weights)
        else:
            gram = self._oblivious_gram(m)
        # Smaller filter factors move no eigenvalue by as much as 10⁻⁴.
        k = max(1, int((weights > 1e-9).sum()))
        C = from_gram(gram[:k, :k], weights[:k])
        untouched = [1.0] * (k < weights.size)
        if k <= _LARGEST_FACTORED:
            ends = [*np.linalg.eigvalsh(C), *untouched]
            return max(ends) < WORST_CONDITION * min(ends)
        # A third of the work: find the top eigenvalue, and ask Cholesky whether any is too low.
        top = max([*eigsh(C, 1, which="LA", v0=np.ones(k), tol=1e-3)[0], *untouched])
        try:
            np.linalg.cholesky(C - top / WORST_CONDITION * np.eye(k))
        except np.linalg.LinAlgError:
            return False
        return not untouched or top < WORST_CONDITION

    def _gram(self, m: int, weights: Array | None = None) -> Array:
        U = self._U if weights is None else np.ascontiguousarray(self._U[:, : weights.size])
        rng = trial_rng(self._settings.seed, m)
        SU = sketched_basis(self._settings.sketch, U, m, rng, weights=weights)
        return SU.T @ SU


def curves(x: Array, smallest: Array, effective: Array, sketch: str) -> list[Series]:
    found = np.where(np.isinf(smallest), np.nan, smallest)
    return [
        Series("Rows needed", x, found, SKETCH_STYLES[sketch]),
        Series("d<sub>e</sub>", x, effective, THEORY, "theory"),
    ]


def finding(m: float, d_e: float, d: int) -> str:
    """The end of a sentence. m is NaN until it is measured."""
    count = f"d<sub>e</sub> is **{d_e:,.0f}** of {d:,}"
    if np.isfinite(m):
        size = f"**{counted(int(m), 'row')}**, or {m / d_e:.1f} × d<sub>e</sub>"
        return f"{count}, and the smallest sketch that worked had {size}."
    return f"{count}, and no sketch of up to n rows worked." if np.isinf(m) else f"{count}."


MEANING = (
    "A sketch “works” if its largest distortion is at most 34 times its smallest. As PCG’s "
    "preconditioner it is then sure, in the long run, to halve the error at each step."
)
