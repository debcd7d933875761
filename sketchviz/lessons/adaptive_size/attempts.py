"""An adaptive run, attempt by attempt, with the true quality of each sketch that it drew."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array, Indices
from sketchviz.charts import Player, Rule
from sketchviz.lessons.adaptive_size.runs import Outline, Settings, set_up, solved
from sketchviz.lessons.common.doubling import sketch_sizes
from sketchviz.lessons.common.embedding import eigenvalues
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.tracing import Trace
from sketchviz.matrices import DenseMatrix
from sketchviz.problems.problem import Problem
from sketchviz.sketches import SKETCHES
from sketchviz.sketches.protocol import SketchOptions

_NEGLIGIBLE_WEIGHT = 1e-4


@dataclass(frozen=True)
class Attempts:
    """Every array has an entry an attempt. Errors are relative to δ(0)."""

    outline: Outline
    trace: Trace
    sizes: Indices
    rejected: NDArray[np.bool_]
    estimate: Array  # NaN, like the threshold, where A itself is used and there is no test
    threshold: Array
    lowest: Array  # eigenvalue of C_S, for the sketch in use
    highest: Array

    @property
    def numbers(self) -> NDArray[np.int_]:
        return np.arange(1, len(self.sizes) + 1)

    @property
    def distortion(self) -> Array:
        """‖C_S − I‖."""
        return np.maximum(self.highest - 1, 1 - self.lowest)

    def handle(self) -> Rule:
        return Rule("", "x", self.numbers, handle=True)

    def player(self, sentences: list[str]) -> Player:
        captions = [f"Step {k}, m = {m:,}" for k, m in enumerate(self.sizes, start=1)]
        return Player("Step", self.numbers.tolist(), captions, sentences=sentences)


def _extreme_eigenvalues(problem: Problem, outline: Outline, sizes: list[int]) -> Iterator[Array]:
    """Draws the solver's sketches again from its stream. Where ν dominates, C_S is taken as I."""
    settings, weights = outline.settings, problem.weights
    tail = np.cumsum(weights[::-1])[::-1]
    kept = max(1, int(np.sum(tail > _NEGLIGIBLE_WEIGHT * weights[0])))
    basis = np.ascontiguousarray(problem.long_basis[:, :kept])
    matrix = DenseMatrix(problem.A).transposed() if problem.wide else DenseMatrix(problem.A)
    options = SketchOptions(problem.nu, settings.nonzeros)
    draw = SKETCHES[settings.sketch].prepare(matrix, options, trial_rng(settings.seed))
    for m in sizes:
        SU = draw(m).apply(basis) if m < outline.n else basis
        values = [*eigenvalues(SU, weights[:kept]), *([1.0] if kept < outline.d else [])]
        yield np.array([min(values), max(values)])


def run(settings: Settings) -> Iterator[Progress[Attempts]]:
    yield Progress(0.0)
    problem, outline = set_up(settings)
    trace = yield from solved(
        problem, outline.settings, settings.method, settings.first_m, (0, 0.7)
    )
    sizes = sketch_sizes(trace, outline.n)
    drawn, places = np.unique(sizes, return_inverse=True)
    extremes = []
    for pair in _extreme_eigenvalues(problem, outline, drawn.tolist()):
        extremes.append(pair)
        yield Progress(0.7 + 0.3 * len(extremes) / len(drawn))
    rejected = np.array([not step.accepted for step in trace.steps])
    test = np.array([(step.decrement, step.threshold) for step in trace.steps], dtype=float)
    columns = *test.T / problem.initial_error, *np.array(extremes)[places].T
    yield Progress(1.0, Attempts(outline, trace, sizes, rejected, *columns))
