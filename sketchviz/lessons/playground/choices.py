"""The playground's controls and starting points."""

from dataclasses import dataclass
from typing import Any

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choice, Choices, Number
from sketchviz.lessons.common.lesson import Lesson, Preset, Tab
from sketchviz.lessons.playground.plots import PLOTS, VIEWS
from sketchviz.lessons.playground.runs import ON_THE_MATRIX
from sketchviz.lessons.playground.settings import MOST_ROWS
from sketchviz.solvers.methods import METHODS


@dataclass(frozen=True)
class Few(Choices):
    most: int

    def parse(self, text: str) -> tuple[str, ...]:
        if not 1 <= len(chosen := super().parse(text)) <= self.most:
            raise ValueError(text)
        return chosen


@dataclass(frozen=True)
class Exact(Number):
    """Typed, and spelled as people write it."""

    def parse(self, text: str) -> float:
        """A comma marks thousands in a whole number, and otherwise decimals, as on many keypads."""
        return super().parse(text.replace(",", "" if isinstance(self.low, int) else "."))

    def spell(self, value: Any) -> str:
        return str(value).removesuffix(".0")


_SOLVERS = {name: m.label for name, m in METHODS.items() if name not in ON_THE_MATRIX}
SKETCHES = Few("sketches", "Sketches", shared.SKETCH_LABELS, 3)
SOLVERS = Few("methods", "Solvers", _SOLVERS, 4)
CONTROLS = [
    shared.DATA_SOURCE,
    Exact("decay", "Decay r", 0.01, 1.0, when=shared.DECAY.when),
    Exact("power", "Power p", 0.0, 10.0, when=shared.POWER.when),
    Exact("rank", "Large singular values", 1, 1024, when=shared.RANK.when),
    shared.TYPED,
    shared.SHAPE,
    Exact("nu", "Regularisation ν", 0.0, 1e6),
    Exact("n", "Rows n", 4, 16384, when=shared.ROW_COUNT.when),
    Exact("d", "Columns d", 2, 16384, when=shared.COLUMN_COUNT.when),
    shared.ROW_LEVERAGE,
    shared.NOISE,
    SKETCHES,
    SOLVERS,
    Exact("m", "Sketch size m", 1, MOST_ROWS),
    Choice("against", "Error against", {"steps": "steps", "work": "work"}),
    shared.SEED,
]

STARTS = [
    Preset(
        "The same dₑ from ten times the columns?",
        "Press Pin, then set d to 640. Does the sketch need more rows?",
        {"d": 64, "decay": 0.8, "m": 96, "sketches": ("gaussian",)},
    ),
    Preset(
        "How few rows will do when ν = 0?",
        "Drag m down towards d = 128, and past it. Then give ν a value.",
        {"d": 128, "decay": 0.95, "nu": 0.0, "m": 384},
    ),
    Preset(
        "When does sampling rows fail?",
        "A few rows hold nearly everything. Which sketch finds them? Then make the rows even.",
        {"rows": "uneven", "m": 256, "sketches": ("gaussian", "uniform", "ridge_leverage")},
    ),
    Preset(
        "Is a flat spectrum easy or hard?",
        "Compare CG with PCG, and the oblivious sketch with the adaptive one.",
        {"data": "flat", "d": 128, "m": 96, "sketches": ("gaussian",), "methods": ("pcg", "cg")},
    ),
    Preset(
        "Why not solve the sketched problem once?",
        "Drag m up. What does it buy sketch-and-solve, and what does it buy PCG?",
        {"sketches": ("gaussian",), "methods": ("sketch_and_solve", "pcg")},
    ),
    Preset(
        "Do fewer steps mean less work?",
        "The error is drawn against work. Which sketch pays for itself, and at which m?",
        {
            "n": 8192,
            "sketches": ("gaussian", "countsketch"),
            "methods": ("pcg", "cg", "direct"),
            "against": "work",
        },
    ),
]

_TITLE = "One problem, four plots"
PLAYGROUND = Lesson(
    name="playground",
    title=_TITLE,
    views=VIEWS,
    tabs={"all": Tab(_TITLE, "")}
    | {name: Tab(plot.QUESTION, "", title=plot.QUESTION) for name, plot in PLOTS.items()},
    controls=CONTROLS,
)
