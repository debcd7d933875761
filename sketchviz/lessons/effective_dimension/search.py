"""The smallest sketch measured to work."""

import bisect
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.embedding import eigenvalues_from_gram, size_ladder, sketched_basis
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.effective_dimension.sweep import (
    SpectrumSettings,
)
from sketchviz.theory import rates

WORKING_RATE = 0.5  # a sketch works if PCG's long-run rate is sure to be this or better
WORKS = "Smallest m that worked"
_MEANING = "A sketch “works” if, in the long run, PCG is sure to halve the error at each step."


@dataclass(frozen=True)
class Settings(SpectrumSettings):
    sketch: str = "gaussian"


class Search:
    """Bisects over sketch sizes about 6% apart, with one draw of S at each."""

    def __init__(self, settings: Settings, U: Array) -> None:
        self._settings, self._U = settings, U
        self._sizes = size_ladder(1, len(U), round(12 * np.log2(len(U))))
        self._oblivious_gram = lru_cache(maxsize=(1 << 23) // U.shape[1] ** 2)(self._gram)

    def smallest(self, weights: Array) -> float:
        """For the leading `weights.size` directions."""
        place = bisect.bisect_left(self._sizes, True, key=lambda m: self._works(m, weights))
        return self._sizes[place] if place < len(self._sizes) else np.nan

    def _works(self, m: int, weights: Array) -> bool:
        if "leverage" in self._settings.sketch:
            gram = self._gram(m, weights)
        else:
            gram = self._oblivious_gram(m)
        # Lighter directions move no eigenvalue by as much as 10⁻⁴.
        k = max(1, int((weights > 1e-9).sum()))
        spectrum = eigenvalues_from_gram(gram[:k, :k], weights[:k])
        ends = (*spectrum, 1.0) if k < weights.size else spectrum
        return min(ends) > 0 and rates.conjugate_rate(max(ends) / min(ends)) <= WORKING_RATE

    def _gram(self, m: int, weights: Array | None = None) -> Array:
        U = self._U if weights is None else np.ascontiguousarray(self._U[:, : weights.size])
        rng = trial_rng(self._settings.seed, m)
        SU = sketched_basis(self._settings.sketch, U, m, rng, weights=weights)
        return SU.T @ SU


def failures(smallest: np.ndarray) -> list[str]:
    missing = ["Where a marker is missing, no sketch of up to n rows worked."]
    return [_MEANING, *(missing if np.isnan(smallest).any() else [])]
