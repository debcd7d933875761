"""The eigenvalues of C_S as m sweeps, beside the law that applies."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sketchviz.charts import Chart, Panel
from sketchviz.lessons.common.distortion import LAWS, Frame, frame_of, law_of
from sketchviz.lessons.common.embedding import eigenvalues, size_player, sketched_basis
from sketchviz.lessons.common.picture import TINY
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.sketches import SKETCHES

# Sketch sizes, as multiples of the dimension that the sketch has to embed.
MULTIPLES = (0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 7)
_OPENING_MULTIPLE = 4


@dataclass(frozen=True)
class Settings(ProblemSettings):
    sketch: str = "gaussian"
    nonzeros: int = 4
    regularised: bool = False
    compare: bool = False
    picture_side: ClassVar[int] = TINY


@dataclass(frozen=True)
class Result:
    settings: Settings
    dimension: float  # d, or d_e with regularisation
    law: str | None
    borrowed: bool  # the law is a Gaussian sketch's, shown only for comparison
    sizes: list[int]
    opening_size: int
    frames: list[Frame]

    @property
    def opening(self) -> Frame:
        return next(frame for frame in self.frames if frame.m == self.opening_size)

    @property
    def law_name(self) -> str:
        return LAWS[self.law or ""] + (" (Gaussian S, to compare)" if self.borrowed else "")


def run(settings: Settings) -> Iterator[Progress[Result]]:
    problem = build(settings)
    U = problem.long_basis
    weights = problem.weights if settings.regularised else np.ones(U.shape[1])
    dimension = problem.effective_dimension if settings.regularised else U.shape[1]
    sizes = sorted({min(max(1, round(k * dimension)), len(U) - 1) for k in MULTIPLES})
    opening = min(sizes, key=lambda m: abs(m - _OPENING_MULTIPLE * dimension))
    law, gaussian = (law_of(kind, settings.regularised) for kind in (settings.sketch, "gaussian"))
    borrowed = settings.compare and law != gaussian
    law = gaussian if borrowed else law
    frames: list[Frame] = []
    for m in sorted(sizes, key=lambda m: m != opening):
        rng = trial_rng(settings.seed, m)
        SU = sketched_basis(settings.sketch, U, m, rng, weights=weights, nonzeros=settings.nonzeros)
        values = eigenvalues(SU, weights if settings.regularised else None)
        frame = frame_of(settings.sketch, values, len(U), weights, m, law)
        frames = sorted([*frames, frame], key=lambda frame: frame.m)
        result = Result(settings, dimension, law, borrowed, sizes, opening, frames)
        yield Progress(len(frames) / len(sizes), result)


def _advice(result: Result, frame: Frame) -> str:
    """What to change, if the sketch has all but lost rank."""
    if frame.edges.lower > 1e-3 * frame.edges.upper:
        return ""
    if result.sizes[-1] < 1.25 * result.dimension:
        return " The matrix is too nearly square to shrink: it needs more rows n."
    if frame.m < 1.5 * result.dimension or SKETCHES[result.settings.sketch].law:
        return " The sketch has too few rows for so many columns."
    return " This sketch missed or merged rows that matter: try a Gaussian one."


def chart_of(
    result: Result, panels: list[Panel], says: Callable[[Frame], str], *notes: str
) -> Chart:
    s, sizes = result.settings, [frame.m for frame in result.frames]
    symbol = "d<sub>e</sub>" if s.regularised else "d"
    sentences = [
        f"At m = {f.m:,} = {f.m / result.dimension:.3g} × {symbol}, the eigenvalues run from "
        f"**{f.edges.lower:.2f} to {f.edges.upper:.2f}**{says(f)}.{_advice(result, f)}"
        for f in result.frames
    ]
    if result.law is None:
        case = " with ν > 0" if SKETCHES[s.sketch].law else ""
        notes += (f"No theory is drawn: none of these laws covers this sketch{case}.",)
    if not s.regularised and s.data != "exponential":
        notes += ("Without ν only d matters, not the singular values.",)
    player = size_player(sizes, sentences, sizes.index(result.opening_size))
    return Chart(panels, player=player, notes=notes + s.notes)
