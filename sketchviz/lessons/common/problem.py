"""The problem that several lessons share, and its caches."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Condition
from typing import Any, ClassVar

import numpy as np
from cachetools import LRUCache, cached

from sketchviz.arrays import Array
from sketchviz.charts.text import counted
from sketchviz.lessons.common.picture import MEASUREMENTS, SMALL, picture_problem
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.common.spectrum import GENERATED, SpectrumSettings
from sketchviz.problems import generate
from sketchviz.problems.dataset import Dataset
from sketchviz.problems.digits import digits, fourier_features
from sketchviz.problems.picture import CREDIT
from sketchviz.problems.problem import Problem

DATA = {
    **GENERATED,
    "picture": "The blurred photograph",
    "digits": "Digits: pixels",
    "fourier": "Digits: Fourier features",
}
UPLOAD = "upload"
FOURIER_GAMMA = 0.02
_LARGE_ENTRIES = 1 << 22


@dataclass(frozen=True)
class ProblemSettings(SpectrumSettings):
    """Lessons extend this, and may change its defaults."""

    n: int = 2048
    d: int = 256
    rows: str = "even"
    noise: float = 0.1
    nu: float = 1e-2
    seed: int = 0
    upload: Dataset | None = None  # used when `data` is UPLOAD
    picture_side: ClassVar[int] = SMALL  # or TINY, for a view that factors many d×d matrices

    def __post_init__(self) -> None:
        if count := self.typed_count:  # one column for each typed value
            object.__setattr__(self, "d", count)
        if self.data == "picture":
            object.__setattr__(self, "n", MEASUREMENTS[self.picture_side])
            object.__setattr__(self, "d", self.picture_side**2)

    @property
    def notes(self) -> tuple[str, ...]:
        return (CREDIT,) if self.data == "picture" else ()

    @property
    def spectrum_size(self) -> int:
        return min(self.n, self.d)

    @property
    def bulky(self) -> bool:
        """Whether the run holds so much memory that few such may go at once."""
        return self.n * self.d > _LARGE_ENTRIES


class UploadCorner:
    """For settings of lessons with tight size limits: n and d select a corner of an upload."""

    data: str
    n: int
    d: int
    upload: Dataset | None

    def __post_init__(self) -> None:
        if self.data == UPLOAD and self.upload:
            rows, columns = self.upload.A.shape
            object.__setattr__(self, "n", min(self.n, rows))
            object.__setattr__(self, "d", min(self.d, columns))

    @property
    def notes(self) -> tuple[str, ...]:
        if self.data != UPLOAD or not self.upload or self.upload.A.shape == (self.n, self.d):
            return ()
        corner = f"{counted(self.n, 'row')} and {counted(self.d, 'column')}"
        return (f"The first {corner} of your upload are used.",)

    def corner(self) -> Problem:
        data = uploaded(self)
        A, y = data.dense()[: self.n, : self.d].copy(), data.y[: self.n]
        return factored(Dataset.of(A, y, data.names[: self.d])).normalised()


def build(settings: ProblemSettings) -> Problem:
    """Arrays are shared between visitors and must not be written to."""
    s = settings
    if s.data == UPLOAD:
        problem = factored(uploaded(s)).normalised()
    elif s.data == "picture":
        problem = picture_problem(s.picture_side)
    elif s.data == "digits":
        problem = _digits(0, 0)
    elif s.data == "fourier":
        problem = _digits(s.d, s.seed)
    else:
        sigma = tuple(s.spectrum())
        problem = _generated(s.n, s.d, sigma, s.rows, s.noise, s.seed)
    return replace(problem, nu=s.nu)


def uploaded(settings: Any) -> Dataset:
    if settings.upload is None:
        raise SettingsError("There is no upload: add a file on the page “Your data”.")
    return settings.upload


def trial_rng(seed: int, *labels: int) -> np.random.Generator:
    """A stream for sketches, apart from the problem's and from that of any other `labels`."""
    return np.random.default_rng([seed, 1000, *labels])


def _memory_cache(megabytes: int, size: Callable[[Any], int]) -> Any:
    return cached(LRUCache(megabytes << 20, size), condition=Condition())


def _problem_bytes(problem: Problem) -> int:
    return problem.A.nbytes + problem.U.nbytes + problem.V.nbytes


@_memory_cache(48, lambda pair: pair[0].nbytes + pair[1].nbytes)
def singular_vectors(n: int, d: int, rows: str, seed: int) -> tuple[Array, Array]:
    return generate.singular_vectors(n, d, rows, seed)


@_memory_cache(96, _problem_bytes)
def _generated(
    n: int, d: int, sigma: tuple[float, ...], rows: str, noise: float, seed: int
) -> Problem:
    U, V = singular_vectors(n, d, rows, seed)
    return generate.assemble(U, np.array(sigma), V, nu=0.0, noise=noise, seed=seed)


@_memory_cache(64, _problem_bytes)
def _digits(features: int, seed: int) -> Problem:
    pixels, parity = digits()
    A = fourier_features(pixels, features, FOURIER_GAMMA, seed) if features else pixels
    return Problem.from_data(A, parity, 0.0).normalised()


@_memory_cache(128, _problem_bytes)
def factored(data: Dataset) -> Problem:
    """With its SVD, for data that leave something to solve."""
    A = data.dense()
    sizes = np.abs(A).max(), np.abs(data.y).max()
    if not all(1e-50 < size < 1e50 for size in sizes):
        raise SettingsError(
            "The features or the target are constant, or of a size beyond 10^±50, so there is "
            "nothing to draw. Choose other columns, or rescale them."
        )
    problem = Problem.from_data(A, data.y, 0.0)
    if problem.initial_error <= (1e-12 * sizes[1]) ** 2:
        raise SettingsError("The target is uncorrelated with every feature, so x = 0 is exact.")
    return problem
