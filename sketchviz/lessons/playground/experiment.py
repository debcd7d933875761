"""One problem, with the sketches, solvers and sizes to try on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from sketchviz.charts import Chart, Panel, Rule
from sketchviz.charts.palette import BROWN, INK, NAVY, OLIVE, PINK, RED, SKETCH_STYLES, SKY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.embedding import size_handle, size_player
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.common.shared_controls import half_doublings
from sketchviz.lessons.playground.coordinates import Coordinates
from sketchviz.lessons.playground.functions import SolverFunction
from sketchviz.problems.problem import Problem
from sketchviz.sketches import family_of
from sketchviz.sketches.protocol import Family

_SPARE_COLOURS = (RED, PINK, OLIVE, NAVY, SKY, BROWN)  # for sketch functions
_SMALLEST, _LARGEST_MULTIPLE = 8, 4


def ladder(n: int, d: int) -> list[int]:
    """8, 12, 16, 24, … up to four times the unknowns, and under the length of what is sketched."""
    short, long = sorted((n, d))
    largest = max(1, min(_LARGEST_MULTIPLE * short, long - 1))
    smallest = _SMALLEST if largest >= 8 * _SMALLEST else 2
    return [m for m in half_doublings(smallest, 2 * largest) if m <= largest] or [1]


def sizes_for(n: int, d: int, m: int) -> list[int]:
    return sorted({*ladder(n, d), m})


def size_rule(sizes: Sequence[int], axis: Literal["x", "y"]) -> Rule:
    """The line at m, which can be dragged."""
    return replace(size_handle(sizes), axis=axis, labels=[f"m = {m:,}" for m in sizes])


class Sketcher(NamedTuple):
    family: Family
    style: Style


class Outline(NamedTuple):
    """What a result keeps of its experiment. n and d are as in `Coordinates`."""

    n: int
    d: int
    nu: float
    effective_dimension: float
    m: int
    notes: tuple[str, ...]

    def dimension_rule(self, axis: Literal["x", "y"]) -> Rule:
        label = f"d<sub>e</sub> = {number(self.effective_dimension)}"
        return Rule(label, axis, self.effective_dimension, 0.0, Style(INK), side="before")

    def chart(
        self, panel: Panel, sizes: Sequence[int], sentences: Sequence[str], *notes: str
    ) -> Chart:
        player = size_player(sizes, sentences, sizes.index(self.m))
        return Chart([panel], player=player, notes=[*notes, *self.notes])


@dataclass(frozen=True)
class Experiment:
    space: Coordinates
    sketches: Sequence[Sketcher]
    solvers: Sequence[str | SolverFunction]
    sizes: list[int]
    against: str
    outline: Outline

    @classmethod
    def of(
        cls,
        problem: Problem,
        sketches: Sequence[str | Family],
        solvers: Sequence[str | SolverFunction],
        m: int,
        seed: int,
        against: str = "steps",
        notes: tuple[str, ...] = (),
    ) -> Experiment:
        if not (sketches and solvers):
            raise SettingsError("Choose at least one sketch and one solver.")
        space = Coordinates(problem, seed)
        if problem.wide:
            notes += ("A is wide, so solvers work on the dual problem and S mixes A’s columns.",)
        if space.d < problem.sigma.size:
            notes += (f"A has numerical rank {space.d:,}, so x* is the shortest solution.",)
        taken = [SKETCH_STYLES[sketch].colour for sketch in sketches if isinstance(sketch, str)]
        spare = [colour for colour in _SPARE_COLOURS if colour not in taken] or [INK]
        sketchers = [
            Sketcher(family_of(sketch), SKETCH_STYLES[sketch])
            if isinstance(sketch, str)
            else Sketcher(sketch, Style(spare[k % len(spare)]))
            for k, sketch in enumerate(sketches)
        ]
        outline = Outline(space.n, space.d, space.nu, space.effective_dimension, m, notes)
        n, d = problem.A.shape
        return cls(space, sketchers, solvers, sizes_for(n, d, m), against, outline)

    @property
    def nearest_first(self) -> list[int]:
        """The sizes in the order to compute them, since a drag begins at m."""
        m = self.outline.m
        return sorted(self.sizes, key=lambda size: max(size / m, m / size))
