"""‖C_S − I‖ against m, on rows of even and of uneven leverage."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.embedding import size_ladder
from sketchviz.lessons.common.problem import UPLOAD, ProblemSettings, build
from sketchviz.lessons.common.progress import Progress, SettingsError
from sketchviz.lessons.sketches.common import Regularised, distortion, repeated
from sketchviz.problems.dataset import Dataset
from sketchviz.problems.generate import ROWS

LARGEST_SIZE = 1024
_TRIALS = 20


@dataclass(frozen=True)
class Settings(Regularised):
    sketches: tuple[str, ...] = ("gaussian", "uniform", "leverage")
    nonzeros: int = 4
    data: str = "generated"
    upload: Dataset | None = None


@dataclass(frozen=True)
class Result:
    settings: Settings
    d: int
    sizes: list[int]
    distortions: Array  # [trial, even and uneven or the upload alone, sketch, size]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s = settings
    if not s.sketches:
        raise SettingsError("Choose at least one sketch.")
    if s.data == UPLOAD:
        problems = [build(ProblemSettings(UPLOAD, nu=s.nu, upload=s.upload))]
    else:
        problems = [s.problem(rows) for rows in ROWS]
    n, d = problems[0].long_basis.shape
    sizes = size_ladder(min(d, n // 2), min(n, max(LARGEST_SIZE, 4 * d)), 7)

    def measure(rng: np.random.Generator) -> list[list[list[float]]]:
        return [
            [[distortion(kind, problem, m, rng, s.nonzeros) for m in sizes] for kind in s.sketches]
            for problem in problems
        ]

    for done, distortions in repeated(measure, _TRIALS, s.seed):
        yield Progress(done, Result(s, d, sizes, distortions))
