"""What the lessons on random subspaces share: their matrix, and repeated sweeps over m."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.problem import (
    UPLOAD,
    UploadCorner,
    singular_vectors,
    trial_rng,
)
from sketchviz.lessons.common.progress import Progress, SettingsError
from sketchviz.lessons.common.spectrum import SpectrumSettings
from sketchviz.problems.dataset import Dataset

_LEAST_SIDE = 32
_WIDEST_SCALE = 1e3

Readings = dict[str, float | None]
Trial = Callable[[np.random.Generator], Iterator[Readings]]


@dataclass(frozen=True)
class MatrixSettings(UploadCorner, SpectrumSettings):
    decay: float = 0.8
    n: int = 128
    d: int = 256
    seed: int = 0
    upload: Dataset | None = None

    @property
    def spectrum_size(self) -> int:
        return min(self.n, self.d)


@dataclass(frozen=True)
class Sweep:
    """`readings[name]` is [trial, step], and NaN where there is none.

    `theory` has one value a step, and `facts` are single numbers about the problem.
    """

    steps: Sequence[int]
    theory: dict[str, Array] = field(default_factory=dict)
    facts: dict[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    readings: dict[str, Array] = field(default_factory=dict)

    def typical(self, name: str) -> Array:
        """The root mean square over the trials, which is what the lower bounds speak of."""
        return np.sqrt(np.mean(self.readings[name] ** 2, axis=0))

    def until(self, count: int) -> "Sweep":
        theory = {name: values[:count] for name, values in self.theory.items()}
        return replace(self, steps=self.steps[:count], theory=theory)


def matrix(settings: MatrixSettings, scale: float = 1.0, rows: str = "even") -> tuple[Array, ...]:
    """A, its singular values (`scale` times the chosen spectrum) and its left singular vectors."""
    if settings.data == UPLOAD:
        if min(settings.n, settings.d) < _LEAST_SIDE:
            raise SettingsError(
                f"This lesson needs at least {_LEAST_SIDE} rows and columns, and your upload has "
                "fewer. Choose a spectrum instead."
            )
        corner = settings.corner()
        return scale * corner.A, scale * corner.sigma, corner.U
    U, V = singular_vectors(settings.n, settings.d, rows, settings.seed)
    sigma = scale * settings.spectrum()
    if not 1 / _WIDEST_SCALE <= sigma[0] / scale <= _WIDEST_SCALE:
        raise SettingsError(
            "Here the largest singular value must lie between 0.001 and 1,000, since ν is weighed "
            "against it. Rescale the values."
        )
    # Subnormal numbers would slow products to a crawl.
    sigma = np.where(sigma > 1e-100 * sigma[0], sigma, 0.0)
    return U * sigma @ V.T, sigma, U


def targets(settings: MatrixSettings, *, signs: bool) -> Array:
    """An upload's own, standardised or split at their mean; otherwise random."""
    if settings.data == UPLOAD:
        y = settings.corner().y
        return np.where(y > y.mean(), 1.0, -1.0) if signs else y / np.sqrt(np.mean(y**2))
    rng = np.random.default_rng([settings.seed, 1])
    return rng.choice([-1.0, 1.0], settings.n) if signs else rng.standard_normal(settings.n)


def sizes_up_to(largest: int, smallest: int = 8) -> list[int]:
    """8, 12, 16, 24, 32, …"""
    sizes = (lead << k for k in range(largest.bit_length()) for lead in (2, 3))
    return [m for m in sizes if smallest <= m <= largest]


def curve(values: Sequence[float | None]) -> Array:
    """None becomes NaN, which leaves a gap."""
    return np.array(values, dtype=float)


def sweep_trials(trial: Trial, blank: Sweep, trials: int, seed: int) -> Iterator[Progress[Sweep]]:
    """Fill `blank` from a `trial` that yields its readings step by step.

    The first trial is shown as it grows, and each later one when it is complete.
    """
    rows: list[list[Readings]] = []
    for k in range(trials):
        rows.append([])
        for count, readings in enumerate(trial(trial_rng(seed, k)), start=1):
            rows[-1].append(readings)
            fraction = (k + count / len(blank.steps)) / trials
            if k and count < len(blank.steps):
                yield Progress(fraction)
                continue
            table = {
                name: np.array([curve([step[name] for step in row]) for row in rows])
                for name in readings
            }
            yield Progress(fraction, replace(blank.until(count), readings=table))
