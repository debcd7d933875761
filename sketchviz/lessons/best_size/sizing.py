"""What the views share: the shape of A, the sizes with a name, and how costs are drawn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from sketchviz.arrays import Array
from sketchviz.charts import Player, Rule, Series
from sketchviz.charts.palette import BLUE, BROWN, INK, NAVY, ORANGE, RED, Style
from sketchviz.theory import best_size as theory

DIGITS = (2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0)
PARTS = {
    "Sketching": Style(BROWN, "square"),
    "Factoring": Style(ORANGE, "triangle-up"),
    "Steps": Style(BLUE, "triangle-down"),
}
SET_UP = PARTS["Factoring"]
TOTAL = Style(INK)


@dataclass(frozen=True)
class Shape:
    sketch: str = "srht"
    n: int = 32768
    d: int = 32
    digits: float = 12.0

    @property
    def eps(self) -> float:
        return 10**-self.digits

    @property
    def frames(self) -> list[float]:
        return sorted({*DIGITS, self.digits})

    @property
    def precisions(self) -> list[float]:
        return [10**-digits for digits in self.frames]

    @property
    def classical(self) -> int:
        return round(theory.classical_size(self.sketch, self.d))

    def prescribed(self, eps: float) -> float:
        """The paper's m*, at most n; NaN where its theorems do not apply."""
        size = theory.paper_size(self.sketch, self.n, self.d, eps)
        return math.nan if size is None else min(round(size), self.n)

    def tall_enough(self) -> tuple[int, tuple[str, ...]]:
        """The n to use, which must leave room above the classical size."""
        if self.n >= 4 * self.classical:
            return self.n, ()
        n = 1 << (4 * self.classical - 1).bit_length()
        return n, (f"n was raised to {n:,}, to leave room above the classical size.",)

    def rules(self) -> list[Rule]:
        prescribed = [self.prescribed(eps) for eps in self.precisions]
        rules = [Rule("classical", "x", self.classical)]
        if not math.isnan(prescribed[0]):
            rules.append(Rule("paper’s", "x", prescribed, 0.9, Style(NAVY), "before"))
        return rules

    def theorem_notes(self) -> list[str]:
        sizes = [theory.paper_size(self.sketch, self.n, self.d, eps) for eps in self.precisions]
        if None in sizes:
            return [f"The paper prescribes no size here: it needs n > d² = {self.d**2:,}."]
        too_large = any(size and size > self.n for size in sizes)
        return ["Where the paper’s formula exceeds n, n is marked."] if too_large else []

    def player(self, sentences: Sequence[str]) -> Player:
        captions = [f"Error 10<sup>−{digits:g}</sup>" for digits in self.frames]
        start = self.frames.index(self.digits)
        return Player("Precision wanted", self.frames, captions, start, sentences=sentences)


def cheapest_marker(sizes: Array, costs: Array, *, handle: bool = True) -> Series:
    """One place for each precision."""
    star = Style(RED, "star")
    return Series(
        "Cheapest", sizes[:, None], costs[:, None], star, "points", size=17, handle=handle
    )
