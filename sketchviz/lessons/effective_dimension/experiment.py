"""The effective dimension, and the smallest sketch measured to work."""

import bisect
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.embedding import eigenvalues_from_gram, size_ladder, sketched_basis
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.theory import dimension, rates

WORKING_RATE = 0.5  # a sketch works if PCG's long-run rate is sure to be this or better


@dataclass(frozen=True)
class SpectrumSettings(ProblemSettings):
    decay: float = 0.9


@dataclass(frozen=True)
class Settings(SpectrumSettings):
    sketch: str = "gaussian"


@dataclass(frozen=True)
class Sweep:
    """`smallest` is NaN until measured, and where no sketch of up to n rows worked."""

    sigma: Array
    nus: Array  # ascending
    chosen: int  # the place of the visitor's ν
    weights: Array  # [ν, j]
    effective: Array
    condition: Array
    smallest: Array
    sketch: str = ""


@dataclass(frozen=True)
class Growth:
    columns: list[int]
    effective: Array
    smallest: Array
    sketch: str


def _spectrum(settings: SpectrumSettings) -> tuple[Array, Array]:
    """Singular values, and the singular vectors that a sketch acts on."""
    problem = build(settings)
    return problem.sigma, problem.long_basis


def _sweep(sigma: Array, nu: float, per_decade: int) -> Sweep:
    nus = np.unique([nu, *(float(f"{v:.1g}") for v in np.logspace(-5, 0, 5 * per_decade + 1))])
    return Sweep(
        sigma,
        nus,
        int(np.searchsorted(nus, nu)),
        np.array([dimension.weights(sigma, value) for value in nus]),
        np.array([dimension.effective_dimension(sigma, value) for value in nus]),
        np.array([dimension.condition_number(sigma, value) for value in nus]),
        np.full(nus.size, np.nan),
    )


def weigh(settings: SpectrumSettings) -> Sweep:
    return _sweep(_spectrum(settings)[0], settings.nu, per_decade=6)


class _Search:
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


def measure(settings: Settings) -> Iterator[Progress[Sweep]]:
    sigma, U = _spectrum(settings)
    sweep = replace(_sweep(sigma, settings.nu, per_decade=2), sketch=settings.sketch)
    yield Progress(0.0, sweep)
    search = _Search(settings, U)
    for done, k in enumerate(reversed(range(sweep.nus.size)), start=1):
        smallest = sweep.smallest.copy()
        smallest[k] = search.smallest(sweep.weights[k])
        sweep = replace(sweep, smallest=smallest)
        yield Progress(done / sweep.nus.size, sweep)


def grow(settings: Settings) -> Iterator[Progress[Growth]]:
    """Keep the leading d directions of the matrix, for more and more d."""
    sigma, U = _spectrum(settings)
    columns = size_ladder(min(4, sigma.size), sigma.size, 11)
    effective = np.array([dimension.effective_dimension(sigma[:d], settings.nu) for d in columns])
    search, smallest = _Search(settings, U), np.full(len(columns), np.nan)
    for k, d in enumerate(columns):
        smallest[k] = search.smallest(dimension.weights(sigma[:d], settings.nu))
        yield Progress(
            (k + 1) / len(columns), Growth(columns, effective, smallest.copy(), settings.sketch)
        )
