"""The data that the page works on, and their fit."""

from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np

from sketchviz.arrays import Array, rank_tolerance
from sketchviz.files.table import numbered_names
from sketchviz.lessons.common.problem import FOURIER_GAMMA, UPLOAD, factored, uploaded
from sketchviz.matrices import Matrix
from sketchviz.problems.centring import centred
from sketchviz.problems.dataset import Dataset
from sketchviz.problems.digits import digits, fourier_features
from sketchviz.problems.generate import generate
from sketchviz.problems.problem import Problem
from sketchviz.problems.shipped import DIABETES_NAMES, diabetes
from sketchviz.problems.spectra import singular_values
from sketchviz.solvers import solve

BUNDLED = {
    "diabetes": "Diabetes",
    "digits": "Digits: pixels",
    "features": "Digits: 1,024 features",
    "decaying": "Generated: fast decay",
}
TARGETS = {"diabetes": "progression", "digits": "parity", "features": "parity", "decaying": "y"}


@dataclass(frozen=True)
class Settings:
    data: str = "diabetes"
    nu: float = 0.0
    intercept: bool = True
    standardise: bool = False
    seed: int = 0
    upload: Dataset | None = None

    @property
    def bulky(self) -> bool:
        """Bundled data are shared, so a run on them holds little of its own."""
        return bool(self.upload and len(self.upload.y) * len(self.upload.names) > 1 << 20)


@dataclass(frozen=True)
class Fit:
    names: tuple[str, ...]
    slopes: Array
    intercept: float | None
    message: str


@cache
def bundled(name: str) -> Dataset:
    """All but "decaying" ship with scikit-learn."""
    if name == "diabetes":
        return Dataset.of(*diabetes(), DIABETES_NAMES)
    if name == "decaying":
        problem = generate(4096, 1024, singular_values("exponential", 1024, decay=0.8))
        return Dataset.of(problem.A, problem.y, numbered_names(1024))
    pixels, parity = digits()
    A = pixels if name == "digits" else fourier_features(pixels, 1024, FOURIER_GAMMA, seed=0)
    return Dataset.of(A, parity, numbered_names(A.shape[1]))


def corner(name: str, rows: int, columns: int) -> tuple[list[str], Array, tuple[int, ...]]:
    """A bundled set's first names and entries, and its whole shape."""
    data = bundled(name)
    return [*data.names[:columns]], data.dense()[:rows, :columns], data.A.shape


def dataset(settings: Settings) -> Dataset:
    return uploaded(settings) if settings.data == UPLOAD else bundled(settings.data)


def prepared(data: Dataset, intercept: bool, standardise: bool) -> Dataset:
    problem = centred(data.dense(), data.y, intercept=intercept, standardise=standardise)
    return Dataset.of(np.ascontiguousarray(_without_rounding(problem.A)), problem.y, data.names)


@lru_cache(maxsize=len(BUNDLED))
def _prepared_bundle(name: str, intercept: bool, standardise: bool) -> Dataset:
    return prepared(bundled(name), intercept, standardise)


def _without_rounding(centred_matrix: Matrix) -> Array:
    """The n × d array, less the singular vectors that are only rounding from before centring."""
    A, blur = centred_matrix.array, centred_matrix.data_error
    tolerance, lengths = rank_tolerance(max(A.shape)), np.hypot.reduce(A, axis=0)
    if blur is None or not ((blur.columns > tolerance * lengths) & (lengths > 0)).any():
        return A
    units = np.where(lengths > 0, lengths + blur.columns / tolerance, 1.0)
    U, sigma, Vt = np.linalg.svd(A / units, full_matrices=False)
    noise = sigma <= tolerance * max(sigma[0], 1.0)
    return A - (U[:, noise] * sigma[noise]) @ Vt[noise] * units


def fitted(settings: Settings) -> Fit:
    """As `sketchviz solve` fits it."""
    data = dataset(settings)
    problem = centred(
        data.A, data.y, intercept=settings.intercept, standardise=settings.standardise
    )
    result = solve(problem.A, problem.y, settings.nu, tol=0, rng=0)
    slopes, intercept = problem.coefficients(result.x)
    return Fit(data.names, slopes, float(intercept) if settings.intercept else None, result.message)


def problem_of(settings: Settings) -> Problem:
    how = settings.intercept, settings.standardise
    own = settings.data == UPLOAD
    data = prepared(uploaded(settings), *how) if own else _prepared_bundle(settings.data, *how)
    return replace(factored(data), nu=settings.nu)
