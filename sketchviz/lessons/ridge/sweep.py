"""The blurred photograph, taken apart along A's singular vectors and restored with each ν."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.arrays import Array, Indices
from sketchviz.charts import Chart, Gallery, Player
from sketchviz.charts.text import number
from sketchviz.lessons.common.picture import (
    SMALL,
    PhotoSettings,
    credit,
    in_channels,
    singular_pairs,
)
from sketchviz.lessons.common.progress import Progress
from sketchviz.problems.picture import NOISE, Blur
from sketchviz.theory import dimension

NUS = (*(float(f"{lead}e{k}") for k in range(-5, 0) for lead in (1, 1.5, 2.5, 4, 6)), 1.0)
SHOWN: Indices = np.arange(0, 1700, 10)  # later singular values lie under every ν on offer
_NEIGHBOURS = 61


@dataclass(frozen=True)
class NoiseSettings(PhotoSettings):
    noise: float = NOISE
    seed: int = 0  # draws the noise

    @property
    def data(self) -> Blur:
        usual, rng = self.blur(SMALL), np.random.default_rng(self.seed)
        return replace(usual, noise=self.noise * rng.standard_normal(usual.shape[0]))


@dataclass(frozen=True)
class Settings(NoiseSettings):
    nu: float = 1.5e-4


@dataclass(frozen=True)
class Sweep:
    """Arrays have an entry for each of `nus`, and none until the singular vectors are known."""

    settings: NoiseSettings
    nus: tuple[float, ...] = ()
    restored: Array | None = None  # [ν, channel, pixel]
    errors: Array | None = None  # from the photograph, relative to its norm

    def error(self, nu: float) -> float:
        assert self.errors is not None
        return float(self.errors[self.nus.index(nu)])

    @property
    def best(self) -> float:
        return min(NUS, key=self.error)


def kept(nu: float) -> float:
    return dimension.effective_dimension(singular_pairs(SMALL)[0], nu)


def filter_factors(sigma: Array, nus: Sequence[float]) -> Array:
    """[ν, j]."""
    return np.array([dimension.weights(sigma, nu) for nu in nus])


def typical(values: Array) -> Array:
    """The root mean square over channels and neighbouring j, since single ones vary widely."""
    window, squares = np.ones(_NEIGHBOURS), np.mean(np.atleast_2d(values) ** 2, axis=0)
    counts = np.convolve(np.ones(squares.size), window, "same")
    return np.sqrt(np.convolve(squares, window, "same") / counts)


def signal(data: Blur) -> Array:
    """Uᵀy without the noise, [channel, j]."""
    sigma, V = singular_pairs(SMALL)
    return sigma * (data.truth @ V)


def noise_in(data: Blur) -> Array:
    """The rest of Uᵀy."""
    sigma, V = singular_pairs(SMALL)
    return data.transposed_times(data.noise) @ V / sigma


def first_drowned(settings: NoiseSettings) -> int:
    """The first j, from 0, at which the typical signal is below the noise."""
    lowest = np.minimum.accumulate(typical(signal(settings.data)))
    return int(np.count_nonzero(lowest >= settings.noise))


def combined(amounts: Array) -> Array:
    """The pictures that hold these amounts of each singular vector, along the last axis."""
    V = singular_pairs(SMALL)[1]
    return (amounts.reshape(-1, len(V)) @ V.T).reshape(amounts.shape)


def ridge(readings: Array, nus: Array) -> Array:
    """x* [ν, channel, pixel] from Uᵀy [channel, j]: divide by σⱼ, then filter."""
    sigma = singular_pairs(SMALL)[0]
    factors = sigma**2 / (sigma**2 + nus[:, None, None] ** 2)
    return combined(factors * readings / sigma)


def run(settings: Settings) -> Iterator[Progress[Sweep]]:
    yield Progress(0.1, Sweep(settings))
    nus, data = tuple(sorted({*NUS, settings.nu})), settings.data
    restored = ridge(signal(data) + noise_in(data), np.array(nus))
    yield Progress(1.0, Sweep(settings, nus, restored, data.distance(restored)))


def while_waiting(settings: NoiseSettings) -> Chart:
    """Finding the singular vectors takes seconds, the first time on a machine."""
    data = Gallery("", [in_channels("The data y", settings.data.blurred)])
    return Chart([data], "Finding the singular vectors of A…", notes=[credit(settings.photo)])


def nu_player(
    nus: Sequence[float], sentences: Sequence[str] | None = None, best: float | None = None
) -> Player:
    captions, mark = [f"ν = {number(nu)}" for nu in nus], ("best", best) if best else None
    return Player("Penalty ν", nus, captions, sentences=sentences, best=mark)
