"""Controls that mean the same on every page that has them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sketchviz.lessons.common.controls import Choice, Control, Ladder, Number, Slider, Text, Values
from sketchviz.lessons.common.formula import is_formula
from sketchviz.lessons.common.problem import DATA, UPLOAD
from sketchviz.lessons.common.spectrum import GENERATED, MOST_TYPED, parse_shape
from sketchviz.problems.generate import ROWS
from sketchviz.sketches import SKETCHES

LARGEST_SEED = 999_999
SKETCH_LABELS = {name: family.label for name, family in SKETCHES.items()}


@dataclass(frozen=True)
class DataChoice(Choice):
    """Also offers the upload. The page withholds it from a visitor who has none."""

    def offered(self) -> Mapping[str, str]:
        return {**self.options, UPLOAD: "Your upload"}


@dataclass(frozen=True)
class Shape(Control):
    has_widget = False

    def parse(self, text: str) -> str:
        parse_shape(text)
        return text

    def describe(self, value: Any) -> str:
        return "as drawn"

    def extremes(self) -> Sequence[Any]:
        return "0_0,1_0", "0_-7,1_-7", "0_0,0.01_-7,1_-7"


def doublings(low: int, high: int) -> list[int]:
    """low, 2·low, … up to high."""
    return [low << k for k in range((high // low).bit_length())]


def half_doublings(low: int, high: int) -> list[int]:
    """`doublings` with a rung half-way between each two."""
    whole = doublings(low, high)
    return sorted({*whole, *(3 * size // 2 for size in whole[:-1])})


def decades(low: int, high: int, leads: tuple[int, ...] = (1, 3)) -> list[float]:
    """From 10^low to 10^high, with each of `leads` in every decade."""
    below = [float(f"{lead}e{power}") for power in range(low, high) for lead in leads]
    return [*below, float(f"1e{high}")]


def is_generated(values: Values) -> bool:
    return values.get("data", "exponential") in GENERATED


def _is_listed(values: Values) -> bool:
    return values.get("data") == "typed" and not is_formula(values["typed"])


SEED = Number("seed", "Seed", 0, LARGEST_SEED, help="One seed, one experiment.")
SKETCH = Choice("sketch", "Kind of sketch", SKETCH_LABELS)
NONZEROS = Slider(
    "nonzeros",
    "Non-zeros a column s",
    1,
    16,
    when=lambda v: "sjlt" in (v.get("sketch"), *v.get("sketches", ())),
)
DATA_SOURCE = DataChoice(
    "data",
    "Spectrum of A",
    DATA,
    help="How the singular values σ of A fall off. Real data are scaled to σ₁ = 1.",
)
DECAY = Ladder(
    "decay",
    "Decay: σⱼ = decayʲ",
    [0.5, 0.7, 0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.995, 0.999],
    when=lambda v: v["data"] == "exponential",
)
POWER = Slider(
    "power",
    "Power p: σⱼ = j⁻ᵖ",
    0.25,
    3.0,
    0.25,
    when=lambda v: v["data"] == "polynomial",
)
RANK = Slider(
    "rank",
    "Large singular values",
    1,
    200,
    when=lambda v: v["data"] in ("step", "low_rank"),
)
TYPED = Text(
    "typed",
    "Singular values",
    when=lambda v: v["data"] == "typed",
    help=f"Up to {MOST_TYPED} values, or a formula in j such as 1 if j <= 20 else 1/j.",
)
SHAPE = Shape("shape", "The drawn spectrum", when=lambda v: v["data"] == "drawn")
ROW_COUNT = Ladder(
    "n",
    "Rows n",
    doublings(64, 16384),
    when=is_generated,
    help="At most 16,384. With fewer rows than columns, the problem is solved through its dual.",
)
COLUMN_COUNT = Ladder(
    "d",
    "Columns d",
    half_doublings(8, 1024),
    when=lambda v: not _is_listed(v) and (is_generated(v) or v["data"] == "fourier"),
    help="At most 1,024.",
)
ROW_LEVERAGE = Choice(
    "rows",
    "Leverage of the rows",
    ROWS,
    when=is_generated,
    help="With very uneven leverage, a few rows carry nearly all the information.",
)
NOISE = Ladder(
    "noise",
    "Noise in y, relative to the signal",
    [0.0, *decades(-3, 0)],
    when=is_generated,
)
NU = Ladder("nu", "Regularisation ν", decades(-5, 0))

SPECTRUM = [DATA_SOURCE, DECAY, POWER, RANK, TYPED, SHAPE]
PROBLEM = [*SPECTRUM, NU, ROW_COUNT, COLUMN_COUNT, ROW_LEVERAGE, NOISE, SEED]
