"""The wide problem that all views share."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from sketchviz.lessons.common.problem import UPLOAD, ProblemSettings, UploadCorner, build
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.common.spectrum import GENERATED
from sketchviz.problems.problem import Problem
from sketchviz.sketches import SKETCHES
from sketchviz.sketches.orthogonal import random_frame

DATA = {**GENERATED, "signal_noise": "The paper’s signal plus noise"}
# Drawing a Haar sketch of this size would take far longer than the whole lesson.
KINDS = [kind for kind in SKETCHES if kind != "haar"]
PLAIN, RIDGE = "leverage", "ridge_leverage"
MOST_ROWS = 128
_LEAST_COLUMNS = 128
_DENSE_COLUMNS = 2048


@dataclass(frozen=True)
class Wide(UploadCorner, ProblemSettings):
    decay: float = 0.8
    rank: int = 8
    n: int = 48
    d: int = 4096
    rows: str = "uneven"
    nu: float = 0.1

    def __post_init__(self) -> None:
        super().__post_init__()
        if count := self.typed_count:  # one row for each typed value
            object.__setattr__(self, "n", min(count, MOST_ROWS))


@dataclass(frozen=True)
class Sketched(Wide):
    scores: str = "exact"
    nonzeros: int = 4


@dataclass(frozen=True)
class Iterated(Sketched):
    steps: int = 10
    redrawn: bool = False


@dataclass(frozen=True)
class Compared(Iterated):
    sketches: tuple[str, ...] = ("uniform", "leverage", "ridge_leverage")
    objective: bool = False  # whether the paper's second measure of error is drawn too


@dataclass(frozen=True)
class AtSize(Compared):
    m: int = 1024


@lru_cache(maxsize=1)
def _signal_noise(n: int, d: int, seed: int) -> Problem:
    """Appendix H.1 of the paper, with its rank of n/10 and with D_ii = 1 − (i − 1)/d."""
    rng, rank = np.random.default_rng([seed, 2]), max(1, n // 10)
    signal = rng.standard_normal((n, rank)) * (1 - np.arange(rank) / d)
    A = signal @ random_frame(d, rank, rng).T + 0.05 * rng.standard_normal((n, d))
    y = A @ rng.standard_normal(d) + 5 * rng.standard_normal(n)
    return Problem.from_data(A, y, 0.0).normalised()


def wide_problem(settings: Wide) -> Problem:
    if settings.data == UPLOAD:
        if settings.d < max(_LEAST_COLUMNS, 2 * settings.n):
            raise SettingsError(
                f"This lesson needs at least {_LEAST_COLUMNS} columns, and twice as many as rows. "
                "Lower n, or choose a spectrum instead of your upload."
            )
        return replace(settings.corner(), nu=settings.nu)
    if settings.data == "signal_noise":
        return replace(_signal_noise(settings.n, settings.d, settings.seed), nu=settings.nu)
    return build(settings)


def problem_for(settings: Wide, kinds: tuple[str, ...]) -> tuple[Problem, list[str]]:
    """The problem, with a note if it had to be narrowed for these sketches."""
    if not kinds:
        raise SettingsError("Choose at least one sketch.")
    dense = any(SKETCHES[kind].law == "marchenko_pastur" for kind in kinds)
    if dense and settings.d > _DENSE_COLUMNS:
        note = f"Dense sketches are slow to draw, so d was cut to {_DENSE_COLUMNS:,}."
        return wide_problem(replace(settings, d=_DENSE_COLUMNS)), [note]
    return wide_problem(settings), []


def sketch_sizes(problem: Problem) -> list[int]:
    """Doublings up to half the columns, beyond which sketching saves little."""
    return [problem.A.shape[1] >> halvings for halvings in range(6, 0, -1)]


def clamped_size(m: int, problem: Problem) -> tuple[int, list[str]]:
    largest = sketch_sizes(problem)[-1]
    return (m, []) if m <= largest else (largest, [f"m was cut to d/2 = {largest:,}."])
