"""The blurred photograph, taken apart into directions and restored with each ν."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from sketchviz.arrays import Array, Indices
from sketchviz.charts import Chart, Gallery, Player
from sketchviz.charts.text import number
from sketchviz.lessons.common.picture import SMALL, blur, directions, picture
from sketchviz.lessons.common.progress import Progress
from sketchviz.problems.picture import CREDIT, NOISE
from sketchviz.theory import dimension

NUS = (*(float(f"{lead}e{k}") for k in range(-5, 0) for lead in (1, 1.5, 2.5, 4, 6)), 1.0)
SHOWN: Indices = np.arange(0, 1700, 10)  # the rest are weaker than any ν on offer
DIRECTION_AXIS = "Directions, strongest first"
_NEIGHBOURS = 61


@dataclass(frozen=True)
class NoiseSettings:
    noise: float = NOISE
    seed: int = 0  # draws the noise


@dataclass(frozen=True)
class Settings(NoiseSettings):
    nu: float = 1.5e-4


@dataclass(frozen=True)
class Sweep:
    """Arrays have an entry for each of `nus`, and none until the directions are known."""

    noise: float
    nus: tuple[float, ...] = ()
    restored: Array | None = None
    distances: Array | None = None

    def distance(self, nu: float) -> float:
        assert self.distances is not None
        return float(self.distances[self.nus.index(nu)])

    @property
    def sharpest(self) -> float:
        return min(NUS, key=self.distance)


def kept(nu: float) -> float:
    return dimension.effective_dimension(directions(SMALL)[0], nu)


def typical(values: Array) -> Array:
    """The root mean square over each direction's neighbours, since single ones vary widely."""
    window = np.ones(_NEIGHBOURS)
    counts = np.convolve(np.ones(values.size), window, "same")
    return np.sqrt(np.convolve(values**2, window, "same") / counts)


@cache
def signal() -> Array:
    """How much of the photograph reaches the measurements along each direction."""
    sigma, V = directions(SMALL)
    return sigma * (blur(SMALL).truth @ V)


def first_drowned(noise: float) -> int:
    """The first direction whose typical signal is below the noise."""
    return int(np.count_nonzero(np.minimum.accumulate(typical(signal())) >= noise))


def measured(settings: NoiseSettings) -> Array:
    """Uᵀy: what the noisy measurements say about each direction."""
    data, (sigma, V) = blur(SMALL), directions(SMALL)
    noise = settings.noise * np.random.default_rng(settings.seed).standard_normal(data.shape[0])
    return signal() + data.transposed_times(noise) @ V / sigma


def ridge(readings: Array, nus: Array) -> Array:
    """x* for each ν: undo the blur along each direction, then mute the weak ones."""
    sigma, V = directions(SMALL)
    unblurred = readings / sigma
    weights = sigma**2 / (sigma**2 + nus[:, None] ** 2)
    return (weights * unblurred) @ V.T


def run(settings: Settings) -> Iterator[Progress[Sweep]]:
    yield Progress(0.1, Sweep(settings.noise))
    nus = tuple(sorted({*NUS, settings.nu}))
    restored = ridge(measured(settings), np.array(nus))
    yield Progress(1.0, Sweep(settings.noise, nus, restored, blur(SMALL).distance(restored)))


def while_waiting() -> Chart:
    """Finding the directions takes seconds, the first time on a machine."""
    data = Gallery("", [picture("Blurred data", blur(SMALL).blurred)])
    return Chart([data], "Taking the blur apart into directions…", notes=[CREDIT])


def nu_player(sweep: Sweep, sentences: Sequence[str]) -> Player:
    captions = [f"ν = {number(nu)}" for nu in sweep.nus]
    best = "sharpest", sweep.sharpest
    return Player("Penalty ν", sweep.nus, captions, sentences=sentences, best=best)
