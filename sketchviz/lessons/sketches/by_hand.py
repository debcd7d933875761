"""A 2×4 sketch times a 4×2 matrix, one entry at a time."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Series, typeset
from sketchviz.charts.palette import BLUE, Style
from sketchviz.lessons.common.view import View

_PLACES = list(np.ndindex(2, 2))


@dataclass(frozen=True)
class Settings:
    S: tuple[tuple[int, ...], ...] = ((1, 0, -1, 0), (0, 1, 0, 1))
    A: tuple[tuple[int, ...], ...] = ((5, 1), (4, 3), (2, 7), (6, -1))


@dataclass(frozen=True)
class Product:
    S: Array
    A: Array

    def terms(self, i: int, j: int) -> Array:
        return self.S[i] * self.A[:, j]


def run(settings: Settings) -> Product:
    return Product(np.array(settings.S), np.array(settings.A))


def draw(product: Product) -> Chart:
    """The player goes through the entries. The panel adds up the last one."""
    totals = np.cumsum([0, *product.terms(*_PLACES[-1])])
    panel = Panel(
        "",
        Axis("Products added so far"),
        Axis("Their sum", low=totals.min() - 3, high=totals.max() + 3),
        [Series("Row 2 times column 2", np.arange(totals.size), totals, Style(BLUE), size=12)],
    )
    captions = [f"row {i + 1}, column {j + 1}" for i, j in _PLACES]
    return Chart([panel], player=Player("Entry of SA", range(1, len(_PLACES) + 1), captions))


def numbers(product: Product, frame: int) -> dict[str, Any]:
    """The matrices as LaTeX, with the row, the column and the entry in use lit."""
    S, A, (i, j) = product.S, product.A, _PLACES[frame]
    SA, inner = S @ A, range(len(A))

    def factor(value: int, colour: str) -> str:
        return rf"\textcolor{{{colour}}}{{{f'({value})' if value < 0 else value}}}"

    pairs = [rf"{factor(S[i, k], 'S')} \cdot {factor(A[k, j], 'orange')}" for k in inner]
    asked = [["?" if (r, c) == (i, j) else SA[r, c] for c in (0, 1)] for r in (0, 1)]
    return {
        "S": typeset.matrix(S, {(i, k): "S" for k in inner}),
        "A": typeset.matrix(A, {(k, j): "orange" for k in inner}),
        "SA": typeset.matrix(SA, {(i, j): "red"}),
        "asked": typeset.matrix(asked, {(i, j): "red"}),
        "products": " + ".join(pairs),
        "entry": int(SA[i, j]),
        "i": i + 1,
        "j": j + 1,
    }


VIEW = View(Settings, run, draw, numbers=numbers)
